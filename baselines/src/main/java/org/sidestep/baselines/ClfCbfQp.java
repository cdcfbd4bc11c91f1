package org.sidestep.baselines;

import java.util.Optional;
import java.util.Set;
import org.sidestep.control.Guarantee;
import org.sidestep.control.Option;
import org.sidestep.control.Options;
import org.sidestep.control.Requirement;
import org.sidestep.model.Problem;

/**
 * The smallest safe input, with a price on breaking the CLF condition. Threads may share it.
 *
 * <pre>
 *   minimise ½‖u‖² + ½pδ²   subject to   F_h + b·u ≥ 0,   F_l + a·u ≤ δ
 * </pre>
 */
public final class ClfCbfQp extends MemorylessQp {
  /** The method. */
  public ClfCbfQp() {
    super(
        "clf-cbf-qp",
        "The smallest safe input, with a relaxed CLF condition, after Ames et al.",
        Set.of(Requirement.LYAPUNOV_FUNCTION),
        Option.weight("p", 10, "the price of relaxing the CLF condition"),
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
    return QpBuilder.nearZero(problem).relaxedClf(options.number("p"));
  }
}
