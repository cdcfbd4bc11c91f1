package org.sidestep.verification.oracle;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;
import org.sidestep.internal.numeric.Vectors;
import org.sidestep.model.Box;
import org.sidestep.model.Problem;

/**
 * The states that are tested. Lengths in it are shares of its sides, so that the units of the
 * states change no verdict. Immutable.
 */
public final class Region {
  private final Box box;

  private Region(Box box) {
    this.box = box;
  }

  /**
   * The problem's region, grown to hold the goal and the starts. An axis of no width is widened by
   * one each way, because runs leave the slice on which they start.
   */
  public static Region of(Problem problem, List<double[]> starts) {
    Box given = problem.region();
    double[] low = new double[given.size()];
    double[] high = new double[given.size()];
    for (int i = 0; i < low.length; i++) {
      double margin = given.low(i) == given.high(i) ? 1 : 0;
      low[i] = given.low(i) - margin;
      high[i] = given.high(i) + margin;
    }
    double[] goal = problem.goal().nearest(low);
    for (int i = 0; i < low.length; i++) {
      low[i] = Math.min(low[i], goal[i]);
      high[i] = Math.max(high[i], goal[i]);
      for (double[] start : starts) {
        low[i] = Math.min(low[i], start[i]);
        high[i] = Math.max(high[i], start[i]);
      }
    }
    return new Region(Box.of(low, high));
  }

  public Box box() {
    return box;
  }

  public double side(int axis) {
    return box.high(axis) - box.low(axis);
  }

  /** The size of the numbers on an axis, which sets the size of their rounding errors. */
  public double extent(int axis) {
    return Math.max(Math.abs(box.low(axis)), Math.abs(box.high(axis)));
  }

  /** The state that lies a share of the way along each side. */
  public double[] state(double[] shares) {
    double[] x = new double[box.size()];
    for (int i = 0; i < x.length; i++) {
      x[i] = box.clamp(i, box.low(i) + shares[i] * side(i));
    }
    return x;
  }

  /** The inverse of {@link #state}. */
  public double[] shares(double[] x) {
    double[] shares = new double[x.length];
    for (int i = 0; i < x.length; i++) {
      shares[i] = (x[i] - box.low(i)) / side(i);
    }
    return shares;
  }

  /** The distance between two states, in sides. */
  public double distance(double[] x, double[] y) {
    double[] offset = new double[x.length];
    for (int i = 0; i < x.length; i++) {
      offset[i] = (x[i] - y[i]) / side(i);
    }
    return Vectors.norm(offset);
  }

  /** The most that a function with this gradient changes over a distance of one side. */
  public double steepness(double[] gradient) {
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
