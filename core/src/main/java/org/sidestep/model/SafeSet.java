package org.sidestep.model;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.sidestep.InputException;
import org.sidestep.internal.kernel.BarrierQuery;
import org.sidestep.internal.kernel.BarrierQuery.Purpose;
import org.sidestep.internal.kernel.BarrierValues;
import org.sidestep.internal.kernel.KernelProvider;
import org.sidestep.internal.numeric.SmoothMinimum;
import org.sidestep.internal.numeric.Vectors;

/**
 * A set of states, seen as one function that is non-negative inside it. It keeps working arrays, so
 * each thread needs its own. A call allocates nothing.
 */
public final class SafeSet {
  private final Problem problem;
  private final int order;
  private final double sharpness;
  private final @Nullable SafeSet lower;
  private final BarrierValues barriers;
  private final double[] weights;
  private final double[] normal;
  private final double[] clocked;
  private final BarrierValues.BarrierEvaluator forValue;
  private final BarrierValues.BarrierEvaluator forDistance;

  /** The set where ψ of an order is non-negative, within a set of lower order if there is one. */
  private SafeSet(Problem problem, int order, double sharpness, @Nullable SafeSet lower) {
    this.problem = problem;
    this.order = order;
    this.sharpness = sharpness;
    this.lower = lower;
    Model model = problem.autonomous().model();
    barriers = new BarrierValues(model.barrierCount(), model.states());
    weights = new double[sharpness > 0 ? barriers.count : 0];
    normal = new double[model.states()];
    clocked = new double[model.states()];
    forValue = evaluator(sharpness > 0 ? Purpose.SMOOTH_MINIMUM : Purpose.LEAST);
    forDistance = evaluator(Purpose.NEAREST);
  }

  private BarrierValues.BarrierEvaluator evaluator(Purpose purpose) {
    Model model = problem.autonomous().model();
    return model instanceof KernelProvider compiled && problem.culling()
        ? compiled.barriers(
            BarrierQuery.of(purpose, order, purpose == Purpose.NEAREST ? 0 : sharpness))
        : (x, reach, into) -> model.barriersOfOrder(order, x, into.values, into.gradients);
  }

  /** The set on which safety is judged: every hᵢ ≥ 0. */
  public static SafeSet of(Problem problem) {
    return new SafeSet(problem, 0, 0, null);
  }

  /** The set on which a method's CBF conditions act: every ψᵢ ≥ 0, or their smooth minimum. */
  public static SafeSet enforced(Problem problem, Enforcement enforcement) {
    return enforcedWithin(problem, enforcement, null);
  }

  /**
   * The states from which the CBF conditions guarantee safety: the {@link #enforced} set, where h
   * and every ψ of lower order are non-negative as well.
   */
  public static SafeSet guaranteed(Problem problem, Enforcement enforcement) {
    SafeSet lower = null;
    for (int order = 0; order < problem.model().degree() - 1; order++) {
      lower = new SafeSet(problem, order, 0, lower);
    }
    return enforcedWithin(problem, enforcement, lower);
  }

  private static SafeSet enforcedWithin(
      Problem problem, Enforcement enforcement, @Nullable SafeSet lower) {
    Model model = problem.model();
    boolean smooth = enforcement == Enforcement.SMOOTH_MINIMUM && model.barrierCount() > 1;
    return new SafeSet(problem, model.degree() - 1, smooth ? problem.sharpness() : 0, lower);
  }

  /**
   * The least of the barriers, or their smooth minimum. NaN where a barrier is undefined, and
   * infinite if there is none.
   *
   * @throws InputException if the problem is time-varying
   */
  public double value(double[] x) {
    return value(x, normal);
  }

  /** As {@link #value(double[])}, at a time. */
  public double value(double t, double[] x) {
    return evaluate(withTime(t, x), normal);
  }

  /** Returns {@link #value(double[])} and writes its gradient. */
  public double value(double[] x, double[] gradient) {
    return evaluate(withoutTime(x), gradient);
  }

  /**
   * The signed distance to the boundary to first order, h/‖∇h‖, which rescaling a barrier does not
   * change. It is infinite where the gradient vanishes off the boundary.
   */
  public double distance(double[] x) {
    return leastDistance(withoutTime(x));
  }

  /** As {@link #distance(double[])}, from where the boundary is at a time. */
  public double distance(double t, double[] x) {
    return leastDistance(withTime(t, x));
  }

  private double evaluate(double[] x, double[] gradient) {
    double own = ownValue(x, gradient);
    if (lower == null) {
      return own;
    }
    double other = lower.evaluate(x, lower.normal);
    if (other < own) {
      System.arraycopy(lower.normal, 0, gradient, 0, normal.length);
    }
    return Math.min(own, other);
  }

  private double ownValue(double[] x, double[] gradient) {
    forValue.evaluate(x, 0, barriers);
    double[] values = barriers.values;
    if (barriers.count == 0) {
      Arrays.fill(gradient, 0);
      return Double.POSITIVE_INFINITY;
    }
    if (sharpness > 0) {
      return SmoothMinimum.of(barriers, sharpness, weights, gradient);
    }
    int least = 0;
    for (int i = 1; i < barriers.count; i++) {
      if (values[i] < values[least] || Double.isNaN(values[i])) {
        least = i;
      }
    }
    System.arraycopy(barriers.gradients[least], 0, gradient, 0, normal.length);
    return values[least];
  }

  private double leastDistance(double[] x) {
    double least = lower == null ? Double.POSITIVE_INFINITY : lower.leastDistance(x);
    if (sharpness > 0) {
      return Math.min(least, distanceOf(ownValue(x, normal), normal));
    }
    forDistance.evaluate(x, 0, barriers);
    for (int i = 0; i < barriers.count; i++) {
      least = Math.min(least, distanceOf(barriers.values[i], barriers.gradients[i]));
    }
    return least;
  }

  /** Time is no direction in which a state can move away, so the gradient loses that entry. */
  private double distanceOf(double value, double[] gradient) {
    if (problem.autonomous().hasClock()) {
      gradient[gradient.length - 1] = 0;
    }
    return value == 0 ? 0 : value / Vectors.norm(gradient);
  }

  private double[] withTime(double t, double[] x) {
    if (!problem.isTimeVarying()) {
      return x;
    }
    Vectors.requireLength("state", x, clocked.length - 1);
    System.arraycopy(x, 0, clocked, 0, x.length);
    clocked[x.length] = t;
    return clocked;
  }

  private double[] withoutTime(double[] x) {
    if (problem.isTimeVarying()) {
      throw new InputException(
          "the problem depends on time, so give the time as well as the state");
    }
    return x;
  }
}
