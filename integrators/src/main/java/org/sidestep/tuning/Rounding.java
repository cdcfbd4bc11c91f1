package org.sidestep.tuning;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;

/** Rounds to significant digits, so that a gain can be quoted and typed. It keeps no state. */
final class Rounding {
  private Rounding() {}

  static double nearest(double value, int digits) {
    return round(value, digits, RoundingMode.HALF_EVEN);
  }

  static double towardsZero(double value, int digits) {
    return round(value, digits, RoundingMode.DOWN);
  }

  static double awayFromZero(double value, int digits) {
    return round(value, digits, RoundingMode.UP);
  }

  private static double round(double value, int digits, RoundingMode mode) {
    // The last digits are rounding error, and must not decide between 6 and 6.1.
    return BigDecimal.valueOf(value)
        .round(new MathContext(9, RoundingMode.HALF_EVEN))
        .round(new MathContext(digits, mode))
        .doubleValue();
  }
}
