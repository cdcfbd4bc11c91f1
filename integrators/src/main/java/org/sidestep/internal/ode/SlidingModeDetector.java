package org.sidestep.internal.ode;

import org.sidestep.internal.loop.ClosedLoop;
import org.sidestep.internal.loop.StateScales;

/**
 * Recognises a run that slides along a jump in the closed loop, as at a kink of {@code abs}, {@code
 * min} or {@code max} in a barrier. Adaptive steps shrink without end there, whereas short fixed
 * ones cross to and fro and so follow Filippov's solution, as a fast robot would. For one run.
 */
public final class SlidingModeDetector {
  /** Why a run took fixed steps. */
  public enum Sliding {
    NONE,
    ALONG_JUMP,
    /** The law is continuous there, but too steep for adaptive steps. */
    ALONG_SLOPE
  }

  /** The most boxes that one fixed step crosses. */
  private static final double STRIDE = 1e-4;

  /** The amplitude, in boxes, with which fixed steps oscillate about a resting place. */
  public static final double RIPPLE = 4 * STRIDE;

  /** Steps that cross fewer boxes have stalled. */
  private static final double STALLED = 1e-6;

  /** A change is a jump if it takes fewer boxes than this. */
  private static final double JUMP_WIDTH = 1e-10;

  /**
   * The checks in a row that must find a stall before fixed steps take over on a steep slope.
   * Adaptive steps get past most slopes, and fixed ones can be trapped there.
   */
  private static final int WINDOWS_ON_SLOPE = 100;

  /** Adaptive steps between checks of the run's progress. */
  private static final int WINDOW = 40;

  private final ClosedLoop loop;
  private final StateScales scales;
  private double travel;
  private int steps;
  private int stalledWindows;
  private Sliding latest = Sliding.NONE;
  private Sliding leastCertain = Sliding.NONE;

  public SlidingModeDetector(ClosedLoop loop, StateScales scales) {
    this.loop = loop;
    this.scales = scales;
  }

  /** Follows an adaptive step, and says whether such steps have stalled on a jump. */
  public boolean stalls(IntegrationStep step) {
    travel += step.travel(scales);
    if (++steps < WINDOW) {
      return false;
    }
    boolean stalled = travel < WINDOW * STALLED;
    steps = 0;
    travel = 0;
    stalledWindows = stalled ? stalledWindows + 1 : 0;
    Sliding found;
    if (stalled && stepAlongJump(step.last) > 0) {
      found = Sliding.ALONG_JUMP;
    } else if (stalledWindows >= WINDOWS_ON_SLOPE && stepAlongSlope(step.last, STALLED) > 0) {
      found = Sliding.ALONG_SLOPE;
    } else {
      return false;
    }
    latest = found;
    leastCertain = leastCertain == Sliding.ALONG_SLOPE ? leastCertain : found;
    return true;
  }

  /** The least certain kind of sliding so far. */
  public Sliding sliding() {
    return leastCertain;
  }

  /** The fixed step with which to go on from a point, or 0 if adaptive steps should be tried. */
  public double fixedStep(PathPoint point) {
    return switch (latest) {
      case NONE -> 0;
      case ALONG_JUMP -> stepAlongJump(point);
      case ALONG_SLOPE -> stepAlongSlope(point, 4 * STRIDE);
    };
  }

  /**
   * The longest fixed step for which a jump lies within four steps, and the rate is nearly constant
   * on each side of it. It is 0 if there is none.
   */
  private double stepAlongJump(PathPoint point) {
    double[] rate = loop.rate(point.time, point.y);
    double speed = scales.speed(point.y, rate);
    double step = 0;
    for (double stride = STRIDE; speed > 0 && step == 0 && stride >= STALLED; stride /= 4) {
      step =
          step(
              point, rate, stride, jumpWithin(point, rate, 4 * stride / speed, JUMP_WIDTH / speed));
    }
    loop.clearFault();
    return step;
  }

  /**
   * The fixed step if the rate changes abruptly within so many boxes, and otherwise 0. That holds
   * on a steep slope, and beside a point that the run circles.
   */
  private double stepAlongSlope(PathPoint point, double reach) {
    double[] rate = loop.rate(point.time, point.y);
    double speed = scales.speed(point.y, rate);
    if (!(speed > 0)) {
      return 0;
    }
    // An abrupt change is the same from ten times as far; in a stiff loop it is tenfold.
    double near = change(point, rate, reach / speed);
    double far = change(point, rate, 10 * reach / speed);
    loop.clearFault();
    return far < 2 * near ? step(point, rate, STRIDE, near) : 0;
  }

  /** The time of a stride, or 0 if the change in the rate is too small to stall adaptive steps. */
  private double step(PathPoint point, double[] rate, double stride, double change) {
    double speed = scales.speed(point.y, rate);
    // A step may not leap the goal.
    double toGo = Math.max(scales.goalGap(point.y), scales.tolerance());
    return change > 1e-3 * speed
        ? Math.min(stride, toGo / 4 / rate[loop.size] * speed) / Math.max(speed, change)
        : 0;
  }

  /** How much the rate differs between a time behind and a time ahead, as a speed in boxes. */
  private double change(PathPoint point, double[] rate, double time) {
    return difference(point, rateAfter(point, rate, -time), rateAfter(point, rate, time));
  }

  /**
   * The jump in the rate between a time behind and a time ahead, as a speed in boxes. Bisection
   * tells it from a steep slope. It is 0 if the rate also changes much on either side, since steps
   * of this size would then miss what the controller does there.
   */
  private double jumpWithin(PathPoint point, double[] rate, double time, double shortest) {
    double from = -time;
    double to = time;
    double[] first = rateAfter(point, rate, from);
    double[] last = rateAfter(point, rate, to);
    double[] behind = first;
    double[] ahead = last;
    for (double length = 2 * time; length > shortest; length /= 2) {
      double middle = (from + to) / 2;
      double[] between = rateAfter(point, rate, middle);
      if (difference(point, behind, between) > difference(point, between, ahead)) {
        to = middle;
        ahead = between;
      } else {
        from = middle;
        behind = between;
      }
    }
    // The last midpoints may have fallen within a steep slope.
    behind = rateAfter(point, rate, from - shortest / 2);
    ahead = rateAfter(point, rate, to + shortest / 2);
    double jump = difference(point, behind, ahead);
    double beside = difference(point, first, behind) + difference(point, ahead, last);
    return beside < jump / 4 ? jump : 0;
  }

  private double[] rateAfter(PathPoint point, double[] rate, double time) {
    double[] y = point.y.clone();
    for (int i = 0; i < loop.size; i++) {
      y[i] += time * rate[i];
    }
    return loop.rate(point.time, y);
  }

  private double difference(PathPoint point, double[] one, double[] other) {
    double[] difference = new double[loop.size];
    for (int i = 0; i < loop.size; i++) {
      difference[i] = one[i] - other[i];
    }
    return scales.speed(point.y, difference);
  }
}
