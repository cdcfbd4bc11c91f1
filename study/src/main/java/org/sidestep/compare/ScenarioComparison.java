package org.sidestep.compare;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.DoubleConsumer;
import java.util.function.Function;
import org.sidestep.control.Design;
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

/** The tasks that compare some variants on one scenario. Threads may share one. */
final class ScenarioComparison {
  /** A tuned variant, with its runs from the listed starts. */
  private record ListedRuns(PreparedVariant variant, List<StoredRun> runs) {}

  /** The gain study, if there is one, and the notes that say why there is none. */
  private record GainResult(Optional<StoredGainStudy> study, List<String> notes) {}

  private final Scenario scenario;
  private final StoredScenario stored;
  private final ComparisonPlan plan;
  private final WorkerPool workers;
  private final SurveyRunner surveys;

  /**
   * Prepares the work.
   *
   * @param progress takes, from any thread, shares of this scenario's work that add up to 1
   */
  ScenarioComparison(
      Scenario scenario,
      StoredScenario stored,
      ComparisonPlan plan,
      WorkerPool workers,
      DoubleConsumer progress) {
    this.scenario = scenario;
    this.stored = stored;
    this.plan = plan;
    this.workers = workers;
    surveys = SurveyRunner.of(scenario, plan, progress);
  }

  /** Tunes each variant and runs it from the listed starts, and then studies them all. */
  CompletableFuture<Function<Provenance, Comparison>> start(
      List<MethodVariant> variants, ComparisonStarts planned) {
    List<String> ids = PreparedVariant.ids(variants);
    return WorkerPool.all(
            variants.size(),
            i ->
                workers
                    .start(() -> tuned(ids.get(i), variants.get(i)))
                    .thenCompose(variant -> runListed(variant, planned.listed())))
        .thenCompose(listed -> study(listed, planned));
  }

  private PreparedVariant tuned(String id, MethodVariant variant) {
    return PreparedVariant.of(
        id, variant, scenario, design -> TunedDesign.of(design, scenario.study()));
  }

  private CompletableFuture<ListedRuns> runListed(PreparedVariant variant, List<double[]> starts) {
    Design design = variant.design();
    return design == null
        ? CompletableFuture.completedFuture(new ListedRuns(variant, List.of()))
        : workers
            .each(starts.size(), i -> surveys.trace(design, starts.get(i)))
            .thenApply(runs -> new ListedRuns(variant, runs));
  }

  /** The drawing, the surveys, the gain study and the robustness study are independent. */
  private CompletableFuture<Function<Provenance, Comparison>> study(
      List<ListedRuns> listed, ComparisonStarts planned) {
    List<PreparedVariant> prepared = listed.stream().map(ListedRuns::variant).toList();
    List<String> notes = new ArrayList<>();
    double fraction =
        RunCost.affordableFraction(
            scenario.problem(),
            prepared,
            listed.stream().map(ListedRuns::runs).toList(),
            plan.integration().budget());
    ComparisonStarts starts = affordable(planned, fraction, notes);
    double exactShare = scenario.hasTruth() ? 0.5 : 1;

    List<Variant> drawn = listed.stream().map(one -> one.variant.stored(one.runs)).toList();
    CompletableFuture<Geometry> geometry =
        workers.start(() -> Drawing.of(scenario, starts.plane(), starts.listed(), drawn));
    CompletableFuture<GainResult> gains = workers.start(() -> gainStudy(prepared));
    CompletableFuture<List<Variant>> results =
        workers.each(
            listed.size(),
            i ->
                new VariantRunner(
                        prepared.get(i), plan, starts, surveys, exactShare / listed.size())
                    .run(listed.get(i).runs));
    CompletableFuture<Optional<StoredRobustness>> robustness =
        workers.start(() -> robustness(prepared, starts, 1 - exactShare));
    return CompletableFuture.allOf(geometry, gains, results, robustness)
        .thenApply(
            done -> {
              if (scenario.hasTruth()) {
                notes.add(
                    "Trajectories, maps, shares and costs are those of the exact model. Only the robustness study runs the real plant of [truth].");
              }
              notes.addAll(gains.join().notes);
              noteOnStarts(starts, notes);
              return provenance ->
                  new Comparison(
                      stored,
                      provenance,
                      plan.integrator(),
                      geometry.join(),
                      StoredVectors.lists(starts.listed()),
                      starts.map(),
                      starts.samples(),
                      starts.sensitivity(),
                      results.join(),
                      gains.join().study.orElse(null),
                      notes,
                      ScenarioWarnings.of(scenario),
                      Simulator.safetyCheck(scenario.problem()),
                      plan.leftOut(),
                      robustness.join().orElse(null),
                      plan.seed());
            });
  }

  private GainResult gainStudy(List<PreparedVariant> prepared) {
    List<String> notes = new ArrayList<>();
    return PluginGuard.orElse(
        () -> new GainResult(GainStudyRunner.study(scenario, prepared, surveys, notes), notes),
        fault ->
            new GainResult(
                Optional.empty(),
                List.of("The gain study failed: " + PluginGuard.describe(fault))));
  }

  private Optional<StoredRobustness> robustness(
      List<PreparedVariant> prepared, ComparisonStarts starts, double share) {
    if (!scenario.hasTruth()) {
      return Optional.empty();
    }
    return Optional.of(
        new RobustnessRunner(scenario, surveys, starts.forRobustness(), share)
            .run(
                prepared.stream()
                    .map(one -> plan.closedForms() ? one.withFastestSolver() : one)
                    .toList()));
  }

  /** Every variant keeps the same starts, however few they become. */
  private ComparisonStarts affordable(
      ComparisonStarts planned, double fraction, List<String> notes) {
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
  private void noteOnStarts(ComparisonStarts starts, List<String> notes) {
    StoredStarts population = Objects.requireNonNullElse(starts.samples(), starts.map());
    List<List<Double>> points = population.points();
    if (points.isEmpty()) {
      notes.add(
          "None of the "
              + population.skipped()
              + " starts tried in the box is safe, so there are no shares. Try a finer --grid, or another box.");
    }
    long every = outside(points, Enforcement.EACH_BARRIER);
    long smooth = outside(points, Enforcement.SMOOTH_MINIMUM) - every;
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

  private long outside(List<List<Double>> points, Enforcement enforcement) {
    SafeSet enforced = SafeSet.guaranteed(scenario.problem(), enforcement);
    return points.stream().filter(x -> enforced.value(0, StoredVectors.array(x)) < 0).count();
  }
}
