package org.sidestep.report.figure;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import org.sidestep.internal.text.TypesetNumbers;
import org.sidestep.report.ranking.Measure;
import org.sidestep.report.ranking.Outcomes;
import org.sidestep.report.ranking.OverrideNote;
import org.sidestep.report.ranking.ScenarioRanking;
import org.sidestep.report.ranking.Success;
import org.sidestep.report.svg.Axis;
import org.sidestep.report.svg.AxisRange;
import org.sidestep.report.svg.LegendEntry;
import org.sidestep.report.svg.Marker;
import org.sidestep.report.svg.Plot;
import org.sidestep.report.svg.PlotPoint;
import org.sidestep.report.svg.Series;
import org.sidestep.report.table.Table;
import org.sidestep.report.table.Table.Column;
import org.sidestep.report.table.TableCell;
import org.sidestep.report.table.TableRow;
import org.sidestep.report.table.UncertainColumn;
import org.sidestep.report.text.Symbol;
import org.sidestep.results.Sensitivity;
import org.sidestep.results.StoredTally;
import org.sidestep.results.Variant;

/** One method's results over a range of one option, and the ways to show several such. */
public record OptionCurve(Series series, Sensitivity sensitivity, Success success) {
  /** The curves of a scenario's gains, or else of its weights. */
  public static List<OptionCurve> of(ScenarioRanking ranking, boolean gains) {
    List<OptionCurve> found = new ArrayList<>();
    for (Variant variant : ranking.ran()) {
      for (Sensitivity sensitivity : variant.sensitivity()) {
        if (sensitivity.gain() == gains
            && sensitivity.tallies().stream().anyMatch(tally -> tally.starts() > 0)) {
          found.add(new OptionCurve(ranking.series(variant), sensitivity, ranking.success()));
        }
      }
    }
    return found;
  }

  public String symbol() {
    return Symbol.of(sensitivity.option()).plain();
  }

  public Optional<StoredTally> at(double value) {
    return sensitivity.tallies().stream().filter(tally -> tally.value() == value).findFirst();
  }

  /** The tally at the value that the comparison used. */
  public Optional<StoredTally> own() {
    return at(sensitivity.value());
  }

  /** Such as "ε = 0.1". */
  public String setting(double value) {
    return symbol() + "\u00a0=\u00a0" + TypesetNumbers.rounded(value, 4);
  }

  /** The tally at the value that is furthest from zero. */
  public StoredTally furthest() {
    return sensitivity.tallies().stream()
        .max(Comparator.comparingDouble(tally -> Math.abs(tally.value())))
        .orElseThrow();
  }

  public StoredTally best() {
    return sensitivity.tallies().stream()
        .max(Comparator.comparingInt(OptionCurve::arrivals))
        .orElseThrow();
  }

  public static int arrivals(StoredTally tally) {
    return tally.count(Outcomes.GOAL);
  }

  public static String share(StoredTally tally) {
    return (isPartial(tally) ? "at least " : "")
        + TypesetNumbers.percent(arrivals(tally), tally.starts())
        + "%";
  }

  private static boolean isPartial(StoredTally tally) {
    return tally.undecided() > 0;
  }

  public static Plot arrivalPlot(List<OptionCurve> alike) {
    Axis percent = Axis.linear(alike.get(0).success().singular() + " (%)", new AxisRange(-7, 107));
    return plot(alike, percent, tally -> 100 * tally.share(Outcomes.GOAL));
  }

  public static Plot costPlot(
      List<OptionCurve> alike, String label, ToDoubleFunction<StoredTally> cost) {
    AxisRange range = AxisRange.of(values(alike, cost)).with(0);
    return plot(alike, Axis.linear(label, range.padded(0.08)), cost);
  }

  private static Plot plot(List<OptionCurve> alike, Axis y, ToDoubleFunction<StoredTally> figure) {
    OptionCurve first = alike.get(0);
    AxisRange range = AxisRange.of(values(alike, StoredTally::value));
    Axis x =
        range.low() > 0 && !first.sensitivity().gain()
            ? Axis.log(first.symbol(), values(alike, StoredTally::value))
            : Axis.linear(first.symbol(), range.padded(0.05));
    Plot plot = Plot.of("", x, y, Plot.SMALL, 180).grid();
    for (OptionCurve curve : alike) {
      List<PlotPoint> points =
          curve.sensitivity().tallies().stream()
              .map(tally -> new PlotPoint(tally.value(), figure.applyAsDouble(tally)))
              .toList();
      plot.dotted(points, curve.series().pen());
      points.stream()
          .filter(point -> point.x() == curve.sensitivity().value())
          .forEach(point -> plot.marker(point, Marker.LARGE_RING, curve.series().pen()));
    }
    return plot;
  }

  public static List<LegendEntry> legend(List<OptionCurve> curves) {
    List<LegendEntry> keys =
        new ArrayList<>(curves.stream().map(v -> v.series().legendEntry()).distinct().toList());
    keys.add(LegendEntry.marker("as set in the comparison", Marker.LARGE_RING));
    return keys;
  }

  /** What each point rests on, for a caption. */
  public static String startsNote(ScenarioRanking ranking, List<OptionCurve> curves) {
    int starts = ranking.comparison().sensitivityStarts().points().size();
    return "Each point is over the same "
        + TypesetNumbers.count(starts, "safe start")
        + ", so it can differ from the summary."
        + (curves.stream()
                .flatMap(curve -> curve.sensitivity().tallies().stream())
                .anyMatch(OptionCurve::isPartial)
            ? " Some are lower bounds, since runs are uncertain or were not attempted: the table marks them."
            : "")
        + OverrideNote.note(curves, OptionCurve::series, v -> v.sensitivity().overrides());
  }

  public static Table table(ScenarioRanking ranking, String part, List<OptionCurve> curves) {
    List<TableRow> rows = new ArrayList<>();
    UncertainColumn uncertain =
        UncertainColumn.of(
            curves.stream()
                .flatMap(curve -> curve.sensitivity().tallies().stream())
                .mapToInt(StoredTally::uncertain));
    for (OptionCurve curve : curves) {
      for (StoredTally tally : curve.sensitivity().tallies()) {
        int unsafe = tally.count(Outcomes.UNSAFE);
        rows.add(
            TableRow.of(
                curve.series(),
                uncertain.after(
                    List.of(
                        TableCell.text(curve.sensitivity().option()),
                        TableCell.number(TypesetNumbers.rounded(tally.value(), 4), tally.value()),
                        TableCell.percent(arrivals(tally), tally.starts())
                            .atLeast(isPartial(tally)),
                        TableCell.percent(unsafe, tally.starts())
                            .atLeast(isPartial(tally))
                            .marked(TableCell.Tone.ALARM, unsafe > 0),
                        Measure.TIME.appliesTo(ranking.success())
                            ? TableCell.measured(tally.medianTime())
                            : TableCell.NONE,
                        TableCell.measured(tally.shownEffort()),
                        TableCell.measured(tally.medianPeakInput()),
                        TableCell.measured(tally.greatestPeakInput())),
                    tally.uncertain())));
      }
    }
    List<Column> columns = new ArrayList<>(List.of(Column.text("Method"), Column.text("Option")));
    columns.add(Column.number("Value"));
    for (Measure measure :
        List.of(
            Measure.ARRIVAL,
            Measure.UNSAFE,
            Measure.TIME,
            Measure.EFFORT,
            Measure.PEAK,
            Measure.WORST_PEAK)) {
      columns.add(Column.number(measure.heading(ranking.success())));
    }
    return Table.of(
        ranking.id(part),
        ranking.scenario().name() + ": other " + part,
        startsNote(ranking, curves)
            + " Costs are over the runs that "
            + ranking.success().plural()
            + ", which differ from row to row.",
        uncertain.after(columns),
        rows);
  }

  private static DoubleStream values(
      List<OptionCurve> alike, ToDoubleFunction<StoredTally> figure) {
    return alike.stream().flatMap(v -> v.sensitivity().tallies().stream()).mapToDouble(figure);
  }
}
