package org.sidestep.results;

import java.util.Arrays;
import java.util.Collection;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.DoubleStream;
import org.apache.commons.math3.stat.descriptive.rank.Median;
import org.sidestep.results.metric.Metric;
import org.sidestep.results.metric.Metrics;

/** One variant over a whole suite. It does not change once {@link SuiteRanking} has made it. */
public final class RankedMethod {
  private final String id;
  private final String label;
  private final String method;
  private final String note;

  /**
   * For each cost, its value on each problem; later, its ratio. Infinite where it is not solved.
   */
  private final double[][] costs;

  private final Map<Metric, DoubleStream.Builder> further = new HashMap<>();
  private final Map<Metric, Double> medians = new HashMap<>();
  private final DoubleSummaryStatistics overReference = new DoubleSummaryStatistics();
  private int scenarios;
  private int runs;
  private int missing;
  private int arrivals;
  private int unsafe;
  private int uncertain;
  private int possiblyUnsafe;
  private int failures;

  /** Of its runs, those that only stand for the same run with another seed. */
  private int copies;

  private String firstFailure = "";
  private String firstDoubt = "";

  RankedMethod(Variant variant, int problems) {
    id = variant.id();
    label = variant.label();
    method = variant.method();
    note = variant.note();
    costs = new double[SuiteRanking.COSTS.size()][problems];
    Arrays.stream(costs).forEach(row -> Arrays.fill(row, Double.POSITIVE_INFINITY));
    Metrics.FURTHER.forEach(metric -> further.put(metric, DoubleStream.builder()));
  }

  /** Counts its runs on a scenario, whose problems begin at an index. */
  void add(Comparison scenario, int first, double referenceLength) {
    Variant variant = scenario.variant(label).orElse(null);
    if (variant == null) {
      missing += scenario.starts().size();
    } else if (variant.state() == Variant.State.FAILED) {
      // A method that could not make a controller applies, and has solved nothing.
      scenarios++;
      runs += scenario.starts().size();
      fail(variant.note());
    } else if (variant.state() == Variant.State.RAN) {
      scenarios++;
      for (int i = 0; i < variant.runs().size(); i++) {
        StoredRun run = variant.runs().get(i);
        add(run, first + i);
        if (i >= scenario.startsPerSeed()
            && run.attempted()
            && run.seed() == variant.runs().get(i - scenario.startsPerSeed()).seed()) {
          copies++;
        }
        // The reference path runs from the first start to the goal itself.
        if (i % scenario.startsPerSeed() == 0 && run.arrived() && referenceLength > 0) {
          overReference.accept(
              (run.value(Metrics.PATH_LENGTH) + scenario.scenario().tolerance()) / referenceLength);
        }
      }
    }
  }

  private void add(StoredRun run, int problem) {
    if (!run.attempted()) {
      missing++;
      return;
    }
    boolean crashed = run.outcome().equals("unsafe");
    runs++;
    unsafe += crashed ? 1 : 0;
    uncertain += run.certain() ? 0 : 1;
    possiblyUnsafe += crashed || !run.certain() ? 1 : 0;
    if (run.failed()) {
      fail(run.message());
    } else if (!run.certain() && firstDoubt.isEmpty()) {
      firstDoubt = run.message();
    }
    if (run.arrived()) {
      arrivals++;
      for (int k = 0; k < costs.length; k++) {
        Metric cost = SuiteRanking.COSTS.get(k);
        costs[k][problem] =
            cost.equals(Metrics.WEIGHTED_EFFORT) ? run.shownEffort() : run.value(cost);
      }
      further.forEach((metric, values) -> values.add(run.value(metric)));
    }
  }

  private void fail(String message) {
    firstFailure = failures++ == 0 ? message : firstFailure;
  }

  /** No ratio to a cost of zero exists, so such a problem is a tie among those that solve it. */
  static void divideByLeast(Collection<RankedMethod> methods, int problems) {
    for (int k = 0; k < SuiteRanking.COSTS.size(); k++) {
      for (int i = 0; i < problems; i++) {
        double least = Double.POSITIVE_INFINITY;
        for (RankedMethod one : methods) {
          least = Math.min(least, one.costs[k][i]);
        }
        for (RankedMethod one : methods) {
          if (Double.isFinite(one.costs[k][i])) {
            one.costs[k][i] = least > 0 ? one.costs[k][i] / least : 1;
          }
        }
      }
    }
    for (RankedMethod one : methods) {
      one.further.forEach(
          (metric, built) -> {
            double[] values = built.build().toArray();
            one.medians.put(
                metric,
                Arrays.stream(values).anyMatch(Double::isNaN)
                    ? Double.NaN
                    : new Median().evaluate(values));
          });
      one.further.clear();
    }
  }

  public String id() {
    return id;
  }

  public String label() {
    return label;
  }

  public String method() {
    return method;
  }

  /** Its {@link Variant#note} on the first scenario. */
  public String note() {
    return note;
  }

  /** The number of scenarios to which it applies. */
  public int scenarios() {
    return scenarios;
  }

  /** The number of problems in those that have been run, of which the intervals give shares. */
  public int runs() {
    return runs;
  }

  /** The number of problems that have not been run yet. */
  public int missing() {
    return missing;
  }

  public int arrivals() {
    return arrivals;
  }

  public int unsafe() {
    return unsafe;
  }

  public int uncertain() {
    return uncertain;
  }

  /** The runs that are unsafe, uncertain or both. */
  int possiblyUnsafe() {
    return possiblyUnsafe;
  }

  /** The runs that failed, and the scenarios on which it made no controller. */
  public int failures() {
    return failures;
  }

  public String firstFailure() {
    return firstFailure;
  }

  /** The message of the first uncertain run that did not fail, or empty. */
  public String firstDoubt() {
    return firstDoubt;
  }

  /** Its upper end allows that an uncertain run has any outcome. */
  public StoredRange arrivalInterval() {
    return interval(arrivals, uncertain, runs);
  }

  /** The same as a share of all the problems. One that has not been run may have any outcome. */
  public StoredRange arrivalIntervalOfAll() {
    return interval(arrivals, uncertain + missing, costs[0].length);
  }

  /** As {@link #arrivalInterval}. */
  public StoredRange unsafeInterval() {
    return interval(possiblyUnsafe - uncertain, uncertain, runs);
  }

  /**
   * A copy is no evidence, so the counts are scaled to the runs that were made, and rounded
   * outward.
   */
  private StoredRange interval(int count, int undecided, int total) {
    long made = (long) total - copies;
    int least = (int) (count * made / Math.max(1, total));
    int most = (int) -Math.floorDiv(-made * ((long) count + undecided), Math.max(1, total));
    return StoredRange.clopperPearson(least, most - least, (int) made);
  }

  /**
   * Its performance profile for one of {@link SuiteRanking#COSTS}: on each problem, its cost over
   * the least of any variant that solves it; infinite if it does not solve it.
   */
  public DoubleStream ratios(Metric cost) {
    return Arrays.stream(costs[SuiteRanking.COSTS.indexOf(cost)]);
  }

  /** The geometric mean of its {@link #ratios} over the problems that it solves, or NaN. */
  public double meanRatio(Metric cost) {
    return Math.exp(
        ratios(cost).filter(Double::isFinite).map(Math::log).average().orElse(Double.NaN));
  }

  /** The median of one of {@link Metrics#FURTHER} over its arrivals; NaN unless each has it. */
  public double median(Metric metric) {
    return medians.getOrDefault(metric, Double.NaN);
  }

  /** The mean of (path + tolerance) / reference length over its arrivals; NaN if there is none. */
  public double referenceRatio() {
    return overReference.getCount() == 0 ? Double.NaN : overReference.getAverage();
  }

  /** The greatest of the same. */
  public double worstReferenceRatio() {
    return overReference.getCount() == 0 ? Double.NaN : overReference.getMax();
  }
}
