package org.sidestep.results;

import com.fasterxml.jackson.annotation.JsonAnyGetter;
import com.fasterxml.jackson.annotation.JsonIgnore;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.sidestep.internal.verdict.RunVerdict;
import org.sidestep.results.metric.Metric;
import org.sidestep.results.metric.Metrics;

/**
 * How one variant did from many {@link StoredStarts}. Each list has an entry for each start, in
 * order.
 *
 * @param overrides options that differ from the variant's own to save time, such as {@code solver =
 *     kkt}
 * @param message why starts were not attempted, and the first failed run's message; or empty
 * @param certain whether each run was made and confirmed. Empty in older results, whose runs count
 *     as certain
 * @param doubt the message of the first run that is not certain, or empty
 * @param columns a list for each metric, which is empty if the results are too old to have it
 */
public record Survey(
    Map<String, String> overrides,
    String message,
    List<String> outcome,
    @Added("[]") List<Boolean> certain,
    @Added("''") String doubt,
    @JsonIgnore
        @ByMetric(
            required = {"time", "path_length", "effort", "peak_input"},
            absent = "[]")
        List<List<Double>> columns) {

  /**
   * The outcome of a start that was not run, because the method was too costly. {@code message}
   * says so.
   */
  public static final String NOT_ATTEMPTED = "not-attempted";

  /** The verdict on a run that seemed to stay safe, but could not be confirmed. */
  public static final String UNCERTAIN = RunVerdict.UNCERTAIN;

  /**
   * The survey of some runs.
   *
   * @param preface goes before the first failure's message
   */
  public static Survey of(List<StoredRun> runs, Map<String, String> overrides, String preface) {
    Function<Predicate<StoredRun>, String> first =
        chosen -> runs.stream().filter(chosen).findFirst().map(StoredRun::message).orElse("");
    return new Survey(
        overrides,
        preface + first.apply(StoredRun::failed),
        runs.stream().map(StoredRun::outcome).toList(),
        runs.stream().map(StoredRun::certain).toList(),
        first.apply(StoredRun::doubtful),
        Metrics.ALL.stream()
            .map(metric -> runs.stream().map(run -> run.value(metric)).toList())
            .toList());
  }

  /** One metric of each run. */
  public List<Double> column(Metric metric) {
    return columns.get(Metrics.index(metric));
  }

  /** Every column, by the name of its metric. */
  @JsonAnyGetter
  public Map<String, List<Double>> values() {
    return Metrics.byName(columns);
  }

  /** Whether any run has a value of a metric. */
  public boolean has(Metric metric) {
    return column(metric).stream().anyMatch(value -> !value.isNaN());
  }

  /** Whether the run from one start was made and confirmed. */
  public boolean isCertain(int start) {
    return certain.isEmpty() ? !outcome.get(start).equals(NOT_ATTEMPTED) : certain.get(start);
  }

  /** What the run from one start counts as: its outcome, or {@link #UNCERTAIN}. */
  public String verdict(int start) {
    return RunVerdict.of(outcome.get(start), isCertain(start));
  }

  /** The verdict for each start. */
  public List<String> verdicts() {
    return IntStream.range(0, outcome.size()).mapToObj(this::verdict).toList();
  }

  /** Whether the run from one start certainly reached the goal. */
  public boolean arrived(int start) {
    return verdict(start).equals("goal");
  }

  /** How many runs certainly reached the goal. */
  public int arrivals() {
    return count("goal");
  }

  /** How many runs have a verdict. */
  public int count(String verdict) {
    return (int) verdicts().stream().filter(verdict::equals).count();
  }

  /**
   * How many starts could have any outcome, since their runs are uncertain or were not attempted.
   */
  public int undecided() {
    return (int) IntStream.range(0, outcome.size()).filter(start -> !isCertain(start)).count();
  }

  /** How many runs were made, and are not certain. */
  public int uncertain() {
    return undecided() - count(NOT_ATTEMPTED);
  }

  /** The efforts for a table: the weighted ones, unless the results are too old to have them. */
  public List<Double> shownEffort() {
    return column(
        column(Metrics.WEIGHTED_EFFORT).isEmpty() ? Metrics.EFFORT : Metrics.WEIGHTED_EFFORT);
  }
}
