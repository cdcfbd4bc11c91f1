package org.sidestep.verification.proof;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.sidestep.verification.proof.ClaimResult.Verdict.PROVED;
import static org.sidestep.verification.proof.ClaimResult.Verdict.REFUTED;
import static org.sidestep.verification.proof.ClaimResult.Verdict.SKIPPED;
import static org.sidestep.verification.proof.ClaimResult.Verdict.UNDECIDED;
import static org.sidestep.verification.proof.ProofClaim.GOAL_SAFE;
import static org.sidestep.verification.proof.ProofClaim.H_IS_CBF;
import static org.sidestep.verification.proof.ProofClaim.LGH_NONZERO;
import static org.sidestep.verification.proof.ProofClaim.MODEL_FINITE;
import static org.sidestep.verification.proof.ProofClaim.NO_STABLE_EQUILIBRIUM;
import static org.sidestep.verification.proof.ProofClaim.RANK_G;
import static org.sidestep.verification.proof.ProofClaim.V_IS_CLF;
import static org.sidestep.verification.proof.ProofClaim.V_POSITIVE;

import java.io.IOException;
import java.io.InputStream;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sidestep.scenario.Scenario;
import org.sidestep.verification.proof.search.BranchAndBound;
import org.sidestep.verification.proof.search.Deadline;
import org.sidestep.verification.proof.search.Witness;

/** Every search here ends by itself. The time limit only stops one that has gone wrong. */
class ProverTest {
  private static final Duration AMPLE = Duration.ofMinutes(1);

  static Proof prove(Scenario scenario, double... gain) {
    OptionalDouble k = Arrays.stream(gain).findFirst();
    return Prover.prove(scenario, new Prover.DcpSetting(k, 1), AMPLE, 2);
  }

  /** With a clock that moves only when it is read, about once a box, so that results repeat. */
  static Proof prove(Scenario scenario, OptionalDouble gain, int readings) {
    Deadline deadline =
        Deadline.after(Duration.ofNanos(readings), new AtomicLong()::getAndIncrement);
    return Prover.prove(scenario, new Prover.DcpSetting(gain, 1), deadline, 1);
  }

  /** A problem in x and y on [−2, 2]², from the lines of its system and its other sections. */
  static Scenario planar(String system, String sections) {
    return Scenario.parse(
        "states = ['x', 'y']\n[system]\n%s\n%s\n[study]\nbox = [[-2, 2], [-2, 2]]"
            .formatted(system, sections),
        "planar.toml");
  }

  static Scenario resource(String name) throws IOException {
    try (InputStream in = ProverTest.class.getResourceAsStream(name)) {
      return Scenario.parse(new String(in.readAllBytes(), UTF_8), name);
    }
  }

  static ClaimResult result(Proof proof, ProofClaim claim) {
    return proof.claims().stream().filter(each -> each.claim() == claim).findFirst().orElseThrow();
  }

  static ClaimResult result(Scenario scenario, ProofClaim claim) {
    return result(prove(scenario), claim);
  }

  static double[] counterexample(ClaimResult result) {
    assertThat(result.verdict()).as(result.reason()).isEqualTo(REFUTED);
    Witness witness = result.counterexample();
    assertThat(witness.high()).containsExactly(witness.low(), within(1e-8));
    return witness.low();
  }

  /** The gains are those of {@code scenarios/reference}. */
  @ParameterizedTest
  @CsvSource({"circle, 15, 14.60288", "peanut, 30, 17.00237", "peanut-skewed, 15, 6.57743"})
  void provesThePapersCases(String name, double k, double critical) {
    Proof proof = prove(Scenario.shipped(name), k);

    assertThat(proof.claims())
        .extracting(ClaimResult::verdict)
        .hasSize(ProofClaim.values().length)
        .containsOnly(PROVED);
    assertThat(proof.conclusion().theorems()).hasSize(4);
    for (double end :
        new double[] {
          proof.criticalPositive().low(),
          proof.criticalPositive().high(),
          -proof.criticalNegative().low(),
          -proof.criticalNegative().high()
        }) {
      assertThat(end).isCloseTo(critical, within(2e-5));
    }
  }

  @Test
  void aGainJustUnderTheCriticalOneLeavesAStableEquilibrium() {
    Proof proof = prove(Scenario.shipped("circle"), 14.6);

    double[] x = counterexample(result(proof, NO_STABLE_EQUILIBRIUM));
    assertThat(Math.hypot(x[0], x[1] - 4)).isCloseTo(2, within(1e-8));
    assertThat(proof.conclusion().unproved()).anyMatch(text -> text.contains("is refuted"));
  }

  @Test
  void decidesTheOscillatorsRateOnBothSidesOfItsLimit() throws IOException {
    Scenario scenario = resource("oscillator-clf.toml");

    assertThat(result(scenario, V_IS_CLF).verdict()).isEqualTo(PROVED);
    double[] x = counterexample(result(scenario.withParameters(Map.of("c", 0.32)), V_IS_CLF));
    assertThat(0.41421356 * x[0] + 2.68179283 * x[1]).isCloseTo(0, within(1e-8));
  }

  @Test
  void findsTheReversedOscillatorsLevel() throws IOException {
    Proof proof = prove(resource("reversed-oscillator.toml"));

    assertThat(proof.level().orElseThrow()).isBetween(2.30407 * 0.999, 2.30407);
    assertThat(result(proof, V_IS_CLF).verdict()).isEqualTo(REFUTED);
    assertThat(result(proof, H_IS_CBF).verdict()).isEqualTo(SKIPPED);
  }

  @ParameterizedTest
  @CsvSource({
    "'9 - x', '', 4", // the edge of the region
    "'1.5 - x', '', 2.25", // the barrier
    "'9 - x', 'input_min = [-0.5, -9]', 0.1111112" // at y = 0, F_l + a·u = 3x² − x is positive
    // beyond x = 1/3
  })
  void theLevelStopsAtWhateverComesFirst(String h, String limits, double level) {
    String system = "f = ['x', '-y']\nG = [[1, 0], [0, 1]]\n" + limits;
    Proof proof = prove(planar(system, "[stability]\nV = 'x^2 + y^2'\n[safety]\nh = '" + h + "'"));

    assertThat(proof.level().orElseThrow()).isBetween(0.999 * level, level);
  }

  @Test
  void findsANarrowViolation() {
    // A gust of speed 3 in a patch 1e-4 wide, against inputs of at most 1.
    Scenario scenario =
        planar(
            """
            f = ['3*exp(-((x - 0.7316)^2 + (y + 1.2345)^2) / 5e-5^2)', 0]
            G = [[1, 0], [0, 1]]
            input_min = [-1, -1]
            input_max = [1, 1]
            """,
            "[stability]\nV = 'x^2 + y^2'\n[safety]\nh = '1 - x'");

    double[] x = counterexample(result(scenario, H_IS_CBF));
    assertThat(x).containsExactly(new double[] {0.7316, -1.2345}, within(5e-5));
  }

  @ParameterizedTest
  @CsvSource({"0.29, PROVED", "0.31, REFUTED"})
  void theRobustMarginCountsAgainstTheLimits(double bound, ClaimResult.Verdict verdict) {
    String system =
        "f = [0.7, 0]\nG = [[1], [0]]\ninput_min = [-1]\ninput_max = [1]\nnominal = [0]";
    Scenario scenario = planar(system, "[safety]\nh = '1 - x'\nrobust = [" + bound + ", 0]");

    assertThat(result(scenario, H_IS_CBF).verdict()).isEqualTo(verdict);
  }

  /** The walls x = ±(1 + y)/2 close in as y falls at the speed 1, which no input can change. */
  @ParameterizedTest
  @CsvSource({"1, REFUTED", "5, PROVED"})
  void barriersThatAreEachValidMayConflict(double opening, ClaimResult.Verdict verdict) {
    Scenario scenario =
        planar(
            "f = [0, -1]\nG = [[1], [0]]\nnominal = [0]",
            "[safety]\nsharpness = 50\nh = ['(%1$s + y)/2 - x', '(%1$s + y)/2 + x']"
                .formatted(opening));
    Deadline deadline = Deadline.after(AMPLE);
    Assumptions assumptions =
        new Assumptions(
            new ProblemExpressions(
                scenario.problem(), scenario.problem().region(), 1e-3, deadline));
    BranchAndBound conflicts = BranchAndBound.forAnyState(assumptions.notCbf().get(1));
    BranchAndBound.runAll(List.of(conflicts), 1, deadline);

    ClaimResult result = ClaimResult.ofViolations(H_IS_CBF, List.of(conflicts));
    assertThat(result.verdict()).isEqualTo(verdict);
    // The two conditions add up to opening + y − 1 ≥ 0.
    conflicts.witness().ifPresent(found -> assertThat(found.high()[1]).isLessThan(1 - opening));
  }

  @Test
  void refutesEachAssumptionWhereAlgebraSaysThatItFails() {
    Proof proof =
        prove(
            planar(
                "f = ['0*sqrt(x + 1.9)', 1]\nG = [[1, 0], [0, 'x^2 - 2']]",
                "[stability]\nV = 'x^2 + y^2 - 0.3*y^4'\n[safety]\nh = '-0.1 - y'"));

    assertThat(counterexample(result(proof, MODEL_FINITE))[0]).isLessThan(-1.9);
    double[] low = counterexample(result(proof, V_POSITIVE));
    assertThat(low[0] * low[0] + low[1] * low[1] - 0.3 * Math.pow(low[1], 4)).isNotPositive();
    assertThat(counterexample(result(proof, GOAL_SAFE))).containsExactly(0, 0);
    for (ProofClaim claim : List.of(H_IS_CBF, LGH_NONZERO, RANK_G)) {
      assertThat(Math.abs(counterexample(result(proof, claim))[0]))
          .isCloseTo(Math.sqrt(2), within(1e-8));
    }
    assertThat(proof.conclusion().theorems()).isEmpty();
  }

  @Test
  void roundedConstantsProveNothing() {
    // As typed, h is 0 at the goal. In doubles, 1.1 − 1 − 0.1 is 8e-17.
    Scenario scenario =
        planar(
            "f = [0, 0]\nG = [[1, 0], [0, 1]]\nnominal = [0, 0]",
            "[safety]\nh = '1.1 - 1 - 0.1 + x'");

    assertThat(result(scenario, GOAL_SAFE).verdict()).isEqualTo(UNDECIDED);
  }

  @Test
  void aViolationLateInTheHorizonIsFound() {
    Scenario scenario =
        Scenario.parse(
            """
            states = ['x']
            [system]
            f = [0]
            G = [[1]]
            input_min = [-1]
            input_max = [1]
            nominal = [0]
            [safety]
            h = 'x + 5 - 0.01*t^2'
            [study]
            box = [[-9, 40]]
            horizon = 60
            """,
            "wall.toml");

    // The wall's speed 0.02 t passes 1 at t = 50.
    assertThat(counterexample(result(scenario, H_IS_CBF))[1]).isGreaterThan(50);
  }

  @Test
  void withNoTimeItSaysWhatIsLeft() {
    Proof proof =
        Prover.prove(
            Scenario.shipped("peanut"),
            new Prover.DcpSetting(OptionalDouble.of(30), 1),
            Duration.ZERO,
            1);

    assertThat(result(proof, V_IS_CLF).verdict()).isEqualTo(UNDECIDED);
    assertThat(result(proof, V_IS_CLF).remaining()).isNotEmpty();
    assertThat(proof.criticalPositive()).isNull();
    assertThat(proof.conclusion().theorems()).isEmpty();
  }
}
