package org.sidestep.results.metric;

import java.util.function.ToDoubleFunction;
import org.sidestep.scenario.Task;
import org.sidestep.simulation.Run;

/** A metric that is read off a finished run. */
record RunMetric(String name, String unit, String definition, ToDoubleFunction<Run> value)
    implements Metric {
  @Override
  public Meter meter(Task task, boolean held) {
    return value::applyAsDouble;
  }
}
