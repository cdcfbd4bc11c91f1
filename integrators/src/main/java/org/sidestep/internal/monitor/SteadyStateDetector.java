package org.sidestep.internal.monitor;

import org.jspecify.annotations.Nullable;
import org.sidestep.internal.loop.LinearPrediction;
import org.sidestep.internal.loop.StateScales;
import org.sidestep.internal.ode.IntegrationStep;
import org.sidestep.internal.ode.PathPoint;
import org.sidestep.internal.text.Decimals;
import org.sidestep.scenario.Study;

/**
 * Decides whether a run has come to rest. A low speed proves nothing: a run is slow near a saddle
 * and just past a saddle-node bifurcation, and a stiff one keeps a small numerical oscillation. So
 * a run that lingers is at rest only if the {@link LinearPrediction} keeps it where it is, and the
 * field confirms it. For one run.
 */
final class SteadyStateDetector implements OutcomeMonitor {
  /** How far a run may have left to go, in local sizes, and be ended early. */
  static final double SETTLED = 1e-6;

  /**
   * The same, for a run that can go no further anyway. No run may have more left than this share of
   * the way to the goal.
   */
  private static final double NEARLY_SETTLED = 1e-2;

  /** A run lingers while it stays within this many times the settled radius. */
  private static final double LINGERING = 10;

  private static final int MAX_PREDICTIONS = 40;

  private final RunContext run;
  private final StateScales scales;
  private final boolean sampled;
  private final @Nullable LinearPrediction prediction;
  private final double radius;
  private final double ripple;
  private final double[] sizes;
  private final double[] start;
  private PathPoint anchor;
  private @Nullable PathPoint rippleAnchor;
  private boolean travelled;
  private int lingered;
  private long points;
  private long nextPrediction;
  private double predictedAt;

  /** A detector that, unless it {@code predicts}, goes only by a long stillness at the end. */
  SteadyStateDetector(RunContext run, boolean predicts) {
    this.run = run;
    scales = run.scales();
    Study study = run.study();
    sampled = study.hold() > 0;
    prediction =
        predicts
            ? new LinearPrediction(
                run.loop(), run.field()::sliding, scales.roles, study.horizon(), study.hold())
            : null;
    radius = Math.min(Math.max(SETTLED, 100 * run.control().accuracy()), 1e-3);
    ripple = run.control().ripple();
    PathPoint first = run.start();
    start = first.y;
    sizes = scales.local(start);
    anchor = first;
  }

  @Override
  public @Nullable Termination afterStep(IntegrationStep step) {
    return !sampled && settles(step.last) ? stuck(step.last.y, radius) : null;
  }

  @Override
  public @Nullable Termination at(Checkpoint checkpoint, PathPoint point) {
    return switch (checkpoint) {
      case TICK -> settles(point) ? stuck(point.y, radius) : null;
      case LEAST_STEPS ->
          restsInRipple(point, point.time / 2) ? stuck(point.y, run.control().leastStep()) : null;
      case END -> atEnd(point);
      default -> null;
    };
  }

  private @Nullable Termination atEnd(PathPoint point) {
    double[] place = restingPlace(point);
    if (place == null) {
      return rippleAnchor != null && restsInRipple(point, 0)
          ? stuck(point.y, run.control().leastStep())
          : null;
    }
    Termination stuck = stuck(place, radius);
    return scales.movement(place, point.y, scales.local(place)) > radius
        ? stuck.noting(
            "it is still creeping to its resting place, "
                + Decimals.point(scales.visibleState(place)))
        : stuck;
  }

  /** The end of a run whose resting place is within a distance of y, in local sizes. */
  private Termination stuck(double[] y, double within) {
    return RestingPlace.classify(run, y, within);
  }

  /**
   * Whether least steps have stayed within their ripple of one place, with evidence that they
   * always will. Either a mixture of the field about that place is zero, or they have stayed so
   * long that their mean rate would leave the run nearly settled at the horizon.
   *
   * @param atLeast the least time for which they must have stayed, for the second kind of evidence
   */
  private boolean restsInRipple(PathPoint point, double atLeast) {
    double[] local = scales.local(point.y);
    boolean inGoal = scales.goalGap(point.y) <= 0;
    if (rippleAnchor == null
        || scales.movement(point.y, rippleAnchor.y, local) > ripple
        || inGoal != (scales.goalGap(rippleAnchor.y) <= 0)) {
      rippleAnchor = point;
    }
    double still = point.time - rippleAnchor.time;
    return (still > atLeast && still * NEARLY_SETTLED > ripple * run.study().horizon())
        || (still > 0
            && prediction != null
            && prediction.holdsZero(point.time, point.y, local, ripple, ripple));
  }

  /** Follows the run to its next step or, under a hold, its next tick; true once it is at rest. */
  private boolean settles(PathPoint point) {
    points++;
    if (scales.movement(point.y, anchor.y, sizes) > LINGERING * radius) {
      anchor = point;
      lingered = 0;
      scales.local(point.y, sizes);
      travelled = travelled || scales.movement(point.y, start, sizes) > 1000 * radius;
      return false;
    }
    if (++lingered < 2 || (points < nextPrediction && point.time < 2 * predictedAt)) {
      return false;
    }
    predictedAt = point.time;
    nextPrediction = points + 2 + points / 16;
    double[] place = drift(point.time, point.y, radius);
    return place != null && isEquilibrium(point.time, place);
  }

  /** The resting place of a run that has used up its time or its budget; null if under way. */
  private double @Nullable [] restingPlace(PathPoint point) {
    // Just past a saddle-node bifurcation one prediction finds an equilibrium, but the next ones
    // move on.
    double[] place = point.y;
    for (int i = 0; i < MAX_PREDICTIONS; i++) {
      double[] next = drift(point.time, place, NEARLY_SETTLED);
      if (next == null || !isNear(point.y, next, NEARLY_SETTLED)) {
        break;
      }
      if (isNear(place, next, radius) && isEquilibrium(point.time, next)) {
        return next;
      }
      place = next;
    }
    return hasBeenStill(point) ? point.y : null;
  }

  /**
   * Whether the plant has in fact been still for the last quarter of the run, whatever the
   * prediction: on a saddle by symmetry, say, or while the controller's own state winds up. One
   * that never moved much is only slow, unless it never moved at all.
   */
  private boolean hasBeenStill(PathPoint point) {
    boolean frozen = scales.movement(point.y, start, sizes) < 1e-14;
    // Measured against the way left to the goal, an approach that is merely slow is not still.
    boolean creeps =
        Math.abs(scales.goalGap(point.y) - scales.goalGap(anchor.y))
            > Math.abs(scales.goalGap(point.y)) / 1000;
    return (travelled || frozen) && !creeps && point.time > 0 && anchor.time <= 0.75 * point.time;
  }

  /** Where the prediction takes y, or null if it strays further than a radius. */
  private double @Nullable [] drift(double time, double[] y, double within) {
    if (prediction == null) {
      return null;
    }
    double[] local = scales.local(y);
    double[] shift = prediction.shift(time, y, local, s -> isNear(y, moved(y, s, local), within));
    return shift == null ? null : moved(y, shift, local);
  }

  private boolean isEquilibrium(double time, double[] y) {
    return prediction != null
        && prediction.holdsZero(time, y, scales.local(y), radius, sizes.length * radius);
  }

  private static double[] moved(double[] y, double[] shift, double[] local) {
    double[] moved = y.clone();
    for (int i = 0; i < local.length; i++) {
      moved[i] += shift[i] * local[i];
    }
    return moved;
  }

  private boolean isNear(double[] y, double[] other, double within) {
    double gapToGoal = Math.abs(scales.goalGap(y));
    for (int i = 0; i < sizes.length; i++) {
      double gap = Math.abs(other[i] - y[i]);
      if (!(gap <= within * sizes[i]) || (!scales.isFree(i) && gap > NEARLY_SETTLED * gapToGoal)) {
        return false;
      }
    }
    return true;
  }
}
