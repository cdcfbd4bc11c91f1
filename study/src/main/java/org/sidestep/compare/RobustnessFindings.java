package org.sidestep.compare;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.sidestep.internal.text.Decimals;
import org.sidestep.results.StoredRobustness;
import org.sidestep.results.StoredRobustness.Change;
import org.sidestep.results.StoredRobustness.RobustnessSeries;
import org.sidestep.results.StoredTally;
import org.sidestep.results.Survey;
import org.sidestep.results.metric.Metric;
import org.sidestep.results.metric.Metrics;
import org.sidestep.scenario.Scenario;
import org.sidestep.simulation.Outcome;

/**
 * The conclusions of a robustness study, in sentences: what the margin buys and costs, and what a
 * larger gain does.
 */
public final class RobustnessFindings {
  private static final String UNSAFE = Outcome.UNSAFE.label();

  /** Violations whose depths differ by less than this fraction count as equally deep. */
  private static final double SAME_DEPTH = 0.05;

  /** The runs from one start with the margin and without it. */
  private record RunPair(Survey with, Survey without, int start) {}

  private record ScaledRuns(String label, RobustnessSeries series) {
    Survey exact() {
      return Objects.requireNonNull(series.exact());
    }
  }

  private RobustnessFindings() {}

  /**
   * Some series, with their findings.
   *
   * @param labels each variant's, by its id
   */
  public static StoredRobustness of(
      int starts, List<RobustnessSeries> series, Map<String, String> labels, Scenario scenario) {
    return new StoredRobustness(
        starts,
        series,
        findings(
            series.stream()
                .map(one -> new ScaledRuns(labels.getOrDefault(one.variant(), one.variant()), one))
                .toList(),
            statedScale(scenario)));
  }

  static double statedScale(Scenario scenario) {
    return scenario.truth().scale() > 0 ? scenario.truth().scale() : 1;
  }

  private static List<String> findings(List<ScaledRuns> results, double statedScale) {
    List<String> findings = new ArrayList<>();
    List<ScaledRuns> without =
        results.stream().filter(one -> one.series().change() == Change.NO_MARGIN).toList();
    if (!without.isEmpty()) {
      List<ScaledRuns> with = without.stream().map(one -> asSet(results, one)).toList();
      findings.add(
          "At scale %s, the methods that take the margin are unsafe in %s with it, and in %s without it."
              .formatted(
                  Decimals.format(statedScale),
                  unsafeAt(with, statedScale),
                  unsafeAt(without, statedScale)));
      findings.add(marginCost(with, without));
    }
    Map<String, ScaledRuns> largestGain = new LinkedHashMap<>();
    results.stream()
        .filter(one -> one.series().change() == Change.OTHER_GAIN)
        .forEach(one -> largestGain.put(one.label(), one));
    largestGain.values().forEach(one -> findings.add(gain(asSet(results, one), one)));
    return findings;
  }

  private static ScaledRuns asSet(List<ScaledRuns> results, ScaledRuns changed) {
    return results.stream()
        .filter(
            one -> one.series().change() == Change.AS_SET && one.label().equals(changed.label()))
        .findFirst()
        .orElseThrow();
  }

  private static String unsafeAt(List<ScaledRuns> results, double scale) {
    List<StoredTally> tallies =
        results.stream()
            .flatMap(one -> one.series().tallies().stream())
            .filter(tally -> tally.value() == Decimals.round(scale, 12))
            .toList();
    int runs = tallies.stream().mapToInt(StoredTally::starts).sum();
    int unsafe = tallies.stream().mapToInt(tally -> tally.count(UNSAFE)).sum();
    int unknown = runs - unsafe - tallies.stream().mapToInt(StoredTally::safe).sum();
    return unsafe
        + " of "
        + Decimals.count(runs, "run")
        + (unknown > 0 ? " (" + unknown + " more are not shown to be safe)" : "");
  }

  /** Costs are compared start by start, since the margin can change which starts arrive. */
  private static String marginCost(List<ScaledRuns> with, List<ScaledRuns> without) {
    List<RunPair> pairs = new ArrayList<>();
    for (int i = 0; i < with.size(); i++) {
      Survey first = with.get(i).exact();
      Survey second = without.get(i).exact();
      IntStream.range(0, first.outcome().size())
          .filter(j -> first.arrived(j) && second.arrived(j))
          .forEach(j -> pairs.add(new RunPair(first, second, j)));
    }
    String successes =
        "On the exact model, %s of their runs succeed with the margin and %s without."
            .formatted(successes(with), successes(without));
    return pairs.isEmpty()
        ? successes
        : successes
            + " Over the %s that succeed both ways, it changes the total time by %s, the path by %s and the effort by %s."
                .formatted(
                    pairs.size(),
                    change(pairs, Metrics.TIME),
                    change(pairs, Metrics.PATH_LENGTH),
                    change(pairs, Metrics.WEIGHTED_EFFORT));
  }

  private static long successes(List<ScaledRuns> results) {
    return results.stream().mapToLong(one -> one.exact().arrivals()).sum();
  }

  private static String change(List<RunPair> pairs, Metric cost) {
    double with =
        pairs.stream().mapToDouble(pair -> pair.with().column(cost).get(pair.start())).sum();
    double without =
        pairs.stream().mapToDouble(pair -> pair.without().column(cost).get(pair.start())).sum();
    return without > 0
        ? (with >= without ? "+" : "") + Decimals.format(100 * (with / without - 1), 2) + "%"
        : "+" + Decimals.brief(with);
  }

  private static String gain(ScaledRuns own, ScaledRuns larger) {
    int before = notSafe(own);
    int after = notSafe(larger);
    String setting =
        larger.series().options().entrySet().stream()
            .map(option -> option.getKey() + " = " + option.getValue())
            .collect(Collectors.joining());
    if (before == 0 && after == 0) {
      return "Every run of %s stays safe at every scale tried, with its own gain or with %s."
          .formatted(own.label(), setting);
    }
    int often = Integer.compare(after, before);
    double deeper = depth(larger) - depth(own);
    int deep =
        Math.abs(deeper) <= SAME_DEPTH * Math.max(depth(own), depth(larger))
            ? 0
            : (int) Math.signum(deeper);
    String verdict =
        often * deep < 0
            ? "more fragile by one measure and less by the other"
            : often + deep > 0
                ? "more fragile"
                : often + deep < 0 ? "less fragile" : "no more and no less fragile";
    return "A larger gain makes %s %s here: over all scales, %s not shown to be safe with its own gain and %s with %s, and the deepest violations are %s and %s."
        .formatted(
            own.label(),
            verdict,
            before == 1 ? "1 run is" : before + " runs are",
            after,
            setting,
            Decimals.format(depth(own), 3),
            Decimals.format(depth(larger), 3));
  }

  /** A run that is uncertain, infeasible or failed is no evidence of safety. */
  private static int notSafe(ScaledRuns runs) {
    return runs.series().tallies().stream().mapToInt(tally -> tally.starts() - tally.safe()).sum();
  }

  private static double depth(ScaledRuns runs) {
    return runs.series().tallies().stream()
        .filter(tally -> tally.count(UNSAFE) > 0)
        .mapToDouble(tally -> -tally.leastH())
        .max()
        .orElse(0);
  }
}
