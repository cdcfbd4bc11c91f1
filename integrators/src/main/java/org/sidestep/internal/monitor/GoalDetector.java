package org.sidestep.internal.monitor;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sidestep.internal.loop.StateScales;
import org.sidestep.internal.monitor.Termination.Reason;
import org.sidestep.internal.ode.IntegrationStep;
import org.sidestep.internal.ode.PathPoint;

/**
 * Follows a run into the goal's tolerance and out of it, between steps too. Under the task {@code
 * reach} the first entry ends the run. Under {@code stay} the task is done if the run is inside
 * when it settles, or at the horizon. For one run.
 */
final class GoalDetector implements OutcomeMonitor {
  /**
   * The shares that bound the pieces of a step, in pairs. It is taken to turn towards a fixed goal
   * or away at most once in each.
   */
  private static final List<Double> QUARTERS = List.of(0.0, 0.25, 0.25, 0.5, 0.5, 0.75, 0.75, 1.0);

  private final StateScales scales;
  private final boolean stays;
  private final @Nullable MovingGoalSearch moving;
  private @Nullable PathPoint entry;
  private @Nullable PathPoint arrival;
  private double now;
  private double leastGap;
  private @Nullable IntegrationStep measured;
  private List<Double> movingPieces = List.of();

  GoalDetector(RunContext run, boolean stays) {
    this.stays = stays;
    scales = run.scales();
    moving = scales.goalMoves() ? new MovingGoalSearch(run.problem(), scales) : null;
    PathPoint start = run.start();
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
    if (moving != null) {
      List<Double> pieces = movingPieces(step, moving);
      for (int i = 0; i < pieces.size(); i += 2) {
        noteNearestPoint(step, step.at(pieces.get(i)), step.at(pieces.get(i + 1)));
      }
    }
    noteNearestPoint(step, step.first, step.last);
  }

  private void noteNearestPoint(IntegrationStep step, PathPoint a, PathPoint b) {
    leastGap = Math.min(leastGap, scales.goalGap(b.y));
    if (recedingRate(a) < 0
        && recedingRate(b) > 0
        && (moving != null || mayReach(step, leastGap))) {
      leastGap = Math.min(leastGap, scales.goalGap(step.zero(a, b, this::recedingRate).y));
    }
  }

  /** The entry that stands at the end of a step or, under {@code reach}, the first in it. */
  private @Nullable PathPoint entryAfter(IntegrationStep step) {
    PathPoint found = entry;
    boolean changes = (scales.goalGap(step.last.y) <= 0) != (found != null);
    List<Double> pieces = moving == null ? List.of() : movingPieces(step, moving);
    if (pieces.isEmpty() && (changes || (moving == null && mayReach(step, 0)))) {
      pieces = QUARTERS;
    }
    for (int i = 0; i < pieces.size() && (stays || found == null); i += 2) {
      PathPoint a = step.at(pieces.get(i));
      PathPoint b = step.at(pieces.get(i + 1));
      if (Math.signum(recedingRate(a)) * Math.signum(recedingRate(b)) < 0) {
        PathPoint turn = step.zero(a, b, this::recedingRate);
        found = entryAfter(step, a, turn, found);
        a = turn;
      }
      found = stays || found == null ? entryAfter(step, a, b, found) : found;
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
    double length = step.last.y[scales.size()] - step.first.y[scales.size()];
    double detour =
        Math.abs(scales.goalGap(step.first.y) - gap) + Math.abs(scales.goalGap(step.last.y) - gap);
    return !(detour > 1.01 * length);
  }

  private List<Double> movingPieces(IntegrationStep step, MovingGoalSearch search) {
    if (step != measured) {
      measured = step;
      movingPieces = search.pieces(step, leastDistance());
    }
    return movingPieces;
  }

  private double recedingRate(PathPoint point) {
    return scales.recedingRate(point.y, point.rate);
  }
}
