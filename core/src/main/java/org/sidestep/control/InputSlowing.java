package org.sidestep.control;

import org.sidestep.internal.guard.Guard;
import org.sidestep.internal.kernel.BarrierValues;
import org.sidestep.internal.numeric.Vectors;
import org.sidestep.model.Dynamics;
import org.sidestep.model.Model;
import org.sidestep.model.Problem;

/**
 * The guard's first step: scales an input towards rest until it meets each barrier's own CBF
 * condition, if rest meets them all. Safety does not depend on it. It keeps a law that sees only
 * the nearest barrier from swinging between the sides of a gap. For one thread.
 */
final class InputSlowing {
  private final Model model;
  private final Dynamics dynamics;
  private final BarrierValues.BarrierEvaluator evaluator;
  private final BarrierValues barriers;
  private final double[] robust;
  private final double[] moving;
  private final double[] resting;

  /** For an autonomous problem, in the user's inputs. */
  InputSlowing(Problem problem) {
    model = problem.model();
    dynamics = Dynamics.of(model);
    evaluator = LieDerivatives.evaluator(problem, false);
    barriers = new BarrierValues(model.barrierCount(), model.states());
    robust = problem.robustBounds();
    moving = new double[model.states()];
    resting = new double[model.states()];
  }

  void apply(double[] x, double[] rest, double[] u) {
    evaluator.evaluate(x, Math.max(Vectors.norm(u), Vectors.norm(rest)), barriers);
    dynamics.velocity(x, u, moving);
    dynamics.velocity(x, rest, resting);
    double share = 1;
    for (int k = 0; k < barriers.count; k++) {
      int barrier = barriers.index[k];
      double[] gradient = barriers.gradients[k];
      double atRest = model.barrierRate(barrier, model.degree(barrier), barriers.values[k]);
      double loss = 0;
      for (int i = 0; i < x.length; i++) {
        atRest += gradient[i] * resting[i] - Math.abs(gradient[i]) * robust[i];
        loss += gradient[i] * (resting[i] - moving[i]);
      }
      if (!(atRest >= 0)) {
        return;
      }
      share = atRest < share * loss ? atRest / loss : share;
    }
    for (int j = 0; share < 1 && j < u.length; j++) {
      double slowed = rest[j] + Math.max(share, Guard.LEAST_SHARE) * (u[j] - rest[j]);
      // Rounding must not take it past either end, which may be a limit.
      u[j] = Math.min(Math.max(slowed, Math.min(rest[j], u[j])), Math.max(rest[j], u[j]));
    }
  }
}
