package org.sidestep.internal.switching;

import java.util.stream.IntStream;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.DecompositionSolver;
import org.apache.commons.math3.linear.LUDecomposition;
import org.jspecify.annotations.Nullable;

/**
 * Decides which of some surfaces hold a state that lies on all of them. Surface j has a weight μⱼ
 * from 0 to 1, the share of the time spent on its far side, and the state leaves it towards its
 * near side at the rate w = a + Mμ. Then μⱼ = 0 needs wⱼ ≥ 0, μⱼ = 1 needs wⱼ ≤ 0, and any other
 * weight needs wⱼ = 0. Murty's least-index rule solves that for friction at any number of joints,
 * where M is positive definite.
 */
final class SlidingWeights {
  private SlidingWeights() {}

  /**
   * The weights, or null if the rule finds none.
   *
   * @param attracts whether each surface can hold the state; one that cannot has a weight of 0
   */
  static double @Nullable [] solve(double[] a, double[][] m, boolean[] attracts) {
    int n = a.length;
    double[] weights = new double[n];
    boolean[] holds = attracts.clone();
    for (int pivots = 0; pivots <= 10 * n; pivots++) {
      if (!solveHeld(a, m, holds, weights)) {
        return null;
      }
      int j = 0;
      while (j < n
          && (!attracts[j] || isConsistent(holds[j], weights[j], rate(a, m, j, weights)))) {
        j++;
      }
      if (j == n) {
        return weights;
      }
      holds[j] = !holds[j];
      weights[j] = Math.max(0, Math.min(weights[j], 1));
    }
    return null;
  }

  private static boolean isConsistent(boolean holds, double weight, double rate) {
    return holds ? weight >= 0 && weight <= 1 : weight == 0 ? rate >= 0 : rate <= 0;
  }

  private static double rate(double[] a, double[][] m, int j, double[] weights) {
    double rate = a[j];
    for (int l = 0; l < a.length; l++) {
      rate += m[j][l] * weights[l];
    }
    return rate;
  }

  /** Sets the weights of the surfaces that hold so that their rates are zero, if it can. */
  private static boolean solveHeld(double[] a, double[][] m, boolean[] holds, double[] weights) {
    int[] held = IntStream.range(0, a.length).filter(j -> holds[j]).toArray();
    for (int j : held) {
      weights[j] = 0;
    }
    double[][] matrix = new double[held.length][held.length];
    double[] right = new double[held.length];
    for (int r = 0; r < held.length; r++) {
      int j = held[r];
      right[r] = -rate(a, m, j, weights) / m[j][j];
      for (int c = 0; c < held.length; c++) {
        matrix[r][c] = m[j][held[c]] / m[j][j];
      }
    }
    if (held.length > 1) {
      DecompositionSolver solver =
          new LUDecomposition(new Array2DRowRealMatrix(matrix, false)).getSolver();
      if (!solver.isNonSingular()) {
        return false;
      }
      right = solver.solve(new ArrayRealVector(right, false)).toArray();
    }
    for (int r = 0; r < held.length; r++) {
      weights[held[r]] = right[r];
    }
    return true;
  }
}
