package org.sidestep.verification;

import static org.assertj.core.api.Assertions.assertThat;
import static org.sidestep.verification.Fixtures.SEED;
import static org.sidestep.verification.Fixtures.row;
import static org.sidestep.verification.PropertyResult.FAILED;
import static org.sidestep.verification.PropertyResult.PASSED;
import static org.sidestep.verification.PropertyResult.SKIPPED;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.sidestep.control.Design;
import org.sidestep.control.Guarantee;
import org.sidestep.control.Method;
import org.sidestep.dcp.Dcp;
import org.sidestep.dcp.DcpNaive;
import org.sidestep.scenario.Scenario;
import org.sidestep.verification.properties.Claim;
import org.sidestep.verification.properties.Verifier;

/** No false alarm on a sound problem, and each guarantee only where it is claimed. */
class ShippedScenariosTest {
  private static final int TRIES = 60;

  /**
   * Thrust along the obstacle's edge cannot move the quadrotor off it. At (−1.8, 0.1, 1.2) and t =
   * 14 the ball touches the drone and needs vx ≤ −0.3, while the wall needs vx ≥ −0.2.
   */
  private static final Map<String, Set<String>> FALSE_CLAIMS =
      Map.of("quadrotor", Set.of("h-is-cbf", "lgh-nonzero"), "drone", Set.of("h-is-cbf"));

  static List<String> names() {
    return Scenario.shippedNames();
  }

  @ParameterizedTest
  @MethodSource("names")
  void passes(String name) {
    Verification result = untuned(Scenario.shipped(name), 15);
    // So few tries may miss a false claim. The next test requires that each be found.
    assertThat(Fixtures.failures(result))
        .extracting(PropertyResult::name)
        .isSubsetOf(FALSE_CLAIMS.getOrDefault(name, Set.of()));
    assertThat(row(result, "valid-input", null).status()).isEqualTo(PASSED);
    if (Scenario.shipped(name).problem().model().barrierCount() > 0) {
      assertThat(row(result, "cbf-condition", null).status()).isEqualTo(PASSED);
      assertThat(row(result, "forward-invariance", null).status()).isEqualTo(PASSED);
    }
    assertThat(result.properties())
        .filteredOn(row -> row.status().equals(SKIPPED))
        .allMatch(row -> !row.reason().isBlank());
  }

  @Test
  void findsTheClaimsThatAreFalse() {
    FALSE_CLAIMS.forEach(
        (name, claims) ->
            assertThat(
                    Fixtures.failures(
                        Fixtures.verify(Scenario.shipped(name), List.of(), SEED, 1000)))
                .extracting(PropertyResult::name)
                .hasSameElementsAs(claims));
  }

  @ParameterizedTest
  @CsvSource({"1e-6", "1e6"})
  void passesWithTheBarrierRescaled(double scale) {
    Scenario scaled =
        Fixtures.edited("peanut-skewed", "h = \"", "h = \"" + scale + " * (", "2.1^4", "2.1^4)");
    assertThat(Fixtures.failures(untuned(scaled, 15 * scale))).isEmpty();
  }

  @Test
  void oneInputSkipsWhatNeedsTwo() {
    Verification cruise =
        Fixtures.verify(
            Scenario.shipped("cruise"), List.of(new Dcp(), new DcpNaive()), SEED, TRIES);
    assertThat(row(cruise, "rank-g", null).status()).isEqualTo(SKIPPED);
    assertThat(row(cruise, "applies", "dcp").reason()).contains("one input");
    assertThat(row(cruise, "input-limits", "dcp-naive").status()).isEqualTo(PASSED);
  }

  @Test
  void noClfDecreaseIsClaimedWhileSaturated() {
    Scenario limited =
        Fixtures.edited(
            "circle", "[stability]", "input_min = [-5, -5]\ninput_max = [5, 5]\n[stability]");
    PropertyResult result = Fixtures.test(Claim.CLF_CONDITION, limited, new Dcp(), SEED);
    assertThat(result.status()).isEqualTo(PASSED);
    assertThat(result.reason()).contains("left out: the input is saturated");
  }

  @Test
  void nominalInputClaimsSafetyButNotStability() {
    Scenario nominal =
        Fixtures.edited(
            "circle", "[stability]", "nominal = [\"-2*x1\", \"9 - 2*x2\"]\n[stability]");
    Verification result = Fixtures.verify(nominal, List.of(new Dcp()), SEED, TRIES);
    assertThat(Fixtures.failures(result)).isEmpty();
    assertThat(row(result, "clf-condition", "dcp").status()).isEqualTo(SKIPPED);
    assertThat(row(result, "lcp-complementarity", "dcp").status()).isEqualTo(PASSED);
  }

  /** A held step is x + (e^τ − 1)ẋ and h is convex, so it is safe for τ up to ln 2. */
  @Test
  void slowTickIsUnsafeThoughTheLawIsSound() {
    Scenario quick = Fixtures.edited("circle", "[study]", "[study]\nhold = 0.69");
    assertThat(Fixtures.test(Claim.SAFE_BETWEEN_TICKS, quick, new DcpNaive(), SEED).status())
        .isEqualTo(PASSED);
    Scenario held = Fixtures.edited("circle", "[study]", "[study]\nhold = 1.2");
    assertThat(Fixtures.test(Claim.FORWARD_INVARIANCE, held, new Dcp(), SEED).status())
        .isEqualTo(PASSED);
    PropertyResult result = Fixtures.test(Claim.SAFE_BETWEEN_TICKS, held, new DcpNaive(), SEED);
    assertThat(result.status()).isEqualTo(FAILED);
    assertThat(result.counterexample().replay()).startsWith("sidestep simulate");
  }

  /**
   * DCP, and two other methods that differ from one scenario to the next; the generated problems
   * take every method. The guarantees hold at any gain, and tuning would take most of the time.
   */
  private static Verification untuned(Scenario scenario, double gain) {
    List<Method> others = new ArrayList<>(Method.installed());
    others.removeIf(
        method ->
            method.guarantees().contains(Guarantee.DCP_LAW)
                || Design.whyNotApplicable(scenario.problem(), method).isPresent());
    Collections.rotate(others, 2 * names().indexOf(scenario.id()));
    Method dcp =
        Design.whyNotApplicable(scenario.problem(), new Dcp()).isEmpty()
            ? new Dcp()
            : new DcpNaive();
    List<VerificationRequest.Candidate> candidates =
        Stream.concat(Stream.of(dcp), others.stream().limit(2))
            .map(
                method ->
                    new VerificationRequest.Candidate(
                        method, Fixtures.untuned(scenario.design(method), gain).options()))
            .toList();
    return Verifier.verify(
        new VerificationRequest(scenario, candidates, SEED, TRIES, List.of(scenario.id())),
        unused -> {});
  }
}
