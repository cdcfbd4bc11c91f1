package org.sidestep.internal.guard;

import java.util.BitSet;
import org.jspecify.annotations.Nullable;
import org.sidestep.internal.compile.CompiledModel;
import org.sidestep.internal.culling.BarrierGrid;
import org.sidestep.internal.kernel.BarrierQuery;
import org.sidestep.internal.kernel.BarrierQuery.Purpose;
import org.sidestep.internal.kernel.BarrierValues;
import org.sidestep.model.Model;
import org.sidestep.model.Problem;

/**
 * The enforced barriers at each point of a {@link HeldPath}, in one order. It leaves out those that
 * a grid's interval bounds show to be positive on a box round the path. For one thread.
 */
final class PathBarriers {
  final BarrierValues[] at = new BarrierValues[HeldPath.POINTS];

  private final Model model;
  private final @Nullable BarrierGrid grid;
  private final double[] robust;
  private final double[] low;
  private final double[] high;
  private final BitSet near;

  PathBarriers(Problem problem) {
    model = problem.model();
    grid =
        model instanceof CompiledModel compiled && problem.culling()
            ? compiled.grid(BarrierQuery.of(Purpose.LEAST, model.degree() - 1, 0)).orElse(null)
            : null;
    robust = problem.robustBounds();
    low = new double[model.states()];
    high = new double[model.states()];
    near = new BitSet(model.barrierCount());
    for (int k = 0; k < at.length; k++) {
      at[k] = new BarrierValues(model.barrierCount(), model.states());
    }
  }

  void evaluate(HeldPath path, double period) {
    boolean culled = grid != null && markNear(grid, path, period);
    for (int k = 0; k < at.length; k++) {
      if (culled) {
        ((CompiledModel) model).enforcedBarriers(path.states[k], near, at[k]);
      } else {
        model.enforcedBarriers(path.states[k], at[k].values, at[k].gradients);
        at[k].count = model.barrierCount();
      }
    }
  }

  /** The box holds the control points of the cubics that join the points of the path. */
  private boolean markNear(BarrierGrid cells, HeldPath path, double period) {
    double third = period / 6;
    for (int i : cells.axes) {
      double least = path.states[0][i];
      double most = least;
      for (int k = 0; k < at.length; k++) {
        double x = path.states[k][i];
        double before = k == 0 ? x : x - third * path.velocities[k][i];
        double after = k == at.length - 1 ? x : x + third * path.velocities[k][i];
        least = before < least ? before : least;
        least = after < least ? after : least;
        most = before > most ? before : most;
        most = after > most ? after : most;
      }
      double doubt = path.error[i] + period * robust[i];
      low[i] = least - doubt;
      high[i] = most + doubt;
    }
    near.clear();
    return cells.mark(low, high, 0, near);
  }
}
