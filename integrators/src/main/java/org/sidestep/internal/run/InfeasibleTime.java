package org.sidestep.internal.run;

import org.sidestep.internal.loop.ClosedLoop;
import org.sidestep.internal.ode.IntegrationStep;
import org.sidestep.internal.ode.PathPoint;

/** Adds up the time for which a controller that recovers had no feasible input. For one run. */
final class InfeasibleTime {
  private final ClosedLoop loop;
  private double total;

  InfeasibleTime(ClosedLoop loop) {
    this.loop = loop;
    total = loop.recovers ? 0 : Double.NaN;
  }

  /** Under continuous control the status is read at the ends of a step, and a change is located. */
  void note(IntegrationStep step) {
    if (!loop.recovers) {
      return;
    }
    boolean first = isInfeasible(step.first);
    if (first == isInfeasible(step.last)) {
      total += first ? step.duration() : 0;
      return;
    }
    double change = step.zero(step.first, step.last, at -> isInfeasible(at) ? 1 : -1).time;
    total += first ? change - step.first.time : step.last.time - change;
  }

  private boolean isInfeasible(PathPoint point) {
    return loop.isInfeasible(point.time, point.y);
  }

  /** NaN if the controller does not recover. */
  double total() {
    return total;
  }
}
