package org.sidestep.internal.algebra;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * Symbolic partial derivatives with respect to the states. For one thread.
 *
 * <p>At a kink, abs has slope 0, min and max follow their first argument, and a root of something
 * with a stationary zero, such as sqrt(x² + y²) at the origin, has slope 0. In code, its higher
 * derivatives are 0 there too.
 */
public final class Derivatives {
  private final Graph graph;
  private final int states;
  private final Node zero;
  private final Node one;

  public Derivatives(Graph graph, int states) {
    this.graph = graph;
    this.states = states;
    zero = graph.constant(0);
    one = graph.constant(1);
  }

  /** The gradient of an expression. */
  public List<Node> gradient(Node root) {
    List<Node> order = Graph.needed(root, new BitSet());
    Map<Node, Integer> places = new HashMap<>();
    int[][] operands = new int[order.size()][];
    int[] statePlaces = new int[states];
    Arrays.fill(statePlaces, -1);
    for (int k = 0; k < operands.length; k++) {
      Node node = order.get(k);
      places.put(node, k);
      operands[k] = new int[node.operands().size()];
      Arrays.setAll(operands[k], i -> Objects.requireNonNull(places.get(node.operands().get(i))));
      if (node.operation() == Operation.STATE && node.value() < states) {
        statePlaces[(int) node.value()] = k;
      }
    }
    List<Node> gradient = new ArrayList<>();
    for (int place : statePlaces) {
      gradient.add(place < 0 ? zero : graph.differentiate(() -> partial(order, operands, place)));
    }
    return gradient;
  }

  /** The derivative of the last node with respect to the one at a place in the order. */
  private Node partial(List<Node> order, int[][] operands, int variable) {
    Node[] slopes = new Node[operands.length];
    Arrays.fill(slopes, zero);
    slopes[variable] = one;
    for (int k = variable + 1; k < slopes.length; k++) {
      int[] read = operands[k];
      if (read.length > 0) {
        Node da = slopes[read[0]];
        Node db = slopes[read[Math.min(1, read.length - 1)]];
        Node dc = slopes[read[read.length - 1]];
        if (isSquaredRoot(order.get(k))) {
          // The square of a norm is smooth at its centre, which the chain rule cannot see.
          slopes[k] = slopes[operands[read[0]][0]];
        } else if (da != zero || db != zero || dc != zero) {
          slopes[k] = chainRule(order.get(k), da, db, dc);
        }
      }
    }
    return slopes[slopes.length - 1];
  }

  private static boolean isSquaredRoot(Node node) {
    List<Node> factors = node.operands();
    return node.operation() == Operation.MULTIPLY
        && factors.get(0) == factors.get(1)
        && factors.get(0).operation() == Operation.SQRT;
  }

  private Node chainRule(Node node, Node da, Node db, Node dc) {
    Node a = node.operands().get(0);
    Node b = node.operands().get(Math.min(1, node.operands().size() - 1));
    return switch (node.operation()) {
      case CONSTANT, STATE, ARGUMENT, SIGN -> zero;
      case ADD -> da.plus(db);
      case SUBTRACT -> da.minus(db);
      case MULTIPLY -> a == b ? a.times(da).times(2) : da.times(b).plus(a.times(db));
      case DIVIDE -> da.minus(node.times(db)).over(b);
      case RATIO -> ratio(zeroWhereZero(da.minus(node.times(db)), b), b);
      case NEGATE -> da.negated();
      case POW -> power(node, da, db);
      case SIN -> graph.apply(Operation.COS, a).times(da);
      case COS -> graph.apply(Operation.SIN, a).times(da).negated();
      case TAN -> one.plus(node.times(node)).times(da);
      case ASIN -> da.over(one.minus(a).times(one.plus(a)).sqrt());
      case ACOS -> da.over(one.minus(a).times(one.plus(a)).sqrt()).negated();
      case ATAN -> da.over(one.plus(a.times(a)));
      case ATAN2 -> b.times(da).minus(a.times(db)).over(a.times(a).plus(b.times(b)));
      case SINH -> graph.apply(Operation.COSH, a).times(da);
      case COSH -> graph.apply(Operation.SINH, a).times(da);
      case TANH -> one.minus(node.times(node)).times(da);
      case EXP -> node.times(da);
      case LOG -> da.over(a);
      case SQRT -> ratio(da.times(0.5), node);
      case ABS -> graph.apply(Operation.SIGN, a).times(da);
      case MIN -> graph.apply(Operation.SELECT, a.minus(b), da, db);
      case MAX -> graph.apply(Operation.SELECT, b.minus(a), da, db);
      case SELECT -> graph.apply(Operation.SELECT, a, db, dc);
    };
  }

  private Node power(Node node, Node da, Node db) {
    Node base = node.operands().get(0);
    Node exponent = node.operands().get(1);
    Node lowered = exponent.minus(one);
    Node alongBase =
        lowered.isConstant() && lowered.value() < 0
            ? ratio(da, graph.apply(Operation.POW, base, lowered.negated()))
            : graph.apply(Operation.POW, base, lowered).times(da);
    Node alongExponent = db.is(0) ? db : node.times(graph.apply(Operation.LOG, base)).times(db);
    return exponent.times(alongBase).plus(alongExponent);
  }

  /**
   * Keeps the slope of a ratio finite at 0/0. A proof must still find that it has no bound there.
   */
  private Node zeroWhereZero(Node value, Node test) {
    if (graph.isStrict()) {
      return value;
    }
    Node sign = graph.apply(Operation.SIGN, test);
    return value.times(sign.times(sign));
  }

  private Node ratio(Node top, Node bottom) {
    return graph.apply(Operation.RATIO, top, bottom);
  }
}
