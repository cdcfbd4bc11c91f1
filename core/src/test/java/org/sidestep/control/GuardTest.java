package org.sidestep.control;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.sidestep.Allocations;
import org.sidestep.InputException;
import org.sidestep.dcp.DcpNaive;
import org.sidestep.scenario.Scenario;

/** The options guard and recover, on plants whose held paths are known in closed form. */
class GuardTest {
  private static final double PERIOD = 0.1;
  private static final String LIMITS = "\ninput_min = [-1, -1]\ninput_max = [1, 1]";

  /** A plane, with a formula that gives whatever input it is asked for. */
  private static Scenario plane(String system, String safety) {
    return Scenario.parse(
        """
        states = ["x", "y"]
        inputs = ["p", "q"]
        [system]
        nominal = [0, 0]
        %s
        [safety]
        %s
        [study]
        box = [[-2, 2], [-2, 2]]
        [controllers.wish]
        u = "r"
        """
            .formatted(system, safety),
        "plane.toml");
  }

  private static Scenario free(String safety) {
    return plane("dynamics = [\"p\", \"q\"]", safety);
  }

  private static SafetyFilter guarded(Scenario scenario) {
    Controller controller =
        scenario.design(scenario.controllers().get(0)).with("guard", "true").controller();
    controller.startRun(PERIOD);
    return (SafetyFilter) controller;
  }

  private static double[] accepted(SafetyFilter guard, double[] x, double... wanted) {
    double[] u = new double[2];
    assertThat(guard.filter(0, x, wanted, u)).isEqualTo(Status.OK);
    return u;
  }

  @Test
  void aSafeInputIsLeftAsItIs() {
    assertThat(accepted(guarded(free("h = \"1 - x\"")), new double[] {0, 0}, 0.5, 7))
        .containsExactly(0.5, 7);
  }

  @Test
  void anInputIsSlowedToEachBarriersOwnCondition() {
    // 1 − x may fall at 1, and the input asks for 4.
    assertThat(accepted(guarded(free("h = [\"1 - x\", \"9 - y\"]")), new double[] {0, 0}, 4, 2))
        .containsExactly(1, 0.5);
  }

  @Test
  void noInputLeapsAThinObstacleOrLeavesARoundRoom() {
    SafetyFilter guard =
        guarded(free("h = [\"norm([x, y]) - 0.01\", \"4 - x^2 - y^2\"]\nalpha = \"1000*h\""));
    SplittableRandom random = new SplittableRandom(1);
    for (int k = 0; k < 3000; k++) {
      double radius = k % 3 == 0 ? 2 - 1e-12 : random.nextDouble(0.011, 2);
      double angle = random.nextDouble(7);
      double[] x = {radius * Math.cos(angle), radius * Math.sin(angle)};
      double aim = angle + Math.PI + (k % 2 == 0 ? 0 : random.nextDouble(7));
      double speed = Math.pow(10, random.nextDouble(-2, 6));
      double[] u = accepted(guard, x, speed * Math.cos(aim), speed * Math.sin(aim));
      double nearest = -(x[0] * u[0] + x[1] * u[1]) / (u[0] * u[0] + u[1] * u[1] + 1e-300);
      double t = Math.max(0, Math.min(PERIOD, nearest));
      assertThat(Math.hypot(x[0] + t * u[0], x[1] + t * u[1])).isGreaterThan(0.01);
      assertThat(Math.hypot(x[0] + PERIOD * u[0], x[1] + PERIOD * u[1])).isLessThan(2);
    }
  }

  @Test
  void anInputAlongAConcaveBoundaryIsTurnedAndNotStopped() {
    double[] u = accepted(guarded(free("h = \"4 - x^2 - y^2\"")), new double[] {2, 0}, 0, 1);
    assertThat(u[1]).isGreaterThan(0.99);
    assertThat(Math.hypot(2 + PERIOD * u[0], PERIOD * u[1])).isBetween(1.99, 2.0);
  }

  @Test
  void theHeldInputIsTheUsersEvenIfItsReferenceMoves() {
    // Under a held p, x(t) = (x + p/9) exp(9t) − p/9, so the wish ends at 1.15.
    Scenario unstable =
        plane(
            "dynamics = [\"9*x + p\", \"q\"]\ninput_reference = [\"-9*x\", 0]\ninput_weight = [4, 1]",
            "h = \"1 - x\"\nalpha = \"10*h\"");
    double p = accepted(guarded(unstable), new double[] {0.5, 0}, -0.5, 0)[0];
    assertThat((0.5 + p / 9) * Math.exp(9 * PERIOD) - p / 9).isBetween(0.6, 1.0);
  }

  @Test
  void itDodgesAFastObstacle() {
    Scenario moving = free("h = \"norm([x - 1 + 20*t, y]) - 0.1\"\nalpha = \"100*h\"");
    double[] u = accepted(guarded(moving), new double[] {0, 0.01}, 0, 0);
    for (int k = 0; k <= 1000; k++) {
      double t = PERIOD * k / 1000;
      assertThat(Math.hypot(t * u[0] - 1 + 20 * t, 0.01 + t * u[1])).isGreaterThan(0.1);
    }
  }

  @Test
  void itLeavesRoomForTheRobustBound() {
    SafetyFilter guard = guarded(free("h = \"1 - x\"\nalpha = \"100*h\"\nrobust = [2, 0]"));
    double p = accepted(guard, new double[] {0.5, 0}, 4, 0)[0];
    assertThat(0.5 + PERIOD * (p + 2)).isBetween(0.8, 1.0);
  }

  @Test
  void withNoSafeInputTheStatusSaysSo() {
    Scenario swept =
        plane("dynamics = [\"3 + p\", \"q\"]" + LIMITS, "h = \"1 - x\"\nalpha = \"100*h\"");
    double[] u = new double[2];
    assertThat(guarded(swept).control(new double[] {0.81, 0}, u)).isEqualTo(Status.INFEASIBLE);
    assertThat(u).containsExactly(0, 0);
    assertThat(accepted(guarded(swept), new double[] {0.79, 0}, 0, 0)[0]).isBetween(-1.0, -0.9);
  }

  @Test
  void recoveryMissesTheWorstConditionLeast() {
    // The conditions are p ≥ 3 and p + q ≤ −3. With q = −1, 3 − p = (p + 2)/√2.
    Scenario opposed =
        plane(
            "dynamics = [\"p\", \"q\"]" + LIMITS,
            "h = [\"x - 3\", \"-(x + y + 3)\"]\nrecover = true");
    double[] u = new double[2];
    assertThat(opposed.design(new DcpNaive()).controller().control(new double[2], u))
        .isEqualTo(Status.INFEASIBLE);
    double root = Math.sqrt(2);
    assertThat(u).containsExactly(new double[] {(3 * root - 2) / (1 + root), -1}, within(1e-12));
  }

  @Test
  void itNeedsAPeriod() {
    Design design = free("h = \"1 - x\"\nguard = true").design(new DcpNaive());
    assertThatThrownBy(() -> design.controller().startRun(0))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("--hold");
    assertThatThrownBy(() -> design.controller().control(new double[2], new double[2]))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("startRun");
  }

  @Test
  void offItLeavesNoTrace() {
    Scenario plain = free("h = \"1 - x\"");
    Scenario on = free("h = \"1 - x\"\nguard = true");
    assertThat(free("h = \"1 - x\"\nguard = false").fingerprint())
        .isEqualTo(plain.fingerprint())
        .isNotEqualTo(on.fingerprint());
    assertThat(on.options(new DcpNaive()).values()).containsEntry("guard", "true");
    assertThat(on.options(new DcpNaive()).with("guard", "false").values()).isEmpty();
    assertThatThrownBy(() -> free("h = \"1 - x\"\nguard = 1"))
        .hasMessageContaining("true or false");
  }

  @Test
  void aCallAllocatesNothing() {
    SafetyFilter guard =
        guarded(
            plane(
                "dynamics = [\"3*y + p\", \"q\"]" + LIMITS,
                "h = [\"1 - x\", \"4 - x^2 - y^2\"]\nalpha = \"50*h\"\nrecover = true"));
    SplittableRandom random = new SplittableRandom(2);
    List<double[]> states =
        Stream.generate(() -> random.doubles(2, -2, 2).toArray()).limit(3000).toList();
    double[] u = new double[2];
    Allocations.assertNone(states, x -> guard.filter(x, x, u));
  }
}
