package org.sidestep.bench.jmh;

import com.sun.management.ThreadMXBean;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.infra.BenchmarkParams;
import org.openjdk.jmh.infra.Blackhole;
import org.openjdk.jmh.infra.IterationParams;
import org.openjdk.jmh.runner.IterationType;
import org.sidestep.bench.verdict.TimeSeries;
import org.sidestep.bench.verdict.TimeSeries.TimedTurn;
import org.sidestep.internal.plugin.PluginGuard;

/**
 * Gives each task of a workload a turn of about a millisecond, again and again, and logs every
 * turn. A change in the host's speed then hits all the tasks alike, and most of it cancels from
 * their ratios.
 */
@State(Scope.Thread)
public class InterleavedBenchmark {
  private static final double TURN_NANOS = 1e6;
  private static final ThreadMXBean THREADS =
      ManagementFactory.getPlatformMXBean(ThreadMXBean.class);

  /** What is timed. It is here only so that JMH's own results say so. */
  @Param("")
  public String name = "";

  /** Which repeat of the suite this JVM belongs to. */
  @Param("1")
  public int round;

  private final List<TaskTimer> timers = new ArrayList<>();
  private final CompilerWait compiler = new CompilerWait();
  private double meanWarmup;
  private boolean measuring;

  /** Rebuilds the tasks. One that fails is logged as such, and the others go on. */
  @Setup(Level.Trial)
  public void load(Blackhole sink) throws IOException {
    // The probe must be fully compiled before its times are compared.
    for (int i = 0; i < 2000; i++) {
      CoreProbe.nanos(sink);
    }
    Workload workload = Workload.read(Workload.file(), Workload.class);
    Map<String, Workload.LoopSource> copies = new HashMap<>();
    for (TimedTask task : workload.tasks()) {
      TaskTimer timer = new TaskTimer(task.warmup());
      try {
        timer.loop = workload.loop(timers.size(), copies);
      } catch (IOException | ReflectiveOperationException | RuntimeException e) {
        timer.fail(e);
      }
      timers.add(timer);
      meanWarmup += task.warmup() / workload.tasks().size();
    }
  }

  /** Ends the warm-up, once JMH's is over and the JIT has finished. */
  @Setup(Level.Iteration)
  public void begin(BenchmarkParams benchmark, IterationParams iteration, Blackhole sink) {
    compiler.before(benchmark, iteration, () -> turns(sink));
    measuring = iteration.getType() == IterationType.MEASUREMENT;
  }

  /** One turn for each task. In the warm-up, a task that needs longer gets longer turns. */
  @Benchmark
  public void turns(Blackhole sink) {
    for (TaskTimer timer : timers) {
      double nanos = measuring ? TURN_NANOS : TURN_NANOS * timer.warmup / meanWarmup;
      PluginGuard.orElse(() -> timer.turn(nanos, measuring, sink), timer::fail);
    }
  }

  /** Leaves the logs where the workload was. */
  @TearDown(Level.Trial)
  public void store() throws IOException {
    Workload.write(
        Workload.file(), timers.stream().map(TaskTimer::log).toArray(Workload.TurnLog[]::new));
  }

  private static final class TaskTimer {
    private final double warmup;
    private final List<TimedTurn> turns = new ArrayList<>();
    private final List<Double> bytes = new ArrayList<>();
    private @Nullable TimedLoop loop;
    private String fault = "";
    private double lastTime = Double.POSITIVE_INFINITY;
    private int operations;

    TaskTimer(double warmup) {
      this.warmup = warmup;
    }

    TaskTimer turn(double nanos, boolean logged, Blackhole sink) {
      if (loop != null) {
        operations = (int) Math.max(1, Math.min(nanos / lastTime, 4.0 * operations));
        if (operations > 1) {
          // The other tasks have displaced this one from the caches and the branch predictor.
          loop.nanos(operations / 2, sink);
        }
        double probe = CoreProbe.nanos(sink);
        long before = THREADS.getCurrentThreadAllocatedBytes();
        lastTime = loop.nanos(operations, sink) / operations;
        long allocated = THREADS.getCurrentThreadAllocatedBytes() - before;
        probe = Math.max(probe, CoreProbe.nanos(sink));
        if (logged) {
          turns.add(new TimedTurn(lastTime, probe));
          bytes.add((double) allocated / operations);
        }
      }
      return this;
    }

    TaskTimer fail(Throwable thrown) {
      loop = null;
      fault = PluginGuard.describe(thrown);
      return this;
    }

    Workload.TurnLog log() {
      return new Workload.TurnLog(turns, TimeSeries.median(bytes), fault);
    }
  }
}
