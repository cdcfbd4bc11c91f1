package org.sidestep.internal.run;

import org.sidestep.internal.monitor.Termination;

/** What a public {@code Run} shows. Read the arrays only. */
@SuppressWarnings("ArrayRecordComponent")
public record RunRecord(
    double[] start,
    Termination termination,
    double time,
    double[] end,
    double pathLength,
    double effort,
    double weightedEffort,
    double peakInput,
    double leastBarrier,
    double goalDistance,
    double leastGoalDistance,
    int evaluations,
    int switches,
    boolean guaranteed,
    boolean chatters,
    double infeasibleTime) {

  /** This run, no longer certain. */
  RunRecord doubting(String cause) {
    return new RunRecord(
        start,
        termination.doubting(cause),
        time,
        end,
        pathLength,
        effort,
        weightedEffort,
        peakInput,
        leastBarrier,
        goalDistance,
        leastGoalDistance,
        evaluations,
        switches,
        guaranteed,
        chatters,
        infeasibleTime);
  }

  /** A run that never took a step. */
  public static RunRecord unstarted(double[] start, Termination termination, double leastBarrier) {
    return new RunRecord(
        start,
        termination,
        0,
        start,
        0,
        0,
        0,
        0,
        leastBarrier,
        Double.NaN,
        Double.NaN,
        0,
        0,
        true,
        false,
        Double.NaN);
  }
}
