package org.sidestep.suite;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.function.DoubleConsumer;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.StreamSupport;
import org.jspecify.annotations.Nullable;
import org.sidestep.compare.ComparisonPlan;
import org.sidestep.compare.MethodVariant;
import org.sidestep.compare.PreparedVariant;
import org.sidestep.compare.Records;
import org.sidestep.compare.ScenarioWarnings;
import org.sidestep.compare.SurveyRunner;
import org.sidestep.compare.TunedDesign;
import org.sidestep.compare.WorkerPool;
import org.sidestep.control.Design;
import org.sidestep.drawing.Drawing;
import org.sidestep.internal.text.Decimals;
import org.sidestep.model.Enforcement;
import org.sidestep.model.Problem;
import org.sidestep.model.SafeSet;
import org.sidestep.results.Comparison;
import org.sidestep.results.Geometry;
import org.sidestep.results.Provenance;
import org.sidestep.results.StoredRun;
import org.sidestep.results.StoredScenario;
import org.sidestep.results.StoredStarts;
import org.sidestep.results.StoredSuite;
import org.sidestep.results.StoredVectors;
import org.sidestep.results.SuiteCheckpoints;
import org.sidestep.results.Variant;
import org.sidestep.scenario.Scenario;
import org.sidestep.scenario.Study;
import org.sidestep.simulation.Simulator;
import org.sidestep.sweep.Starts;

/**
 * Runs every variant from each start of each scenario of a suite. The results do not depend on the
 * number of threads, or on whether the run was interrupted.
 *
 * @param environment text that changes with the methods' code: Sidestep's version, and a digest of
 *     the plug-ins
 * @param progress takes, from any thread, shares of the work that add up to 1
 */
public record SuiteRunner(
    List<MethodVariant> variants,
    ComparisonPlan plan,
    SuiteCheckpoints checkpoints,
    String environment,
    DoubleConsumer progress) {
  /** A thumbnail needs no more points of a path. */
  private static final int TRACE_POINTS = 150;

  /** The most Sobol points that are tried for each sampled start. */
  private static final int TRIES_PER_SAMPLE = 1000;

  /**
   * One scenario of the suite.
   *
   * @param tunedOn the index of the scenario on which its methods are tuned; -1 if they are tuned
   *     for it alone
   */
  private record SuiteMember(
      Scenario scenario, StoredScenario stored, List<double[]> starts, int tunedOn) {}

  /**
   * Runs what has no checkpoint yet, and saves each scenario as it finishes.
   *
   * @param scenarios the suite's, with any changes from the command line
   * @param samples starts to sample from each box, beside the listed ones
   * @param provenance is asked for a scenario's index when it finishes, and for -1 at the end
   * @param resumed is told how many scenarios are taken from checkpoints, before the work
   * @throws InputException before any work, if a start or an option is wrong
   */
  public StoredSuite run(
      Suite suite,
      List<Scenario> scenarios,
      int samples,
      IntFunction<Provenance> provenance,
      IntConsumer resumed) {
    List<StoredScenario> stored = Records.scenarios(scenarios);
    List<Object> families =
        IntStream.range(0, stored.size())
            .mapToObj(i -> family(scenarios.get(i), stored.get(i)))
            .toList();
    List<SuiteMember> members = new ArrayList<>();
    Map<String, Double> lengths = new TreeMap<>();
    for (int i = 0; i < stored.size(); i++) {
      Scenario scenario = scenarios.get(i);
      Object family = families.get(i);
      int[] relatives =
          IntStream.range(0, stored.size())
              .filter(other -> families.get(other).equals(family))
              .toArray();
      members.add(
          new SuiteMember(
              scenario,
              stored.get(i),
              starts(scenario, samples),
              relatives.length > 1 ? relatives[relatives.length / 2] : -1));
      Double length = suite.referenceLengths().get(scenario.id());
      if (length != null) {
        lengths.put(stored.get(i).id(), length);
      }
    }
    List<Comparison> results =
        WorkerPool.await(plan.threads(), workers -> run(workers, members, provenance, resumed));
    return new StoredSuite(
        suite.id(),
        suite.name(),
        suite.description(),
        suite.credit(),
        suite.caveat(),
        provenance.apply(-1),
        results,
        lengths,
        plan.leftOut(),
        notes(members, samples));
  }

  private CompletableFuture<List<Comparison>> run(
      WorkerPool workers,
      List<SuiteMember> members,
      IntFunction<Provenance> provenance,
      IntConsumer resumed) {
    List<String> keys = members.stream().map(member -> key(member, members)).toList();
    List<Optional<Comparison>> saved =
        IntStream.range(0, members.size())
            .mapToObj(i -> checkpoints.find(members.get(i).stored().id(), keys.get(i)))
            .toList();
    int done = (int) saved.stream().filter(Optional::isPresent).count();
    resumed.accept(done);
    progress.accept(done / (double) members.size());
    Map<Integer, List<PreparedVariant>> shared = new HashMap<>();
    for (int i = 0; i < members.size(); i++) {
      if (saved.get(i).isEmpty() && members.get(i).tunedOn() >= 0) {
        shared.computeIfAbsent(
            members.get(i).tunedOn(),
            index -> tuneOverTheBox(workers, members.get(index).scenario()).join());
      }
    }
    // Tasks that this thread starts are taken in order, so scenarios are saved as the work goes on.
    List<String> ids = PreparedVariant.ids(variants);
    double share = 1.0 / members.size() / ids.size();
    return WorkerPool.all(
        members.size(),
        i -> {
          SuiteMember member = members.get(i);
          List<PreparedVariant> related = shared.getOrDefault(member.tunedOn(), List.of());
          return saved.get(i).isPresent()
              ? CompletableFuture.completedFuture(saved.get(i).orElseThrow())
              : WorkerPool.all(
                      ids.size(),
                      k ->
                          workers
                              .start(() -> prepare(member.scenario(), ids.get(k), k, related))
                              .thenCompose(prepared -> runs(workers, member, prepared, share)))
                  .thenApply(
                      results -> {
                        Comparison result = comparison(member, results, provenance.apply(i));
                        checkpoints.save(keys.get(i), result);
                        return result;
                      });
        });
  }

  /** Equal for scenarios that differ only in their tables of barriers, and so are tuned once. */
  private Object family(Scenario scenario, StoredScenario stored) {
    List<Map<String, String>> options =
        variants.stream().map(variant -> variant.options(scenario).values()).toList();
    StoredScenario.TypedFormulas typed = stored.formulas();
    return stored.tables().isEmpty()
        ? stored.id()
        : List.of(
            options,
            stored.states(),
            stored.parameters(),
            stored.goal(),
            stored.limits(),
            stored.box(),
            stored.task(),
            stored.horizon(),
            stored.tolerance(),
            stored.hold(),
            typed.withoutTables());
  }

  private String key(SuiteMember member, List<SuiteMember> members) {
    return String.join(
        "\n",
        environment,
        member.stored().fingerprint(),
        StoredVectors.lists(member.starts()).toString(),
        member.tunedOn() < 0 ? "" : members.get(member.tunedOn()).stored().fingerprint(),
        variants.stream()
            .map(variant -> variant.label() + new TreeMap<>(variant.settings()))
            .toList()
            .toString(),
        plan.integrator(),
        plan.closedForms() + " " + plan.seed());
  }

  /** The listed starts, then sampled ones from which every method guarantees safety. */
  private static List<double[]> starts(Scenario scenario, int samples) {
    scenario.requireSafeStarts();
    scenario.truth().requireHold(scenario.study().hold());
    Problem problem = scenario.problem();
    List<double[]> starts =
        new ArrayList<>(
            samples == 0 ? Starts.toDraw(problem, scenario.study()) : scenario.study().starts());
    if (samples > 0) {

      SafeSet guaranteed = SafeSet.guaranteed(problem, Enforcement.SMOOTH_MINIMUM);
      StreamSupport.stream(
              Starts.sobol(problem.region(), (long) samples * TRIES_PER_SAMPLE).spliterator(),
              false)
          .filter(x -> guaranteed.value(0, x) >= 0)
          .limit(samples)
          .forEach(starts::add);
    }
    return starts.isEmpty() ? Starts.toDraw(problem, scenario.study()) : starts;
  }

  private CompletableFuture<List<PreparedVariant>> tuneOverTheBox(
      WorkerPool workers, Scenario scenario) {
    List<String> ids = PreparedVariant.ids(variants);
    Study study = scenario.study().withStarts(List.of());
    return workers.each(
        ids.size(),
        i ->
            PreparedVariant.of(
                ids.get(i), variants.get(i), scenario, design -> TunedDesign.of(design, study)));
  }

  /** Copies what was tuned on a related scenario, if the method could run there. */
  private static TunedDesign tune(Design design, Study study, @Nullable PreparedVariant related) {
    if (related == null || related.design() == null) {
      return TunedDesign.of(design, study);
    }
    Design tuned = design;
    for (String option : related.tuned()) {
      tuned = tuned.with(option, related.options().text(option));
    }
    return new TunedDesign(tuned, related.tuned(), related.note(), true);
  }

  private PreparedVariant prepare(
      Scenario scenario, String id, int index, List<PreparedVariant> related) {
    PreparedVariant prepared =
        PreparedVariant.of(
            id,
            variants.get(index),
            scenario,
            design ->
                tune(design, scenario.study(), related.isEmpty() ? null : related.get(index)));
    return plan.closedForms() ? prepared.withFastestSolver() : prepared;
  }

  private Comparison comparison(SuiteMember member, List<Variant> results, Provenance provenance) {
    Scenario scenario = member.scenario();
    Geometry geometry = Drawing.thumbnail(scenario, member.starts().subList(0, 1), results);
    StoredStarts none = new StoredStarts(0, List.of(), 0);
    return new Comparison(
        member.stored(),
        provenance,
        plan.integrator(),
        geometry,
        StoredVectors.lists(member.starts()),
        none,
        null,
        none,
        results,
        null,
        List.of(),
        ScenarioWarnings.of(scenario),
        Simulator.safetyCheck(scenario.problem()),
        plan.leftOut(),
        null,
        plan.seed());
  }

  private CompletableFuture<Variant> runs(
      WorkerPool workers, SuiteMember member, PreparedVariant prepared, double share) {
    Design design = prepared.design();
    List<double[]> starts = member.starts();
    SurveyRunner runner =
        SurveyRunner.of(member.scenario(), plan, progress).on(member.scenario().truth());
    CompletableFuture<List<StoredRun>> runs =
        design == null
            ? CompletableFuture.completedFuture(List.of())
            : workers.each(
                starts.size(),
                i ->
                    i == 0
                        ? runner.trace(design, starts.get(i)).thinned(TRACE_POINTS)
                        : runner.run(design, starts.get(i)));
    return runs.thenApply(
        done -> {
          progress.accept(share);
          return prepared.stored(done);
        });
  }

  private static List<String> notes(List<SuiteMember> members, int samples) {
    List<String> notes = new ArrayList<>();
    members.stream()
        .filter(member -> member.tunedOn() >= 0)
        .collect(Collectors.groupingBy(SuiteMember::tunedOn, TreeMap::new, Collectors.counting()))
        .forEach(
            (index, count) ->
                notes.add(
                    count
                        + " scenarios differ only in their tables, so each method is tuned once for them all: on "
                        + members.get(index).stored().id()
                        + ", from starts spread over its box."));
    List<String> real =
        members.stream()
            .filter(member -> !member.scenario().truth().isExact())
            .map(member -> member.stored().id())
            .toList();
    if (!real.isEmpty()) {
      notes.add("Runs are on the real plant of [truth] in " + String.join(", ", real) + ".");
    }
    if (samples > 0) {
      notes.add(
          "Each scenario is run from its listed starts, and from up to "
              + Decimals.count(samples, "Sobol point")
              + " of its box inside every method's guarantee.");
    }
    return notes;
  }
}
