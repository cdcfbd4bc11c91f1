package org.sidestep.report.section;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.sidestep.internal.text.TypesetNumbers;
import org.sidestep.report.figure.OptionCurve;
import org.sidestep.report.figure.Overview;
import org.sidestep.report.page.Block;
import org.sidestep.report.page.Block.Paragraph;
import org.sidestep.report.ranking.Findings;
import org.sidestep.report.ranking.HeadToHead;
import org.sidestep.report.ranking.Measure;
import org.sidestep.report.ranking.Outcomes;
import org.sidestep.report.ranking.OverrideNote;
import org.sidestep.report.ranking.ScenarioRanking;
import org.sidestep.report.ranking.ScenarioRanking.MethodResult;
import org.sidestep.report.ranking.Success;
import org.sidestep.report.table.Table;
import org.sidestep.report.table.TableCell;
import org.sidestep.report.table.TableRow;
import org.sidestep.report.table.UncertainColumn;
import org.sidestep.report.text.Groups;
import org.sidestep.report.text.Prose;
import org.sidestep.report.text.Symbol;
import org.sidestep.results.Results;
import org.sidestep.results.Sensitivity;
import org.sidestep.results.StoredScenario;
import org.sidestep.results.StoredTally;
import org.sidestep.results.Survey;
import org.sidestep.results.Variant;
import org.sidestep.results.metric.Metric;
import org.sidestep.results.metric.Metrics;
import org.sidestep.results.timing.Timing;

/** The answer with which the report opens: a picture, the table behind it, and the verdict. */
public final class SummarySection {

  private SummarySection() {}

  public static Block.Section of(List<ScenarioRanking> rankings, Results results) {
    List<Block> blocks = new ArrayList<>();
    blocks.add(new Block.FigureBlock(Overview.of(rankings)));
    results
        .withheld()
        .forEach(why -> blocks.add(new Block.Callout(new Paragraph("Left out.", why))));
    rankings.forEach(
        ranking -> Findings.warnings(ranking).forEach(w -> blocks.add(new Block.Callout(w))));
    // The columns mean something else where the task is only to stay safe, so it has its own table.
    Collection<List<ScenarioRanking>> byTask =
        new TreeMap<>(Groups.by(rankings, ScenarioRanking::success)).values();
    String id = "summary";
    for (List<ScenarioRanking> alike : byTask) {
      blocks.add(new Block.TableBlock(matrix(id, alike)));
      id = "summary-avoid";
    }
    Optional<String> subject =
        rankings.stream()
            .flatMap(ranking -> ranking.comparison().variants().stream())
            .map(Variant::label)
            .filter(
                label -> rankings.stream().anyMatch(ranking -> ranking.entry(label).isPresent()))
            .findFirst();
    if (subject.isEmpty()) {
      blocks.add(Paragraph.of("No method was run from any start, so there is no verdict."));
    } else {
      rankings.forEach(ranking -> blocks.add(Findings.leaders(ranking, subject.get())));
      blocks.add(Findings.safety(rankings));
    }
    rankings.forEach(ranking -> RobustnessSection.headline(ranking).ifPresent(blocks::add));
    VerificationSection.headline(results).ifPresent(blocks::add);
    ProofSection.headline(results).ifPresent(blocks::add);
    Map<String, String> leftOut = new LinkedHashMap<>();
    rankings.forEach(ranking -> leftOut.putAll(ranking.comparison().leftOut()));
    Findings.leftOut(leftOut).ifPresent(blocks::add);
    WeightsSection.headline(rankings).ifPresent(blocks::add);
    for (List<ScenarioRanking> alike : byTask) {
      if (subject.isPresent()
          && alike.stream()
              .anyMatch(r -> r.entries().size() > 1 && r.entry(subject.get()).isPresent())) {
        String counts = "Each count is of the scenarios in which both methods have a figure. ";
        blocks.add(
            new HeadToHead(alike, subject.get()).fold(Paragraph.of(counts + Measure.MARGINS)));
      }
    }
    caveats(rankings).forEach(caveat -> blocks.add(Block.Fold.of(caveat)));
    return new Block.Section("summary", "Summary", blocks);
  }

  /** What the matrix alone would hide, each with an example. */
  private static List<Paragraph> caveats(List<ScenarioRanking> rankings) {
    List<Paragraph> caveats = new ArrayList<>();
    record GainCurve(ScenarioRanking ranking, OptionCurve curve) {
      double rise() {
        return curve.furthest().greatestPeakInput()
            / curve.own().map(StoredTally::greatestPeakInput).orElse(Double.NaN);
      }
    }
    rankings.stream()
        .flatMap(s -> OptionCurve.of(s, true).stream().limit(1).map(gain -> new GainCurve(s, gain)))
        .filter(gain -> gain.rise() > Measure.LEVEL_RATIO)
        .max(Comparator.comparingDouble(GainCurve::rise))
        .flatMap(
            gain ->
                GainSection.peakInputSentence(gain.curve())
                    .map(
                        peakInputSentence ->
                            "It shows most in " + name(gain.ranking()) + ". " + peakInputSentence))
        .ifPresent(text -> caveats.add(new Paragraph("A larger gain can cost peak input.", text)));
    rankings.stream()
        .flatMap(
            s ->
                Findings.distancesLeft(s)
                    .map(
                        distances -> "In " + name(s) + ", runs miss the goal by " + distances + ".")
                    .stream())
        .findFirst()
        .ifPresent(
            text ->
                caveats.add(
                    new Paragraph("A run that stalls near the goal does not arrive.", text)));
    return caveats;
  }

  private static String name(ScenarioRanking ranking) {
    return Prose.quoted(ranking.scenario().name());
  }

  private static Table matrix(String id, List<ScenarioRanking> rankings) {
    Success success = rankings.get(0).success();
    boolean timed =
        rankings.stream().anyMatch(s -> s.entries().stream().anyMatch(e -> !s.calls(e).isEmpty()));
    List<Measure> measures =
        Arrays.stream(Measure.values())
            .filter(m -> m.appliesTo(success) && (timed || m != Measure.CALL))
            .toList();
    List<MethodResult> entries = rankings.stream().flatMap(s -> s.entries().stream()).toList();
    UncertainColumn uncertain =
        UncertainColumn.of(entries.stream().mapToInt(e -> e.survey().uncertain()));
    boolean others = entries.stream().anyMatch(e -> otherUnsafe(e.variant()) > 0);
    List<Table.Column> columns = new ArrayList<>(List.of(Table.Column.text("Method")));
    measures.forEach(measure -> columns.add(Table.Column.number(measure.heading(success))));
    columns.add(measures.indexOf(Measure.WORST_PEAK) + 2, Table.Column.number("Own worst peak"));
    columns.add(Table.Column.number(timed ? "Call as set (ns)" : "Time a call"));
    List<Metric> further =
        rankings.stream()
            .flatMap(s -> s.comparison().furtherMetrics().stream())
            .distinct()
            .toList();
    further.forEach(
        metric -> columns.add(Table.Column.number(Prose.capitalised(metric.heading()))));
    columns.add(Table.Column.text("Set to"));
    List<Table.Column> counts =
        uncertain.after(others ? List.of(Table.Column.number("Other unsafe runs")) : List.of());
    columns.addAll(measures.indexOf(Measure.UNSAFE) + 2, counts);
    List<Table.RowGroup> groups = new ArrayList<>();
    for (ScenarioRanking ranking : rankings) {
      List<TableRow> rows = new ArrayList<>();
      for (Variant variant : ranking.comparison().variants()) {
        rows.add(
            ranking
                .entry(variant.label())
                .map(
                    entry ->
                        row(ranking, entry, measures, further, counts(entry, others, uncertain)))
                .orElseGet(() -> TableRow.noted(ranking.series(variant), absence(variant))));
      }
      String remark =
          ranking.population()
              + (ranking.commonStarts() == 0
                  ? "; no method " + success.singular()
                  : "; costs over " + TypesetNumbers.count(ranking.commonStarts()) + " of them");
      groups.add(new Table.RowGroup(ranking.scenario().name(), remark, rows));
    }

    String caption =
        ("Costs are medians over the starts from which every method with costs "
                + success.singular())
            + ", and the worst peak is the greatest ‖u‖ over the same starts. Those leave out the hard"
            + " ones, so a method's own worst peak is over all its successful runs."
            + effortNote(rankings)
            + definitions(further)
            + " A method that succeeds too seldom, or is unsafe too often, has no costs. Bold marks the best and those within 5%"
            + " of it (half a point, for shares), unless all are. "
            + (timed
                ? "A call is timed with the method's fastest solver, and with the one that is set."
                : "The time a call has not been measured: see Timing.");
    return new Table(
        id,
        "Methods by scenario"
            + (success == Success.STAYS_SAFE ? ", where the task is to stay safe" : ""),
        caption
            + (others
                ? " Other unsafe runs are those in no share: from the drawn starts, and on the map of a slice."
                : "")
            + uncertain.note()
            + (entries.stream().allMatch(e -> e.variant().tuned().isEmpty())
                ? ""
                : " A star marks what the tuner chose.")
            + OverrideNote.note(entries, MethodResult::series, entry -> entry.survey().overrides()),
        "Scenario",
        columns,
        groups);
  }

  /** A sentence on what each of some metrics is. */
  static String definitions(List<Metric> metrics) {
    return metrics.stream()
        .map(
            metric ->
                " " + Prose.capitalised(metric.heading()) + " is " + metric.definition() + ".")
        .collect(Collectors.joining());
  }

  private static String effortNote(List<ScenarioRanking> rankings) {
    List<String> weighted =
        rankings.stream().filter(SummarySection::isWeighted).map(SummarySection::name).toList();
    return " Effort is ∫‖u‖² dt"
        + (weighted.isEmpty()
            ? "."
            : ", but in "
                + Prose.list(weighted)
                + " u is measured from the reference input and scaled by the roots of the input weights.");
  }

  /** Older results have only the plain effort, whatever their scenario states. */
  private static boolean isWeighted(ScenarioRanking ranking) {
    StoredScenario.TypedFormulas typed = ranking.scenario().formulas();
    return !(typed.inputReference().isEmpty() && typed.inputWeight().isEmpty())
        && ranking.entries().stream()
            .anyMatch(e -> !e.survey().column(Metrics.WEIGHTED_EFFORT).isEmpty());
  }

  private static int otherUnsafe(Variant variant) {
    Survey map = variant.extraMap();
    return variant.listed(Outcomes.UNSAFE) + (map == null ? 0 : map.count(Outcomes.UNSAFE));
  }

  /** What the share of unsafe runs leaves out. */
  private static List<TableCell> counts(
      MethodResult entry, boolean others, UncertainColumn uncertain) {
    int unsafe = otherUnsafe(entry.variant());
    TableCell cell = TableCell.count(unsafe).marked(TableCell.Tone.ALARM, unsafe > 0);
    return uncertain.after(others ? List.of(cell) : List.of(), entry.survey().uncertain());
  }

  private static TableRow row(
      ScenarioRanking ranking,
      MethodResult entry,
      List<Measure> measures,
      List<Metric> further,
      List<TableCell> counts) {
    List<TableCell> cells = new ArrayList<>();
    for (Measure measure : measures) {
      List<Integer> results =
          ranking.entries().stream().map(rival -> measure.compare(ranking, entry, rival)).toList();
      cells.add(
          measure
              .cell(ranking, entry)
              .marked(TableCell.Tone.BEST, results.contains(1) && !results.contains(-1))
              .marked(
                  TableCell.Tone.ALARM,
                  measure == Measure.UNSAFE && measure.of(ranking, entry) > 0));
    }
    // No Measure, since its starts differ from row to row.
    cells.add(
        measures.indexOf(Measure.WORST_PEAK) + 1, TableCell.measured(ranking.ownWorstPeak(entry)));
    cells.addAll(measures.indexOf(Measure.UNSAFE) + 1, counts);
    Collection<String> chosen = entry.variant().options().values();
    cells.add(
        ranking.calls(entry).stream()
            .filter(call -> call.solver().isEmpty() || chosen.contains(call.solver()))
            .findFirst()
            .map(Timing::nanos)
            .map(TableCell::measured)
            .orElse(TableCell.NONE));
    further.forEach(
        metric ->
            cells.add(TableCell.measured(ranking.median(entry, runs -> runs.column(metric)))));
    cells.add(TableCell.text(settings(entry.variant())));
    return TableRow.of(entry.series(), cells);
  }

  /** The weights and gains, and anything else that the tuner chose. */
  static String settings(Variant variant) {
    List<String> varied = variant.sensitivity().stream().map(Sensitivity::option).toList();
    return variant.options().entrySet().stream()
        .filter(
            option -> varied.contains(option.getKey()) || variant.tuned().contains(option.getKey()))
        .map(
            option ->
                Symbol.of(option.getKey()).plain()
                    + "="
                    + option.getValue()
                    + (variant.tuned().contains(option.getKey()) ? "*" : ""))
        .collect(Collectors.joining(", "));
  }

  /** Why a variant has no figures. */
  static String absence(Variant variant) {
    return switch (variant.state()) {
      case NOT_APPLICABLE -> "Not applicable: " + variant.note();
      case FAILED -> "Failed: " + variant.note();
      case RAN -> "The box holds no safe start.";
    };
  }
}
