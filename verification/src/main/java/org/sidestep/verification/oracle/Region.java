package org.sidestep.verification.oracle;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.List;
import org.sidestep.internal.box.Boxes;
import org.sidestep.internal.numeric.Vectors;
import org.sidestep.model.Box;
import org.sidestep.model.Problem;

/**
 * The states that are tested. Lengths in it are fractions of its sides, so that the tests do not
 * depend on the units of the states. Immutable.
 */
public final class Region {
  private static final int GOAL_TIMES = 256;

  private final Box box;

  private Region(Box box) {
    this.box = box;
  }

  /**
   * The region of an autonomous problem, grown to hold the goal and the starts. An axis of no width
   * is widened, because runs leave the slice on which they start.
   *
   * @param hasGoal false if the problem's goal is only the default, and means nothing
   */
  public static Region of(Problem problem, List<double[]> starts, boolean hasGoal) {
    Region solid = new Region(Boxes.solid(problem));
    Box box = solid.box;
    double[] fractions = new double[box.size()];
    int times = problem.goal().isMoving() ? GOAL_TIMES : 0;
    for (int i = 0; hasGoal && i <= times; i++) {
      fractions[fractions.length - 1] = (double) i / GOAL_TIMES;
      box = Boxes.including(box, problem.goal().nearest(solid.state(fractions)));
    }
    for (double[] start : starts) {
      box = Boxes.including(box, Arrays.copyOf(start, box.size()));
    }
    return new Region(box);
  }

  /** This region, whose last axis is time, with that shrunk almost to 0. */
  public Region atTimeZero() {
    int clock = box.size() - 1;
    return new Region(Boxes.of(box.size(), box::low, i -> box.high(i) * (i == clock ? 1e-12 : 1)));
  }

  public Box box() {
    return box;
  }

  public double side(int axis) {
    return Boxes.side(box, axis);
  }

  /** The size of the numbers on an axis, which sets the size of their rounding errors. */
  public double extent(int axis) {
    return Math.max(Math.abs(box.low(axis)), Math.abs(box.high(axis)));
  }

  /** The state that lies a fraction of the way along each side. */
  public double[] state(double[] fractions) {
    double[] x = new double[box.size()];
    for (int i = 0; i < x.length; i++) {
      x[i] = box.clamp(i, box.low(i) + fractions[i] * side(i));
    }
    return x;
  }

  /** The inverse of {@link #state}. */
  public double[] fractions(double[] x) {
    double[] fractions = new double[x.length];
    for (int i = 0; i < x.length; i++) {
      fractions[i] = (x[i] - box.low(i)) / side(i);
    }
    return fractions;
  }

  /** The distance between two states, in side lengths. */
  public double distance(double[] x, double[] y) {
    double[] offset = new double[x.length];
    for (int i = 0; i < x.length; i++) {
      offset[i] = (x[i] - y[i]) / side(i);
    }
    return Vectors.norm(offset);
  }

  /** The most that a function with this gradient changes over a distance of one side. */
  public double scaledNorm(double[] gradient) {
    double[] scaled = new double[gradient.length];
    for (int i = 0; i < scaled.length; i++) {
      scaled[i] = gradient[i] * side(i);
    }
    return Vectors.norm(scaled);
  }

  /** A state in round decimals, keeping some digits below the leading digit of each side. */
  public double[] round(double[] x, int digits) {
    double[] round = new double[x.length];
    for (int i = 0; i < x.length; i++) {
      int places = digits - (int) Math.floor(Math.log10(side(i)));
      round[i] = BigDecimal.valueOf(x[i]).setScale(places, RoundingMode.HALF_EVEN).doubleValue();
    }
    return round;
  }
}
