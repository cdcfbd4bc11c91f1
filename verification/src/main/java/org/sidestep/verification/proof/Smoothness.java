package org.sidestep.verification.proof;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.sidestep.internal.algebra.Kink;
import org.sidestep.internal.algebra.Node;
import org.sidestep.internal.algebra.Operation;
import org.sidestep.internal.symbolic.BarrierKink;
import org.sidestep.internal.symbolic.SymbolicModel;
import org.sidestep.verification.proof.search.Alternative;
import org.sidestep.verification.proof.search.StateConstraint;
import org.sidestep.verification.proof.search.StateSet;

/**
 * The states at which a kink or a jump would break a theorem. The other assumptions speak of one
 * state at a time, and a run that slides along a kink mixes the velocities of its two sides. A kink
 * that no {@link Kink} lists, as in x/|x|, shows as a term with no finite enclosure. For one
 * thread.
 */
final class Smoothness {
  private final ProblemExpressions expressions;
  private final SymbolicModel model;

  Smoothness(ProblemExpressions expressions) {
    this.expressions = expressions;
    model = expressions.model();
  }

  /** The safe states at which an h or a ψ is 0, and has a {@link BarrierKink}. */
  List<StateSet> onBoundary() {
    List<Alternative> ways = new ArrayList<>();
    List<Alternative> singular = new ArrayList<>();
    for (ProblemExpressions.Barrier barrier : expressions.barriers()) {
      for (int order = 0; order < barrier.levels().size(); order++) {
        Node level = barrier.levels().get(order);
        for (BarrierKink kink : harmfulKinks(level)) {
          addCrossing(ways, barrier.name(order), kink, level, "its boundary");
        }
        singular.addAll(singularGradient(barrier.name(order), level, StateConstraint.zero(level)));
      }
    }
    return List.of(
        expressions.states(List.of(), ways), expressions.states(expressions.safe(), singular));
  }

  /**
   * The same on the boundary of the barriers' smooth minimum, which has the kinks of them all. That
   * lies inside the safe set, where {@code model-finite} covers the gradients.
   */
  StateSet onMergedBoundary() {
    List<Alternative> ways = new ArrayList<>();
    for (ProblemExpressions.Barrier barrier : expressions.barriers()) {
      for (BarrierKink kink : harmfulKinks(barrier.enforced())) {
        Node smooth = expressions.smoothMinimum().orElseThrow();
        addCrossing(ways, barrier.enforcedName(), kink, smooth, "the merged boundary");
      }
    }
    return expressions.states(List.of(), ways);
  }

  private List<BarrierKink> harmfulKinks(Node level) {
    return kinks(level)
        .map(kink -> BarrierKink.of(kink, model, expressions.robustBounds()))
        .filter(kink -> !expressions.isAtMostZero(kink.positive()))
        .toList();
  }

  private void addCrossing(
      List<Alternative> ways, String name, BarrierKink harmful, Node level, String boundary) {
    Kink kink = harmful.kink();
    String meaning =
        name + (kink.isJump() ? " jumps or has a corner on " : " has a corner on ") + boundary;
    List<StateConstraint> onKink = new ArrayList<>();
    harmful.zeros().forEach(zero -> onKink.add(StateConstraint.zero(zero)));
    onKink.add(StateConstraint.positive(harmful.positive()));
    expressions.safe().stream().filter(safe -> safe.value() != level).forEach(onKink::add);
    // An enclosure spans a jump, so this is ruled out only where both sides have the same sign.
    ways.add(with(meaning, onKink, StateConstraint.zero(kink.onSurface(level))));
    if (kink.isJump()) {
      // These lie within the last, and unlike it can be confirmed at a state.
      for (int side : new int[] {-1, 1}) {
        ways.add(
            with(
                name + " jumps across " + boundary,
                onKink,
                StateConstraint.positive(kink.onSide(level, side)),
                StateConstraint.negative(kink.onSide(level, -side))));
      }
    }
  }

  /** The safe states outside the goal's ball at which V or its gradient jumps. */
  StateSet ofLyapunov() {
    return expressions.states(expressions.safe(), lyapunovKinks());
  }

  /** The ways in which V or its gradient jumps outside the goal's ball. */
  List<Alternative> lyapunovKinks() {
    return gradientJumps("V", model.lyapunov());
  }

  /**
   * The safe states outside the goal's ball at which a term of the law jumps, and the barrier acts
   * on at least one side. Where it acts on neither, V falls on both. For a standard form with no
   * nominal input.
   */
  StateSet whereBarrierActs() {
    List<Alternative> ways = new ArrayList<>(lyapunovKinks());
    ways.addAll(plantJumps("f or the reference input"));
    addJumps(ways, "α_l(V)", List.of(model.lyapunovRate(model.lyapunov())));
    Node merged = expressions.smoothMinimum().orElse(expressions.barriers().get(0).enforced());
    for (ProblemExpressions.Barrier barrier : expressions.barriers()) {
      ways.addAll(gradientJumps(barrier.enforcedName(), barrier.enforced()));
    }
    addJumps(
        ways,
        "a barrier's rate",
        expressions.barriers().stream().map(each -> each.rate().apply(merged)).distinct().toList());
    if (ways.isEmpty()) {
      return expressions.states(List.of(), ways);
    }
    List<StateConstraint> acts = new ArrayList<>(expressions.safe());
    InputCondition cbf =
        expressions.smoothCondition().orElseGet(() -> expressions.cbfConditions().get(0));
    Node alongDesired = model.graph().dot(cbf.row(), expressions.clfCondition().row());
    acts.add(
        StateConstraint.nonPositive(
            cbf.offset().plus(expressions.stabilising().times(alongDesired))));
    return expressions.states(acts, ways);
  }

  /** Whether f or G may jump anywhere in the region. */
  boolean mayPlantJump() {
    return !plantJumps("f").isEmpty();
  }

  private List<Alternative> plantJumps(String drift) {
    List<Node> g = model.inputMatrix().stream().flatMap(List::stream).toList();
    List<Alternative> ways = new ArrayList<>();
    addJumps(ways, drift, model.drift());
    addJumps(ways, "G", g);
    ways.addAll(expressions.notFinite(drift, model.drift(), expressions.awayFromGoal()));
    ways.addAll(expressions.notFinite("G", g, expressions.awayFromGoal()));
    return ways;
  }

  private List<Alternative> gradientJumps(String name, Node function) {
    Stream<Alternative> listed =
        kinks(function)
            .flatMap(
                kink ->
                    kink.isJump()
                        ? where(name + " jumps", kink, model.graph().constant(1))
                        : where(name + " has a kink", kink, kink.strength()));
    return Stream.concat(
            listed, singularGradient(name, function, expressions.awayFromGoal()).stream())
        .toList();
  }

  private List<Alternative> singularGradient(String name, Node function, StateConstraint where) {
    return expressions.notFinite("the gradient of " + name, expressions.gradient(function), where);
  }

  private void addJumps(List<Alternative> ways, String name, List<Node> functions) {
    functions.stream()
        .flatMap(this::kinks)
        .filter(Kink::isJump)
        .flatMap(kink -> where(name + " jumps", kink, kink.strength()))
        .forEach(ways::add);
  }

  private Stream<Alternative> where(String meaning, Kink kink, Node strength) {
    Node size = model.graph().apply(Operation.ABS, strength);
    return expressions.isAtMostZero(size)
        ? Stream.empty()
        : Stream.of(
            new Alternative(
                meaning,
                StateConstraint.zero(kink.surface()),
                StateConstraint.positive(size),
                expressions.awayFromGoal()));
  }

  /** Those whose surface may pass through the region. */
  private Stream<Kink> kinks(Node function) {
    return Kink.of(function).stream().filter(kink -> expressions.mayVanish(kink.surface()));
  }

  private static Alternative with(
      String meaning, List<StateConstraint> shared, StateConstraint... more) {
    return new Alternative(meaning, Stream.concat(Stream.of(more), shared.stream()).toList());
  }
}
