package org.sidestep.internal.numeric;

import java.util.Arrays;
import org.sidestep.internal.kernel.BarrierValues;

/** The smooth minimum −ln(Σ exp(−s ψᵢ))/s, shifted by the least ψᵢ so that it cannot overflow. */
public final class SmoothMinimum {
  /**
   * The exponent below which a weight is held constant. It is far under rounding error, and keeps
   * subnormal numbers, which are slow, out of the sums.
   */
  public static final double LEAST_EXPONENT = -200;

  private SmoothMinimum() {}

  /** Returns the smooth minimum, and writes its derivative with respect to each value. */
  public static double of(double[] values, double sharpness, double[] weights) {
    double least = least(values, values.length);
    double sum = 0;
    for (int i = 0; i < values.length; i++) {
      weights[i] = term(sharpness * (least - values[i]));
      sum += weights[i];
    }
    for (int i = 0; i < values.length; i++) {
      weights[i] /= sum;
    }
    return least - Math.log(sum) / sharpness;
  }

  /** Writes Σ weights[i] rows[first + i], which is the chain rule through the smooth minimum. */
  public static void blend(double[] weights, double[][] rows, int first, double[] blended) {
    Arrays.fill(blended, 0);
    for (int i = 0; i < weights.length; i++) {
      Vectors.addScaled(weights[i], rows[first + i], blended);
    }
  }

  /**
   * Returns the smooth minimum of some barriers and writes its gradient, in one pass.
   *
   * @param terms receives numbers in proportion to the weights
   */
  public static double of(
      BarrierValues barriers, double sharpness, double[] terms, double[] gradient) {
    double least = least(barriers.values, barriers.count);
    double sum = 0;
    Arrays.fill(gradient, 0);
    for (int i = 0; i < barriers.count; i++) {
      terms[i] = term(sharpness * (least - barriers.values[i]));
      sum += terms[i];
      Vectors.addScaled(terms[i], barriers.gradients[i], gradient);
    }
    for (int j = 0; j < gradient.length; j++) {
      gradient[j] /= sum;
    }
    return least - Math.log(sum) / sharpness;
  }

  // A comparison is faster than Math.min, and a NaN still reaches the sum.
  private static double least(double[] values, int count) {
    double least = values[0];
    for (int i = 1; i < count; i++) {
      least = values[i] < least ? values[i] : least;
    }
    return least;
  }

  // With a comparison here, the time among many barriers differs by a fifth from one JVM to the
  // next.
  private static double term(double exponent) {
    return Math.exp(Math.max(exponent, LEAST_EXPONENT));
  }
}
