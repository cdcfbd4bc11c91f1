package org.sidestep.internal.switching;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.sidestep.internal.algebra.Graph;
import org.sidestep.internal.algebra.Node;
import org.sidestep.internal.algebra.Operation;
import org.sidestep.internal.interval.IntervalEvaluator;
import org.sidestep.internal.interval.IntervalProgram;

/**
 * The quantities through which smooth formulas can change over a short distance. A polynomial
 * cannot. An exponential or a wave can where its argument, a <i>phase</i>, moves by much more than
 * 1. A quotient, a root or a logarithm can where its argument, a <i>size</i>, changes by a large
 * factor. A piece of path on which none does is resolved. Immutable.
 */
final class NarrowFeatures {
  /** On a resolved piece, a phase moves by at most this, and a size by at most its square. */
  private static final double RESOLVED = 2;

  /** Beyond this argument, an exponential is lost in rounding beside 1, or 1 beside it. */
  private static final double SATURATED = 53 * Math.log(2);

  /** The phases, and then the sizes. */
  final IntervalProgram all;

  final List<IntervalProgram> each = new ArrayList<>();
  private final int phases;

  /** The features of some nodes, with some further sizes. */
  NarrowFeatures(List<Node> nodes, List<Node> furtherSizes) {
    Set<Node> found = new LinkedHashSet<>();
    Set<Node> sizes = new LinkedHashSet<>(furtherSizes);
    for (Node node : nodes) {
      if (!node.operands().isEmpty()) {
        collect(node, found, sizes);
      }
    }
    List<Node> features = new ArrayList<>(found.stream().filter(NarrowFeatures::varies).toList());
    phases = features.size();
    sizes.stream().filter(NarrowFeatures::varies).forEach(features::add);
    all = IntervalProgram.of(features);
    features.forEach(feature -> each.add(IntervalProgram.of(List.of(feature))));
  }

  private static void collect(Node node, Set<Node> phases, Set<Node> sizes) {
    Graph graph = node.graph();
    Node a = node.operands().get(0);
    Node b = node.operands().get(node.operands().size() - 1);
    switch (node.operation()) {
      case SIN, COS, TAN -> phases.add(a);
      case EXP, TANH -> phases.add(unsaturated(a));
      case DIVIDE, RATIO -> sizes.add(b);
      case SQRT, LOG -> sizes.add(a);
      case ATAN -> sizes.add(graph.constant(1).plus(a.times(a)));
      case ATAN2 -> sizes.add(a.times(a).plus(b.times(b)));
      case POW -> {
        sizes.add(a);
        if (varies(b)) {
          phases.add(unsaturated(b.times(graph.apply(Operation.LOG, a))));
        }
      }
      default -> {}
    }
  }

  private static Node unsaturated(Node a) {
    Graph graph = a.graph();
    Node capped = graph.apply(Operation.MIN, a, graph.constant(SATURATED));
    return graph.apply(Operation.MAX, capped, graph.constant(-SATURATED));
  }

  /** Whether an expression depends on a coordinate. */
  static boolean varies(Node node) {
    return Graph.needed(List.of(node)).stream().anyMatch(n -> n.operation() == Operation.STATE);
  }

  /** Whether a feature is resolved, given an output that encloses it over a piece. */
  boolean isResolved(int feature, IntervalEvaluator enclosure, int output) {
    double low = enclosure.low(output);
    double high = enclosure.high(output);
    if (enclosure.isNowhereDefined(output)) {
      return true;
    }
    if (feature < phases) {
      return high - low <= RESOLVED;
    }
    double ratio = RESOLVED * RESOLVED;
    return low >= 0 ? high <= ratio * low : low >= ratio * high;
  }
}
