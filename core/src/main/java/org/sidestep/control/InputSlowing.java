package org.sidestep.control;

import org.sidestep.internal.form.InputChange;
import org.sidestep.internal.form.StandardForm;
import org.sidestep.internal.guard.Guard;
import org.sidestep.internal.numeric.Vectors;
import org.sidestep.model.Enforcement;
import org.sidestep.model.Problem;

/**
 * The guard's first step: scales an input towards rest until it meets each barrier's own CBF
 * condition, if rest meets them all. Safety does not depend on it. It keeps a law that sees only
 * the nearest barrier from swinging between the sides of a gap. For one thread.
 */
final class InputSlowing {
  private final Conditions conditions;
  private final double[] wanted;
  private final double[] resting;

  InputSlowing(Problem problem) {
    conditions = Conditions.of(StandardForm.of(problem), Enforcement.EACH_BARRIER);
    wanted = new double[problem.model().inputs()];
    resting = new double[wanted.length];
  }

  void apply(double[] state, InputChange change, double[] rest, double[] u) {
    change.toStandard(u, wanted);
    change.toStandard(rest, resting);
    if (!conditions.update(state, Math.max(Vectors.norm(wanted), Vectors.norm(resting)))) {
      return;
    }
    double share = 1;
    for (int row = 0; row < conditions.rows(); row++) {
      double atRest = conditions.cbfOffset(row) + Vectors.dot(conditions.cbfRow(row), resting);
      double atInput = conditions.cbfOffset(row) + Vectors.dot(conditions.cbfRow(row), wanted);
      if (atRest < 0) {
        return;
      }
      share = atInput < 0 ? Math.min(share, atRest / (atRest - atInput)) : share;
    }
    for (int j = 0; share < 1 && j < u.length; j++) {
      double slowed = rest[j] + Math.max(share, Guard.LEAST_SHARE) * (u[j] - rest[j]);
      // Rounding must not take it past either end, which may be a limit.
      u[j] = Math.min(Math.max(slowed, Math.min(rest[j], u[j])), Math.max(rest[j], u[j]));
    }
  }
}
