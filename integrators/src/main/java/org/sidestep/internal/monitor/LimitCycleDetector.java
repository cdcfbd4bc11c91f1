package org.sidestep.internal.monitor;

import java.util.function.IntSupplier;
import org.jspecify.annotations.Nullable;
import org.sidestep.internal.loop.StateScales;
import org.sidestep.internal.ode.IntegrationStep;
import org.sidestep.internal.ode.PathPoint;
import org.sidestep.internal.ode.StepControl;

/**
 * Detects a closed orbit by a Poincaré section: the plane through an earlier point of the run,
 * across its motion. The run must come back to that point twice running, and no further from it the
 * second time. The section is moved at doubling intervals, so a period of any length is found.
 * Angles may also have gained whole turns. For one run.
 */
public final class LimitCycleDetector implements OutcomeMonitor {
  /** A return closes the orbit if it misses by less than this share of the orbit's extent. */
  static final double CLOSED = 1e-5;

  /** A return that misses by less than this share is a lap, and the section moves to it. */
  private static final double LAP = 0.05;

  /** Under a hold, an orbit is smooth only if a tick covers less than this share of its extent. */
  private static final double COARSE = 0.25;

  private final StateScales scales;
  private final IntSupplier modes;
  private final double noise;
  private final double ripple;
  private final double hold;
  private final double[] normal;
  private PathPoint anchor;
  private int anchorMode;
  private double extent;
  private double stride;
  private double lastMiss = Double.POSITIVE_INFINITY;
  private long steps;
  private long window = 16;
  private double period;

  public LimitCycleDetector(
      StateScales scales, IntSupplier modes, StepControl control, double hold, PathPoint first) {
    this.scales = scales;
    this.modes = modes;
    this.hold = hold;
    noise = 10 * Math.min(control.accuracy(), 1e-6);
    ripple = control.ripple();
    normal = new double[scales.size()];
    anchor = first;
  }

  @Override
  public @Nullable Termination afterStep(IntegrationStep step) {
    return closes(step, modes.getAsInt()) ? Termination.periodic(period) : null;
  }

  /** Follows the run through a step, and says whether it is now known to be on a closed orbit. */
  private boolean closes(IntegrationStep step, int mode) {
    if (++steps > window) {
      window *= 2;
      lastMiss = Double.POSITIVE_INFINITY;
      moveTo(step.last, mode);
      return false;
    }
    extent = Math.max(extent, scales.separation(step.last.y, anchor.y, false));
    if (hold > 0) {
      stride = Math.max(stride, hold * scales.speed(step.first.y, step.first.rate));
    }
    // Long ticks can cross any point at any amplitude. SampledCycleDetector judges those runs.
    if (mode != anchorMode || extent < 1000 * noise || stride > COARSE * extent) {
      return false;
    }
    return side(step.first) < 0
        && side(step.last) >= 0
        && returns(step.zero(step.first, step.last, this::side), mode);
  }

  private boolean returns(PathPoint point, int mode) {
    double miss = scales.separation(point.y, anchor.y, true) / extent;
    if (miss > LAP) {
      return false;
    }
    // Under a hold each lap is a polygon with its corners in new places.
    double slack = noise / extent + Math.min(Math.pow(stride / extent, 2), 1e-3);
    boolean closed = Math.max(miss, lastMiss) < CLOSED + slack && miss <= lastMiss + slack;
    lastMiss = miss;
    // A relay's spiral can be so flat that it seems closed, but each of its laps is shorter.
    closed &= Math.abs(point.time - anchor.time - period) <= LAP * period + hold;
    period = point.time - anchor.time;
    // Round a resting place on a jump, the errors of the steps keep up a small and fast orbit.
    closed &= hold > 0 || extent > ripple || period > LAP * point.time;
    moveTo(point, mode);
    return closed;
  }

  private void moveTo(PathPoint point, int mode) {
    anchor = point;
    anchorMode = mode;
    extent = 0;
    stride = 0;
    steps = 0;
    for (int i = 0; i < normal.length; i++) {
      normal[i] = scales.isFree(i) ? 0 : point.rate[i] / scales.width(i) / scales.width(i);
    }
  }

  private double side(PathPoint point) {
    double sum = 0;
    for (int i = 0; i < normal.length; i++) {
      sum += normal[i] * scales.difference(i, point.y[i], anchor.y[i]);
    }
    return sum;
  }
}
