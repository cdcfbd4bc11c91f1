package org.sidestep.results.metric;

import org.sidestep.scenario.Task;
import org.sidestep.simulation.Run;
import org.sidestep.simulation.Sample;

/** A number that is measured on each run. Threads may share one. */
public interface Metric {
  /** Measures one run. */
  interface Meter {
    /** Sees the run's samples in order of time, if the metric {@link Metric#needsSignals}. */
    default void observe(Sample sample) {}

    /** The value; NaN if the run has none. */
    double read(Run run);
  }

  /** The name of its field in JSON and its column in CSV. */
  String name();

  /** Its unit, in terms of the scenario's own. */
  String unit();

  /** What it is, as a phrase. */
  String definition();

  /** Whether it follows a run's signals. That takes time, so it is measured only on request. */
  default boolean needsSignals() {
    return false;
  }

  /**
   * A meter for one run.
   *
   * @param held whether the input is held between ticks
   */
  Meter meter(Task task, boolean held);

  /** Its name in a table. */
  default String heading() {
    return name().replace('_', ' ');
  }
}
