package org.sidestep.internal.qp;

import org.sidestep.control.Status;
import org.sidestep.internal.numeric.Vectors;

/**
 * The KKT solution for one CBF row, perhaps a relaxed CLF row after it, and no limits. With the
 * centre c, n = −b/‖b‖, and a⊥ the part of a across n:
 *
 * <pre>
 *   u = c − λ a             λ = max(F_l + a·c, 0)  / (‖a‖²  + 1/p)    if that is safe; else
 *   u = c′ − λ a⊥           λ = max(F_l + a·c′, 0) / (‖a⊥‖² + 1/p)    c′ = c moved onto the CBF row
 * </pre>
 *
 * <p>Nothing is allocated. One thread only.
 */
public final class ClosedFormSolver implements QpSolver {
  private final QuadraticProgram program;
  private final boolean relaxed;
  private final double[] normal;
  private final double[] clfNormal;

  public ClosedFormSolver(QuadraticProgram program) {
    this.program = program;
    relaxed = program.size > program.inputs;
    normal = new double[program.size];
    clfNormal = new double[program.size];
  }

  @Override
  public Status solve() {
    program.beginSolving();
    double clfLength = relaxed ? program.unitNormal(1, clfNormal) : 1;
    if (relaxed) {
      program.multipliers[1] = descend(clfLength, 1);
    }
    if (!(program.violation(0) > 0)) {
      return Status.OK;
    }
    double length = program.unitNormal(0, normal);
    if (length == 0) {
      return Status.INFEASIBLE;
    }
    program.resetToCentre();
    double multiplier = program.violation(0) / length;
    move(normal, multiplier);
    if (relaxed) {
      // The second pass removes what rounding left of the first.
      double along = orthogonaliseClfNormal() + orthogonaliseClfNormal();
      program.multipliers[1] = descend(clfLength, Vectors.dot(clfNormal, clfNormal));
      multiplier -= program.multipliers[1] * clfLength * along;
    }
    // A long step from a far centre misses the row by its rounding.
    move(normal, program.violation(0) / length);
    program.multipliers[0] = Math.max(multiplier, 0) / length;
    return Status.OK;
  }

  /** Moves against the CLF normal until the CLF row holds, and returns the row's multiplier. */
  private double descend(double length, double normSquared) {
    double step = Math.max(program.violation(1), 0) / length / normSquared;
    move(clfNormal, step);
    return step / length;
  }

  private double orthogonaliseClfNormal() {
    double along = Vectors.dot(clfNormal, normal);
    for (int j = 0; j < clfNormal.length; j++) {
      clfNormal[j] -= along * normal[j];
    }
    return along;
  }

  private void move(double[] against, double distance) {
    for (int j = 0; j < against.length; j++) {
      program.point[j] -= distance * against[j] * program.units[j];
    }
  }
}
