package org.sidestep.results.metric;

import org.sidestep.scenario.Task;
import org.sidestep.simulation.Outcome;

/** The least tolerance at which a run would have arrived; NaN if the run does not show one. */
record LeastTolerance(String name, String unit, String definition) implements Metric {
  LeastTolerance() {
    this("distance", "state", "the least tolerance at which the run would have arrived");
  }

  @Override
  public Meter meter(Task task, boolean held) {
    return run -> {
      if (!run.certain()) {
        return Double.NaN;
      }
      if (task == Task.REACH) {
        // An unsafe run is followed into the obstacle, and may have come nearest only there.
        return run.outcome() == Outcome.UNSAFE ? Double.NaN : run.leastGoalDistance();
      }
      return run.outcome() == Outcome.GOAL
              || run.outcome() == Outcome.TIMEOUT
              || run.outcome().isStuck()
          ? run.goalDistance()
          : Double.NaN;
    };
  }
}
