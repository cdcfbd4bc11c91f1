package org.sidestep.internal.monitor;

import org.jspecify.annotations.Nullable;
import org.sidestep.internal.loop.StateScales;
import org.sidestep.internal.monitor.Termination.Reason;
import org.sidestep.internal.ode.IntegrationStep;
import org.sidestep.internal.ode.PathPoint;

/** Ends a run whose state grows without bound. For one run. */
public final class DivergenceDetector implements OutcomeMonitor {
  /** This many boxes from the goal, a run has diverged. */
  private static final double UNBOUNDED = 1e6;

  /** So has one that ends this many boxes away and still receding. */
  private static final double REMOTE = 100;

  private final StateScales scales;
  private final double atStart;
  private final double freeAtStart;

  public DivergenceDetector(StateScales scales, PathPoint start) {
    this.scales = scales;
    atStart = Math.max(1, scales.boxesFromGoal(start.y, false));
    freeAtStart = Math.max(1, scales.boxesFromGoal(start.y, true));
  }

  @Override
  public @Nullable Termination afterStep(IntegrationStep step) {
    // A free state may be a clock or an odometer, which grows without the run diverging.
    return scales.boxesFromGoal(step.last.y, false) > UNBOUNDED * atStart
            || scales.boxesFromGoal(step.last.y, true) > UNBOUNDED * UNBOUNDED * freeAtStart
        ? Termination.of(Reason.UNBOUNDED)
        : null;
  }

  @Override
  public @Nullable Termination at(Checkpoint checkpoint, PathPoint point) {
    if (checkpoint == Checkpoint.STEP_VANISHED && growth(point) * point.time > UNBOUNDED) {
      return new Termination(Reason.UNBOUNDED, "it escapes to infinity in finite time");
    }
    return checkpoint == Checkpoint.END && recedes(point, REMOTE * atStart)
        ? Termination.of(Reason.UNBOUNDED)
        : null;
  }

  private double growth(PathPoint point) {
    return Math.max(
        scales.growth(point.y, point.rate, false, atStart),
        scales.growth(point.y, point.rate, true, REMOTE * freeAtStart));
  }

  private boolean recedes(PathPoint point, double boxes) {
    return scales.boxesFromGoal(point.y, false) > boxes
        && scales.recedingRate(point.y, point.rate) > 0;
  }
}
