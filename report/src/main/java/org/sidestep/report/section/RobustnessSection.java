package org.sidestep.report.section;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.sidestep.internal.text.TypesetNumbers;
import org.sidestep.report.page.Block;
import org.sidestep.report.page.Block.Paragraph;
import org.sidestep.report.ranking.Outcomes;
import org.sidestep.report.ranking.ScenarioRanking;
import org.sidestep.report.ranking.Success;
import org.sidestep.report.svg.Axis;
import org.sidestep.report.svg.AxisRange;
import org.sidestep.report.svg.Figure;
import org.sidestep.report.svg.LegendEntry;
import org.sidestep.report.svg.Panel;
import org.sidestep.report.svg.Pen;
import org.sidestep.report.svg.Plot;
import org.sidestep.report.svg.PlotPoint;
import org.sidestep.report.svg.Series;
import org.sidestep.report.table.Table;
import org.sidestep.report.table.Table.Column;
import org.sidestep.report.table.TableCell;
import org.sidestep.report.table.TableRow;
import org.sidestep.report.table.UncertainColumn;
import org.sidestep.report.text.Prose;
import org.sidestep.results.StoredRobustness;
import org.sidestep.results.StoredTally;
import org.sidestep.results.Variant;

/** How each method does on the real plant, as its differences from the model are scaled. */
final class RobustnessSection {
  /** One controller at each scale, and how it is drawn. */
  private record ScaleCurve(
      StoredRobustness.RobustnessSeries stored, Series series, String change, Pen pen) {
    boolean isAsSet() {
      return stored.change() == StoredRobustness.Change.AS_SET;
    }

    Optional<StoredTally> at(double scale) {
      return stored.tallies().stream().filter(tally -> tally.value() == scale).findFirst();
    }

    String label() {
      return series.label() + (isAsSet() ? "" : ", " + change);
    }
  }

  private static final List<String> CHANGED_DASHES = List.of("1.5 2.5", "5 3", "10 3 2 3", "14 3");

  private final ScenarioRanking ranking;
  private final StoredRobustness stored;
  private final List<ScaleCurve> curves = new ArrayList<>();

  private RobustnessSection(ScenarioRanking ranking, StoredRobustness stored) {
    this.ranking = ranking;
    this.stored = stored;
    for (Variant variant : ranking.comparison().variants()) {
      Series series = ranking.series(variant);
      int changes = 0;
      for (StoredRobustness.RobustnessSeries one : stored.series()) {
        if (one.variant().equals(variant.id()) && !one.tallies().isEmpty()) {
          String change =
              switch (one.change()) {
                case AS_SET -> "as set";
                case NO_MARGIN -> "no margin";
                case OTHER_GAIN -> Prose.settings(one.options());
              };
          Pen pen =
              one.change() == StoredRobustness.Change.OTHER_GAIN
                  ? series.pen().withDash(CHANGED_DASHES.get(changes++ % CHANGED_DASHES.size()))
                  : series.pen();
          curves.add(new ScaleCurve(one, series, change, pen));
        }
      }
    }
  }

  /** Empty unless the scenario has a {@code [truth]} table. */
  static Optional<Block.Section> of(ScenarioRanking ranking) {
    return Optional.ofNullable(ranking.comparison().robustness())
        .map(stored -> new RobustnessSection(ranking, stored).section());
  }

  /** For the summary, whose table is of the exact model: who is unsafe on the plant as stated. */
  static Optional<Paragraph> headline(ScenarioRanking ranking) {
    StoredRobustness stored = ranking.comparison().robustness();
    if (stored == null) {
      return Optional.empty();
    }
    List<String> safe = new ArrayList<>();
    List<String> others = new ArrayList<>();
    for (ScaleCurve curve : new RobustnessSection(ranking, stored).curves) {
      curve
          .at(1)
          .filter(tally -> curve.isAsSet())
          .ifPresent(tally -> (tally.allSafe() ? safe : others).add(curve.label()));
    }
    String verdict =
        others.isEmpty()
            ? "every run is safe to its end."
            : "not every run of " + Prose.list(others) + " is safe to its end.";
    return safe.isEmpty() && others.isEmpty()
        ? Optional.empty()
        : Optional.of(
            new Paragraph(
                "On the real plant.",
                "The figures above are for the exact model. On the plant that "
                    + Prose.quoted(ranking.scenario().name())
                    + " states, "
                    + verdict));
  }

  private Block.Section section() {
    List<Block> blocks = new ArrayList<>();
    figure("robustness", "each method on the real plant", ScaleCurve::isAsSet)
        .ifPresent(blocks::add);
    blocks.add(Block.Bullets.of(stored.findings()));
    blocks.add(new Block.TableBlock(summary()));
    figure(
            "robustness-no-margin",
            "the same with no margin",
            curve -> curve.stored().change() == StoredRobustness.Change.NO_MARGIN)
        .ifPresent(blocks::add);
    Set<Series> varied =
        curves.stream()
            .filter(curve -> curve.stored().change() == StoredRobustness.Change.OTHER_GAIN)
            .map(ScaleCurve::series)
            .collect(Collectors.toSet());
    figure(
            "robustness-gains",
            "the same with other gains",
            curve ->
                varied.contains(curve.series())
                    && curve.stored().change() != StoredRobustness.Change.NO_MARGIN)
        .ifPresent(blocks::add);
    blocks.add(Block.Fold.of("Every scale as a table", everyScale()));
    return new Block.Section(ranking.id("robustness"), "On the real plant", blocks);
  }

  private Optional<Block> figure(String id, String title, Predicate<ScaleCurve> chosen) {
    List<ScaleCurve> shown = curves.stream().filter(chosen).toList();
    if (shown.isEmpty()) {
      return Optional.empty();
    }
    AxisRange percent = new AxisRange(-7, 107);
    List<Panel> panels = new ArrayList<>();
    if (!ranking.scenario().formulas().barriers().isEmpty()) {
      AxisRange depths = AxisRange.of(tallies(shown).mapToDouble(RobustnessSection::depth)).with(0);
      panels.add(
          panel(shown, Axis.linear("stays safe (%)", percent), t -> 100.0 * t.safe() / t.starts()));
      panels.add(
          panel(
              shown,
              Axis.linear("deepest violation, −h", depths.padded(0.06)),
              RobustnessSection::depth));
    }
    if (ranking.success() == Success.ARRIVES || panels.isEmpty()) {
      panels.add(
          panel(shown, Axis.linear("arrives (%)", percent), t -> 100 * t.share(Outcomes.GOAL)));
    }
    return Optional.of(
        new Block.FigureBlock(
            new Figure(
                ranking.id(id),
                ranking.scenario().name() + ": " + title,
                basis(),
                panels,
                shown.stream()
                    .map(curve -> LegendEntry.line(curve.label(), curve.pen()))
                    .toList())));
  }

  private static Panel panel(List<ScaleCurve> shown, Axis y, ToDoubleFunction<StoredTally> figure) {
    AxisRange scales = AxisRange.of(tallies(shown).mapToDouble(StoredTally::value));
    Plot plot =
        Plot.of(
                "",
                Axis.linear("scale of the differences", scales.padded(0.04)),
                y,
                Plot.SMALL,
                180)
            .grid();
    for (ScaleCurve curve : shown) {
      List<PlotPoint> points =
          curve.stored().tallies().stream()
              .map(tally -> new PlotPoint(tally.value(), figure.applyAsDouble(tally)))
              .toList();
      plot.dotted(points, curve.equals(shown.get(0)) ? curve.pen().withWidth(2.8) : curve.pen());
    }
    return plot.panel();
  }

  private Table summary() {
    UncertainColumn uncertain =
        UncertainColumn.of(tallies(curves).mapToInt(StoredTally::uncertain));
    List<TableRow> rows = new ArrayList<>();
    for (ScaleCurve curve : curves) {
      List<TableCell> cells = new ArrayList<>(List.of(TableCell.text(curve.change())));
      double largest = curve.stored().largestSafeScale();
      boolean beyond = curve.stored().tallies().stream().allMatch(StoredTally::allSafe);
      cells.add(TableCell.number(TypesetNumbers.rounded(largest, 4), largest).atLeast(beyond));
      for (double scale : new double[] {0, 1}) {
        cells.addAll(
            curve
                .at(scale)
                .map(RobustnessSection::shares)
                .orElse(Collections.nCopies(3, TableCell.NONE)));
      }
      int doubts = curve.stored().tallies().stream().mapToInt(StoredTally::uncertain).sum();
      rows.add(TableRow.of(curve.series(), uncertain.after(cells, doubts)));
    }
    List<Column> columns =
        new ArrayList<>(
            List.of(
                Column.text("Method"), Column.text("With"), Column.number("Largest safe scale")));
    for (String plant : List.of("Model: ", "Plant: ")) {
      shareHeadings().forEach(heading -> columns.add(Column.number(plant + heading)));
    }
    return Table.of(
        ranking.id("robustness"),
        ranking.scenario().name() + ": the exact model and the real plant",
        basis()
            + " The largest safe scale is the largest tried up to which every run stays safe."
            + (uncertain.shown() ? " Uncertain runs are counted over all the scales." : ""),
        uncertain.after(columns),
        rows);
  }

  private Table everyScale() {
    UncertainColumn uncertain =
        UncertainColumn.of(tallies(curves).mapToInt(StoredTally::uncertain));
    List<TableRow> rows = new ArrayList<>();
    for (ScaleCurve curve : curves) {
      for (StoredTally tally : curve.stored().tallies()) {
        List<TableCell> cells = new ArrayList<>(List.of(TableCell.text(curve.change())));
        cells.add(TableCell.number(TypesetNumbers.rounded(tally.value(), 4), tally.value()));
        cells.addAll(shares(tally));
        DoubleStream.of(tally.medianTime(), tally.medianPathLength(), tally.shownEffort())
            .forEach(cost -> cells.add(TableCell.measured(cost)));
        rows.add(TableRow.of(curve.series(), uncertain.after(cells, tally.uncertain())));
      }
    }
    List<Column> columns =
        new ArrayList<>(
            List.of(Column.text("Method"), Column.text("With"), Column.number("Scale")));
    Stream.concat(
            shareHeadings().map(Prose::capitalised), Stream.of("Time", "Path length", "Effort"))
        .forEach(heading -> columns.add(Column.number(heading)));
    return Table.of(
        ranking.id("robustness-scales"),
        ranking.scenario().name() + ": every scale",
        "Costs are medians over the runs that succeed, which differ from row to row.",
        uncertain.after(columns),
        rows);
  }

  private Stream<String> shareHeadings() {
    return Stream.of(
        (ranking.success() == Success.ARRIVES ? "arrives" : "succeeds") + " (%)",
        "stays safe (%)",
        "least h");
  }

  private static List<TableCell> shares(StoredTally tally) {
    boolean partial = tally.undecided() > 0;
    return List.of(
        TableCell.percent(tally.count(Outcomes.GOAL), tally.starts()).atLeast(partial),
        TableCell.percent(tally.safe(), tally.starts())
            .atLeast(partial)
            .marked(TableCell.Tone.ALARM, tally.count(Outcomes.UNSAFE) > 0),
        TableCell.measured(tally.leastH()));
  }

  private String basis() {
    int seeds = Math.max(1, ranking.comparison().settings().seeds().size());
    return "Each scale is run from the same "
        + TypesetNumbers.count(stored.starts() / seeds, "start")
        + (seeds > 1 ? ", with " + seeds + " seeds each" : "")
        + ": 0 is the exact model, and 1 the plant as stated. A run stays safe only if it is seen to"
        + " its end, so one that is uncertain, infeasible or failed does not.";
  }

  /** Zero if no run was unsafe, whatever the integrator's error on the boundary. */
  private static double depth(StoredTally tally) {
    return tally.count(Outcomes.UNSAFE) > 0 ? -tally.leastH() : 0;
  }

  private static Stream<StoredTally> tallies(List<ScaleCurve> shown) {
    return shown.stream().flatMap(curve -> curve.stored().tallies().stream());
  }
}
