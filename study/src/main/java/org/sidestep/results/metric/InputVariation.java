package org.sidestep.results.metric;

import java.util.stream.DoubleStream;
import org.apache.commons.math3.util.MathArrays;
import org.jspecify.annotations.Nullable;
import org.sidestep.scenario.Task;
import org.sidestep.simulation.Run;
import org.sidestep.simulation.Sample;

/**
 * The total variation of the input: the length of the path that u takes, its jumps included. A
 * continuous law that chatters has none, since that would be set by the integrator's steps.
 */
record InputVariation(String name, String unit, String definition) implements Metric {
  InputVariation() {
    this("input_variation", "input", "∫‖du‖, the total variation of the input");
  }

  @Override
  public boolean needsSignals() {
    return true;
  }

  @Override
  public Meter meter(Task task, boolean held) {
    return new Meter() {
      // Under the task stay, a run goes on past the time up to which its costs are counted.
      private final DoubleStream.Builder times = DoubleStream.builder();
      private final DoubleStream.Builder changes = DoubleStream.builder();
      private double @Nullable [] last;

      @Override
      public void observe(Sample sample) {
        double[] input = sample.input();
        times.add(sample.time());
        changes.add(last == null ? 0 : MathArrays.distance(last, input));
        last = input;
      }

      @Override
      public double read(Run run) {
        return run.chatters() && !held
            ? Double.NaN
            : changes.build().limit(times.build().filter(t -> t <= run.time()).count()).sum();
      }
    };
  }
}
