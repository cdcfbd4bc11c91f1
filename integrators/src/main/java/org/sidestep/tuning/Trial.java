package org.sidestep.tuning;

/**
 * A sweep at one gain. Immutable.
 *
 * @param pairs the inputs that were turned; empty if there was no choice
 * @param starts how many runs were made
 * @param arrived how many reached the goal
 * @param unsafe how many left the safe set
 * @param peakInput the greatest ‖u‖ in any run
 * @param medianPeakInput the median over the runs of each one's greatest ‖u‖
 * @param medianTime the median time to the goal of those that arrived; NaN if none did
 */
public record Trial(
    double gain,
    String pairs,
    int starts,
    int arrived,
    int unsafe,
    double peakInput,
    double medianPeakInput,
    double medianTime) {}
