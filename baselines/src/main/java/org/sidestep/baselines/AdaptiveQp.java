package org.sidestep.baselines;

import java.util.Optional;
import java.util.Set;
import org.sidestep.control.Guarantee;
import org.sidestep.control.Option;
import org.sidestep.control.Options;
import org.sidestep.control.Requirement;
import org.sidestep.model.Problem;

/**
 * The program that has the CLF condition as a penalty in its cost. Threads may share it.
 *
 * <pre>
 *   minimise ½‖u‖² + a·u/ε   subject to   F_h + b·u ≥ 0
 * </pre>
 */
public final class AdaptiveQp extends MemorylessQp {
  /** The method. */
  public AdaptiveQp() {
    super(
        "adaptive-qp",
        "The CLF condition as a penalty in the cost, after Mestres and Cortés",
        Set.of(Requirement.LYAPUNOV_FUNCTION),
        Option.weight("epsilon", 0.1, "the smaller, the harder V is pushed down"),
        QpBuilder.SOLVER);
  }

  @Override
  public Optional<String> whyNotApplicable(Problem problem) {
    return refuseNominal(problem);
  }

  @Override
  public Set<Guarantee> guarantees() {
    return CBF_QP;
  }

  @Override
  QpBuilder program(Problem problem, Options options) {
    return QpBuilder.descending(problem, 1 / options.number("epsilon"));
  }
}
