package org.sidestep.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sidestep.control.Controller;
import org.sidestep.control.Design;
import org.sidestep.equilibria.Equilibria;
import org.sidestep.equilibria.Equilibrium;
import org.sidestep.scenario.Scenario;
import org.sidestep.sweep.Starts;
import org.sidestep.sweep.Sweep;
import org.sidestep.sweep.Tally;

/** Problems on which a simulator is apt to give a false verdict. */
class HardCasesTest {
  private static Run fromListedStart(Scenario scenario) {
    return SimulationCases.run(scenario, "cbf-qp", scenario.study().starts().get(0));
  }

  private static Design quick(Scenario scenario, String method) {
    return SimulationCases.quick(SimulationCases.design(scenario, method));
  }

  @Test
  void aThinDiscBehindAMinStopsEveryStartOnItsLine() {
    Scenario scenario = SimulationCases.resource("thin-disc");
    Run run = fromListedStart(scenario);
    assertThat(run.outcome()).isEqualTo(Outcome.STUCK_BOUNDARY);
    assertThat(run.end()).containsExactly(new double[] {4.05, 0}, within(1e-4));
    Starts line =
        Starts.of(IntStream.range(0, 200).mapToObj(i -> new double[] {6 + i / 50.0, 0}).toList());
    Design design = quick(scenario, "cbf-qp");
    assertThat(Sweep.of(design, scenario.study()).run(line).outcomes())
        .containsOnlyKeys(Outcome.STUCK_BOUNDARY);
    assertThat(Sweep.of(design, scenario.study().withHold(1)).run(line).count(Outcome.GOAL))
        .isZero();
  }

  @Test
  void aSteepLawInALargeMapIsNotTakenForAJump() {
    Scenario scenario = SimulationCases.resource("large-map");
    Design design = SimulationCases.design(scenario, "dcp").with("k", 0.68);
    double[] x = scenario.study().starts().get(0).clone();
    Run run = Simulator.of(design, scenario.study()).run(x.clone());

    // Euler's method, in steps of about 0.03 mm among the obstacles.
    Controller law = design.controller();
    double[] u = new double[2];
    double time = 0;
    while (time < 400 && Math.hypot(x[0] - 75, x[1] - 300) > 0.3) {
      double step = time < 5 ? 1e-5 : 1e-3;
      law.control(x, u);
      x[0] += step * (u[0] + 0.2 * u[1] + 0.1 * Math.sin(x[1] / 7));
      x[1] += step * u[1];
      time += step;
    }
    assertThat(run.outcome()).as("%s", run).isEqualTo(Outcome.GOAL);
    assertThat(run.time()).isCloseTo(time, within(0.02));
    assertThat(run.chatters()).isFalse();
  }

  @Test
  void aSlowRobotCannotCrossTheTrackOfAFastDisc() {
    Run run = fromListedStart(SimulationCases.resource("shuttle"));
    assertThat(run.outcome()).as("%s", run).isEqualTo(Outcome.INFEASIBLE);
    assertThat(run.time()).isCloseTo(9.404, within(1e-3));
  }

  @Test
  void passingThroughTheGoalIsNotArriving() {
    Scenario scenario = SimulationCases.resource("overshoot");
    Run run = fromListedStart(scenario);
    assertThat(run.outcome()).isEqualTo(Outcome.INFEASIBLE);
    assertThat(run.leastGoalDistance()).isCloseTo(0, within(1e-6));
  }

  @Test
  void aClockIsNotAnAngle() {
    Run run = fromListedStart(SimulationCases.resource("late-gate"));
    assertThat(run.outcome()).as("%s", run).isEqualTo(Outcome.GOAL);
    assertThat(run.time()).isCloseTo(115.12, within(0.01));
    assertThat(run.message()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"joint-limits, 0, 40", "four-robots, 0.1, 40"})
  void withNoSharpnessTypedEveryStartArrives(String name, double gain, int starts) {
    Scenario scenario = SimulationCases.resource(name);
    Design design = SimulationCases.design(scenario, "dcp").with("k", gain);
    Tally tally =
        Sweep.of(design, scenario.study()).run(Starts.safeSobol(scenario.problem(), starts));
    assertThat(tally.outcomes()).containsOnlyKeys(Outcome.GOAL);
  }

  @Test
  void aCouplingOfRoundingSizeIsNone() {
    Scenario scenario = SimulationCases.resource("rounding-coupling");
    assertThat(scenario.problem().model().degree()).isEqualTo(2);
    assertThat(fromListedStart(scenario).peakInput()).isLessThan(100);
    assertThat(SimulationCases.edited(scenario, "\"cos(pi/2)\"", "1e-10").warnings()).isNotEmpty();
    Scenario typed =
        SimulationCases.edited(
            scenario, "\"cos(pi/2)\"", "1e-10", "[study]", "degree = 2\n[study]");
    assertThat(typed.problem().model().degree()).isEqualTo(2);
  }

  @Test
  void aRateThatIsUndefinedBelowZeroIsNamedAndItsFixWorks() {
    Scenario scenario = SimulationCases.resource("fractional-rate");
    String fix = "sign(h)*abs(h)^(1/3)";
    assertThat(scenario.warnings()).anyMatch(warning -> warning.contains(fix));
    Run broken = fromListedStart(scenario);
    assertThat(broken.outcome()).isEqualTo(Outcome.FAILED);
    assertThat(broken.message()).contains("undefined for h < 0");
    Scenario fixed = SimulationCases.edited(scenario, "h^(1/3)", fix);
    Run run = SimulationCases.run(fixed, quick(fixed, "cbf-qp"), 0, 8);
    assertThat(run.outcome()).as("%s", run).isEqualTo(Outcome.STUCK_BOUNDARY);
    assertThat(run.end()).containsExactly(new double[] {0, 6}, within(5e-3));
    assertThat(SimulationCases.run(fixed, quick(fixed, "cbf-qp"), 0.5, 8).outcome())
        .isEqualTo(Outcome.GOAL);
  }

  @Test
  void aWholeTurnIsTheGoalOnlyForAnAngle() {
    Scenario scenario = SimulationCases.resource("full-turn");
    Run run = SimulationCases.run(scenario, "cbf-qp", 5.8, 0);
    assertThat(run.outcome()).isEqualTo(Outcome.STUCK_INTERIOR);
    assertThat(run.message()).contains("V is 0 there", "angles");
    Scenario wrapped = SimulationCases.edited(scenario, "[system]", "angles = ['th']\n[system]");
    assertThat(Equilibria.of(quick(wrapped, "cbf-qp")).found()).noneMatch(Equilibrium::isContinuum);
    Run arrived = SimulationCases.run(wrapped, "cbf-qp", 5.8, 0);
    assertThat(arrived.outcome()).isEqualTo(Outcome.GOAL);
    assertThat(arrived.time())
        .isCloseTo(
            SimulationCases.run(scenario, "cbf-qp", 5.8 - 2 * Math.PI, 0).time(), within(1e-4));
  }

  @Test
  void aSweepCanStopForAMethodThatKeepsSpendingItsBudget() {
    Scenario scenario = SimulationCases.resource("slow-compare");
    Sweep sweep =
        Sweep.of(quick(scenario, "shaping"), scenario.study())
            .withIntegration(Integration.defaults().withBudget(10_000));
    Starts starts = Starts.sobol(scenario.problem().region(), 1000);
    Tally tally = sweep.withThreads(1).runWhile(starts, so -> !so.keepsSpendingBudget());
    assertThat(tally.budgetSpent()).isEqualTo(3);
    assertThat(tally.count(Outcome.FAILED)).isGreaterThanOrEqualTo(3);
    assertThat(sweep.withThreads(3).runWhile(starts, so -> !so.keepsSpendingBudget()).outcomes())
        .isEqualTo(tally.outcomes());
  }
}
