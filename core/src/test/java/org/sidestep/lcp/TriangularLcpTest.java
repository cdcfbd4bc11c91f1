package org.sidestep.lcp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sidestep.InputException;

class TriangularLcpTest {
  @ParameterizedTest
  @CsvSource({
    "2, 1, 4,  3,  5,   0, 0, 3, 5",
    "2, 1, 4, -6,  5,   3, 0, 0, 8",
    "1, 1, 1,  1, -1,   0, 1, 1, 0",
    "2, -3, 4, -6, 1,   3, 2, 0, 0",
    "0, 7, 2,  1, -4,   0, 2, 1, 0",
    "0, 7, 0,  0,  0,   0, 0, 0, 0"
  })
  void solvesEachActiveSet(
      double a,
      double c,
      double d,
      double q1,
      double q2,
      double z1,
      double z2,
      double w1,
      double w2) {
    assertThat(new TriangularLcp(a, c, d, q1, q2).solve())
        .contains(new TriangularLcp.Solution(z1, z2, w1, w2));
  }

  @Test
  void saysWhenThereIsNoSolution() {
    assertThat(new TriangularLcp(0, 1, 1, -1, 1).solve()).isEmpty();
    assertThat(new TriangularLcp(-0.0, 0, 1, -1, 1).solve()).isEmpty();
    assertThat(new TriangularLcp(1, 1, 0, 1, -1).solve()).isEmpty();
  }

  @Test
  void refusesBadData() {
    assertThatThrownBy(() -> new TriangularLcp(-1, 0, 1, 0, 0)).isInstanceOf(InputException.class);
    assertThatThrownBy(() -> new TriangularLcp(1, 0, -1, 0, 0)).isInstanceOf(InputException.class);
    assertThatThrownBy(() -> new TriangularLcp(1, Double.NaN, 1, 0, 0)).hasMessageContaining("NaN");
  }
}
