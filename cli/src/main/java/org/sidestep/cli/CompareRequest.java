package org.sidestep.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.sidestep.compare.ComparisonPlan;
import org.sidestep.compare.MethodVariant;
import org.sidestep.compare.StudyContext;
import org.sidestep.compare.WorkLog;
import org.sidestep.compare.WorkerPool;
import org.sidestep.internal.text.Decimals;
import org.sidestep.merge.Accumulator;
import org.sidestep.results.Archive;
import org.sidestep.results.Provenance;
import org.sidestep.results.Results;
import org.sidestep.results.RunTable;
import org.sidestep.results.SafeNames;
import org.sidestep.results.Store;

/**
 * What {@code compare} is asked for, and the steps that scenarios and suites have in common.
 *
 * @param fresh whether the folder's results are dropped
 */
record CompareRequest(
    ComparisonPlan plan,
    List<MethodVariant> variants,
    List<ScenarioSetting> settings,
    Path folder,
    Store store,
    boolean fresh,
    Invocation invocation,
    Console console) {
  /** The results to which these are added. */
  Archive earlier() throws IOException {
    return fresh ? Archive.empty() : store.read();
  }

  /**
   * Drops the stored runs, if asked. Call it once the input has been checked.
   *
   * @param atOnce whether the results go now too, and not only when there are new ones
   */
  void prepareFolder(boolean atOnce) throws IOException {
    if (fresh) {
      store.table().clear();
      if (atOnce) {
        Output.publish(store, archive -> Archive.empty(), console);
      }
    }
  }

  Provenance provenance(List<String> scenario) {
    return invocation.provenance(
        scenario,
        folder,
        new TreeMap<>(
            Map.of(
                "starts",
                "none: grids and Sobol sequences are fixed",
                "truth",
                plan.seed()
                    + (plan.seeds() > 1 ? " to " + (plan.seed() + plan.seeds() - 1) : ""))));
  }

  /** Does some work while it shows its progress, and then says what it did not need to do. */
  <T> T work(String label, Function<StudyContext, T> work) {
    WorkLog log = new WorkLog();
    T result;
    try (Progress progress = console.progress(label)) {
      result =
          work.apply(
              new StudyContext(plan, store.table(), log, progress::advance, invocation.command()));
    }
    if (log.reused() > 0) {
      console.note(counts(log));
    }
    for (String method : log.reusedPlugins()) {
      console.note(
          "The stored runs of "
              + method
              + " were used, since its own files are unchanged. If anything else that it uses has changed, delete "
              + folder.resolve(RunTable.FOLDER).resolve(SafeNames.safe(method))
              + ".");
    }
    return result;
  }

  static String counts(WorkLog log) {
    return "Made "
        + Decimals.count(log.made(), "run")
        + ", took "
        + log.reused()
        + " from the folder, and tuned "
        + Decimals.count(log.tuned(), "time")
        + ".";
  }

  /** Adds to the stored results, draws the report, and warns of what gave way. */
  Results publish(BiFunction<Accumulator, Archive, Archive> addition) throws IOException {
    Accumulator accumulator = new Accumulator(store.table());
    Results results =
        Output.publish(
            store,
            archive ->
                WorkerPool.run(
                    plan.threads(),
                    () -> addition.apply(accumulator, fresh ? Archive.empty() : archive)),
            console);
    accumulator.notices().forEach(console::warn);
    return results;
  }
}
