package org.sidestep.baselines;

import java.util.Set;
import org.sidestep.control.Guarantee;
import org.sidestep.control.Options;
import org.sidestep.model.Problem;

/**
 * The safe input nearest to the desired one. Threads may share it.
 *
 * <pre>
 *   minimise ½‖u − r‖²   subject to   F_h + b·u ≥ 0
 * </pre>
 */
public final class CbfQp extends MemorylessQp {
  /** The method. */
  public CbfQp() {
    super(
        "cbf-qp",
        "The safe input nearest to the desired one, after Ames et al.",
        Set.of(),
        QpBuilder.SOLVER);
  }

  @Override
  public Set<Guarantee> guarantees() {
    return Set.of(
        Guarantee.FORWARD_INVARIANCE,
        Guarantee.CBF_CONDITION,
        Guarantee.INPUT_LIMITS,
        Guarantee.FEASIBILITY,
        Guarantee.CLF_DECREASE);
  }

  @Override
  QpBuilder program(Problem problem, Options options) {
    return QpBuilder.nearDesired(problem);
  }
}
