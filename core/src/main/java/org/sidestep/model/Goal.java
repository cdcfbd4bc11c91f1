package org.sidestep.model;

import java.util.Arrays;
import java.util.function.DoubleSupplier;
import java.util.function.DoubleUnaryOperator;
import org.sidestep.InputException;

/** Target values for some or all of the states; the rest are free. Immutable. */
public final class Goal {
  private static final double TURN = 2 * Math.PI;

  private record StateTarget(DoubleUnaryOperator path, boolean moves, boolean free, boolean angle) {
    double at(double t) {
      return path.applyAsDouble(t);
    }
  }

  private final StateTarget[] targets;
  private final boolean clock;
  private final boolean moving;

  private Goal(StateTarget[] targets, boolean clock) {
    this.targets = targets;
    this.clock = clock;
    moving = Arrays.stream(targets).anyMatch(target -> target.moves);
  }

  /** The goal of reaching one point. */
  public static Goal at(double... target) {
    if (!Arrays.stream(target).allMatch(Double::isFinite)) {
      throw new InputException("the goal " + Arrays.toString(target) + " is not finite");
    }
    return new Goal(
        Arrays.stream(target)
            .mapToObj(value -> new StateTarget(t -> value, false, false, false))
            .toArray(StateTarget[]::new),
        false);
  }

  /** This goal, with one state left free. */
  public Goal withFree(int state) {
    return with(state, new StateTarget(t -> 0, false, true, isAngle(state)));
  }

  /** This goal, with one state counted modulo 2π. */
  public Goal withAngle(int state) {
    StateTarget old = targets[state];
    return with(state, new StateTarget(old.path, old.moves, old.free, true));
  }

  /** This goal, with the target of one state a function of time. Threads will share that. */
  public Goal withMovingTarget(int state, DoubleUnaryOperator target) {
    return with(state, new StateTarget(target, true, false, isAngle(state)));
  }

  /**
   * This goal, with the target of one state read anew at each use. It is for the reader's thread.
   */
  public Goal withLiveTarget(int state, DoubleSupplier target) {
    return with(state, new StateTarget(t -> target.getAsDouble(), false, false, isAngle(state)));
  }

  private Goal with(int state, StateTarget target) {
    StateTarget[] changed = targets.clone();
    changed[state] = target;
    return new Goal(changed, clock);
  }

  /** The goal of an autonomous form, whose time follows this many states. */
  Goal withClock(int states) {
    StateTarget[] longer = Arrays.copyOf(targets, states + 1);
    longer[states] = new StateTarget(t -> 0, false, true, false);
    return new Goal(longer, true);
  }

  Goal withoutClock() {
    return new Goal(Arrays.copyOf(targets, size() - 1), false);
  }

  /** The number of states, free ones included. */
  public int size() {
    return targets.length;
  }

  /** Whether any value of a state will do. */
  public boolean isFree(int state) {
    return targets[state].free;
  }

  /** Whether a state counts modulo 2π. A free state may. */
  public boolean isAngle(int state) {
    return targets[state].angle;
  }

  /** The target of one state at a time; 0 if the state is free. */
  public double target(int state, double t) {
    return targets[state].at(t);
  }

  /** Whether a target depends on time. */
  public boolean isMoving() {
    return moving;
  }

  /**
   * The point of the goal that is nearest to {@code x}: its free states are those of x, and its
   * angles are within half a turn of those of x.
   *
   * @throws InputException if the goal moves, and x does not hold the time
   */
  public double[] nearest(double[] x) {
    return nearest(time(x), x);
  }

  /** As {@link #nearest(double[])}, at a time. */
  public double[] nearest(double t, double[] x) {
    double[] point = new double[targets.length];
    for (int i = 0; i < point.length; i++) {
      point[i] = nearest(targets[i], t, x[i]);
    }
    return point;
  }

  private static double nearest(StateTarget target, double t, double value) {
    if (target.free) {
      return value;
    }
    double aim = target.at(t);
    return target.angle ? aim + TURN * Math.rint((value - aim) / TURN) : aim;
  }

  /**
   * The Euclidean distance from {@code x} to the {@link #nearest} point.
   *
   * @throws InputException if the goal moves, and x does not hold the time
   */
  public double distance(double[] x) {
    return distance(time(x), x);
  }

  /** As {@link #distance(double[])}, at a time. */
  public double distance(double t, double[] x) {
    double sum = 0;
    for (int i = 0; i < targets.length; i++) {
      double offset = targets[i].free ? 0 : x[i] - nearest(targets[i], t, x[i]);
      sum += offset * offset;
    }
    return Math.sqrt(sum);
  }

  private double time(double[] x) {
    if (moving && !clock) {
      throw new InputException("the goal moves, so give the time as well as the state");
    }
    return moving ? x[targets.length - 1] : 0;
  }
}
