package org.sidestep.internal.switching;

import static org.sidestep.internal.kernel.Kernel.NO_MATRIX;
import static org.sidestep.internal.kernel.Kernel.NO_VECTOR;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.sidestep.internal.algebra.Derivatives;
import org.sidestep.internal.algebra.Graph;
import org.sidestep.internal.algebra.Node;
import org.sidestep.internal.algebra.Operation;
import org.sidestep.internal.compile.Kernels;
import org.sidestep.internal.interval.IntervalProgram;
import org.sidestep.internal.kernel.Kernel;

/**
 * The functions σ of the coordinates at whose zeros some expressions jump or have a kink: the
 * argument of each sign and abs, and the difference of the two of each min and max. One that is
 * written in terms of another comes after it. Immutable.
 */
final class SwitchingFunctions {
  final int count;
  final int coordinates;

  /** Every σ. */
  final IntervalProgram all;

  /** For each σ, its value and then its gradient. */
  final List<IntervalProgram> each = new ArrayList<>();

  /** For each σ, the others at whose zeros it jumps itself. */
  private final List<BitSet> inner = new ArrayList<>();

  private final @Nullable Kernel values;
  private final @Nullable Kernel gradients;

  /** The functions of some nodes of a graph, each of which comes after its operands. */
  SwitchingFunctions(Graph graph, List<Node> nodes, int coordinates) {
    this.coordinates = coordinates;
    Set<Node> found = new LinkedHashSet<>();
    for (Node node : nodes) {
      Node function = functionOf(node);
      if (function != null && NarrowFeatures.varies(function)) {
        found.add(function);
      }
    }
    List<Node> functions = List.copyOf(found);
    count = functions.size();
    all = IntervalProgram.of(functions);
    Derivatives derivatives = new Derivatives(graph, coordinates);
    List<List<Node>> jacobian = functions.stream().map(derivatives::gradient).toList();
    for (int k = 0; k < count; k++) {
      List<Node> outputs = new ArrayList<>(List.of(functions.get(k)));
      outputs.addAll(jacobian.get(k));
      each.add(IntervalProgram.of(outputs));
      BitSet jumps = new BitSet();
      for (Node node : Graph.needed(List.of(functions.get(k)))) {
        int index = jumps(node) ? functions.indexOf(functionOf(node)) : -1;
        if (index >= 0) {
          jumps.set(index);
        }
      }
      inner.add(jumps);
    }
    values = count == 0 ? null : Kernels.ofVector(functions);
    gradients = count == 0 ? null : Kernels.compile(graph.constant(0), functions, jacobian);
  }

  static boolean jumps(Node node) {
    return switch (node.operation()) {
      case SIGN, SELECT, ATAN2 -> true;
      default -> false;
    };
  }

  private static @Nullable Node functionOf(Node node) {
    List<Node> operands = node.operands();
    return switch (node.operation()) {
      case SIGN, ABS, SELECT, ATAN2 -> simplest(operands.get(0));
      case MIN, MAX -> simplest(operands.get(0).minus(operands.get(1)));
      default -> null;
    };
  }

  /** An expression with the same zeros, in a form that other spellings of it share. */
  private static Node simplest(Node node) {
    List<Node> operands = node.operands();
    if (node.operation() == Operation.NEGATE || node.constantFactor() != 1) {
      return simplest(operands.get(operands.size() - 1));
    }
    if (node.operation() == Operation.SUBTRACT && operands.get(0).id() > operands.get(1).id()) {
      Node reversed = operands.get(1).minus(operands.get(0));
      return reversed.operation() == Operation.SUBTRACT ? reversed : node;
    }
    return node;
  }

  /** Whether one function jumps at the zero of another. */
  boolean jumpsAt(int function, int other) {
    return inner.get(function).get(other);
  }

  void evaluate(double[] point, double[] into) {
    if (values != null) {
      values.run(point, NO_VECTOR, into, NO_MATRIX);
    }
  }

  void evaluate(double[] point, double[] into, double[][] gradientsInto) {
    if (gradients != null) {
      gradients.run(point, NO_VECTOR, into, gradientsInto);
    }
  }
}
