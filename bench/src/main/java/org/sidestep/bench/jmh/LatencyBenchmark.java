package org.sidestep.bench.jmh;

import java.io.IOException;
import java.util.HashMap;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.infra.BenchmarkParams;
import org.openjdk.jmh.infra.Blackhole;
import org.openjdk.jmh.infra.IterationParams;

/** Single calls of a workload's one task, for JMH to sample. */
@State(Scope.Thread)
public class LatencyBenchmark {
  /** What is timed. It is here only so that JMH's own results say so. */
  @Param("")
  public String name = "";

  private final CompilerWait compiler = new CompilerWait();
  private TimedLoop loop = (operations, sink) -> {};

  /** Rebuilds the task. */
  @Setup(Level.Trial)
  public void load() throws IOException, ReflectiveOperationException {
    loop = Workload.read(Workload.file(), Workload.class).loop(0, new HashMap<>());
  }

  /** Ends the warm-up, once JMH's is over and the JIT has finished. */
  @Setup(Level.Iteration)
  public void begin(BenchmarkParams benchmark, IterationParams iteration, Blackhole sink) {
    compiler.before(benchmark, iteration, () -> call(sink));
  }

  /** From a state to its input. */
  @Benchmark
  public void call(Blackhole sink) {
    loop.run(1, sink);
  }
}
