package org.sidestep.results;

import org.sidestep.sweep.Tally;

/** An interval of a state or an input. Its ends may be equal or infinite. */
public record StoredRange(double low, double high) {
  /** The 95% Clopper-Pearson interval of a share, from 0 to 1. */
  public static StoredRange clopperPearson(long hits, long trials) {
    Tally.Interval interval = Tally.Interval.clopperPearson(hits, trials);
    return new StoredRange(interval.low(), interval.high());
  }

  /** The same where some trials are undecided: it holds whether they are hits or misses. */
  public static StoredRange clopperPearson(int hits, int undecided, int trials) {
    return new StoredRange(
        clopperPearson(hits, trials).low(), clopperPearson(hits + undecided, trials).high());
  }
}
