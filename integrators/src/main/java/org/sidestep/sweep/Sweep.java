package org.sidestep.sweep;

import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ForkJoinPool;
import java.util.function.Function;
import java.util.function.Predicate;
import org.sidestep.InputException;
import org.sidestep.control.Design;
import org.sidestep.internal.batch.OrderedBatches;
import org.sidestep.internal.numeric.Vectors;
import org.sidestep.model.SafeSet;
import org.sidestep.scenario.Study;
import org.sidestep.scenario.Truth;
import org.sidestep.simulation.Integration;
import org.sidestep.simulation.Run;
import org.sidestep.simulation.Simulator;

/**
 * Runs a design from many starts. The result is the same at any number of threads, and memory does
 * not grow with the number of starts. Immutable; threads may share one.
 */
public final class Sweep {
  /** Hears of every start, in order, on the thread that called {@link #run(Starts, Listener)}. */
  @FunctionalInterface
  public interface Listener {
    /** A run has ended. The index counts every start from 0, skipped ones too. */
    void finished(long index, Run run);

    /** A start was not safe, and so was not run. */
    default void skipped(long index, double[] start) {}

    /** Asked after each start: false ends the sweep, with the tally so far. */
    default boolean proceed() {
      return true;
    }
  }

  private static final int MOST_THREADS = 1024;

  private final Design design;
  private final Study study;
  private final Integration integration;
  private final Truth truth;
  private final long seed;
  private final boolean keepsRuns;

  /** The number of threads, or 0 if none was given. */
  private final int threads;

  private Sweep(
      Design design,
      Study study,
      Integration integration,
      Truth truth,
      long seed,
      int threads,
      boolean keepsRuns) {
    this.truth = truth;
    this.seed = seed;
    this.keepsRuns = keepsRuns;
    this.design = design;
    this.study = study;
    this.integration = integration;
    this.threads = threads;
  }

  /**
   * A sweep on all cores, with the default integration. Run from a task of a {@link ForkJoinPool},
   * it shares that pool's threads instead, as a parallel stream does.
   */
  public static Sweep of(Design design, Study study) {
    return new Sweep(design, study, Integration.defaults(), Truth.exact(), 0, 0, false);
  }

  /** This sweep with another integration. */
  public Sweep withIntegration(Integration integration) {
    return new Sweep(design, study, integration, truth, seed, threads, keepsRuns);
  }

  /**
   * This sweep on a given number of threads: the caller's, and others of its own.
   *
   * @throws InputException unless it is from 1 to 1024
   */
  public Sweep withThreads(int threads) {
    if (threads < 1 || threads > MOST_THREADS) {
      throw new InputException(
          "the number of threads must be from 1 to " + MOST_THREADS + ", not " + threads);
    }
    return new Sweep(design, study, integration, truth, seed, threads, keepsRuns);
  }

  /** This sweep on a plant that differs from the model, as {@link Simulator#withTruth}. */
  public Sweep withTruth(Truth truth, long seed) {
    return new Sweep(design, study, integration, truth, seed, threads, keepsRuns);
  }

  /** This sweep with a tally that keeps its {@link Tally#runs() runs}, and so grows with them. */
  public Sweep keepingRuns() {
    return new Sweep(design, study, integration, truth, seed, threads, true);
  }

  /** As {@link #run(Starts)}, ending after the first start at which the tally fails a test. */
  public Tally runWhile(Starts starts, Predicate<Tally> test) {
    return run(starts, (index, run) -> {}, test);
  }

  /** As {@link #run(Starts, Listener)}, with no listener. */
  public Tally run(Starts starts) {
    return run(starts, (index, run) -> {});
  }

  /**
   * Runs from each start that is safe. What the listener throws stops the sweep and reaches the
   * caller.
   *
   * @throws InputException as {@link Simulator} does
   * @throws CancellationException if the thread is interrupted
   */
  public Tally run(Starts starts, Listener listener) {
    return run(starts, listener, tally -> listener.proceed());
  }

  private Tally run(Starts starts, Listener listener, Predicate<Tally> proceed) {
    Tally tally = new Tally(keepsRuns);
    OrderedBatches.run(
        starts.iterator(),
        starts.size(),
        threads,
        this::worker,
        (start, run) -> {
          long index = tally.starts() + tally.skipped();
          if (run.isPresent()) {
            tally.add(run.get());
            listener.finished(index, run.get());
          } else {
            tally.skip();
            listener.skipped(index, start);
          }
          return proceed.test(tally);
        });
    return tally;
  }

  /** Gives the run from a start, or nothing if it is not safe. For one thread. */
  private Function<double[], Optional<Run>> worker() {
    Simulator exact = Simulator.of(design, study, integration);
    Simulator simulator = truth.isExact() ? exact : exact.withTruth(truth, seed);
    SafeSet safeSet = SafeSet.of(design.problem());
    return start -> isUnsafe(safeSet, start) ? Optional.empty() : Optional.of(simulator.run(start));
  }

  /** A malformed start and a model that throws are left for the simulator to report. */
  private boolean isUnsafe(SafeSet safeSet, double[] start) {
    if (start.length != design.problem().model().states() || !Vectors.isFinite(start)) {
      return false;
    }
    try {
      return !(safeSet.value(0, start) >= 0);
    } catch (RuntimeException e) {
      return false;
    }
  }
}
