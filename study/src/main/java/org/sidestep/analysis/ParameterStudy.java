package org.sidestep.analysis;

import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ObjDoubleConsumer;
import org.sidestep.InputException;
import org.sidestep.analysis.Variation.Quantity;
import org.sidestep.compare.MethodVariant;
import org.sidestep.compare.RunMaker;
import org.sidestep.compare.TunedDesign;
import org.sidestep.control.Design;
import org.sidestep.control.Options;
import org.sidestep.internal.batch.OrderedBatches;
import org.sidestep.internal.verdict.RunVerdict;
import org.sidestep.model.SafeSet;
import org.sidestep.results.RunStart;
import org.sidestep.results.StoredRun;
import org.sidestep.results.StoredVectors;
import org.sidestep.results.metric.Metric;
import org.sidestep.results.metric.Metrics;
import org.sidestep.scenario.Scenario;
import org.sidestep.simulation.Integration;
import org.sidestep.simulation.Outcome;
import org.sidestep.sweep.Starts;
import org.sidestep.sweep.Tally;

/**
 * A series of sweeps over the values of an option, a parameter, the hold or the real plant.
 * Immutable.
 */
public record ParameterStudy(Scenario scenario, MethodVariant variant, Variation variation) {
  /**
   * The sweep at one value. It does not refer to the scenario, whose compiled code can be freed.
   *
   * @param value a number where it is one, and otherwise text
   * @param tuned the options that the tuner chose
   * @param means of each of {@link Metrics#FURTHER} that was measured, over the runs that arrived
   */
  public record SweepResult(
      Object value,
      Options options,
      List<String> tuned,
      double hold,
      Tally tally,
      Map<Metric, Double> means) {}

  /**
   * How the runs of each sweep are made.
   *
   * @param seeds how many, from {@code seed} up, each start on a random plant is run with
   */
  public record SweepPlan(
      Integration integration, long seed, int seeds, List<Metric> metrics, int threads) {}

  /**
   * A sweep for each value. All are checked now, so that a mistake in the last wastes no work.
   *
   * @throws InputException if the name or a value is wrong
   */
  public static ParameterStudy over(
      Scenario scenario, MethodVariant variant, String typed, List<String> values) {
    ParameterStudy study =
        new ParameterStudy(
            scenario,
            variant,
            Variation.of(typed, values, List.of(scenario), List.of(variant.method())));
    for (int i = 0; i < values.size(); i++) {
      try {
        study.variant(i).design(study.scenario(i));
      } catch (InputException e) {
        throw new InputException("--vary " + typed + "=" + values.get(i) + ": " + e.getMessage());
      }
    }
    return study;
  }

  /** What is varied. */
  public Quantity quantity() {
    return variation.quantity();
  }

  /** Its short name; empty if nothing is. */
  public String name() {
    return variation.name();
  }

  /** Whether anything is varied. */
  public boolean isVaried() {
    return quantity() != Quantity.NOTHING;
  }

  /** The number of sweeps. */
  public int size() {
    return variation.values().size();
  }

  /** The scenario for one sweep, made anew on each call. */
  public Scenario scenario(int sweep) {
    return variation.apply(scenario, sweep);
  }

  /** The method and its settings for one sweep. */
  public MethodVariant variant(int sweep) {
    return quantity() == Quantity.OPTION
        ? variant.with(name(), variation.values().get(sweep))
        : variant;
  }

  /**
   * Makes one sweep, in memory that does not grow with the number of starts.
   *
   * @param current the {@link #scenario(int)} of the sweep
   * @param listener is given each row in order, or an empty for a start that is not safe, and its
   *     share of the sweep
   */
  public SweepResult run(
      int sweep,
      Scenario current,
      TunedDesign tuned,
      Starts starts,
      SweepPlan plan,
      ObjDoubleConsumer<Optional<StoredRun>> listener) {
    Design design = tuned.design();
    List<Long> seeds =
        RunMaker.seeds(
            RunMaker.isRandom(design.method(), current.truth()), plan.seed(), plan.seeds());
    Map<Metric, DoubleSummaryStatistics> further = new LinkedHashMap<>();
    Metrics.FURTHER.stream()
        .filter(plan.metrics()::contains)
        .forEach(metric -> further.put(metric, new DoubleSummaryStatistics()));
    Tally tally =
        Tally.of(
            count ->
                seeds.forEach(
                    seed ->
                        OrderedBatches.<double[], Optional<RunMaker.MeasuredRun>>run(
                            starts.iterator(),
                            starts.size(),
                            plan.threads(),
                            () -> {
                              RunMaker maker =
                                  new RunMaker(
                                      design,
                                      current.study(),
                                      plan.integration(),
                                      current.truth(),
                                      plan.metrics());
                              SafeSet safe = SafeSet.of(design.problem());
                              return x ->
                                  safe.value(0, x) >= 0
                                      ? Optional.of(
                                          maker.run(new RunStart(StoredVectors.list(x), seed)))
                                      : Optional.empty();
                            },
                            (x, made) -> {
                              count.accept(made.map(RunMaker.MeasuredRun::run));
                              Optional<StoredRun> row = made.map(RunMaker.MeasuredRun::row);
                              row.filter(StoredRun::arrived)
                                  .ifPresent(
                                      one ->
                                          further.forEach(
                                              (metric, sum) -> sum.accept(one.value(metric))));
                              listener.accept(row, 1.0 / (double) starts.size() / seeds.size());
                              return true;
                            })));
    Map<Metric, Double> means = new LinkedHashMap<>();
    further.forEach(
        (metric, sum) -> means.put(metric, sum.getCount() == 0 ? Double.NaN : sum.getAverage()));
    return new SweepResult(
        variation.value(sweep),
        design.options(),
        tuned.tuned(),
        current.study().hold(),
        tally,
        means);
  }

  /**
   * The name in JSON of {@link #largestSafeValue}, if safety is expected to fall as the value
   * rises.
   */
  public Optional<String> safeLimitName() {
    return quantity() == Quantity.HOLD || quantity() == Quantity.TRUTH
        ? Optional.of(
            (quantity() == Quantity.HOLD || name().equals("delay")
                    ? "longest_safe_"
                    : "largest_safe_")
                + name())
        : Optional.empty();
  }

  /** The largest numeric value up to which every run was certainly safe; NaN if there is none. */
  public static double largestSafeValue(List<SweepResult> results) {
    return results.stream()
        .sorted(Comparator.comparing(result -> (Double) result.value()))
        .takeWhile(
            result ->
                result.tally().starts() > 0
                    && result.tally().uncertain() == 0
                    && result.tally().outcomes().keySet().stream()
                        .map(Outcome::label)
                        .allMatch(RunVerdict::isSafe))
        .map(result -> (Double) result.value())
        .reduce(Double.NaN, (smaller, larger) -> larger);
  }
}
