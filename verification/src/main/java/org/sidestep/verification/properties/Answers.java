package org.sidestep.verification.properties;

import java.util.Arrays;
import java.util.function.Function;
import org.sidestep.control.Status;
import org.sidestep.dcp.DcpController;
import org.sidestep.dcp.DcpSolution;
import org.sidestep.internal.numeric.Vectors;
import org.sidestep.verification.cases.Subject;
import org.sidestep.verification.oracle.Demand;
import org.sidestep.verification.oracle.Oracle;
import org.sidestep.verification.oracle.Sensitivity;
import org.sidestep.verification.oracle.Terms;

/** Asks the controller under test, and holds its answers to the CBF condition. */
final class Answers {
  /** The relative error allowed to a law that may iterate: half the digits of a double. */
  static final double SOLVER = 0x1p-26;

  private Answers() {}

  /** The input at a state. Nothing is claimed where the controller refuses. */
  static double[] input(Case c, double[] x) {
    return input(c, u -> c.subject().controller().control(x, u));
  }

  /** The input that a call writes. */
  static double[] input(Case c, Function<double[], Status> call) {
    double[] u = blank(c);
    requireOk(call.apply(u));
    requireFinite(u);
    return u;
  }

  /** An array in which an entry that the controller does not write will show. */
  static double[] blank(Case c) {
    double[] u = new double[c.subject().problem().model().inputs()];
    Arrays.fill(u, Double.NaN);
    return u;
  }

  /** The DCP solution at a state. */
  static DcpSolution solution(Case c, double[] x) {
    DcpSolution solution = ((DcpController) c.subject().controller()).solve(x);
    requireOk(solution.status());
    requireFinite(solution.input());
    return solution;
  }

  /** How far rounding can move each part of the DCP law at a state. */
  static Sensitivity rounding(Case c, double[] x) {
    Subject subject = c.subject();
    Terms terms = c.terms(x);
    Demand demand = new Demand(subject.problem(), terms);
    return Sensitivity.of(
        terms, c.oracle().rounding(x), demand, subject.actuation(), subject.gain());
  }

  /** As {@link #rounding}, for a state at which it leaves something to compare. */
  static Sensitivity boundedRounding(Case c, double[] x) {
    Sensitivity rounding = rounding(c, x);
    if (!Double.isFinite(rounding.input())) {
      throw NotClaimed.here("a or b is zero to rounding error, with its constraint active");
    }
    return rounding;
  }

  /**
   * Requires F_h + b·u ≥ 0 in every row.
   *
   * @param desired the input that u was corrected from, whose rounding error u inherits
   */
  static void requireSafe(Case c, double[] x, Terms terms, double[] u, double[] desired) {
    for (int row = 0; row < terms.rows(); row++) {
      double residual = terms.cbfOffset(row) + Vectors.dot(terms.b(row), u);
      if (residual >= 0) {
        continue;
      }
      Terms error = c.oracle().rounding(x);
      double size = Vectors.norm(u) + Vectors.norm(desired);
      double accuracy =
          c.subject().controller() instanceof DcpController
              ? Oracle.ROUNDING * c.subject().actuation().conditioning(terms)
              : SOLVER;
      double slope = Vectors.norm(error.b(row)) + accuracy * Vectors.norm(terms.b(row));
      Violation.unless(
          -residual,
          error.cbfOffset(row) + (size == 0 ? 0 : slope * size),
          "the CBF condition F_h + b·u ≥ 0 fails, with F_h = {}, b = {} and u = {}",
          terms.cbfOffset(row),
          terms.b(row),
          u);
    }
  }

  /** As above, for the input that the controller chose itself. */
  static void requireSafe(Case c, double[] x, Terms terms, double[] u) {
    requireSafe(c, x, terms, u, new Demand(c.subject().problem(), terms).desired());
  }

  static void requireFinite(double[] u) {
    if (!Vectors.isFinite(u)) {
      throw Violation.by(0, "it returned u = {} with status ok", u);
    }
  }

  private static void requireOk(Status status) {
    if (status != Status.OK) {
      throw NotClaimed.here("the status is " + status.label());
    }
  }
}
