package org.sidestep.bench.jmh;

import java.util.ArrayList;
import java.util.List;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.infra.Blackhole;
import org.sidestep.simulation.Simulator;
import org.sidestep.sweep.Starts;
import org.sidestep.sweep.Sweep;
import org.sidestep.sweep.Tally;

/** Times the closed loop. One operation runs from every start of a task. */
public class LoopBenchmark extends Turns {
  private record Loop(Simulator simulator, Sweep sweep, List<double[]> states, Starts starts) {}

  private final List<Loop> loops = new ArrayList<>();
  private int selected;

  @Override
  void prepare(Workload.Built built) {
    Task task = built.task();
    loops.add(
        new Loop(
            Simulator.of(built.design(), built.scenario().study()),
            Sweep.of(built.design(), built.scenario().study()).withThreads(task.threads()),
            task.states(),
            Starts.of(task.states())));
  }

  @Override
  void select(int index) {
    selected = index;
  }

  /** One run after another, each to its verdict. */
  @Benchmark
  public void trajectories(Blackhole sink) {
    Loop loop = loops.get(selected);
    for (double[] start : loop.states()) {
      sink.consume(loop.simulator().run(start));
    }
  }

  /** A sweep, with the start of its threads. */
  @Benchmark
  public Tally sweep() {
    Loop loop = loops.get(selected);
    return loop.sweep().run(loop.starts());
  }
}
