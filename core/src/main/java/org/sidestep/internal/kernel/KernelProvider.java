package org.sidestep.internal.kernel;

import org.jspecify.annotations.Nullable;

/** A model that has generated code for the products that simulation and control need most. */
public interface KernelProvider {
  /** Writes f(x) + G(x) p into the vector. */
  Kernel velocity();

  /**
   * Writes L_G V into row 0 of the matrix and L_G ψᵢ into row i + 1; writes V, L_f V, and then ψᵢ,
   * L_f ψᵢ for each barrier into the vector. Null if the barriers are evaluated in loops.
   */
  @Nullable Kernel lieDerivatives();

  /** As {@link #lieDerivatives}, for one ψ whose gradient is p. It writes 0 for ψ itself. */
  Kernel lieDerivativesOfGradient();

  /** Evaluates the barriers that a query needs, and perhaps more. Threads may share the result. */
  BarrierValues.BarrierEvaluator barriers(BarrierQuery query);

  /** Whether the CBF conditions of all the barriers have the same rate. */
  boolean hasEqualRates();
}
