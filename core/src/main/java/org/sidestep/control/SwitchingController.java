package org.sidestep.control;

/**
 * A controller that remembers a discrete mode. On a robot, call {@link #control} at each tick. A
 * simulator instead calls {@link #controlInMode}, which is free of side effects, and finds the
 * zeros of {@link #guard} as events.
 */
public interface SwitchingController extends Controller {
  /** Forgets the past, as before a new run. */
  void reset();

  /** The present mode; 0 after a reset. */
  int mode();

  /** A continuous function that is negative while the present mode should go on. */
  double guard(double[] x);

  /** Leaves the present mode at {@code x}. The guard of the new mode is negative there. */
  void switchMode(double[] x);

  /** As {@link #control}, but it never switches. */
  Status controlInMode(double[] x, double[] u);

  @Override
  default Status control(double[] x, double[] u) {
    if (guard(x) >= 0) {
      switchMode(x);
    }
    return controlInMode(x, u);
  }
}
