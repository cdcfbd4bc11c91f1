package org.sidestep.internal.guard;

import org.sidestep.internal.kernel.BarrierValues;
import org.sidestep.internal.numeric.Vectors;
import org.sidestep.model.Model;
import org.sidestep.model.Problem;

/**
 * The admissible input whose greatest miss of a barrier's CBF condition is least. A miss is divided
 * by ‖∇ψ‖, so that rescaling a barrier changes nothing. A barrier that no input affects is left
 * out. For one thread; a call allocates nothing. {@code recover.txt} is the same in C.
 */
public final class Recovery {
  /** A miss that exceeds the lowering by less than this share of its terms is rounding. */
  private static final double ROUNDING = 64 * Math.ulp(1.0);

  private final Model model;
  private final NearestInput nearest;
  private final BarrierValues barriers;
  private final double[] robust;
  private final double[] f;
  private final double[][] g;
  private final double[][] rows;
  private final double[] needs;

  /** The recovery of an autonomous problem. */
  public Recovery(Problem problem) {
    model = problem.model();
    nearest = new NearestInput(problem);
    barriers = new BarrierValues(model.barrierCount(), model.states());
    robust = problem.robustBounds();
    f = new double[model.states()];
    g = new double[model.states()][model.inputs()];
    rows = new double[model.barrierCount()][model.inputs()];
    needs = new double[rows.length];
  }

  /** Writes the input. Of several that miss equally, it is the nearest to an admissible one. */
  public void leastMiss(double[] x, double[] rest, double[] u) {
    pose(x);
    System.arraycopy(rest, 0, u, 0, u.length);
    nearest.clear();
    for (int worst = worst(u); worst >= 0 && nearest.add(rows[worst], needs[worst]); ) {
      nearest.solve(rest, u);
      worst = worst(u);
    }
  }

  /** Writes each condition as rows[k]·u ≥ needs[k]. */
  private void pose(double[] x) {
    model.enforcedBarriers(x, barriers.values, barriers.gradients);
    model.drift(x, f);
    model.inputMatrix(x, g);
    for (int k = 0; k < rows.length; k++) {
      double[] gradient = barriers.gradients[k];
      double length = Vectors.norm(gradient);
      double offset = model.barrierRate(k, model.degree(k), barriers.values[k]);
      for (int i = 0; i < f.length; i++) {
        offset += gradient[i] * f[i] - Math.abs(gradient[i]) * robust[i];
      }
      needs[k] = -offset / length;
      for (int j = 0; j < rows[k].length; j++) {
        rows[k][j] = 0;
        for (int i = 0; i < f.length; i++) {
          rows[k][j] += gradient[i] / length * g[i][j];
        }
      }
    }
  }

  /** The condition that an input misses most, or −1 if none is missed by more than must be. */
  private int worst(double[] u) {
    int worst = -1;
    double most = nearest.lowering();
    for (int k = 0; k < rows.length; k++) {
      double met = Vectors.dot(rows[k], u);
      double miss = needs[k] - met - ROUNDING * (Math.abs(needs[k]) + Math.abs(met));
      if (miss > most && Vectors.norm(rows[k]) > 0) {
        most = miss;
        worst = k;
      }
    }
    return worst;
  }
}
