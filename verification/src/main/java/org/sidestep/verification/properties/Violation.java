package org.sidestep.verification.properties;

import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Thrown by a check whose claim is false at the state that it was given. */
final class Violation extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final double amount;
  private final @Nullable String replay;

  private Violation(String sentence, double amount, @Nullable String replay) {
    super(sentence, null, false, false);
    this.amount = Double.isFinite(amount) ? Math.abs(amount) : 0;
    this.replay = replay;
  }

  /** A violation by an amount. Each {@code {}} in the sentence stands for one of the values. */
  static Violation by(double amount, String sentence, Object... values) {
    String[] parts = sentence.split("\\{}", -1);
    StringBuilder text = new StringBuilder(parts[0]);
    for (int i = 0; i < values.length; i++) {
      text.append(show(values[i])).append(parts[i + 1]);
    }
    return new Violation(text.toString(), amount, null);
  }

  /** Throws unless a quantity that should be at most zero is within its tolerance. NaN is not. */
  static void unless(double excess, double tolerance, String sentence, Object... values) {
    if (!(excess <= tolerance)) {
      String figures = ": off by " + show(excess) + ", where " + show(tolerance) + " is allowed";
      throw by(excess, sentence + figures, values);
    }
  }

  /** This violation, shown by a command other than {@code control} at the state. */
  Violation replayedBy(String line) {
    return new Violation(sentence(), amount, line);
  }

  String sentence() {
    return String.valueOf(getMessage());
  }

  double amount() {
    return amount;
  }

  Optional<String> replay() {
    return Optional.ofNullable(replay);
  }

  /** Numbers and vectors to six digits; the replay line has them in full. */
  static String show(Object value) {
    if (value instanceof double[] vector) {
      return Arrays.stream(vector)
          .mapToObj(Violation::show)
          .collect(Collectors.joining(", ", "(", ")"));
    }
    if (value instanceof Double number) {
      return String.format(Locale.ROOT, "%.6g", number + 0.0)
          .replaceFirst("(\\.\\d*[1-9])0+(?=e|$)|\\.0+(?=e|$)", "$1");
    }
    return value.toString();
  }
}
