package org.sidestep.compare;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleConsumer;
import java.util.function.Supplier;
import org.sidestep.control.Design;
import org.sidestep.drawing.Digits;
import org.sidestep.internal.plugin.PluginGuard;
import org.sidestep.results.StoredRun;
import org.sidestep.results.StoredStarts;
import org.sidestep.results.StoredTally;
import org.sidestep.results.StoredTrace;
import org.sidestep.results.StoredVectors;
import org.sidestep.results.Survey;
import org.sidestep.scenario.Scenario;
import org.sidestep.scenario.Study;
import org.sidestep.scenario.Task;
import org.sidestep.scenario.Truth;
import org.sidestep.simulation.Integration;
import org.sidestep.simulation.Outcome;
import org.sidestep.simulation.Simulator;
import org.sidestep.simulation.Trace;
import org.sidestep.sweep.Starts;
import org.sidestep.sweep.Sweep;
import org.sidestep.sweep.Tally;

/**
 * Runs designs of one scenario from given starts, and records a method that throws as failed.
 * Threads may share one.
 *
 * @param task what counts as arrived
 * @param progress takes, from any thread, the shares of the work that are done
 */
public record SurveyRunner(
    Study study,
    Task task,
    Integration integration,
    Truth truth,
    long seed,
    DoubleConsumer progress) {
  private static final double UNKNOWN = Double.NaN;
  private static final int BUDGET_CUT = 100;

  /** Runs on a scenario's model. */
  public static SurveyRunner of(Scenario scenario, ComparisonPlan plan, DoubleConsumer progress) {
    return new SurveyRunner(
        scenario.study(),
        scenario.study().taskFor(scenario.problem()),
        plan.integration(),
        Truth.exact(),
        plan.seed(),
        progress);
  }

  /** Runs on a plant that differs from the model. */
  public SurveyRunner on(Truth plant) {
    return new SurveyRunner(study, task, integration, plant, seed, progress);
  }

  /** One run, without its signals. */
  public StoredRun run(Design design, double[] start) {
    return stored(start, () -> new Trace(simulator(design).run(start), List.of()));
  }

  /** One run, with its signals. */
  public StoredRun trace(Design design, double[] start) {
    return stored(start, () -> simulator(design).trace(start));
  }

  private Simulator simulator(Design design) {
    return Simulator.of(design, study, integration).withTruth(truth, seed);
  }

  private StoredRun stored(double[] start, Supplier<Trace> simulation) {
    List<Double> x = StoredVectors.list(start);
    StoredTrace none =
        new StoredTrace(
            List.of(),
            Collections.nCopies(start.length, List.of()),
            List.of(),
            List.of(),
            List.of());
    return PluginGuard.orElse(
        () -> Records.run(simulation.get(), task, Digits::trim),
        fault ->
            new StoredRun(
                x,
                Outcome.FAILED.label(),
                PluginGuard.describe(fault),
                0,
                x,
                UNKNOWN,
                UNKNOWN,
                UNKNOWN,
                UNKNOWN,
                0,
                none,
                UNKNOWN,
                true,
                UNKNOWN));
  }

  /**
   * A run from each start. Once a method has spent its whole budget on run after run, the rest get
   * a small budget, and those that need more count as not attempted.
   *
   * @param share of the whole comparison's progress
   */
  Survey survey(Design design, Map<String, String> overrides, StoredStarts starts, double share) {
    int count = starts.points().size();
    return PluginGuard.orElse(
        () -> {
          Tally whole = sweep(design, starts, share);
          List<double[]> rest =
              starts.points().stream().skip(whole.starts()).map(StoredVectors::array).toList();
          Integration brief =
              integration.withBudget(Math.max(1, integration.budget() / BUDGET_CUT));
          return Records.survey(
              whole, sweep(design).withIntegration(brief).run(Starts.of(rest)), task, overrides);
        },
        fault ->
            Survey.without(Outcome.FAILED.label(), count, overrides, PluginGuard.describe(fault)));
  }

  /** As {@link #survey}, keeping only the counts and medians, for one value of an option. */
  StoredTally tally(double value, Design design, StoredStarts starts, double share) {
    int count = starts.points().size();
    return PluginGuard.orElse(
        () -> Records.tally(value, sweep(design, starts, share), count),
        fault -> StoredTally.without(Outcome.FAILED.label(), count, value));
  }

  Tally sweep(Design design, StoredStarts starts, double share) {
    List<double[]> points = starts.points().stream().map(StoredVectors::array).toList();
    Tally tally =
        sweep(design)
            .runWhile(
                Starts.of(points),
                soFar -> {
                  progress.accept(share / points.size());
                  return !soFar.keepsSpendingBudget();
                });
    progress.accept(share * (double) (points.size() - tally.starts()) / Math.max(1, points.size()));
    return tally;
  }

  private Sweep sweep(Design design) {
    return Sweep.of(design, study)
        .withIntegration(integration)
        .withTruth(truth, seed)
        .keepingRuns();
  }
}
