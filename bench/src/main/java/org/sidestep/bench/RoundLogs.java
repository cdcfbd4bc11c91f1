package org.sidestep.bench;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.sidestep.bench.jmh.Workload.TurnLog;
import org.sidestep.bench.verdict.TimeSeries;
import org.sidestep.bench.verdict.TimeSeries.TimedTurn;

/**
 * The turns of the rows of each JVM. Where a round was timed twice, it keeps the JVM whose core was
 * less disturbed. The probe decides that, and never a row's own time. One thread only.
 *
 * @param <R> a row
 */
final class RoundLogs<R> {
  /** One JVM of the case with a name. */
  record Round(String name, int index) {}

  private final Map<Round, Map<R, TurnLog>> rounds = new LinkedHashMap<>();
  private double shortestProbe = Double.POSITIVE_INFINITY;

  /** Adds a JVM. It replaces another only if it has the same rows, so that they stay paired. */
  void add(Round round, Map<R, TurnLog> logs) {
    probes(logs).forEach(probe -> shortestProbe = Math.min(shortestProbe, probe));
    rounds.merge(
        round,
        logs,
        (old, again) ->
            again.keySet().equals(old.keySet()) && medianProbe(again) < medianProbe(old)
                ? again
                : old);
  }

  /** Whether the core was shared for most of a round, by the shortest probe of any JVM. */
  boolean isDisturbed(Round round) {
    return medianProbe(rounds.getOrDefault(round, Map.of()))
        > TimeSeries.UNDISTURBED * shortestProbe;
  }

  /** The name of each case that has a disturbed round. */
  List<String> disturbedCases() {
    return rounds.keySet().stream().filter(this::isDisturbed).map(Round::name).distinct().toList();
  }

  /** The log of each row in each round, in the order in which they were first added. */
  Map<R, List<TurnLog>> byRow() {
    Map<R, List<TurnLog>> rows = new LinkedHashMap<>();
    for (Map<R, TurnLog> logs : rounds.values()) {
      logs.forEach((row, log) -> rows.computeIfAbsent(row, unused -> new ArrayList<>()).add(log));
    }
    return rows;
  }

  private double medianProbe(Map<R, TurnLog> logs) {
    return TimeSeries.median(probes(logs));
  }

  private List<Double> probes(Map<R, TurnLog> logs) {
    return logs.values().stream()
        .flatMap(log -> log.turns().stream())
        .map(TimedTurn::probe)
        .toList();
  }
}
