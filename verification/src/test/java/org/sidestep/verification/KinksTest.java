package org.sidestep.verification;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.sidestep.verification.Fixtures.SEED;
import static org.sidestep.verification.PropertyResult.FAILED;

import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sidestep.dcp.Dcp;
import org.sidestep.dcp.DcpNaive;
import org.sidestep.scenario.Scenario;
import org.sidestep.verification.properties.Claim;

/** Faults that lie on a kink are found, and a harmless kink raises no alarm. */
class KinksTest {
  private static Scenario planar(String system, String sections) {
    return Scenario.parse(
        """
        states = ['x', 'y']
        [system]
        G = [[1, 0], [0, 1]]
        %s
        %s
        [study]
        box = [[-2, 2], [-2, 2]]
        [methods.dcp]
        k = 3
        """
            .formatted(system, sections),
        "planar.toml");
  }

  private static List<Double> failingState(PropertyResult result) {
    assertThat(result.status()).as(result.reason()).isEqualTo(FAILED);
    return result.counterexample().state();
  }

  /** On x = 0 the state slides at ẏ = (2 − y)/4. */
  @Test
  void findsARestOnAKinkOfV() throws IOException {
    try (InputStream in = KinksTest.class.getResourceAsStream("proof/kinked-v.toml")) {
      Scenario scenario = Scenario.parse(new String(in.readAllBytes(), UTF_8), "kinked-v.toml");

      assertThat(
              failingState(Fixtures.test(Claim.NO_INTERIOR_EQUILIBRIUM, scenario, new Dcp(), SEED)))
          .containsExactly(0.0, 2.0);
    }
  }

  /** Only a run that falls into the notch, which is 0.002 wide, leaves by its corner. */
  @Test
  void findsANarrowCornerOfTheBoundary() {
    Scenario notched =
        planar(
            "f = [0, 0]\nnominal = [0, -1]",
            "[safety]\nh = 'y + 1 + max(0, 0.001 - abs(x - 0.7316))'");

    assertThat(
            failingState(Fixtures.test(Claim.FORWARD_INVARIANCE, notched, new DcpNaive(), SEED))
                .get(0))
        .isCloseTo(0.7316, within(0.001));
  }

  /** A gust of speed 3 in a strip 2e-5 wide, against inputs of at most 1. */
  @Test
  void findsANarrowGust() {
    Scenario gust =
        planar(
            """
            f = [0, '-3*max(0, 1 - abs(x - 0.7316)/1e-5)']
            nominal = [0, 0]
            input_min = [-1, -1]
            input_max = [1, 1]""",
            "[safety]\nh = 'y + 1'");

    assertThat(failingState(Fixtures.test(Claim.H_IS_CBF, gust, new DcpNaive(), SEED)).get(0))
        .isCloseTo(0.7316, within(1e-5));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "0; x^2 + y^2; abs(x - 0.1) + abs(y - 1.1) - 0.5",
        "0; x^2 + y^2; max(abs(x - 0.1), abs(y - 1.1)) - 0.5",
        "abs(y - 0.3)/3; x^2 + y^2 + max(x - 1, 0)^2; x^2 + (y - 1.2)^2 - 0.25",
        "sign(y + 1.1)/9; x^2 + y^2; x^2 + (y - 1.2)^2 - 0.25",
        "0; x^2 + y^2 + abs(x); x^2 + (y - 1.2)^2 - 0.25",
        "0; x^2 + y^2; 1.7 - norm([x - 0.3, y - 0.1])"
      })
  void aHarmlessKinkFailsNothing(String f, String v, String h) {
    Scenario scenario =
        planar("f = ['" + f + "', 0]", "[stability]\nV = '" + v + "'\n[safety]\nh = '" + h + "'");

    assertThat(Fixtures.failures(Fixtures.verify(scenario, List.of(new Dcp()), SEED, 150)))
        .isEmpty();
  }
}
