package org.sidestep.equilibria;

import java.util.Arrays;
import java.util.Optional;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.jspecify.annotations.Nullable;
import org.sidestep.control.Controller;
import org.sidestep.control.Design;
import org.sidestep.internal.box.Boxes;
import org.sidestep.internal.contour.SearchBoxes;
import org.sidestep.internal.loop.ClosedLoop;
import org.sidestep.internal.loop.Linearisation;
import org.sidestep.internal.numeric.Vectors;
import org.sidestep.internal.plugin.PluginGuard;
import org.sidestep.model.Box;
import org.sidestep.model.Problem;
import org.sidestep.model.SafeSet;

/**
 * A {@link ClosedLoop} as a vector field ẏ = F(y). A point y is the plant's state followed by the
 * controller's, each in units of about the box's width, so that one tolerance serves every problem.
 * The change of units leaves eigenvalues as they are. For one thread.
 */
final class ClosedLoopField {
  /** Points that are nearer than this are one. */
  static final double SAME = 1e-7;

  /** A controller's states have no box. This unit spans a full turn, if they are angles. */
  private static final double MEMORY_UNIT = 8;

  final Problem problem;
  final Box box;
  final SafeSet enforced;
  final int states;

  private final ClosedLoop loop;
  private final SafeSet safe;
  private final Box inside;
  private final double[] units;
  private boolean answered;
  private @Nullable Throwable thrown;

  ClosedLoopField(Design design) {
    problem = design.problem();
    box = Boxes.solid(problem.region());
    inside = SearchBoxes.grown(box, 1e-9);
    safe = SafeSet.of(problem);
    enforced = SafeSet.enforced(problem, design.method().enforcement());
    states = box.size();
    loop = new ClosedLoop(problem, startedController(design));
    units = Arrays.copyOf(SearchBoxes.widths(box), loop.size);
    for (int i = 0; i < units.length; i++) {
      // Powers of two, so that the goal is still hit exactly.
      units[i] = i < states ? Math.scalb(1.0, Math.getExponent(units[i])) : MEMORY_UNIT;
    }
  }

  private static Controller startedController(Design design) {
    Controller controller = design.uncorrected().controller();
    controller.startRun(0);
    return controller;
  }

  int size() {
    return units.length;
  }

  /** The point of a plant's state, and of as many of the controller's as follow it. */
  RealVector point(double[] x) {
    double[] y = Arrays.copyOf(x, units.length);
    Arrays.setAll(y, i -> y[i] / units[i]);
    return new ArrayRealVector(y, false);
  }

  double[] state(RealVector y) {
    return unscaled(y, 0, states);
  }

  double[] memory(RealVector y) {
    return unscaled(y, states, units.length);
  }

  private double[] unscaled(RealVector y, int from, int to) {
    double[] values = new double[to - from];
    Arrays.setAll(values, i -> y.getEntry(from + i) * units[from + i]);
    return values;
  }

  /** F(y), which is NaN where the controller gives no input. */
  RealVector rate(RealVector y) {
    return point(rate(unscaled(y, 0, size())));
  }

  private double[] rate(double[] unscaled) {
    loop.clearFault();
    double[] rate = loop.rate(0, unscaled);
    ClosedLoop.LoopFault fault = loop.fault();
    answered |= !Double.isNaN(rate[0]);
    thrown = thrown == null && fault != null ? fault.thrown() : thrown;
    return rate;
  }

  /** The length over which to take differences. The field bends ever more sharply near the goal. */
  double step(RealVector y) {
    double step = 1e-6 * Math.min(1, Math.max(1e-3, 10 * goalDistance(y)));
    return Math.max(step, 1e5 * Math.ulp(y.getLInfNorm()));
  }

  RealMatrix jacobian(RealVector y, double step) {
    double[] at = unscaled(y, 0, size());
    return new Array2DRowRealMatrix(
        Linearisation.jacobian(this::rate, at, () -> rate(at), units, step), false);
  }

  /** Whether the goal gives a target for an entry of y. */
  boolean isTargeted(int index) {
    return index < states && !problem.goal().isFree(index);
  }

  /** The nearest point of the goal. */
  RealVector atGoal(RealVector y) {
    RealVector nearest = y.copy();
    nearest.setSubVector(0, point(problem.goal().nearest(state(y))).getSubVector(0, states));
    return nearest;
  }

  double goalDistance(RealVector y) {
    return y.getDistance(atGoal(y));
  }

  /** The distance between two points, in the plant's states alone. */
  double separation(RealVector a, RealVector b) {
    double sum = 0;
    for (int i = 0; i < states; i++) {
      double offset = a.getEntry(i) - b.getEntry(i);
      sum += offset * offset;
    }
    return Math.sqrt(sum);
  }

  /** The signed distance to the boundary of the enforced set, to first order. */
  double clearance(RealVector y) {
    return clearance(enforced, y);
  }

  private double clearance(SafeSet set, RealVector y) {
    double[] gradient = new double[states];
    double value = set.value(state(y), gradient);
    Arrays.setAll(gradient, i -> gradient[i] * units[i]);
    return value == 0 ? 0 : value / Vectors.norm(gradient);
  }

  /** Whether a point is in the box and safe, and the controller would keep its mode there. */
  boolean admits(RealVector y) {
    double[] x = state(y);
    return inside.contains(x)
        && clearance(safe, y) >= -SAME
        && !(loop.switching != null && loop.switching.guard(x) >= 0);
  }

  boolean switches() {
    return loop.switching != null;
  }

  /** What went wrong with the controller so far, as a sentence. */
  Optional<String> fault() {
    if (thrown != null) {
      return Optional.of(
          "States at which the controller threw were left out ("
              + PluginGuard.describe(thrown)
              + ").");
    }
    return answered
        ? Optional.empty()
        : Optional.of("The controller gave no valid input at any state tried.");
  }
}
