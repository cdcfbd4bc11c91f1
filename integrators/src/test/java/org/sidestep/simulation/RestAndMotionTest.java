package org.sidestep.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.sidestep.control.Controller;
import org.sidestep.control.Status;
import org.sidestep.scenario.Scenario;

/** Outcomes of loops whose fate is known by algebra. */
class RestAndMotionTest {
  private static final String NO_OBSTACLE = "1 + x^2";

  private static Run drift(String fx, String fy, double... start) {
    return SimulationCases.run(
        SimulationCases.planar(fx, fy, NO_OBSTACLE), SimulationCases.constant(0, 0), start);
  }

  @Test
  void anExponentialArrivesWhenItShould() {
    Run run = drift("-x", "-y", 3, 4);
    assertThat(run.outcome()).isEqualTo(Outcome.GOAL);
    assertThat(run.time()).isCloseTo(Math.log(5000), within(1e-5));
    assertThat(Math.hypot(run.end()[0], run.end()[1])).isBetween(0.999999e-3, 1e-3);
    assertThat(run.message()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"0.0009, GOAL", "0.0011, TIMEOUT"})
  void passingTheGoalWithinOneStepCountsIfNearEnough(double miss, Outcome outcome) {
    assertThat(drift("1", "0", -4, miss).outcome()).isEqualTo(outcome);
  }

  @Test
  void aStartAtTheGoalTakesNoTime() {
    Run run = drift("1", "0", 0, 0);
    assertThat(run.outcome()).isEqualTo(Outcome.GOAL);
    assertThat(run.time()).isZero();
  }

  @ParameterizedTest
  @CsvSource({
    "1 - x, 2 - y, 1, 2",
    "2 - y + 0.2*(1 - x), x - 1 + 0.2*(2 - y), 1, 2",
    "0, 2 - y, 3, 2",
    "0, 0, 3, 4",
    "0.002 - x, -y, 0.002, 0",
    "1000*(1 - x), 2 - y, 1, 2",
    "1e6*(1 - x), 1e6*(2 - y), 1, 2"
  })
  void restsAtAnEquilibrium(String fx, String fy, double x, double y) {
    Run run = drift(fx, fy, 3, 4);
    assertThat(run.outcome()).as("%s", run).isEqualTo(Outcome.STUCK_INTERIOR);
    assertThat(run.end()).containsExactly(new double[] {x, y}, within(2e-5));
    assertThat(run.time()).isLessThan(100);
  }

  @ParameterizedTest
  @CsvSource({
    "-1e-9*x, -1e-9*y",
    "1e-9, 0",
    "-x, -1e-4*y",
    "-x^3, -y^3",
    "-100*x^3, -100*y^3",
    "-y - 0.001*x, x - 0.001*y",
    "-y + 0.001*x, x + 0.001*y"
  })
  void slowIsNeitherStuckNorCycling(String fx, String fy) {
    Run run = drift(fx, fy, 3, 4);
    assertThat(run.outcome()).as("%s", run).isEqualTo(Outcome.TIMEOUT);
    assertThat(run.time()).isCloseTo(200, within(1e-9));
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-6, 1e-10, 1e-14})
  void aNearMissOfASaddleIsNotStuck(double miss) {
    // The saddle is at (1, 0), and draws the state in ten times as fast as it lets it go.
    assertThat(drift("x*(x - 1)", "-10*y", 1 - miss, 4).outcome()).isEqualTo(Outcome.GOAL);
  }

  @Test
  void aDirectHitOnASaddleIsStuck() {
    assertThat(drift("x*(x - 1)", "-10*y", 1, 4).outcome()).isEqualTo(Outcome.STUCK_INTERIOR);
    Scenario scenario = SimulationCases.edited("circle", "6*x1^2", "x1^2");
    assertThat(SimulationCases.run(scenario, "dcp-naive", 0, 8).outcome())
        .isEqualTo(Outcome.STUCK_BOUNDARY);
    assertThat(SimulationCases.run(scenario, "dcp-naive", 1e-12, 8).outcome())
        .isEqualTo(Outcome.GOAL);
  }

  @ParameterizedTest
  @CsvSource({"adaptive-qp, epsilon, 1e-4", "relative-qp, p, 1e3", "clf-cbf-qp, p, 1e5"})
  void aStiffQpSettlesCheaply(String method, String weight, double value) {
    Scenario circle = SimulationCases.shipped("circle");
    Run run =
        SimulationCases.run(
            circle, SimulationCases.design(circle, method).with(weight, value), -0.5, 7);
    assertThat(run.outcome()).as("%s", run).isEqualTo(Outcome.STUCK_BOUNDARY);
    assertThat(run.end()).containsExactly(new double[] {0, 6}, within(1e-4));
    assertThat(run.evaluations()).isLessThan(10_000);
  }

  @Test
  void implicitStepsDoNotPinANearMissToItsSaddle() {
    assertThat(drift("x*(x - 1)", "-1e5*y", 1 - 1e-13, 4).outcome()).isEqualTo(Outcome.GOAL);
  }

  @Test
  void aRunThatHasAllButSettledAtTheHorizonIsStuckAndSaysWhere() {
    Run run = drift("0.03*(1 - x)", "2 - y", 3, 4);
    assertThat(run.outcome()).isEqualTo(Outcome.STUCK_INTERIOR);
    assertThat(run.end()[0]).isCloseTo(1 + 2 * Math.exp(-6), within(1e-6));
    assertThat(run.message()).endsWith("resting place, (1, 2)");
  }

  @Test
  void noiseInTheInputDoesNotHideRest() {
    Controller noisy =
        (x, u) -> {
          u[0] = 1 - x[0] + 1e-8 * Math.sin(1e14 * x[1]);
          u[1] = 2 - x[1] + 1e-8 * Math.cos(1e14 * x[0]);
          return Status.OK;
        };
    Run run = SimulationCases.run(SimulationCases.planar("0", "0", NO_OBSTACLE), noisy, 3, 4);
    assertThat(run.outcome()).isEqualTo(Outcome.STUCK_INTERIOR);
    assertThat(run.time()).isLessThan(30);
  }

  @ParameterizedTest
  @CsvSource({
    "-y, x, 6.283185",
    "-1000*y, 1000*x, 0.006283185",
    "y, (1 - x^2)*y - x, 6.663287",
    "y, 5*(1 - x^2)*y - x, 11.61223"
  })
  void aClosedOrbitIsCyclingWithItsPeriod(String fx, String fy, double period) {
    Run run = drift(fx, fy, 3, 4);
    assertThat(run.outcome()).as("%s", run).isEqualTo(Outcome.CYCLING);
    assertThat(Double.parseDouble(run.message().replace("the period is ", "")))
        .isCloseTo(period, withinPercentage(0.01));
  }

  @Test
  void drivingInACircleIsCyclingThoughTheHeadingGrows() {
    Run run =
        SimulationCases.run(
            SimulationCases.shipped("unicycle"), SimulationCases.constant(1, 2), 5, 8, 0);
    assertThat(run.outcome()).isEqualTo(Outcome.CYCLING);
  }

  @ParameterizedTest
  @CsvSource({"x, y", "0.05*x, 0", "x^2, 0", "x^9, 0", "exp(x), 0", "0.2*x - y, x + 0.2*y", "y, 1"})
  void growthWithoutBoundDiverges(String fx, String fy) {
    Run run = drift(fx, fy, 3, 4);
    assertThat(run.outcome()).as("%s", run).isEqualTo(Outcome.DIVERGED);
    assertThat(run.pathLength()).isFinite();
  }

  @Test
  void aWideSwingIsNotDivergence() {
    assertThat(drift("-x + 5000*y", "-y", 3, 4).outcome()).isEqualTo(Outcome.GOAL);
  }

  @Test
  void slidesAlongAJumpInTheLaw() {
    Controller relay =
        (x, u) -> {
          u[0] = -x[0];
          u[1] = -Math.signum(x[1] - x[0] / 10);
          return Status.OK;
        };
    Run run = SimulationCases.run(SimulationCases.planar("0", "0", NO_OBSTACLE), relay, 3, 2);
    assertThat(run.outcome()).as("%s", run).isEqualTo(Outcome.GOAL);
    assertThat(run.time()).isCloseTo(Math.log(3000 * Math.sqrt(1.01)), withinPercentage(1));
    assertThat(run.chatters()).isTrue();
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e7, 1e8})
  void slidesAlongASlopeThatIsTooSteepToFollow(double gain) {
    Controller steep =
        (x, u) -> {
          u[0] = -x[0];
          u[1] = -Math.tanh(gain * (x[1] - x[0] / 10 + Math.sin(x[0]) / 5));
          return Status.OK;
        };
    Run run = SimulationCases.run(SimulationCases.planar("0", "0", NO_OBSTACLE), steep, 3, 2);
    assertThat(run.outcome()).as("%s", run).isEqualTo(Outcome.GOAL);
    assertThat(run.time()).isCloseTo(Math.log(3000 * Math.sqrt(1.01)), withinPercentage(1));
    assertThat(run.certain()).isTrue();
  }

  @ParameterizedTest
  @CsvSource({"1e-4, 1e20", "1e-5, 1e7"})
  void followsDetailThatIsFinerThanAFixedStep(double size, double gain) {
    // The state slides along a short wave, whose slope of 3 the relay can outrun, and x' = −1.
    // A step that spans a period leaves the line, where x' is 1, and so makes no way.
    Controller relay =
        (x, u) -> {
          double fromLine = x[1] - 3 * size * Math.sin((x[0] - 1) / size);
          boolean inside = x[0] < 1 && x[0] > 1 - 20 * size;
          u[0] = x[0] > 1 - 20 * size ? (inside && Math.abs(fromLine) > size ? 1 : -1) : -x[0];
          u[1] = x[0] > 1 - 20 * size ? -4 * Math.tanh(gain * (inside ? fromLine : x[1])) : -x[1];
          return Status.OK;
        };
    Run run =
        SimulationCases.run(
            SimulationCases.planar("0", "0", NO_OBSTACLE), relay, 1 + 5 * size, size);
    assertThat(run.outcome()).as("%s", run).isEqualTo(Outcome.GOAL);
    assertThat(run.time()).isCloseTo(Math.log(1000), withinPercentage(1));
  }

  @Test
  void restsAtAPointThatItCirclesAtFullSpeed() {
    // The distance from (1, 1) decays as exp(−t), while the speed round it stays 1.
    Controller vortex =
        (x, u) -> {
          double radius = Math.max(Math.hypot(x[0] - 1, x[1] - 1), 1e-300);
          u[0] = 1 - x[0] - (x[1] - 1) / radius;
          u[1] = 1 - x[1] + (x[0] - 1) / radius;
          return Status.OK;
        };
    Run run = SimulationCases.run(SimulationCases.planar("0", "0", NO_OBSTACLE), vortex, 1.5, 1);
    assertThat(run.outcome()).as("%s", run).isEqualTo(Outcome.STUCK_INTERIOR);
    assertThat(run.end()).containsExactly(new double[] {1, 1}, within(5e-3));
  }

  @Test
  void restsOnAJumpInTheLaw() {
    Controller relay =
        (x, u) -> {
          u[0] = 1 - x[0];
          u[1] = 0.3 - Math.signum(x[1] - 1);
          return Status.OK;
        };
    Run run = SimulationCases.run(SimulationCases.planar("0", "0", NO_OBSTACLE), relay, 3, 2);
    assertThat(run.outcome()).as("%s", run).isEqualTo(Outcome.STUCK_INTERIOR);
    assertThat(run.end()).containsExactly(new double[] {1, 1}, within(5e-3));
  }
}
