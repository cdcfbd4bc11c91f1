package org.sidestep.internal.text;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.Locale;
import java.util.OptionalDouble;
import java.util.function.DoubleFunction;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Reads, rounds and writes numbers as plain text. {@link TypesetNumbers} writes them for print. */
public final class Decimals {
  private static final Pattern NUMBER =
      Pattern.compile("[+-]?(\\d++(\\.\\d*+)?|\\.\\d++)([eE][+-]?\\d++)?");

  private Decimals() {}

  /** The finite number in the text. A typographic minus counts; Java's {@code 1d} does not. */
  public static OptionalDouble parse(String text) {
    String plain = text.strip().replace('−', '-');
    if (!NUMBER.matcher(plain).matches()) {
      return OptionalDouble.empty();
    }
    double value = Double.parseDouble(plain);
    return Double.isFinite(value) ? OptionalDouble.of(value) : OptionalDouble.empty();
  }

  /** Short text that reads back as exactly this number: 15, 0.1, 1.5e-7. */
  public static String format(double value) {
    if (!Double.isFinite(value)) {
      return Double.toString(value);
    }
    BigDecimal decimal = shortest(value);
    double size = Math.abs(value);
    return size == 0 || (size >= 1e-4 && size < 1e15)
        ? decimal.toPlainString()
        : decimal.toString().replace("E+", "e").replace('E', 'e');
  }

  /** Before Java 19, {@link Double#toString} can give more digits than it needs, as for 2e23. */
  private static BigDecimal shortest(double value) {
    BigDecimal given = BigDecimal.valueOf(value);
    // Any decimal of up to 15 digits survives being stored as a double.
    BigDecimal rounded = given.round(new MathContext(15));
    return (rounded.doubleValue() == value ? rounded : given).stripTrailingZeros();
  }

  /** A number to at most so many significant digits. */
  public static String format(double value, int digits) {
    return format(round(value, digits));
  }

  /** A vector to six digits, for a message: (-5, 4.00001). */
  public static String point(double[] vector) {
    return join(vector, entry -> format(entry, 6));
  }

  /** A number to six digits, for a table. NaN is a dash. */
  public static String brief(double value) {
    if (!Double.isFinite(value)) {
      return Double.isNaN(value) ? "-" : value > 0 ? "∞" : "-∞";
    }
    return format(value, 6);
  }

  /** A vector for a table. An entry that is only the rounding error of a larger one is 0. */
  public static String brief(double[] vector) {
    double noise =
        1e-15 * Arrays.stream(vector).filter(Double::isFinite).map(Math::abs).max().orElse(0);
    return join(vector, entry -> brief(Math.abs(entry) < noise ? 0 : entry));
  }

  /** A number as C's {@code %g} writes it: 0.5, 1.23457e+06. */
  public static String general(double value) {
    return String.format(Locale.ROOT, "%.6g", value + 0.0)
        .replaceFirst("(\\.\\d*[1-9])0+(?=e|$)|\\.0+(?=e|$)", "$1");
  }

  /** The entries in brackets, each written by the given function. */
  public static String join(double[] vector, DoubleFunction<String> entry) {
    return Arrays.stream(vector).mapToObj(entry).collect(Collectors.joining(", ", "(", ")"));
  }

  /** A measurement to three significant digits, with trailing zeros and no exponent. */
  public static String measured(double value) {
    return Double.isFinite(value)
        ? new BigDecimal(value, new MathContext(3)).toPlainString()
        : Double.toString(value);
  }

  /** A measured time, given in nanoseconds, in the unit that suits it. */
  public static String duration(double nanos) {
    if (nanos >= 1e6) {
      return measured(nanos / 1e6) + " ms";
    }
    return nanos >= 1e3 ? measured(nanos / 1e3) + " µs" : measured(nanos) + " ns";
  }

  /** A share, which reads 0% or 100% only if it is exactly that. */
  public static String percent(double share) {
    if (Double.isNaN(share)) {
      return "-";
    }
    if (share == 0 || share == 1) {
      return (int) (100 * share) + "%";
    }
    return share < 0.001
        ? "<0.1%"
        : share > 0.999 ? ">99.9%" : String.format(Locale.ROOT, "%.1f%%", 100 * share);
  }

  /** A count with its noun: 1 start, 376 starts. */
  public static String count(long count, String noun) {
    return count + " " + noun + (count == 1 ? "" : "s");
  }

  /** The nearest number with so many significant digits. NaN and infinities stay as they are. */
  public static double round(double value, int digits) {
    return Double.isFinite(value)
        ? new BigDecimal(value, new MathContext(digits)).doubleValue()
        : value;
  }

  /**
   * Rounds a finite result in a given direction. Digits after the ninth are taken for rounding
   * error, so 6.0000000001 rounds up to 6 and not to 6.1.
   */
  public static double round(double value, int digits, RoundingMode mode) {
    return BigDecimal.valueOf(value)
        .round(new MathContext(9, RoundingMode.HALF_EVEN))
        .round(new MathContext(digits, mode))
        .doubleValue();
  }
}
