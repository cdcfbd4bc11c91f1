package org.sidestep.internal.numeric;

/** Products of dense vectors. Nothing here allocates. */
public final class Vectors {
  private Vectors() {}

  /** The inner product, over the length of {@code a}. */
  public static double dot(double[] a, double[] b) {
    double sum = 0;
    for (int i = 0; i < a.length; i++) {
      sum += a[i] * b[i];
    }
    return sum;
  }

  /** The Euclidean norm, right even where its square would overflow or underflow. */
  public static double norm(double[] a) {
    double squared = dot(a, a);
    if (squared > 1e-280 && squared < 1e280) {
      return Math.sqrt(squared);
    }
    double largest = 0;
    for (double entry : a) {
      largest = Math.max(largest, Math.abs(entry));
    }
    if (largest == 0 || !Double.isFinite(largest)) {
      return largest;
    }
    double sum = 0;
    for (double entry : a) {
      sum += (entry / largest) * (entry / largest);
    }
    return largest * Math.sqrt(sum);
  }

  /** Whether no entry is NaN or infinite. */
  public static boolean isFinite(double[] a) {
    for (double entry : a) {
      if (!Double.isFinite(entry)) {
        return false;
      }
    }
    return true;
  }
}
