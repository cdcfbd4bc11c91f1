package org.sidestep.results;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.sidestep.internal.verdict.RunVerdict;

/**
 * How one variant did from many {@link StoredStarts}. Each list has an entry for each start, in
 * order.
 *
 * @param overrides options that differ from the variant's own to save time, such as {@code solver =
 *     kkt}
 * @param message why starts were not attempted, and the first failed run's message; or empty
 * @param distance the least tolerance at which each run would have arrived; NaN if none is known.
 *     Empty in older results
 * @param certain whether each run was made and confirmed. Empty in older results, whose runs count
 *     as certain
 * @param doubt the message of the first run that is not certain, or empty
 * @param weightedEffort as in {@link StoredRun}. Empty in older results
 */
public record Survey(
    Map<String, String> overrides,
    String message,
    List<String> outcome,
    List<Double> time,
    List<Double> pathLength,
    List<Double> effort,
    List<Double> peakInput,
    @Added("[]") List<Double> distance,
    @Added("[]") List<Boolean> certain,
    @Added("''") String doubt,
    @Added("[]") List<Double> weightedEffort) {

  /**
   * The outcome of a start that was not run, because the method was too costly. {@code message}
   * says so.
   */
  public static final String NOT_ATTEMPTED = "not-attempted";

  /** The verdict on a run that seemed to stay safe, but could not be confirmed. */
  public static final String UNCERTAIN = RunVerdict.UNCERTAIN;

  /** A survey with no runs, in which every start has one outcome. */
  public static Survey without(
      String outcome, int starts, Map<String, String> overrides, String message) {
    List<Double> unknown = Collections.nCopies(starts, Double.NaN);
    return new Survey(
        overrides,
        message,
        Collections.nCopies(starts, outcome),
        unknown,
        unknown,
        unknown,
        unknown,
        unknown,
        Collections.nCopies(starts, !outcome.equals(NOT_ATTEMPTED)),
        "",
        unknown);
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
    return weightedEffort.isEmpty() ? effort : weightedEffort;
  }
}
