package org.sidestep.internal.qp;

import java.util.Arrays;
import org.sidestep.control.Status;
import org.sidestep.internal.numeric.Vectors;

/**
 * A quadratic program and its solution, refilled at each state. One thread only.
 *
 * <pre>
 *   minimise ½ Σ weightⱼ (zⱼ − centreⱼ)²   subject to   rows·z ≤ bounds
 * </pre>
 *
 * <p>The inputs come first in z. Only the first {@link #rowCount} rows are in use.
 */
public final class QuadraticProgram {
  /** A violation under this fraction of a row's terms is rounding. */
  private static final double ROUNDING = 1e-14;

  public final int inputs;
  public final int size;
  public final double[] weights;

  /** 1/√weight: the change in each variable that costs as much as any other's. */
  final double[] units;

  public final double[] centre;
  public final double[][] rows;
  public final double[] bounds;
  public final double[] point;
  public final double[] multipliers;

  private final double[] low;
  private final double[] high;
  private final double[] scratch;

  /** The places of each row's entries that are not zero, and their number. */
  private final int[][] columns;

  private final int[] entries;
  private int rowCount;

  /**
   * Allocates a program with no row in use.
   *
   * @param mostRows the most rows that will be added, apart from those of the input limits
   * @param extraWeights the weight of each variable after the inputs, whose weight is 1
   */
  public QuadraticProgram(int inputs, int mostRows, double... extraWeights) {
    this.inputs = inputs;
    size = inputs + extraWeights.length;
    weights = new double[size];
    Arrays.fill(weights, 1);
    System.arraycopy(extraWeights, 0, weights, inputs, extraWeights.length);
    units = Arrays.stream(weights).map(weight -> 1 / Math.sqrt(weight)).toArray();
    centre = new double[size];
    point = new double[size];
    scratch = new double[size];
    rows = new double[mostRows + 2 * inputs][size];
    columns = new int[rows.length][size];
    entries = new int[rows.length];
    bounds = new double[rows.length];
    multipliers = new double[rows.length];
    low = new double[inputs];
    high = new double[inputs];
    Arrays.fill(low, Double.NEGATIVE_INFINITY);
    Arrays.fill(high, Double.POSITIVE_INFINITY);
  }

  /** The number of rows in use. */
  public int rowCount() {
    return rowCount;
  }

  /** Removes every row. */
  public void clear() {
    rowCount = 0;
  }

  /** Adds the row 0·z ≤ bound, and returns its left side for the caller to fill in. */
  public double[] addRow(double bound) {
    Arrays.fill(rows[rowCount], 0);
    bounds[rowCount] = bound;
    return rows[rowCount++];
  }

  /** Adds the row offset + normal·u ≥ 0, on the inputs alone. */
  public void addAtLeastZero(double offset, double[] normal) {
    double[] row = addRow(offset);
    for (int j = 0; j < inputs; j++) {
      row[j] = -normal[j];
    }
  }

  /** Adds a row for each finite limit of an input. */
  public void addLimits(int input, double lowest, double highest) {
    low[input] = lowest;
    high[input] = highest;
    if (Double.isFinite(highest)) {
      addRow(highest)[input] = 1;
    }
    if (Double.isFinite(lowest)) {
      addRow(-lowest)[input] = -1;
    }
  }

  /** Whether the centre and every row in use are finite. */
  public boolean isFinite() {
    boolean finite = Vectors.isFinite(centre);
    for (int i = 0; i < rowCount; i++) {
      finite &= Double.isFinite(bounds[i]) && Vectors.isFinite(rows[i]);
    }
    return finite;
  }

  /** By how much the point violates a row; negative if it has room. */
  double violation(int row) {
    double sum = 0;
    for (int k = 0; k < entries[row]; k++) {
      int j = columns[row][k];
      sum += rows[row][j] * point[j];
    }
    return sum - bounds[row];
  }

  /**
   * The size of the terms of a row at the point, against which its violation is judged. Those of a
   * row such as u₁ ≥ 0 vanish where it binds, so there is a floor: a small fraction of the inputs,
   * plus the rounding error of the step from the centre.
   */
  double magnitude(int row) {
    return magnitude(row, floor());
  }

  private double magnitude(int row, double floor) {
    double[] normal = rows[row];
    double sum = Math.abs(bounds[row]);
    double inputNorm = 0;
    for (int k = 0; k < entries[row]; k++) {
      int j = columns[row][k];
      sum += Math.abs(normal[j]) * Math.abs(point[j]);
      inputNorm += j < inputs ? Math.abs(normal[j]) : 0;
    }
    return sum + inputNorm * floor;
  }

  private double floor() {
    double floor = 0;
    for (int j = 0; j < size; j++) {
      double value = Math.abs(point[j]);
      floor += j < inputs ? 1e-4 * value + 1e-16 * Math.abs(centre[j]) : 1e-16 * value / units[j];
    }
    return floor;
  }

  /** Writes a row's unit normal in the variables z/units, and returns the length divided out. */
  double unitNormal(int row, double[] normal) {
    double length = length(row, normal);
    for (int j = 0; length > 0 && j < size; j++) {
      normal[j] /= length;
    }
    return length;
  }

  /** The row that the point is farthest outside, of those not marked; -1 if it meets them all. */
  int mostViolated(boolean[] marked) {
    int worst = -1;
    double farthest = -1;
    double floor = floor();
    for (int i = 0; i < rowCount; i++) {
      double violation = marked[i] ? 0 : violation(i);
      if (violation > 0 && violation > ROUNDING * magnitude(i, floor)) {
        double distance = violation / length(i, scratch);
        if (distance > farthest) {
          farthest = distance;
          worst = i;
        }
      }
    }
    return worst;
  }

  private double length(int row, double[] normal) {
    for (int j = 0; j < size; j++) {
      normal[j] = rows[row][j] * units[j];
    }
    return Vectors.norm(normal);
  }

  /**
   * Notes which entries of the rows are not zero, as few are in a team. A solver calls it first.
   */
  void beginSolving() {
    for (int i = 0; i < rowCount; i++) {
      int count = 0;
      for (int j = 0; j < size; j++) {
        if (rows[i][j] != 0) {
          columns[i][count++] = j;
        }
      }
      entries[i] = count;
    }
    resetToCentre();
  }

  /** Puts the point at the unconstrained minimum. */
  void resetToCentre() {
    System.arraycopy(centre, 0, point, 0, size);
    Arrays.fill(multipliers, 0, rowCount, 0);
  }

  /** Writes the inputs of a solver's answer, or the admissible input nearest to zero. */
  public Status writeInput(Status found, double[] u) {
    Status status = found == Status.OK && !Vectors.isFinite(point) ? Status.NOT_FINITE : found;
    if (status != Status.OK) {
      Arrays.fill(point, 0);
    }
    for (int j = 0; j < inputs; j++) {
      // A solver meets the limits to within rounding; an actuator needs them met exactly.
      point[j] = Math.min(Math.max(point[j], low[j]), high[j]);
      u[j] = point[j];
    }
    return status;
  }
}
