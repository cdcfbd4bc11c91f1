package org.sidestep.internal.switching;

import org.jspecify.annotations.Nullable;
import org.sidestep.internal.loop.ClosedLoop;
import org.sidestep.internal.loop.StateScales;
import org.sidestep.internal.loop.VectorField;
import org.sidestep.internal.numeric.Vectors;
import org.sidestep.internal.ode.IntegrationStep;
import org.sidestep.internal.ode.PathPoint;
import org.sidestep.internal.ode.StepControl;

/**
 * A closed loop as a field that is continuous within each step. It keeps to one side of each {@link
 * DeclaredSurfaces declared surface} or slides on it, and may slide on one {@link UndeclaredJump}
 * besides. For one run.
 */
public final class FilippovField implements VectorField {
  final Coordinates coordinates;

  private final ClosedLoop loop;
  private final StateScales scales;
  private final DeclaredSurfaces declared;
  private final CrossingSearch crossings;
  private final double leastStep;
  private final VectorField applied = this::applied;
  private final VectorField withinMode = this::withinMode;
  private @Nullable UndeclaredJump jump;
  private boolean chatters;

  /** Whether a step has been cut since the last search for a jump. */
  private boolean crossed;

  private long evaluations;

  public FilippovField(
      ClosedLoop loop,
      StateScales scales,
      LoopFormulas formulas,
      StepControl control,
      double horizon) {
    this.loop = loop;
    this.scales = scales;
    leastStep = control.leastStep();
    coordinates = new Coordinates(loop, scales, horizon);
    declared = new DeclaredSurfaces(formulas.switches, loop, coordinates);
    crossings = new CrossingSearch(formulas.switches, declared, coordinates, control.unseen());
  }

  /** Calls of the controller so far. Under a hold, evaluations of this field. */
  public long evaluations() {
    return evaluations;
  }

  /** Whether the run has slid on a surface at which the input jumps. */
  public boolean chatters() {
    return chatters;
  }

  @Override
  public double[] rate(double time, double[] y) {
    evaluations += loop.isHeld() ? 1 : 0;
    return jump == null ? withinMode(time, y) : jump.rate(withinMode, time, y);
  }

  private double[] withinMode(double time, double[] y) {
    return declared.rate(applied, time, y);
  }

  private double[] applied(double time, double[] y) {
    evaluations += loop.isHeld() ? 0 : 1;
    return loop.appliedRate(time, y);
  }

  /** Another field of the same loop, sliding as this one does and otherwise as it is. */
  public VectorField sliding(VectorField field) {
    VectorField inner = (time, y) -> declared.slidingRate(field, time, y);
    UndeclaredJump found = jump;
    return found == null ? inner : (time, y) -> found.rate(inner, time, y);
  }

  /**
   * Chooses the sides and the sliding for a step from a point.
   *
   * @return the point from which to step, which has no rate if its old one no longer holds
   */
  public PathPoint settle(PathPoint from) {
    PathPoint point = declared.settle(applied, from);
    if (jump != null) {
      PathPoint onJump = jump.settle(withinMode, point, leastStep / 100);
      jump = onJump == null ? null : jump;
      point = onJump == null ? PathPoint.withoutRate(point.time, point.y) : onJump;
    }
    if (!chatters && !loop.isHeld() && (declared.slides() || jump != null)) {
      noteInputs(point);
    }
    return point;
  }

  private void noteInputs(PathPoint point) {
    double[] first = loop.input(point.time, point.y);
    VectorField compared =
        (time, y) -> {
          double[] rate = loop.rate(time, y);
          double[] input = loop.lastInput();
          for (int j = 0; first != null && j < first.length; j++) {
            double size = Vectors.norm(first) + Vectors.norm(input);
            chatters |= Math.abs(input[j] - first[j]) > leastStep * size + Double.MIN_NORMAL;
          }
          return rate;
        };
    sliding(compared).rate(point.time, point.y);
  }

  /**
   * Slides on an undeclared jump if one holds a point, and says whether one has just been found.
   */
  public boolean findJump(PathPoint point) {
    // Where declared surfaces cut the steps, they are the cause, and the field is only continued.
    boolean explained = crossed || jump != null;
    crossed = false;
    if (explained) {
      return false;
    }
    jump = UndeclaredJump.near(withinMode, loop, scales, point, leastStep);
    return jump != null;
  }

  /** Makes this the loop's own field, with its jumps, until the next {@link #settle}. */
  public void release() {
    declared.release();
    jump = null;
  }

  /**
   * A step up to just past the first declared surface that it crosses, or null if it is too long to
   * search.
   */
  public @Nullable IntegrationStep cut(IntegrationStep step) {
    IntegrationStep kept = crossings.cut(step);
    crossed |= kept != step;
    return crossings.gaveUp() ? null : kept;
  }

  /** The time at which an inaccurate step seems to cross a declared surface, or that of its end. */
  public double crossingTime(PathPoint first, PathPoint last) {
    return crossings.estimate(first, last);
  }
}
