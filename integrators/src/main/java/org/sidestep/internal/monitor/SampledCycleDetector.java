package org.sidestep.internal.monitor;

import java.util.function.IntSupplier;
import org.jspecify.annotations.Nullable;
import org.sidestep.internal.loop.StateScales;
import org.sidestep.internal.ode.PathPoint;

/**
 * Detects a sampled loop that repeats after a whole number of ticks, by Brent's doubling. For one
 * run.
 */
public final class SampledCycleDetector implements OutcomeMonitor {
  /** It must repeat twice, and for this many ticks. */
  private static final int MIN_TICKS = 32;

  private final StateScales scales;
  private final IntSupplier modes;
  private PathPoint anchor;
  private int anchorMode;
  private double swing;
  private long ticks;
  private long window = 4;
  private long lapTicks;
  private long laps;
  private double period;

  public SampledCycleDetector(StateScales scales, IntSupplier modes, PathPoint first) {
    this.scales = scales;
    this.modes = modes;
    anchor = first;
  }

  @Override
  public @Nullable Termination at(Checkpoint checkpoint, PathPoint point) {
    return checkpoint == Checkpoint.TICK && repeats(point, modes.getAsInt())
        ? Termination.periodic(period)
        : null;
  }

  /** Follows the run to its next tick, and says whether it is now known to repeat. */
  private boolean repeats(PathPoint tick, int mode) {
    ticks++;
    swing = Math.max(swing, scales.separation(tick.y, anchor.y, false));
    boolean back =
        mode == anchorMode
            && swing > SteadyStateDetector.SETTLED
            && scales.separation(tick.y, anchor.y, true) < LimitCycleDetector.CLOSED * swing;
    if (back) {
      laps = ticks == lapTicks ? laps + 1 : 1;
      lapTicks = ticks;
      period = tick.time - anchor.time;
    } else if (ticks > window) {
      window *= 2;
      laps = 0;
    } else {
      return false;
    }
    anchor = tick;
    anchorMode = mode;
    swing = 0;
    ticks = 0;
    return laps >= 2 && laps * lapTicks >= MIN_TICKS;
  }
}
