package org.sidestep.escape;

import org.sidestep.control.Status;
import org.sidestep.internal.export.law.ExportedLaw.EscapeForm;
import org.sidestep.model.Goal;
import org.sidestep.model.Problem;

/**
 * Predicts which way round an obstacle is shorter. It traces the boundary both ways, as far as the
 * first point where following would end, and adds the distance from there to the goal. For one
 * thread; no call allocates.
 */
final class Lookahead {
  /** The most steps of one trace, rejected ones included. This bounds the time of a call. */
  private static final int MAX_STEPS = 400;

  /** A step is halved if the normal turns by more than the angle of this cosine, 26°. */
  private static final double MIN_ALIGNMENT = 0.9;

  /** The longest step, as a fraction of the length that is traced. */
  private static final double LONGEST_STEP = 1.0 / 32;

  private static final int NEWTON_STEPS = 8;

  private final BoundaryFollower follower;
  private final SwitchConditions switches;
  private final EscapeForm form;
  private final Goal goal;
  private final double[] origin;
  private final double[] point;

  Lookahead(
      BoundaryFollower follower, SwitchConditions switches, EscapeForm form, Problem problem) {
    int states = problem.model().states();
    goal = problem.goal();
    this.follower = follower;
    this.switches = switches;
    this.form = form;
    origin = new double[states];
    point = new double[states];
  }

  /**
   * The side to take from x, ±1. It is {@code preferred} unless the other is shorter by more than
   * the stand-off. The follower must be at x, and is left there.
   */
  int side(double[] x, double standoff, int preferred) {
    System.arraycopy(x, 0, origin, 0, origin.length);
    int side = preferred;
    if (moveToBoundary(standoff)) {
      double level = follower.level(standoff);
      double target = switches.target(origin, standoff);
      double kept = cost(preferred, level, target);
      side = cost(-preferred, level, target) < kept - form.standoff() ? -preferred : preferred;
    }
    follower.update(x);
    return side;
  }

  /** Moves the origin along the normal until it is about a stand-off from the boundary. */
  private boolean moveToBoundary(double standoff) {
    for (int i = 0; i < NEWTON_STEPS && follower.distance() > 2 * standoff; i++) {
      double move = Math.min(follower.distance() - standoff, form.lookahead());
      origin[form.first()] -= move * follower.normalFirst();
      origin[form.second()] -= move * follower.normalSecond();
      if (follower.update(origin) != Status.OK) {
        return false;
      }
    }
    return follower.distance() <= 2 * standoff;
  }

  /** The distance from the traced point to the goal, within the plane. */
  private double distanceToGoal() {
    return Math.hypot(offset(form.first()), offset(form.second()));
  }

  private double offset(int state) {
    double offset = goal.isFree(state) ? 0 : point[state] - goal.target(state, 0);
    return goal.isAngle(state) ? Math.IEEEremainder(offset, 2 * Math.PI) : offset;
  }

  /** The length traced on one side, plus the distance left. A trace with no exit counts in full. */
  private double cost(int side, double level, double target) {
    System.arraycopy(origin, 0, point, 0, point.length);
    follower.update(point);
    double longest = LONGEST_STEP * form.lookahead();
    double step = Math.min(form.standoff(), longest);
    double shortest = step / 8;
    double length = 0;
    for (int i = 0; i < MAX_STEPS && length < form.lookahead(); ) {
      double first = point[form.first()];
      double second = point[form.second()];
      double normalFirst = follower.normalFirst();
      double normalSecond = follower.normalSecond();
      double off = follower.distanceBelow(level);
      while (true) {
        // Along the tangent, and back towards the level that the last step left.
        double across = Math.max(-step, Math.min(off, step));
        point[form.first()] = first + across * normalFirst - side * step * normalSecond;
        point[form.second()] = second + across * normalSecond + side * step * normalFirst;
        i++;
        if (follower.update(point) != Status.OK) {
          return form.lookahead() + distanceToGoal();
        }
        boolean onCurve =
            follower.alignment(normalFirst, normalSecond) > MIN_ALIGNMENT
                && Math.abs(follower.distanceBelow(level) - (off - across)) < step / 4;
        if (onCurve || step <= shortest || i >= MAX_STEPS) {
          break;
        }
        step /= 2;
      }
      length += step;
      if (switches.exitGuard(point, target) >= 0) {
        return length + distanceToGoal();
      }
      step = Math.min(Math.min(1.5 * step, longest), form.lookahead() - length);
    }
    return form.lookahead() + distanceToGoal();
  }
}
