package org.sidestep.model;

/** How a method keeps several barriers. With one barrier the two ways are the same. */
public enum Enforcement {
  /** One CBF condition for each barrier. */
  EACH_BARRIER,

  /**
   * One CBF condition, on −ln(Σ exp(−s ψᵢ))/s. That is at most the least ψᵢ, so the set it keeps is
   * a little smaller than the safe set.
   */
  SMOOTH_MINIMUM
}
