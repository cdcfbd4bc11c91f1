package org.sidestep.internal.algebra;

import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;

/**
 * Local rewrites: fold constants, drop zeros and ones, gather signs and constant factors, and turn
 * whole powers into products. Sums are never reordered, so cancellation stays as it was typed.
 */
final class Simplifier {
  private static final int LARGEST_EXPANDED_POWER = 64;

  private Simplifier() {}

  /** A simpler form of an operation, or null if it has none. */
  static @Nullable Node simplify(Graph graph, Operation operation, Node[] operands) {
    Node a = operands[0];
    Node b = operands[Math.min(1, operands.length - 1)];
    Node c = operands[operands.length - 1];
    if (a.isConstant() && b.isConstant() && c.isConstant()) {
      double value = operation.apply(a.value(), b.value(), c.value());
      if (!graph.isStrict() || isExact(operation, a, b, graph.constant(value))) {
        return graph.constant(value);
      }
    }
    return switch (operation) {
      case ADD -> sum(a, b);
      case SUBTRACT -> difference(a, b);
      case MULTIPLY -> b.isConstant() && !a.is(0) ? product(b, a) : product(a, b);
      case DIVIDE -> quotient(a, b);
      case RATIO -> a.is(0) ? a : null;
      case NEGATE -> negation(a);
      case POW -> b.isConstant() && (!b.is(0) || graph.mayDrop(a)) ? power(a, b.value()) : null;
      case MIN, MAX -> a == b ? a : null;
      case SELECT ->
          b == c && graph.mayDrop(a) ? b : !a.isConstant() ? null : a.value() <= 0 ? b : c;
      default -> null;
    };
  }

  /** Whether a folded constant is the true result for its operands as decimals. */
  private static boolean isExact(Operation operation, Node a, Node b, Node result) {
    if (operation == Operation.NEGATE || operation == Operation.ABS) {
      return true;
    }
    if (!a.isExactConstant() || !b.isExactConstant() || !result.isExactConstant()) {
      return false;
    }
    BigDecimal x = new BigDecimal(a.value());
    BigDecimal y = new BigDecimal(b.value());
    BigDecimal z = new BigDecimal(result.value());
    return switch (operation) {
      case ADD -> x.add(y).compareTo(z) == 0;
      case SUBTRACT -> x.subtract(y).compareTo(z) == 0;
      case MULTIPLY -> x.multiply(y).compareTo(z) == 0;
      case DIVIDE -> z.multiply(y).compareTo(x) == 0;
      case SQRT -> z.multiply(z).compareTo(x) == 0;
      case MIN, MAX, SIGN -> true;
      default -> false;
    };
  }

  private static @Nullable Node sum(Node a, Node b) {
    if (a.is(0) || b.is(0)) {
      return a.is(0) ? b : a;
    }
    if (isNegation(b)) {
      return a.minus(b.negated());
    }
    return isNegation(a) ? b.minus(a.negated()) : null;
  }

  private static @Nullable Node difference(Node a, Node b) {
    if (a.is(0) || b.is(0)) {
      return b.is(0) ? a : b.negated();
    }
    if (isNegation(b)) {
      return a.plus(b.negated());
    }
    return isNegation(a) ? a.negated().plus(b).negated() : null;
  }

  /** A constant factor, if there is one, comes first. */
  private static @Nullable Node product(Node a, Node b) {
    if (a.is(0)) {
      return a.graph().mayDrop(b) ? a : null;
    }
    if (a.is(1) || a.is(-1)) {
      return a.is(1) ? b : b.negated();
    }
    if (isNegation(b)) {
      return a.isConstant() ? b.negated().times(-a.value()) : a.times(b.negated()).negated();
    }
    if (isNegation(a)) {
      return a.negated().times(b).negated();
    }
    if (a.isConstant() && isScaled(b)) {
      Node factor = a.times(b.operands().get(0));
      return factor.isConstant() && isNormal(factor.value())
          ? b.operands().get(1).times(factor)
          : null;
    }
    return null;
  }

  private static @Nullable Node quotient(Node a, Node b) {
    if (a.is(0) && (!a.graph().isStrict() || (b.isConstant() && !b.is(0)))) {
      return a;
    }
    // Only a power of two has an exact reciprocal; x/49 must still be 1 at x = 49.
    boolean exact =
        b.isConstant()
            && (!b.graph().isStrict() || b.isExactConstant())
            && Node.hasExactReciprocal(b.value());
    return exact ? a.times(1 / b.value()) : null;
  }

  private static @Nullable Node negation(Node a) {
    if (isNegation(a)) {
      return a.operands().get(0);
    }
    return isScaled(a) ? a.operands().get(1).times(-a.operands().get(0).value()) : null;
  }

  private static @Nullable Node power(Node base, double exponent) {
    if (exponent == 0.5) {
      return base.sqrt();
    }
    if (exponent != Math.rint(exponent) || Math.abs(exponent) > LARGEST_EXPANDED_POWER) {
      return null;
    }
    Node whole = wholePower(base, (int) Math.abs(exponent));
    return exponent < 0 ? whole.reciprocal() : whole;
  }

  private static Node wholePower(Node base, int exponent) {
    if (exponent == 0) {
      return base.graph().constant(1);
    }
    Node half = wholePower(base, exponent / 2);
    return exponent % 2 == 0 ? half.times(half) : half.times(half).times(base);
  }

  private static boolean isNegation(Node node) {
    return node.operation() == Operation.NEGATE;
  }

  private static boolean isScaled(Node node) {
    return node.constantFactor() != 1;
  }

  private static boolean isNormal(double value) {
    return Double.isFinite(value) && Math.abs(value) >= Double.MIN_NORMAL;
  }
}
