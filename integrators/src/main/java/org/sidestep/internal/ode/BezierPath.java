package org.sidestep.internal.ode;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.util.CombinatoricsUtils;

/**
 * A piece of an integrator's interpolating polynomial, in Bernstein form over θ from 0 to 1. Each
 * state then lies between the least and the greatest of its coefficients. Immutable.
 */
public final class BezierPath {
  /** Take values, and for degree 7 also slopes, at θ = 0, 1/3, 2/3 and 1 to coefficients. */
  private static final double[][] CUBIC_FIT = fit(3);

  private static final double[][] SEPTIC_FIT = fit(7);

  /** Entry k of row n is C(n, k + 1)/C(n, k). */
  private static final double[][] BINOMIAL_RATIOS =
      IntStream.range(0, 7)
          .mapToObj(
              n -> IntStream.rangeClosed(0, n).mapToDouble(k -> (n - k) / (k + 1.0)).toArray())
          .toArray(double[][]::new);

  /** The number of coefficients of each state, which follow one another. */
  private final int count;

  private final double[] coefficients;

  private BezierPath(int count, double[] coefficients) {
    this.count = count;
    this.coefficients = coefficients;
  }

  /** The cubic through four evenly spaced points, or the septic that has their rates too. */
  static BezierPath through(
      PathPoint a, PathPoint b, PathPoint c, PathPoint d, boolean withRates, int states) {
    double[][] fit = withRates ? SEPTIC_FIT : CUBIC_FIT;
    int count = fit.length;
    double duration = d.time - a.time;
    double[] coefficients = new double[states * count];
    for (int i = 0; i < states; i++) {
      double origin = a.y[i];
      for (int k = 0; k < count; k++) {
        double[] w = fit[k];
        double offset =
            w[1] * (b.y[i] - origin) + w[2] * (c.y[i] - origin) + w[3] * (d.y[i] - origin);
        if (withRates) {
          offset +=
              duration
                  * (w[4] * a.rate[i] + w[5] * b.rate[i] + w[6] * c.rate[i] + w[7] * d.rate[i]);
        }
        coefficients[i * count + k] = origin + offset;
      }
      coefficients[i * count] = origin;
      coefficients[i * count + count - 1] = d.y[i];
    }
    return new BezierPath(count, coefficients);
  }

  /**
   * The path of a Runge-Kutta step, from its stages. This path must be the septic of a step of unit
   * length from the origin, in which stage s is the unit vector s.
   */
  BezierPath ofStages(double[] from, double[] to, double[][] stages, double duration, int states) {
    double[] combined = new double[states * count];
    for (int i = 0; i < states; i++) {
      // In local variables, since this runs at every step of every run.
      double b1 = 0;
      double b2 = 0;
      double b3 = 0;
      double b4 = 0;
      double b5 = 0;
      double b6 = 0;
      for (int s = 0; s < stages.length; s++) {
        double rate = stages[s][i];
        b1 += rate * coefficients[8 * s + 1];
        b2 += rate * coefficients[8 * s + 2];
        b3 += rate * coefficients[8 * s + 3];
        b4 += rate * coefficients[8 * s + 4];
        b5 += rate * coefficients[8 * s + 5];
        b6 += rate * coefficients[8 * s + 6];
      }
      int base = i * count;
      combined[base] = from[i];
      combined[base + 1] = from[i] + duration * b1;
      combined[base + 2] = from[i] + duration * b2;
      combined[base + 3] = from[i] + duration * b3;
      combined[base + 4] = from[i] + duration * b4;
      combined[base + 5] = from[i] + duration * b5;
      combined[base + 6] = from[i] + duration * b6;
      combined[base + count - 1] = to[i];
    }
    return new BezierPath(count, combined);
  }

  /** The same path, of only some of its states, which are in order. */
  public BezierPath select(int[] states) {
    if (states.length * count == coefficients.length) {
      return this;
    }
    double[] selected = new double[states.length * count];
    for (int i = 0; i < states.length; i++) {
      System.arraycopy(coefficients, states[i] * count, selected, i * count, count);
    }
    return new BezierPath(count, selected);
  }

  /** The path of the first so many states, followed by a time that runs between two values. */
  public BezierPath withTime(int states, double from, double to) {
    double[] extended = Arrays.copyOf(coefficients, (states + 1) * count);
    for (int k = 0; k < count; k++) {
      extended[states * count + k] = k == count - 1 ? to : from + (to - from) * k / (count - 1);
    }
    return new BezierPath(count, extended);
  }

  /** Writes every state at some θ, and its derivative by θ. */
  public void at(double theta, double[] point, double[] slope) {
    int states = coefficients.length / count;
    for (int i = 0; i < states; i++) {
      // Horner's rule on the two polynomials of one degree less, whose difference is the slope.
      double origin = coefficients[i * count];
      double left = 0;
      double right = 0;
      double weight = 1;
      for (int k = 0; k < count - 1; k++) {
        left = (1 - theta) * left + weight * (coefficients[i * count + k] - origin);
        right = (1 - theta) * right + weight * (coefficients[i * count + k + 1] - origin);
        weight *= theta * BINOMIAL_RATIOS[count - 2][k];
      }
      point[i] = origin + left + theta * (right - left);
      slope[i] = (count - 1) * (right - left);
    }
  }

  /** Writes a lower and an upper bound of weights · (path − origin). */
  public void range(double[] weights, double[] origin, double[] bounds) {
    bounds[0] = Double.POSITIVE_INFINITY;
    bounds[1] = Double.NEGATIVE_INFINITY;
    for (int k = 0; k < count; k++) {
      double sum = 0;
      for (int i = 0; i < weights.length; i++) {
        sum += weights[i] * (coefficients[i * count + k] - origin[i]);
      }
      bounds[0] = Math.min(bounds[0], sum);
      bounds[1] = Math.max(bounds[1], sum);
    }
  }

  /** Writes a box that holds the first so many states. */
  public void enclose(int states, double[] low, double[] high) {
    for (int i = 0; i < states; i++) {
      double least = coefficients[i * count];
      double most = least;
      for (int k = i * count + 1; k < (i + 1) * count; k++) {
        least = coefficients[k] < least ? coefficients[k] : least;
        most = coefficients[k] > most ? coefficients[k] : most;
      }
      low[i] = least;
      high[i] = most;
    }
  }

  /** The first and second halves, by de Casteljau's algorithm. */
  public BezierPath[] halves() {
    double[] left = new double[coefficients.length];
    double[] right = coefficients.clone();
    for (int base = 0; base < left.length; base += count) {
      for (int level = 0; level < count; level++) {
        left[base + level] = right[base];
        for (int k = base; k < base + count - 1 - level; k++) {
          right[k] = (right[k] + right[k + 1]) / 2;
        }
      }
    }
    return new BezierPath[] {new BezierPath(count, left), new BezierPath(count, right)};
  }

  /** Every state at some θ. */
  public double[] at(double theta) {
    double[] point = new double[coefficients.length / count];
    // Horner's rule in 1 − θ, with each term's binomial coefficient and power of θ.
    double weight = 1;
    for (int k = 0; k < count; k++) {
      for (int i = 0; i < point.length; i++) {
        point[i] = (1 - theta) * point[i] + weight * coefficients[i * count + k];
      }
      weight *= theta * (count - 1 - k) / (k + 1);
    }
    return point;
  }

  /** A state at θ = 0, or at θ = 1. */
  public double end(int state, boolean last) {
    return coefficients[state * count + (last ? count - 1 : 0)];
  }

  /** The derivative of a state by θ, at θ = 0 or at θ = 1. */
  public double endSlope(int state, boolean last) {
    int k = state * count + (last ? count - 2 : 0);
    return (count - 1) * (coefficients[k + 1] - coefficients[k]);
  }

  /** Writes a lower and an upper bound of a state. */
  public void range(int state, double[] bounds) {
    double low = coefficients[state * count];
    double high = low;
    for (int k = state * count + 1; k < (state + 1) * count; k++) {
      low = coefficients[k] < low ? coefficients[k] : low;
      high = coefficients[k] > high ? coefficients[k] : high;
    }
    bounds[0] = low;
    bounds[1] = high;
  }

  /** Writes a lower and an upper bound of a state's derivative by θ. */
  public void slopeRange(int state, double[] bounds) {
    double low = Double.POSITIVE_INFINITY;
    double high = Double.NEGATIVE_INFINITY;
    for (int k = state * count + 1; k < (state + 1) * count; k++) {
      double change = coefficients[k] - coefficients[k - 1];
      low = change < low ? change : low;
      high = change > high ? change : high;
    }
    bounds[0] = (count - 1) * low;
    bounds[1] = (count - 1) * high;
  }

  /** Writes a lower and an upper bound of a state's second derivative by θ. */
  public void accelerationRange(int state, double[] bounds) {
    double low = Double.POSITIVE_INFINITY;
    double high = Double.NEGATIVE_INFINITY;
    for (int k = state * count + 2; k < (state + 1) * count; k++) {
      double bend =
          (coefficients[k] - coefficients[k - 1]) - (coefficients[k - 1] - coefficients[k - 2]);
      low = bend < low ? bend : low;
      high = bend > high ? bend : high;
    }
    bounds[0] = (count - 1) * (count - 2) * low;
    bounds[1] = (count - 1) * (count - 2) * high;
  }

  private static double[][] fit(int degree) {
    double[][] conditions = new double[degree + 1][degree + 1];
    for (int row = 0; row <= degree; row++) {
      double theta = (row % 4) / 3.0;
      for (int k = 0; k <= degree; k++) {
        conditions[row][k] =
            row < 4
                ? bernstein(degree, k, theta)
                : degree * (bernstein(degree - 1, k - 1, theta) - bernstein(degree - 1, k, theta));
      }
    }
    return MatrixUtils.inverse(new Array2DRowRealMatrix(conditions)).getData();
  }

  private static double bernstein(int degree, int k, double theta) {
    if (k < 0 || k > degree) {
      return 0;
    }
    return CombinatoricsUtils.binomialCoefficientDouble(degree, k)
        * Math.pow(theta, k)
        * Math.pow(1 - theta, degree - k);
  }
}
