package org.sidestep.compare;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.sidestep.results.StoredRun;
import org.sidestep.scenario.Scenario;
import org.sidestep.simulation.Integration;

class SurveyRunnerTest {
  /** The law u = (0, 1) − x stops 1 short of the goal, and ignores the disc on its way. */
  private static final Scenario SHORT =
      Scenario.parse(
          """
          states = ["x", "y"]
          system = { f = [0, 0], G = [[1, 0], [0, 1]] }
          stability = { V = "x^2 + y^2" }
          safety = { h = "x^2 + (y - 4)^2 - 1" }
          study = { box = [[-6, 6], [-2, 9]] }
          [controllers.blind]
          u = ["-x", "1 - y"]
          """,
          "short.toml");

  private static StoredRun run(double... start) {
    ComparisonPlan plan = new ComparisonPlan(2, 2, 0, 10, true, Integration.defaults(), 1);
    return SurveyRunner.of(SHORT, plan, share -> {})
        .run(SHORT.design(SHORT.controllers().get(0)), start);
  }

  @Test
  void noToleranceMakesAnUnsafeRunArrive() {
    assertThat(run(0, 2).distance()).isCloseTo(1, within(1e-4));
    StoredRun through = run(0, 8);
    assertThat(through.outcome()).isEqualTo("unsafe");
    assertThat(through.distance()).isNaN();
  }
}
