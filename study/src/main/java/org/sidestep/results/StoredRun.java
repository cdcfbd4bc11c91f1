package org.sidestep.results;

import com.fasterxml.jackson.annotation.JsonAnyGetter;
import com.fasterxml.jackson.annotation.JsonIgnore;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.sidestep.internal.verdict.RunVerdict;
import org.sidestep.results.metric.Metric;
import org.sidestep.results.metric.Metrics;

/**
 * One run: a row of the {@link RunTable}. Its metrics are measured on the whole run, not on the
 * thinned trace.
 *
 * @param outcome a label such as {@code goal} or {@code stuck-boundary}
 * @param certain whether the simulator could confirm the outcome; if not, the message says why
 * @param message what went wrong, or empty
 * @param budgetSpent whether it failed because its budget of evaluations gave out
 * @param metrics NaN for one that was not measured
 * @param trace empty unless the run is drawn
 */
public record StoredRun(
    List<Double> start,
    @Added("0") long seed,
    String outcome,
    @Added("true") boolean certain,
    String message,
    List<Double> end,
    long evaluations,
    @Added("false") boolean budgetSpent,
    @JsonIgnore
        @ByMetric(
            required = {"time", "min_h", "path_length", "effort", "peak_input"},
            absent = "'NaN'")
        List<Double> metrics,
    StoredTrace trace) {

  /** A run that never began: one that failed, or that is {@link Survey#NOT_ATTEMPTED}. */
  public static StoredRun unstarted(RunStart start, String outcome, String message) {
    return new StoredRun(
        start.state(),
        start.seed(),
        outcome,
        !outcome.equals(Survey.NOT_ATTEMPTED),
        message,
        start.state(),
        0,
        false,
        Collections.nCopies(Metrics.ALL.size(), Double.NaN),
        StoredTrace.none(start.state().size()));
  }

  /** Its start and seed. */
  public RunStart key() {
    return new RunStart(start, seed);
  }

  /** One of its metrics. */
  public double value(Metric metric) {
    return metrics.get(Metrics.index(metric));
  }

  /** Every metric, by name. */
  @JsonAnyGetter
  public Map<String, Double> values() {
    return Metrics.byName(metrics);
  }

  /** Whether it was made. */
  public boolean attempted() {
    return !outcome.equals(Survey.NOT_ATTEMPTED);
  }

  /** Whether the method, its solver, the integrator or the budget gave out. */
  public boolean failed() {
    return outcome.equals("failed");
  }

  /** Whether it was made, and is not certain. */
  public boolean doubtful() {
    return !certain && attempted();
  }

  /** What it counts as: its outcome, or {@link Survey#UNCERTAIN}. */
  public String verdict() {
    return RunVerdict.of(outcome, certain);
  }

  /** Whether it certainly reached the goal. */
  public boolean arrived() {
    return verdict().equals("goal");
  }

  /** The effort for a table: the weighted one, unless the results are too old to have it. */
  public double shownEffort() {
    double weighted = value(Metrics.WEIGHTED_EFFORT);
    return Double.isNaN(weighted) ? value(Metrics.EFFORT) : weighted;
  }

  /** This run with another trace. */
  public StoredRun withTrace(StoredTrace other) {
    return new StoredRun(
        start, seed, outcome, certain, message, end, evaluations, budgetSpent, metrics, other);
  }
}
