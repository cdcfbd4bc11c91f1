package org.sidestep.results;

import com.fasterxml.jackson.annotation.JsonProperty;
import java.util.Map;
import org.sidestep.internal.verdict.RunVerdict;

/**
 * A sweep at one value of an option, in brief. The costs are over the runs that arrived, and NaN if
 * none did.
 *
 * @param outcomes the count of each outcome that occurred, certain or not
 * @param leastH the least barrier over all the runs
 * @param uncertainOutcomes the part of each count that is not certain
 * @param medianWeightedEffort as in {@link StoredRun}
 */
public record StoredTally(
    double value,
    int starts,
    Map<String, Integer> outcomes,
    double medianTime,
    double medianEffort,
    double medianPeakInput,
    double greatestPeakInput,
    @Added("'NaN'") double leastH,
    @Added("'NaN'") double medianPathLength,
    @Added("{}") Map<String, Integer> uncertainOutcomes,
    @Added("'NaN'") double medianWeightedEffort) {

  /** A tally with no runs, in which every start has one outcome. */
  public static StoredTally without(String outcome, int starts, double value) {
    double unknown = Double.NaN;
    return new StoredTally(
        value,
        starts,
        Map.of(outcome, starts),
        unknown,
        unknown,
        unknown,
        unknown,
        unknown,
        unknown,
        Map.of(),
        unknown);
  }

  /** The same runs, as the tally at a value of another option. */
  public StoredTally at(double other) {
    return new StoredTally(
        other,
        starts,
        outcomes,
        medianTime,
        medianEffort,
        medianPeakInput,
        greatestPeakInput,
        leastH,
        medianPathLength,
        uncertainOutcomes,
        medianWeightedEffort);
  }

  /** The number of runs that count as having an outcome: see {@link RunVerdict}. */
  public int count(String outcome) {
    return outcomes.getOrDefault(outcome, 0)
        - (RunVerdict.isSafe(outcome) ? uncertainOutcomes.getOrDefault(outcome, 0) : 0);
  }

  /** The number of runs that are not certain. */
  @JsonProperty(access = JsonProperty.Access.READ_ONLY)
  public int uncertain() {
    return uncertainOutcomes.values().stream().mapToInt(Integer::intValue).sum();
  }

  /** The number of starts whose runs are uncertain or were not attempted. */
  public int undecided() {
    return uncertain() + count(Survey.NOT_ATTEMPTED);
  }

  /** The effort for a table: the weighted one, unless the results are too old to have it. */
  public double shownEffort() {
    return Double.isNaN(medianWeightedEffort) ? medianEffort : medianWeightedEffort;
  }

  /** The number of runs that certainly stayed safe to their end. */
  public int safe() {
    return outcomes.keySet().stream().filter(RunVerdict::isSafe).mapToInt(this::count).sum();
  }

  /** Whether there were runs, and each was {@link #safe}. */
  public boolean allSafe() {
    return starts > 0 && safe() == starts;
  }

  /** The share of the starts, from 0 to 1, with an outcome. */
  public double share(String outcome) {
    return count(outcome) / (double) starts;
  }
}
