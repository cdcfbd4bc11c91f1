package org.sidestep.verification.proof;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sidestep.internal.algebra.Graph;
import org.sidestep.internal.algebra.Node;
import org.sidestep.internal.algebra.Operation;
import org.sidestep.internal.compile.CompiledModel;
import org.sidestep.internal.interval.IntervalEvaluator;
import org.sidestep.internal.interval.IntervalProgram;
import org.sidestep.internal.symbolic.SymbolicBarrier;
import org.sidestep.internal.symbolic.SymbolicModel;
import org.sidestep.model.Box;
import org.sidestep.model.Goal;
import org.sidestep.model.Problem;
import org.sidestep.verification.proof.search.Alternative;
import org.sidestep.verification.proof.search.Cell;
import org.sidestep.verification.proof.search.ConstrainedSet;
import org.sidestep.verification.proof.search.Deadline;
import org.sidestep.verification.proof.search.StateConstraint;
import org.sidestep.verification.proof.search.StateSet;

/**
 * A problem's sets and conditions as expressions in which no constant has been rounded. Time, if
 * the problem depends on it, is the last state. For one thread.
 */
final class ProblemExpressions {
  /**
   * One barrier.
   *
   * @param levels ψ₀ = h up to the ψ that controllers enforce
   * @param rates the rate of each of them
   */
  record Barrier(String name, List<Node> levels, List<UnaryOperator<Node>> rates) {
    Node enforced() {
      return levels.get(levels.size() - 1);
    }

    /** The rate of the enforced ψ. */
    UnaryOperator<Node> rate() {
      return rates.get(rates.size() - 1);
    }

    String name(int order) {
      return order == 0 ? name : "ψ" + order + " of " + name;
    }

    String enforcedName() {
      return name(levels.size() - 1);
    }
  }

  private final Problem problem;
  private final Box region;
  private final double tolerance;
  private final Deadline deadline;
  private final SymbolicModel model;
  private final Graph graph;
  private final List<Barrier> barriers = new ArrayList<>();

  /**
   * For the autonomous or the standard form of a problem that was written as formulas.
   *
   * @param tolerance the radius of the goal's ball
   * @param deadline once it has passed, building anything more throws {@link Deadline.Passed}
   */
  ProblemExpressions(Problem problem, Box region, double tolerance, Deadline deadline) {
    this.problem = problem;
    this.region = region;
    this.tolerance = tolerance;
    this.deadline = deadline;
    deadline.check();
    graph = new Graph(Graph.Mode.STRICT);
    model = CompiledModel.of(problem).orElseThrow().symbolic(graph);
    for (int index = 0; index < model.groups().size(); index++) {
      SymbolicBarrier group = model.groups().get(index);
      List<UnaryOperator<Node>> rates = rates(index, group.group().degree());
      for (int row = 0; row < group.group().rows(); row++) {
        deadline.check();
        String name = problem.model().barrierName(group.first() + row);
        barriers.add(new Barrier(name, group.levels(row), rates));
      }
    }
  }

  private List<UnaryOperator<Node>> rates(int group, int degree) {
    return IntStream.rangeClosed(1, degree)
        .<UnaryOperator<Node>>mapToObj(
            order -> psi -> model.scalars().barrierRate(group, order, psi))
        .toList();
  }

  Problem problem() {
    return problem;
  }

  Box region() {
    return region;
  }

  Deadline deadline() {
    return deadline;
  }

  double[] robustBounds() {
    return problem.robustBounds();
  }

  SymbolicModel model() {
    return model;
  }

  List<Barrier> barriers() {
    return barriers;
  }

  @Nullable Box limits() {
    return problem.limits().orElse(null);
  }

  /** Every h, and every ψ above it, is at least 0. */
  List<StateConstraint> safe() {
    return barriers.stream()
        .flatMap(barrier -> barrier.levels().stream())
        .map(StateConstraint::nonNegative)
        .toList();
  }

  /** The states of the region that meet some constraints, in at least one of some ways. */
  StateSet states(List<StateConstraint> common, List<Alternative> ways) {
    return new ConstrainedSet(region, common, ways, null, deadline);
  }

  /**
   * A way for each of some functions to have no finite value, at a state that meets constraints.
   */
  List<Alternative> notFinite(String name, List<Node> functions, StateConstraint... where) {
    List<Alternative> ways = new ArrayList<>();
    for (Node function : functions) {
      if (!function.isConstant() && !isBounded(function)) {
        List<StateConstraint> constraints = new ArrayList<>(List.of(where));
        constraints.add(new StateConstraint(function, StateConstraint.Relation.NOT_FINITE));
        ways.add(new Alternative(name + " has no value", constraints));
      }
    }
    return ways;
  }

  private boolean isBounded(Node function) {
    IntervalEvaluator values = overRegion(function);
    return values.isDefined(0) && Double.isFinite(values.low(0)) && Double.isFinite(values.high(0));
  }

  /** An upper bound on a function over the region, where it is defined. */
  double greatest(Node function) {
    return overRegion(function).high(0);
  }

  /** True only if a function is defined and at most 0 on the whole region. */
  boolean isAtMostZero(Node function) {
    IntervalEvaluator values = overRegion(function);
    return values.isDefined(0) && values.high(0) <= 0;
  }

  /** False only if a function is 0 nowhere in the region. */
  boolean mayVanish(Node function) {
    IntervalEvaluator values = overRegion(function);
    return values.low(0) <= 0 && values.high(0) >= 0;
  }

  private IntervalEvaluator overRegion(Node function) {
    deadline.check();
    IntervalEvaluator values = IntervalProgram.of(List.of(function)).evaluator();
    Cell whole = Cell.of(region);
    values.evaluate(whole.low(), whole.high());
    return values;
  }

  /** The gradient of a function. */
  List<Node> gradient(Node function) {
    deadline.check();
    return model.gradient(function);
  }

  /** Each state that the goal fixes, less its target. An angle's is taken the short way round. */
  Map<Integer, Node> offsetsFromGoal() {
    Goal goal = problem.goal();
    double[] target = goal.nearest(new double[goal.size()]);
    Map<Integer, Node> offsets = new LinkedHashMap<>();
    for (int i = 0; i < goal.size(); i++) {
      if (!goal.isFree(i)) {
        Node offset = graph.state(i).minus(model.goal().getOrDefault(i, graph.constant(target[i])));
        offsets.put(
            i,
            goal.isAngle(i)
                ? graph.apply(
                    Operation.ATAN2,
                    graph.apply(Operation.SIN, offset),
                    graph.apply(Operation.COS, offset))
                : offset);
      }
    }
    return offsets;
  }

  /** The state is farther than the tolerance from the goal. */
  StateConstraint awayFromGoal() {
    List<Node> offsets = List.copyOf(offsetsFromGoal().values());
    Node radius = graph.constant(tolerance);
    return StateConstraint.positive(graph.dot(offsets, offsets).minus(radius.times(radius)));
  }

  /** −F_l − a·u ≥ 0. */
  InputCondition clfCondition() {
    Node v = model.lyapunov();
    return new InputCondition(
        "V",
        model.alongDrift(v).plus(model.lyapunovRate(v)).negated(),
        model.alongInputs(v).stream().map(Node::negated).toList(),
        List.of());
  }

  /** ū_l. The min-norm stabilising input is this times the row of the CLF condition. */
  Node stabilising() {
    InputCondition clf = clfCondition();
    return graph.apply(
        Operation.RATIO,
        graph.apply(Operation.MAX, clf.offset().negated(), graph.constant(0)),
        graph.dot(clf.row(), clf.row()));
  }

  /** F_h + b·u ≥ 0 for each barrier, with the robust margin. */
  List<InputCondition> cbfConditions() {
    return barriers.stream()
        .map(
            barrier -> {
              Node psi = barrier.enforced();
              return cbfCondition(
                  barrier.name(), gradient(psi), barrier.rate().apply(psi), List.of());
            })
        .toList();
  }

  /** The smooth minimum of the enforced barriers, if there are several. */
  Optional<Node> smoothMinimum() {
    if (barriers.size() < 2) {
      return Optional.empty();
    }
    Node least = graph.least(barriers.stream().map(Barrier::enforced).toList());
    // The nearest barrier's weight is 1, which the enclosures of the weights may not show.
    Node total = graph.apply(Operation.MAX, graph.constant(1), graph.sum(weights()));
    return Optional.of(
        least.minus(graph.apply(Operation.LOG, total).over(graph.constant(problem.sharpness()))));
  }

  /** The condition that the DCP methods put on the smooth minimum, times a positive factor. */
  Optional<InputCondition> smoothCondition() {
    return smoothMinimum()
        .map(
            smooth -> {
              List<Node> weights = weights();
              List<List<Node>> gradients =
                  barriers.stream().map(barrier -> gradient(barrier.enforced())).toList();
              List<Node> rates = barriers.stream().map(each -> each.rate().apply(smooth)).toList();
              return cbfCondition(
                  "the barriers' smooth minimum",
                  model.combineRows(weights, gradients),
                  graph.dot(weights, rates),
                  List.of(StateConstraint.nonNegative(smooth)));
            });
  }

  /**
   * exp(−s(ψᵢ − min ψ)) for each barrier. The minimum is taken over the others and capped, so that
   * ψᵢ occurs once: its enclosure is then exactly 1 wherever that barrier is the least.
   */
  private List<Node> weights() {
    List<Node> each = barriers.stream().map(Barrier::enforced).toList();
    int last = each.size() - 1;
    List<Node> upTo = new ArrayList<>(each);
    List<Node> onFrom = new ArrayList<>(each);
    for (int i = 1; i <= last; i++) {
      upTo.set(i, lesser(upTo.get(i - 1), each.get(i)));
      onFrom.set(last - i, lesser(onFrom.get(last - i + 1), each.get(last - i)));
    }
    List<Node> weights = new ArrayList<>();
    for (int i = 0; i <= last; i++) {
      Node before = i > 0 ? upTo.get(i - 1) : onFrom.get(1);
      Node others = lesser(before, i < last ? onFrom.get(i + 1) : before);
      Node lead = lesser(others.minus(each.get(i)), graph.constant(0));
      weights.add(graph.apply(Operation.EXP, lead.times(problem.sharpness())));
    }
    return weights;
  }

  private Node lesser(Node a, Node b) {
    return graph.apply(Operation.MIN, a, b);
  }

  private InputCondition cbfCondition(
      String subject, List<Node> gradient, Node rate, List<StateConstraint> domain) {
    deadline.check();
    Node margin = model.robustMargin(gradient, problem.robustBounds());
    Node offset = graph.dot(gradient, model.drift()).plus(rate).minus(margin);
    return new InputCondition(
        subject, offset, model.combineRows(gradient, model.inputMatrix()), domain);
  }
}
