package org.sidestep.internal.law;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.sidestep.internal.algebra.Graph;
import org.sidestep.internal.algebra.Node;
import org.sidestep.internal.algebra.Operation;
import org.sidestep.internal.binding.FormulaLaw;
import org.sidestep.internal.compile.FusedLawCompiler;
import org.sidestep.internal.symbolic.SymbolicConditions;
import org.sidestep.internal.symbolic.SymbolicModel;
import org.sidestep.internal.turning.Turn;
import org.sidestep.model.Problem;

/** A formula law as expressions in the model's own graph. Option i is argument i. */
public record FusedFormula(FormulaLaw law, Turn.Fixed turn) implements FusedLawCompiler.Law {
  /** A formula may depend on the size of b. */
  @Override
  public SymbolicConditions conditions(SymbolicModel model, Problem problem) {
    return SymbolicConditions.of(model, problem);
  }

  @Override
  public List<Node> input(SymbolicConditions terms) {
    Graph graph = terms.graph();
    // These are respelt as in the built-in laws, where nothing waits for r or for a division.
    Node along = graph.dot(terms.cbfRow(), terms.desired());
    Node against = along.negated();
    List<Node> norms = List.of(terms.cbfNormSquared(), terms.clfNormSquared());
    return graph.rewrite(
        bind(law, terms.model(), values(terms)),
        (node, operands) -> {
          if (node.equals(along) || node.equals(against)) {
            Node direct = terms.desiredAlongBarrier();
            return node.equals(along) ? direct : direct.negated();
          }
          return node.operation() == Operation.DIVIDE && norms.contains(node.operands().get(1))
              ? operands.get(0).times(operands.get(1).reciprocal())
              : withNoBranch(node, operands);
        });
  }

  /** The expressions of each term that a formula may use. */
  Map<String, List<Node>> values(SymbolicConditions terms) {
    Node inverseLength = terms.cbfNormSquared().reciprocal().sqrt();
    return new HashMap<>(
        Map.of(
            "V", List.of(terms.lyapunov()),
            "h", List.of(terms.barrier()),
            "F_l", List.of(terms.clfOffset()),
            "F_h", List.of(terms.cbfOffset()),
            "a", terms.clfRow(),
            "b", terms.cbfRow(),
            "r", terms.desired(),
            "w_p", turn.times(terms.cbfRow()).stream().map(inverseLength::times).toList()));
  }

  /** A law's inputs, with these expressions for its terms, and option i as argument i. */
  public static List<Node> bind(
      FormulaLaw law, SymbolicModel model, Map<String, List<Node>> terms) {
    Map<String, Node> options = new HashMap<>();
    law.options()
        .keySet()
        .forEach(name -> options.put(name, model.graph().argument(options.size())));
    Map<String, List<Node>> used = new HashMap<>(terms);
    used.keySet().retainAll(law.terms());
    return law.bind(model.scalars(), used, options);
  }

  /** Spells max(x, 0) and min(x, 0) as the built-in laws do, so that they are timed alike. */
  private static @Nullable Node withNoBranch(Node node, List<Node> operands) {
    boolean max = node.operation() == Operation.MAX;
    if ((!max && node.operation() != Operation.MIN) || operands.stream().noneMatch(o -> o.is(0))) {
      return null;
    }
    Node x = operands.get(operands.get(0).is(0) ? 1 : 0);
    Node size = node.graph().apply(Operation.ABS, x);
    return (max ? x.plus(size) : x.minus(size)).times(0.5);
  }
}
