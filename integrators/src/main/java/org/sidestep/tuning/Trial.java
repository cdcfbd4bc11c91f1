package org.sidestep.tuning;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * A sweep at one setting of the options. Immutable.
 *
 * @param gain NaN if no gain was tuned
 * @param pairs the inputs that were turned; empty if there was no choice
 * @param starts how many starts there were
 * @param arrived how many certainly reached the goal
 * @param unsafe how many left the safe set
 * @param peakInput the greatest ‖u‖ in any run
 * @param medianPeakInput the median over the runs of each one's greatest ‖u‖
 * @param medianTime the median time to the goal of those that arrived; NaN if none did
 * @param options the value of each option that the tuner set, the gain and the pairs included
 * @param meanPath the mean path length of those that arrived; NaN if none did
 * @param uncertain how many the simulator could not confirm
 */
public record Trial(
    double gain,
    String pairs,
    int starts,
    int arrived,
    int unsafe,
    double peakInput,
    double medianPeakInput,
    double medianTime,
    Map<String, String> options,
    double meanPath,
    int uncertain) {
  /** Copies the options, in their order. */
  public Trial {
    options = Collections.unmodifiableMap(new LinkedHashMap<>(options));
  }

  /** A trial in which every run is certain. */
  public Trial(
      double gain,
      String pairs,
      int starts,
      int arrived,
      int unsafe,
      double peakInput,
      double medianPeakInput,
      double medianTime,
      Map<String, String> options,
      double meanPath) {
    this(
        gain,
        pairs,
        starts,
        arrived,
        unsafe,
        peakInput,
        medianPeakInput,
        medianTime,
        options,
        meanPath,
        0);
  }

  /** A trial of a gain alone, with no path length. */
  public Trial(
      double gain,
      String pairs,
      int starts,
      int arrived,
      int unsafe,
      double peakInput,
      double medianPeakInput,
      double medianTime) {
    this(
        gain,
        pairs,
        starts,
        arrived,
        unsafe,
        peakInput,
        medianPeakInput,
        medianTime,
        Map.of(),
        Double.NaN);
  }
}
