package org.sidestep.internal.monitor;

import org.jspecify.annotations.Nullable;
import org.sidestep.internal.loop.StateScales;
import org.sidestep.internal.monitor.Termination.Reason;
import org.sidestep.internal.ode.IntegrationStep;
import org.sidestep.internal.ode.PathPoint;
import org.sidestep.internal.text.Decimals;
import org.sidestep.model.SafeSet;

/** Ends a run that leaves the safe set, at the deepest point of the violation. For one run. */
public final class BarrierMonitor implements OutcomeMonitor {
  private enum SafetyState {
    SAFE,
    /** It started outside, and has not yet come in. */
    RECOVERING,
    /** It has left, and is followed to the deepest point. */
    VIOLATING
  }

  /** How far outside a state must be to count as unsafe, in local sizes. */
  public static final double MARGIN = 1e-7;

  /** With formulas, no violation that is deeper than this many local sizes is missed. */
  public static final double RESOLUTION = 1e-4;

  private final BarrierSearch search;
  private final StateScales scales;
  private final int states;
  private final boolean startsSafe;
  private final @Nullable Termination atStart;
  private SafetyState state;
  private StepMinimum latest;
  private String violation = "";
  private double unprovedFrom = Double.NaN;
  private double least;

  /**
   * A monitor that lets a run go on from an unsafe start only if it {@code mayRecover}.
   *
   * @param formulas the problem's barriers, or null to sample them
   */
  BarrierMonitor(RunContext run, @Nullable BarrierFormulas formulas, boolean mayRecover) {
    scales = run.scales();
    states = run.loop().states;
    search =
        formulas == null
            ? new SampledBarrierSearch(run.problem().model(), scales)
            : new EnclosedBarrierSearch(formulas, SafeSet.of(run.problem()), scales, states);
    latest = at(run.start());
    least = latest.undefined ? Double.NaN : latest.least;
    startsSafe = !latest.isOutside();
    state = startsSafe ? SafetyState.SAFE : SafetyState.RECOVERING;
    if (latest.undefined) {
      atStart = new Termination(Reason.ERROR, "a barrier is undefined at the start");
    } else if (!startsSafe && !mayRecover) {
      atStart = new Termination(Reason.LEFT_SAFE_SET, "the start is not safe");
    } else {
      atStart = null;
    }
  }

  /** The least barrier so far. */
  public double least() {
    return least;
  }

  public boolean startsSafe() {
    return startsSafe;
  }

  /** Whether a barrier's value and gradient put y more than the margin outside. */
  static boolean isOutside(double value, double[] gradient, double[] y, StateScales scales) {
    return value < 0 && !(scales.distance(value, gradient, scales.local(y)) >= -MARGIN);
  }

  @Override
  public IntegrationStep inspect(IntegrationStep step) {
    latest = search.over(step, least, state == SafetyState.SAFE);
    if (passesDeepestPoint()) {
      return step.until(step.atTime(latest.lowestTime));
    }
    return latest.undefined ? step.until(step.first) : step;
  }

  /**
   * A step that leaves the safe set is refused until it moves less than the margin. Integration
   * error and a leap over the zone where the controller acts both vanish with the step, so a
   * violation that remains is the closed loop's own.
   */
  @Override
  public boolean refuses(IntegrationStep whole) {
    if (!latest.undefined && !leaves()) {
      return false;
    }
    double[] sizes = scales.local(whole.first.y);
    for (int i = 0; i < states; i++) {
      double speed = Math.max(Math.abs(whole.first.rate[i]), Math.abs(whole.last.rate[i]));
      if (speed * whole.duration() > MARGIN * sizes[i]) {
        return true;
      }
    }
    return false;
  }

  @Override
  public @Nullable Termination afterStep(IntegrationStep step) {
    least = Math.min(least, latest.least);
    if (latest.unproved && Double.isNaN(unprovedFrom)) {
      unprovedFrom = step.first.time;
    }
    if (leaves()) {
      state = SafetyState.VIOLATING;
      violation = "left the safe set at " + place(latest.step.atTime(latest.outsideTime));
    } else if (state == SafetyState.RECOVERING && !at(latest.step.last).isOutside()) {
      state = SafetyState.SAFE;
    }
    if (state == SafetyState.VIOLATING && passesDeepestPoint()) {
      return Termination.of(Reason.LEFT_SAFE_SET);
    }
    return latest.undefined
        ? new Termination(Reason.ERROR, "a barrier is undefined just past " + place(step.first))
        : null;
  }

  @Override
  public @Nullable Termination at(Checkpoint checkpoint, PathPoint point) {
    return checkpoint == Checkpoint.START ? atStart : null;
  }

  /** Whatever else became of a run that left the safe set, it is unsafe. */
  @Override
  public Termination review(Termination termination) {
    Reason reason = termination.reason();
    if (atStart != null) {
      return atStart;
    }
    if (state == SafetyState.VIOLATING) {
      Termination unsafe = new Termination(Reason.LEFT_SAFE_SET, violation);
      return reason.isBreakdown() ? unsafe.noting("then " + termination.message()) : unsafe;
    }
    if (state == SafetyState.RECOVERING
        && !reason.isBreakdown()
        && reason != Reason.AT_REST_ON_BOUNDARY) {
      return new Termination(
          Reason.LEFT_SAFE_SET, "the start is not safe, and the run did not recover");
    }
    return Double.isNaN(unprovedFrom)
        ? termination
        : termination.doubting(
            "from t = "
                + Decimals.format(unprovedFrom, 6)
                + " a barrier could not be bounded, so its safety was only sampled");
  }

  private StepMinimum at(PathPoint point) {
    return search.over(IntegrationStep.instant(point), Double.POSITIVE_INFINITY, true);
  }

  private boolean leaves() {
    return state == SafetyState.SAFE && latest.isOutside();
  }

  private boolean passesDeepestPoint() {
    return (state == SafetyState.VIOLATING || leaves())
        && latest.lowestTime < latest.step.last.time;
  }

  private String place(PathPoint point) {
    return scales.place(point.time, point.y);
  }
}
