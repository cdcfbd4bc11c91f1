package org.sidestep.results;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The variants of a suite in order. A problem is one start of one scenario.
 *
 * <p>More problems solved ranks higher, then fewer runs that are unsafe or uncertain, then fewer
 * unsafe ones. An uncertain run solves nothing. Variants with equal counts share a rank: costs do
 * not break a tie. A problem to which a method does not apply is not solved, and a method that
 * applies to none ranks last.
 */
public record SuiteRanking(List<RankedMethod> rows, int problems) {
  /**
   * One variant over the whole suite.
   *
   * @param scenarios the number to which the method applies
   * @param runs the number of problems in those, of which the two intervals give shares. Their
   *     upper ends allow that an uncertain run has any outcome
   * @param possiblyUnsafe the runs that are unsafe, uncertain or both
   * @param path the geometric mean of its {@code pathRatios} over the problems that it solves, and
   *     NaN if there are none; {@code time} and the efforts likewise
   * @param referenceRatio the mean of (path + tolerance) / reference length over its arrivals; NaN
   *     if the suite has no reference
   * @param pathRatios for each problem, its cost over the least of any variant that solves it;
   *     infinite if it does not solve it. These are its performance profile
   */
  public record RankedMethod(
      String id,
      String label,
      String method,
      int place,
      int rank,
      int scenarios,
      int runs,
      int arrivals,
      int unsafe,
      int uncertain,
      int possiblyUnsafe,
      StoredRange arrivalInterval,
      StoredRange unsafeInterval,
      double path,
      double time,
      double effort,
      double weightedEffort,
      double referenceRatio,
      double worstReferenceRatio,
      List<Double> pathRatios,
      List<Double> timeRatios,
      List<Double> effortRatios,
      List<Double> weightedEffortRatios) {}

  /** One start of one scenario. */
  private record SuiteProblem(Comparison comparison, int start) {
    Stream<StoredRun> runs(Predicate<Variant> chosen) {
      return comparison.variants().stream()
          .filter(chosen)
          .filter(variant -> start < variant.runs().size())
          .map(variant -> variant.runs().get(start));
    }

    double leastCost(Predicate<Variant> chosen, ToDoubleFunction<StoredRun> cost) {
      return runs(chosen).filter(StoredRun::arrived).mapToDouble(cost).min().orElse(Double.NaN);
    }
  }

  private static final Comparator<RankedMethod> BEST_FIRST =
      Comparator.comparingInt((RankedMethod row) -> -row.arrivals())
          .thenComparing(row -> row.runs() == 0)
          .thenComparingInt(RankedMethod::possiblyUnsafe)
          .thenComparingInt(RankedMethod::unsafe);

  /** The ranking of a suite. */
  public static SuiteRanking of(StoredSuite suite) {
    List<SuiteProblem> problems = new ArrayList<>();
    Map<String, Variant> variants = new LinkedHashMap<>();
    for (Comparison comparison : suite.scenarios()) {
      IntStream.range(0, comparison.starts().size())
          .forEach(start -> problems.add(new SuiteProblem(comparison, start)));
      comparison.variants().forEach(variant -> variants.putIfAbsent(variant.id(), variant));
    }
    List<RankedMethod> unranked =
        variants.values().stream().map(variant -> row(suite, problems, variant, 0)).toList();
    List<RankedMethod> rows = new ArrayList<>();
    for (Variant variant : variants.values()) {
      RankedMethod own = unranked.get(rows.size());
      long better = unranked.stream().filter(other -> BEST_FIRST.compare(other, own) < 0).count();
      rows.add(row(suite, problems, variant, 1 + (int) better));
    }
    rows.sort(BEST_FIRST.thenComparingDouble(RankedMethod::path));
    return new SuiteRanking(rows, problems.size());
  }

  private static RankedMethod row(
      StoredSuite suite, List<SuiteProblem> problems, Variant variant, int rank) {
    // A method that could not make a controller applies, and has solved nothing.
    Predicate<Variant> own =
        other -> other.id().equals(variant.id()) && other.state() != Variant.State.NOT_APPLICABLE;
    List<Comparison> applies =
        suite.scenarios().stream().filter(one -> one.variants().stream().anyMatch(own)).toList();
    int runs = applies.stream().mapToInt(one -> one.starts().size()).sum();
    List<StoredRun> made = problems.stream().flatMap(problem -> problem.runs(own)).toList();
    int arrivals = (int) made.stream().filter(StoredRun::arrived).count();
    int unsafe = (int) made.stream().filter(SuiteRanking::isUnsafe).count();
    int uncertain = (int) made.stream().filter(run -> !run.certain()).count();
    int possiblyUnsafe = (int) made.stream().filter(run -> !run.certain() || isUnsafe(run)).count();
    List<Double> path = ratios(problems, own, StoredRun::pathLength);
    List<Double> time = ratios(problems, own, StoredRun::time);
    List<Double> effort = ratios(problems, own, StoredRun::effort);
    List<Double> weightedEffort = ratios(problems, own, StoredRun::shownEffort);
    double[] reference =
        problems.stream()
            .mapToDouble(problem -> referenceRatio(suite, problem, own))
            .filter(Double::isFinite)
            .toArray();
    return new RankedMethod(
        variant.id(),
        variant.label(),
        variant.method(),
        variant.place(),
        rank,
        applies.size(),
        runs,
        arrivals,
        unsafe,
        uncertain,
        possiblyUnsafe,
        StoredRange.clopperPearson(arrivals, uncertain, runs),
        StoredRange.clopperPearson(possiblyUnsafe - uncertain, uncertain, runs),
        geometricMean(path),
        geometricMean(time),
        geometricMean(effort),
        geometricMean(weightedEffort),
        Arrays.stream(reference).average().orElse(Double.NaN),
        Arrays.stream(reference).max().orElse(Double.NaN),
        path,
        time,
        effort,
        weightedEffort);
  }

  private static double referenceRatio(
      StoredSuite suite, SuiteProblem problem, Predicate<Variant> own) {
    StoredScenario scenario = problem.comparison().scenario();
    // The reference path runs from the first start to the goal itself.
    return problem.start() > 0
        ? Double.NaN
        : (problem.leastCost(own, StoredRun::pathLength) + scenario.tolerance())
            / suite.referenceLengths().getOrDefault(scenario.id(), Double.NaN);
  }

  private static List<Double> ratios(
      List<SuiteProblem> problems, Predicate<Variant> own, ToDoubleFunction<StoredRun> cost) {
    return problems.stream()
        .map(problem -> ratio(problem.leastCost(own, cost), problem.leastCost(any -> true, cost)))
        .toList();
  }

  /**
   * No ratio to a cost of zero exists, so such a problem counts as a tie among those that solve it.
   */
  private static double ratio(double cost, double least) {
    return Double.isNaN(cost) ? Double.POSITIVE_INFINITY : least > 0 ? cost / least : 1;
  }

  private static double geometricMean(List<Double> ratios) {
    return Math.exp(
        ratios.stream()
            .filter(Double::isFinite)
            .mapToDouble(Math::log)
            .average()
            .orElse(Double.NaN));
  }

  private static boolean isUnsafe(StoredRun run) {
    return run.outcome().equals("unsafe");
  }
}
