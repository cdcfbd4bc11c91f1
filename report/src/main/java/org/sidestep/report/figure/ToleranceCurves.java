package org.sidestep.report.figure;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.sidestep.internal.text.TypesetNumbers;
import org.sidestep.report.ranking.ScenarioRanking;
import org.sidestep.report.ranking.ScenarioRanking.MethodResult;
import org.sidestep.report.ranking.Success;
import org.sidestep.report.svg.Axis;
import org.sidestep.report.svg.AxisRange;
import org.sidestep.report.svg.Figure;
import org.sidestep.report.svg.LegendEntry;
import org.sidestep.report.svg.Pen;
import org.sidestep.report.svg.Plot;
import org.sidestep.report.svg.PlotPoint;
import org.sidestep.results.metric.Metrics;

/** The share that arrives against the tolerance, which tells a near miss from a far one. */
public final class ToleranceCurves {
  private ToleranceCurves() {}

  /** Empty if a wider tolerance would change nothing, or the results hold no distances. */
  public static Optional<Figure> of(ScenarioRanking ranking) {
    double tolerance = ranking.scenario().tolerance();
    double furthest =
        ranking.entries().stream().flatMapToDouble(ToleranceCurves::misses).max().orElse(0);
    if (ranking.success() != Success.ARRIVES || furthest <= tolerance) {
      return Optional.empty();
    }
    Axis x = Axis.log("tolerance", DoubleStream.of(tolerance, 1.5 * furthest));
    Axis y = Axis.linear("arrives (%)", new AxisRange(-4, 104));
    Pen asSet = Pen.solid("#777777", 1).withDash("2 2");
    Plot plot = Plot.of("", x, y, Plot.LARGE, 230).grid().vertical(tolerance, asSet);
    List<LegendEntry> legend = new ArrayList<>();
    double each = 100.0 / ranking.starts();
    for (MethodResult entry : ranking.entries()) {
      double[] steps = misses(entry).map(distance -> Math.max(distance, tolerance)).toArray();
      Pen pen = entry.series().pen().withWidth(legend.isEmpty() ? 2.8 : 1.6);
      plot.steps(new PlotPoint(tolerance, each * entry.survey().arrivals()), steps, each, pen);
      legend.add(entry.series().legendEntry());
    }
    legend.add(LegendEntry.line("the scenario's tolerance", asSet));
    return Optional.of(
        new Figure(
            ranking.id("tolerance"),
            ranking.scenario().name() + ": arrival against the tolerance",
            "The share of the same "
                + TypesetNumbers.count(ranking.starts(), "run")
                + " that would count as arriving with a wider tolerance. A curve steps up at the distance from the goal at which runs stall. An unsafe run never counts.",
            List.of(plot.panel()),
            legend));
  }

  /** For each run that does not arrive, the least tolerance at which it would. */
  static DoubleStream misses(MethodResult entry) {
    List<Double> distance = entry.survey().column(Metrics.DISTANCE);
    return IntStream.range(0, distance.size())
        .filter(i -> !entry.survey().arrived(i))
        .mapToDouble(distance::get)
        .filter(Double::isFinite);
  }
}
