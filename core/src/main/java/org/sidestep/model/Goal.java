package org.sidestep.model;

import java.util.Arrays;
import org.sidestep.InputException;

/** Target values for some or all of the states; the rest are free. Immutable. */
public final class Goal {
  private final double[] target;
  private final boolean[] free;

  private Goal(double[] target, boolean[] free) {
    this.target = target;
    this.free = free;
  }

  /** The goal of reaching one point. */
  public static Goal at(double... target) {
    if (!Arrays.stream(target).allMatch(Double::isFinite)) {
      throw new InputException("the goal " + Arrays.toString(target) + " is not finite");
    }
    return new Goal(target.clone(), new boolean[target.length]);
  }

  /** This goal, with one state left free. */
  public Goal withFree(int state) {
    boolean[] freed = free.clone();
    freed[state] = true;
    return new Goal(target, freed);
  }

  /** The number of states, free ones included. */
  public int size() {
    return target.length;
  }

  /** Whether any value of a state will do. */
  public boolean isFree(int state) {
    return free[state];
  }

  /** The point of the goal that is nearest to {@code x}: its free states are those of x. */
  public double[] nearest(double[] x) {
    double[] point = new double[target.length];
    for (int i = 0; i < point.length; i++) {
      point[i] = free[i] ? x[i] : target[i];
    }
    return point;
  }

  /** The Euclidean distance from {@code x}, over the states that are not free. */
  public double distance(double[] x) {
    double sum = 0;
    for (int i = 0; i < target.length; i++) {
      double offset = free[i] ? 0 : x[i] - target[i];
      sum += offset * offset;
    }
    return Math.sqrt(sum);
  }
}
