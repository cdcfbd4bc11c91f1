package org.sidestep.cli;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sidestep.internal.text.Decimals;
import org.sidestep.internal.verdict.RunVerdict;
import org.sidestep.results.CommonStarts;
import org.sidestep.results.Comparison;
import org.sidestep.results.StoredRobustness;
import org.sidestep.results.StoredRun;
import org.sidestep.results.StoredVectors;
import org.sidestep.results.Survey;
import org.sidestep.results.Variant;
import org.sidestep.results.metric.Metric;
import org.sidestep.results.metric.Metrics;
import org.sidestep.scenario.Task;
import org.sidestep.simulation.Outcome;

/** A comparison in brief, as text and as JSON. Its figures are those of the report's matrix. */
final class ComparisonSummary {
  private static final String UNSAFE = Outcome.UNSAFE.label();

  private ComparisonSummary() {}

  static String text(Comparison comparison) {
    CommonStarts common = CommonStarts.of(comparison);
    int starts = comparison.population().points().size();
    List<Metric> further = comparison.furtherMetrics();
    boolean doubts =
        comparison.variants().stream()
            .map(Variant::survey)
            .anyMatch(survey -> survey != null && survey.uncertain() > 0);
    TextTable table =
        new TextTable(
            "method",
            "listed",
            comparison.scenario().task().equals(Task.AVOID.label()) ? "stays safe" : "arrives",
            "unsafe",
            TextTable.when(doubts, "uncertain"),
            "else mostly",
            "time",
            "effort",
            "peak input",
            further.stream().map(Metric::heading).toList(),
            "options");
    List<String> notes = new ArrayList<>();
    for (Variant variant : comparison.variants()) {
      Survey survey = variant.survey();
      if (survey == null) {
        table.row(variant.label(), state(variant).replace('-', ' ') + ": " + variant.note());
        continue;
      }
      String atLeast = survey.undecided() > 0 ? "≥ " : "";
      Survey map = variant.extraMap();
      int unsafeOnMap = map == null ? 0 : map.count(UNSAFE);
      table.row(
          variant.label(),
          listed(variant),
          atLeast + Decimals.percent(survey.arrivals() / (double) starts),
          atLeast
              + Decimals.percent(survey.count(UNSAFE) / (double) starts)
              + (unsafeOnMap > 0 ? " (and " + unsafeOnMap + " on the map)" : ""),
          TextTable.when(doubts, survey.uncertain()),
          usualMiss(survey),
          Stream.concat(
                  Stream.of(
                      survey.column(Metrics.TIME),
                      survey.shownEffort(),
                      survey.column(Metrics.PEAK_INPUT)),
                  further.stream().map(survey::column))
              .map(column -> median(common, variant, column))
              .toList(),
          SelectedMethod.describe("", variant.options(), variant.tuned()).replaceFirst("^, ", ""));
      if (survey.count(Survey.NOT_ATTEMPTED) > 0) {
        notes.add(variant.label() + ": " + survey.message());
      } else if (!survey.message().isEmpty()) {
        notes.add(
            variant.label()
                + " failed from "
                + Decimals.count(survey.count(Outcome.FAILED.label()), "start")
                + "; the first: "
                + survey.message());
      }
      if (!survey.message().endsWith(survey.doubt())) {
        notes.add(doubt(variant.label(), survey.uncertain(), survey.doubt()));
      }
      variant.runs().stream()
          .filter(run -> !run.certain())
          .findFirst()
          .ifPresent(
              run ->
                  notes.add(
                      variant.label()
                          + " is uncertain from the listed start "
                          + Decimals.brief(StoredVectors.array(run.start()))
                          + ": "
                          + run.message()));
    }
    int cells = comparison.population().cells();
    List<String> lines = new ArrayList<>();
    lines.add(
        comparison.scenario().name()
            + ": "
            + Decimals.count(starts, "safe start")
            + (cells > 0 ? " on a grid of " + cells + " cells a side" : " sampled from the box"));
    lines.add(ScenarioSummary.text(comparison.scenario()));
    lines.add(table.toString());
    if (!common.starts().isEmpty()) {
      lines.add(
          "Costs are medians over the "
              + Decimals.count(common.starts().size(), "start")
              + " from which every method with costs arrives.");
    }
    if (comparison.variants().stream()
        .map(Variant::survey)
        .anyMatch(survey -> survey != null && !survey.overrides().isEmpty())) {
      lines.add(
          "Shares and costs use solver = kkt where it is offered; listed starts use the solver shown.");
    }
    lines.addAll(notes);
    lines.addAll(comparison.notes());
    StoredRobustness robustness = comparison.robustness();
    if (robustness != null && !robustness.series().isEmpty()) {
      int seeds = Math.max(1, comparison.settings().seeds().size());
      lines.add(
          "\nOn the real plant, from "
              + Decimals.count(robustness.starts() / seeds, "start")
              + (seeds > 1 ? " with " + seeds + " seeds each" : "")
              + ": the share that stays safe, and the least h if a run does not.");
      lines.add(table(robustness, comparison).toString());
      lines.addAll(robustness.findings());
    }
    return String.join("\n", lines);
  }

  private static TextTable table(StoredRobustness robustness, Comparison comparison) {
    TextTable table =
        new TextTable(
            "method",
            robustness.series().get(0).tallies().stream()
                .map(
                    tally ->
                        tally.value() == 0
                            ? "exact model"
                            : "scale " + Decimals.brief(tally.value()))
                .toList(),
            "safe up to");
    for (StoredRobustness.RobustnessSeries series : robustness.series()) {
      String label =
          comparison.variants().stream()
              .filter(variant -> variant.id().equals(series.variant()))
              .findFirst()
              .orElseThrow()
              .label();
      table.row(
          series.change() == StoredRobustness.Change.NO_MARGIN
              ? "… with no margin"
              : series.options().isEmpty()
                  ? label
                  : SelectedMethod.describe("… with", series.options(), List.of())
                      .replaceFirst(",", ""),
          series.tallies().stream()
              .map(
                  tally ->
                      Decimals.percent(tally.safe() / (double) tally.starts())
                          + (tally.count(UNSAFE) > 0
                              ? " (" + Decimals.format(tally.leastH(), 2) + ")"
                              : "")
                          + (tally.uncertain() > 0 ? ", " + tally.uncertain() + " uncertain" : ""))
              .toList(),
          series.largestSafeScale());
    }
    return table;
  }

  private static @Nullable JsonDocument document(@Nullable StoredRobustness robustness) {
    if (robustness == null) {
      return null;
    }
    List<JsonDocument> rows =
        robustness.series().stream()
            .map(
                series ->
                    new JsonDocument()
                        .put("variant", series.variant())
                        .put(
                            "change",
                            series.change().name().toLowerCase(Locale.ROOT).replace('_', '-'))
                        .put("options", series.options())
                        .put("largest_safe_scale", series.largestSafeScale())
                        .put(
                            "scales",
                            series.tallies().stream()
                                .map(
                                    tally ->
                                        new JsonDocument()
                                            .put("scale", tally.value())
                                            .put("safe", tally.safe())
                                            .put("outcomes", tally.outcomes())
                                            .put("uncertain", tally.uncertain())
                                            .put("min_h", tally.leastH()))
                                .toList()))
            .toList();
    return new JsonDocument()
        .put("starts", robustness.starts())
        .put("series", rows)
        .put("findings", robustness.findings());
  }

  static JsonDocument document(Comparison comparison) {
    CommonStarts common = CommonStarts.of(comparison);
    List<JsonDocument> rows = new ArrayList<>();
    for (Variant variant : comparison.variants()) {
      JsonDocument row = identity(variant);
      Survey survey = variant.survey();
      if (survey != null) {

        row.put("listed", variant.runs().stream().map(StoredRun::outcome).toList())
            .put("listed_certain", variant.runs().stream().map(StoredRun::certain).toList())
            .put(
                "outcomes",
                survey.outcome().stream()
                    .collect(
                        Collectors.groupingBy(label -> label, TreeMap::new, Collectors.counting())))
            .put("uncertain", survey.uncertain())
            .put("message", survey.message())
            .put("doubt", survey.doubt())
            .put("overrides", survey.overrides());
        Stream.concat(
                Stream.of(Metrics.TIME, Metrics.EFFORT, Metrics.PEAK_INPUT), Metrics.ADDED.stream())
            .forEach(
                metric ->
                    row.put(
                        "median_" + metric.name(), median(common, variant, survey.column(metric))));
      }
      rows.add(row);
    }
    return new JsonDocument()
        .put("scenario", comparison.scenario().id())
        .putAll(ScenarioSummary.document(comparison))
        .put("starts", comparison.population().points().size())
        .put("skipped", comparison.population().skipped())
        .put("common_starts", common.starts().size())
        .put("methods", rows)
        .put("seed", comparison.seed())
        .put("seeds", comparison.settings().seeds().size())
        .put("metrics", Metrics.names(Metrics.ALL))
        .put("robustness", document(comparison.robustness()))
        .put("notes", comparison.notes());
  }

  /** The fields that say which variant a row is. */
  static JsonDocument identity(Variant variant) {
    return new JsonDocument()
        .put("label", variant.label())
        .put("method", variant.method())
        .put("state", state(variant))
        .put("options", variant.options())
        .put("tuned", variant.tuned())
        .put("note", variant.note());
  }

  /** A sentence that names the methods that were not entered; empty if there are none. */
  static String leftOut(Map<String, String> reasons) {
    return reasons.isEmpty()
        ? ""
        : reasons.entrySet().stream()
            .map(method -> method.getKey() + " (" + method.getValue() + ")")
            .collect(Collectors.joining(", ", "Left out: ", ". --methods all takes every method."));
  }

  /** A line on a method's uncertain runs. */
  static String doubt(String label, int runs, String first) {
    return label
        + " has "
        + Decimals.count(runs, "uncertain run")
        + ", which no share counts as a success or as safe; the first: "
        + first;
  }

  /**
   * How many listed runs succeed, and those that are not known to be safe, since no share has them.
   */
  private static String listed(Variant variant) {
    String others =
        variant.runs().stream()
            .map(StoredRun::verdict)
            .filter(verdict -> !RunVerdict.isSafe(verdict))
            .distinct()
            .map(verdict -> variant.listed(verdict) + " " + verdict)
            .collect(Collectors.joining(", "));
    return variant.listed(Outcome.GOAL.label())
        + "/"
        + variant.runs().size()
        + (others.isEmpty() ? "" : " (" + others + ")");
  }

  /** The commonest verdict on the runs that do not arrive. */
  private static String usualMiss(Survey survey) {
    return Stream.concat(
            Arrays.stream(Outcome.values())
                .filter(outcome -> outcome != Outcome.GOAL)
                .map(Outcome::label),
            Stream.of(Survey.UNCERTAIN, Survey.NOT_ATTEMPTED))
        .filter(label -> survey.count(label) > 0)
        .max(Comparator.comparingInt(survey::count))
        .orElse("-");
  }

  private static double median(CommonStarts common, Variant variant, List<Double> column) {
    return common.variants().contains(variant.id()) ? common.median(column) : Double.NaN;
  }

  private static String state(Variant variant) {
    return variant.state().name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
