package org.sidestep.internal.switching;

import java.util.Collections;
import java.util.SortedSet;
import org.jspecify.annotations.Nullable;
import org.sidestep.control.Design;
import org.sidestep.internal.loop.Resolution;
import org.sidestep.internal.loop.StateScales;
import org.sidestep.internal.ode.BezierPath;
import org.sidestep.internal.ode.IntegrationStep;
import org.sidestep.internal.ode.PathPoint;
import org.sidestep.internal.ode.StepControl;
import org.sidestep.internal.ode.StepScheme;
import org.sidestep.scenario.Truth;

/**
 * Checks that a step has seen what it passes. An error estimate knows only the stages, so the field
 * is compared with the slope of the path at further points: the middle, wherever a {@link
 * FeatureSearch} divides the step, and wherever one of the {@link LawConditions} changes sign or
 * bends towards zero. Any difference is something that the stages missed. For one thread.
 */
public final class DefectCheck {
  /**
   * The halvings of a piece on which a law acts and may saturate. A saturated input says nothing of
   * how near it is to coming off its limit.
   */
  private static final int SATURATED_DEPTH = 4;

  private static final double[] NONE = {};

  private final FeatureSearch features;
  private final @Nullable LawConditions law;
  private final boolean covered;
  private final double unseen;
  private final double accuracy;

  /** Prepares the checks of an autonomous design. */
  public DefectCheck(
      Design design, Truth truth, boolean held, LoopFormulas formulas, StepControl control) {
    features = new FeatureSearch(formulas);
    law = held ? null : new LawConditions(design);
    covered = LoopFormulas.cover(design, truth, held);
    unseen = control.unseen();
    accuracy = control.accuracy();
  }

  /** The check of one run's steps. */
  public RunCheck of(FilippovField field) {
    features.reset();
    return new RunCheck(field);
  }

  /** Checks the steps of one run. */
  public final class RunCheck {
    private final FilippovField field;
    private final StateScales scales;
    private final double[] sizes;
    private final double[] defect;
    private IntegrationStep step = IntegrationStep.instant(PathPoint.withoutRate(0, NONE));
    private double[] y = NONE;
    private double[] atEnd = NONE;
    private double longestPiece;
    private double missed;

    private RunCheck(FilippovField field) {
      this.field = field;
      scales = field.coordinates.scales;
      sizes = new double[scales.size()];
      defect = new double[sizes.length];
    }

    /** The share of a step at which it missed something, or NaN if it missed nothing. */
    public double missed(IntegrationStep next, StepScheme scheme) {
      double[] before = next.first == step.last ? atEnd : conditions(next.first.y);
      step = next;
      y = next.first.y.clone();
      atEnd = conditions(next.last.y);
      scales.local(y, sizes);
      // Plain Java may look at the time too, and a horizon counts as four boxes.
      double boxes =
          covered
              ? 0
              : Math.max(next.travel(scales), 4 * next.duration() / field.coordinates.horizon);
      longestPiece = 1 / (Resolution.SAMPLES * boxes);
      missed = Double.NaN;
      SortedSet<Double> divisions =
          features.isEmpty()
              ? Collections.emptySortedSet()
              : features.divisions(next, field.coordinates, accuracy);
      double from = 0;
      for (double to : divisions) {
        move(to);
        double[] after = conditions(y);
        if (!agrees(scheme, from, before, to, after, 0, false) || !agreesAt(scheme, to)) {
          return missed;
        }
        from = to;
        before = after;
      }
      agrees(scheme, from, before, 1, atEnd, 0, from == 0);
      return missed;
    }

    /** The time at which the law first changes within an inaccurate step, or that of its end. */
    public double lawChanges(PathPoint first, PathPoint last) {
      double[] before = first == step.last ? atEnd : conditions(first.y);
      double[] after = conditions(last.y);
      double earliest = last.time;
      for (int k = 0; k < after.length; k++) {
        if (before[k] * after[k] < 0) {
          int condition = k;
          IntegrationStep rough = IntegrationStep.cubic(first, last);
          earliest =
              Math.min(
                  earliest,
                  rough.zero(first, last, at -> conditions(at.y)[condition], unseen).time);
        }
      }
      return earliest;
    }

    /** Whether the path agrees with the field between two shares, given the conditions there. */
    private boolean agrees(
        StepScheme scheme,
        double from,
        double[] a,
        double to,
        double[] b,
        int depth,
        boolean always) {
      double middle = (from + to) / 2;
      move(middle);
      double[] between = conditions(y);
      boolean changes = false;
      boolean bends = false;
      for (int k = 0; k < between.length; k++) {
        changes |= a[k] * between[k] < 0 || between[k] * b[k] < 0;
        // Between two of three points, a parabola strays by an eighth of this from its chord.
        double bend = Math.abs(a[k] - 2 * between[k] + b[k]);
        bends |=
            Math.min(Math.abs(between[k]), Math.min(Math.abs(a[k]), Math.abs(b[k]))) < bend / 2;
      }
      boolean saturates =
          law != null
              && (law.limited || !covered)
              && between.length > 0
              && Math.min(between[0], Math.min(a[0], b[0])) < 0
              && depth < SATURATED_DEPTH;
      boolean halves =
          ((bends || saturates) && (1 << depth) < Resolution.SAMPLES)
              || to - from > 2 * longestPiece;
      if ((always || changes || halves || !covered) && !agreesHere(scheme, middle)) {
        return false;
      }
      return !halves
          || (agrees(scheme, from, a, middle, between, depth + 1, false)
              && agrees(scheme, middle, between, to, b, depth + 1, false));
    }

    private boolean agreesAt(StepScheme scheme, double share) {
      move(share);
      return agreesHere(scheme, share);
    }

    /** Compares the path with the field at the share that was last moved to. */
    private boolean agreesHere(StepScheme scheme, double share) {
      double[] rate = field.rate(step.first.time + share * step.duration(), y);
      for (int i = 0; i < defect.length; i++) {
        defect[i] = (defect[i] - step.duration() * rate[i]) / sizes[i];
      }
      boolean agrees = scheme.effect(defect) <= unseen;
      missed = agrees ? missed : share;
      return agrees;
    }

    /** Sets y to the path at a share, and the defect to its slope there. */
    private void move(double share) {
      BezierPath path = step.polynomial(sizes.length);
      path.at(share, y, defect);
    }

    private double[] conditions(double[] state) {
      return law == null ? NONE : law.at(state);
    }
  }
}
