package org.sidestep.internal.algebra;

import java.math.BigDecimal;
import java.util.List;

/**
 * One expression of a {@link Graph}. A graph holds each expression once, so two nodes are the same
 * expression when they are the same object. The arithmetic here simplifies as it builds.
 */
public final class Node {
  private final Graph graph;
  private final int id;
  private final Operation operation;
  private final List<Node> operands;
  private final double value;

  Node(Graph graph, int id, Operation operation, List<Node> operands, double value) {
    this.graph = graph;
    this.id = id;
    this.operation = operation;
    this.operands = operands;
    this.value = value;
  }

  /** Its place in the graph, which is after that of every operand. */
  public int id() {
    return id;
  }

  public Graph graph() {
    return graph;
  }

  public Operation operation() {
    return operation;
  }

  public List<Node> operands() {
    return operands;
  }

  /** The value of a constant, or the index of a state or an argument. */
  public double value() {
    return value;
  }

  public boolean isConstant() {
    return operation == Operation.CONSTANT;
  }

  /** Whether it is a constant that equals its own shortest decimal: 3 or 0.125, but not 0.1. */
  public boolean isExactConstant() {
    return isConstant()
        && Double.isFinite(value)
        && new BigDecimal(value).compareTo(BigDecimal.valueOf(value)) == 0;
  }

  /** Whether it is exactly this constant. */
  public boolean is(double constant) {
    return isConstant() && value == constant;
  }

  /** The c of a product c·x with a constant, and otherwise 1. */
  public double constantFactor() {
    return operation == Operation.MULTIPLY && operands.get(0).isConstant()
        ? operands.get(0).value
        : 1;
  }

  /** Whether a number is a power of two, with either sign, whose reciprocal is a normal number. */
  public static boolean hasExactReciprocal(double value) {
    return Math.abs(1 / value) >= Double.MIN_NORMAL
        && Math.abs(value) == Math.scalb(1.0, Math.getExponent(value));
  }

  public Node plus(Node other) {
    return graph.apply(Operation.ADD, this, other);
  }

  public Node minus(Node other) {
    return graph.apply(Operation.SUBTRACT, this, other);
  }

  public Node times(Node other) {
    return graph.apply(Operation.MULTIPLY, this, other);
  }

  public Node times(double factor) {
    return times(graph.constant(factor));
  }

  public Node over(Node other) {
    return graph.apply(Operation.DIVIDE, this, other);
  }

  public Node negated() {
    return graph.apply(Operation.NEGATE, this);
  }

  public Node reciprocal() {
    return graph.constant(1).over(this);
  }

  public Node sqrt() {
    return graph.apply(Operation.SQRT, this);
  }

  /**
   * max(this, 0) times a factor, for a law whose result is checked: it is not finite unless this
   * is. It is spelt (x + |x|)/2, since C compilers make max a branch and HotSpot makes it slow.
   */
  public Node positivePartTimes(Node factor) {
    return plus(graph.apply(Operation.ABS, this)).times(factor.times(0.5));
  }
}
