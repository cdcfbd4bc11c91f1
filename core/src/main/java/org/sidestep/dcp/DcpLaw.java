package org.sidestep.dcp;

import org.sidestep.control.Conditions;
import org.sidestep.control.Status;
import org.sidestep.internal.box.BoxProjection;
import org.sidestep.internal.form.Adaptable;
import org.sidestep.internal.form.InputLimits;
import org.sidestep.internal.kernel.FusedController;
import org.sidestep.internal.kernel.FusedLaw;
import org.sidestep.internal.numeric.Vectors;
import org.sidestep.internal.turning.TurnField;
import org.sidestep.lcp.TriangularLcp;
import org.sidestep.model.Enforcement;
import org.sidestep.model.Problem;

/**
 * The definition of the DCP law.
 *
 * <pre>
 *   u = −a ū_l + (b + k w_p) ū_h
 *   0 ≤ (ū_l, ū_h) ⊥ [‖a‖², 0; −a·b, ‖b‖²] (ū_l, ū_h) + (−F_l, F_h) ≥ 0
 * </pre>
 *
 * <p>The first row gives r = −a ū_l. The second is solved for ‖b‖ ū_h, so that no norm is squared
 * and any scale of h works. An input outside the limits is then projected on the part of the box
 * that meets the CBF condition.
 */
final class DcpLaw implements DcpController, Adaptable, FusedController {
  final FusedLaw fused;
  private final Conditions conditions;
  private final TurnField field;
  private final double gain;
  private final InputLimits limits;
  private final boolean nominal;
  private final double[] desired;
  private final double[] normal;
  private final double[] turn;
  private double correcting;
  private boolean saturated;

  DcpLaw(Problem problem, double gain, TurnField field, FusedLaw fused) {
    this.fused = fused;
    this.field = field;
    this.gain = gain;
    conditions = Conditions.of(problem, Enforcement.SMOOTH_MINIMUM);
    limits = new InputLimits(problem);
    nominal = problem.nominal().isPresent();
    desired = new double[problem.model().inputs()];
    normal = new double[desired.length];
    turn = new double[desired.length];
  }

  @Override
  public Status control(double[] x, double[] u) {
    return fused.control(x, u) ? Status.OK : plainControl(x, u);
  }

  @Override
  public FusedLaw fusedLaw() {
    return fused;
  }

  private Status plainControl(double[] x, double[] u) {
    Status status = conditions.update(x) ? conditions.desired(x, desired) : Status.NOT_FINITE;
    return status == Status.OK ? correct(x, u) : conditions.refuse(status, u);
  }

  @Override
  public Status filter(double[] x, double[] wanted, double[] u) {
    Vectors.requireLength("input", wanted, desired.length);
    System.arraycopy(wanted, 0, desired, 0, desired.length);
    return conditions.update(x) && Vectors.isFinite(desired)
        ? correct(x, u)
        : conditions.refuse(Status.NOT_FINITE, u);
  }

  private Status correct(double[] x, double[] u) {
    Vectors.requireLength("input", u, desired.length);
    double[] b = conditions.cbfRow(0);
    double offset = conditions.cbfOffset(0);
    double length = Vectors.norm(b);
    double push = TriangularLcp.scalar(length, offset + Vectors.dot(b, desired));
    if (length == 0) {
      if (push > 0) {
        return conditions.refuse(Status.INFEASIBLE, u);
      }
      length = 1; // b = 0 has no direction, and needs none
    }
    correcting = push / length;
    for (int j = 0; j < u.length; j++) {
      normal[j] = b[j] / length;
    }
    field.apply(x, normal, turn);
    double turning = gain == 0 ? 0 : gain * correcting;
    for (int j = 0; j < u.length; j++) {
      u[j] = desired[j] + push * normal[j] + turning * turn[j];
    }
    if (!Vectors.isFinite(u)) {
      return conditions.refuse(Status.NOT_FINITE, u);
    }
    saturated = limits.update(x) && !limits.contains(u);
    if (saturated && !BoxProjection.project(u, limits.low, limits.high, b, offset)) {
      return conditions.refuse(Status.INFEASIBLE, u);
    }
    return Status.OK;
  }

  @Override
  public DcpController adaptedTo(Problem problem) {
    return new AdaptedDcp(this, problem);
  }

  static DcpSolution refusal(Status status, double[] u) {
    double[] zero = new double[u.length];
    return new DcpSolution(status, u, zero, zero, 0, 0, 0, 0, false);
  }

  @Override
  public DcpSolution solve(double[] x) {
    double[] u = new double[desired.length];
    Status status = plainControl(x, u);
    if (status != Status.OK) {
      return refusal(status, u);
    }
    double[] a = conditions.clfRow();
    double effort = Vectors.norm(desired);
    return new DcpSolution(
        status,
        u,
        desired,
        turn,
        nominal || effort == 0 ? 0 : effort / Vectors.norm(a),
        correcting,
        -(conditions.clfOffset() + Vectors.dot(a, u)),
        conditions.cbfOffset(0) + Vectors.dot(conditions.cbfRow(0), u),
        saturated);
  }
}
