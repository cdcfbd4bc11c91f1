package org.sidestep.internal.algebra;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * A surface on which a function changes from one formula to another: that of an abs, min, max or
 * square root, where its slope may jump, or of a sign, a selection or an atan2, where its value
 * may.
 *
 * <p>Other powers, quotients and inverse sines are not listed. Where one is not smooth, its
 * derivative has no finite enclosure. For one thread.
 */
public final class Kink {
  private static final Set<Operation> BENDS =
      EnumSet.of(Operation.ABS, Operation.MIN, Operation.MAX, Operation.SQRT);
  private static final Set<Operation> JUMPS =
      EnumSet.of(Operation.SIGN, Operation.SELECT, Operation.ATAN2);

  private final Graph graph;
  private final Node node;

  /** The derivative of the function with respect to the node's value. */
  private final Node sensitivity;

  private Kink(Node node, Node sensitivity) {
    this.graph = node.graph();
    this.node = node;
    this.sensitivity = sensitivity;
  }

  /** Those of a function, outermost first. It adds nodes to the graph only if there are any. */
  public static List<Kink> of(Node function) {
    List<Node> order = Graph.needed(function, new BitSet());
    BitSet varies = new BitSet();
    BitSet kinked = new BitSet();
    for (Node node : order) {
      varies.set(node.id(), node.operation() == Operation.STATE || readsAny(node, varies));
      kinked.set(node.id(), varies.get(node.id()) && (switches(node) || readsAny(node, kinked)));
    }
    // Differentiation in reverse mode, down to the innermost kinks.
    Graph graph = function.graph();
    Map<Node, Node> sensitivities = new HashMap<>(Map.of(function, graph.constant(1)));
    List<Kink> kinks = new ArrayList<>();
    for (int k = order.size() - 1; k >= 0; k--) {
      Node node = order.get(k);
      Node sensitivity = sensitivities.get(node);
      if (sensitivity == null || !kinked.get(node.id())) {
        continue;
      }
      if (switches(node)) {
        kinks.add(new Kink(node, sensitivity));
      }
      for (int i = 0; i < node.operands().size(); i++) {
        Node operand = node.operands().get(i);
        if (kinked.get(operand.id())) {
          sensitivities.merge(operand, sensitivity.times(partial(node, i)), Node::plus);
        }
      }
    }
    return kinks;
  }

  private static boolean switches(Node node) {
    return BENDS.contains(node.operation()) || JUMPS.contains(node.operation());
  }

  private static boolean readsAny(Node node, BitSet marked) {
    for (Node operand : node.operands()) {
      if (marked.get(operand.id())) {
        return true;
      }
    }
    return false;
  }

  /** The derivative of a node with respect to one operand, for which a state stands in. */
  private static Node partial(Node node, int operand) {
    Graph graph = node.graph();
    List<Node> operands = node.operands();
    Node[] standIns =
        IntStream.range(0, operands.size())
            .mapToObj(i -> operands.get(i).isConstant() ? operands.get(i) : graph.state(i))
            .toArray(Node[]::new);
    Node slope =
        new Derivatives(graph, standIns.length)
            .gradient(graph.apply(node.operation(), standIns))
            .get(operand);
    return graph
        .rewrite(
            List.of(slope),
            (each, unused) ->
                each.operation() == Operation.STATE ? operands.get((int) each.value()) : null)
        .get(0);
  }

  /** Whether the function's value may jump here, and not only its slope. */
  public boolean isJump() {
    return JUMPS.contains(node.operation());
  }

  /** Whether it is the zero of a square root, where {@link #surface} does not change sign. */
  public boolean isRoot() {
    return node.operation() == Operation.SQRT;
  }

  /** A function that is zero on the surface, and nowhere else. */
  public Node surface() {
    return switch (node.operation()) {
      case MIN, MAX -> first().minus(second());
      case ATAN2 -> graph.apply(Operation.MAX, graph.apply(Operation.ABS, first()), second());
      default -> first();
    };
  }

  /**
   * On the surface, a multiple of how much changes across it. It is zero where nothing does, as in
   * max(x, 0)² or sign(x)·x. At a bend it is positive where the function is convex, as max is, and
   * negative where it is concave, as min is.
   */
  public Node strength() {
    return onSurface(factor());
  }

  /**
   * Near the surface s = 0, a positive multiple of what multiplies |s| at a bend, or sign(s) at a
   * jump.
   */
  public Node factor() {
    return switch (node.operation()) {
      case ATAN2 -> graph.constant(1);
      case SELECT -> sensitivity.times(node.operands().get(2).minus(second()));
      case MIN -> sensitivity.negated();
      default -> sensitivity;
    };
  }

  /**
   * An expression that equals another on the surface, and does not bend there. Its jumps stay, so
   * that an enclosure still holds the values on both sides of them.
   */
  public Node onSurface(Node expression) {
    if (node.operation() == Operation.ATAN2) {
      return expression;
    }
    List<Node> equal = equalOnSurface();
    int variable = equal.get(0).isConstant() ? 1 : 0;
    Node replaced = equal.get(variable);
    Node value = equal.get(1 - variable);
    return graph
        .rewrite(
            List.of(expression),
            (each, operands) -> {
              if (each == replaced) {
                return value;
              }
              if (each.operation() == Operation.SELECT) {
                Node test = each.operands().get(0);
                return graph.apply(Operation.SELECT, test, operands.get(1), operands.get(2));
              }
              return JUMPS.contains(each.operation()) ? each : null;
            })
        .get(0);
  }

  /** Two nodes that are equal there. A selection tests the difference of a min's or max's two. */
  private List<Node> equalOnSurface() {
    boolean selects = node.operation() == Operation.SELECT;
    if (node.operation() == Operation.MIN || node.operation() == Operation.MAX) {
      return node.operands();
    }
    if (selects && first().operation() == Operation.SUBTRACT) {
      return first().operands();
    }
    boolean negated = selects && first().operation() == Operation.NEGATE;
    return List.of(negated ? first().operands().get(0) : first(), graph.constant(0));
  }

  /** The formula that an expression follows on one side of a jump, which is −1 or 1. */
  public Node onSide(Node expression, int side) {
    return graph
        .rewrite(
            List.of(expression),
            (each, operands) -> {
              if (!JUMPS.contains(each.operation()) || each.operands().get(0) != first()) {
                return null;
              }
              return switch (each.operation()) {
                case SIGN -> graph.constant(side);
                case SELECT -> operands.get(side < 0 ? 1 : 2);
                default -> each == node ? graph.constant(side * Math.PI) : null;
              };
            })
        .get(0);
  }

  private Node first() {
    return node.operands().get(0);
  }

  private Node second() {
    return node.operands().get(1);
  }
}
