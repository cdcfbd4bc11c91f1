package org.sidestep.internal.guard;

import org.sidestep.internal.numeric.Vectors;
import org.sidestep.model.Model;
import org.sidestep.model.Problem;

/**
 * Whether an input keeps every enforced barrier ψ above a small margin while it is held. The lower
 * orders of a barrier then follow. A ψ that is already under the margin must not fall. For one
 * thread.
 *
 * <p>On each half of the tick, ψ is bounded below in two ways, and both must pass: by its tangent,
 * which is a bound if ψ is convex along the path, and by the Bernstein coefficients of the cubic
 * through its values and rates at the two ends, less the errors of that cubic and of the path.
 */
final class TickCheck {
  private final Model model;
  private final HeldPath path;
  private final PathBarriers barriers;
  private final double[] robust;
  private final double[] sizes;
  private final double[][] g;
  private final double[] row;
  private final double[] values = new double[HeldPath.POINTS];
  private final double[] rates = new double[HeldPath.POINTS];
  private double period;

  // The barrier that is being judged: it must stay above floor + t * rise.
  private int entry;
  private double unit;
  private double floor;
  private double rise;

  // The bound that fails by most, as a rate in its barrier's unit.
  private double shortfall;
  private int worstEntry;
  private int worstPoint;
  private double worstUnit;

  TickCheck(Problem problem) {
    model = problem.model();
    path = new HeldPath(model);
    barriers = new PathBarriers(problem);
    robust = problem.robustBounds();
    sizes = Guard.sizes(problem);
    g = new double[model.states()][model.inputs()];
    row = new double[model.inputs()];
  }

  /** Whether the input is safe for the period. It is not where anything is undefined. */
  boolean passes(double[] x, double[] u, double period) {
    this.period = period;
    shortfall = Double.NaN;
    if (!path.predict(x, u, period)) {
      return false;
    }
    barriers.evaluate(path, period);
    shortfall = 0;
    for (entry = 0; entry < barriers.at[0].count; entry++) {
      judgeBarrier(x);
    }
    return shortfall == 0;
  }

  private void judgeBarrier(double[] x) {
    double travel = 0;
    double doubt = 0;
    unit = 0;
    for (int k = 0; k < HeldPath.POINTS; k++) {
      double[] gradient = barriers.at[k].gradients[entry];
      double size = 0;
      double drift = 0;
      double rate = 0;
      for (int i = 0; i < x.length; i++) {
        double slope = Math.abs(gradient[i]);
        rate += gradient[i] * path.velocities[k][i];
        size += slope * (Math.abs(x[i]) + sizes[i]);
        drift += slope * (path.error[i] + period * robust[i]);
        travel += k == 0 ? slope * Math.abs(path.states[2][i] - x[i]) : 0;
      }
      values[k] = barriers.at[k].values[entry];
      rates[k] = rate;
      unit = size > unit ? size : unit;
      doubt = drift > doubt ? drift : doubt;
    }
    double margin = Guard.MARGIN * unit;
    floor = values[0] < margin ? values[0] : margin;
    // Under the margin a state that moves must gain, or rounding could take it out step by step.
    rise = (doubt + (values[0] < margin ? Math.min(margin, travel) / 2 : 0)) / period;
    double half = period / 2;
    // How far the cubic over the whole tick misses the middle: 16 times the error over a half.
    double miss =
        (values[0] - values[1]) / 2
            + (values[2] - values[1]) / 2
            + period * (rates[0] - rates[2]) / 8;
    double error = Math.abs(miss) / 2;
    for (int k = 0; k < 2; k++) {
      double start = k * half;
      require(values[k] + half * rates[k], start + half, k);
      require(values[k] + half / 3 * rates[k] - error, start + half / 3, k);
      require(values[k + 1] - half / 3 * rates[k + 1] - error, start + 2 * half / 3, k + 1);
      require(values[k + 1], start + half, k + 1);
    }
  }

  /** Notes a lower bound on ψ at a time, which was found from a point of the path. */
  private void require(double bound, double time, int point) {
    double lack = floor + time * rise - bound;
    if (lack <= 0) {
      return;
    }
    double rate = (lack / unit + Guard.MARGIN) / time;
    if (rate > shortfall || Double.isNaN(rate)) {
      shortfall = rate;
      worstEntry = entry;
      worstPoint = point;
      worstUnit = unit;
    }
  }

  /**
   * After an input has failed, adds the linear condition that would make up its worst shortfall.
   *
   * @return false if there is none, or no room for it
   */
  boolean addCondition(double[] u, NearestInput conditions) {
    if (!Double.isFinite(shortfall)) {
      return false;
    }
    model.inputMatrix(path.states[worstPoint], g);
    double[] gradient = barriers.at[worstPoint].gradients[worstEntry];
    for (int j = 0; j < row.length; j++) {
      row[j] = 0;
      for (int i = 0; i < g.length; i++) {
        row[j] += gradient[i] / worstUnit * g[i][j];
      }
    }
    return conditions.add(row, Vectors.dot(row, u) + Guard.OVERSHOOT * shortfall);
  }
}
