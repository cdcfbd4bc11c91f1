package org.sidestep.bench;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.sidestep.bench.RoundLogs.Round;
import org.sidestep.bench.jmh.Workload.TurnLog;
import org.sidestep.bench.verdict.TimeSeries.TimedTurn;

class RoundLogsTest {
  private static final Round FIRST = new Round("calls", 0);
  private static final Round SECOND = new Round("calls", 1);

  private final RoundLogs<String> logs = new RoundLogs<>();

  private static TurnLog log(double nanos, double... probes) {
    return new TurnLog(
        Arrays.stream(probes).mapToObj(probe -> new TimedTurn(nanos, probe)).toList(), 0, "");
  }

  private List<Double> times(String row) {
    return logs.byRow().get(row).stream().map(log -> log.turns().get(0).nanos()).toList();
  }

  @Test
  void aJvmThatWasDisturbedThroughoutShowsBesideAnother() {
    logs.add(FIRST, Map.of("a", log(9, 140, 141, 142)));
    assertThat(logs.disturbedCases()).isEmpty();

    logs.add(SECOND, Map.of("a", log(6, 100, 101, 900)));
    assertThat(logs.isDisturbed(FIRST)).isTrue();
    assertThat(logs.isDisturbed(SECOND)).isFalse();
    assertThat(logs.isDisturbed(new Round("never timed", 0))).isFalse();
    assertThat(logs.disturbedCases()).containsExactly("calls");
  }

  @Test
  void theProbeAndNotTheTimePicksTheJvm() {
    logs.add(FIRST, Map.of("a", log(5, 140)));
    logs.add(SECOND, Map.of("a", log(6, 100)));
    logs.add(FIRST, Map.of("a", log(7, 101)));
    logs.add(FIRST, Map.of("a", log(1, 150)));

    assertThat(times("a")).containsExactly(7.0, 6.0);
    assertThat(logs.disturbedCases()).isEmpty();
  }

  @Test
  void aRepeatInWhichARowFailedIsNotUsed() {
    logs.add(FIRST, Map.of("a", log(5, 140), "b", log(8, 140)));
    logs.add(FIRST, Map.of("a", log(3, 100)));

    assertThat(times("a")).containsExactly(5.0);
    assertThat(times("b")).containsExactly(8.0);
  }
}
