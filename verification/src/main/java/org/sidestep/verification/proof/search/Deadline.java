package org.sidestep.verification.proof.search;

import java.time.Duration;
import java.util.function.LongSupplier;

/** The moment at which work must stop. Immutable; threads may share one. */
public final class Deadline {
  /** Ends work that has no partial result. Whoever started that work catches it. */
  public static final class Passed extends RuntimeException {
    private static final long serialVersionUID = 1;

    private Passed() {
      super("the time ran out", null, false, false);
    }
  }

  private final LongSupplier clock;
  private final long end;

  private Deadline(LongSupplier clock, long end) {
    this.clock = clock;
    this.end = end;
  }

  /** Some time from now. */
  public static Deadline after(Duration limit) {
    return after(limit, System::nanoTime);
  }

  /** Some time from now, on a clock that gives nanoseconds. */
  public static Deadline after(Duration limit, LongSupplier clock) {
    return new Deadline(clock, clock.getAsLong() + limit.toNanos());
  }

  /** Half way from now to this one, for a step that must leave time for others. */
  public Deadline halfWay() {
    long now = now();
    return new Deadline(clock, now + (end - now) / 2);
  }

  public boolean hasPassed() {
    return now() - end >= 0;
  }

  /** Throws {@link Passed} if it has. */
  public void check() {
    if (hasPassed()) {
      throw new Passed();
    }
  }

  long now() {
    return clock.getAsLong();
  }
}
