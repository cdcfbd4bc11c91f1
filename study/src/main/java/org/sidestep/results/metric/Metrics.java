package org.sidestep.results.metric;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.sidestep.InputException;
import org.sidestep.internal.text.Spelling;
import org.sidestep.simulation.Run;

/** The list of metrics. */
public final class Metrics {
  public static final Metric TIME = new RunMetric("time", "time", "when the run ended", Run::time);
  public static final Metric MIN_H =
      new RunMetric("min_h", "h", "the least barrier", Run::leastBarrier);
  public static final Metric PATH_LENGTH =
      new RunMetric("path_length", "state", "∫‖ẋ‖ dt", Run::pathLength);
  public static final Metric EFFORT =
      new RunMetric("effort", "input² × time", "∫‖u‖² dt", Run::effort);
  public static final Metric PEAK_INPUT =
      new RunMetric("peak_input", "input", "the greatest ‖u‖", Run::peakInput);
  public static final Metric DISTANCE = new LeastTolerance();
  public static final Metric WEIGHTED_EFFORT =
      new RunMetric(
          "weighted_effort",
          "weight × input² × time",
          "∫‖√W (u − u_ref)‖² dt",
          Run::weightedEffort);
  public static final Metric INFEASIBLE_TIME =
      new RunMetric(
          "infeasible_time",
          "time",
          "the time with no feasible input, under safety.recover",
          Run::infeasibleTime);

  /** A new metric goes at the end. */
  public static final List<Metric> ALL =
      List.of(
          TIME,
          MIN_H,
          PATH_LENGTH,
          EFFORT,
          PEAK_INPUT,
          DISTANCE,
          WEIGHTED_EFFORT,
          new InputVariation(),
          INFEASIBLE_TIME);

  /** Those that follow the released fields in every JSON answer and CSV file of runs. */
  public static final List<Metric> ADDED = after(DISTANCE);

  /** Those that have a column of their own in a table, if they were measured. */
  public static final List<Metric> FURTHER = after(WEIGHTED_EFFORT);

  /** Those that every survey has, since the first release. */
  public static final List<Metric> SURVEYED = List.of(TIME, PATH_LENGTH, EFFORT, PEAK_INPUT);

  private Metrics() {}

  private static List<Metric> after(Metric last) {
    return ALL.subList(ALL.indexOf(last) + 1, ALL.size());
  }

  /** The place of a metric in {@link #ALL}. */
  @SuppressWarnings("ReferenceEquality") // There is one of each, and this is called for each run.
  public static int index(Metric metric) {
    int i = 0;
    while (ALL.get(i) != metric) {
      i++;
    }
    return i;
  }

  /** The names of some metrics. */
  public static List<String> names(List<Metric> metrics) {
    return metrics.stream().map(Metric::name).toList();
  }

  /** Values in the order of {@link #ALL}, by name. */
  public static <T> Map<String, T> byName(List<T> values) {
    Map<String, T> named = new LinkedHashMap<>();
    for (int i = 0; i < values.size(); i++) {
      named.put(ALL.get(i).name(), values.get(i));
    }
    return named;
  }

  /**
   * The metrics that are always measured, and some others.
   *
   * @throws InputException if a name is unknown
   */
  public static List<Metric> including(List<String> asked) {
    for (String name : asked) {
      if (!names(ALL).contains(name)) {
        throw new InputException("unknown metric '" + name + "'" + Spelling.hint(name, names(ALL)));
      }
    }
    return ALL.stream().filter(one -> !one.needsSignals() || asked.contains(one.name())).toList();
  }
}
