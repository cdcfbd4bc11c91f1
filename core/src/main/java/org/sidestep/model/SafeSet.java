package org.sidestep.model;

import org.sidestep.internal.numeric.SmoothMinimum;
import org.sidestep.internal.numeric.Vectors;

/**
 * A set of states, seen as one function that is non-negative inside it. It keeps working arrays, so
 * each thread needs its own. A call allocates nothing.
 */
public final class SafeSet {
  private final Model model;
  private final boolean enforced;
  private final double sharpness;
  private final double[] values;
  private final double[][] gradients;
  private final double[] weights;
  private final double[] normal;

  private SafeSet(Model model, boolean enforced, double sharpness) {
    this.model = model;
    this.enforced = enforced;
    this.sharpness = sharpness;
    values = new double[model.barrierCount()];
    gradients = new double[values.length][model.states()];
    weights = new double[values.length];
    normal = new double[model.states()];
  }

  /** The set on which safety is judged: every hᵢ ≥ 0. */
  public static SafeSet of(Problem problem) {
    return new SafeSet(problem.model(), false, 0);
  }

  /** The set on which a method's CBF conditions act: every ψᵢ ≥ 0, or their smooth minimum. */
  public static SafeSet enforced(Problem problem, Enforcement enforcement) {
    boolean smooth =
        enforcement == Enforcement.SMOOTH_MINIMUM && problem.model().barrierCount() > 1;
    return new SafeSet(problem.model(), true, smooth ? problem.sharpness() : 0);
  }

  /** The least of the barriers, or their smooth minimum. NaN where a barrier is undefined. */
  public double value(double[] x) {
    return value(x, normal);
  }

  /** Returns {@link #value(double[])} and writes its gradient. */
  public double value(double[] x, double[] gradient) {
    evaluate(x);
    if (sharpness > 0) {
      double value = SmoothMinimum.of(values, sharpness, weights);
      SmoothMinimum.blend(weights, gradients, 0, gradient);
      return value;
    }
    int least = 0;
    for (int i = 1; i < values.length; i++) {
      if (values[i] < values[least] || Double.isNaN(values[i])) {
        least = i;
      }
    }
    System.arraycopy(gradients[least], 0, gradient, 0, normal.length);
    return values[least];
  }

  /**
   * The signed distance to the boundary to first order, h/‖∇h‖, which rescaling a barrier does not
   * change. It is infinite where the gradient vanishes off the boundary.
   */
  public double distance(double[] x) {
    if (sharpness > 0) {
      return distance(value(x, normal), normal);
    }
    evaluate(x);
    double least = Double.POSITIVE_INFINITY;
    for (int i = 0; i < values.length; i++) {
      least = Math.min(least, distance(values[i], gradients[i]));
    }
    return least;
  }

  private static double distance(double value, double[] gradient) {
    return value == 0 ? 0 : value / Vectors.norm(gradient);
  }

  private void evaluate(double[] x) {
    if (enforced) {
      model.enforcedBarriers(x, values, gradients);
    } else {
      model.barriers(x, values, gradients);
    }
  }
}
