package org.sidestep.internal.monitor;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.WeakHashMap;
import org.hipparchus.util.MathArrays;
import org.jspecify.annotations.Nullable;
import org.sidestep.internal.algebra.Node;
import org.sidestep.internal.compile.CompiledModel;
import org.sidestep.internal.interval.IntervalEvaluator;
import org.sidestep.internal.interval.IntervalProgram;
import org.sidestep.internal.loop.Resolution;
import org.sidestep.internal.loop.StateScales;
import org.sidestep.internal.numeric.Vectors;
import org.sidestep.internal.ode.BezierPath;
import org.sidestep.internal.ode.IntegrationStep;
import org.sidestep.internal.symbolic.SymbolicModel;
import org.sidestep.model.Goal;
import org.sidestep.model.Problem;

/**
 * Finds the pieces of a step on which the state may cross the edge of a moving goal, or come nearer
 * to it than before. A piece is halved until its offset from the goal is proved to stay on one side
 * of the edge. The offset strays from its chord by at most a quarter of the width of its slope,
 * which interval arithmetic bounds. A goal in plain Java is only sampled. For one run.
 */
final class MovingGoalSearch {
  private static final Map<Problem, Optional<IntervalProgram>> COMPILED =
      Collections.synchronizedMap(new WeakHashMap<>());

  private final StateScales scales;
  private final Goal goal;
  private final int clock;

  /** Gives each state's target and its rate, or zeros if it does not move. */
  private final @Nullable IntervalEvaluator targets;

  private final double[] low;
  private final double[] high;
  private final double[] bounds = new double[2];
  private double nearest;

  MovingGoalSearch(Problem problem, StateScales scales) {
    this.scales = scales;
    goal = problem.goal();
    clock = goal.size() - 1;
    targets =
        COMPILED
            .computeIfAbsent(problem, MovingGoalSearch::compile)
            .map(IntervalProgram::evaluator)
            .orElse(null);
    low = new double[goal.size()];
    high = low.clone();
  }

  private static Optional<IntervalProgram> compile(Problem problem) {
    SymbolicModel model = CompiledModel.of(problem).map(CompiledModel::symbolic).orElse(null);
    if (model == null) {
      return Optional.empty();
    }
    int clock = model.states() - 1;
    List<Node> outputs = new ArrayList<>();
    for (int i = 0; i < clock; i++) {
      Node target = model.goal().getOrDefault(i, model.graph().constant(0));
      outputs.addAll(List.of(target, model.gradient(target).get(clock)));
    }
    IntervalProgram program = IntervalProgram.of(outputs);
    return isGoalOf(problem, program.evaluator()) ? Optional.of(program) : Optional.empty();
  }

  /** A program may have given the problem another goal than that of its formulas. */
  private static boolean isGoalOf(Problem problem, IntervalEvaluator formulas) {
    Goal goal = problem.goal();
    int clock = goal.size() - 1;
    double[] x = new double[goal.size()];
    double[] atStart = goal.nearest(x);
    for (int k = 1; k <= Resolution.SAMPLES; k++) {
      x[clock] = problem.region().high(clock) * Math.pow((double) k / Resolution.SAMPLES, Math.E);
      formulas.evaluate(x, x);
      double[] target = goal.nearest(x);
      for (int i = 0; i < clock; i++) {
        double stated = formulas.low(2 * i) / 2 + formulas.high(2 * i) / 2;
        double error = goal.isAngle(i) ? Math.sin((target[i] - stated) / 2) : target[i] - stated;
        if (target[i] != atStart[i]
            && !(Math.abs(error) <= Resolution.NEGLIGIBLE * (1 + Math.abs(stated)))) {
          return false;
        }
      }
    }
    return true;
  }

  /**
   * The shares at which such pieces begin and end, in pairs and in order.
   *
   * @param nearest the least distance from the goal so far
   */
  List<Double> pieces(IntegrationStep step, double nearest) {
    this.nearest = nearest;
    List<Double> found = new ArrayList<>();
    BezierPath path = step.polynomial(scales.size());
    search(path, 0, offset(path, 0), 1, offset(path, 1), found);
    return found;
  }

  private void search(
      BezierPath piece, double from, double[] a, double to, double[] b, List<Double> found) {
    double tolerance = scales.tolerance();
    double stray = targets == null ? sampledStray(piece, a, b, to - from) : stray(piece, targets);
    double least = distanceToChord(a, b) - stray;
    nearest = Math.min(nearest, Vectors.norm(b));
    if (Math.max(Vectors.norm(a), Vectors.norm(b)) + stray <= tolerance
        || least > Math.max(tolerance, nearest)) {
      return;
    }
    double middle = (from + to) / 2;
    if (least > Math.max(tolerance, BarrierBisection.CLEARANCE * nearest)
        || !(stray > BarrierMonitor.RESOLUTION * tolerance)
        || Double.isNaN(least)
        || piece.end(clock, true) - piece.end(clock, false) <= Resolution.of(piece.end(clock, true))
        || middle == from
        || middle == to) {
      found.addAll(List.of(from, to));
      return;
    }
    BezierPath[] halves = piece.halves();
    double[] between = offset(piece, 0.5);
    search(halves[0], from, a, middle, between, found);
    search(halves[1], middle, between, to, b, found);
  }

  private double stray(BezierPath piece, IntervalEvaluator formulas) {
    piece.enclose(low.length, low, high);
    formulas.evaluate(low, high);
    double duration = high[clock] - low[clock];
    double sum = 0;
    for (int i = 0; i < clock; i++) {
      if (!goal.isFree(i)) {
        double range = high[i] - low[i] + formulas.high(2 * i) - formulas.low(2 * i);
        piece.slopeRange(i, bounds);
        double slopes =
            bounds[1] - bounds[0] + duration * (formulas.high(2 * i + 1) - formulas.low(2 * i + 1));
        double stray = formulas.isContinuous(2 * i) && slopes / 4 < range ? slopes / 4 : range;
        // The chord between two offsets of an angle may be short by whole turns.
        stray = goal.isAngle(i) && range > Math.PI ? range : stray;
        sum += stray * stray;
      }
    }
    return Math.sqrt(sum);
  }

  private double sampledStray(BezierPath piece, double[] a, double[] b, double share) {
    double[] middle = MathArrays.scale(0.5, MathArrays.ebeAdd(a, b));
    return share * Resolution.SAMPLES > 1
        ? Double.POSITIVE_INFINITY
        : 2 * MathArrays.distance(offset(piece, 0.5), middle);
  }

  private static double distanceToChord(double[] a, double[] b) {
    double[] chord = MathArrays.ebeSubtract(b, a);
    double length = Vectors.dot(chord, chord);
    double share = length > 0 ? Math.max(0, Math.min(-Vectors.dot(a, chord) / length, 1)) : 0;
    return Vectors.norm(MathArrays.ebeAdd(a, MathArrays.scale(share, chord)));
  }

  private double[] offset(BezierPath piece, double share) {
    return scales.offsetFromGoal(piece.at(share));
  }
}
