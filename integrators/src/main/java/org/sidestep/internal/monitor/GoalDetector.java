package org.sidestep.internal.monitor;

import org.apache.commons.math3.util.MathArrays;
import org.jspecify.annotations.Nullable;
import org.sidestep.internal.loop.StateScales;
import org.sidestep.internal.monitor.Termination.Reason;
import org.sidestep.internal.ode.BezierPath;
import org.sidestep.internal.ode.IntegrationStep;
import org.sidestep.internal.ode.PathPoint;

/**
 * Follows a run into the goal's tolerance and out of it, between steps too. Under the task {@code
 * reach} the first entry ends the run. Under {@code stay} the task is done if the run is inside
 * when it settles, or at the horizon. For one run.
 */
final class GoalDetector implements OutcomeMonitor {
  /** A step is taken to turn towards the goal or away at most once in each of this many pieces. */
  private static final int PIECES = 4;

  private static final int PIECES_IF_MOVING = 16;

  private final StateScales scales;
  private final boolean stays;
  private @Nullable PathPoint entry;
  private @Nullable PathPoint arrival;
  private double now;
  private double leastGap;
  private @Nullable IntegrationStep measured;
  private double measuredLength;

  GoalDetector(StateScales scales, boolean stays, PathPoint start) {
    this.scales = scales;
    this.stays = stays;
    leastGap = scales.goalGap(start.y);
    entry = leastGap <= 0 ? start : null;
  }

  /** Where the run last came in; null if it is outside. */
  @Nullable PathPoint entry() {
    return entry;
  }

  double leastDistance() {
    return leastGap + scales.tolerance();
  }

  @Override
  public IntegrationStep inspect(IntegrationStep step) {
    arrival = stays ? null : entryAfter(step);
    return arrival == null ? step : step.until(arrival);
  }

  @Override
  public @Nullable Termination afterStep(IntegrationStep step) {
    now = step.last.time;
    noteNearestPoint(step);
    if (stays) {
      entry = entryAfter(step);
    }
    return step.last == arrival ? Termination.of(Reason.TASK_DONE) : null;
  }

  @Override
  public @Nullable Termination at(Checkpoint checkpoint, PathPoint point) {
    return !stays && entry != null ? Termination.of(Reason.TASK_DONE) : null;
  }

  @Override
  public Termination review(Termination termination) {
    boolean settled =
        switch (termination.reason()) {
          case AT_REST_ON_BOUNDARY, AT_REST_INSIDE, PERIODIC, HORIZON -> true;
          default -> false;
        };
    // A cycle may only be passing through.
    return settled && entry != null && entry.time <= now - termination.period()
        ? Termination.of(Reason.TASK_DONE)
        : termination;
  }

  private void noteNearestPoint(IntegrationStep step) {
    leastGap = Math.min(leastGap, scales.goalGap(step.last.y));
    if (recedingRate(step.first) < 0 && recedingRate(step.last) > 0 && mayReach(step, leastGap)) {
      leastGap =
          Math.min(
              leastGap, scales.goalGap(step.zero(step.first, step.last, this::recedingRate).y));
    }
  }

  /** The entry that stands at the end of a step or, under {@code reach}, the first in it. */
  private @Nullable PathPoint entryAfter(IntegrationStep step) {
    PathPoint found = entry;
    boolean inside = scales.goalGap(step.last.y) <= 0;
    if (inside == (found != null) && !mayReach(step, 0)) {
      return found;
    }
    int pieces = scales.goalMoves() ? PIECES_IF_MOVING : PIECES;
    PathPoint a = step.first;
    for (int i = 1; i <= pieces && (stays || found == null); i++) {
      PathPoint b = step.at((double) i / pieces);
      if (Math.signum(recedingRate(a)) * Math.signum(recedingRate(b)) < 0) {
        PathPoint turn = step.zero(a, b, this::recedingRate);
        found = entryAfter(step, a, turn, found);
        a = turn;
      }
      found = stays || found == null ? entryAfter(step, a, b, found) : found;
      a = b;
    }
    return found;
  }

  /** The same, over a part of the step in which the distance only rises or only falls. */
  private @Nullable PathPoint entryAfter(
      IntegrationStep step, PathPoint a, PathPoint b, @Nullable PathPoint before) {
    if (!(scales.goalGap(b.y) <= 0)) {
      return null;
    }
    if (before != null || scales.goalGap(a.y) <= 0) {
      return before != null ? before : a;
    }
    PathPoint crossing = step.zero(a, b, p -> scales.goalGap(p.y));
    return scales.goalGap(crossing.y) <= 0 ? crossing : b;
  }

  /** To touch a level of the gap on the way, the path must be as long as the way there and back. */
  private boolean mayReach(IntegrationStep step, double gap) {
    double length =
        scales.goalMoves()
            ? 2 * lengthSeenFromGoal(step)
            : step.last.y[scales.size()] - step.first.y[scales.size()];
    double detour =
        Math.abs(scales.goalGap(step.first.y) - gap) + Math.abs(scales.goalGap(step.last.y) - gap);
    return !(detour > 1.01 * length);
  }

  /** The length of a step's path relative to a goal that moves, along the chords of its pieces. */
  private double lengthSeenFromGoal(IntegrationStep step) {
    if (step != measured) {
      measured = step;
      measuredLength = 0;
      BezierPath path = step.polynomial(scales.plantStates());
      double[] before = scales.offsetFromGoal(path.at(0));
      for (int i = 1; i <= PIECES_IF_MOVING; i++) {
        double[] offset = scales.offsetFromGoal(path.at((double) i / PIECES_IF_MOVING));
        measuredLength += MathArrays.distance(before, offset);
        before = offset;
      }
    }
    return measuredLength;
  }

  private double recedingRate(PathPoint point) {
    return scales.recedingRate(point.y, point.rate);
  }
}
