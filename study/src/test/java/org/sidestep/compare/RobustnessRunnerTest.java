package org.sidestep.compare;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.sidestep.control.Method;
import org.sidestep.results.RunStart;
import org.sidestep.results.RunTable;
import org.sidestep.results.StoredRobustness;
import org.sidestep.results.StoredTally;
import org.sidestep.scenario.Scenario;
import org.sidestep.simulation.Integration;

class RobustnessRunnerTest {
  /**
   * The nominal input drives at a wall. The filter gives ḣ = −h + margin − 0.4 s at the scale s, so
   * h settles at 0.5 − 0.4 s with the margin, and at −0.4 s without it.
   */
  private static final Scenario WINDY =
      Scenario.parse(
          """
      states = ["x"]
      system = { f = [0], G = [[1]], nominal = [-5] }
      safety = { h = "x", alpha = "h", robust = [0.5] }
      truth = { disturbance = [-0.4] }
      study = { task = "avoid", box = [[0, 2]], starts = [[1], [2]], horizon = 15 }
      """,
          "windy.toml");

  @TempDir Path folder;

  private StoredRobustness run(WorkLog log) {
    Method filter =
        Method.installed().stream()
            .filter(one -> one.name().equals("cbf-qp"))
            .findFirst()
            .orElseThrow();
    ScenarioRuns runs =
        new ScenarioRuns(
            WINDY,
            new StudyContext(
                new ComparisonPlan(2, 2, 0, 10, true, Integration.defaults(), 1),
                new RunTable(folder),
                log,
                share -> {},
                ""));
    return new RobustnessRunner(
            WINDY, runs, RunStart.of(List.of(List.of(1.0), List.of(2.0)), List.of(0L)), 1)
        .run(
            List.of(
                runs.prepare(
                    "filter", new MethodVariant("filter", filter, Map.of()), WINDY.study())));
  }

  @Test
  void theMarginKeepsRunsSafeUntilTheWindExceedsIt() {
    StoredRobustness found = run(new WorkLog());
    StoredRobustness.RobustnessSeries with = found.series().get(0);
    StoredRobustness.RobustnessSeries without = found.series().get(1);

    assertThat(with.tallies())
        .extracting(StoredTally::value)
        .containsExactly(0.0, 0.5, 1.0, 2.0, 3.0);
    assertThat(with.tallies()).extracting(StoredTally::safe).containsExactly(2, 2, 2, 0, 0);
    assertThat(with.tallies().get(2).leastH()).isCloseTo(0.1, within(1e-5));
    assertThat(with.tallies().get(4).leastH()).isCloseTo(-0.7, within(1e-3));
    assertThat(with.largestSafeScale()).isEqualTo(1);
    assertThat(without.change()).isEqualTo(StoredRobustness.Change.NO_MARGIN);
    assertThat(without.largestSafeScale()).isZero();
    // The paths are 0.5 and 1.5 long with the margin, and 1 and 2 without it.
    assertThat(String.join(" ", found.findings()))
        .contains(
            "unsafe in 0 of 2 runs with it, and in 2 of 2 runs without it", "the path by -33%");
  }

  @Test
  void aSecondStudyIsTakenFromTheTable() {
    WorkLog first = new WorkLog();
    WorkLog second = new WorkLog();

    assertThat(run(first)).isEqualTo(run(second));
    assertThat(List.of(first.made(), first.reused(), second.made(), second.reused()))
        .containsExactly(20L, 0L, 0L, 20L);
  }
}
