package org.sidestep.results;

import com.fasterxml.jackson.annotation.JsonProperty;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.descriptive.rank.Median;
import org.sidestep.internal.verdict.RunVerdict;
import org.sidestep.results.metric.Metric;
import org.sidestep.results.metric.Metrics;

/**
 * A sweep at one value of an option, in brief. The costs are over the runs that arrived, and NaN if
 * none did.
 *
 * @param outcomes the count of each outcome that occurred, certain or not
 * @param leastH the least barrier over all the runs
 * @param uncertainOutcomes the part of each count that is not certain
 * @param medianWeightedEffort as in {@link StoredRun}
 */
public record StoredTally(
    double value,
    int starts,
    Map<String, Integer> outcomes,
    double medianTime,
    double medianEffort,
    double medianPeakInput,
    double greatestPeakInput,
    @Added("'NaN'") double leastH,
    @Added("'NaN'") double medianPathLength,
    @Added("{}") Map<String, Integer> uncertainOutcomes,
    @Added("'NaN'") double medianWeightedEffort) {

  /**
   * The tally of some runs.
   *
   * @param starts how many there were to be; the rest were not attempted
   */
  public static StoredTally of(double value, List<StoredRun> runs, int starts) {
    Map<String, Integer> outcomes = counts(runs.stream());
    if (runs.size() < starts) {
      outcomes.put(Survey.NOT_ATTEMPTED, starts - runs.size());
    }
    Function<Metric, DoubleStream> costs =
        metric -> runs.stream().filter(StoredRun::arrived).mapToDouble(run -> run.value(metric));
    ToDoubleFunction<Metric> median =
        metric -> new Median().evaluate(costs.apply(metric).toArray());
    return new StoredTally(
        value,
        starts,
        outcomes,
        median.applyAsDouble(Metrics.TIME),
        median.applyAsDouble(Metrics.EFFORT),
        median.applyAsDouble(Metrics.PEAK_INPUT),
        costs.apply(Metrics.PEAK_INPUT).max().orElse(Double.NaN),
        runs.stream()
            .mapToDouble(run -> run.value(Metrics.MIN_H))
            .filter(h -> !Double.isNaN(h))
            .min()
            .orElse(Double.NaN),
        median.applyAsDouble(Metrics.PATH_LENGTH),
        counts(runs.stream().filter(StoredRun::doubtful)),
        median.applyAsDouble(Metrics.WEIGHTED_EFFORT));
  }

  private static Map<String, Integer> counts(Stream<StoredRun> runs) {
    Map<String, Integer> counts = new TreeMap<>();
    runs.forEach(run -> counts.merge(run.outcome(), 1, Integer::sum));
    return counts;
  }

  /** The number of runs that count as having an outcome: see {@link RunVerdict}. */
  public int count(String outcome) {
    return outcomes.getOrDefault(outcome, 0)
        - (RunVerdict.isSafe(outcome) ? uncertainOutcomes.getOrDefault(outcome, 0) : 0);
  }

  /** The number of runs that are not certain. */
  @JsonProperty(access = JsonProperty.Access.READ_ONLY)
  public int uncertain() {
    return uncertainOutcomes.values().stream().mapToInt(Integer::intValue).sum();
  }

  /** The number of starts whose runs are uncertain or were not attempted. */
  public int undecided() {
    return uncertain() + count(Survey.NOT_ATTEMPTED);
  }

  /** The effort for a table: the weighted one, unless the results are too old to have it. */
  public double shownEffort() {
    return Double.isNaN(medianWeightedEffort) ? medianEffort : medianWeightedEffort;
  }

  /** The number of runs that certainly stayed safe to their end. */
  public int safe() {
    return outcomes.keySet().stream().filter(RunVerdict::isSafe).mapToInt(this::count).sum();
  }

  /** Whether there were runs, and each was {@link #safe}. */
  public boolean allSafe() {
    return starts > 0 && safe() == starts;
  }

  /** The share of the starts, from 0 to 1, with an outcome. */
  public double share(String outcome) {
    return count(outcome) / (double) starts;
  }
}
