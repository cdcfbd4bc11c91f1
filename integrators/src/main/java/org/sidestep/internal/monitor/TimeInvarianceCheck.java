package org.sidestep.internal.monitor;

import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;
import org.sidestep.internal.loop.ClosedLoop;
import org.sidestep.internal.loop.LinearPrediction;
import org.sidestep.internal.loop.StateScales;
import org.sidestep.internal.loop.VectorField;
import org.sidestep.internal.ode.IntegrationStep;
import org.sidestep.internal.ode.PathPoint;

/**
 * Wraps a monitor that takes the loop to be time-invariant, and lets its verdict stand only if
 * nothing will change. Even on a problem without time, a controller or a plant may look at it. For
 * one run.
 */
final class TimeInvarianceCheck implements OutcomeMonitor {
  private static final int PROBES = 16;

  /** The state may move by this many local sizes in a horizon, from a change in its rate. */
  private static final double UNCHANGED = 1e-6;

  private final OutcomeMonitor monitor;
  private final RunContext run;
  private final IntPredicate drifts;
  private final boolean mayEndEarly;

  /**
   * Wraps a monitor.
   *
   * @param drifts the states that keep their rates while time passes
   * @param mayEndEarly false if the loop is known to depend on time, since probes can miss an event
   */
  TimeInvarianceCheck(
      OutcomeMonitor monitor, RunContext run, IntPredicate drifts, boolean mayEndEarly) {
    this.monitor = monitor;
    this.run = run;
    this.drifts = drifts;
    this.mayEndEarly = mayEndEarly;
  }

  @Override
  public @Nullable Termination afterStep(IntegrationStep step) {
    return checked(monitor.afterStep(step), step.last, false);
  }

  @Override
  public @Nullable Termination at(Checkpoint checkpoint, PathPoint point) {
    return checked(monitor.at(checkpoint, point), point, checkpoint == Checkpoint.END);
  }

  private @Nullable Termination checked(
      @Nullable Termination found, PathPoint point, boolean atEnd) {
    if (found == null || !(atEnd || mayEndEarly)) {
      return null;
    }
    double horizon = run.study().horizon();
    boolean stands =
        run.loop().hasHiddenMemory()
            || staysTheSame(
                point, atEnd ? LinearPrediction.HORIZONS * horizon : horizon - point.time);
    return stands ? found : null;
  }

  private boolean staysTheSame(PathPoint point, double span) {
    ClosedLoop loop = run.loop();
    VectorField field = run.field().sliding(loop::rate);
    double[] rate = field.rate(point.time, point.y);
    double[] sizes = run.scales().local(point.y);
    double largest = 0;
    for (int k = 1; k <= PROBES; k++) {
      // Unevenly spaced, so that they do not all fall on one phase of a periodic change.
      double delay = span * Math.pow((double) k / PROBES, Math.E);
      double[] later = point.y.clone();
      for (int i = 0; i < loop.states; i++) {
        later[i] += drifts.test(i) ? delay * rate[i] : 0;
      }
      largest =
          Math.max(
              largest,
              StateScales.maxOffset(field.rate(point.time + delay, later), rate, sizes, loop.size));
    }
    loop.clearFault();
    return largest * run.study().horizon() <= UNCHANGED;
  }
}
