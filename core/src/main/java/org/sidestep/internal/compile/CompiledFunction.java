package org.sidestep.internal.compile;

import static org.sidestep.internal.kernel.Kernel.NO_MATRIX;
import static org.sidestep.internal.kernel.Kernel.NO_VECTOR;

import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.sidestep.internal.algebra.Node;
import org.sidestep.internal.kernel.Kernel;
import org.sidestep.internal.kernel.Scratch;

/** An expression in one state of its graph, as a function of a number. Threads may share it. */
final class CompiledFunction implements DoubleUnaryOperator {
  private final int state;
  private final Scratch argument;
  private final Lazy<Kernel> kernel;

  /** The c of an expression c·x, as most rates are; otherwise NaN. */
  private final double slope;

  CompiledFunction(Node expression, int state) {
    this.state = state;
    argument = new Scratch(state + 1);
    kernel = new Lazy<>(() -> Kernels.compile(expression, List.of(), List.of()));
    double factor = expression.constantFactor();
    slope = expression.equals(expression.graph().state(state).times(factor)) ? factor : Double.NaN;
  }

  @Override
  public double applyAsDouble(double value) {
    if (!Double.isNaN(slope)) {
      return slope * value;
    }
    double[] x = argument.get();
    x[state] = value;
    return kernel.get().run(x, NO_VECTOR, NO_VECTOR, NO_MATRIX);
  }
}
