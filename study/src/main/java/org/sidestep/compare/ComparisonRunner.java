package org.sidestep.compare;

import java.util.List;
import java.util.function.DoubleConsumer;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.sidestep.results.Comparison;
import org.sidestep.results.Provenance;
import org.sidestep.results.StoredScenario;
import org.sidestep.scenario.Scenario;

/** Every variant on every scenario. The results do not depend on the number of threads. */
public final class ComparisonRunner {
  private final List<MethodVariant> variants;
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
    DoubleConsumer ownProgress = share -> progress.accept(share / scenarios.size());
    List<Function<Provenance, Comparison>> drafts =
        WorkerPool.await(
            plan.threads(),
            workers ->
                WorkerPool.all(
                    scenarios.size(),
                    i ->
                        new ScenarioComparison(
                                scenarios.get(i), stored.get(i), plan, workers, ownProgress)
                            .start(variants, starts.get(i))));
    return IntStream.range(0, drafts.size())
        .mapToObj(i -> drafts.get(i).apply(provenance.apply(i)))
        .toList();
  }
}
