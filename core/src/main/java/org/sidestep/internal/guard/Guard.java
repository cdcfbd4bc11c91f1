package org.sidestep.internal.guard;

import java.util.stream.IntStream;
import org.sidestep.internal.box.Boxes;
import org.sidestep.model.Box;
import org.sidestep.model.Problem;

/**
 * Replaces an input by one that is safe for as long as it is held. It works in the user's inputs,
 * since those are what is held. For one thread; a call allocates nothing, and its work is bounded.
 * {@code guard.txt} is the same in C.
 */
public final class Guard {
  /**
   * The margin on a barrier, as a share of what it changes by over the size of the states. It is
   * far above the rounding of a double, and far below what a sensor resolves.
   */
  public static final double MARGIN = 1e-9;

  /** A projection aims this many shortfalls away, since its condition is only linear. */
  public static final double OVERSHOOT = 1.25;

  /**
   * A projection that changes an input by no more than this share is taken at once. A greater one
   * turns the input, and a law that follows a boundary does better if it is slowed instead.
   */
  public static final double SMALL_CHANGE = 0.1;

  /** An input is scaled by no less than this while a projection will do, so that a run moves. */
  public static final double LEAST_SHARE = 0.125;

  /** With no projection to prefer, enough halvings for an input that is a million times too big. */
  public static final int MOST_HALVINGS = 20;

  private final TickCheck check;
  private final NearestInput nearest;
  private final double[] wanted;
  private final double[] projected;
  private final double[] anchor;

  /** The guard of an autonomous problem. */
  public Guard(Problem problem) {
    check = new TickCheck(problem);
    nearest = new NearestInput(problem);
    wanted = new double[problem.model().inputs()];
    projected = new double[wanted.length];
    anchor = new double[wanted.length];
  }

  /** What is added to each |xᵢ| to give the size of that state: half the side of the region. */
  public static double[] sizes(Problem problem) {
    Box region = Boxes.solid(problem);
    return IntStream.range(0, region.size()).mapToDouble(i -> Boxes.side(region, i) / 2).toArray();
  }

  /**
   * Leaves a finite input as it is if it passes the check, and otherwise replaces it.
   *
   * @param rest the admissible input towards which to scale
   * @return whether {@code u} has passed. If not, it must not be applied.
   */
  public boolean correct(double[] x, double period, double[] rest, double[] u) {
    if (check.passes(x, u, period)) {
      return true;
    }
    copy(u, wanted);
    boolean found = project(x, period, wanted, projected);
    double small = SMALL_CHANGE * SMALL_CHANGE * nearest.squaredDistance(wanted, rest);
    if (found && nearest.squaredDistance(wanted, projected) <= small) {
      copy(projected, u);
      return true;
    }
    copy(rest, anchor);
    boolean anchored = check.passes(x, rest, period) || project(x, period, rest, anchor);
    double share = 1;
    for (int k = 0; anchored && k < MOST_HALVINGS && (!found || share > LEAST_SHARE); k++) {
      share /= 2;
      for (int j = 0; j < u.length; j++) {
        u[j] = nearest.clamp(j, anchor[j] + share * (wanted[j] - anchor[j]));
      }
      if (check.passes(x, u, period)) {
        return true;
      }
    }
    copy(found ? projected : anchor, u);
    return found || anchored;
  }

  /** From a target that has just failed the check, adds conditions until an input passes. */
  private boolean project(double[] x, double period, double[] target, double[] u) {
    copy(target, u);
    nearest.clear();
    while (check.addCondition(u, nearest)) {
      nearest.solve(target, u);
      if (check.passes(x, u, period)) {
        return true;
      }
    }
    return false;
  }

  private static void copy(double[] from, double[] to) {
    System.arraycopy(from, 0, to, 0, to.length);
  }
}
