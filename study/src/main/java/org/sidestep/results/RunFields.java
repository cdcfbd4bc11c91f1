package org.sidestep.results;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.sidestep.results.metric.Metrics;

/**
 * A run's fields in CSV files and JSON answers: the released ones, and then all that came later.
 */
public final class RunFields {
  private static final List<String> OF_A_SUITE =
      List.of("outcome", "time", "min_h", "path_length", "effort", "peak_input", "message");

  private RunFields() {}

  /** The names of the fields that follow the released ones. */
  public static List<String> added() {
    return Stream.concat(Stream.of("certain", "seed"), Metrics.names(Metrics.ADDED).stream())
        .toList();
  }

  /** The names of the fields of a run in a suite. */
  public static List<String> names() {
    return Stream.concat(OF_A_SUITE.stream(), added().stream()).toList();
  }

  /** Some fields of a run, by name and in order. */
  public static Map<String, Object> of(StoredRun run, List<String> names) {
    Map<String, Object> all = new HashMap<>(run.values());
    all.putAll(
        Map.of(
            "outcome",
            run.outcome(),
            "message",
            run.message(),
            "certain",
            run.certain(),
            "seed",
            run.seed(),
            "evaluations",
            run.evaluations()));
    Map<String, Object> chosen = new LinkedHashMap<>();
    names.forEach(name -> chosen.put(name, Objects.requireNonNull(all.get(name))));
    return chosen;
  }
}
