package org.sidestep.internal.ode;

import org.sidestep.internal.loop.Linearisation;
import org.sidestep.internal.loop.StateScales;
import org.sidestep.internal.loop.VectorField;

/**
 * Notices that explicit steps are being kept short by stability, and not by accuracy. For one run.
 */
public final class StiffnessDetector {
  /** An ordinary run is over within this many steps, and is never checked. */
  private static final int FIRST_CHECK = 64;

  private static final int WINDOW = 16;

  /** A run that crosses this many boxes in a window is doing well enough. */
  private static final double ENOUGH_TRAVEL = 0.05;

  private final VectorField field;
  private final StateScales scales;
  private long steps;
  private long nextCheck = FIRST_CHECK;
  private double travel;
  private double elapsed;

  public StiffnessDetector(VectorField field, StateScales scales) {
    this.field = field;
    this.scales = scales;
  }

  /** Follows an explicit step, and says whether implicit ones should take over. */
  public boolean isStiff(IntegrationStep step) {
    if (++steps <= nextCheck - WINDOW) {
      return false;
    }
    travel += step.travel(scales);
    elapsed += step.duration();
    if (steps < nextCheck) {
      return false;
    }
    // A stiff mode can hold a crawling run well short of the limit of stability.
    double reach =
        travel < ENOUGH_TRAVEL / 10
            ? RadauScheme.STABILITY_LIMIT / 50
            : RadauScheme.STABILITY_LIMIT;
    boolean stiff = travel < ENOUGH_TRAVEL && elapsed / WINDOW * fastest(step.last) > reach;
    // Checks grow rarer, in case implicit steps keep giving up.
    nextCheck = steps + WINDOW + steps / 8;
    travel = 0;
    elapsed = 0;
    return stiff;
  }

  private double fastest(PathPoint point) {
    Linearisation linear =
        Linearisation.of(
            y -> field.rate(point.time, y), point.y, point.rate, scales.local(point.y));
    return linear == null ? 0 : linear.rates().fastest();
  }
}
