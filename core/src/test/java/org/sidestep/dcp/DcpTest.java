package org.sidestep.dcp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.sidestep.Problems.circleDrivenBy;
import static org.sidestep.Problems.circleWith;
import static org.sidestep.Problems.read;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.sidestep.Allocations;
import org.sidestep.InputException;
import org.sidestep.Problems;
import org.sidestep.control.Design;
import org.sidestep.control.Status;
import org.sidestep.internal.box.ProbeStates;
import org.sidestep.internal.numeric.Vectors;
import org.sidestep.internal.symbolic.BarrierLayout;
import org.sidestep.internal.turning.Actuation;
import org.sidestep.internal.turning.Turn;
import org.sidestep.model.Problem;
import org.sidestep.scenario.Scenario;

class DcpTest {
  private static final Problem CIRCLE = Scenario.shipped("circle").problem();

  @Test
  void reportsTheTermsOfTheLaw() {
    // At (0, 6): a = (0, 6), F_l = 54, b = (0, 4), F_h = 24, so r = (0, −9) and F_h + b·r = −12.
    DcpSolution solution = Dcp.controller(CIRCLE, 2).solve(new double[] {0, 6});
    assertThat(solution.stabilising()).isEqualTo(1.5);
    assertThat(solution.correcting()).isEqualTo(0.75);
    assertThat(solution.desired()).containsExactly(new double[] {0, -9}, within(0.0));
    assertThat(solution.turn()).containsExactly(new double[] {-1, 0}, within(0.0));
    assertThat(solution.input()).containsExactly(new double[] {-1.5, -6}, within(0.0));
    assertThat(solution.clfResidual()).isEqualTo(-18);
    assertThat(solution.cbfResidual()).isZero();
    assertThat(solution.saturated()).isFalse();
  }

  @Test
  void filtersADesiredInputInPlace() {
    double[] u = {1, -10};
    assertThat(Dcp.controller(CIRCLE, 2).filter(new double[] {0, 6}, u, u)).isEqualTo(Status.OK);
    assertThat(u).containsExactly(-1, -6);
  }

  @Test
  void projectsOnLimitsInsteadOfClipping() {
    Problem problem = circleDrivenBy("[[1, 0], [0, 1]]", "input_max = [-2, 9]").problem();
    DcpSolution solution = Dcp.controller(problem, -15).solve(new double[] {1.2, 5.6});
    // On the boundary b = (2.4, 3.2) and F_h = 20.8; with u1 at −2, b·u = −F_h gives u2.
    assertThat(solution.input()).containsExactly(new double[] {-2, -5}, within(1e-12));
    assertThat(solution.saturated()).isTrue();
  }

  private static void assertStatus(Problem problem, Status expected, double... x) {
    double[] u = {9, 9};
    DcpController controller = Dcp.controller(problem, 15);
    assertThat(controller.control(x, u)).isEqualTo(expected);
    assertThat(controller.solve(x).status()).isEqualTo(expected);
    assertThat(u).containsExactly(new double[2], within(0.0));
  }

  @Test
  void degenerateStatesGiveAStatusAndNoNaN() {
    assertStatus(CIRCLE, Status.OK, 0, 0);
    assertStatus(CIRCLE, Status.INFEASIBLE, 0, 4);
    assertStatus(CIRCLE, Status.NOT_FINITE, Double.NaN, 1);
    assertStatus(CIRCLE, Status.NOT_FINITE, 1e200, 1);
    assertStatus(circleDrivenBy("[[1, 0], [0, \"x2 - 1\"]]").problem(), Status.NOT_A_CLF, 0, 1);
    assertStatus(
        circleDrivenBy("[[1, 0], [0, 1]]", "input_min = [-1, -1]").problem(),
        Status.INFEASIBLE,
        0,
        2);
  }

  @Test
  void aTermThatIsNotFiniteIsReportedEvenIfTheInputDoesNotShowIt() {
    String plane =
        """
        states = ["x", "y"]
        system = { f = [0, 0], G = [[1, 0], [0, 1]], nominal = [0, 0] }
        stability = { V = "%s" }
        safety = { h = "x + 2 + tanh(y)" }
        study = { box = [[-1, 1], [-1, 1]] }
        """;
    Problem bounded = read(plane.formatted("x^2 + tanh(y)^2")).problem();
    assertStatus(bounded, Status.OK, 1, 1e300);
    assertStatus(bounded, Status.NOT_FINITE, 1, Double.POSITIVE_INFINITY);
    assertStatus(read(plane.formatted("x^2 + y^2")).problem(), Status.NOT_FINITE, 1, 1e300);
  }

  @Test
  void aVanishingBarrierGradientIsFineWhereTheConditionHolds() {
    Problem room = read(circleWith("x1^2 + (x2 - 4)^2 - 4", "100 - x1^2 - (x2 - 4)^2")).problem();
    double[] u = new double[2];
    assertThat(Dcp.controller(room, 15).control(new double[] {0, 4}, u)).isEqualTo(Status.OK);
    assertThat(u).containsExactly(new double[] {0, -6}, within(0.0));
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-170, 0x1p-40, 1e-6, 0.5, 4, 1e6, 0x1p600, 1e170})
  void scalingTheCertificatesAndTheGainChangesNothing(double scale) {
    Problem scaled =
        read(circleWith(
                "x1^2 + (x2 - 4)^2 - 4",
                scale + "*(x1^2 + (x2 - 4)^2 - 4)",
                ") / 2",
                ") * " + scale))
            .problem();
    double[] u = new double[2];
    assertThat(Dcp.controller(scaled, 2 * scale).control(new double[] {0, 6}, u))
        .isEqualTo(Status.OK);
    assertThat(u).containsExactly(new double[] {-1.5, -6}, within(1e-13));
  }

  static Stream<Named<Problem>> problems() {
    Map<String, Scenario> all = new TreeMap<>(Problems.unusual());
    all.put("pocket", Scenario.shipped("pocket"));
    all.put("40 discs", Problems.discs(40));
    all.put("300 discs", Problems.discs(300));
    SplittableRandom random = new SplittableRandom(5);
    all.put(
        "24 states, dense",
        Problems.ball(
            Stream.generate(() -> random.doubles(24, -1, 1).boxed().toList().toString())
                .limit(24)
                .toList()));
    return all.entrySet().stream()
        .map(entry -> Named.of(entry.getKey(), entry.getValue().problem()));
  }

  @ParameterizedTest
  @MethodSource("problems")
  void theFusedLawIsThePlainLawAndAllocatesNothing(Problem problem) {
    DcpController controller = Dcp.controller(problem, -3);
    double[] u = new double[problem.model().inputs()];
    double[][] states = ProbeStates.in(problem.region(), 500).toArray(new double[0][]);
    double[] fused = new double[u.length];
    boolean fusable =
        Actuation.of(problem).turn("auto") instanceof Turn.Fixed
            && problem.model().barrierCount() < BarrierLayout.FEWEST_FOR_LOOPS;
    for (double[] x : states) {
      DcpSolution plain = controller.solve(x);
      assertThat(controller.control(x, u)).isEqualTo(plain.status());
      assertThat(u).containsExactly(plain.input(), within(1e-9 * Vectors.norm(u)));
      boolean ran = ((DcpLaw) controller).fused.control(x, fused);
      assertThat(ran).isEqualTo(fusable && plain.status() == Status.OK && !plain.saturated());
      if (ran) {
        assertThat(u).as("the fused input, to the last bit").isEqualTo(fused);
      }
    }
    Allocations.assertNone(
        List.of(states),
        x -> {
          controller.control(x, u);
          controller.filter(x, u, u);
        });
  }

  static Stream<Scenario> edgeOn() {
    return Stream.of(
        circleDrivenBy("[[1, 0, 0], [0, \"x2 - 1\", 1]]"),
        Problems.ball(List.of("[1, 0, 0]", "[0, \"x2 - 1\", 1]", "[2, \"x2 - 1\", 1]")));
  }

  @ParameterizedTest
  @MethodSource("edgeOn")
  void overActuatedTurnHasUnitLengthAndKeepsItsSide(Scenario scenario) {
    // The plane of the rows passes edge-on through that of inputs 1 and 2 at x2 = 1.
    DcpController controller = Dcp.controller(scenario.problem(), 1);
    double[] x = Arrays.copyOf(new double[] {3, 1 - 1e-9}, scenario.states().size());
    double[] below = controller.solve(x).turn();
    x[1] = 1 + 1e-9;
    assertThat(Vectors.norm(below)).isCloseTo(1, within(1e-14));
    assertThat(controller.solve(x).turn()).containsExactly(below, within(1e-8));
  }

  @Test
  void choosesPairsThatMoveTheState() {
    Problem problem = circleDrivenBy("[[1, 0, 0], [0, 0, 1]]").problem();
    assertThat(Dcp.pairings(problem)).containsExactly("1-3");
    assertThat(Dcp.controller(problem, 2).solve(new double[] {0, 6}).input())
        .containsExactly(new double[] {-1.5, 0, -6}, within(1e-14));
    assertThatThrownBy(() -> Dcp.controller(problem, 2, "1-2")).hasMessageContaining("try 1-3");
    assertThatThrownBy(() -> Dcp.controller(problem, 2, "1-4")).hasMessageContaining("1 to 3");
    assertThatThrownBy(() -> Dcp.controller(problem, 2, "1-3,3-2")).hasMessageContaining("once");
    assertThat(Dcp.pairings(Scenario.shipped("sphere").problem()))
        .containsExactly("1-2", "1-3", "2-3");
    assertThat(
            Dcp.pairings(
                Problems.ball(List.of("[1,0,0,0]", "[0,1,0,0]", "[0,0,1,0]", "[0,0,0,1]"))
                    .problem()))
        .containsExactlyInAnyOrder("1-2,3-4", "1-3,2-4", "1-4,2-3");
  }

  @Test
  void doesNotApplyBelowRankTwo() {
    Problem problem = circleDrivenBy("[[1, 2], [\"x1\", \"2*x1\"]]").problem();
    assertThat(new Dcp().whyNotApplicable(problem).orElseThrow()).contains("rank 1");
    assertThat(new DcpNaive().whyNotApplicable(problem)).isEmpty();
    assertThatThrownBy(() -> Dcp.controller(problem, 1)).isInstanceOf(InputException.class);
    assertThatThrownBy(() -> Scenario.shipped("cruise").design(new Dcp()))
        .hasMessageContaining("one input");
  }

  @Test
  void refusesMisuse() {
    DcpController controller = Dcp.controller(CIRCLE, 1);
    assertThatThrownBy(() -> controller.control(new double[3], new double[2]))
        .hasMessageContaining("state has 3");
    assertThatThrownBy(() -> controller.control(new double[] {1, 1}, new double[3]))
        .hasMessageContaining("input has 3");
    assertThatThrownBy(() -> Dcp.controller(CIRCLE, Double.NaN)).hasMessageContaining("finite");
    assertThatThrownBy(() -> Design.of(CIRCLE, new Dcp()).controller())
        .hasMessageContaining("tuner");
  }
}
