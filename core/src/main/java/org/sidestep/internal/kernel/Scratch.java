package org.sidestep.internal.kernel;

/** Each thread's array for the values that pass between the parts of one long generated method. */
public final class Scratch {
  private final ThreadLocal<double[]> arrays;

  public Scratch(int size) {
    arrays = ThreadLocal.withInitial(() -> new double[size]);
  }

  /** The calling thread's array. */
  public double[] get() {
    return arrays.get();
  }
}
