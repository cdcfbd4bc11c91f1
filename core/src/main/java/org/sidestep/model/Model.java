package org.sidestep.model;

import java.util.Optional;

/**
 * A control-affine plant ẋ = f(x) + G(x) u, with a control Lyapunov function V and one or more
 * control barrier functions hᵢ. A state is safe where every hᵢ ≥ 0.
 *
 * <p>A scenario's formulas are compiled to a model, and plain Java can implement one. Threads share
 * a model, so it must keep no state between calls. Each method writes every entry of its output
 * arrays, zeros included, and leaves {@code x} unchanged.
 */
public interface Model {
  /** The number of states, n. */
  int states();

  /** The number of inputs, m. */
  int inputs();

  /** Writes f(x). */
  void drift(double[] x, double[] f);

  /** Writes G(x), as n rows of m. */
  void inputMatrix(double[] x, double[][] g);

  /** Returns V(x) and writes ∇V(x). */
  double lyapunov(double[] x, double[] gradient);

  /** Writes each hᵢ(x) into {@code h[i]} and ∇hᵢ(x) into {@code gradients[i]}. */
  void barriers(double[] x, double[] h, double[][] gradients);

  /** The number of barriers. */
  default int barrierCount() {
    return 1;
  }

  /** The class K rate α_l(V) at which V is asked to fall. */
  default double lyapunovRate(double v) {
    return v;
  }

  /** The extended class K rate α_h(h) at which a barrier may fall. */
  default double barrierRate(double h) {
    return h;
  }

  /**
   * The relative degree of the barriers, 1 or 2. At 2, override {@link #enforcedBarriers} as well.
   */
  default int degree() {
    return 1;
  }

  /**
   * Writes the functions ψᵢ that controllers keep non-negative, and their gradients: hᵢ itself at
   * degree 1, and L_f hᵢ + α_h(hᵢ) at degree 2.
   */
  default void enforcedBarriers(double[] x, double[] psi, double[][] gradients) {
    if (degree() != 1) {
      throw new UnsupportedOperationException("a model of degree 2 must override enforcedBarriers");
    }
    barriers(x, psi, gradients);
  }

  /** Second derivatives, without which a method that needs them does not apply. */
  default Optional<Curvature> curvature() {
    return Optional.empty();
  }
}
