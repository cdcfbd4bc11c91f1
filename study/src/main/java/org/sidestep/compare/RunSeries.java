package org.sidestep.compare;

import java.util.function.Predicate;
import org.sidestep.control.Design;
import org.sidestep.results.RunStart;
import org.sidestep.scenario.Truth;
import org.sidestep.simulation.Integration;

/**
 * The runs of one design on one plant, from any starts. Immutable.
 *
 * @param tracePoints the most points that a trace keeps
 * @param traced the starts whose runs are drawn
 */
public record RunSeries(
    Design design,
    Truth truth,
    Integration integration,
    int tracePoints,
    Predicate<RunStart> traced) {
  /** Runs on the model, none of which is drawn. */
  public static RunSeries of(Design design, Integration integration) {
    return new RunSeries(design, Truth.exact(), integration, 0, start -> false);
  }

  /** The same on a plant that differs from the model. */
  public RunSeries on(Truth plant) {
    return new RunSeries(design, plant, integration, tracePoints, traced);
  }

  /** The same with traces. */
  public RunSeries drawing(int points, Predicate<RunStart> chosen) {
    return new RunSeries(design, truth, integration, points, chosen);
  }
}
