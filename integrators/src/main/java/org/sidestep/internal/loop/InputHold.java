package org.sidestep.internal.loop;

import java.util.ArrayDeque;
import java.util.Deque;

/** A zero-order hold, after which an input may wait some time before it acts. For one run. */
public final class InputHold {
  private final double wholeTicks;
  private final double remainder;
  private final Deque<double[]> waiting = new ArrayDeque<>();
  private double[] applied;

  /** A hold that applies {@code initial} until the first input acts. */
  public InputHold(double period, double delay, double[] initial) {
    wholeTicks = Math.floor(delay / period + Resolution.NEGLIGIBLE);
    double rest = delay - wholeTicks * period;
    remainder = rest > Resolution.NEGLIGIBLE * period ? rest : 0;
    applied = initial;
  }

  /** The time from each tick to the instant at which the applied input changes. */
  public double lag() {
    return remainder;
  }

  /** Applies the next input, if it has waited long enough. Call it once a tick, after the lag. */
  public void release() {
    if (waiting.size() > wholeTicks) {
      applied = waiting.remove();
    }
  }

  void add(double[] input) {
    waiting.add(input.clone());
  }

  double[] applied() {
    return applied;
  }
}
