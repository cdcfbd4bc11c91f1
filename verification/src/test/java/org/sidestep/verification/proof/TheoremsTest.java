package org.sidestep.verification.proof;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.sidestep.verification.proof.ClaimResult.Verdict.PROVED;
import static org.sidestep.verification.proof.ClaimResult.Verdict.REFUTED;
import static org.sidestep.verification.proof.ClaimResult.Verdict.SKIPPED;
import static org.sidestep.verification.proof.ClaimResult.Verdict.UNDECIDED;
import static org.sidestep.verification.proof.ProofClaim.GOAL_SAFE;
import static org.sidestep.verification.proof.ProofClaim.H_IS_CBF;
import static org.sidestep.verification.proof.ProofClaim.H_SMOOTH;
import static org.sidestep.verification.proof.ProofClaim.LAW_CONTINUOUS;
import static org.sidestep.verification.proof.ProofClaim.LGH_NONZERO;
import static org.sidestep.verification.proof.ProofClaim.NO_STABLE_EQUILIBRIUM;
import static org.sidestep.verification.proof.ProofClaim.V_SMOOTH;
import static org.sidestep.verification.proof.ProverTest.counterexample;
import static org.sidestep.verification.proof.ProverTest.planar;
import static org.sidestep.verification.proof.ProverTest.prove;
import static org.sidestep.verification.proof.ProverTest.resource;
import static org.sidestep.verification.proof.ProverTest.result;

import java.io.IOException;
import java.util.OptionalDouble;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sidestep.model.Box;
import org.sidestep.scenario.Scenario;

/** Each hypothesis withholds its theorem when it is false, and only then. */
class TheoremsTest {
  private static final String SAFETY = "Safety:";
  private static final String INTERIOR = "No interior equilibrium:";
  private static final String PLANE = "f = [0, 0]\nG = [[1, 0], [0, 1]]\n";
  private static final String FALLING = PLANE + "nominal = [0, -1]";
  private static final String CART = "f = ['y', 0]\nG = [[0], [1]]\nnominal = [1]";

  private static boolean states(Proof proof, String title) {
    return proof.conclusion().theorems().stream().anyMatch(text -> text.startsWith(title));
  }

  private static String whyNot(Proof proof, String title) {
    return proof.conclusion().unproved().stream()
        .filter(text -> text.startsWith(title))
        .findFirst()
        .orElseThrow();
  }

  @Test
  void aWedgeHasNoSafetyTheoremUntilItIsSplit() throws IOException {
    Scenario wedge = resource("wedge.toml");
    Proof proof = prove(wedge);

    assertThat(result(proof, H_IS_CBF).verdict()).isEqualTo(PROVED);
    assertThat(counterexample(result(proof, H_SMOOTH)))
        .containsExactly(new double[] {0, -1}, within(1e-8));
    assertThat(states(proof, "Safety")).isFalse();
    assertThat(whyNot(proof, SAFETY)).contains("corner");
    assertThat(wedge.warnings()).singleElement().asString().contains("(0, -1)", "split");

    Scenario split =
        Scenario.parse(
            wedge.source().replace("\"y + 1 - abs(x)\"", "['y + 1 - x', 'y + 1 + x']"), "split");
    assertThat(split.warnings()).isEmpty();
    assertThat(states(prove(split), SAFETY)).isTrue();
  }

  @Test
  void aKinkedLyapunovFunctionHasNoTheoremOnEquilibria() throws IOException {
    Proof proof = prove(resource("kinked-v.toml"), 15);

    double[] x = counterexample(result(proof, V_SMOOTH));
    assertThat(x[0] * x[1]).isCloseTo(0, within(1e-8));
    assertThat(proof.conclusion().theorems()).noneMatch(text -> text.contains("equilibrium"));
    assertThat(whyNot(proof, INTERIOR)).contains("kink of V");
    assertThat(states(proof, SAFETY)).isTrue();
    // The run rests at (0, 2), where V = 4.
    assertThat(proof.level().orElse(0)).isLessThan(4);
  }

  @Test
  void aTaskWithNoGoalKeepsItsRegion() throws IOException {
    Proof proof = prove(resource("no-goal.toml"));

    Box region = proof.region();
    assertThat(new double[] {region.low(0), region.high(0)}).containsExactly(60, 150);
    assertThat(result(proof, GOAL_SAFE).verdict()).isEqualTo(SKIPPED);
    assertThat(proof.claims()).extracting(ClaimResult::verdict).containsOnly(PROVED, SKIPPED);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "y + 1 - abs(x - 0.3); false",
        "min(y + 1.1 - x, y + 0.7 + x/3); false",
        "y + 1 - max(x, 0); false",
        "y + 1 + abs(x) - 2*abs(x); false",
        "y + 1 - x*abs(x - 1); false", // concave, since x > 0 at the kink
        "y + sign(x - 0.3)/2; false",
        "y + atan2(x, -1)/9; false",
        "y + 1 + x*abs(x + 0.5) + abs(x + 0.5); true", // convex, since x + 1 > 0 there
        "y + 1 + abs(x); true",
        "max(y + 1 - x, y + 1 + x); true",
        "y + 1 - abs(x - 3); true", // outside the region
        "y + 1 + min(y, 0)/2; true", // away from the boundary
        "y + 1 + sign(y - 1)/2; true", // a jump between safe values
        "y + 1 - max(x, 0)^2; true", // differentiable after all
        "y + 1 - abs(x)^2.5; true",
        "y + 1 - x*abs(x); true",
        "y + 1 - sign(x)*x^2; true",
        "y + 1 + sign(x)*x; true",
        "y + 1 - sign(x)*x; false",
        "y + 1 - abs(t - 3)/50; true" // no run stays on a kink in time
      })
  void aKinkWithholdsSafetyOnlyWhereARunCanLeaveByIt(String h, boolean harmless) {
    Scenario scenario = planar(FALLING, "[safety]\nh = '" + h + "'");
    Proof proof = prove(scenario);

    assertThat(result(proof, H_SMOOTH).verdict()).isEqualTo(harmless ? PROVED : REFUTED);
    assertThat(states(proof, SAFETY)).isEqualTo(harmless);
    assertThat(scenario.warnings()).hasSize(harmless ? 0 : 1);
  }

  /** Each is y + 1 − |x|, or jumps at x = 0, without an abs or a sign that shows it. */
  @ParameterizedTest
  @CsvSource({"y + 1 - sqrt(x^2), 1", "y + 1 - acos(cos(x)), 0", "y + 1 + x/(x^4)^0.25/2, 0"})
  void aKinkWrittenWithARootOrAQuotientIsNotProvedAbsent(String h, int warnings) {
    Scenario scenario = planar(FALLING, "[safety]\nh = '" + h + "'");
    Proof proof = prove(scenario, OptionalDouble.empty(), 50_000);

    assertThat(result(proof, H_SMOOTH).remaining())
        .isNotEmpty()
        .allSatisfy(cell -> assertThat(cell.centre()[0]).isCloseTo(0, within(0.01)));
    assertThat(states(proof, SAFETY)).isFalse();
    assertThat(scenario.warnings()).hasSize(warnings);
  }

  @Test
  void aProofThatIsCutShortAnywhereClaimsNothingFalse() throws IOException {
    Scenario wedge = resource("wedge.toml");
    Proof whole = prove(wedge);

    for (int readings = 0; readings < 400; readings += 3) {
      Proof cut = prove(wedge, OptionalDouble.empty(), readings);
      assertThat(cut.conclusion().theorems()).isSubsetOf(whole.conclusion().theorems());
      for (ClaimResult claim : cut.claims()) {
        assertThat(claim.verdict()).isIn(UNDECIDED, result(whole, claim.claim()).verdict());
      }
    }
  }

  /** ψ₁ = L_f h + h, so a kink of f is one of ψ₁, and a kink of h is a jump. */
  @ParameterizedTest
  @CsvSource({
    "y, 1 - x, true",
    "y, 1 - x - abs(x)/2, false",
    "y, '1 - x - max(x - 0.5, 0)^2', false",
    "y, '1 - x + max(x - 0.5, 0)^2/9', true",
    "y + abs(y - 0.5)/2, 1 - x, false",
    "y - abs(y - 0.5)/2, 1 - x, true"
  })
  void everyLevelOfAHigherOrderBarrierCounts(String speed, String h, boolean harmless) {
    Proof proof =
        prove(planar(CART.replace("'y'", "'" + speed + "'"), "[safety]\nh = '" + h + "'"));

    assertThat(states(proof, SAFETY)).isEqualTo(harmless);
  }

  @Test
  void aKinkOfOneBarrierReachesTheSmoothMinimumOfAll() {
    Proof proof = prove(planar(FALLING, "[safety]\nsharpness = 2\nh = ['y + 1', '3 - abs(x)']"));

    assertThat(proof.conclusion().theorems().get(0)).contains("of each barrier");
    assertThat(whyNot(proof, "Safety of the methods that merge")).contains("h2 has a corner");
  }

  @Test
  void aJumpInThePlantSparesOnlyContinuousControl() {
    String system = "f = [0, 'sign(x)']\nG = [[1, 0], [0, 1]]\nnominal = ['-sign(x)', -9]";
    Proof proof = prove(planar(system, "[safety]\nh = 'y + 1'"));

    assertThat(states(proof, SAFETY)).isTrue();
    assertThat(whyNot(proof, "Safety with a held input")).contains("f or G may jump");
  }

  /** The barrier acts behind the disc at (0, 1.2), and nowhere near y = −1. */
  @ParameterizedTest
  @CsvSource({
    "0, x^2 + y^2, true",
    "sign(y + 1)/9, x^2 + y^2, true",
    "sign(x)/9, x^2 + y^2, false",
    "abs(x), x^2 + y^2, true",
    "0, 'x^2 + y^2 + max(x - 1, 0)^2', true",
    "0, 'x^2 + y^2 + max(x - 3, 0)', true",
    "0, 'x^2 + y^2 + max(x - 1, 0)', false"
  })
  void equilibriaNeedALawThatDoesNotJumpWhereItMatters(String f, String v, boolean holds) {
    Proof proof =
        prove(
            planar(
                "f = ['" + f + "', 0]\nG = [[1, 0], [0, 1]]",
                "[stability]\nV = '" + v + "'\n[safety]\nh = 'x^2 + (y - 1.2)^2 - 0.25'"));

    assertThat(states(proof, INTERIOR)).isEqualTo(holds);
  }

  @Test
  void aSquareObstacleIsSafeButHasNoCriticalGains() {
    Proof proof =
        prove(
            planar(
                PLANE, "[stability]\nV = 'x^2 + y^2'\n[safety]\nh = 'abs(x) + abs(y - 1) - 0.5'"),
            50);

    assertThat(states(proof, SAFETY)).isTrue();
    assertThat(result(proof, LAW_CONTINUOUS).verdict()).isEqualTo(REFUTED);
    assertThat(result(proof, NO_STABLE_EQUILIBRIUM).verdict()).isNotEqualTo(PROVED);
    assertThat(proof.criticalPositive()).isNull();
  }

  @ParameterizedTest
  @CsvSource({
    "0.1*h, true",
    "100*h^3, true",
    "h + h^2, true",
    "exp(h) - 1, true",
    "tanh(h), true",
    "sign(h)*abs(h)^(1/3), true",
    "h + 1, false",
    "h^2, false",
    "h^(1/3), false",
    "h*(h - 1)^2, false"
  })
  void theRatesAreProved(String alpha, boolean sound) {
    Proof proof = prove(planar(FALLING, "[safety]\nh = 'y + 1'\nalpha = '" + alpha + "'"));

    assertThat(states(proof, SAFETY)).isEqualTo(sound);
  }

  @Test
  void aRateOfVThatVanishesAllowsRest() {
    String stability = "[stability]\nV = 'x^2 + y^2'\nalpha = 'max(V - 1, 0)'\n";

    assertThat(whyNot(prove(planar(PLANE, stability + "[safety]\nh = '1 - x'")), INTERIOR))
        .contains("the rate of V");
  }

  @Test
  void aDegreeThatIgnoresAWeakInputGivesNoSafetyTheorem() {
    Proof proof =
        prove(planar(CART.replace("[[0]", "[[1e-7]"), "[safety]\nh = '1 - x'\ndegree = 2"));

    assertThat(whyNot(proof, SAFETY)).contains("an input may act on h");
  }

  @Test
  void theLawIsUndefinedWhereTheLimitsLeaveNoSafeInput() {
    String system = "f = [2, 0]\nG = [[1, 0], [0, 1]]\nnominal = [0, 0]\ninput_min = [-1, -1]";
    Proof proof = prove(planar(system, "[safety]\nh = '1 - x'"));

    assertThat(result(proof, LGH_NONZERO).verdict()).isEqualTo(PROVED);
    assertThat(whyNot(proof, "The DCP law")).contains("h-is-cbf is refuted");
  }

  @Test
  void aHoldOrARealPlantIsOutsideTheTheorems() {
    Scenario ideal = planar(FALLING, "[safety]\nh = 'y + 1'");
    Proof held = prove(ideal.withStudy(ideal.study().withHold(3)));
    Proof pushed = prove(planar(FALLING, "[safety]\nh = 'y + 1'\n[truth]\ndisturbance = [0, -1]"));

    assertThat(whyNot(held, "This scenario's own runs")).contains("held for 3");
    assertThat(whyNot(pushed, "This scenario's own runs")).contains("[truth]");
    for (Proof proof : new Proof[] {held, pushed}) {
      assertThat(states(proof, "Safety, only for continuous control of the model")).isTrue();
    }
  }
}
