package org.sidestep.control;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sidestep.internal.form.StandardForm;
import org.sidestep.internal.kernel.BarrierQuery;
import org.sidestep.internal.kernel.BarrierQuery.Purpose;
import org.sidestep.internal.kernel.BarrierValues;
import org.sidestep.internal.kernel.Kernel;
import org.sidestep.internal.kernel.KernelProvider;
import org.sidestep.internal.numeric.SmoothMinimum;
import org.sidestep.internal.numeric.Vectors;
import org.sidestep.model.Box;
import org.sidestep.model.Model;
import org.sidestep.model.Problem;

/**
 * V and the enforced barriers at one state, with their derivatives along f and G. For one thread.
 *
 * <p>A compiled model gives them all in one kernel. If its barriers are evaluated in loops, a
 * kernel takes the gradient of their smooth minimum. Otherwise they are multiplied out from the
 * gradients, which the robust margin needs in any case.
 */
final class LieDerivatives {
  /** V, L_f V, and then ψ and L_f ψ for each row. L_f ψ is lowered by the robust margin. */
  final double[] values;

  /** L_G V, and then L_G ψ for each row. */
  final double[][] rows;

  /** The barriers that were evaluated. */
  final BarrierValues barriers;

  /** Their weights in the smooth minimum, up to a common factor, if there is one row for all. */
  final double[] weights;

  private final Model model;
  private final double sharpness;
  private final double[] robust;
  private final @Nullable Kernel kernel;
  private final @Nullable Kernel ofGradient;
  private final BarrierValues.BarrierEvaluator evaluator;
  private final double[] eachValue;
  private final double[][] eachRow;
  private final double[] f;
  private final double[][] g;
  private final double[] gradient;

  LieDerivatives(Problem problem, boolean merged) {
    model = problem.model();
    sharpness = problem.sharpness();
    robust = problem.robustBounds();
    KernelProvider compiled =
        model instanceof KernelProvider provider && Vectors.norm(robust) == 0 ? provider : null;
    kernel = compiled == null ? null : compiled.lieDerivatives();
    ofGradient =
        compiled != null && kernel == null && merged ? compiled.lieDerivativesOfGradient() : null;
    evaluator = evaluator(problem, merged);
    int count = model.barrierCount();
    int n = kernel == null ? model.states() : 0;
    values = new double[2 * (merged ? 1 : count) + 2];
    rows = new double[values.length / 2][model.inputs()];
    barriers = new BarrierValues(count, n);
    weights = new double[merged ? count : 0];
    boolean blends = weights.length > 0 && kernel != null;
    eachValue = blends ? new double[2 * count + 2] : values;
    eachRow = blends ? new double[count + 1][model.inputs()] : rows;
    eachRow[0] = rows[0];
    f = new double[n];
    g = new double[n][model.inputs()];
    gradient = new double[n];
  }

  static BarrierValues.BarrierEvaluator evaluator(Problem problem, boolean merged) {
    Model model = problem.model();
    if (!(model instanceof KernelProvider compiled) || !problem.culling()) {
      return (x, reach, into) -> model.enforcedBarriers(x, into.values, into.gradients);
    }
    int order = model.degree() - 1;
    return compiled.barriers(
        merged
            ? BarrierQuery.of(Purpose.SMOOTH_MINIMUM, order, problem.sharpness())
            : new BarrierQuery(
                Purpose.CONSTRAINTS,
                order,
                longestInput(problem),
                Arrays.stream(problem.robustBounds()).boxed().toList()));
  }

  private static double longestInput(Problem problem) {
    Box limits = problem.limits().orElse(null);
    if (limits == null || StandardForm.hasMovingLimits(problem)) {
      return Double.POSITIVE_INFINITY;
    }
    return Vectors.norm(
        IntStream.range(0, limits.size())
            .mapToDouble(j -> Math.max(-limits.low(j), limits.high(j)))
            .toArray());
  }

  void update(double[] x, double reach) {
    if (kernel != null) {
      kernel.run(x, x, eachValue, eachRow);
      if (weights.length > 0) {
        mergeRows();
      }
      return;
    }
    evaluator.evaluate(x, reach, barriers);
    if (ofGradient != null) {
      double least = SmoothMinimum.of(barriers, sharpness, weights, gradient);
      ofGradient.run(x, gradient, values, rows);
      values[2] = least;
      return;
    }
    model.drift(x, f);
    model.inputMatrix(x, g);
    set(0, model.lyapunov(x, gradient), gradient);
    if (weights.length > 0) {
      set(1, SmoothMinimum.of(barriers, sharpness, weights, gradient), gradient);
      return;
    }
    for (int i = 0; i < barriers.count; i++) {
      set(i + 1, barriers.values[i], barriers.gradients[i]);
    }
  }

  private void mergeRows() {
    for (int i = 0; i < weights.length; i++) {
      barriers.values[i] = eachValue[2 * i + 2];
    }
    values[0] = eachValue[0];
    values[1] = eachValue[1];
    values[2] = SmoothMinimum.of(barriers.values, sharpness, weights);
    values[3] = 0;
    for (int i = 0; i < weights.length; i++) {
      values[3] += weights[i] * eachValue[2 * i + 3];
    }
    SmoothMinimum.blend(weights, eachRow, 1, rows[1]);
  }

  private void set(int index, double value, double[] slope) {
    double margin = 0;
    Arrays.fill(rows[index], 0);
    for (int i = 0; i < slope.length; i++) {
      // The row of V takes every term, so that a G that is not finite shows there.
      if (index == 0 || slope[i] != 0) {
        Vectors.addScaled(slope[i], g[i], rows[index]);
        margin += index == 0 ? 0 : Math.abs(slope[i]) * robust[i];
      }
    }
    values[2 * index] = value;
    values[2 * index + 1] = Vectors.dot(slope, f) - margin;
  }
}
