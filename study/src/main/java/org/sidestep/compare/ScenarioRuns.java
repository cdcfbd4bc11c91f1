package org.sidestep.compare;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.function.BiPredicate;
import java.util.function.Function;
import java.util.function.Supplier;
import org.sidestep.control.Design;
import org.sidestep.control.Method;
import org.sidestep.control.Options;
import org.sidestep.drawing.Digits;
import org.sidestep.internal.batch.OrderedBatches;
import org.sidestep.internal.plugin.PluginGuard;
import org.sidestep.internal.verdict.RunVerdict;
import org.sidestep.plugins.Plugins;
import org.sidestep.results.Origin;
import org.sidestep.results.RunKey;
import org.sidestep.results.RunStart;
import org.sidestep.results.StoredRun;
import org.sidestep.results.StoredVectors;
import org.sidestep.results.metric.Metrics;
import org.sidestep.scenario.Scenario;
import org.sidestep.scenario.Study;
import org.sidestep.simulation.Outcome;
import org.sidestep.tuning.Tuner;

/**
 * Gives the runs and the tuned methods of one scenario. What is in the table is taken from there,
 * and the rest is worked out and stored. A method that throws is recorded as failed. Threads may
 * share one.
 */
public final class ScenarioRuns {
  /** An interruption loses about this much work on each thread. */
  private static final long STORE_EVERY_NANOS = TimeUnit.SECONDS.toNanos(10);

  private static final int MOST_ROWS_IN_A_FILE = 10_000;

  private final Scenario scenario;
  private final StudyContext context;
  private final String model;

  /** The runs of a scenario. */
  public ScenarioRuns(Scenario scenario, StudyContext context) {
    this.scenario = scenario;
    this.context = context;
    model = Records.model(scenario);
  }

  StudyContext context() {
    return context;
  }

  /**
   * A variant that is ready to run.
   *
   * @param study the tuner's
   */
  public PreparedVariant prepare(String id, MethodVariant variant, Study study) {
    Method method = variant.on(scenario).method();
    RunKey key =
        key(
            "tuning",
            method,
            variant.options(scenario),
            Map.of("listed_starts", Integer.toString(study.starts().size())));
    // The table is used outside the guard that takes any fault for the method's.
    Optional<TunerChoice> stored = context.table().answer(key, TunerChoice.class);
    List<TunedDesign> fresh = new ArrayList<>();
    PreparedVariant prepared =
        PreparedVariant.of(
            id,
            variant,
            scenario,
            design -> {
              if (stored.isPresent()) {
                return stored.get().on(design);
              }
              TunedDesign tuned = TunedDesign.of(design, study);
              if (Tuner.isPending(design)) {
                fresh.add(tuned);
              }
              return tuned;
            });
    for (TunedDesign tuned : fresh) {
      context.log().noteTuning();
      // A plug-in that never arrived may only have lacked a library or a file.
      if (tuned.arrives() || key.code().isEmpty()) {
        context
            .table()
            .put(
                key,
                TunerChoice.of(tuned.design().options().values(), tuned.tuned(), tuned.verdict()));
      }
    }
    return prepared;
  }

  /**
   * What a variant's results are made from.
   *
   * @param tunedOn as in {@link Origin}, like {@code rows}
   */
  public Origin origin(MethodVariant variant, String tunedOn, String rows) {
    return new Origin(
        model,
        Plugins.code(variant.method()),
        new TreeMap<>(variant.settings()),
        tunedOn,
        rows,
        context.command());
  }

  /** The stored answer of some work on a design, or the work's own, or that for its fault. */
  <T extends Record> T answer(
      String kind, Design design, Class<T> type, Supplier<T> work, Function<String, T> failed) {
    RunKey key = key(kind, design.method(), design.options(), Map.of());
    return context
        .table()
        .answer(key, type)
        .orElseGet(
            () -> {
              List<String> fault = new ArrayList<>();
              Optional<T> found =
                  PluginGuard.orElse(
                      () -> Optional.of(work.get()),
                      thrown -> {
                        fault.add(PluginGuard.describe(thrown));
                        return Optional.empty();
                      });
              found.ifPresent(answer -> context.table().put(key, answer));
              return found.orElseGet(() -> failed.apply(fault.get(0)));
            });
  }

  /** The key of a series in the table. */
  public RunKey key(RunSeries series) {
    Design design = series.design();
    Map<String, Double> plant = new TreeMap<>(scenario.truthChanges());
    plant.put("scale", series.truth().scale());
    return key(
        "runs",
        design.method(),
        design.options(),
        Map.of(
            "integrator",
            series.integration().toString(),
            "plant",
            series.truth().isExact() ? "exact" : plant.toString(),
            "margin",
            Arrays.toString(design.problem().robustBounds()),
            "metrics",
            String.join(" ", Metrics.names(context.plan().metrics())),
            "trace_points",
            Integer.toString(series.tracePoints()),
            RunKey.RANDOM,
            Boolean.toString(RunMaker.isRandom(design.method(), series.truth()))));
  }

  private RunKey key(String kind, Method method, Options options, Map<String, String> setting) {
    return new RunKey(
        kind,
        Engine.digest(),
        model,
        method.name(),
        Plugins.code(method),
        options.values(),
        setting);
  }

  /**
   * The run from each start.
   *
   * @param share their part of the whole work
   */
  public List<StoredRun> rows(RunSeries series, List<RunStart> starts, double share) {
    return rows(series, seeded(series, starts), share, false);
  }

  /** As {@link #rows}, but it ends once run after run has spent its whole budget. */
  List<StoredRun> affordableRows(RunSeries series, List<RunStart> starts, double share) {
    return rows(series, seeded(series, starts), share, true);
  }

  /** The run from one start, with all its trace. */
  StoredRun trace(Design design, double[] start) {
    return traces(design, List.of(start)).get(0);
  }

  /** The same from each of some starts. */
  List<StoredRun> traces(Design design, List<double[]> starts) {
    return rows(
        RunSeries.of(design, context.plan().integration())
            .drawing(Integer.MAX_VALUE, start -> true),
        RunStart.of(StoredVectors.lists(starts), List.of(0L)),
        0);
  }

  /**
   * A study that does not repeat its starts gives them the seed 0. A random method gets the first.
   */
  private List<RunStart> seeded(RunSeries series, List<RunStart> starts) {
    long first = context.plan().seed();
    boolean zeroIsASeed = first <= 0 && first + context.plan().seeds() > 0;
    return series.design().method().isRandom()
            && !zeroIsASeed
            && starts.stream().allMatch(start -> start.seed() == 0)
        ? starts.stream().map(start -> new RunStart(start.state(), first)).toList()
        : starts;
  }

  private List<StoredRun> rows(
      RunSeries series, List<RunStart> starts, double share, boolean mayEnd) {
    if (starts.isEmpty()) {
      context.progress().accept(share);
      return List.of();
    }
    RunKey key = key(series);
    Map<RunStart, StoredRun> stored = context.table().rows(key.address());
    // A plug-in can fail for reasons that pass, such as a process that was killed.
    stored
        .values()
        .removeIf(
            row ->
                row.failed()
                    ? !row.budgetSpent() && !key.code().isEmpty()
                    : series.traced().test(row.key()) && row.trace().t().isEmpty());
    boolean ownRuns = context.log().hasMade(key);
    List<StoredRun> rows = new ArrayList<>();
    var sink =
        new BiPredicate<RunStart, StoredRun>() {
          final List<StoredRun> unsaved = new ArrayList<>();
          long savedAt = System.nanoTime();
          long spent;

          @Override
          public boolean test(RunStart start, StoredRun row) {
            rows.add(row);

            context.progress().accept(share / starts.size());
            if (!stored.containsKey(start)) {
              unsaved.add(row);
            } else if (!ownRuns) {
              context.log().noteReused(key);
            }
            if (unsaved.size() >= MOST_ROWS_IN_A_FILE
                || System.nanoTime() - savedAt > STORE_EVERY_NANOS) {
              save();
            }
            spent += row.budgetSpent() ? 1 : 0;
            return !(mayEnd && RunVerdict.keepsSpendingBudget(spent, rows.size()));
          }

          void save() {
            context.log().noteMade(key, unsaved.size());
            context.table().add(key, unsaved);
            unsaved.clear();
            savedAt = System.nanoTime();
          }
        };
    boolean more = true;
    // Other threads work ahead, so they start only where the stored runs end.
    while (more && rows.size() < starts.size() && stored.containsKey(starts.get(rows.size()))) {
      RunStart next = starts.get(rows.size());
      more = sink.test(next, Objects.requireNonNull(stored.get(next)));
    }
    List<RunStart> rest = more ? starts.subList(rows.size(), starts.size()) : List.of();
    OrderedBatches.run(rest.iterator(), rest.size(), 0, () -> maker(series, stored), sink);
    sink.save();
    context.progress().accept(share * (starts.size() - rows.size()) / starts.size());
    return rows;
  }

  private Function<RunStart, StoredRun> maker(RunSeries series, Map<RunStart, StoredRun> stored) {
    RunMaker maker =
        new RunMaker(
            series.design(),
            scenario.study(),
            series.integration(),
            series.truth(),
            context.plan().metrics());
    return start ->
        Objects.requireNonNullElseGet(
            stored.get(start),
            () ->
                PluginGuard.orElse(
                    () -> {
                      if (!series.traced().test(start)) {
                        return maker.run(start).row();
                      }
                      StoredRun row = maker.trace(start).row();
                      return row.withTrace(Digits.trim(row.trace()).thinned(series.tracePoints()));
                    },
                    fault ->
                        StoredRun.unstarted(
                            start, Outcome.FAILED.label(), PluginGuard.describe(fault))));
  }
}
