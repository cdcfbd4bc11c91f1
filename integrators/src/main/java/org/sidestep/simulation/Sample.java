package org.sidestep.simulation;

/** The closed loop at one instant of a run. Immutable. */
public final class Sample {
  private final double time;
  private final double[] state;
  private final double[] memory;
  private final double[] input;
  private final double barrier;
  private final double lyapunov;
  private final int mode;

  /** Takes over the arrays. */
  Sample(
      double time,
      double[] state,
      double[] memory,
      double[] input,
      double barrier,
      double lyapunov,
      int mode) {
    this.time = time;
    this.state = state;
    this.memory = memory;
    this.input = input;
    this.barrier = barrier;
    this.lyapunov = lyapunov;
    this.mode = mode;
  }

  /** The time since the start. */
  public double time() {
    return time;
  }

  /** The plant's state x. */
  public double[] state() {
    return state.clone();
  }

  /** The controller's own continuous states; empty for most controllers. */
  public double[] memory() {
    return memory.clone();
  }

  /** The input u that is being applied. Where the method has none, it is the last that it had. */
  public double[] input() {
    return input.clone();
  }

  /** The least hᵢ. */
  public double barrier() {
    return barrier;
  }

  /** V. */
  public double lyapunov() {
    return lyapunov;
  }

  /** The mode of a switching controller, and 0 for any other. */
  public int mode() {
    return mode;
  }
}
