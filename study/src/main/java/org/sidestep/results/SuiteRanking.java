package org.sidestep.results;

import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.sidestep.internal.text.Decimals;
import org.sidestep.results.metric.Metric;
import org.sidestep.results.metric.Metrics;

/**
 * The variants of a suite in order. A problem is one start of one scenario, with one seed.
 *
 * <p>More problems solved ranks higher, then fewer runs that are unsafe or uncertain, then fewer
 * unsafe ones. An uncertain run solves nothing. Variants with equal counts share a rank: costs do
 * not break a tie. A problem to which a method does not apply is not solved, and a method that
 * applies to none ranks last.
 *
 * @param partial a sentence on the runs that are missing; empty if none is
 */
public record SuiteRanking(List<RankedMethod> rows, int problems, String partial) {
  /** The costs that are set against the least of any method. */
  public static final List<Metric> COSTS =
      List.of(Metrics.PATH_LENGTH, Metrics.TIME, Metrics.EFFORT, Metrics.WEIGHTED_EFFORT);

  private static final Comparator<RankedMethod> BEST_FIRST =
      Comparator.comparingInt((RankedMethod row) -> -row.arrivals())
          .thenComparing(row -> row.runs() == 0)
          .thenComparingInt(RankedMethod::possiblyUnsafe)
          .thenComparingInt(RankedMethod::unsafe);

  /** The ranking of a suite. It reads each run once, and holds none. */
  public static SuiteRanking of(StoredSuite suite) {
    int problems = suite.scenarios().stream().mapToInt(one -> one.starts().size()).sum();
    Map<String, RankedMethod> methods = new LinkedHashMap<>();
    suite.scenarios().stream()
        .flatMap(one -> one.variants().stream())
        .forEach(
            one -> methods.computeIfAbsent(one.label(), label -> new RankedMethod(one, problems)));
    int first = 0;
    for (Comparison scenario : suite.scenarios()) {
      double reference =
          suite.referenceLengths().getOrDefault(scenario.scenario().id(), Double.NaN);
      for (RankedMethod method : methods.values()) {
        method.add(scenario, first, reference);
      }
      first += scenario.starts().size();
    }
    RankedMethod.divideByLeast(methods.values(), problems);
    List<RankedMethod> rows =
        methods.values().stream()
            .sorted(BEST_FIRST.thenComparingDouble(row -> row.meanRatio(Metrics.PATH_LENGTH)))
            .toList();
    return new SuiteRanking(rows, problems, partial(suite, rows));
  }

  /** A method's rank, from 1. */
  public int rank(RankedMethod row) {
    return 1 + (int) rows.stream().filter(other -> BEST_FIRST.compare(other, row) < 0).count();
  }

  /** Whether another method has the same rank. */
  public boolean tied(RankedMethod row) {
    return rows.stream().filter(other -> BEST_FIRST.compare(other, row) == 0).count() > 1;
  }

  /** Those of {@link Metrics#FURTHER} that some method has. */
  public List<Metric> furtherMetrics() {
    return Metrics.FURTHER.stream()
        .filter(metric -> rows.stream().anyMatch(row -> !Double.isNaN(row.median(metric))))
        .toList();
  }

  private static String partial(StoredSuite suite, List<RankedMethod> rows) {
    String counts =
        rows.stream()
            .filter(row -> row.missing() > 0)
            .map(row -> row.label() + " on " + Decimals.count(row.missing(), "problem"))
            .collect(Collectors.joining(", "));
    StoredSuite.Shards shards = suite.shards();
    String parts =
        shards == null || shards.missing().isEmpty()
            ? ""
            : shards.missing().stream()
                .map(index -> index + "/" + shards.count())
                .collect(Collectors.joining(", ", " Missing shards: ", "."));
    return counts.isEmpty()
        ? ""
        : "The ranking is partial, so do not quote it. Not run: " + counts + "." + parts;
  }
}
