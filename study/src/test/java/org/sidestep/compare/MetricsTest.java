package org.sidestep.compare;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.sidestep.results.RunStart;
import org.sidestep.results.StoredRun;
import org.sidestep.results.StoredVectors;
import org.sidestep.results.metric.Metrics;
import org.sidestep.scenario.Scenario;
import org.sidestep.scenario.Truth;
import org.sidestep.simulation.Integration;

class MetricsTest {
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
    return run(SHORT, start);
  }

  private static StoredRun run(Scenario scenario, double... start) {
    return new RunMaker(
            scenario.design(scenario.controllers().get(0)),
            scenario.study(),
            Integration.defaults(),
            Truth.exact(),
            Metrics.ALL)
        .run(new RunStart(StoredVectors.list(start), 0))
        .row();
  }

  @Test
  void noToleranceMakesAnUnsafeRunArrive() {
    assertThat(run(0, 2).value(Metrics.DISTANCE)).isCloseTo(1, within(1e-4));
    StoredRun through = run(0, 8);
    assertThat(through.outcome()).isEqualTo("unsafe");
    assertThat(through.value(Metrics.DISTANCE)).isNaN();
  }

  private static Scenario line(String law, String study) {
    return Scenario.parse(
        """
        states = ["x"]
        system = { f = [0], G = [[1]], nominal = ["-x"] }
        stability = { V = "x^2" }
        safety = { h = "9 - x" }
        study = { box = [[-4, 4]], %s }
        [controllers.law]
        u = ["%s"]
        """
            .formatted(study, law),
        "line.toml");
  }

  private static double variation(StoredRun run) {
    return run.values().get("input_variation");
  }

  @Test
  void theVariationOfAMonotoneInputIsItsRange() {
    // u = −2x falls from 6 to twice the tolerance. Staying there afterwards adds nothing.
    for (String task : List.of("reach", "stay")) {
      assertThat(variation(run(line("-2*x", "tolerance = 0.5, task = '" + task + "'"), 3)))
          .as(task)
          .isCloseTo(5, within(1e-5));
    }
  }

  @Test
  void theVariationOfASineIsFourForEachPeriod() {
    assertThat(variation(run(line("sin(2*pi*t)", "task = 'avoid', horizon = 3"), 1)))
        .isCloseTo(12, within(1e-3));
  }

  @Test
  void aHeldInputVariesByItsJumps() {
    // x goes 1, −1/2, 1/4, −1/8 at the ticks, and u = −3x/2, so it jumps by 9/4, 9/8 and 9/16.
    assertThat(variation(run(line("-1.5*x", "task = 'avoid', hold = 1, horizon = 3.5"), 1)))
        .isCloseTo(63 / 16.0, within(1e-9));
  }
}
