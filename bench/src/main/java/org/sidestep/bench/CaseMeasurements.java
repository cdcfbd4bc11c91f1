package org.sidestep.bench;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.openjdk.jmh.util.Statistics;
import org.sidestep.bench.jmh.TimedTask.TimedCode;
import org.sidestep.bench.jmh.Workload.TurnLog;
import org.sidestep.bench.verdict.Estimate;
import org.sidestep.bench.verdict.MeasuredRow;
import org.sidestep.bench.verdict.TimeSeries;
import org.sidestep.bench.verdict.TimeSeries.TimedTurn;
import org.sidestep.results.timing.Latency;
import org.sidestep.results.timing.Timing;

/** Gathers the figures of a run's rows over its rounds. One thread only. */
final class CaseMeasurements {
  final RoundLogs<PlannedRow> rounds = new RoundLogs<>();
  final List<Latency> latencies = new ArrayList<>();
  final List<String> failures = new ArrayList<>();
  private final Set<PlannedRow> failed = new HashSet<>();

  /** Adds a JVM's log of each row of a case. */
  void add(BenchmarkCase benchmark, int round, List<TurnLog> logs) {
    Map<PlannedRow, TurnLog> timed = new LinkedHashMap<>();
    for (int i = 0; i < logs.size(); i++) {
      if (logs.get(i).fault().isEmpty()) {
        timed.put(benchmark.rows().get(i), logs.get(i));
      } else {
        fail(benchmark.rows().get(i), logs.get(i).fault());
      }
    }
    rounds.add(new RoundLogs.Round(benchmark.name(), round), timed);
  }

  void add(PlannedRow row, Statistics calls) {
    latencies.add(
        new Latency(
            row.method().name(),
            calls.getPercentile(50),
            calls.getPercentile(90),
            calls.getPercentile(99),
            calls.getPercentile(99.9),
            calls.getMax()));
  }

  /** A row that fails is left out of later rounds, so that the rounds it has stay paired. */
  void fail(PlannedRow row, String why) {
    failed.add(row);
    String sentence = "'" + row.name() + "' was not timed in full: " + why;
    if (!failures.contains(sentence)) {
      failures.add(sentence);
    }
  }

  boolean hasFailed(PlannedRow row) {
    return failed.contains(row);
  }

  /** Every row that was timed, in the order of the plan. */
  Map<PlannedRow, MeasuredRow> rows() {
    Map<PlannedRow, MeasuredRow> rows = new LinkedHashMap<>();
    rounds.byRow().forEach((row, logs) -> rows.put(row, measured(row, logs)));
    return rows;
  }

  private static MeasuredRow measured(PlannedRow row, List<TurnLog> rounds) {
    int count = row.code().isRuns() ? row.states().size() : 1;
    TimeSeries turns =
        new TimeSeries(
            rounds.stream()
                .map(
                    log ->
                        log.turns().stream()
                            .map(turn -> new TimedTurn(turn.nanos() / count, turn.probe()))
                            .toList())
                .toList());
    // Only the calling thread's allocations are counted, and these do their work elsewhere.
    boolean counted = row.code() != TimedCode.EXPORTED_C && row.group() != Timing.Group.SWEEP;
    double bytes = TimeSeries.median(rounds.stream().map(TurnLog::bytes).toList()) / count;
    Estimate time = Estimate.of(turns.times());
    TimedMethod method = row.method();
    return new MeasuredRow(
        new Timing(
            row.group(),
            method.scenario().id(),
            method.scenario().fingerprint(),
            method.label(),
            method.solver(),
            row.variant(),
            row.size(),
            time.value(),
            time.low(),
            time.high(),
            turns.times(),
            counted ? Math.rint(bytes) : null),
        turns);
  }
}
