package org.sidestep.suite;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.sidestep.compare.ComparisonPlan;
import org.sidestep.compare.MethodVariant;
import org.sidestep.compare.PreparedVariant;
import org.sidestep.compare.RunMaker;
import org.sidestep.compare.RunSeries;
import org.sidestep.compare.ScenarioRuns;
import org.sidestep.compare.ScenarioWarnings;
import org.sidestep.compare.StudyContext;
import org.sidestep.compare.TunerChoice;
import org.sidestep.compare.WorkerPool;
import org.sidestep.control.Design;
import org.sidestep.drawing.Drawing;
import org.sidestep.internal.text.Decimals;
import org.sidestep.results.Archive;
import org.sidestep.results.Comparison;
import org.sidestep.results.Provenance;
import org.sidestep.results.RunSettings;
import org.sidestep.results.RunStart;
import org.sidestep.results.SafeNames;
import org.sidestep.results.StoredRun;
import org.sidestep.results.StoredStarts;
import org.sidestep.results.StoredSuite;
import org.sidestep.results.StoredVectors;
import org.sidestep.results.Variant;
import org.sidestep.scenario.Scenario;
import org.sidestep.scenario.Truth;
import org.sidestep.simulation.Simulator;

/**
 * Runs every variant from each start of some scenarios of a suite. The rows do not depend on the
 * number of threads, on how the work is divided, or on whether it was interrupted.
 */
public final class SuiteRunner {
  /** A thumbnail needs no more points of a path. */
  private static final int TRACE_POINTS = 150;

  /**
   * A scenario that is run.
   *
   * @param firstUnit the number of each method's units in the scenarios before it
   */
  private record ChosenMember(
      SuiteMember member, RunSettings settings, List<RunStart> problems, long firstUnit) {}

  private final Suite suite;
  private final List<MethodVariant> variants;
  private final List<String> ids;
  private final ComparisonPlan plan;
  private final List<SuiteMember> members;
  private final List<ChosenMember> chosen = new ArrayList<>();
  private long unitsOfAMethod;

  /**
   * Lays out the work.
   *
   * @param only takes the ids of the scenarios that are to be run
   * @param earlier the results to which these will be added
   * @throws InputException if a start or an option is wrong
   */
  public SuiteRunner(
      Suite suite,
      Predicate<String> only,
      List<MethodVariant> variants,
      ComparisonPlan plan,
      Archive earlier) {
    this.suite = suite;
    this.variants = variants;
    this.plan = plan;
    ids = PreparedVariant.ids(variants);
    members = SuiteMember.of(suite, variants, earlier.suite(suite.id()));
    for (SuiteMember member : members) {
      if (only.test(member.scenario().id())) {
        Truth truth = member.scenario().truth();
        RunSettings settings =
            plan.settings(
                variants.stream().anyMatch(one -> RunMaker.isRandom(one.method(), truth)), true);
        List<RunStart> problems =
            RunStart.of(StoredVectors.lists(member.starts(suite.samples())), settings.seeds());
        chosen.add(new ChosenMember(member, settings, problems, unitsOfAMethod));
        unitsOfAMethod += (problems.size() + Shard.UNIT - 1) / Shard.UNIT;
      }
    }
  }

  /** Tunes every variant and stores the answers, so that no shard need do so. */
  public void tune(StudyContext context) {
    SuiteWork work = new SuiteWork(context, Shard.WHOLE);
    work.eachScenario(
        (workers, one) ->
            work.eachVariant(
                workers,
                one,
                (prepared, k) -> {
                  context.progress().accept(work.share);
                  return k;
                }));
  }

  /** Stores the runs of a shard that are not in the table yet. */
  public void store(StudyContext context, Shard shard) {
    SuiteWork work = new SuiteWork(context, shard);
    work.eachScenario(
        (workers, one) ->
            work.eachVariant(workers, one, (prepared, k) -> work.run(one, prepared, k)));
  }

  /**
   * As {@link #store}, and gives all that the table then holds of the variants that it touched.
   *
   * @param provenance is asked with a scenario's name when it finishes, and with none at the end
   */
  public StoredSuite run(
      StudyContext context, Shard shard, Function<Optional<String>, Provenance> provenance) {
    SuiteWork work = new SuiteWork(context, shard);
    List<Comparison> results =
        work.eachScenario(
            (workers, one) ->
                work.eachVariant(workers, one, (prepared, k) -> work.run(one, prepared, k))
                    .thenApply(
                        done ->
                            comparison(
                                one, done, provenance.apply(Optional.of(one.member.name())))));
    Map<String, Double> lengths = new TreeMap<>();
    Map<String, String> fingerprints = new LinkedHashMap<>();
    for (SuiteMember member : members) {
      fingerprints.put(member.stored().id(), member.stored().fingerprint());
      Optional.ofNullable(suite.referenceLengths().get(member.scenario().id()))
          .ifPresent(length -> lengths.put(member.stored().id(), length));
    }
    return new StoredSuite(
            suite.id(),
            suite.name(),
            suite.description(),
            suite.credit(),
            suite.caveat(),
            provenance.apply(Optional.empty()),
            List.of(),
            lengths,
            Map.of(),
            notes(),
            fingerprints,
            null,
            false)
        .with(results, plan.leftOut(), shard.equals(Shard.WHOLE) ? null : shards(shard, results));
  }

  /** One pass over the scenarios and variants. */
  private final class SuiteWork {
    private final StudyContext context;
    private final Shard shard;
    private final double share = 1.0 / chosen.size() / variants.size();
    private final Map<String, ScenarioRuns> runs = new ConcurrentHashMap<>();
    private final Map<List<Integer>, CompletableFuture<PreparedVariant>> shared = new HashMap<>();

    SuiteWork(StudyContext context, Shard shard) {
      this.context = context;
      this.shard = shard;
    }

    <T> List<T> eachScenario(BiFunction<WorkerPool, ChosenMember, CompletableFuture<T>> task) {
      return WorkerPool.await(
          plan.threads(),
          workers -> WorkerPool.all(chosen.size(), i -> task.apply(workers, chosen.get(i))));
    }

    /** Prepares each variant of which the shard has a unit, and hands it on with its index. */
    <T> CompletableFuture<List<T>> eachVariant(
        WorkerPool workers, ChosenMember one, BiFunction<PreparedVariant, Integer, T> task) {
      return WorkerPool.all(
          variants.size(),
          k -> {
            Scenario scenario = one.member.scenario();
            if (shard.index() >= 0 && own(one, k).isEmpty()) {
              return workers.start(
                  () ->
                      task.apply(
                          PreparedVariant.untouched(ids.get(k), variants.get(k), scenario), k));
            }
            return related(workers, one.member.tunedOn(), k)
                .thenCompose(
                    related -> workers.start(() -> task.apply(prepare(one.member, k, related), k)));
          });
    }

    private CompletableFuture<Optional<PreparedVariant>> related(
        WorkerPool workers, int index, int k) {
      if (index < 0) {
        return CompletableFuture.completedFuture(Optional.empty());
      }
      SuiteMember member = members.get(index);
      return shared
          .computeIfAbsent(
              List.of(index, k),
              key ->
                  workers.start(
                      () ->
                          runs(member)
                              .prepare(
                                  ids.get(k),
                                  variants.get(k),
                                  member.scenario().study().withStarts(List.of()))))
          .thenApply(Optional::of);
    }

    /** Copies what was tuned on a related scenario, if the method could run there. */
    private PreparedVariant prepare(SuiteMember member, int k, Optional<PreparedVariant> related) {
      PreparedVariant prepared =
          related
              .filter(one -> one.design() != null)
              .map(
                  one ->
                      PreparedVariant.of(
                          ids.get(k),
                          variants.get(k),
                          member.scenario(),
                          TunerChoice.of(one.options().values(), one.tuned(), one.note())::on))
              .orElseGet(
                  () ->
                      runs(member).prepare(ids.get(k), variants.get(k), member.scenario().study()));
      return plan.closedForms() ? prepared.withFastestSolver() : prepared;
    }

    private ScenarioRuns runs(SuiteMember member) {
      return runs.computeIfAbsent(
          member.stored().id(), id -> new ScenarioRuns(member.scenario(), context));
    }

    private List<RunStart> own(ChosenMember one, int k) {
      List<RunStart> needed = needed(one, k);
      return IntStream.range(0, needed.size())
          .filter(i -> owner(shard, one, k, i) == shard.index())
          .mapToObj(needed::get)
          .toList();
    }

    Variant run(ChosenMember one, PreparedVariant prepared, int k) {
      ScenarioRuns own = runs(one.member);
      Design design = prepared.design();
      String address = "";
      if (design == null) {
        context.progress().accept(share);
      } else {
        RunSeries series =
            RunSeries.of(design, plan.integration())
                .on(one.member.scenario().truth())
                .drawing(TRACE_POINTS, needed(one, k).get(0)::equals);
        own.rows(series, own(one, k), share);
        address = own.key(series).address();
      }
      int tunedOn = one.member.tunedOn();
      return prepared.stored(
          prepared.state() == Variant.State.RAN
              ? context.table().view(address, one.problems)
              : List.of(),
          own.origin(
              variants.get(k), tunedOn < 0 ? "" : members.get(tunedOn).stored().id(), address));
    }
  }

  /** The runs that a variant needs. If only another is random, that is one from each start. */
  private List<RunStart> needed(ChosenMember one, int variant) {
    return RunMaker.isRandom(variants.get(variant).method(), one.member.scenario().truth())
        ? one.problems
        : one.problems.stream()
            .limit(one.problems.size() / one.settings.seeds().size())
            .map(start -> new RunStart(start.state(), 0))
            .toList();
  }

  private int owner(Shard shard, ChosenMember one, int variant, int problem) {
    return shard.owner(variant * unitsOfAMethod + one.firstUnit, problem);
  }

  /** The shards that have a problem with no run. */
  private StoredSuite.Shards shards(Shard shard, List<Comparison> results) {
    Set<Integer> missing = new TreeSet<>();
    List<Object> work = new ArrayList<>(ids);
    for (int i = 0; i < chosen.size(); i++) {
      work.add(chosen.get(i).member.stored().fingerprint() + chosen.get(i).problems.size());
      for (int k = 0; k < variants.size(); k++) {
        List<StoredRun> rows = results.get(i).variants().get(k).runs();
        int count = Math.min(rows.size(), needed(chosen.get(i), k).size());
        for (int problem = 0; problem < count; problem++) {
          if (!rows.get(problem).attempted()) {
            missing.add(owner(shard, chosen.get(i), k, problem));
          }
        }
      }
    }
    return new StoredSuite.Shards(
        SafeNames.digest(work.toString().getBytes(UTF_8)).substring(0, 12),
        shard.count(),
        List.copyOf(missing));
  }

  private Comparison comparison(ChosenMember one, List<Variant> results, Provenance provenance) {
    Scenario scenario = one.member.scenario();
    List<List<Double>> starts = one.problems.stream().map(RunStart::state).toList();
    StoredStarts none = new StoredStarts(0, List.of(), 0);
    return new Comparison(
        one.member.stored(),
        provenance,
        plan.integrator(),
        Drawing.thumbnail(scenario, List.of(StoredVectors.array(starts.get(0))), results),
        starts,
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
        plan.seed(),
        one.settings);
  }

  private List<String> notes() {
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
    if (suite.samples() > 0) {
      notes.add(
          "Each scenario is run from its listed starts, and from up to "
              + Decimals.count(suite.samples(), "Sobol point")
              + " of its box inside every method's guarantee.");
    }
    return notes;
  }
}
