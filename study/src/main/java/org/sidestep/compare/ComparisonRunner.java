package org.sidestep.compare;

import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.sidestep.control.Design;
import org.sidestep.internal.plugin.PluginGuard;
import org.sidestep.results.Archive;
import org.sidestep.results.Comparison;
import org.sidestep.results.Provenance;
import org.sidestep.results.StoredScenario;
import org.sidestep.scenario.Scenario;

/** Every variant on every scenario. The results do not depend on the number of threads. */
public record ComparisonRunner(List<MethodVariant> variants, StudyContext context) {
  /**
   * One scenario of a comparison.
   *
   * @param listed the starts whose runs are drawn
   * @param provenance is asked when the work is done
   */
  public record ComparedScenario(
      Scenario scenario,
      StoredScenario stored,
      List<double[]> listed,
      Supplier<Provenance> provenance) {}

  /**
   * Checks the scenarios and options, before any work.
   *
   * @throws InputException if one is wrong
   */
  public static void check(List<Scenario> scenarios, List<MethodVariant> variants) {
    scenarios.forEach(scenario -> variants.forEach(variant -> variant.options(scenario)));
    scenarios.forEach(scenario -> scenario.truth().requireHold(scenario.study().hold()));
  }

  /**
   * A comparison of one method that applies nowhere would be an empty page.
   *
   * @throws InputException with the reason that it does not apply to the first scenario
   */
  public static void requireApplicable(List<Scenario> scenarios, List<MethodVariant> variants) {
    if (variants.size() == 1
        && scenarios.stream().noneMatch(one -> mayApply(variants.get(0), one))) {
      variants.get(0).design(scenarios.get(0));
    }
  }

  /** A method that throws when it is asked is to fail in its own row. */
  private static boolean mayApply(MethodVariant variant, Scenario scenario) {
    return PluginGuard.orElse(
        () ->
            variant
                .guard(
                    () ->
                        Design.whyNotApplicable(scenario.problem(), variant.on(scenario).method()))
                .isEmpty(),
        fault -> true);
  }

  /** Tunes every variant and stores the answers. */
  public void tune(List<ComparedScenario> scenarios) {
    List<String> ids = PreparedVariant.ids(variants);
    int count = scenarios.size() * variants.size();
    WorkerPool.await(
        context.plan().threads(),
        workers ->
            workers.each(
                count,
                i -> {
                  Scenario scenario = scenarios.get(i / variants.size()).scenario();
                  int k = i % variants.size();
                  new ScenarioRuns(scenario, context)
                      .prepare(ids.get(k), variants.get(k), scenario.study());
                  context.progress().accept(1.0 / count);
                  return i;
                }));
  }

  /**
   * Runs whatever is not in the table.
   *
   * @param earlier the results to which these will be added
   */
  public List<Comparison> run(List<ComparedScenario> scenarios, Archive earlier) {
    List<ComparisonStarts> starts =
        scenarios.stream()
            .map(one -> ComparisonStarts.of(one.scenario(), one.listed(), context.plan()))
            .toList();
    List<Function<Provenance, Comparison>> drafts =
        WorkerPool.await(
            context.plan().threads(),
            workers ->
                WorkerPool.all(
                    scenarios.size(),
                    i ->
                        new ScenarioComparison(
                                scenarios.get(i).scenario(),
                                scenarios.get(i).stored(),
                                context.part(scenarios.size()),
                                workers,
                                earlier)
                            .start(variants, starts.get(i))));
    return IntStream.range(0, drafts.size())
        .mapToObj(i -> drafts.get(i).apply(scenarios.get(i).provenance().get()))
        .toList();
  }
}
