package org.sidestep.verification.proof;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.sidestep.internal.algebra.Graph;
import org.sidestep.internal.algebra.Node;
import org.sidestep.internal.symbolic.SymbolicModel;
import org.sidestep.model.Model;
import org.sidestep.model.Problem;
import org.sidestep.verification.proof.search.Alternative;
import org.sidestep.verification.proof.search.ConstrainedSet;
import org.sidestep.verification.proof.search.StateConstraint;
import org.sidestep.verification.proof.search.StateSet;

/**
 * The equilibria of DCP on the boundary of one barrier in the plane that do not repel along it.
 *
 * <p>Where h = 0 and ū_h > 0 the state moves along the tangent τ = (−∂h/∂x₂, ∂h/∂x₁), at a speed
 * proportional to kM − N, with N = −F_u·τ and M = ū_h G w_p·τ. So each such point is an equilibrium
 * at the gain κ = N/M. It is unstable if that speed rises along τ at k = κ, which is where det G ·
 * (N ∇M·τ − M ∇N·τ) > 0. Written so, the test has no pole where ū_h reaches 0.
 */
final class BoundaryEquilibria {
  private static final String MEANING = "DCP rests on the boundary, and is not repelled along it";

  private final ProblemExpressions expressions;
  private final Node resistance;
  private final Node turning;
  private final List<StateConstraint> notRepelling;

  /**
   * For a problem in standard form to which this {@link #whyNotApplicable applies}.
   *
   * @param sense 1 if the first input is turned towards the second, and −1 for the reverse
   */
  BoundaryEquilibria(ProblemExpressions expressions, int sense) {
    this.expressions = expressions;
    SymbolicModel model = expressions.model();
    Graph graph = model.graph();
    ProblemExpressions.Barrier barrier = expressions.barriers().get(0);
    Node h = barrier.enforced();
    List<Node> normal = model.gradient(h);
    List<Node> tangent = List.of(normal.get(1).negated(), normal.get(0));
    List<List<Node>> g = model.inputMatrix();
    Node determinant =
        g.get(0)
            .get(0)
            .times(g.get(1).get(1))
            .minus(g.get(0).get(1).times(g.get(1).get(0)))
            .times(sense);

    List<Node> descent = expressions.clfCondition().row();
    List<Node> b = model.alongInputs(h);
    Node bSquared = graph.dot(b, b);
    Node stabilising = expressions.stabilising();
    Node shortfall =
        model
            .alongDrift(h)
            .plus(barrier.rate().apply(graph.constant(0)))
            .plus(stabilising.times(graph.dot(descent, b)))
            .negated();
    Node correction = shortfall.over(bSquared);
    List<Node> reach = model.combineRows(tangent, g);
    resistance =
        graph
            .dot(tangent, model.drift())
            .plus(stabilising.times(graph.dot(reach, descent)))
            .plus(correction.times(graph.dot(reach, b)))
            .negated();
    // G w_p = det G · τ/‖b‖.
    turning =
        correction.times(determinant).times(graph.dot(tangent, tangent)).over(bSquared.sqrt());
    Node repulsion =
        resistance
            .times(graph.dot(model.gradient(turning), tangent))
            .minus(turning.times(graph.dot(model.gradient(resistance), tangent)))
            .times(determinant);
    notRepelling =
        List.of(
            StateConstraint.zero(h),
            StateConstraint.positive(shortfall),
            StateConstraint.nonPositive(repulsion));
  }

  /** Why the argument above does not hold for a problem, as a clause; empty if it holds. */
  static Optional<String> whyNotApplicable(Problem problem) {
    Model model = problem.model();
    boolean planar = model.states() == 2 && model.inputs() == 2 && !problem.isTimeVarying();
    if (!planar || model.barrierCount() != 1 || model.degree() != 1) {
      return Optional.of("it needs two states, two inputs, one barrier of degree 1, and no time");
    }
    if (!model.hasLyapunov()
        || problem.nominal().isPresent()
        || problem.limits().isPresent()
        || Arrays.stream(problem.robustBounds()).anyMatch(bound -> bound > 0)) {
      return Optional.of("it needs a V, and no nominal input, input limits or robust margin");
    }
    return Optional.empty();
  }

  /** Those at one gain. */
  StateSet atGain(double k) {
    StateConstraint atRest = StateConstraint.zero(turning.times(k).minus(resistance));
    return expressions.states(notRepelling, List.of(new Alternative(MEANING, atRest)));
  }

  /** Those at any gain, with an objective that is least where sign·κ is greatest. */
  StateSet byGain(int sign) {
    return new ConstrainedSet(
        expressions.region(),
        notRepelling,
        List.of(new Alternative(MEANING)),
        resistance.over(turning).times(-sign),
        expressions.deadline());
  }
}
