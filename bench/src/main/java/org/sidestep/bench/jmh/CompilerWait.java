package org.sidestep.bench.jmh;

import java.lang.management.CompilationMXBean;
import java.lang.management.ManagementFactory;
import java.util.function.LongSupplier;
import org.openjdk.jmh.infra.BenchmarkParams;
import org.openjdk.jmh.infra.IterationParams;
import org.openjdk.jmh.runner.IterationType;

/**
 * Extends a warm-up until the JIT has finished. On a slow machine a general solver is still being
 * compiled after any fixed time, and would be timed at several times its real cost. For one JVM.
 */
final class CompilerWait {
  private static final long WINDOW_MILLIS = 1500;

  /** The JIT has finished once it works for less than this fraction of a window. */
  private static final double IDLE = 0.05;

  private static final int MOST_WINDOWS = 40;

  private boolean done;

  /** Repeats some work, if this is the first timed iteration and there was a warm-up. */
  void before(BenchmarkParams benchmark, IterationParams iteration, Runnable work) {
    CompilationMXBean compiler = ManagementFactory.getCompilationMXBean();
    if (iteration.getType() != IterationType.MEASUREMENT
        || benchmark.getWarmup().getCount() == 0
        || compiler == null
        || !compiler.isCompilationTimeMonitoringSupported()) {
      return;
    }
    repeatUntilIdle(work, () -> System.nanoTime() / 1_000_000, compiler::getTotalCompilationTime);
  }

  /** Repeats some work, on the first call only, by the given clocks in milliseconds. */
  void repeatUntilIdle(Runnable work, LongSupplier clock, LongSupplier compilationTime) {
    for (int window = 0; !done && window < MOST_WINDOWS; window++) {
      long compiled = compilationTime.getAsLong();
      long start = clock.getAsLong();
      while (clock.getAsLong() - start < WINDOW_MILLIS) {
        work.run();
      }
      done = compilationTime.getAsLong() - compiled < IDLE * WINDOW_MILLIS;
    }
    done = true;
  }
}
