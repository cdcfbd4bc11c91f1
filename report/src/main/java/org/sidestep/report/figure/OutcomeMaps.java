package org.sidestep.report.figure;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.TreeSet;
import org.sidestep.internal.text.TypesetNumbers;
import org.sidestep.report.ranking.Outcomes;
import org.sidestep.report.ranking.OverrideNote;
import org.sidestep.report.ranking.ScenarioRanking;
import org.sidestep.report.svg.Axis;
import org.sidestep.report.svg.AxisRange;
import org.sidestep.report.svg.Figure;
import org.sidestep.report.svg.LegendEntry;
import org.sidestep.report.svg.Panel;
import org.sidestep.report.svg.Plot;
import org.sidestep.report.svg.PlotPoint;
import org.sidestep.results.StoredStarts;
import org.sidestep.results.Survey;
import org.sidestep.results.Variant;

/** Regions of attraction: each cell of a grid, coloured by how the run from its centre ends. */
public final class OutcomeMaps {
  private final ScenarioRanking ranking;
  private final PlaneView plane;
  private final PlaneBackground background;
  private final StoredStarts starts;
  private final double cellWidth;
  private final double cellHeight;

  private OutcomeMaps(ScenarioRanking ranking) {
    this.ranking = ranking;
    plane = PlaneView.ofBox(ranking.comparison());
    background = new PlaneBackground(plane);
    starts = ranking.comparison().mapStarts();
    cellWidth = plane.across().length() / starts.cells();
    cellHeight = plane.isLine() ? 2 * plane.up().length() : plane.up().length() / starts.cells();
  }

  public static Optional<Figure> of(ScenarioRanking ranking) {
    List<Variant> mapped = ranking.ran().stream().filter(v -> v.map() != null).toList();
    return mapped.isEmpty() || ranking.comparison().mapStarts().points().isEmpty()
        ? Optional.empty()
        : Optional.of(new OutcomeMaps(ranking).figure(mapped));
  }

  private Figure figure(List<Variant> mapped) {
    List<LegendEntry> legend = new ArrayList<>();
    for (String outcome :
        Outcomes.ordered(mapped.stream().flatMap(v -> map(v).verdicts().stream()))) {
      String label = outcome.equals(Outcomes.GOAL) ? ranking.success().singular() : outcome;
      legend.add(LegendEntry.area(label, Outcomes.colour(outcome)));
    }
    if (starts.skipped() > 0) {
      legend.add(LegendEntry.area("not a safe start", "#fff"));
    }
    legend.addAll(background.obstacleAndGoalLegend());
    String caption =
        "Each cell has the outcome of the run from its centre, on a grid of "
            + (plane.isLine() ? starts.cells() + " cells" : starts.cells() + " × " + starts.cells())
            + (plane.isSlice() ? " in the slice " + plane.slice() : "")
            + (" with " + TypesetNumbers.count(starts.points().size(), "safe start") + ".")
            + (ranking.comparison().sampleStarts() == null
                ? ""
                : " The shares here are of this slice alone.")
            + (plane.geometry().motion() == null
                ? ""
                : " What moves is drawn where it is at the start.")
            + " A region thinner than a cell can be missed."
            + (plane.hasEqualScales() || plane.isLine() ? "" : " The axes have different scales.")
            + OverrideNote.note(mapped, ranking::series, variant -> map(variant).overrides());
    return new Figure(
        ranking.id("maps"),
        ranking.scenario().name() + ": where each start ends",
        caption,
        mapped.stream().map(this::panel).toList(),
        legend);
  }

  private Panel panel(Variant variant) {
    Survey map = map(variant);
    Plot plot =
        plane.isLine()
            ? Plot.of(
                variant.label(),
                Axis.linear(plane.symbol(0), plane.across()),
                Axis.bare(plane.up()),
                Plot.SMALL,
                36)
            : plane.axes(variant.label(), Plot.SMALL);
    plot.remark(
        (map.undecided() > 0 ? "≥" : "")
            + TypesetNumbers.percent(map.arrivals(), starts.points().size())
            + "% "
            + ranking.success().plural());
    for (String outcome : Outcomes.ordered(map.verdicts().stream())) {
      plot.cells(strips(map, outcome), Outcomes.colour(outcome));
    }
    background.obstacle(plot);
    background.goal(plot);
    return plot.panel(ranking.series(variant).cssClass());
  }

  /** The cells with one outcome. Neighbours in a row are joined, which keeps a fine map small. */
  private List<List<PlotPoint>> strips(Survey map, String outcome) {
    Map<Double, TreeSet<Double>> rows = new TreeMap<>();
    for (int i = 0; i < starts.points().size(); i++) {
      if (map.verdict(i).equals(outcome)) {
        PlotPoint centre = plane.project(starts.points().get(i));
        rows.computeIfAbsent(centre.y(), y -> new TreeSet<>()).add(centre.x());
      }
    }
    List<List<PlotPoint>> strips = new ArrayList<>();
    rows.forEach(
        (y, centres) -> {
          double first = centres.first();
          for (double x : centres) {
            Double next = centres.higher(x);
            if (next == null || next - x > 1.5 * cellWidth) {
              strips.add(
                  Plot.rectangle(
                      new AxisRange(first - cellWidth / 2, x + cellWidth / 2),
                      new AxisRange(y - cellHeight / 2, y + cellHeight / 2)));
              first = next == null ? x : next;
            }
          }
        });
    return strips;
  }

  private static Survey map(Variant variant) {
    return Objects.requireNonNull(variant.map());
  }
}
