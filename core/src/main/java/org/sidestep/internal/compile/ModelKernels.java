package org.sidestep.internal.compile;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.sidestep.internal.algebra.Node;
import org.sidestep.internal.kernel.Kernel;
import org.sidestep.internal.kernel.KernelProvider;
import org.sidestep.internal.symbolic.SymbolicModel;

/** Compiles the products that a {@link KernelProvider} offers, and which it describes. */
final class ModelKernels {
  private ModelKernels() {}

  static Kernel velocity(SymbolicModel model) {
    List<List<Node>> g = model.inputMatrix();
    List<Node> u = arguments(model, model.inputs());
    return Kernels.ofVector(
        IntStream.range(0, g.size())
            .mapToObj(i -> model.drift().get(i).plus(model.graph().dot(g.get(i), u)))
            .toList());
  }

  static Kernel lieDerivatives(SymbolicModel model) {
    List<Node> functions = new ArrayList<>(List.of(model.lyapunov()));
    functions.addAll(model.enforcedBarriers());
    List<Node> values = new ArrayList<>();
    functions.forEach(function -> values.addAll(List.of(function, model.alongDrift(function))));
    List<List<Node>> rows = functions.stream().map(model::alongInputs).toList();
    return Kernels.compile(model.graph().constant(0), values, rows);
  }

  static Kernel lieDerivativesOfGradient(SymbolicModel model) {
    Node zero = model.graph().constant(0);
    Node v = model.lyapunov();
    List<Node> gradient = arguments(model, model.states());
    return Kernels.compile(
        zero,
        List.of(v, model.alongDrift(v), zero, model.graph().dot(gradient, model.drift())),
        List.of(model.alongInputs(v), model.combineRows(gradient, model.inputMatrix())));
  }

  private static List<Node> arguments(SymbolicModel model, int count) {
    return IntStream.range(0, count).mapToObj(model.graph()::argument).toList();
  }
}
