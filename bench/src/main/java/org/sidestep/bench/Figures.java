package org.sidestep.bench;

import java.math.BigDecimal;
import java.math.MathContext;

/** Writes measured numbers to three significant digits, which is all that they have. */
final class Figures {
  private static final MathContext THREE = new MathContext(3);

  private Figures() {}

  static String digits(double value) {
    return Double.isFinite(value)
        ? new BigDecimal(value).round(THREE).toPlainString()
        : Double.toString(value);
  }

  static String time(double nanos) {
    if (nanos >= 1e6) {
      return digits(nanos / 1e6) + " ms";
    }
    return nanos >= 1e3 ? digits(nanos / 1e3) + " µs" : digits(nanos) + " ns";
  }
}
