package org.sidestep.internal.loop;

import java.util.Arrays;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.apache.commons.math3.exception.MathArithmeticException;
import org.apache.commons.math3.exception.MathIllegalStateException;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.EigenDecomposition;
import org.apache.commons.math3.linear.RealMatrix;
import org.jspecify.annotations.Nullable;
import org.sidestep.internal.numeric.Vectors;

/** A vector field near one state, δ̇ = F + Jδ, with δ in local sizes. Immutable. */
public final class Linearisation {
  /**
   * What the eigenvalues of J allow.
   *
   * @param fastest the largest modulus
   * @param growth the largest real part, or 0
   */
  public record EigenvalueBounds(double fastest, double growth) {}

  /** The step of the finite differences, in local sizes: well above a QP solver's noise. */
  public static final double DIFFERENCE_STEP = 1e-6;

  public final double[] rate;
  public final RealMatrix jacobian;

  private Linearisation(double[] rate, double[][] jacobian) {
    this.rate = rate;
    this.jacobian = new Array2DRowRealMatrix(jacobian, false);
  }

  /**
   * Linearises a field.
   *
   * @param here the field at y
   * @return null if the field is undefined at y, or on both sides of it
   */
  public static @Nullable Linearisation of(
      UnaryOperator<double[]> field, double[] y, double[] here, double[] sizes) {
    return of(field, y, here, sizes, DIFFERENCE_STEP);
  }

  /** The same, with differences of a given step in local sizes. */
  public static @Nullable Linearisation of(
      UnaryOperator<double[]> field, double[] y, double[] here, double[] sizes, double step) {
    return of(here, jacobian(field, y, () -> here, sizes, step), sizes);
  }

  /** The field with a value and a Jacobian; null unless they are finite. */
  static @Nullable Linearisation of(double[] here, double[][] jacobian, double[] sizes) {
    double[] rate = new double[sizes.length];
    Arrays.setAll(rate, i -> here[i] / sizes[i]);
    return Vectors.isFinite(rate) && Arrays.stream(jacobian).allMatch(Vectors::isFinite)
        ? new Linearisation(rate, jacobian)
        : null;
  }

  /**
   * The Jacobian by central differences, or by one-sided ones beside a state where the field is
   * NaN.
   *
   * @param here gives the field at y, if it is needed
   * @param sizes the unit of each state, in which the step and the result are measured
   */
  public static double[][] jacobian(
      UnaryOperator<double[]> field,
      double[] y,
      Supplier<double[]> here,
      double[] sizes,
      double step) {
    int n = sizes.length;
    double[][] jacobian = new double[n][n];
    for (int j = 0; j < n; j++) {
      double[] above = y.clone();
      double[] below = y.clone();
      above[j] += step * sizes[j];
      below[j] -= step * sizes[j];
      double[] high = field.apply(above);
      double[] low = field.apply(below);
      if (Double.isNaN(high[0])) {
        high = here.get();
        above = y;
      } else if (Double.isNaN(low[0])) {
        low = here.get();
        below = y;
      }
      for (int i = 0; i < n; i++) {
        jacobian[i][j] = (high[i] - low[i]) / (above[j] - below[j]) * sizes[j] / sizes[i];
      }
    }
    return jacobian;
  }

  /** The rates; if the eigenvalues cannot be found, bounds on them. */
  public EigenvalueBounds rates() {
    double norm = jacobian.getNorm();
    if (norm < Resolution.TINY) {
      return new EigenvalueBounds(0, 0);
    }
    try {
      // Commons Math's thresholds are absolute.
      EigenDecomposition eigen = new EigenDecomposition(jacobian.scalarMultiply(1 / norm));
      double fastest = 0;
      double growth = 0;
      for (int i = 0; i < rate.length; i++) {
        double real = eigen.getRealEigenvalue(i);
        fastest = Math.max(fastest, Math.hypot(real, eigen.getImagEigenvalue(i)));
        growth = Math.max(growth, real);
      }
      return new EigenvalueBounds(fastest * norm, growth * norm);
    } catch (MathArithmeticException | MathIllegalStateException e) {
      return new EigenvalueBounds(norm, norm);
    }
  }
}
