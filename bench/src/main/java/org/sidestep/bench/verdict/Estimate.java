package org.sidestep.bench.verdict;

import java.util.List;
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
    SummaryStatistics logs = logs(forks);
    return around(logs.getMean(), varianceOfMean(logs), logs.getN() - 1.0);
  }

  /** The ratio of two such means, with Welch's interval; none unless both have several JVMs. */
  public static Estimate ratio(List<Double> numerator, List<Double> denominator) {
    SummaryStatistics top = logs(numerator);
    SummaryStatistics bottom = logs(denominator);
    double a = varianceOfMean(top);
    double b = varianceOfMean(bottom);
    double freedom =
        (a + b) * (a + b) / (a * a / (top.getN() - 1.0) + b * b / (bottom.getN() - 1.0));
    return around(top.getMean() - bottom.getMean(), a + b, freedom);
  }

  static double quantile(double freedom, double probability) {
    return new TDistribution(null, freedom).inverseCumulativeProbability(probability);
  }

  private static Estimate around(double log, double variance, double freedom) {
    double reach = freedom > 0 ? quantile(freedom, 0.975) * Math.sqrt(variance) : 0;
    return new Estimate(Math.exp(log), Math.exp(log - reach), Math.exp(log + reach));
  }

  private static double varianceOfMean(SummaryStatistics sample) {
    return sample.getVariance() / (double) sample.getN();
  }

  private static SummaryStatistics logs(List<Double> times) {
    SummaryStatistics logs = new SummaryStatistics();
    times.forEach(time -> logs.addValue(Math.log(time)));
    return logs;
  }
}
