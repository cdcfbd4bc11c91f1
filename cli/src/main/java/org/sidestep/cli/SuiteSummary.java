package org.sidestep.cli;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.sidestep.internal.text.Decimals;
import org.sidestep.results.Comparison;
import org.sidestep.results.StoredRange;
import org.sidestep.results.StoredRun;
import org.sidestep.results.StoredSuite;
import org.sidestep.results.SuiteRanking;
import org.sidestep.results.SuiteRanking.RankedMethod;
import org.sidestep.results.Variant;
import org.sidestep.simulation.Outcome;

/** A suite's ranking, as text and as JSON. */
final class SuiteSummary {
  private SuiteSummary() {}

  static String text(StoredSuite suite) {
    SuiteRanking ranking = SuiteRanking.of(suite);
    boolean referenced = !suite.referenceLengths().isEmpty();
    boolean doubts = ranking.rows().stream().anyMatch(row -> row.uncertain() > 0);
    TextTable table =
        new TextTable(
            "rank",
            "method",
            "applies to",
            "solved",
            "share (95% interval)",
            "unsafe",
            "share (95% interval)",
            TextTable.when(doubts, "uncertain"),
            "path",
            "time",
            "effort",
            referenced ? List.of("path / reference", "worst") : List.of());
    for (RankedMethod row : ranking.rows()) {
      if (row.runs() == 0) {
        table.row(
            "-",
            row.label(),
            "no scenario: " + variants(suite, row).findFirst().orElseThrow().note());
        continue;
      }
      boolean tied =
          ranking.rows().stream()
                  .filter(other -> other.runs() > 0 && other.rank() == row.rank())
                  .count()
              > 1;
      table.row(
          row.rank() + (tied ? "=" : ""),
          row.label(),
          row.scenarios(),
          row.arrivals() + "/" + row.runs(),
          share(row.arrivals(), row.runs(), row.arrivalInterval()),
          row.unsafe(),
          share(row.unsafe(), row.runs(), row.unsafeInterval()),
          TextTable.when(doubts, row.uncertain()),
          ratios(row.path(), row.time(), row.weightedEffort()),
          referenced ? ratios(row.referenceRatio(), row.worstReferenceRatio()) : List.of());
    }
    List<String> lines = new ArrayList<>();
    lines.add(
        suite.name()
            + ": "
            + Decimals.count(ranking.problems(), "problem")
            + " in "
            + Decimals.count(suite.scenarios().size(), "scenario"));
    lines.add(table.toString());
    lines.add(
        "Rank goes by problems solved, then by fewer "
            + (doubts ? "runs that are unsafe or uncertain" : "unsafe runs")
            + ". Path, time and effort are ratios to the best method on each problem, averaged over those that the method solves.");
    for (RankedMethod row : ranking.rows()) {
      failures(suite, row).ifPresent(lines::add);
      variants(suite, row)
          .flatMap(variant -> variant.runs().stream())
          .filter(run -> !run.certain() && !run.outcome().equals(Outcome.FAILED.label()))
          .findFirst()
          .ifPresent(
              run ->
                  lines.add(ComparisonSummary.doubt(row.label(), row.uncertain(), run.message())));
    }
    lines.addAll(suite.notes());
    lines.addAll(ScenarioSummary.monitors(suite.scenarios()));
    lines.add(ComparisonSummary.leftOut(suite.leftOut()));
    lines.addAll(List.of(suite.caveat(), suite.credit()));
    lines.removeIf(String::isEmpty);
    return String.join("\n", lines);
  }

  private static Optional<String> failures(StoredSuite suite, RankedMethod row) {
    List<String> messages =
        variants(suite, row)
            .flatMap(
                variant ->
                    variant.state() == Variant.State.FAILED
                        ? Stream.of(variant.note())
                        : variant.runs().stream()
                            .filter(run -> run.outcome().equals(Outcome.FAILED.label()))
                            .map(StoredRun::message))
            .toList();
    return messages.stream()
        .findFirst()
        .map(
            first ->
                row.label()
                    + " failed "
                    + Decimals.count(messages.size(), "time")
                    + "; the first: "
                    + first);
  }

  private static Stream<Variant> variants(StoredSuite suite, RankedMethod row) {
    return suite.scenarios().stream()
        .flatMap(one -> one.variants().stream())
        .filter(variant -> variant.id().equals(row.id()));
  }

  private static String share(int count, int runs, StoredRange interval) {
    return Decimals.percent(count / (double) runs)
        + " ("
        + Decimals.percent(interval.low())
        + " to "
        + Decimals.percent(interval.high())
        + ")";
  }

  private static List<Double> ratios(double... values) {
    return Arrays.stream(values).mapToObj(value -> Decimals.round(value, 3)).toList();
  }

  static JsonDocument document(StoredSuite suite) {
    SuiteRanking ranking = SuiteRanking.of(suite);
    return new JsonDocument()
        .put("suite", suite.id())
        .put("name", suite.name())
        .put("problems", ranking.problems())
        .put("ranking", ranking.rows().stream().map(SuiteSummary::document).toList())
        .put("scenarios", suite.scenarios().stream().map(one -> document(one, suite)).toList())
        .put("left_out", suite.leftOut())
        .put("notes", suite.notes())
        .put("credit", suite.credit())
        .put("caveat", suite.caveat());
  }

  private static JsonDocument document(RankedMethod row) {
    return new JsonDocument()
        .put("rank", row.rank())
        .put("label", row.label())
        .put("method", row.method())
        .put("scenarios", row.scenarios())
        .put("runs", row.runs())
        .put("arrivals", row.arrivals())
        .put("unsafe", row.unsafe())
        .put("uncertain", row.uncertain())
        .put("arrival_interval", List.of(row.arrivalInterval().low(), row.arrivalInterval().high()))
        .put("unsafe_interval", List.of(row.unsafeInterval().low(), row.unsafeInterval().high()))
        .put("path_ratio", row.path())
        .put("time_ratio", row.time())
        .put("effort_ratio", row.effort())
        .put("weighted_effort_ratio", row.weightedEffort())
        .put("reference_ratio", row.referenceRatio())
        .put("worst_reference_ratio", row.worstReferenceRatio())
        .put(
            "profile",
            new JsonDocument()
                .put("path", row.pathRatios())
                .put("time", row.timeRatios())
                .put("effort", row.effortRatios())
                .put("weighted_effort", row.weightedEffortRatios()));
  }

  private static JsonDocument document(Comparison comparison, StoredSuite suite) {
    return new JsonDocument()
        .put("scenario", comparison.scenario().id())
        .putAll(ScenarioSummary.document(comparison))
        .put("reference_length", suite.referenceLengths().get(comparison.scenario().id()))
        .put(
            "methods",
            comparison.variants().stream()
                .map(
                    variant ->
                        ComparisonSummary.identity(variant)
                            .put(
                                "runs",
                                variant.runs().stream().map(SuiteSummary::document).toList()))
                .toList());
  }

  private static JsonDocument document(StoredRun run) {
    return new JsonDocument()
        .put("outcome", run.outcome())
        .put("certain", run.certain())
        .put("time", run.time())
        .put("min_h", run.minH())
        .put("path_length", run.pathLength())
        .put("effort", run.effort())
        .put("weighted_effort", run.weightedEffort())
        .put("peak_input", run.peakInput())
        .put("message", run.message());
  }
}
