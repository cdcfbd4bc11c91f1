package org.sidestep.tuning;

import java.util.stream.IntStream;
import org.apache.commons.math3.stat.descriptive.rank.Median;
import org.sidestep.internal.verdict.RunVerdict;
import org.sidestep.simulation.Outcome;
import org.sidestep.simulation.Run;
import org.sidestep.sweep.Tally;
import org.sidestep.tuning.TunableOptions.Setting;

/**
 * The runs made at a setting so far.
 *
 * @param abandoned the starts that were not run, because run after run spent its whole budget
 */
record Score(Setting setting, Tally tally, int abandoned) {
  int starts() {
    return (int) tally.starts() + abandoned;
  }

  long unsafe() {
    return tally.count(Outcome.UNSAFE);
  }

  /** The runs that were unsafe, and those that may have been since they are uncertain. */
  private long possiblyUnsafe() {
    return tally.confirmed(Outcome.UNSAFE) + tally.uncertain();
  }

  long arrivals() {
    return tally.confirmed(Outcome.GOAL);
  }

  long failures() {
    return starts() - arrivals();
  }

  /**
   * Safety comes first, where it differs however the uncertain runs really end. Then a later
   * setting, such as a larger gain, must be worth its cost: it has to free more than 5% of the runs
   * that were stuck. More runs can only make a score worse.
   */
  boolean beats(Score earlier) {
    long stuck =
        earlier.tally.confirmed(Outcome.STUCK_BOUNDARY)
            + earlier.tally.confirmed(Outcome.STUCK_INTERIOR);
    return possiblyUnsafe() < earlier.unsafe()
        || (unsafe() <= earlier.possiblyUnsafe() && 20 * (earlier.failures() - failures()) > stuck);
  }

  /** The mean path length of the runs that arrived; NaN if none did. */
  double meanPath() {
    return tally.runs().stream()
        .filter(RunVerdict::succeeded)
        .mapToDouble(Run::pathLength)
        .average()
        .orElse(Double.NaN);
  }

  /** The largest ratio of the peak input from a start to that in another score. */
  double greatestRise(Score other) {
    return IntStream.range(0, (int) Math.min(tally.starts(), other.tally.starts()))
        .mapToDouble(i -> tally.runs().get(i).peakInput() / other.tally.runs().get(i).peakInput())
        .filter(Double::isFinite)
        .max()
        .orElse(1);
  }

  Trial trial(TunableOptions options) {
    double[] peaks = tally.runs().stream().mapToDouble(Run::peakInput).sorted().toArray();
    return new Trial(
        setting.gain(),
        setting.pairs(),
        starts(),
        (int) arrivals(),
        (int) unsafe(),
        peaks.length == 0 ? 0 : peaks[peaks.length - 1],
        peaks.length == 0 ? 0 : new Median().evaluate(peaks),
        tally.median(Run::time),
        options.values(setting),
        meanPath(),
        (int) tally.uncertain());
  }
}
