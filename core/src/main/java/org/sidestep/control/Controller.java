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
   *     applied: Sidestep's own controllers leave in it the admissible input nearest to zero. A
   *     design that {@linkplain Design#recovers recovers} gives one to apply with {@link
   *     Status#INFEASIBLE}.
   * @throws org.sidestep.InputException if the problem is time-varying
   */
  Status control(double[] x, double[] u);

  /**
   * As {@link #control(double[], double[])}, at a time. It serves every problem. A method need not
   * implement it, since it is given time as the last state.
   */
  default Status control(double t, double[] x, double[] u) {
    return control(x, u);
  }

  /** Called before each simulated run, with the control period; 0 means continuous control. */
  default void startRun(double hold) {}

  /**
   * Whether an input depends on earlier calls, in a way that no other interface describes. The
   * simulator then calls it exactly once a tick, in order.
   */
  default boolean hasMemory() {
    return false;
  }

  /**
   * Called once, before any other call, if its method {@linkplain Method#isRandom is random}.
   * Whatever it draws must follow from this seed.
   */
  default void seedDraws(long seed) {}
}
