package org.sidestep.baselines;

import java.util.Set;
import org.sidestep.control.Guarantee;
import org.sidestep.control.Option;
import org.sidestep.control.Options;
import org.sidestep.control.Requirement;
import org.sidestep.model.Problem;

/**
 * The relaxed program, measured from the desired input. Threads may share it.
 *
 * <pre>
 *   minimise ½‖u − r‖² + ½pδ²   subject to   F_h + b·u ≥ 0,   F_l + a·u ≤ δ
 * </pre>
 */
public final class RelativeQp extends MemorylessQp {
  /** The method. */
  public RelativeQp() {
    super(
        "relative-qp",
        "The relaxed QP about the desired input, after Tan and Dimarogonas",
        Set.of(Requirement.LYAPUNOV_FUNCTION),
        Option.weight("p", 10, "the price of relaxing the CLF condition"),
        QpBuilder.SOLVER);
  }

  @Override
  public Set<Guarantee> guarantees() {
    return CBF_QP;
  }

  @Override
  QpBuilder program(Problem problem, Options options) {
    return QpBuilder.nearDesired(problem).relaxedClf(options.number("p"));
  }
}
