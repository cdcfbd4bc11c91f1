package org.sidestep.baselines;

import java.util.List;
import java.util.Set;
import org.sidestep.control.Conditions;
import org.sidestep.control.Controller;
import org.sidestep.control.Guarantee;
import org.sidestep.control.Option;
import org.sidestep.control.Options;
import org.sidestep.control.Requirement;
import org.sidestep.control.Status;
import org.sidestep.internal.kernel.BarrierQuery;
import org.sidestep.internal.kernel.BarrierQuery.Purpose;
import org.sidestep.internal.kernel.BarrierValues;
import org.sidestep.internal.kernel.KernelProvider;
import org.sidestep.internal.numeric.Vectors;
import org.sidestep.model.Enforcement;
import org.sidestep.model.Model;
import org.sidestep.model.Problem;

/**
 * The desired input, plus a push away from each obstacle within d₀. Threads may share it.
 *
 * <pre>
 *   u = r + Σ η (1/d − 1/d₀)/d² · b/‖∇h‖        d = h/‖∇h‖
 * </pre>
 *
 * <p>The size of each term is the slope of the potential ½η(1/d − 1/d₀)². At degree 1 its direction
 * b/‖∇h‖ is Gᵀ times the unit normal. At degree 2 it acts as a force along that normal. The sum is
 * clipped to the limits.
 */
public final class PotentialField extends Baseline {
  /** The potential is infinite at d = 0, so d counts as at least this fraction of d₀. */
  private static final double NEAREST = 1e-4;

  /** The method. */
  public PotentialField() {
    super(
        "potential-field",
        "The desired input plus a repulsive potential, after Khatib",
        Set.of(Requirement.BARRIER),
        Option.positive("eta", 1, "the strength of the repulsion").tuned(),
        Option.positive("d0", 1, "the distance beyond which an obstacle does not repel").tuned());
  }

  @Override
  public Set<Guarantee> guarantees() {
    return Set.of(Guarantee.INPUT_LIMITS);
  }

  @Override
  public List<String> candidates(Problem problem, String option) {
    ObstacleSpace space = ObstacleSpace.of(problem);
    return option.equals("d0")
        ? multiples(space.range, 1, 0.3, 3, 0.1)
        : multiples(space.force * Math.pow(space.range, 3), 0.01, 0.1, 1e-3, 1, 1e-4, 10, 1e-5);
  }

  @Override
  public Controller controller(Problem problem, Options options) {
    double eta = options.number("eta");
    double d0 = options.number("d0");
    Model model = problem.model();
    ObstacleSpace space = ObstacleSpace.of(problem);
    Conditions conditions = Conditions.of(problem, Enforcement.EACH_BARRIER);
    BarrierValues near = new BarrierValues(model.barrierCount(), model.states());
    BarrierValues.BarrierEvaluator within =
        model instanceof KernelProvider compiled && problem.culling()
            ? compiled.barriers(BarrierQuery.of(Purpose.NEAREST, 0, d0))
            : (x, reach, into) -> model.barriers(x, into.values, into.gradients);
    boolean direct = model.degree() == 1;
    double[][] g = new double[model.states()][model.inputs()];
    return (x, u) -> {
      // Above degree 1, b comes from the conditions, which must then have every row.
      boolean finite = conditions.update(x, direct ? 0 : Double.POSITIVE_INFINITY);
      Status status = finite ? conditions.desired(x, u) : Status.NOT_FINITE;
      if (status == Status.OK) {
        within.evaluate(x, 0, near);
        model.inputMatrix(x, g);
        for (int i = 0; i < near.count; i++) {
          double[] gradient = near.gradients[i];
          double slope = space.norm(gradient);
          if (slope > 0 && near.values[i] < d0 * slope) {
            double d = Math.max(near.values[i] / slope, NEAREST * d0);
            double push = eta * (1 / d - 1 / d0) / (d * d) / slope;
            for (int k = 0; direct && k < g.length; k++) {
              Vectors.addScaled(push * gradient[k], g[k], u);
            }
            if (!direct) {
              Vectors.addScaled(push, conditions.cbfRow(near.index[i]), u);
            }
          }
        }
      }
      return clip(status, conditions, u);
    };
  }
}
