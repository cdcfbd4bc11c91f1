package org.sidestep.internal.text;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.util.Random;
import org.junit.jupiter.api.Test;

class DecimalsTest {
  @Test
  void aRoundedNumberHasNoMoreDigitsThanWereAskedFor() {
    assertThat(Decimals.brief(3.275361e22)).isEqualTo("3.27536e22");
    assertThat(Decimals.format(Double.parseDouble("2e23"))).isEqualTo("2e23");
    Random random = new Random(1);
    for (int i = 0; i < 5000; i++) {
      double value = random.nextGaussian() * Math.pow(10, random.nextInt(-30, 30));
      assertThat(new BigDecimal(Decimals.brief(value)).stripTrailingZeros().precision())
          .as("%s", value)
          .isLessThanOrEqualTo(6);
      assertThat(Double.parseDouble(Decimals.format(value))).isEqualTo(value);
    }
  }
}
