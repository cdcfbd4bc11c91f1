package org.sidestep.verification.oracle;

import org.apache.commons.math3.util.MathArrays;
import org.sidestep.internal.numeric.Vectors;

/** Points on lines, and distances. Each call returns a new array. */
public final class Lines {
  private Lines() {}

  /** x + t d. */
  public static double[] step(double[] x, double t, double[] direction) {
    return MathArrays.ebeAdd(x, MathArrays.scale(t, direction));
  }

  /** x + t (y − x). */
  public static double[] between(double[] x, double t, double[] y) {
    return step(x, t, MathArrays.ebeSubtract(y, x));
  }

  /** ‖x − y‖, without overflow or underflow. */
  public static double gap(double[] x, double[] y) {
    return Vectors.norm(MathArrays.ebeSubtract(x, y));
  }
}
