package org.sidestep.results;

import java.util.List;
import java.util.stream.IntStream;
import org.sidestep.internal.verdict.RunVerdict;

/**
 * One run from a listed start. Its costs are measured on the whole run, not on the thinned trace.
 *
 * @param outcome a label such as {@code goal} or {@code stuck-boundary}
 * @param message what went wrong, or empty
 * @param time when it ended, which is the time to goal if it arrived
 * @param effort the integral of ‖u‖²
 * @param distance as in {@link Survey}
 * @param certain whether the simulator could confirm the outcome; if not, the message says why
 * @param weightedEffort the integral of ‖√W (u − u_ref)‖²; NaN in older results
 */
public record StoredRun(
    List<Double> start,
    String outcome,
    String message,
    double time,
    List<Double> end,
    double minH,
    double pathLength,
    double effort,
    double peakInput,
    long evaluations,
    StoredTrace trace,
    @Added("'NaN'") double distance,
    @Added("true") boolean certain,
    @Added("'NaN'") double weightedEffort) {
  /** What it counts as: its outcome, or {@link Survey#UNCERTAIN}. */
  public String verdict() {
    return RunVerdict.of(outcome, certain);
  }

  /** Whether it certainly reached the goal. */
  public boolean arrived() {
    return verdict().equals("goal");
  }

  /** The effort for a table: the weighted one, unless the results are too old to have it. */
  public double shownEffort() {
    return Double.isNaN(weightedEffort) ? effort : weightedEffort;
  }

  /** This run with at most a number of points in its trace, the first and last among them. */
  public StoredRun thinned(int points) {
    return new StoredRun(
        start,
        outcome,
        message,
        time,
        end,
        minH,
        pathLength,
        effort,
        peakInput,
        evaluations,
        new StoredTrace(
            thinned(trace.t(), points),
            trace.x().stream().map(signal -> thinned(signal, points)).toList(),
            trace.u().stream().map(signal -> thinned(signal, points)).toList(),
            thinned(trace.h(), points),
            thinned(trace.v(), points)),
        distance,
        certain,
        weightedEffort);
  }

  private static List<Double> thinned(List<Double> signal, int points) {
    return signal.size() <= points
        ? signal
        : IntStream.range(0, points)
            .mapToObj(i -> signal.get((int) (i * (signal.size() - 1L) / (points - 1))))
            .toList();
  }
}
