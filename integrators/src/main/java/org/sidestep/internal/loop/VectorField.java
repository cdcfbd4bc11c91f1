package org.sidestep.internal.loop;

/** The right side of a differential equation in the y of a {@link ClosedLoop}. */
@FunctionalInterface
public interface VectorField {
  /** The derivative, in a new array. It is NaN where there is none. */
  double[] rate(double time, double[] y);
}
