package org.sidestep.internal.monitor;

import org.jspecify.annotations.Nullable;
import org.sidestep.internal.ode.IntegrationStep;
import org.sidestep.internal.ode.PathPoint;

/**
 * Watches one run for one outcome. A run has a list of monitors, and ends with the termination of
 * the first in the list that gives one.
 */
public interface OutcomeMonitor {
  /** The instants, other than the ends of steps, at which a run may be ended. */
  enum Checkpoint {
    START,
    /** Before each call of a controller whose input is held. */
    TICK,
    /** After some steps of the least length. */
    LEAST_STEPS,
    /** The adaptive step has shrunk to nothing. */
    STEP_VANISHED,
    /** The horizon or the budget is used up. */
    END
  }

  /** Examines a step that may yet be refused. Returns it, cut short if the run would end in it. */
  default IntegrationStep inspect(IntegrationStep step) {
    return step;
  }

  /** Whether the step last inspected, given here uncut, should be retried shorter. */
  default boolean refuses(IntegrationStep whole) {
    return false;
  }

  /** Follows the step last inspected, as the monitors have cut it. Null if the run goes on. */
  default @Nullable Termination afterStep(IntegrationStep step) {
    return null;
  }

  /** Null if the run goes on, or if this monitor has nothing to say of its end. */
  default @Nullable Termination at(Checkpoint checkpoint, PathPoint point) {
    return null;
  }

  /** The termination to report, given the one that ended the run. */
  default Termination review(Termination termination) {
    return termination;
  }
}
