package org.sidestep.internal.compile;

import static org.sidestep.internal.compile.LazyKernel.NO_VECTOR;

import java.util.List;
import java.util.stream.IntStream;
import org.sidestep.internal.algebra.Node;
import org.sidestep.internal.symbolic.Equations;
import org.sidestep.internal.symbolic.SymbolicModel;
import org.sidestep.model.Curvature;

/** The second derivatives of a {@link CompiledModel}. Threads may share it. */
final class CompiledCurvature implements Curvature {
  private final LazyKernel drift;
  private final List<LazyKernel> inputMatrix;
  private final LazyKernel lyapunov;
  private final List<LazyKernel> barriers;

  CompiledCurvature(Equations equations) {
    drift = LazyKernel.ofMatrix(equations, m -> m.jacobian(m.drift()));
    inputMatrix =
        IntStream.range(0, equations.states().size())
            .mapToObj(i -> LazyKernel.ofMatrix(equations, m -> inputMatrixDerivative(m, i)))
            .toList();
    lyapunov = LazyKernel.ofMatrix(equations, m -> m.jacobian(m.gradient(m.lyapunov())));
    barriers =
        IntStream.range(0, equations.barriers().size())
            .mapToObj(
                i ->
                    LazyKernel.ofMatrix(
                        equations, m -> m.jacobian(m.gradient(m.enforcedBarriers().get(i)))))
            .toList();
  }

  @Override
  public void driftJacobian(double[] x, double[][] jacobian) {
    drift.run(x, NO_VECTOR, jacobian);
  }

  @Override
  public void inputMatrixDerivative(int state, double[] x, double[][] derivative) {
    inputMatrix.get(state).run(x, NO_VECTOR, derivative);
  }

  private static List<List<Node>> inputMatrixDerivative(SymbolicModel model, int state) {
    return model.inputMatrix().stream()
        .map(row -> row.stream().map(entry -> model.gradient(entry).get(state)).toList())
        .toList();
  }

  @Override
  public void lyapunovHessian(double[] x, double[][] hessian) {
    lyapunov.run(x, NO_VECTOR, hessian);
  }

  @Override
  public void barrierHessian(int barrier, double[] x, double[][] hessian) {
    barriers.get(barrier).run(x, NO_VECTOR, hessian);
  }
}
