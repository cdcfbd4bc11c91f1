package org.sidestep.internal.box;

import org.sidestep.internal.numeric.Vectors;

/**
 * The nearest point of a box that lies in a half-space {offset + b·u ≥ 0}.
 *
 * <p>It is clip(u + λb) for the least λ ≥ 0 that meets the inequality. The left side is piecewise
 * linear and rising in λ, so a walk over its at most 2m corners finds λ exactly, with no solver.
 */
public final class BoxProjection {
  private BoxProjection() {}

  /** Moves {@code u} to its projection, or returns false if the two sets do not meet. */
  public static boolean project(
      double[] u, double[] low, double[] high, double[] b, double offset) {
    double clipped = offset;
    for (int j = 0; j < u.length; j++) {
      clipped += b[j] * clamp(low[j], high[j], u[j]);
    }
    if (clipped >= 0) {
      for (int j = 0; j < u.length; j++) {
        u[j] = clamp(low[j], high[j], u[j]);
      }
      return true;
    }
    double best = offset;
    for (int j = 0; j < u.length; j++) {
      best += b[j] == 0 ? 0 : b[j] * face(low, high, j, b[j]);
    }
    if (!(best >= 0)) {
      return false;
    }
    // From far outside, u + λb cancels. A second pass, from inside, removes what that left.
    moveAlongNormal(u, low, high, b, offset);
    moveAlongNormal(u, low, high, b, offset);
    return true;
  }

  private static void moveAlongNormal(
      double[] u, double[] low, double[] high, double[] b, double offset) {
    double length = Vectors.norm(b);
    double unit = length == 0 ? 0 : 1 / length;
    double lambda = 0;
    while (true) {
      double slack = offset;
      double slope = 0;
      double next = Double.POSITIVE_INFINITY;
      for (int j = 0; j < u.length; j++) {
        double direction = b[j] * unit;
        slack += b[j] * clamp(low[j], high[j], u[j] + lambda * direction);
        if (direction != 0) {
          double enters = (face(low, high, j, -direction) - u[j]) / direction;
          double leaves = (face(low, high, j, direction) - u[j]) / direction;
          if (lambda < enters) {
            next = Math.min(next, enters);
          } else if (lambda < leaves) {
            next = Math.min(next, leaves);
            slope += b[j] * direction;
          }
        }
      }
      if (slack >= 0) {
        break;
      }
      if (slope > 0 && lambda - slack / slope <= next) {
        lambda -= slack / slope;
        break;
      }
      if (next == Double.POSITIVE_INFINITY) {
        break;
      }
      lambda = next;
    }
    for (int j = 0; j < u.length; j++) {
      u[j] = clamp(low[j], high[j], u[j] + lambda * (b[j] * unit));
    }
  }

  private static double clamp(double low, double high, double value) {
    return value < low ? low : value > high ? high : value;
  }

  /** The face that an input reaches when it moves in a direction. */
  private static double face(double[] low, double[] high, int input, double direction) {
    return direction > 0 ? high[input] : low[input];
  }
}
