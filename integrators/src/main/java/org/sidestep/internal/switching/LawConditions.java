package org.sidestep.internal.switching;

import java.util.Arrays;
import org.sidestep.control.Conditions;
import org.sidestep.control.Design;
import org.sidestep.control.Status;
import org.sidestep.internal.numeric.Vectors;
import org.sidestep.internal.symbolic.BarrierLayout;
import org.sidestep.model.Enforcement;
import org.sidestep.model.Problem;

/**
 * The switching functions of a law that corrects a desired input r. The first is F_h + b·r at its
 * least over the barriers, which is negative where the law must act. With limits there follow the
 * same for r within them, and the distance of each input of r from each limit. For one thread.
 */
final class LawConditions {
  final int count;
  final boolean limited;

  private final Conditions conditions;
  private final double[] x;
  private final double[] desired;

  LawConditions(Design design) {
    Problem problem = design.standardForm().problem();
    int barriers = problem.model().barrierCount();
    // Among many barriers, the smooth minimum is the one form that reads only those nearby.
    conditions =
        Conditions.of(
            problem,
            barriers < BarrierLayout.FEWEST_FOR_LOOPS
                ? design.method().enforcement()
                : Enforcement.SMOOTH_MINIMUM);
    x = new double[problem.model().states()];
    desired = new double[problem.model().inputs()];
    limited = problem.limits().isPresent();
    count = limited ? 2 + 2 * desired.length : Math.min(barriers, 1);
  }

  /** The functions at y. One that has no value is NaN. */
  double[] at(double[] y) {
    double[] values = new double[count];
    if (count == 0) {
      return values;
    }
    for (int i = 0; i < x.length; i++) {
      x[i] = y[i];
    }
    if (!conditions.update(x) || conditions.desired(x, desired) != Status.OK) {
      Arrays.fill(values, Double.NaN);
      return values;
    }
    values[0] = leastResidual();
    if (limited) {
      for (int j = 0; j < desired.length; j++) {
        values[2 + 2 * j] = desired[j] - conditions.inputLow(j);
        values[3 + 2 * j] = conditions.inputHigh(j) - desired[j];
        desired[j] =
            Math.max(conditions.inputLow(j), Math.min(desired[j], conditions.inputHigh(j)));
      }
      values[1] = leastResidual();
    }
    return values;
  }

  private double leastResidual() {
    double least = Double.POSITIVE_INFINITY;
    for (int row = 0; row < conditions.rows(); row++) {
      least =
          Math.min(least, conditions.cbfOffset(row) + Vectors.dot(conditions.cbfRow(row), desired));
    }
    return least;
  }
}
