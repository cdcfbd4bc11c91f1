package org.sidestep.report.ranking;

import java.util.List;
import org.sidestep.internal.text.TypesetNumbers;
import org.sidestep.report.ranking.ScenarioRanking.MethodResult;
import org.sidestep.report.table.TableCell;
import org.sidestep.report.text.Prose;
import org.sidestep.results.Survey;
import org.sidestep.results.metric.Metrics;
import org.sidestep.results.timing.Timing;

/** A way in which one method can be better than another: a column of the matrix. */
public enum Measure {
  ARRIVAL("%s (%%)", "how often it %s", "%s more often", "%s less often"),
  UNSAFE(
      "unsafe (%%)", "safety", "leaves the safe set less often", "leaves the safe set more often"),
  TIME("time to goal", "time to goal", "arrives sooner", "arrives later"),
  PATH("path length", "path length", "takes a shorter path", "takes a longer path"),
  EFFORT("effort", "effort", "spends less effort", "spends more effort"),
  PEAK(
      "peak input",
      "peak input",
      "has a lower median peak input",
      "has a higher median peak input"),
  WORST_PEAK(
      "worst peak", "worst peak", "has a lower worst peak input", "has a higher worst peak input"),
  CALL("fastest call (ns)", "time a call", "takes less time a call", "takes more time a call");

  /** The rule of {@link #compare}, for the reader. */
  public static final String MARGINS =
      "Shares that succeed count as level within half a percentage point, and costs within 5%. Times"
          + " a call are each method's with its fastest solver, and also count as level if their"
          + " intervals overlap or one has none. Runs that are uncertain or were not attempted decide nothing.";

  private static final double LEVEL_POINTS = 0.5;
  public static final double LEVEL_RATIO = 1.05;

  private final String heading;
  private final String noun;
  private final String better;
  private final String worse;

  /** In each text, %s stands for the verb of the task. */
  Measure(String heading, String noun, String better, String worse) {
    this.noun = noun;
    this.heading = heading;
    this.better = better;
    this.worse = worse;
  }

  /** The heading of its column. */
  public String heading(Success success) {
    return Prose.capitalised(heading.formatted(success.singular()));
  }

  /** Whether it means anything for a task. A run that only has to stay safe has no time to goal. */
  public boolean appliesTo(Success success) {
    return this != TIME || success == Success.ARRIVES;
  }

  String noun(Success success) {
    return noun.formatted(success.singular());
  }

  /** What a method that is better, or worse, does. */
  String phrase(Success success, boolean wins) {
    return (wins ? better : worse).formatted(success.singular());
  }

  boolean isShare() {
    return this == ARRIVAL || this == UNSAFE;
  }

  /** A method's figure, in percent for a share; NaN if it has none. */
  public double of(ScenarioRanking ranking, MethodResult entry) {
    return switch (this) {
      case ARRIVAL, UNSAFE -> 100.0 * count(entry) / ranking.starts();
      case TIME ->
          appliesTo(ranking.success())
              ? ranking.median(entry, runs -> runs.column(Metrics.TIME))
              : Double.NaN;
      case PATH -> ranking.median(entry, runs -> runs.column(Metrics.PATH_LENGTH));
      case EFFORT -> ranking.median(entry, Survey::shownEffort);
      case PEAK -> ranking.median(entry, runs -> runs.column(Metrics.PEAK_INPUT));
      case WORST_PEAK -> ranking.greatest(entry, runs -> runs.column(Metrics.PEAK_INPUT));
      case CALL ->
          ranking.calls(entry).stream().mapToDouble(Timing::nanos).min().orElse(Double.NaN);
    };
  }

  public TableCell cell(ScenarioRanking ranking, MethodResult entry) {
    return isShare()
        ? TableCell.percent(count(entry), ranking.starts()).atLeast(entry.survey().undecided() > 0)
        : TableCell.measured(of(ranking, entry));
  }

  /** A method's figure in a sentence. */
  public String text(ScenarioRanking ranking, MethodResult entry) {
    return this == CALL
        ? TypesetNumbers.duration(of(ranking, entry))
        : cell(ranking, entry).text() + (isShare() ? "%" : "");
  }

  /** 1 if the first method is better, −1 if it is worse, and 0 if they are level or not known. */
  public int compare(ScenarioRanking ranking, MethodResult first, MethodResult second) {
    return (beats(ranking, first, second) ? 1 : 0) - (beats(ranking, second, first) ? 1 : 0);
  }

  private boolean beats(ScenarioRanking ranking, MethodResult first, MethodResult second) {
    double mine = of(ranking, first);
    double theirs = of(ranking, second);
    if (isShare()) {
      // A run that is uncertain or was not attempted might have gone either way.
      double open =
          100.0 * (this == ARRIVAL ? second : first).survey().undecided() / ranking.starts();
      return this == ARRIVAL ? mine > theirs + open + LEVEL_POINTS : mine + open < theirs;
    }
    return mine * LEVEL_RATIO < theirs
        && (this != CALL || intervalsAreDisjoint(ranking.calls(first), ranking.calls(second)));
  }

  private static boolean intervalsAreDisjoint(List<Timing> faster, List<Timing> slower) {
    // A timing from one JVM has no interval, and so tells nothing of its own error.
    Timing fast = faster.get(0);
    Timing slow = slower.get(0);
    return fast.low() < fast.high() && fast.high() < slow.low() && slow.low() < slow.high();
  }

  private int count(MethodResult entry) {
    return this == ARRIVAL ? entry.survey().arrivals() : entry.survey().count(Outcomes.UNSAFE);
  }
}
