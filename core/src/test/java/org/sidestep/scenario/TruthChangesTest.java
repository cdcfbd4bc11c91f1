package org.sidestep.scenario;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;

class TruthChangesTest {
  private static Scenario circle(String truth) {
    return Scenario.parse(Scenario.shipped("circle").source() + "\n[truth]\n" + truth, "a.toml");
  }

  @Test
  void noiseIsSetForEveryStateOrForOneAndIsScaled() {
    Scenario file = circle("noise = [1, 2]\nscale = 2");

    assertThat(file.withTruth("noise", 3).truth().noise().orElseThrow()).containsExactly(6, 6);
    assertThat(file.withTruth("noise[2]", 3).truth().noise().orElseThrow()).containsExactly(2, 6);
    assertThat(file.withTruth("noise[2]", 3).withTruth("noise", 0).truth().isExact()).isTrue();
    assertThat(file.withTruth("noise", 3).fingerprint()).isNotEqualTo(file.fingerprint());
    assertThatThrownBy(() -> file.withTruth("noise", -1)).hasMessageContaining("positive");
    assertThatThrownBy(() -> file.withTruth("noise[3]", 1)).hasMessageContaining("cannot be");
  }

  @Test
  void aBoundKeepsTheKindOfDisturbanceAndIsOtherwiseRandom() {
    Truth worst = circle("disturbance = 'worst'\nbound = [0, 0]").withTruth("bound", 2).truth();

    assertThat(worst.worstBound().orElseThrow()).containsExactly(2, 2);
    assertThat(worst.isRandom()).isFalse();
    assertThat(Scenario.shipped("circle").withTruth("bound", 2).truth().randomBound().orElseThrow())
        .containsExactly(2, 2);
    assertThatThrownBy(() -> Scenario.shipped("gusts").withTruth("bound", 1))
        .hasMessageContaining("given by formulas");
  }
}
