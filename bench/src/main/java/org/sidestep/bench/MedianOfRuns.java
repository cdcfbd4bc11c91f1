package org.sidestep.bench;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.sidestep.InputException;
import org.sidestep.bench.verdict.Estimate;
import org.sidestep.bench.verdict.TimeSeries;
import org.sidestep.internal.text.Decimals;
import org.sidestep.results.timing.BenchResults;
import org.sidestep.results.timing.Constancy;
import org.sidestep.results.timing.Growth;
import org.sidestep.results.timing.Latency;
import org.sidestep.results.timing.Ratio;
import org.sidestep.results.timing.Timing;

/** Combines several runs of the suite, so that what is published is typical and not the best. */
public final class MedianOfRuns {
  private MedianOfRuns() {}

  /**
   * The median of each figure that all the runs have. In place of its interval, each gets the least
   * and the greatest of the runs. Percentiles and verdicts are those of the median run.
   */
  public static BenchResults of(List<BenchResults> runs) {
    BenchResults first = runs.get(0);
    if (runs.stream()
            .map(run -> List.of(run.machine().cpu(), run.machine().jvm(), run.scenario()))
            .distinct()
            .count()
        > 1) {
      throw new InputException(
          "these runs differ in processor, JVM or scenario, so they have no median");
    }
    List<Ratio> ratios =
        combine(
            runs,
            BenchResults::ratios,
            row -> List.of(row.numerator(), row.denominator()),
            Ratio::value,
            (row, all) ->
                new Ratio(
                    row.meaning(),
                    row.numerator(),
                    row.denominator(),
                    all.value(),
                    all.low(),
                    all.high()));
    List<String> findings =
        ratios.stream()
            .max(Comparator.comparingDouble(row -> row.high() / row.low()))
            .map(
                row ->
                    "Between the %s, no ratio differs by more than %s, as %s over %s does."
                        .formatted(
                            Decimals.count(runs.size(), "run"),
                            Decimals.percent(row.high() / row.low() - 1),
                            row.numerator(),
                            row.denominator()))
            .stream()
            .collect(Collectors.toCollection(ArrayList::new));
    first.findings().stream()
        .filter(LawPaths::isAboutPath)
        .filter(finding -> runs.stream().allMatch(run -> run.findings().contains(finding)))
        .forEach(findings::add);
    return new BenchResults(
        BenchResults.FORMAT,
        first.machine(),
        runs.stream().anyMatch(BenchResults::quick),
        first.scenario(),
        combine(
            runs,
            BenchResults::timings,
            row -> List.of(row.group(), row.fingerprint(), row.title()),
            Timing::nanos,
            (row, all) ->
                new Timing(
                    row.group(),
                    row.scenario(),
                    row.fingerprint(),
                    row.label(),
                    row.solver(),
                    row.variant(),
                    row.size(),
                    all.value(),
                    all.low(),
                    all.high(),
                    row.forks(),
                    row.bytes())),
        combine(runs, BenchResults::latencies, Latency::subject, Latency::p99, (row, all) -> row),
        combine(
            runs,
            BenchResults::constancy,
            Constancy::subject,
            Constancy::ratio,
            (row, all) ->
                new Constancy(
                    row.subject(),
                    row.slowest(),
                    row.fastest(),
                    all.value(),
                    all.low(),
                    all.high(),
                    row.margin(),
                    row.answer())),
        combine(
            runs,
            BenchResults::growth,
            row -> List.of(row.group(), row.subject()),
            Growth::exponent,
            (row, all) ->
                new Growth(
                    row.group(),
                    row.subject(),
                    all.value(),
                    all.low(),
                    all.high(),
                    row.expected(),
                    row.worstStep(),
                    row.answer())),
        ratios,
        findings,
        runs.stream().flatMap(run -> run.skipped().stream()).distinct().toList());
  }

  /** Of an even number of runs, the median row is the greater of the middle two. */
  private static <T> List<T> combine(
      List<BenchResults> runs,
      Function<BenchResults, List<T>> rows,
      Function<T, Object> key,
      Function<T, Double> figure,
      BiFunction<T, Estimate, T> merge) {
    Map<Object, List<T>> alike =
        runs.stream()
            .flatMap(run -> rows.apply(run).stream())
            .collect(Collectors.groupingBy(key, LinkedHashMap::new, Collectors.toList()));
    List<T> combined = new ArrayList<>();
    for (List<T> same : alike.values()) {
      if (same.size() == runs.size()) {
        List<T> sorted = same.stream().sorted(Comparator.comparing(figure)).toList();
        List<Double> figures = sorted.stream().map(figure).toList();
        combined.add(
            merge.apply(
                sorted.get(sorted.size() / 2),
                new Estimate(
                    TimeSeries.median(figures), figures.get(0), figures.get(figures.size() - 1))));
      }
    }
    return combined;
  }
}
