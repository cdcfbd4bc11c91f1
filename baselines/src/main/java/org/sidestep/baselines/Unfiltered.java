package org.sidestep.baselines;

import java.util.Set;
import org.sidestep.control.Conditions;
import org.sidestep.control.Controller;
import org.sidestep.control.Guarantee;
import org.sidestep.control.Options;
import org.sidestep.control.Status;
import org.sidestep.model.Enforcement;
import org.sidestep.model.Problem;

/**
 * The method {@code nominal}: the desired input, clipped to the limits. It ignores the barriers,
 * and so shows what the safety filters cost and what they prevent. Threads may share it.
 */
public final class Unfiltered extends Baseline {
  /** The method. */
  public Unfiltered() {
    super("nominal", "The desired input, clipped to the limits, with no safety filter", Set.of());
  }

  @Override
  public Set<Guarantee> guarantees() {
    return Set.of(Guarantee.INPUT_LIMITS);
  }

  @Override
  public boolean isUnfiltered() {
    return true;
  }

  @Override
  public Controller controller(Problem problem, Options options) {
    Conditions conditions = Conditions.of(problem, Enforcement.EACH_BARRIER);
    return (x, u) -> {
      Status status = conditions.update(x, 0) ? conditions.desired(x, u) : Status.NOT_FINITE;
      return clip(status, conditions, u);
    };
  }
}
