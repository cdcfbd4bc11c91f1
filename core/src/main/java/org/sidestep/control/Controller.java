package org.sidestep.control;

/** A feedback law. A controller keeps working arrays or memory, so each thread needs its own. */
@FunctionalInterface
public interface Controller {
  /**
   * Writes the input for a state.
   *
   * @param x the n states, left unchanged
   * @param u receives the m inputs
   * @return {@link Status#OK}, or the reason that there is no input. {@code u} must then not be
   *     applied: Sidestep's own controllers leave in it the admissible input nearest to zero.
   */
  Status control(double[] x, double[] u);
}
