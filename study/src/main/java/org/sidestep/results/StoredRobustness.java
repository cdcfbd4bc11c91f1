package org.sidestep.results;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * How the variants do on the real plant, as its differences from the model are scaled.
 *
 * @param starts the number of starts, which are the same in every tally, times that of the seeds
 * @param findings the conclusions, in sentences
 */
public record StoredRobustness(int starts, List<RobustnessSeries> series, List<String> findings) {
  /** How a series differs from its variant. */
  public enum Change {
    /** It does not. */
    AS_SET,
    /** The scenario's {@code safety.robust} is set to zero. */
    NO_MARGIN,
    /** It has the gain in {@code options}. */
    OTHER_GAIN
  }

  /**
   * One controller at each scale.
   *
   * @param variant the id of a variant
   * @param options the options that differ from the variant's
   * @param tallies in rising order of scale, which is their value; 0 is the exact model
   * @param exact the runs on the exact model; null in older results
   */
  public record RobustnessSeries(
      String variant,
      Change change,
      Map<String, String> options,
      List<StoredTally> tallies,
      @Added("null") @Nullable Survey exact) {
    /** The largest scale up to which every run was safe; NaN if there is none. */
    public double largestSafeScale() {
      return tallies.stream()
          .takeWhile(StoredTally::allSafe)
          .map(StoredTally::value)
          .reduce(Double.NaN, (smaller, larger) -> larger);
    }
  }
}
