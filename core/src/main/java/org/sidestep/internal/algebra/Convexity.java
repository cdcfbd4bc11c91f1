package org.sidestep.internal.algebra;

import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Recognises expressions that are convex in the state by their form, such as distances. */
public final class Convexity {
  /** What is known of an expression. {@code SQUARES} is the squared norm of an affine vector. */
  private enum Form {
    FIXED,
    AFFINE,
    SQUARES,
    CONVEX,
    UNKNOWN
  }

  private final Map<Node, Form> forms = new HashMap<>();

  private Convexity() {}

  /**
   * Whether an expression is certainly convex in the first so many states, whatever the values of
   * the other states and of the arguments.
   */
  public static boolean isConvex(Node root, int states) {
    Convexity known = new Convexity();
    for (Node node : Graph.needed(List.of(root))) {
      boolean varies = node.operation() == Operation.STATE && node.value() < states;
      known.forms.put(node, varies ? Form.AFFINE : known.derive(node));
    }
    return known.of(root) != Form.UNKNOWN;
  }

  private Form of(Node node) {
    return forms.getOrDefault(node, Form.UNKNOWN);
  }

  private boolean isAffine(Node node) {
    return of(node) == Form.FIXED || of(node) == Form.AFFINE;
  }

  private static boolean isPositive(Node node) {
    return node.isConstant() && node.value() > 0;
  }

  private Form derive(Node node) {
    List<Node> operands = node.operands();
    if (operands.stream().allMatch(operand -> of(operand) == Form.FIXED)) {
      return Form.FIXED;
    }
    if (operands.stream().anyMatch(operand -> of(operand) == Form.UNKNOWN)) {
      return Form.UNKNOWN;
    }
    Node a = operands.get(0);
    Node b = operands.get(operands.size() - 1);
    boolean affine = isAffine(a) && isAffine(b);
    boolean squares = operands.stream().allMatch(o -> of(o) == Form.SQUARES || isPositive(o));
    return switch (node.operation()) {
      case ADD -> affine ? Form.AFFINE : squares ? Form.SQUARES : Form.CONVEX;
      case SUBTRACT, NEGATE -> affine ? Form.AFFINE : isAffine(b) ? Form.CONVEX : Form.UNKNOWN;
      case MULTIPLY ->
          affine && a.equals(b) ? Form.SQUARES : of(a) == Form.FIXED ? scaled(b, a) : scaled(a, b);
      case DIVIDE -> scaled(a, b);
      case SQRT -> squares ? Form.CONVEX : Form.UNKNOWN;
      case ABS -> affine ? Form.CONVEX : Form.UNKNOWN;
      case MAX -> Form.CONVEX;
      default -> Form.UNKNOWN;
    };
  }

  private Form scaled(Node node, Node factor) {
    return isPositive(factor) || (isAffine(node) && of(factor) == Form.FIXED)
        ? of(node)
        : Form.UNKNOWN;
  }
}
