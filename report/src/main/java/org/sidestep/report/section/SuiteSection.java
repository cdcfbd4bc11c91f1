package org.sidestep.report.section;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.sidestep.internal.text.TypesetNumbers;
import org.sidestep.report.figure.SuiteFigures;
import org.sidestep.report.page.Block;
import org.sidestep.report.page.Block.Paragraph;
import org.sidestep.report.ranking.Findings;
import org.sidestep.report.ranking.MethodStyles;
import org.sidestep.report.ranking.Outcomes;
import org.sidestep.report.ranking.ScenarioRanking;
import org.sidestep.report.table.Table;
import org.sidestep.report.table.Table.Column;
import org.sidestep.report.table.TableCell;
import org.sidestep.report.table.TableRow;
import org.sidestep.report.table.UncertainColumn;
import org.sidestep.report.text.Groups;
import org.sidestep.report.text.Prose;
import org.sidestep.results.Comparison;
import org.sidestep.results.RankedMethod;
import org.sidestep.results.StoredRange;
import org.sidestep.results.StoredRun;
import org.sidestep.results.StoredSuite;
import org.sidestep.results.SuiteRanking;
import org.sidestep.results.Variant;
import org.sidestep.results.metric.Metric;
import org.sidestep.results.metric.Metrics;

/** One ranking over the scenarios of a suite. */
public final class SuiteSection {
  private final StoredSuite suite;
  private final SuiteRanking ranking;
  private final MethodStyles styles;
  private final SuiteFigures figures;
  private final UncertainColumn uncertain;

  private SuiteSection(StoredSuite suite, MethodStyles styles) {
    this.suite = suite;
    this.styles = styles;
    ranking = SuiteRanking.of(suite);
    figures = new SuiteFigures(suite, ranking, styles);
    uncertain = UncertainColumn.of(ranking.rows().stream().mapToInt(RankedMethod::uncertain));
  }

  /** The section, which opens with the ranking. */
  public static Block.Section of(StoredSuite suite, MethodStyles styles) {
    return new SuiteSection(suite, styles).section();
  }

  private Block.Section section() {
    List<Block> blocks = new ArrayList<>();
    if (!ranking.partial().isEmpty()) {
      blocks.add(new Block.Callout(Paragraph.of(ranking.partial())));
    }
    if (ranking.problems() > 0 && !ranking.rows().isEmpty()) {
      blocks.add(new Block.FigureBlock(figures.overview()));
      blocks.add(new Block.TableBlock(table()));
      if (ranking.partial().isEmpty()) {
        blocks.add(verdict());
      }
    }
    if (!suite.caveat().isEmpty()) {
      blocks.add(new Block.Callout(Paragraph.of(suite.caveat())));
    }
    if (!suite.description().isEmpty()) {
      blocks.add(new Paragraph("The suite.", suite.description()));
    }
    if (!suite.credit().isEmpty()) {
      blocks.add(new Paragraph("Credit.", suite.credit()));
    }
    Findings.leftOut(suite.leftOut()).ifPresent(blocks::add);
    suite.remarks().forEach(note -> blocks.add(Paragraph.of(note)));
    List<Paragraph> warnings =
        suite.scenarios().stream()
            .flatMap(c -> Findings.warnings(new ScenarioRanking(c, null, styles)).stream())
            .toList();
    if (!warnings.isEmpty()) {
      String heading =
          "The scenarios have " + TypesetNumbers.count(warnings.size(), "warning") + ".";
      blocks.add(new Block.Fold(heading, List.of(new Block.Bullets(warnings))));
    }
    if (ranking.problems() > 0) {
      blocks.add(new Block.FigureBlock(figures.profiles()));
      blocks.add(new Block.FigureBlock(figures.thumbnails()));
      blocks.add(Block.Fold.of("Each method on each scenario", scenarios()));
    }
    return new Block.Section(figures.id("suite"), suite.name(), blocks);
  }

  private Paragraph verdict() {
    List<RankedMethod> rows = ranking.rows();
    RankedMethod best = rows.get(0);
    if (best.arrivals() == 0) {
      return new Paragraph(
          "Ranking.",
          uncertain.shown()
              ? "No method certainly solves any problem."
              : "No method solves any problem.");
    }
    List<String> first = labels(row -> ranking.rank(row) == 1);
    double low = best.arrivalIntervalOfAll().low();
    List<String> close =
        labels(row -> ranking.rank(row) != 1 && row.arrivalIntervalOfAll().high() >= low);
    List<String> unsafe = labels(row -> row.unsafe() > 0);
    return new Paragraph(
        "Ranking.",
        (Prose.list(first) + (first.size() == 1 ? " comes first" : " tie for first"))
            + (", with "
                + best.arrivals()
                + " of "
                + TypesetNumbers.count(ranking.problems(), "problem")
                + " solved.")
            + (close.isEmpty()
                ? ""
                : " The suite is too small to set "
                    + Prose.list(close)
                    + " clearly below that: the intervals overlap.")
            + (unsafe.isEmpty()
                ? (uncertain.shown() ? " No run was seen to be unsafe." : " No run was unsafe.")
                : " There were unsafe runs of " + Prose.list(unsafe) + ".")
            + (uncertain.shown()
                ? " There were uncertain runs of "
                    + Prose.list(labels(row -> row.uncertain() > 0))
                    + "."
                : ""));
  }

  private List<String> labels(Predicate<RankedMethod> chosen) {
    return ranking.rows().stream().filter(chosen).map(RankedMethod::label).toList();
  }

  private Table table() {
    boolean referenced = !suite.referenceLengths().isEmpty();
    List<Column> columns = new ArrayList<>(List.of(Column.text("Method")));
    Stream.of(
            "Rank",
            "Solved",
            "Tried",
            Prose.capitalised(figures.verb()) + " (%)",
            "At least (%)",
            "At most (%)",
            "Unsafe (%)",
            "Unsafe at least (%)",
            "Unsafe at most (%)",
            "Path",
            "Time",
            "Effort")
        .forEach(heading -> columns.add(Column.number(heading)));
    List<Metric> further = ranking.furtherMetrics();
    further.forEach(metric -> columns.add(Column.number("Median " + metric.heading())));
    if (referenced) {
      columns.addAll(
          List.of(Column.number("Path over ref., mean"), Column.number("Path over ref., worst")));
    }
    List<TableRow> rows = new ArrayList<>();
    for (RankedMethod row : ranking.rows()) {
      if (row.runs() == 0) {
        rows.add(
            TableRow.noted(
                styles.of(row.label()),
                row.missing() > 0
                    ? "It has not been run yet."
                    : "It runs on none of these scenarios."));
        continue;
      }

      List<TableCell> cells = new ArrayList<>();
      cells.add(
          TableCell.number((ranking.tied(row) ? "=" : "") + ranking.rank(row), ranking.rank(row)));
      cells.add(
          TableCell.count(row.arrivals())
              .marked(TableCell.Tone.BEST, ranking.rank(row) == 1 && row.arrivals() > 0));
      cells.add(TableCell.count(row.runs()));
      cells.addAll(share(TableCell.percent(row.arrivals(), row.runs()), row.arrivalInterval()));
      cells.addAll(
          share(
              TableCell.percent(row.unsafe(), row.runs())
                  .marked(TableCell.Tone.ALARM, row.unsafe() > 0),
              row.unsafeInterval()));
      Stream.of(Metrics.PATH_LENGTH, Metrics.TIME, Metrics.WEIGHTED_EFFORT)
          .forEach(cost -> cells.add(TableCell.measured(row.meanRatio(cost))));
      further.forEach(metric -> cells.add(TableCell.measured(row.median(metric))));
      if (referenced) {
        cells.addAll(
            List.of(
                TableCell.measured(row.referenceRatio()),
                TableCell.measured(row.worstReferenceRatio())));
      }
      rows.add(TableRow.of(styles.of(row.label()), uncertain.after(cells, row.uncertain())));
    }
    return Table.of(
        figures.id("ranking"),
        figures.name()
            + ": "
            + TypesetNumbers.count(ranking.problems(), "problem")
            + " in "
            + TypesetNumbers.count(suite.scenarios().size(), "scenario"),
        "More problems solved ranks higher, then fewer "
            + (uncertain.shown() ? "runs that are unsafe or uncertain" : "unsafe runs")
            + "; = marks a tie. Shares are of the"
            + " problems to which a method applies, with 95% Clopper–Pearson intervals that treat them as"
            + " independent. Path, time and effort are geometric means of a method's cost over the least"
            + " of any method, on the problems that it solves: one that solves only the easy ones looks cheap."
            + (referenced
                ? " The reference (ref.) is the suite's own path, set against the run's length plus the tolerance."
                : "")
            + SummarySection.definitions(further)
            + uncertain.note(),
        uncertain.after(columns),
        rows);
  }

  private static List<TableCell> share(TableCell share, StoredRange interval) {
    return List.of(share, bound(interval.low()), bound(interval.high()));
  }

  private static TableCell bound(double fraction) {
    return TableCell.measured(100 * fraction).marked(TableCell.Tone.QUIET, true);
  }

  private Table scenarios() {
    List<Table.RowGroup> groups = new ArrayList<>();
    for (Comparison comparison : suite.scenarios()) {
      List<TableRow> rows = comparison.variants().stream().map(this::row).toList();
      groups.add(
          new Table.RowGroup(
              comparison.scenario().name(),
              TypesetNumbers.count(comparison.starts().size(), "start"),
              rows));
    }
    List<Column> columns = new ArrayList<>(List.of(Column.text("Method")));
    Stream.of("Solved", "Unsafe", "Path length", "Time", "Effort")
        .forEach(heading -> columns.add(Column.number(heading)));
    columns.addAll(List.of(Column.text("Other outcomes"), Column.text("Set to")));
    return new Table(
        figures.id("scenarios"),
        suite.name() + ": each method on each scenario",
        "Costs are means over the runs that succeed. A star marks what the tuner chose.",
        "Scenario",
        uncertain.after(columns),
        groups);
  }

  private TableRow row(Variant variant) {
    if (variant.state() != Variant.State.RAN) {
      return TableRow.noted(styles.of(variant.label()), SummarySection.absence(variant));
    }
    Map<String, List<StoredRun>> byOutcome = Groups.by(variant.runs(), StoredRun::verdict);
    List<StoredRun> solved = Objects.requireNonNullElse(byOutcome.remove(Outcomes.GOAL), List.of());
    int unsafe =
        Objects.requireNonNullElse(byOutcome.remove(Outcomes.UNSAFE), List.<StoredRun>of()).size();
    List<TableCell> cells = new ArrayList<>();
    cells.add(TableCell.count(solved.size()));
    cells.add(TableCell.count(unsafe).marked(TableCell.Tone.ALARM, unsafe > 0));
    for (ToDoubleFunction<StoredRun> cost :
        List.<ToDoubleFunction<StoredRun>>of(
            run -> run.value(Metrics.PATH_LENGTH),
            run -> run.value(Metrics.TIME),
            StoredRun::shownEffort)) {
      cells.add(TableCell.measured(solved.stream().mapToDouble(cost).average().orElse(Double.NaN)));
    }
    cells.add(
        TableCell.text(
            byOutcome.entrySet().stream()
                .map(e -> e.getValue().size() + " " + e.getKey())
                .collect(Collectors.joining(", "))));
    cells.add(TableCell.text(SummarySection.settings(variant)));
    int doubts = (int) variant.runs().stream().filter(StoredRun::doubtful).count();
    return TableRow.of(styles.of(variant.label()), uncertain.after(cells, doubts));
  }
}
