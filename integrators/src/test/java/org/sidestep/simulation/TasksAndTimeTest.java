package org.sidestep.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sidestep.control.Controller;
import org.sidestep.control.Design;
import org.sidestep.control.Status;
import org.sidestep.equilibria.Equilibria;
import org.sidestep.scenario.Scenario;
import org.sidestep.scenario.Study;
import org.sidestep.scenario.Task;

/** The tasks, and loops that depend on time, where algebra gives the answer. */
class TasksAndTimeTest {
  private static final Controller NO_INPUT = SimulationCases.constant(0, 0);

  private static Simulator drift(
      String fx, String fy, String barrier, UnaryOperator<Study> change) {
    Scenario scenario = SimulationCases.planar(fx, fy, barrier);
    return Simulator.of(
        SimulationCases.plugIn(scenario, () -> NO_INPUT), change.apply(scenario.study()));
  }

  private static Run run(String system, String rest, double... start) {
    Scenario scenario =
        Scenario.parse(
            """
            states = ["x", "y"]
            system = { G = [[1, 0], [0, 0]], nominal = [0, 0], %s }
            study = { box = [[-5, 5], [-5, 5]] }
            %s
            """
                .formatted(system, rest),
            "free.toml");
    return SimulationCases.run(scenario, NO_INPUT, start);
  }

  @Test
  void stayReportsTheLastEntryAndTheLeastBarrierOfTheWholeRun() {
    // x = exp(−t/5) cos t passes through the goal several times.
    Scenario scenario =
        SimulationCases.edited(
            SimulationCases.planar("-x/5 - y", "x - y/5", "1 + x^2 + y^2"),
            "G =",
            "goal = { x = 0 }, G =");
    Simulator simulator =
        Simulator.of(
            SimulationCases.plugIn(scenario, () -> NO_INPUT), scenario.study().withTolerance(0.1));
    Trace trace = simulator.trace(new double[] {1, 0});
    Run run = trace.run();
    assertThat(run.outcome()).isEqualTo(Outcome.GOAL);
    // The last peak above 0.1 is the one near 3π.
    assertThat(run.time()).isBetween(3 * Math.PI, 3.5 * Math.PI);
    assertThat(Math.exp(-run.time() / 5) * Math.cos(run.time())).isCloseTo(-0.1, within(1e-7));
    assertThat(run.pathLength())
        .isCloseTo(Math.sqrt(26) * (1 - Math.exp(-run.time() / 5)), within(1e-6));
    assertThat(run.leastBarrier()).isCloseTo(1, within(1e-6));
    assertThat(trace.samples().get(trace.samples().size() - 1).state()).isEqualTo(run.end());
  }

  @ParameterizedTest
  @CsvSource({"0.0999, GOAL", "0.1001, CYCLING"})
  void aCycleStaysOnlyIfAllOfItIsInside(double reach, Outcome outcome) {
    // An ellipse that starts at the end of its short axis.
    Run run =
        drift("-4*y", "x", "1 + x^2", s -> s.withTask(Task.STAY).withTolerance(0.1))
            .run(new double[] {0, reach / 2});
    assertThat(run.outcome()).as("%s", run).isEqualTo(outcome);
  }

  @Test
  void whatHappensAfterAnEntryCounts() {
    double[] start = {-1, 0};
    assertThat(drift("1", "0", "2 - x", s -> s).run(start).outcome()).isEqualTo(Outcome.GOAL);
    assertThat(drift("1", "0", "2 - x", s -> s.withTask(Task.STAY)).run(start).outcome())
        .isEqualTo(Outcome.UNSAFE);
    Run gone = drift("1", "0", "2 + x", s -> s.withTask(Task.STAY)).run(new double[2]);
    assertThat(gone.outcome()).isEqualTo(Outcome.TIMEOUT);
    assertThat(gone.goalDistance()).isCloseTo(200, within(1e-9));
  }

  @Test
  void aRelayThatHoldsTheStateInTheGoalStays() {
    Run run =
        drift("-sign(x)", "-y", "2 + x", s -> s.withTask(Task.STAY).withTolerance(0.01))
            .run(new double[] {1, 0});
    assertThat(run.outcome()).as("%s", run).isEqualTo(Outcome.GOAL);
    assertThat(run.time()).isCloseTo(0.99, within(1e-6));
  }

  @ParameterizedTest
  @CsvSource({"0, 0", "100, 0", "-y, x"})
  void avoidSucceedsAtTheHorizonWhateverTheStateDoes(String fx, String fy) {
    Run run = drift(fx, fy, "y + 2", s -> s.withTask(Task.AVOID)).run(new double[] {1, 0});
    assertThat(run.outcome()).isEqualTo(Outcome.GOAL);
    assertThat(run.time()).isCloseTo(200, within(1e-9));
    assertThat(run.goalDistance()).isNaN();
  }

  @ParameterizedTest
  @CsvSource({
    // y is a clock or an odometer on which nothing depends, or a clock whose effect dies away.
    "1 - x, 1, STUCK_INTERIOR",
    "1 - x, x, STUCK_INTERIOR",
    "'1 - x + max(0, 5 - y)', 1, STUCK_INTERIOR",
    "1 - x + exp(-t), 0, STUCK_INTERIOR",
    // Something changes before the horizon, or after it.
    "'max(0, min(1, 151 - y)) - x', 1, GOAL",
    "'max(0, min(1, 301 - y)) - x', 1, TIMEOUT",
    "'max(0, min(1, 301 - t)) - x', 0, TIMEOUT",
    // A forced oscillation is a cycle only if the state itself comes back.
    "2 + sin(y) - x, 1, CYCLING",
    "'2 + sin(y) - x + max(0, y - 150)/100', 1, TIMEOUT",
    "2 + sin(t) - x, 0, TIMEOUT"
  })
  void aRunIsStuckOrCyclingOnlyIfNothingWillChange(String fx, String fy, Outcome outcome) {
    Run run = run("f = ['%s', '%s'], goal = { x = 0 }".formatted(fx, fy), "", 3, 0);
    assertThat(run.outcome()).as("%s", run).isEqualTo(outcome);
  }

  @Test
  void aShortPushLongAfterTheRunHasSettledIsNotSteppedOver() {
    Run run = run("f = ['max(0, 1 - abs(t - 137.3)) - x', 0], goal = { x = 0 }", "", 3, 0);
    assertThat(run.outcome()).isEqualTo(Outcome.GOAL);
    assertThat(run.time())
        .isCloseTo(138.3 + Math.log(1000 * Math.pow(1 - Math.exp(-1), 2)), within(1e-3));
  }

  @Test
  void aControllerMayWaitThoughTheProblemHasNoTime() {
    Controller waits =
        new Controller() {
          @Override
          public Status control(double[] x, double[] u) {
            throw new AssertionError("the time was not given");
          }

          @Override
          public Status control(double t, double[] x, double[] u) {
            return SimulationCases.constant(t < 50 ? 0 : -x[0], 0).control(x, u);
          }
        };
    Run run = SimulationCases.run(SimulationCases.planar("0", "0", "2 + x"), waits, 1, 0);
    assertThat(run.time()).isCloseTo(50 + Math.log(1000), within(1e-4));
  }

  @Test
  void theClockIsNeverShownNorCounted() {
    Trace trace =
        drift("cos(t)", "0", "2 + x", s -> s.withTask(Task.AVOID).withHorizon(1))
            .trace(new double[2]);
    assertThat(trace.run().start()).hasSize(2);
    assertThat(trace.run().end()).containsExactly(new double[] {Math.sin(1), 0}, within(1e-8));
    assertThat(trace.run().pathLength()).isCloseTo(Math.sin(1), within(1e-8));
    assertThat(trace.samples()).allSatisfy(sample -> assertThat(sample.state()).hasSize(2));
  }

  @Test
  void anObstacleCanRunOverARobotAtRest() {
    Run run =
        drift("0", "0", "min(1, (x - 50*(t - 77))^2 - 1e-4)", s -> s).run(new double[] {0, 1});
    assertThat(run.outcome()).isEqualTo(Outcome.UNSAFE);
    assertThat(run.leastBarrier()).isCloseTo(-1e-4, within(1e-9));
    assertThat(run.message()).startsWith("left the safe set at t = 76.9998, x = (0, 1)");
  }

  @Test
  void aMovingGoalCanSweepOverARobotAtRest() {
    Scenario scenario =
        SimulationCases.edited(
            SimulationCases.planar("0", "0", "2 + x"),
            "G =",
            "goal = { x = '10 - t', y = 0 }, G =");
    Design design = SimulationCases.plugIn(scenario, () -> NO_INPUT);
    Run run = Simulator.of(design, scenario.study().withTask(Task.REACH)).run(new double[] {1, 0});
    assertThat(run.time()).isCloseTo(9 - 1e-3, within(1e-7));
    assertThat(SimulationCases.run(scenario, design, 1, 0).outcome()).isNotEqualTo(Outcome.GOAL);
    assertThat(Equilibria.of(design).scope()).contains("depends on time");
  }

  @Test
  void aGoalThatSwingsPastWithinOneStepIsMet() {
    Scenario scenario =
        SimulationCases.edited(
            SimulationCases.planar("0", "0", "2 + x"),
            "G =",
            "goal = { x = '2 + sin(5*t)', y = 0 }, G =");
    Design design = SimulationCases.plugIn(scenario, () -> NO_INPUT);
    Simulator simulator = Simulator.of(design, scenario.study().withTask(Task.REACH));
    // The distance is 1 + sin(5t), which first falls to 1e-3 just before 5t = 3π/2.
    assertThat(simulator.run(new double[] {1, 0}).time())
        .isCloseTo((1.5 * Math.PI - Math.acos(0.999)) / 5, within(1e-6));
    assertThat(simulator.run(new double[] {0.998, 0}).outcome()).isNotEqualTo(Outcome.GOAL);
  }

  @Test
  void everyLowerBarrierMustHoldAtTheStart() {
    Scenario scenario =
        Scenario.parse(
            """
            states = ["z", "v", "a"]
            system = { f = ["v", "a", 0], G = [[0], [0], [1]], nominal = [0] }
            safety = { h = "1 - z" }
            study = { box = [[-1, 1], [-1, 1], [-1, 1]], task = "avoid", horizon = 1 }
            """,
            "jerk.toml");
    // ψ₁ = 1 − z − v and ψ₂ = 1 − z − 2v − a.
    assertThat(SimulationCases.run(scenario, "cbf-qp", 0, 0.9, -5).guaranteed()).isTrue();
    assertThat(SimulationCases.run(scenario, "cbf-qp", 0, 1.1, -5).guaranteed()).isFalse();
  }
}
