package org.sidestep.internal.loop;

import java.util.Arrays;
import org.sidestep.internal.box.Boxes;
import org.sidestep.internal.text.Decimals;
import org.sidestep.model.Box;
import org.sidestep.model.Goal;
import org.sidestep.model.Problem;
import org.sidestep.scenario.Study;
import org.sidestep.scenario.Task;

/**
 * The lengths against which each state is measured, so that no verdict depends on the units or the
 * origin of the states. They come from the box, the goal and the goal's tolerance. A controller's
 * own states, which follow the plant's, are taken to be of size one. Immutable.
 */
public final class StateScales {
  /** How many tolerances long the last approach to the goal is taken to be. */
  private static final double APPROACH = 1000;

  /** Keeps every threshold above rounding error when the problem lies far from the origin. */
  private static final double ROUNDING = 1e-6;

  public final StateRoles roles;

  private final Goal goal;
  private final double tolerance;
  private final double[] fixedCentre;
  private final double[] width;
  private final boolean[] free;
  private final boolean hasGoal;

  /** Whether the nearest point of the goal depends on the state or on the time. */
  private final boolean centreMoves;

  /** The number of the plant's states, without the clock of a time-varying problem. */
  private final int visible;

  /** The scales of an autonomous problem. Under the task {@code avoid}, every state is free. */
  public StateScales(Problem problem, Study study, int memory) {
    goal = problem.goal();
    tolerance = study.tolerance();
    roles = StateRoles.of(problem);
    hasGoal = study.taskFor(problem) != Task.AVOID;
    Box box = problem.region();
    int n = box.size();
    visible = problem.hasClock() ? n - 1 : n;
    double[] middle = new double[n];
    Arrays.setAll(middle, i -> box.low(i) / 2 + box.high(i) / 2);
    double[] centre = hasGoal ? goal.nearest(middle) : middle;
    fixedCentre = Arrays.copyOf(centre, n + memory);
    width = new double[n + memory];
    free = new boolean[n + memory];
    Arrays.fill(free, true);
    Arrays.fill(width, 1);
    // Runs go from the box to the goal, which may lie outside it.
    Box extent = Boxes.including(Boxes.solid(problem), centre);
    boolean moves = goal.isMoving();
    for (int i = 0; i < n; i++) {
      width[i] = extent.high(i) - extent.low(i);
      free[i] = !hasGoal || goal.isFree(i);
      moves |= !free[i] && goal.isAngle(i);
    }
    centreMoves = hasGoal && moves;
  }

  /** The state that users see: the plant's, without a clock. */
  public double[] visibleState(double[] y) {
    return Arrays.copyOf(y, visible);
  }

  /** A time and a state, for a message. */
  public String place(double time, double[] y) {
    return "t = " + Decimals.format(time, 6) + ", x = " + Decimals.point(visibleState(y));
  }

  private double[] centre(double[] y) {
    if (!centreMoves) {
      return fixedCentre;
    }
    double[] nearest = goal.nearest(Arrays.copyOf(y, goal.size()));
    double[] centre = fixedCentre.clone();
    for (int i = 0; i < nearest.length; i++) {
      centre[i] = free[i] ? centre[i] : nearest[i];
    }
    return centre;
  }

  /** The number of the plant's and the controller's states together. */
  public int size() {
    return width.length;
  }

  /** Whether the goal says nothing of a state. */
  public boolean isFree(int state) {
    return free[state];
  }

  /** The extent of the problem along a state. */
  public double width(int state) {
    return width[state];
  }

  /** The distance from the goal that counts as arrived. */
  public double tolerance() {
    return tolerance;
  }

  public boolean goalMoves() {
    return hasGoal && goal.isMoving();
  }

  /** How much further it is to the goal's tolerance; not positive on arrival. */
  public double goalGap(double[] y) {
    return hasGoal ? goal.distance(y) - tolerance : Double.POSITIVE_INFINITY;
  }

  /** The plant's state less the nearest point of the goal. */
  public double[] offsetFromGoal(double[] x) {
    double[] offset = goal.nearest(x);
    for (int i = 0; i < offset.length; i++) {
      offset[i] = x[i] - offset[i];
    }
    return offset;
  }

  /** A number with the sign of the rate at which the distance to the goal grows. */
  public double recedingRate(double[] y, double[] rate) {
    double[] centre = centre(y);
    double[] later = centre;
    double delay = 1;
    if (goalMoves()) {
      double[] ahead = y.clone();
      delay = Resolution.NEGLIGIBLE * width[visible];
      ahead[visible] += delay;
      later = centre(ahead);
    }
    double sum = 0;
    for (int i = 0; i < width.length; i++) {
      sum += free[i] ? 0 : (y[i] - centre[i]) * (rate[i] - (later[i] - centre[i]) / delay);
    }
    return sum;
  }

  /** Writes the local size of each state, of which errors and margins are fractions. */
  public void local(double[] y, double[] sizes) {
    double[] centre = centre(y);
    double floor = hasGoal ? Math.max(APPROACH * tolerance, goal.distance(y) / 10) : 0;
    for (int i = 0; i < width.length; i++) {
      sizes[i] =
          (free[i] ? width[i] : Math.min(width[i], floor))
              + Math.abs(y[i] - centre[i])
              + ROUNDING * Math.abs(y[i]);
    }
  }

  /** The local sizes, in a new array. */
  public double[] local(double[] y) {
    double[] sizes = new double[width.length];
    local(y, sizes);
    return sizes;
  }

  /** The distance h/‖∇h‖ to a boundary at one instant, in the given local sizes. */
  public double distance(double value, double[] gradient, double[] sizes) {
    double slope = 0;
    for (int i = 0; i < gradient.length; i++) {
      slope = roles.isClock(i) ? slope : Math.hypot(slope, gradient[i] * sizes[i]);
    }
    return value == 0 ? 0 : value / slope;
  }

  /** The largest of the first {@code count} entries of a − b, in the given local sizes. */
  public static double maxOffset(double[] a, double[] b, double[] sizes, int count) {
    double largest = 0;
    for (int i = 0; i < count; i++) {
      largest = Math.max(largest, Math.abs(a[i] - b[i]) / sizes[i]);
    }
    return largest;
  }

  /** As {@link #maxOffset}, over the plant's states that must be still when a run is at rest. */
  public double movement(double[] a, double[] b, double[] sizes) {
    double largest = 0;
    for (int i = 0; i < visible; i++) {
      double offset = Math.abs(a[i] - b[i]) / sizes[i];
      largest = offset > largest && !roles.mayDrift(i) ? offset : largest;
    }
    return largest;
  }

  /** The speed of the plant and the controller, in the given local sizes. */
  public double localSpeed(double[] rate, double[] sizes) {
    double largest = 0;
    for (int i = 0; i < width.length; i++) {
      largest = Math.max(largest, Math.abs(rate[i]) / sizes[i]);
    }
    return largest;
  }

  /** The plant's speed in boxes per unit of time. Far outside, the box grows to hold the state. */
  public double speed(double[] y, double[] rate) {
    double largest = 0;
    for (int i = 0; i < visible; i++) {
      largest =
          Math.max(
              largest, Math.abs(rate[i]) / Math.max(width[i], Math.abs(y[i] - fixedCentre[i])));
    }
    return largest;
  }

  /** The difference of two values of a state; for an angle, from −π to π. */
  public double difference(int state, double a, double b) {
    return roles.isAngle(state) ? a - b - 2 * Math.PI * Math.rint((a - b) / (2 * Math.PI)) : a - b;
  }

  /** How many boxes lie between two states. Inert states and aperiodic clocks never count. */
  public double separation(double[] a, double[] b, boolean withFree) {
    double largest = 0;
    for (int i = 0; i < width.length; i++) {
      if (!free[i] || (withFree && !roles.isInert(i) && (roles.isAngle(i) || !roles.isClock(i)))) {
        largest = Math.max(largest, Math.abs(difference(i, a[i], b[i])) / width[i]);
      }
    }
    return largest;
  }

  /** The greatest relative rate of growth, among those states that are over so many boxes away. */
  public double growth(double[] y, double[] rate, boolean alongFree, double boxes) {
    double[] centre = centre(y);
    double largest = 0;
    for (int i = 0; i < width.length; i++) {
      if (free[i] == alongFree && Math.abs(y[i] - centre[i]) > boxes * width[i]) {
        largest = Math.max(largest, rate[i] / (y[i] - centre[i]));
      }
    }
    return largest;
  }

  /** How many boxes away the state is, along the free states or along the others. */
  public double boxesFromGoal(double[] y, boolean alongFree) {
    double[] centre = centre(y);
    double largest = 0;
    for (int i = 0; i < width.length; i++) {
      if (free[i] == alongFree) {
        largest = Math.max(largest, Math.abs(y[i] - centre[i]) / width[i]);
      }
    }
    return largest;
  }
}
