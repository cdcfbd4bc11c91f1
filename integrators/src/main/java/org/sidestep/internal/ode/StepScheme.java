package org.sidestep.internal.ode;

import org.jspecify.annotations.Nullable;

/** A formula for one step, with its estimate of the error. For one run. */
public interface StepScheme {
  /** The least factor by which one attempt changes the length of the next. */
  double LEAST_FACTOR = 0.2;

  /** The share of the longest step that seems possible which is tried. */
  double SAFETY = 0.9;

  /**
   * What came of trying a step.
   *
   * @param step null if it is not accurate enough
   * @param end where it ended, accurate or not; null if it did not get that far
   * @param factor by which to multiply the length for the next attempt
   * @param undefined whether the field was undefined at a stage
   */
  record Attempt(
      @Nullable IntegrationStep step, @Nullable PathPoint end, double factor, boolean undefined) {
    static final Attempt UNDEFINED = new Attempt(null, null, LEAST_FACTOR, true);
  }

  /** Tries one step from a point to a time. */
  Attempt attempt(PathPoint from, double to);

  /**
   * By how much an error in the rate would have moved the end of the last step tried.
   *
   * @param defect that error times the duration of the step, in local sizes
   */
  default double effect(double[] defect) {
    double largest = 0;
    for (double entry : defect) {
      largest = Math.max(largest, Math.abs(entry));
    }
    return largest;
  }

  /** The factor that leaves a margin, given the root of the error in units of the accuracy. */
  static double factor(double root) {
    return Double.isNaN(root) ? LEAST_FACTOR : Math.max(LEAST_FACTOR, Math.min(SAFETY / root, 10));
  }
}
