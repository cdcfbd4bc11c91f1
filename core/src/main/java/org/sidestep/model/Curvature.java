package org.sidestep.model;

/**
 * The derivatives of a {@link Model}'s own outputs with respect to the state. Threads may share
 * one. Each method writes every entry of its output.
 */
public interface Curvature {
  /** Writes ∂fᵢ/∂xⱼ into {@code jacobian[i][j]}. */
  void driftJacobian(double[] x, double[][] jacobian);

  /** Writes ∂G/∂x for one state, as n rows of m. */
  void inputMatrixDerivative(int state, double[] x, double[][] derivative);

  /** Writes the n × n Hessian of V. */
  void lyapunovHessian(double[] x, double[][] hessian);

  /** Writes the n × n Hessian of one of the {@link Model#enforcedBarriers enforced barriers}. */
  void barrierHessian(int barrier, double[] x, double[][] hessian);
}
