package example;

import org.sidestep.control.Conditions;
import org.sidestep.control.Controller;
import org.sidestep.control.Status;
import org.sidestep.model.Enforcement;
import org.sidestep.model.Model;
import org.sidestep.model.Problem;
import org.sidestep.model.SafeSet;

/**
 * A CBF-QP with one more row, solved by trying its active sets:
 *
 * <pre>
 *   minimise ½‖u − r‖²  subject to  F_h + b·u ≥ 0
 *                                   t·(f + G u) ≥ speed (1 − d/reach)
 * </pre>
 *
 * <p>t is the unit tangent of the barrier's level curve, and d = h/‖∇h‖. On the boundary the state
 * must keep moving, so it cannot rest there; beyond the reach the row lets it go.
 */
final class CirculationController implements Controller {
  private final Model model;
  private final Conditions conditions;
  private final SafeSet safe;
  private final double side;
  private final double speed;
  private final double reach;
  private final double[] normal = new double[2];
  private final double[] f = new double[2];
  private final double[][] g;
  private final double[] c;

  CirculationController(Problem problem, double side, double speed, double reach) {
    model = problem.model();
    conditions = Conditions.of(problem, Enforcement.SMOOTH_MINIMUM);
    safe = SafeSet.enforced(problem, Enforcement.SMOOTH_MINIMUM);
    this.side = side;
    this.speed = speed;
    this.reach = reach;
    g = new double[2][model.inputs()];
    c = new double[model.inputs()];
  }

  @Override
  public Status control(double[] x, double[] u) {
    Status status = conditions.update(x) ? conditions.desired(x, u) : Status.NOT_FINITE;
    if (status != Status.OK) {
      return conditions.refuse(status, u);
    }
    double[] b = conditions.cbfRow(0);
    double safety = conditions.cbfOffset(0) + dot(b, u);
    double circulation = circulationRow(x) + dot(c, u);
    if (safety >= 0 && circulation >= 0) {
      return Status.OK;
    }
    // u = r + λ b + μ c, with both multipliers non-negative and each zero unless its row binds.
    double bb = dot(b, b);
    double bc = dot(b, c);
    double cc = dot(c, c);
    double lambda = -safety / bb;
    double mu = -circulation / cc;
    if (safety < 0 && circulation + lambda * bc >= 0) {
      mu = 0;
    } else if (circulation < 0 && safety + mu * bc >= 0) {
      lambda = 0;
    } else {
      double determinant = bb * cc - bc * bc;
      if (!(determinant > 1e-12 * bb * cc)) {
        return conditions.refuse(Status.INFEASIBLE, u);
      }
      lambda = (bc * circulation - cc * safety) / determinant;
      mu = (bc * safety - bb * circulation) / determinant;
    }
    for (int j = 0; j < u.length; j++) {
      u[j] += lambda * b[j] + mu * c[j];
    }
    return Double.isFinite(lambda + mu) ? Status.OK : conditions.refuse(Status.INFEASIBLE, u);
  }

  /** Fills in c and returns e, for the row e + c·u ≥ 0. It is scaled by ‖∇h‖, which may be 0. */
  private double circulationRow(double[] x) {
    double h = safe.value(x, normal);
    model.drift(x, f);
    model.inputMatrix(x, g);
    double t0 = -side * normal[1];
    double t1 = side * normal[0];
    for (int j = 0; j < c.length; j++) {
      c[j] = t0 * g[0][j] + t1 * g[1][j];
    }
    return t0 * f[0] + t1 * f[1] - speed * (Math.sqrt(dot(normal, normal)) - h / reach);
  }

  private static double dot(double[] a, double[] b) {
    double sum = 0;
    for (int j = 0; j < a.length; j++) {
      sum += a[j] * b[j];
    }
    return sum;
  }
}
