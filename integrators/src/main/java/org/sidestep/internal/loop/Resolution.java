package org.sidestep.internal.loop;

/** The limits of detail that every part of the simulator shares. */
public final class Resolution {
  /** A share of a length, a time or a value that counts as none. It is well above rounding. */
  public static final double NEGLIGIBLE = 1e-9;

  /** A magnitude that counts as zero, since arithmetic on it would soon underflow. */
  public static final double TINY = 1e-290;

  /** What cannot be bounded is read this many times, in a box that is crossed or in a step. */
  public static final int SAMPLES = 256;

  /** A search of one step is made coarser after this many pieces. */
  public static final int PIECES = 2000;

  private Resolution() {}

  /** The least change of a state or a time that the rounding in a step does not swamp. */
  public static double of(double value) {
    return 256 * Math.ulp(value);
  }
}
