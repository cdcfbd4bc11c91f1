package org.sidestep.compare;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.DoubleConsumer;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.sidestep.drawing.Drawing;
import org.sidestep.internal.plugin.PluginGuard;
import org.sidestep.model.Enforcement;
import org.sidestep.model.SafeSet;
import org.sidestep.results.Comparison;
import org.sidestep.results.Geometry;
import org.sidestep.results.Provenance;
import org.sidestep.results.StoredGainStudy;
import org.sidestep.results.StoredRobustness;
import org.sidestep.results.StoredRun;
import org.sidestep.results.StoredScenario;
import org.sidestep.results.StoredStarts;
import org.sidestep.results.StoredVectors;
import org.sidestep.results.Variant;
import org.sidestep.scenario.Scenario;
import org.sidestep.simulation.Simulator;

/** Every variant on every scenario. The results do not depend on the number of threads. */
public final class ComparisonRunner {
  private final List<MethodVariant> variants;
  private final List<String> ids;
  private final ComparisonPlan plan;
  private final DoubleConsumer progress;

  /**
   * Prepares a comparison.
   *
   * @param progress takes, from any thread, shares of the work that add up to 1
   */
  public ComparisonRunner(
      List<MethodVariant> variants, ComparisonPlan plan, DoubleConsumer progress) {
    this.variants = List.copyOf(variants);
    this.plan = plan;
    this.progress = progress;
    ids = PreparedVariant.ids(variants);
  }

  /**
   * Runs it.
   *
   * @param listed the starts whose runs are drawn
   * @param provenance is asked for each scenario's index, when the work is done
   * @throws InputException before any work, if a start or an option is wrong
   */
  public List<Comparison> run(
      List<Scenario> scenarios,
      Function<Scenario, List<double[]>> listed,
      IntFunction<Provenance> provenance) {
    scenarios.forEach(scenario -> variants.forEach(variant -> variant.options(scenario)));
    scenarios.forEach(scenario -> scenario.truth().requireHold(scenario.study().hold()));
    List<ComparisonStarts> starts =
        scenarios.stream().map(one -> ComparisonStarts.of(one, listed.apply(one), plan)).toList();
    List<StoredScenario> stored = Records.scenarios(scenarios);
    double share = 1.0 / scenarios.size() / variants.size();
    List<Function<Provenance, Comparison>> drafts =
        WorkerPool.await(
            plan.threads(),
            workers ->
                WorkerPool.all(
                    scenarios.size(),
                    i -> compare(workers, scenarios.get(i), stored.get(i), starts.get(i), share)));
    return IntStream.range(0, drafts.size())
        .mapToObj(i -> drafts.get(i).apply(provenance.apply(i)))
        .toList();
  }

  /** Tunes each variant and runs it from the listed starts, and then surveys them all. */
  private CompletableFuture<Function<Provenance, Comparison>> compare(
      WorkerPool workers,
      Scenario scenario,
      StoredScenario stored,
      ComparisonStarts planned,
      double share) {
    SurveyRunner surveys = SurveyRunner.of(scenario, plan, progress);
    return workers
        .each(
            variants.size(),
            i -> {
              PreparedVariant prepared =
                  PreparedVariant.of(
                      ids.get(i),
                      variants.get(i),
                      scenario,
                      design -> TunedDesign.of(design, scenario.study()));
              return Map.entry(prepared, surveys.traces(prepared, planned.listed()));
            })
        .thenCompose(
            listed -> {
              List<PreparedVariant> prepared = listed.stream().map(Map.Entry::getKey).toList();
              List<List<StoredRun>> runs = listed.stream().map(Map.Entry::getValue).toList();
              List<String> notes = new ArrayList<>();
              double fraction =
                  RunCost.affordableFraction(
                      scenario.problem(), prepared, runs, plan.integration().budget());
              ComparisonStarts starts = affordable(scenario, planned, fraction, notes);
              double exactShare = scenario.hasTruth() ? share / 2 : share;
              return workers
                  .each(
                      variants.size(),
                      i ->
                          new VariantRunner(prepared.get(i), plan, starts, surveys, exactShare)
                              .run(runs.get(i)))
                  .thenApply(
                      results ->
                          finish(
                              scenario,
                              stored,
                              starts,
                              prepared,
                              results,
                              notes,
                              share - exactShare));
            });
  }

  /** Adds the studies of robustness and of the gain, and the drawing. */
  private Function<Provenance, Comparison> finish(
      Scenario scenario,
      StoredScenario stored,
      ComparisonStarts starts,
      List<PreparedVariant> prepared,
      List<Variant> results,
      List<String> notes,
      double share) {
    SurveyRunner surveys = SurveyRunner.of(scenario, plan, progress);
    StoredRobustness robustness =
        !scenario.hasTruth()
            ? null
            : new RobustnessRunner(
                    scenario, surveys, starts.forRobustness(), share * variants.size())
                .run(
                    prepared.stream()
                        .map(one -> plan.closedForms() ? one.withFastestSolver() : one)
                        .toList());
    if (robustness != null) {
      notes.add(
          "Trajectories, maps, shares and costs are those of the exact model. Only the robustness study runs the real plant of [truth].");
    }

    Optional<StoredGainStudy> gains =
        PluginGuard.orElse(
            () -> GainStudyRunner.study(scenario, prepared, surveys, notes),
            fault -> {
              notes.add("The gain study failed: " + PluginGuard.describe(fault));
              return Optional.empty();
            });
    noteOnStarts(scenario, starts, notes);
    Geometry geometry = Drawing.of(scenario, starts.plane(), starts.listed(), results);
    return provenance ->
        new Comparison(
            stored,
            provenance,
            plan.integrator(),
            geometry,
            StoredVectors.lists(starts.listed()),
            starts.map(),
            starts.samples(),
            starts.sensitivity(),
            results,
            gains.orElse(null),
            notes,
            ScenarioWarnings.of(scenario),
            Simulator.safetyCheck(scenario.problem()),
            plan.leftOut(),
            robustness,
            plan.seed());
  }

  /** Every variant keeps the same starts, however few they become. */
  private ComparisonStarts affordable(
      Scenario scenario, ComparisonStarts planned, double fraction, List<String> notes) {
    ComparisonPlan reduced = plan.reduced(fraction);
    if (reduced.equals(plan)) {
      return planned;
    }
    notes.add(
        "These runs are costly, so every method has fewer starts than usual: --grid %s%s --sensitivity-grid %s. Give larger numbers for finer results."
            .formatted(
                reduced.grid(),
                planned.samples() == null ? "" : " --samples " + reduced.samples(),
                reduced.sensitivityGrid()));
    return ComparisonStarts.of(scenario, planned.listed(), reduced);
  }

  /** Starts outside a guarantee are run like the rest, so the reader must know that they exist. */
  private static void noteOnStarts(Scenario scenario, ComparisonStarts starts, List<String> notes) {
    StoredStarts population = Objects.requireNonNullElse(starts.samples(), starts.map());
    List<List<Double>> points = population.points();
    if (points.isEmpty()) {
      notes.add(
          "None of the "
              + population.skipped()
              + " starts tried in the box is safe, so there are no shares. Try a finer --grid, or another box.");
    }
    long every = outside(scenario, points, Enforcement.EACH_BARRIER);
    long smooth = outside(scenario, points, Enforcement.SMOOTH_MINIMUM) - every;
    String of = " of the " + points.size() + " starts ";
    if (every > 0) {
      notes.add(
          "At "
              + every
              + of
              + "h ≥ 0 but ψ < 0, so no method guarantees safety from there. They count like the rest.");
    }
    if (smooth > 0) {
      notes.add(
          "At "
              + smooth
              + of
              + "each barrier is met but their smooth minimum is negative, which is outside the guarantee of a method that enforces it. They count like the rest.");
    }
    if (scenario.study().hold() > 0) {
      notes.add("Runs hold the input between ticks. Equilibria are those of the continuous loop.");
    }
  }

  private static long outside(
      Scenario scenario, List<List<Double>> points, Enforcement enforcement) {
    SafeSet enforced = SafeSet.guaranteed(scenario.problem(), enforcement);
    return points.stream().filter(x -> enforced.value(0, StoredVectors.array(x)) < 0).count();
  }
}
