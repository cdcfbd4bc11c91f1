package org.sidestep.internal.compile;

import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.sidestep.internal.algebra.Node;
import org.sidestep.internal.kernel.Kernel;
import org.sidestep.internal.symbolic.Equations;
import org.sidestep.internal.symbolic.SymbolicModel;

/** A kernel that is compiled when first needed, since most uses need few. Threads may share it. */
final class LazyKernel {
  static final double[] NO_VECTOR = {};
  static final double[][] NO_MATRIX = {};

  private final Equations equations;
  private final Function<SymbolicModel, Kernel> recipe;
  private volatile @Nullable Kernel kernel;

  LazyKernel(Equations equations, Function<SymbolicModel, Kernel> recipe) {
    this.equations = equations;
    this.recipe = recipe;
  }

  static LazyKernel ofVector(Equations equations, Function<SymbolicModel, List<Node>> vector) {
    return new LazyKernel(
        equations, m -> Kernels.compile(m.graph().constant(0), vector.apply(m), List.of()));
  }

  static LazyKernel ofMatrix(
      Equations equations, Function<SymbolicModel, List<List<Node>>> matrix) {
    return new LazyKernel(
        equations, m -> Kernels.compile(m.graph().constant(0), List.of(), matrix.apply(m)));
  }

  Kernel get() {
    Kernel ready = kernel;
    return ready == null ? compile() : ready;
  }

  double run(double[] x, double[] vector, double[][] matrix) {
    return get().run(x, NO_VECTOR, vector, matrix);
  }

  private synchronized Kernel compile() {
    Kernel ready = kernel;
    if (ready == null) {
      ready = recipe.apply(new SymbolicModel(equations));
      kernel = ready;
    }
    return ready;
  }
}
