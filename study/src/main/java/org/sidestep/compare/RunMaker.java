package org.sidestep.compare;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;
import org.sidestep.control.Design;
import org.sidestep.control.Method;
import org.sidestep.results.RunStart;
import org.sidestep.results.StoredRun;
import org.sidestep.results.StoredTrace;
import org.sidestep.results.StoredVectors;
import org.sidestep.results.metric.Metric;
import org.sidestep.results.metric.Metrics;
import org.sidestep.scenario.Study;
import org.sidestep.scenario.Task;
import org.sidestep.scenario.Truth;
import org.sidestep.simulation.Integration;
import org.sidestep.simulation.Run;
import org.sidestep.simulation.Sample;
import org.sidestep.simulation.Simulator;
import org.sidestep.simulation.Trace;

/** Makes and measures the runs of one design on one plant. Each thread needs its own. */
public final class RunMaker {
  /** Under continuous control, metrics see the input this often in each step. */
  private static final int SAMPLES_PER_STEP = 32;

  /** A run, and its row. */
  public record MeasuredRun(Run run, StoredRun row) {}

  private final Design design;
  private final Study study;
  private final Integration integration;
  private final Truth truth;
  private final List<Metric> metrics;
  private final Map<Long, Simulator> simulators = new HashMap<>();

  /** Prepares runs, on which some metrics are measured. */
  public RunMaker(
      Design design, Study study, Integration integration, Truth truth, List<Metric> metrics) {
    this.design = design;
    this.study = study;
    this.integration = integration;
    this.truth = truth;
    this.metrics = metrics;
  }

  /**
   * Some seeds in a row. If nothing is random, a second run would only repeat the first: just 0.
   */
  public static List<Long> seeds(boolean random, long first, int count) {
    return random ? LongStream.range(0, count).mapToObj(i -> first + i).toList() : List.of(0L);
  }

  /** Whether the runs of a method on a plant depend on a seed. */
  public static boolean isRandom(Method method, Truth truth) {
    return truth.isRandom() || method.isRandom();
  }

  /** A run without its signals. */
  public MeasuredRun run(RunStart start) {
    return measure(start, null);
  }

  /** A run with enough of its signals to draw it. */
  public MeasuredRun trace(RunStart start) {
    return measure(start, simulator(start).trace(StoredVectors.array(start.state())));
  }

  /** The same from a start that is not safe, which it follows as it recovers. */
  public MeasuredRun recover(RunStart start) {
    List<Sample> samples = new ArrayList<>();
    Run run = simulator(start).watch(StoredVectors.array(start.state()), 4, samples::add);
    return measure(start, new Trace(run, samples));
  }

  private Simulator simulator(RunStart start) {
    if (!design.method().isRandom()) {
      return simulators.computeIfAbsent(start.seed(), seed -> simulator(design, seed));
    }
    // Each start has draws of its own, as it has its own noise, or the runs would not be
    // independent.
    long draws = new SplittableRandom(start.seed()).nextLong();
    for (double entry : start.state()) {
      draws = new SplittableRandom(draws ^ Double.doubleToLongBits(entry + 0.0)).nextLong();
    }
    return simulator(design.withSeed(draws), start.seed());
  }

  private Simulator simulator(Design seeded, long seed) {
    Simulator exact = Simulator.of(seeded, study, integration);
    return truth.isExact() ? exact : exact.withTruth(truth, seed);
  }

  private MeasuredRun measure(RunStart start, @Nullable Trace traced) {
    double[] x = StoredVectors.array(start.state());
    Task task = study.taskFor(design.problem());
    boolean held = study.hold() > 0 || design.method().controlPeriod(design.options()) > 0;
    Metric.Meter unmeasured = run -> Double.NaN;
    List<Metric.Meter> meters =
        Metrics.ALL.stream()
            .map(metric -> metrics.contains(metric) ? metric.meter(task, held) : unmeasured)
            .toList();
    Run watched =
        metrics.stream().anyMatch(Metric::needsSignals)
            ? simulator(start)
                .watch(
                    x,
                    held ? 1 : SAMPLES_PER_STEP,
                    sample -> meters.forEach(meter -> meter.observe(sample)))
            : null;
    Run run = traced != null ? traced.run() : watched != null ? watched : simulator(start).run(x);
    return new MeasuredRun(
        run,
        new StoredRun(
            start.state(),
            start.seed(),
            run.outcome().label(),
            run.certain(),
            run.message(),
            StoredVectors.list(run.end()),
            run.evaluations(),
            run.budgetSpent(),
            meters.stream().map(meter -> meter.read(run)).toList(),
            traced == null ? StoredTrace.none(x.length) : signals(traced.samples(), x.length)));
  }

  private static StoredTrace signals(List<Sample> samples, int states) {
    int inputs = samples.isEmpty() ? 0 : samples.get(0).input().length;
    Function<Function<Sample, Double>, List<Double>> column =
        value -> samples.stream().map(value).toList();
    return new StoredTrace(
        column.apply(Sample::time),
        IntStream.range(0, states).mapToObj(i -> column.apply(at -> at.state()[i])).toList(),
        IntStream.range(0, inputs).mapToObj(j -> column.apply(at -> at.input()[j])).toList(),
        column.apply(Sample::barrier),
        column.apply(Sample::lyapunov));
  }
}
