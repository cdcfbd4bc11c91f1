package org.sidestep.internal.monitor;

import java.util.Arrays;
import org.apache.commons.math3.optim.MaxEval;
import org.apache.commons.math3.optim.nonlinear.scalar.GoalType;
import org.apache.commons.math3.optim.univariate.BrentOptimizer;
import org.apache.commons.math3.optim.univariate.SearchInterval;
import org.apache.commons.math3.optim.univariate.UnivariateObjectiveFunction;
import org.jspecify.annotations.Nullable;
import org.sidestep.internal.loop.ClosedLoop;
import org.sidestep.internal.loop.Resolution;
import org.sidestep.internal.ode.IntegrationStep;
import org.sidestep.internal.ode.PathPoint;

/**
 * Finds the largest ‖u‖ of a run. It keeps the few steps in which the input was largest, and
 * searches inside those alone. For one run.
 */
public final class PeakInputMonitor {
  private static final int KEPT = 4;

  private final ClosedLoop loop;
  private final int effort;
  private final @Nullable IntegrationStep[] steps = new IntegrationStep[KEPT];
  private final double[] estimates = new double[KEPT];
  private double squared;

  public PeakInputMonitor(ClosedLoop loop) {
    this.loop = loop;
    effort = loop.size + 1;
  }

  public double value() {
    return Math.sqrt(squared);
  }

  /** Notes the input at a point that the integrator evaluated. */
  public void note(PathPoint point) {
    squared = Math.max(squared, point.rate[effort]);
  }

  /** Notes a step in which the input varies. */
  public void note(IntegrationStep step) {
    // The end of a step may be interpolated, so it counts when it starts the next, or in a search.
    note(step.first);
    double likely = Math.max(mean(step), Math.max(step.first.rate[effort], step.last.rate[effort]));
    int weakest = 0;
    for (int i = 1; i < KEPT; i++) {
      weakest = estimates[i] < estimates[weakest] ? i : weakest;
    }
    if (likely > estimates[weakest]) {
      estimates[weakest] = likely;
      steps[weakest] = step;
    }
  }

  /** Searches the steps that were kept. Call it before the controller changes mode. */
  public void search() {
    for (int i = 0; i < KEPT; i++) {
      IntegrationStep step = steps[i];
      if (step != null && estimates[i] > 0.8 * squared) {
        search(step);
      }
    }
    Arrays.fill(steps, null);
    Arrays.fill(estimates, 0);
  }

  private void search(IntegrationStep step) {
    boolean rising = step.last.rate[effort] > step.first.rate[effort];
    double end = measure(step.at(rising ? 1 : 0));
    if (measure(step.at(rising ? 0.999 : 0.001)) > end || mean(step) > end) {
      new BrentOptimizer(Resolution.NEGLIGIBLE, 1e-4)
          .optimize(
              new MaxEval(200),
              new UnivariateObjectiveFunction(share -> measure(step.at(share))),
              GoalType.MAXIMIZE,
              new SearchInterval(0, 1));
    }
  }

  private double mean(IntegrationStep step) {
    double gain = step.last.y[effort] - step.first.y[effort];
    // Over the sliver of a step that an event leaves, the gain is rounding error.
    return gain > Resolution.NEGLIGIBLE * step.last.y[effort] && step.duration() > 0
        ? gain / step.duration()
        : 0;
  }

  private double measure(PathPoint point) {
    double value = loop.rate(point.time, point.y)[effort];
    if (Double.isNaN(value)) {
      return 0;
    }
    squared = Math.max(squared, value);
    return value;
  }
}
