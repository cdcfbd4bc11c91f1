package org.sidestep.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.sidestep.compare.MethodVariant;
import org.sidestep.compare.TunedDesign;
import org.sidestep.results.metric.Metrics;
import org.sidestep.scenario.Scenario;
import org.sidestep.simulation.Integration;
import org.sidestep.simulation.Outcome;
import org.sidestep.sweep.Starts;

class ParameterStudyTest {
  /** With u = −x and a wind s·d towards a wall at x = −1, a run rests at x = −0.4 s. */
  private static final Scenario WINDY =
      Scenario.parse(
          """
      states = ["x"]
      parameters = { wall = 1 }
      system = { f = [0], G = [[1]], nominal = ["-x"] }
      safety = { h = "x + wall", alpha = "h" }
      truth = { disturbance = [-0.4] }
      study = { task = "avoid", box = [[-2, 2]], starts = [[1], [0]], horizon = 30 }
      [controllers.law]
      u = ["-x"]
      """,
          "windy.toml");

  private static final MethodVariant LAW =
      new MethodVariant("law", WINDY.controllers().get(0), Map.of(), true);

  private static List<ParameterStudy.SweepResult> run(String name, String... values) {
    ParameterStudy study = ParameterStudy.over(WINDY, LAW, name, List.of(values));
    ParameterStudy.SweepPlan plan =
        new ParameterStudy.SweepPlan(Integration.defaults(), 1, 1, Metrics.including(List.of()), 1);
    return IntStream.range(0, values.length)
        .mapToObj(
            i -> {
              Scenario current = study.scenario(i);
              return study.run(
                  i,
                  current,
                  TunedDesign.of(study.variant(i).design(current), current.study()),
                  Starts.grid(current.problem().region(), 4),
                  plan,
                  (row, share) -> {});
            })
        .toList();
  }

  private static List<Long> unsafe(List<ParameterStudy.SweepResult> results) {
    return results.stream().map(result -> result.tally().count(Outcome.UNSAFE)).toList();
  }

  @Test
  void theLargestSafeScaleIsTheLastBeforeTheWindWins() {
    List<ParameterStudy.SweepResult> results = run("truth.scale", "3", "0", "2.4", "2.6");

    // The start at −1.5 is beyond the wall.
    assertThat(results.get(0).tally().skipped()).isEqualTo(1);
    assertThat(unsafe(results)).containsExactly(3L, 0L, 0L, 3L);
    assertThat(ParameterStudy.largestSafeValue(results)).isEqualTo(2.4);
    assertThat(ParameterStudy.largestSafeValue(results.subList(3, 4))).isNaN();
    assertThat(results.get(2).tally().leastBarrier()).isCloseTo(0.04, within(1e-6));
  }

  @Test
  void aParameterAndTheHoldEachChangeTheRuns() {
    assertThat(unsafe(run("wall", "0.3", "0.45"))).containsExactly(2L, 0L);
    // A hold over 2 makes the loop unstable.
    assertThat(unsafe(run("hold", "0.5", "3"))).containsExactly(0L, 3L);
  }

  @Test
  void aWrongNameOrValueIsRefusedBeforeAnyRun() {
    assertThatThrownBy(() -> ParameterStudy.over(WINDY, LAW, "wal", List.of("1")))
        .hasMessageContaining("did you mean 'wall'");
    assertThatThrownBy(() -> ParameterStudy.over(WINDY, LAW, "truth.scale", List.of("1", "-1")))
        .hasMessageContaining("truth.scale=-1");
    assertThatThrownBy(() -> ParameterStudy.over(WINDY, LAW, "hold", List.of("soon")))
        .hasMessageContaining("not a finite number");
  }
}
