package org.sidestep.internal.ode;

import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.DecompositionSolver;
import org.apache.commons.math3.linear.EigenDecomposition;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;

/**
 * The linear system (I − h A ⊗ J) Δ = R of a Newton step on the three stages of Radau IIA.
 *
 * <p>A⁻¹ has one real eigenvalue μ and a complex pair. In its eigenvectors the system of 3n
 * equations falls into one of n and one of 2n, which take a third of the work. Immutable.
 */
final class RadauSystem {
  /** A⁻¹ = V D V⁻¹, where D holds μ and then a 2 × 2 block. */
  private static final RealMatrix V;

  private static final RealMatrix D;
  private static final RealMatrix D_V_INVERSE;

  static {
    RealMatrix inverse = MatrixUtils.inverse(new Array2DRowRealMatrix(RadauScheme.A));
    EigenDecomposition eigen = new EigenDecomposition(inverse);
    int[] order = eigen.getImagEigenvalue(0) == 0 ? new int[] {0, 1, 2} : new int[] {2, 0, 1};
    V = eigen.getV().getSubMatrix(new int[] {0, 1, 2}, order);
    D_V_INVERSE = MatrixUtils.inverse(V).multiply(inverse);
    D = D_V_INVERSE.multiply(V);
  }

  private final int n;
  private final DecompositionSolver real;
  private final DecompositionSolver complex;

  RadauSystem(RealMatrix jacobian, double step) {
    n = jacobian.getRowDimension();
    real = factorise(jacobian, step, 0, 1);
    complex = factorise(jacobian, step, 1, 2);
  }

  /** A diagonal block of D ⊗ I − h I ⊗ J. */
  private DecompositionSolver factorise(RealMatrix jacobian, double step, int first, int size) {
    double[][] matrix = new double[size * n][size * n];
    for (int a = 0; a < size; a++) {
      for (int i = 0; i < n; i++) {
        double[] row = matrix[a * n + i];
        for (int j = 0; j < n; j++) {
          row[a * n + j] = -step * jacobian.getEntry(i, j);
        }
        for (int b = 0; b < size; b++) {
          row[b * n + i] += D.getEntry(first + a, first + b);
        }
      }
    }
    return new LUDecomposition(new Array2DRowRealMatrix(matrix, false)).getSolver();
  }

  boolean isSingular() {
    return !real.isNonSingular() || !complex.isNonSingular();
  }

  /** Δ, for a residual with a row for each stage. */
  RealMatrix solve(RealMatrix residual) {
    RealMatrix w = D_V_INVERSE.multiply(residual);
    RealVector pair = complex.solve(new ArrayRealVector(w.getRow(1), w.getRow(2)));
    w.setRowVector(0, filter(w.getRowVector(0)));
    w.setRowVector(1, pair.getSubVector(0, n));
    w.setRowVector(2, pair.getSubVector(n, n));
    return V.multiply(w);
  }

  /** (μ − hJ)⁻¹ times a vector. */
  RealVector filter(RealVector vector) {
    return real.solve(vector);
  }
}
