package org.sidestep.model;

/** The input that a user would apply if there were no obstacle. Threads may share one. */
@FunctionalInterface
public interface Nominal {
  /** Writes the desired input at {@code x}. */
  void desired(double[] x, double[] u);
}
