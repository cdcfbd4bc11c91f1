package org.sidestep.internal.symbolic;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.sidestep.internal.algebra.Graph;
import org.sidestep.internal.algebra.Node;
import org.sidestep.internal.algebra.Operation;
import org.sidestep.internal.numeric.SmoothMinimum;
import org.sidestep.model.Problem;

/**
 * The CLF condition F_l + a·u ≤ 0 and the one CBF condition F_h + b·u ≥ 0, as expressions. Several
 * barriers are merged by their smooth minimum.
 *
 * @param barrier ψ, or the smooth minimum; infinite if there is no barrier
 * @param cbfScale the power of two by which F_h and b have both been multiplied
 * @param nominal the desired input; empty if r is the min-norm stabilising input
 */
public record SymbolicConditions(
    SymbolicModel model,
    Node lyapunov,
    Node clfOffset,
    List<Node> clfRow,
    Node barrier,
    Node cbfOffset,
    List<Node> cbfRow,
    double cbfScale,
    List<Node> nominal) {

  /** The terms of a problem in standard form, with the rows of any table written out. */
  public static SymbolicConditions of(SymbolicModel model, Problem problem) {
    Graph graph = model.graph();
    List<Node> each = model.enforcedBarriers();
    if (each.isEmpty()) {
      List<Node> flat = Collections.nCopies(model.states(), graph.constant(0));
      return of(model, problem, graph.constant(Double.POSITIVE_INFINITY), flat, List.of());
    }
    if (each.size() == 1) {
      return of(
          model, problem, each.get(0), model.gradient(each.get(0)), List.of(graph.constant(1)));
    }
    double sharpness = problem.sharpness();
    Node least = graph.least(each);
    Node floor = graph.constant(SmoothMinimum.LEAST_EXPONENT);
    List<Node> weights =
        each.stream()
            .map(psi -> graph.apply(Operation.MAX, least.minus(psi).times(sharpness), floor))
            .map(exponent -> graph.apply(Operation.EXP, exponent))
            .toList();
    Node total = graph.sum(weights);
    return of(
        model,
        problem,
        least.minus(graph.apply(Operation.LOG, total).over(graph.constant(sharpness))),
        model.combineRows(weights, model.jacobian(each)).stream()
            .map(entry -> entry.times(total.reciprocal()))
            .toList(),
        model.groups().stream()
            .map(group -> weights.subList(group.first(), group.first() + group.group().rows()))
            .map(own -> graph.sum(own).times(total.reciprocal()))
            .toList());
  }

  /**
   * As {@link #of(SymbolicModel, Problem)}, but without a power of two that is a factor of the
   * whole gradient of a single barrier, such as the 2 of a sum of squares. The CBF condition admits
   * the same inputs, and a law saves several products with no change in its rounding.
   */
  public static SymbolicConditions scaled(SymbolicModel model, Problem problem) {
    List<Node> each = model.enforcedBarriers();
    if (each.size() != 1) {
      return of(model, problem);
    }
    List<Node> gradient = model.gradient(each.get(0));
    List<Double> factors =
        gradient.stream()
            .filter(entry -> !entry.isConstant())
            .map(entry -> Math.abs(entry.constantFactor()))
            .distinct()
            .toList();
    boolean common = factors.size() == 1 && Node.hasExactReciprocal(factors.get(0));
    List<Node> whole = List.of(model.graph().constant(1));
    return of(model, problem, each.get(0), gradient, whole, common ? 1 / factors.get(0) : 1);
  }

  /**
   * The terms for a smooth minimum that the caller has formed.
   *
   * @param groupWeights the total weight of each of the model's groups; they add up to 1
   */
  public static SymbolicConditions of(
      SymbolicModel model,
      Problem problem,
      Node barrier,
      List<Node> gradient,
      List<Node> groupWeights) {
    return of(model, problem, barrier, gradient, groupWeights, 1);
  }

  private static SymbolicConditions of(
      SymbolicModel model,
      Problem problem,
      Node barrier,
      List<Node> unscaled,
      List<Node> groupWeights,
      double scale) {
    Graph graph = model.graph();
    List<Node> gradient = unscaled.stream().map(entry -> entry.times(scale)).toList();
    Map<Node, List<Node>> byRate = new LinkedHashMap<>();
    for (int i = 0; i < groupWeights.size(); i++) {
      byRate
          .computeIfAbsent(model.groups().get(i).rate(barrier), unused -> new ArrayList<>())
          .add(groupWeights.get(i));
    }
    List<Node> rates = List.copyOf(byRate.keySet());
    Node rate =
        switch (rates.size()) {
          case 0 -> graph.constant(1);
          case 1 -> rates.get(0);
          default -> graph.dot(rates, byRate.values().stream().map(graph::sum).toList());
        };
    Node v = model.lyapunov();
    return new SymbolicConditions(
        model,
        v,
        model.alongDrift(v).plus(model.lyapunovRate(v)),
        model.alongInputs(v),
        barrier,
        graph
            .dot(gradient, model.drift())
            .minus(model.robustMargin(gradient, problem.robustBounds()))
            .plus(rate.times(scale)),
        model.combineRows(gradient, model.inputMatrix()),
        scale,
        problem.nominal().isPresent() ? model.nominal() : List.of());
  }

  public Graph graph() {
    return model.graph();
  }

  /** ‖a‖². */
  public Node clfNormSquared() {
    return graph().dot(clfRow, clfRow);
  }

  /** ‖b‖². */
  public Node cbfNormSquared() {
    return graph().dot(cbfRow, cbfRow);
  }

  /**
   * The input r. Where ‖a‖² is zero or too small to be exact, its reciprocal is infinite, so r is
   * not finite and a fused law declines.
   */
  public List<Node> desired() {
    if (!nominal.isEmpty()) {
      return nominal;
    }
    Node stabilising = stabilising();
    return clfRow.stream().map(a -> a.times(stabilising).negated()).toList();
  }

  /** −F_h − b·r, by which r breaks the CBF condition. */
  public Node shortfall() {
    return desiredAlongBarrier().negated().minus(cbfOffset);
  }

  /** b·r. Since a·b is ready long before ū_l is, this waits on one product and not on all of r. */
  public Node desiredAlongBarrier() {
    return nominal.isEmpty()
        ? stabilising().times(graph().dot(clfRow, cbfRow)).negated()
        : graph().dot(cbfRow, nominal);
  }

  private Node stabilising() {
    return clfOffset.positivePartTimes(clfNormSquared().reciprocal());
  }
}
