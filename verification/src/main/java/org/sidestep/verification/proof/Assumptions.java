package org.sidestep.verification.proof;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sidestep.internal.algebra.Graph;
import org.sidestep.internal.algebra.Node;
import org.sidestep.internal.algebra.Operation;
import org.sidestep.internal.box.Boxes;
import org.sidestep.internal.symbolic.SymbolicModel;
import org.sidestep.model.Box;
import org.sidestep.model.Problem;
import org.sidestep.verification.proof.search.Alternative;
import org.sidestep.verification.proof.search.ConstrainedSet;
import org.sidestep.verification.proof.search.StateConstraint;
import org.sidestep.verification.proof.search.StateConstraint.Relation;
import org.sidestep.verification.proof.search.StateSet;

/** For each assumption on a problem, the states at which it would be false. For one thread. */
final class Assumptions {
  /** How far inside the region's edge the level set must stay, as a share of the side. */
  private static final double EDGE = 1e-9;

  private final Problem problem;
  private final Box region;
  private final ProblemExpressions expressions;
  private final SymbolicModel model;
  private final Graph graph;
  private final StateConstraint awayFromGoal;

  /** For the autonomous form of a problem. */
  Assumptions(ProblemExpressions expressions) {
    this.expressions = expressions;
    problem = expressions.problem();
    region = expressions.region();
    model = expressions.model();
    graph = model.graph();
    awayFromGoal = expressions.awayFromGoal();
  }

  StateSet notFinite() {
    List<Alternative> ways = new ArrayList<>();
    ways.addAll(expressions.notFinite("f", model.drift()));
    model.inputMatrix().forEach(row -> ways.addAll(expressions.notFinite("G", row)));
    ways.addAll(expressions.notFinite("the nominal input", model.nominal()));
    ways.addAll(expressions.notFinite("the reference input", model.inputReference()));
    ways.addAll(expressions.notFinite("V", List.of(model.lyapunov())));
    ways.addAll(
        expressions.notFinite("the gradient of V", model.gradient(model.lyapunov()), awayFromGoal));
    for (ProblemExpressions.Barrier barrier : expressions.barriers()) {
      ways.addAll(expressions.notFinite(barrier.name(), barrier.levels()));
      ways.addAll(
          expressions.notFinite(
              "the gradient of " + barrier.name(), expressions.gradient(barrier.enforced())));
    }
    List<StateConstraint> notUnsafe =
        expressions.safe().stream()
            .map(safe -> new StateConstraint(safe.value(), Relation.POSITIVE_OR_UNDEFINED))
            .toList();
    return expressions.states(notUnsafe, ways);
  }

  StateSet lyapunovNotPositive() {
    List<Alternative> ways = new ArrayList<>();
    Node v = model.lyapunov();
    ways.add(
        new Alternative("V ≤ 0 away from the goal", awayFromGoal, StateConstraint.nonPositive(v)));
    if (!hasFreeStates()) {
      // Decimal constants have no exact double, so an exact zero cannot be asked for.
      Node excess = graph.apply(Operation.ABS, v).minus(graph.constant(negligibleLyapunov()));
      List<StateConstraint> constraints = new ArrayList<>(atGoal());
      constraints.add(StateConstraint.positive(excess));
      ways.add(new Alternative("V is not 0 at the goal", constraints));
    }
    return expressions.states(List.of(), ways);
  }

  /** A value of V that counts as zero: 1e-12 of that at one state in general position. */
  double negligibleLyapunov() {
    double[] x = new double[region.size()];
    Arrays.setAll(x, i -> region.low(i) + 0.618 * Boxes.side(region, i));
    double v = Math.abs(problem.model().lyapunov(x, new double[x.length]));
    return Double.isFinite(v) ? 1e-12 * v : 0;
  }

  StateSet notClf() {
    List<StateConstraint> constraints = expressions.clfCondition().cannotBeMet(null);
    constraints.add(awayFromGoal);
    String meaning = "L_G V = 0, so no input helps, and L_f V + α_l(V) > 0";
    return safeStates(List.of(new Alternative(meaning, constraints)));
  }

  List<StateSet> notCbf() {
    List<InputCondition> each = expressions.cbfConditions();
    StateSet alone =
        safeStates(
            everyCbfCondition()
                .map(
                    condition ->
                        new Alternative(
                            "no admissible input meets the CBF condition of " + condition.subject(),
                            condition.cannotBeMet(expressions.limits())))
                .toList());
    return each.size() < 2
        ? List.of(alone)
        : List.of(
            alone, new BarrierConflicts(region, expressions.safe(), each, expressions.limits()));
  }

  StateSet inputHasNoEffect() {
    return safeStates(
        everyCbfCondition()
            .map(
                condition ->
                    new Alternative(
                        "L_G h = 0 and L_f h + α_h(h) ≤ 0 for " + condition.subject(),
                        condition.bindsWithNoEffect()))
            .toList());
  }

  private Stream<InputCondition> everyCbfCondition() {
    return Stream.concat(
        expressions.cbfConditions().stream(), expressions.smoothCondition().stream());
  }

  /** The 2 × 2 minors of G that are not zero as written, or one alone if it is constant. */
  List<Node> minors() {
    List<List<Node>> g = model.inputMatrix();
    List<int[]> nonZero =
        g.stream()
            .map(row -> IntStream.range(0, row.size()).filter(j -> !row.get(j).is(0)).toArray())
            .toList();
    Set<Node> minors = new LinkedHashSet<>();
    for (int top = 0; top < g.size(); top++) {
      for (int bottom = top + 1; bottom < g.size(); bottom++) {
        for (int one : nonZero.get(top)) {
          expressions.deadline().check();
          for (int other : nonZero.get(bottom)) {
            int left = Math.min(one, other);
            int right = Math.max(one, other);
            Node down = g.get(top).get(left).times(g.get(bottom).get(right));
            Node up = g.get(top).get(right).times(g.get(bottom).get(left));
            if (down != up && !down.minus(up).is(0)) {
              minors.add(down.minus(up));
              if (down.minus(up).isConstant()) {
                return List.of(down.minus(up));
              }
            }
          }
        }
      }
    }
    return List.copyOf(minors);
  }

  StateSet rankUnderTwo(List<Node> minors) {
    List<StateConstraint> vanish = minors.stream().map(StateConstraint::zero).toList();
    return safeStates(List.of(new Alternative("rank G < 2", vanish)));
  }

  /** Whether the goal leaves any state free, the clock aside. */
  boolean hasFreeStates() {
    return IntStream.range(0, states()).anyMatch(problem.goal()::isFree);
  }

  /** The states of the goal that are not strictly inside what the methods enforce. */
  StateSet unsafeGoal() {
    List<Alternative> ways = new ArrayList<>();
    for (ProblemExpressions.Barrier barrier : expressions.barriers()) {
      for (int order = 0; order < barrier.levels().size(); order++) {
        ways.add(
            new Alternative(
                barrier.name(order) + " ≤ 0 at the goal",
                StateConstraint.nonPositive(barrier.levels().get(order))));
      }
    }
    String blurred =
        "the barriers' smooth minimum is ≤ 0 at the goal; a greater sharpness raises it";
    expressions
        .smoothMinimum()
        .ifPresent(
            smooth -> {
              List<StateConstraint> constraints = new ArrayList<>(expressions.safe());
              constraints.add(StateConstraint.nonPositive(smooth));
              ways.add(new Alternative(blurred, constraints));
            });
    return goalStates(ways);
  }

  /** The states of the goal that are strictly inside. */
  StateSet safeGoal() {
    List<StateConstraint> inside =
        Stream.concat(
                expressions.safe().stream().map(StateConstraint::value),
                expressions.smoothMinimum().stream())
            .map(StateConstraint::positive)
            .toList();
    return goalStates(List.of(new Alternative("safe", inside)));
  }

  private StateSet goalStates(List<Alternative> ways) {
    return new ConstrainedSet(aroundGoal(), atGoal(), ways, null, expressions.deadline());
  }

  private List<StateConstraint> atGoal() {
    return expressions.offsetsFromGoal().values().stream().map(StateConstraint::zero).toList();
  }

  /** The region, with room on the goal's axes, since the goal may lie on its edge. */
  private Box aroundGoal() {
    Map<Integer, Node> fixed = expressions.offsetsFromGoal();
    double[] low = new double[region.size()];
    double[] high = new double[region.size()];
    Arrays.setAll(
        low, i -> region.low(i) - (fixed.containsKey(i) ? Boxes.side(region, i) / 64 : 0));
    Arrays.setAll(
        high, i -> region.high(i) + (fixed.containsKey(i) ? Boxes.side(region, i) / 64 : 0));
    return Box.of(low, high);
  }

  /** The states that a level set of V may not reach, with V as the objective. */
  StateSet beyondLevel() {
    List<Alternative> ways = new ArrayList<>();
    for (int i = 0; i < states(); i++) {
      if (!(problem.goal().isAngle(i) && Boxes.side(region, i) > 2 * Math.PI)) {
        Node x = graph.state(i);
        for (Node beyond :
            List.of(
                x.minus(graph.constant(region.high(i) - EDGE * Boxes.side(region, i))),
                graph.constant(region.low(i) + EDGE * Boxes.side(region, i)).minus(x))) {
          ways.add(
              new Alternative(
                  "it reaches the edge of the region", StateConstraint.nonNegative(beyond)));
        }
      }
    }
    for (ProblemExpressions.Barrier barrier : expressions.barriers()) {
      for (Node level : barrier.levels()) {
        ways.add(new Alternative("it reaches " + barrier.name(), StateConstraint.negative(level)));
      }
    }
    List<StateConstraint> rising = expressions.clfCondition().cannotBeMet(expressions.limits());
    rising.add(awayFromGoal);
    ways.add(new Alternative("no admissible input meets the CLF condition", rising));
    ways.addAll(new Smoothness(expressions).lyapunovKinks());
    return new ConstrainedSet(region, List.of(), ways, model.lyapunov(), expressions.deadline());
  }

  private StateSet safeStates(List<Alternative> ways) {
    return expressions.states(expressions.safe(), ways);
  }

  private int states() {
    return region.size() - (problem.hasClock() ? 1 : 0);
  }
}
