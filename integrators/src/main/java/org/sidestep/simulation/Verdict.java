package org.sidestep.simulation;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.stream.Collectors;
import org.sidestep.internal.text.Decimals;

/** An outcome and the reason for it. */
record Verdict(Outcome outcome, String message) {
  /** Carries a verdict out of Hipparchus' loop. It has no stack trace, so it is cheap. */
  static final class Reached extends RuntimeException {
    private static final long serialVersionUID = 1;
    private final Outcome outcome;

    Reached(Verdict verdict) {
      super(verdict.message(), null, false, false);
      outcome = verdict.outcome();
    }

    Verdict verdict() {
      return new Verdict(outcome, String.valueOf(getMessage()));
    }
  }

  static Verdict of(Outcome outcome) {
    return new Verdict(outcome, "");
  }

  /** This verdict with one more clause in its message. */
  Verdict noting(String clause) {
    return new Verdict(outcome, message.isEmpty() ? clause : message + "; " + clause);
  }

  /** A time and a state, for a message. */
  static String place(double time, double[] x) {
    return "t = " + number(time) + ", x = " + state(x);
  }

  /** A state, for a message. */
  static String state(double[] x) {
    return Arrays.stream(x).mapToObj(Verdict::number).collect(Collectors.joining(", ", "(", ")"));
  }

  /** A number to six figures. */
  static String number(double value) {
    return Decimals.format(
        Double.isFinite(value)
            ? BigDecimal.valueOf(value).round(new MathContext(6)).doubleValue()
            : value);
  }
}
