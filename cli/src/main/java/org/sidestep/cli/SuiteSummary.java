package org.sidestep.cli;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.sidestep.internal.text.Decimals;
import org.sidestep.results.Comparison;
import org.sidestep.results.RankedMethod;
import org.sidestep.results.RunFields;
import org.sidestep.results.StoredRange;
import org.sidestep.results.StoredSuite;
import org.sidestep.results.SuiteRanking;
import org.sidestep.results.metric.Metric;
import org.sidestep.results.metric.Metrics;

/** A suite's ranking, as text and as JSON. */
record SuiteSummary(StoredSuite suite, SuiteRanking ranking) {
  SuiteSummary(StoredSuite suite) {
    this(suite, SuiteRanking.of(suite));
  }

  String text() {
    boolean referenced = !suite.referenceLengths().isEmpty();
    boolean doubts = ranking.rows().stream().anyMatch(row -> row.uncertain() > 0);
    List<Metric> further = ranking.furtherMetrics();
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
            further.stream().map(metric -> "median " + metric.heading()).toList(),
            referenced ? List.of("path / reference", "worst") : List.of());
    for (RankedMethod row : ranking.rows()) {
      if (row.runs() == 0) {
        table.row(
            "-", row.label(), row.missing() > 0 ? "not run yet" : "no scenario: " + row.note());
        continue;
      }
      table.row(
          ranking.rank(row) + (ranking.tied(row) ? "=" : ""),
          row.label(),
          row.scenarios(),
          row.arrivals() + "/" + row.runs(),
          share(row.arrivals(), row.runs(), row.arrivalInterval()),
          row.unsafe(),
          share(row.unsafe(), row.runs(), row.unsafeInterval()),
          TextTable.when(doubts, row.uncertain()),
          rounded(
              Stream.of(Metrics.PATH_LENGTH, Metrics.TIME, Metrics.WEIGHTED_EFFORT)
                  .map(row::meanRatio)),
          rounded(further.stream().map(row::median)),
          referenced
              ? rounded(Stream.of(row.referenceRatio(), row.worstReferenceRatio()))
              : List.of());
    }
    List<String> lines = new ArrayList<>();
    lines.add(
        suite.name()
            + ": "
            + Decimals.count(ranking.problems(), "problem")
            + " in "
            + Decimals.count(suite.scenarios().size(), "scenario"));
    lines.add(table.toString());
    lines.add(ranking.partial());
    lines.add(
        "Rank goes by problems solved, then by fewer "
            + (doubts ? "runs that are unsafe or uncertain" : "unsafe runs")
            + ". Path, time and effort are ratios to the best method on each problem, averaged over those that the method solves.");
    for (RankedMethod row : ranking.rows()) {
      if (row.failures() > 0) {
        lines.add(
            row.label()
                + " failed "
                + Decimals.count(row.failures(), "time")
                + "; the first: "
                + row.firstFailure());
      }
      if (!row.firstDoubt().isEmpty()) {
        lines.add(ComparisonSummary.doubt(row.label(), row.uncertain(), row.firstDoubt()));
      }
    }
    lines.addAll(suite.remarks());
    lines.addAll(ScenarioSummary.monitors(suite.scenarios()));
    lines.add(ComparisonSummary.leftOut(suite.leftOut()));
    lines.addAll(List.of(suite.caveat(), suite.credit()));
    lines.removeIf(String::isEmpty);
    return String.join("\n", lines);
  }

  private static String share(int count, int runs, StoredRange interval) {
    return Decimals.percent(count / (double) runs)
        + " ("
        + Decimals.percent(interval.low())
        + " to "
        + Decimals.percent(interval.high())
        + ")";
  }

  private static List<Double> rounded(Stream<Double> values) {
    return values.map(value -> Decimals.round(value, 3)).toList();
  }

  JsonDocument document() {
    StoredSuite.Shards shards = suite.shards();
    boolean partial = !ranking.partial().isEmpty();
    return new JsonDocument()
        .put("suite", suite.id())
        .put("name", suite.name())
        .put("problems", ranking.problems())
        .put("partial", partial)
        .put("missing_shards", shards == null || !partial ? List.of() : shards.missing())
        .put("ranking", ranking.rows().stream().map(this::document).toList())
        .put("scenarios", suite.scenarios().stream().map(this::document).toList())
        .put("left_out", suite.leftOut())
        .put("notes", suite.remarks())
        .put("credit", suite.credit())
        .put("caveat", suite.caveat());
  }

  private JsonDocument document(RankedMethod row) {
    JsonDocument document =
        new JsonDocument()
            .put("rank", ranking.rank(row))
            .put("label", row.label())
            .put("method", row.method())
            .put("scenarios", row.scenarios())
            .put("runs", row.runs())
            .put("missing", row.missing())
            .put("arrivals", row.arrivals())
            .put("unsafe", row.unsafe())
            .put("uncertain", row.uncertain())
            .put(
                "arrival_interval",
                List.of(row.arrivalInterval().low(), row.arrivalInterval().high()))
            .put(
                "unsafe_interval",
                List.of(row.unsafeInterval().low(), row.unsafeInterval().high()));
    JsonDocument profile = new JsonDocument();
    for (Metric cost : SuiteRanking.COSTS) {
      String name = cost.equals(Metrics.PATH_LENGTH) ? "path" : cost.name();
      document.put(name + "_ratio", row.meanRatio(cost));
      // It is written as it is read, since there may be a million.
      profile.put(name, row.ratios(cost).boxed().iterator());
    }
    Metrics.FURTHER.forEach(metric -> document.put("median_" + metric.name(), row.median(metric)));
    return document
        .put("reference_ratio", row.referenceRatio())
        .put("worst_reference_ratio", row.worstReferenceRatio())
        .put("profile", profile);
  }

  private JsonDocument document(Comparison comparison) {
    List<String> names = RunFields.names();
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
                                variant.runs().stream()
                                    .map(run -> RunFields.of(run, names))
                                    .iterator()))
                .toList());
  }
}
