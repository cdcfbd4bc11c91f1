package org.sidestep.internal.loop;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.sidestep.model.Nominal;
import org.sidestep.model.Problem;

/** The rate ‖√W (u − u_ref)‖² of the weighted effort. For one thread. */
final class EffortWeights {
  private final double[] weights;
  private final @Nullable Nominal reference;
  private final double[] origin;

  private EffortWeights(double[] weights, @Nullable Nominal reference) {
    this.weights = weights;
    this.reference = reference;
    origin = new double[weights.length];
  }

  /** Those of an autonomous problem; null if its weighted effort is the plain one. */
  static @Nullable EffortWeights of(Problem problem) {
    double[] weights = problem.inputWeights();
    Nominal reference = problem.inputReference().orElse(null);
    return reference == null && Arrays.stream(weights).allMatch(weight -> weight == 1)
        ? null
        : new EffortWeights(weights, reference);
  }

  double cost(double[] x, double[] u) {
    if (reference != null) {
      reference.desired(x, origin);
    }
    double sum = 0;
    for (int j = 0; j < u.length; j++) {
      sum += weights[j] * (u[j] - origin[j]) * (u[j] - origin[j]);
    }
    return sum;
  }
}
