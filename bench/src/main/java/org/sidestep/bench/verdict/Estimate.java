package org.sidestep.bench.verdict;

import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.TDistribution;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;

/**
 * A positive quantity with a 95% interval, found on the log scale, where timing noise is nearly
 * additive. The unit of evidence is a whole JVM: iterations within one share its luck in
 * compilation and layout, and would give an interval that is far too narrow. Immutable.
 */
public record Estimate(double value, double low, double high) {
  /** The geometric mean of each JVM's time. One JVM gives no interval: both ends are its time. */
  public static Estimate of(List<Double> forks) {
    SummaryStatistics logs = new SummaryStatistics();
    forks.forEach(time -> logs.addValue(Math.log(time)));
    int count = forks.size();
    double error = logs.getStandardDeviation() / Math.sqrt(count);
    double reach = count > 1 ? quantile(count - 1, 0.975) * error : 0;
    double mean = logs.getMean();
    return new Estimate(Math.exp(mean), Math.exp(mean - reach), Math.exp(mean + reach));
  }

  /** The ratio of two rows, taken round by round so that what slows a whole round cancels. */
  public static Estimate ratio(List<Double> numerator, List<Double> denominator) {
    return of(
        IntStream.range(0, Math.min(numerator.size(), denominator.size()))
            .mapToObj(round -> numerator.get(round) / denominator.get(round))
            .toList());
  }

  static double quantile(double freedom, double probability) {
    return new TDistribution(null, freedom).inverseCumulativeProbability(probability);
  }
}
