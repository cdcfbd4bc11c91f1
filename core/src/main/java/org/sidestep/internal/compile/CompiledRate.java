package org.sidestep.internal.compile;

import java.util.List;
import java.util.function.BiFunction;
import org.sidestep.internal.algebra.Node;
import org.sidestep.internal.formula.Syntax;
import org.sidestep.internal.kernel.Scratch;
import org.sidestep.internal.symbolic.Equations;
import org.sidestep.internal.symbolic.SymbolicModel;

/** A class K rate as a function of one number. Threads may share it. */
final class CompiledRate {
  private static final Scratch ARGUMENT = new Scratch(1);

  private final boolean identity;
  private final LazyKernel kernel;

  CompiledRate(
      Equations equations,
      Syntax formula,
      String name,
      BiFunction<SymbolicModel, Node, Node> rate) {
    identity = formula instanceof Syntax.Name only && only.name().equals(name);
    kernel =
        new LazyKernel(
            equations,
            m -> Kernels.compile(rate.apply(m, m.graph().state(0)), List.of(), List.of()));
  }

  double at(double value) {
    if (identity) {
      return value;
    }
    double[] argument = ARGUMENT.get();
    argument[0] = value;
    return kernel.run(argument, LazyKernel.NO_VECTOR, LazyKernel.NO_MATRIX);
  }
}
