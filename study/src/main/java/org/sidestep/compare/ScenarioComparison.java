package org.sidestep.compare;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.sidestep.control.Design;
import org.sidestep.drawing.Drawing;
import org.sidestep.model.Enforcement;
import org.sidestep.model.SafeSet;
import org.sidestep.results.Archive;
import org.sidestep.results.Comparison;
import org.sidestep.results.Geometry;
import org.sidestep.results.Provenance;
import org.sidestep.results.RunSettings;
import org.sidestep.results.RunStart;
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

  private final Scenario scenario;
  private final StoredScenario stored;
  private final ComparisonPlan plan;
  private final WorkerPool workers;
  private final ScenarioRuns runs;
  private final RunSettings settings;
  private final Optional<Comparison> earlier;

  /** Prepares the work, which may add to an earlier comparison. */
  ScenarioComparison(
      Scenario scenario,
      StoredScenario stored,
      StudyContext context,
      WorkerPool workers,
      Archive archive) {
    this.scenario = scenario;
    this.stored = stored;
    this.workers = workers;
    plan = context.plan();
    runs = new ScenarioRuns(scenario, context);
    // A comparison also scales up a plant whose own scale is 0.
    settings = plan.settings(scenario.truth().withScale(1).isRandom(), false);
    earlier =
        archive
            .comparison(stored.id())
            .filter(
                one ->
                    one.scenario().fingerprint().equals(stored.fingerprint())
                        && one.settings().equals(settings)
                        && one.integrator().equals(plan.integrator()));
  }

  /** Tunes each variant and runs it from the listed starts, and then studies them all. */
  CompletableFuture<Function<Provenance, Comparison>> start(
      List<MethodVariant> variants, ComparisonStarts planned) {
    List<String> ids = PreparedVariant.ids(variants);
    return WorkerPool.all(
            variants.size(),
            i ->
                workers.start(
                    () ->
                        runListed(
                            runs.prepare(ids.get(i), variants.get(i), scenario.study()),
                            planned.listed())))
        .thenCompose(listed -> study(listed, planned));
  }

  private ListedRuns runListed(PreparedVariant variant, List<double[]> starts) {
    Design design = variant.design();
    return new ListedRuns(variant, design == null ? List.of() : runs.traces(design, starts));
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
    ComparisonStarts starts = affordable(planned, fraction, prepared, notes);
    double exactShare = scenario.hasTruth() ? 0.5 : 1;

    List<Variant> drawn =
        listed.stream()
            .map(one -> one.variant.stored(one.runs, runs.origin(one.variant.variant(), "", "")))
            .toList();
    CompletableFuture<Geometry> geometry =
        workers.start(() -> Drawing.of(scenario, starts.plane(), starts.listed(), drawn));
    CompletableFuture<GainStudyRunner.GainResult> gains =
        workers.start(() -> GainStudyRunner.study(scenario, prepared, runs));
    CompletableFuture<List<Variant>> results =
        workers.each(
            listed.size(),
            i ->
                new VariantRunner(prepared.get(i), plan, starts, runs, exactShare / listed.size())
                    .run(drawn.get(i)));
    CompletableFuture<Optional<StoredRobustness>> robustness =
        workers.start(() -> robustness(prepared, starts, 1 - exactShare));
    return CompletableFuture.allOf(geometry, gains, results, robustness)
        .thenApply(
            done -> {
              if (scenario.hasTruth()) {
                notes.add(
                    "Trajectories, maps, shares and costs are those of the exact model. Only the robustness study runs the real plant of [truth].");
              }
              notes.addAll(gains.join().notes());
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
                      gains.join().study(),
                      notes,
                      ScenarioWarnings.of(scenario),
                      Simulator.safetyCheck(scenario.problem()),
                      plan.leftOut(),
                      robustness.join().orElse(null),
                      plan.seed(),
                      settings);
            });
  }

  private Optional<StoredRobustness> robustness(
      List<PreparedVariant> prepared, ComparisonStarts starts, double share) {
    if (!scenario.hasTruth()) {
      return Optional.empty();
    }
    return Optional.of(
        new RobustnessRunner(
                scenario,
                runs,
                RunStart.of(starts.forRobustness().points(), settings.seeds()),
                share)
            .run(
                prepared.stream()
                    .map(one -> plan.closedForms() ? one.withFastestSolver() : one)
                    .toList()));
  }

  /** Every variant keeps the same starts, however few they become: those that are added to, too. */
  private ComparisonStarts affordable(
      ComparisonStarts planned,
      double fraction,
      List<PreparedVariant> prepared,
      List<String> notes) {
    List<String> labels = prepared.stream().map(one -> one.variant().label()).toList();
    ComparisonPlan reduced =
        earlier
            .filter(
                one ->
                    one.starts().equals(StoredVectors.lists(planned.listed()))
                        && !one.variants().stream().map(Variant::label).allMatch(labels::contains))
            .map(plan::withStartsOf)
            .orElse(plan.reduced(fraction));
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
