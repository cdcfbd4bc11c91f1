package org.sidestep.internal.symbolic;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;
import java.util.stream.IntStream;
import org.sidestep.internal.algebra.Graph;
import org.sidestep.internal.algebra.Node;
import org.sidestep.model.Box;
import org.sidestep.model.Problem;

/**
 * A control law as expressions, and the test of whether they hold at a state.
 *
 * @param finite the input is valid only where this is finite
 * @param margin and only where this is at least 0: its distance inside the limits
 */
public record ClosedForm(List<Node> input, Node finite, Node margin) {

  /**
   * Adds to a law the checks that every law needs. An input that is right without limits and lies
   * inside them is right with them, both for a projection and for a convex program.
   */
  public static ClosedForm checked(SymbolicConditions terms, List<Node> input, Problem problem) {
    Box limits = problem.limits().orElse(null);
    Graph graph = terms.graph();
    SymbolicModel model = terms.model();
    boolean moving = model.hasMovingOffset();
    List<Node> watched = new ArrayList<>(input);
    // An overflow in these would round a multiplier to zero, and leave the input finite but wrong.
    List<Node> required =
        new ArrayList<>(
            List.of(
                terms.clfNormSquared(),
                terms.cbfNormSquared(),
                terms.clfOffset(),
                terms.cbfOffset()));
    IntStream.range(0, model.states()).mapToObj(graph::state).forEach(required::add);
    BitSet covered = new BitSet();
    input.forEach(node -> markFiniteWith(node, covered));
    for (Node node : required) {
      if (!covered.get(node.id())) {
        watched.add(node);
        markFiniteWith(node, covered);
      }
    }
    List<Node> margins = new ArrayList<>();
    for (int j = 0; limits != null && j < input.size(); j++) {
      Node limited = moving ? input.get(j).plus(model.inputOffset().get(j)) : input.get(j);
      if (Double.isFinite(limits.low(j))) {
        margins.add(limited.minus(graph.constant(limits.low(j))));
      }
      if (Double.isFinite(limits.high(j))) {
        margins.add(graph.constant(limits.high(j)).minus(limited));
      }
    }
    return new ClosedForm(
        input, graph.sum(watched), margins.isEmpty() ? graph.constant(0) : graph.least(margins));
  }

  /** Marks the nodes that are finite wherever a root is, and so need no test of their own. */
  private static void markFiniteWith(Node root, BitSet marked) {
    Deque<Node> pending = new ArrayDeque<>(List.of(root));
    while (!pending.isEmpty()) {
      Node node = pending.pop();
      if (!marked.get(node.id())) {
        marked.set(node.id());
        switch (node.operation()) {
          case ADD, SUBTRACT, MULTIPLY, NEGATE, ABS, SQRT, SIN, COS ->
              pending.addAll(node.operands());
          case DIVIDE -> pending.add(node.operands().get(0));
          default -> {}
        }
      }
    }
  }
}
