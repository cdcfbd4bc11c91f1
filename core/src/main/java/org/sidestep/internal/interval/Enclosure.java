package org.sidestep.internal.interval;

import static java.lang.Double.NEGATIVE_INFINITY;
import static java.lang.Double.POSITIVE_INFINITY;
import static org.sidestep.internal.interval.Outward.addDown;
import static org.sidestep.internal.interval.Outward.addUp;
import static org.sidestep.internal.interval.Outward.divideDown;
import static org.sidestep.internal.interval.Outward.divideUp;
import static org.sidestep.internal.interval.Outward.productHigh;
import static org.sidestep.internal.interval.Outward.productLow;

import org.sidestep.internal.algebra.Operation;

/** The result of one operation on intervals, which is overwritten at each evaluation. */
final class Enclosure {
  // The decorations, from the weakest claim about the domain to the strongest.
  static final int NOWHERE_DEFINED = 0;
  static final int PERHAPS_DEFINED = 1;
  static final int DEFINED = 2;
  static final int CONTINUOUS = 3;

  /**
   * {@link Math} allows its functions an error of 2.5 units in the last place of the exact value.
   * Just under a power of two, those are 5 units of the result. One more covers the rounding of the
   * widened end.
   */
  private static final double LIBRARY_ULPS = 6;

  private double low;
  private double high;
  private int decoration;

  double low() {
    return low;
  }

  double high() {
    return high;
  }

  int decoration() {
    return decoration;
  }

  /** Makes this an input. One that is NaN is defined nowhere. */
  void start(double low, double high) {
    decoration = CONTINUOUS;
    set(low, high);
    if (!(low <= high)) {
      unbounded(NOWHERE_DEFINED);
    }
  }

  /** Makes this {@code atMostZero} where the test is at most 0, and {@code otherwise} elsewhere. */
  void select(Enclosure test, Enclosure atMostZero, Enclosure otherwise) {
    Enclosure a = test.low <= 0 ? atMostZero : otherwise;
    Enclosure b = test.high > 0 ? otherwise : atMostZero;
    set(Math.min(a.low, b.low), Math.max(a.high, b.high));
    int weakest = Math.min(a.decoration, b.decoration);
    decoration = a == b ? weakest : Math.max(PERHAPS_DEFINED, Math.min(weakest, DEFINED));
    weaken(test.decoration);
  }

  /** Makes this an operation on a and b. An operation with one operand is given it twice. */
  void apply(Operation operation, Enclosure a, Enclosure b, int exponent) {
    decoration = Math.min(a.decoration, b.decoration);
    switch (operation) {
      case ADD -> set(addDown(a.low, b.low), addUp(a.high, b.high));
      case SUBTRACT -> {
        if (a == b) {
          set(0, 0);
        } else {
          set(addDown(a.low, -b.high), addUp(a.high, -b.low));
        }
      }
      case MULTIPLY -> {
        if (exponent > 1) {
          wholePower(a, exponent);
        } else {
          set(productLow(a.low, a.high, b.low, b.high), productHigh(a.low, a.high, b.low, b.high));
        }
      }
      case NEGATE -> set(-a.high, -a.low);
      case DIVIDE -> divide(a, b);
      case RATIO -> ratio(a, b);
      case ABS -> set(a.leastSize(), a.greatestSize());
      case MIN -> set(Math.min(a.low, b.low), Math.min(a.high, b.high));
      case MAX -> set(Math.max(a.low, b.low), Math.max(a.high, b.high));
      case SIGN -> {
        set(Math.signum(a.low), Math.signum(a.high));
        weaken(low == high ? CONTINUOUS : DEFINED);
      }
      case SQRT -> {
        if (requireWithin(a, 0, POSITIVE_INFINITY)) {
          set(Outward.sqrt(Math.max(a.low, 0), false), Outward.sqrt(a.high, true));
        }
      }
      default -> applyLibraryFunction(operation, a, b);
    }
  }

  private void applyLibraryFunction(Operation operation, Enclosure a, Enclosure b) {
    switch (operation) {
      case POW -> power(a, b);
      case SIN -> wave(a, Math.sin(a.low), Math.sin(a.high), 0.25);
      case COS -> wave(a, Math.cos(a.low), Math.cos(a.high), 0);
      case TAN -> {
        if (a.mayContain(0.25) || a.mayContain(0.75)) {
          unbounded(PERHAPS_DEFINED);
        } else {
          setOdd(Math.tan(a.low), Math.tan(a.high), a);
        }
      }
      case ASIN -> {
        if (requireWithin(a, -1, 1)) {
          setOdd(Math.asin(Math.max(a.low, -1)), Math.asin(Math.min(a.high, 1)), a);
        }
      }
      case ACOS -> {
        if (requireWithin(a, -1, 1)) {
          set(down(Math.acos(Math.min(a.high, 1))), up(Math.acos(Math.max(a.low, -1))));
          clamp(0, POSITIVE_INFINITY);
        }
      }
      case ATAN -> setOdd(Math.atan(a.low), Math.atan(a.high), a);
      case ATAN2 -> angle(a, b);
      case SINH -> setOdd(Math.sinh(a.low), Math.sinh(a.high), a);
      case COSH -> {
        set(down(Math.cosh(a.leastSize())), up(Math.cosh(a.greatestSize())));
        clamp(1, a.isZero() ? 1 : POSITIVE_INFINITY);
      }
      case TANH -> {
        setOdd(Math.tanh(a.low), Math.tanh(a.high), a);
        clamp(-1, 1);
      }
      case EXP -> {
        set(down(Math.exp(a.low)), up(Math.exp(a.high)));
        clamp(a.low >= 0 ? 1 : 0, a.high <= 0 ? 1 : POSITIVE_INFINITY);
      }
      case LOG -> {
        if (requireWithin(a, 0, POSITIVE_INFINITY)) {
          weaken(a.low > 0 ? CONTINUOUS : a.high > 0 ? PERHAPS_DEFINED : NOWHERE_DEFINED);
          set(down(Math.log(Math.max(a.low, 0))), up(Math.log(a.high)));
          clamp(a.low >= 1 ? 0 : NEGATIVE_INFINITY, a.high <= 1 ? 0 : POSITIVE_INFINITY);
        }
      }
      default -> throw new IllegalArgumentException(operation + " has no interval form");
    }
  }

  private void wholePower(Enclosure a, int exponent) {
    if (exponent % 2 == 0) {
      set(
          Outward.power(a.leastSize(), exponent, false),
          Outward.power(a.greatestSize(), exponent, true));
    } else {
      set(
          Math.copySign(Outward.power(Math.abs(a.low), exponent, a.low < 0), a.low),
          Math.copySign(Outward.power(Math.abs(a.high), exponent, a.high > 0), a.high));
    }
  }

  private void divide(Enclosure a, Enclosure b) {
    if (b.isZero() || (b.low < 0 && b.high > 0)) {
      unbounded(b.isZero() ? NOWHERE_DEFINED : PERHAPS_DEFINED);
      return;
    }
    // With the divisor made positive, it runs from near to far, and near may be zero.
    double near = b.leastSize();
    double far = b.greatestSize();
    double least = b.high > 0 ? a.low : -a.high;
    double most = b.high > 0 ? a.high : -a.low;
    weaken(near > 0 ? CONTINUOUS : PERHAPS_DEFINED);
    set(
        least >= 0
            ? divideDown(least, far)
            : near > 0 ? divideDown(least, near) : NEGATIVE_INFINITY,
        most <= 0 ? divideUp(most, far) : near > 0 ? divideUp(most, near) : POSITIVE_INFINITY);
  }

  /** Division in which 0/0 is 0. */
  private void ratio(Enclosure a, Enclosure b) {
    if (a.isZero()) {
      set(0, 0);
    } else if (a.leastSize() == 0 && b.isZero()) {
      set(0, 0);
      weaken(PERHAPS_DEFINED);
    } else {
      divide(a, b);
    }
  }

  private void power(Enclosure base, Enclosure exponent) {
    double whole = exponent.low;
    if (whole == exponent.high && whole == Math.rint(whole) && whole >= 1 && whole < 1 << 20) {
      wholePower(base, (int) whole);
      return;
    }
    // A negative base has a power only at a whole exponent.
    if (base.low < 0 && Math.floor(exponent.high) >= exponent.low) {
      unbounded(PERHAPS_DEFINED);
      return;
    }
    if (requireWithin(base, 0, POSITIVE_INFINITY)) {
      // The power is monotonic in each operand, so its extremes are at the corners.
      double from = Math.max(base.low, 0);
      double to = Math.abs(base.high);
      weaken(from > 0 || exponent.low > 0 ? CONTINUOUS : PERHAPS_DEFINED);
      setHull(
          Math.pow(from, exponent.low),
          Math.pow(from, exponent.high),
          Math.pow(to, exponent.low),
          Math.pow(to, exponent.high));
      clamp(0, to == 0 && exponent.low > 0 ? 0 : POSITIVE_INFINITY);
    }
  }

  /** A sine or cosine, from its values at the ends and the place of its maximum, in turns. */
  private void wave(Enclosure a, double atLow, double atHigh, double maximum) {
    if (a.isZero()) {
      set(atLow, atHigh);
      return;
    }
    set(
        a.mayContain(maximum + 0.5) ? -1 : down(Math.min(atLow, atHigh)),
        a.mayContain(maximum) ? 1 : up(Math.max(atLow, atHigh)));
    clamp(-1, 1);
  }

  private void angle(Enclosure y, Enclosure x) {
    // The angle jumps at the origin and across the negative x axis, where even the sign of a zero
    // decides. On any other box its extremes are at the corners.
    if (y.leastSize() == 0 && x.low <= 0) {
      set(-up(Math.PI), up(Math.PI));
      weaken(DEFINED);
    } else if (y.isZero()) {
      set(0, 0);
    } else {
      setHull(
          Math.atan2(y.low, x.low),
          Math.atan2(y.low, x.high),
          Math.atan2(y.high, x.low),
          Math.atan2(y.high, x.high));
    }
  }

  /** Whether this may hold 2π(k + turns) for a whole k. False only if it certainly does not. */
  private boolean mayContain(double turns) {
    double from = low / (2 * Math.PI) - turns;
    double to = high / (2 * Math.PI) - turns;
    double rounding = 1e-15 * (1 + Math.max(Math.abs(from), Math.abs(to)));
    return !(Math.floor(to + rounding) < from - rounding);
  }

  /** Notes how much of an operand is in a function's domain, and returns whether any of it is. */
  private boolean requireWithin(Enclosure a, double from, double to) {
    if (a.high < from || a.low > to) {
      unbounded(NOWHERE_DEFINED);
      return false;
    }
    weaken(a.low >= from && a.high <= to ? CONTINUOUS : PERHAPS_DEFINED);
    return true;
  }

  /** From the library's values of a rising function that is exactly 0 at 0. */
  private void setOdd(double atLow, double atHigh, Enclosure a) {
    set(a.low == 0 ? 0 : down(atLow), a.high == 0 ? 0 : up(atHigh));
  }

  /** From the library's values at four corners. Any that is NaN leaves no bound. */
  private void setHull(double a, double b, double c, double d) {
    double least = Math.min(Math.min(a, b), Math.min(c, d));
    double most = Math.max(Math.max(a, b), Math.max(c, d));
    set(down(least), up(most));
  }

  private static double down(double value) {
    if (!Double.isFinite(value)) {
      // A result that overflowed is only known to be large.
      return value > 0 ? Double.MAX_VALUE / 2 : NEGATIVE_INFINITY;
    }
    return value - LIBRARY_ULPS * Math.ulp(value);
  }

  private static double up(double value) {
    return -down(-value);
  }

  private boolean isZero() {
    return low == 0 && high == 0;
  }

  private double leastSize() {
    return low > 0 ? low : high < 0 ? -high : 0;
  }

  private double greatestSize() {
    return Math.abs(-low > high ? low : high);
  }

  private void set(double low, double high) {
    this.low = low;
    this.high = high;
  }

  private void clamp(double least, double most) {
    set(Math.max(low, least), Math.min(high, most));
  }

  private void unbounded(int decoration) {
    set(NEGATIVE_INFINITY, POSITIVE_INFINITY);
    weaken(decoration);
  }

  private void weaken(int decoration) {
    this.decoration = Math.min(this.decoration, decoration);
  }
}
