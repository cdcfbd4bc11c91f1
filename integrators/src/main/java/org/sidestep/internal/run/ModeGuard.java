package org.sidestep.internal.run;

import java.util.Arrays;
import org.sidestep.control.SwitchingController;
import org.sidestep.internal.loop.Resolution;
import org.sidestep.internal.loop.StateScales;
import org.sidestep.internal.ode.IntegrationStep;
import org.sidestep.internal.ode.PathPoint;

/** The guard of a switching controller, at whose zero a step ends. For one run. */
final class ModeGuard {
  /** A controller whose guard is still not negative after this many switches never settles. */
  private static final int SWITCHES_AT_ONCE = 100;

  private final SwitchingController controller;
  private final StateScales scales;
  private final int states;
  private final double longestInterval;
  private int switches;

  ModeGuard(SwitchingController controller, StateScales scales, int states, double longestStep) {
    this.controller = controller;
    this.scales = scales;
    this.states = states;
    longestInterval = longestStep / 16;
  }

  int switches() {
    return switches;
  }

  /** Whether the mode must change at y. */
  boolean isDue(double[] y) {
    return value(y) >= 0;
  }

  /** Switches until a mode may go on at y. */
  void settle(double[] y) {
    for (int count = 0; isDue(y); count++) {
      if (count == SWITCHES_AT_ONCE) {
        throw new IllegalStateException("the controller switches modes without end");
      }
      int before = controller.mode();
      controller.switchMode(Arrays.copyOf(y, states));
      switches += controller.mode() == before ? 0 : 1;
    }
  }

  /** A step up to where the guard is first seen not to be negative. It is sampled along the way. */
  IntegrationStep cut(IntegrationStep step) {
    double pieces =
        Math.ceil(
            Math.max(
                1,
                Math.max(
                    step.travel(scales) * Resolution.SAMPLES, step.duration() / longestInterval)));
    PathPoint before = step.first;
    for (int i = 1; i <= pieces; i++) {
      PathPoint after = step.at(i / pieces);
      if (isDue(after.y)) {
        return step.until(step.rise(before, after, point -> value(point.y)));
      }
      before = after;
    }
    return step;
  }

  private double value(double[] y) {
    double value = controller.guard(Arrays.copyOf(y, states));
    if (Double.isNaN(value)) {
      throw new IllegalStateException("the controller's guard is NaN");
    }
    return value;
  }
}
