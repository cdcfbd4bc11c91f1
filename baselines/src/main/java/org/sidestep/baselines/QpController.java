package org.sidestep.baselines;

import org.sidestep.control.Controller;

/** A controller that can show the quadratic program behind its input. One thread only. */
public interface QpController extends Controller {
  /** The program at a state, with its answer. Unlike {@link #control}, this always allocates. */
  QpSolution solve(double[] x);

  /** As {@link #solve(double[])}, at given states of the controller's own, if it has any. */
  default QpSolution solve(double[] x, double[] memory) {
    return solve(x);
  }
}
