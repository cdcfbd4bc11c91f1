package org.sidestep.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Map;
import java.util.stream.StreamSupport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.sidestep.control.Controller;
import org.sidestep.control.Status;
import org.sidestep.equilibria.Equilibria;
import org.sidestep.equilibria.Equilibrium;
import org.sidestep.equilibria.Location;
import org.sidestep.equilibria.Stability;
import org.sidestep.scenario.Scenario;
import org.sidestep.scenario.Truth;
import org.sidestep.sweep.Starts;

/**
 * Loops that jump, saturate or have a narrow feature. The expected values are from algebra, from
 * SciPy or from fixed steps of 1e-4.
 */
class NonsmoothCasesTest {
  /** The runs from the listed starts, or else from a grid of 100. Each must be certain. */
  private static List<Run> runs(Scenario scenario, String method) {
    Simulator simulator =
        Simulator.of(SimulationCases.design(scenario, method), scenario.study())
            .withTruth(scenario.truth(), 0);
    Iterable<double[]> starts =
        scenario.study().starts().isEmpty()
            ? Starts.grid(scenario.problem().region(), 100)
            : scenario.study().starts();
    List<Run> runs = StreamSupport.stream(starts.spliterator(), false).map(simulator::run).toList();
    assertThat(runs).isNotEmpty().allMatch(Run::certain);
    return runs;
  }

  private static List<Run> runs(String name, String method) {
    return runs(SimulationCases.resource(name), method);
  }

  @ParameterizedTest
  @CsvSource({"speed-drop, nominal, UNSAFE", "reversing-motor, dcp-naive, GOAL"})
  void aFallInSpeedIsNotRest(String name, String method, Outcome outcome) {
    assertThat(runs(name, method)).hasSize(100).extracting(Run::outcome).containsOnly(outcome);
  }

  @ParameterizedTest
  @CsvSource({
    "ridge, dcp, 26.6951, 1e-4",
    "one-tree, dcp, 21.491, 1e-3",
    "sliding-mode, nominal, 34.637, 1e-3",
    "fast-goal, nominal, 0.0296, 5e-5"
  })
  void arrivesOnTime(String name, String method, double time, double error) {
    for (Run run : runs(name, method)) {
      assertThat(run.outcome()).isEqualTo(Outcome.GOAL);
      assertThat(run.time()).isCloseTo(time, within(error));
      assertThat(run.chatters()).isEqualTo(name.equals("sliding-mode"));
    }
  }

  @Test
  void aSaturatedInputTurnsBeforeASmallTree() {
    assertThat(runs("one-tree", "dcp").get(0).leastBarrier()).isCloseTo(0.696, within(1e-3));
  }

  @Test
  void aSaturatedInputIsCaughtBetweenTwoTrees() {
    Run run = runs("three-trees", "dcp").get(0);
    assertThat(run.outcome()).isEqualTo(Outcome.STUCK_BOUNDARY);
    assertThat(run.end()).containsExactly(new double[] {5.896, 7.459}, within(1e-3));
  }

  @Test
  void aNarrowHillIsNotLeapt() {
    for (Run run : runs("hill", "nominal")) {
      assertThat(run.outcome()).isEqualTo(Outcome.STUCK_INTERIOR);
      assertThat(run.end()[0]).isCloseTo(4 - 0.1 * Math.sqrt(Math.log(1.5)), within(1e-5));
    }
  }

  /** From rest, x = 4(1 − e^−t) in the gust until it passes ½, where the filter starts to act. */
  @ParameterizedTest
  @ValueSource(doubles = {30, 77.7, 120, 199})
  void aShortGustIsMetWheneverItComes(double begins) {
    Scenario scenario = SimulationCases.resource("pulse").withParameters(Map.of("t0", begins));
    Run run = runs(scenario, "cbf-qp").get(0);
    assertThat(run.outcome()).isEqualTo(Outcome.UNSAFE);
    assertThat(FixedStepRun.of(run, scenario.study()).time())
        .isCloseTo(begins + Math.log(4.0 / 3), within(1e-3));
    assertThat(run.leastBarrier()).isCloseTo(1 - 4 * (1 - Math.exp(-0.5)), within(1e-6));
  }

  @ParameterizedTest
  @ValueSource(doubles = {30, 77.7, 120, 199})
  void soIsOneInPlainJava(double begins) {
    Scenario scenario = SimulationCases.resource("pulse");
    Truth gust =
        Truth.exact().withDisturbance((t, x, d) -> d[0] = t > begins && t < begins + 0.5 ? 4 : 0);
    Run run =
        Simulator.of(SimulationCases.design(scenario, "cbf-qp"), scenario.study())
            .withTruth(gust, 0)
            .run(new double[] {0.5});
    assertThat(run.leastBarrier()).isCloseTo(1 - 4 * (1 - Math.exp(-0.5)), within(1e-5));
  }

  @Test
  void frictionHoldsABlockStill() {
    Run run = runs("friction", "nominal").get(0);
    assertThat(run.pathLength()).isZero();
    assertThat(run.end()).containsExactly(run.start());
    assertThat(run.leastBarrier()).isCloseTo(0.01, within(1e-15));
  }

  @Test
  void frictionHoldsABlockUnderAHold() {
    List<Run> runs = runs("friction-held", "nominal");
    assertThat(runs).extracting(Run::outcome).containsOnly(Outcome.STUCK_INTERIOR);
    assertThat(runs.get(0).pathLength()).isZero();
    // Each half swing loses twice the friction, and the hold's delay gives a little back.
    assertThat(runs.get(1).end()).containsExactly(new double[] {0.3, 0}, within(0.03));
  }

  @Test
  void aSlidingModeHasItsTruePath() {
    assertThat(runs("sliding-mode", "nominal"))
        .allSatisfy(run -> assertThat(run.pathLength()).isCloseTo(1.019, within(1e-3)));
  }

  /** Each comes to rest in a finite time, after infinitely many switches or at a point jump. */
  @ParameterizedTest
  @CsvSource({
    "y, -3*sign(x - 1) - 1.5*sign(y)",
    "'(1 - x)/norm([x - 1, y])', '-y/norm([x - 1, y])'",
    "y - 2*sqrt(abs(x - 1))*sign(x - 1), -2*sign(x - 1)"
  })
  void aFiniteTimeLawComesToRest(String fx, String fy) {
    Scenario scenario = SimulationCases.planar(fx, fy, "100 - y");
    Scenario plain = SimulationCases.planar("0", "0", "100 - y");
    Controller undeclared =
        (x, u) -> {
          scenario.problem().model().drift(x, u);
          return Status.OK;
        };
    assertThat(Starts.sobol(scenario.problem().region(), 10))
        .flatMap(
            start ->
                List.of(
                    SimulationCases.run(scenario, SimulationCases.constant(0, 0), start),
                    SimulationCases.run(plain, undeclared, start)))
        .filteredOn(Run::certain)
        .hasSizeGreaterThan(15)
        .allSatisfy(
            run -> {
              assertThat(run.outcome()).isEqualTo(Outcome.STUCK_INTERIOR);
              assertThat(run.end()).containsExactly(new double[] {1, 0}, within(2e-3));
            });
  }

  @Test
  void aStateThatTheGoalLeavesFreeCanEscapeInFiniteTime() {
    Run run = runs("escaping-pole", "cbf-qp").get(2);
    assertThat(run.outcome()).isEqualTo(Outcome.DIVERGED);
    assertThat(run.time()).isCloseTo(0.076578, within(1e-6));
  }

  @Test
  void aFilterSlidesOutOfAWedge() {
    assertThat(runs("wedge", "cbf-qp").get(0).outcome()).isEqualTo(Outcome.UNSAFE);
  }

  @Test
  void aKinkOfVHasAnEquilibriumThatDrawsRunsFromTheGoal() {
    Equilibria found =
        Equilibria.of(SimulationCases.design(SimulationCases.resource("kinked-v"), "dcp"));
    assertThat(found.exhaustive()).isFalse();
    assertThat(found.found())
        .filteredOn(equilibrium -> equilibrium.stability() == Stability.STABLE)
        .singleElement()
        .satisfies(
            stable -> {
              assertThat(stable.location()).isEqualTo(Location.INTERIOR);
              assertThat(stable.state()).containsExactly(new double[] {0, 2}, within(1e-4));
            });
  }

  @Test
  void frictionHasAContinuumOfEquilibria() {
    Scenario scenario = SimulationCases.resource("friction-held");
    assertThat(Equilibria.of(SimulationCases.design(scenario, "nominal")).found())
        .filteredOn(equilibrium -> equilibrium.location() == Location.INTERIOR)
        .singleElement()
        .extracting(Equilibrium::samples)
        .satisfies(
            samples ->
                assertThat(samples)
                    .hasSizeGreaterThan(10)
                    .allMatch(x -> Math.abs(x[0]) <= 0.5 && x[1] == 0));
  }
}
