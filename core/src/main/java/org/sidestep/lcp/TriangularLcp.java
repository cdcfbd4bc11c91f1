package org.sidestep.lcp;

import java.util.Optional;
import org.sidestep.InputException;

/**
 * The problem 0 ≤ z ⊥ Az + q ≥ 0, with A = [a, 0; c, d] and q = (q1, q2). Immutable.
 *
 * <p>Forward substitution solves it. The solution is unique if d > 0 and either a > 0, or a = 0 and
 * q1 > 0: the two cases of Proposition 3 of Yi, Koga, Gavrea and Atanasov. Where a diagonal entry
 * and its offset are both zero, any z ≥ 0 would do for that row, and 0 is taken.
 *
 * @param a the first diagonal entry, at least 0
 * @param c the entry below the diagonal
 * @param d the second diagonal entry, at least 0
 * @param q1 the first offset
 * @param q2 the second offset
 */
public record TriangularLcp(double a, double c, double d, double q1, double q2) {

  /**
   * A solution z, and its slack w = Az + q.
   *
   * @param z1 the first unknown
   * @param z2 the second unknown
   * @param w1 the first slack, which is 0 where z1 > 0
   * @param w2 the second slack, which is 0 where z2 > 0
   */
  public record Solution(double z1, double z2, double w1, double w2) {}

  /**
   * Checks the data.
   *
   * @throws InputException if an entry is not finite, or the diagonal has a negative one
   */
  public TriangularLcp {
    for (double entry : new double[] {a, c, d, q1, q2}) {
      if (!Double.isFinite(entry)) {
        throw new InputException("the entries of an LCP must be finite, not " + entry);
      }
    }
    if (a < 0 || d < 0) {
      throw new InputException("the diagonal of A must not be negative: " + a + ", " + d);
    }
  }

  /** The solution; empty if a zero on the diagonal meets a negative offset, or it overflows. */
  public Optional<Solution> solve() {
    double z1 = scalar(a, q1);
    double offset = q2 + c * z1;
    double z2 = scalar(d, offset);
    return Double.isFinite(offset) && Double.isFinite(z2)
        ? Optional.of(new Solution(z1, z2, Math.max(q1, 0), Math.max(offset, 0)))
        : Optional.empty();
  }

  /**
   * One step of the substitution, with no allocation: the least z ≥ 0 for which pivot·z + offset ≥
   * 0, given pivot ≥ 0. It is infinite if there is none.
   */
  public static double scalar(double pivot, double offset) {
    return offset >= 0 ? 0 : -offset / Math.abs(pivot); // abs, since the pivot may be −0
  }
}
