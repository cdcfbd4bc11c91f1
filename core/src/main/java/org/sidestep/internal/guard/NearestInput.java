package org.sidestep.internal.guard;

import java.util.Arrays;
import org.sidestep.internal.numeric.Vectors;
import org.sidestep.model.Box;
import org.sidestep.model.Problem;

/**
 * The admissible input nearest to a target, in the problem's weights, that meets a few conditions
 * b·u ≥ c. If none does, every c is lowered by the least common amount that lets one. It is the
 * dual method of Goldfarb and Idnani, with a bound on its steps. For one thread.
 */
public final class NearestInput {
  /** A sum of a few terms is exact to this share of their sizes. */
  private static final double ROUNDING = 16 * Math.ulp(1.0);

  /** Steps for each row. A row enters about once, and again after each lowering. */
  public static final int STEPS_PER_ROW = 8;

  private final int inputs;
  private final double[] scales;
  private final double[] low;
  private final double[] high;

  // Row k is normals[k]·z ≥ bounds[k] − lowering * shares[k] in z = √W u. The limits come first.
  private final double[][] normals;
  private final double[] bounds;
  private final double[] shares;
  private int rows;
  private double lowering;

  private final double[] point;
  private final int[] active;
  private final double[] multipliers;
  private int count;

  // A normal is direction + Σ parts[k] normals[active[k]], with the direction orthogonal to those.
  private final double[][] basis;
  private final double[][] triangle;
  private final double[] parts;

  NearestInput(Problem problem) {
    inputs = problem.model().inputs();
    scales = Arrays.stream(problem.inputWeights()).map(Math::sqrt).toArray();
    low = new double[inputs];
    high = new double[inputs];
    normals = new double[2 * inputs + mostConditions(inputs)][inputs];
    bounds = new double[normals.length];
    shares = new double[normals.length];
    Box limits = problem.limits().orElse(null);
    for (int j = 0; j < inputs; j++) {
      low[j] = limits == null ? Double.NEGATIVE_INFINITY : limits.low(j);
      high[j] = limits == null ? Double.POSITIVE_INFINITY : limits.high(j);
      normals[2 * j][j] = 1;
      bounds[2 * j] = scales[j] * low[j];
      normals[2 * j + 1][j] = -1;
      bounds[2 * j + 1] = -scales[j] * high[j];
    }
    point = new double[inputs];
    active = new int[inputs + 1];
    multipliers = new double[inputs + 1];
    basis = new double[inputs + 1][inputs];
    triangle = new double[inputs + 1][inputs + 1];
    parts = new double[inputs];
    clear();
  }

  /** An answer rests on at most m + 1 conditions, and a curved one takes a few to outline. */
  public static int mostConditions(int inputs) {
    return 4 * (inputs + 2);
  }

  void clear() {
    rows = 2 * inputs;
    lowering = 0;
  }

  /** How far the conditions had to be lowered. */
  double lowering() {
    return lowering;
  }

  double clamp(int input, double value) {
    return value < low[input] ? low[input] : value > high[input] ? high[input] : value;
  }

  /** The square of the weighted distance between two inputs. */
  double squaredDistance(double[] u, double[] v) {
    double sum = 0;
    for (int j = 0; j < inputs; j++) {
      double difference = scales[j] * (u[j] - v[j]);
      sum += difference * difference;
    }
    return sum;
  }

  /** Adds b·u ≥ c; false if there is no room, b = 0, or a number is not finite. */
  boolean add(double[] b, double c) {
    if (rows == normals.length) {
      return false;
    }
    double[] normal = normals[rows];
    for (int j = 0; j < inputs; j++) {
      normal[j] = b[j] / scales[j];
    }
    double share = 1 / Vectors.norm(normal);
    if (!(share > 0 && Double.isFinite(c * share))) {
      return false;
    }
    for (int j = 0; j < inputs; j++) {
      normal[j] *= share;
    }
    bounds[rows] = c * share;
    shares[rows++] = share;
    return true;
  }

  /** Writes the answer. If the steps run out it is only admissible, so the caller must check it. */
  void solve(double[] target, double[] u) {
    restart(target);
    boolean entering = false;
    for (int step = 0; step < STEPS_PER_ROW * rows; step++) {
      if (!entering && !chooseRow()) {
        break;
      }
      entering = advance(target);
    }
    for (int j = 0; j < inputs; j++) {
      u[j] = clamp(j, Double.isFinite(point[j]) ? point[j] / scales[j] : target[j]);
    }
  }

  private void restart(double[] target) {
    count = 0;
    for (int j = 0; j < inputs; j++) {
      point[j] = scales[j] * target[j];
    }
  }

  private double violation(int row) {
    return bounds[row] - lowering * shares[row] - Vectors.dot(normals[row], point);
  }

  /** Puts the most violated row after the active ones; false if every row holds. */
  private boolean chooseRow() {
    double worst = 0;
    double length = Vectors.norm(point);
    for (int row = 0; row < rows; row++) {
      double violation = violation(row);
      boolean candidate =
          violation > worst && violation > ROUNDING * (Math.abs(bounds[row]) + length);
      for (int k = 0; candidate && k < count; k++) {
        candidate = active[k] != row;
      }
      if (candidate) {
        worst = violation;
        active[count] = row;
      }
    }
    multipliers[count] = 0;
    return worst > 0;
  }

  /** Moves towards the chosen row, and returns whether it has still to be reached. */
  private boolean advance(double[] target) {
    double squared = decompose();
    double violation = violation(active[count]);
    boolean free = count < inputs && squared > ROUNDING;
    double length = free ? violation / squared : Double.POSITIVE_INFINITY;
    double share = shares[active[count]];
    int leaving = -1;
    for (int k = 0; k < count; k++) {
      share -= parts[k] * shares[active[k]];
      if (parts[k] > ROUNDING && multipliers[k] / parts[k] < length) {
        length = multipliers[k] / parts[k];
        leaving = k;
      }
    }
    if (!free && leaving < 0) {
      // The row contradicts the active ones, and just this much lowering ends that.
      lowering += share > 0 ? violation / share : 0;
      restart(target);
      return false;
    }
    Vectors.addScaled(free ? length : 0, basis[count], point);
    for (int k = 0; k < count; k++) {
      multipliers[k] -= length * parts[k];
    }
    multipliers[count] += length;
    if (leaving < 0) {
      count++;
      return false;
    }
    for (int k = leaving; k < count; k++) {
      active[k] = active[k + 1];
      multipliers[k] = multipliers[k + 1];
    }
    count--;
    return true;
  }

  /** Gram-Schmidt. Leaves the direction in basis[count], and returns its squared length. */
  private double decompose() {
    for (int k = 0; k <= count; k++) {
      System.arraycopy(normals[active[k]], 0, basis[k], 0, inputs);
      for (int i = 0; i < k; i++) {
        triangle[i][k] = Vectors.dot(basis[i], basis[k]) / triangle[i][i];
        Vectors.addScaled(-triangle[i][k], basis[i], basis[k]);
      }
      triangle[k][k] = Vectors.dot(basis[k], basis[k]);
    }
    for (int k = count - 1; k >= 0; k--) {
      parts[k] = triangle[k][count];
      for (int i = k + 1; i < count; i++) {
        parts[k] -= triangle[k][i] * parts[i];
      }
    }
    return triangle[count][count];
  }
}
