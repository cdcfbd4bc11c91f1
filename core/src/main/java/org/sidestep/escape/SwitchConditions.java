package org.sidestep.escape;

import org.sidestep.control.Conditions;
import org.sidestep.control.Controller;
import org.sidestep.control.Status;
import org.sidestep.internal.numeric.Vectors;
import org.sidestep.model.Model;

/**
 * When following starts and ends. With progress = V̇ under dcp ÷ V̇ under r,
 *
 * <pre>
 *   dcp → following    progress &lt; stall, within the stand-off of the boundary;
 *                      target := V − min(0.05 V, standoff ‖∇V‖)
 *   following → dcp    V &lt; target, r leads away from the obstacle, and progress is well over stall
 * </pre>
 *
 * <p>V must fall by a set distance between the two, so they cannot chatter. Each method needs the
 * follower to be at the state given. For one thread; no call allocates.
 */
final class SwitchConditions {
  /** The most that V must fall before following can end, as a fraction of V. */
  private static final double REQUIRED_DECREASE = 0.05;

  private final Model model;
  private final Controller dcp;
  private final BoundaryFollower follower;
  private final Conditions conditions;
  private final double stall;
  private final double[] input;
  private final double[] gradient;

  SwitchConditions(Model model, Controller dcp, BoundaryFollower follower, double stall) {
    this.model = model;
    this.dcp = dcp;
    this.follower = follower;
    this.stall = stall;
    conditions = follower.conditions;
    input = new double[model.inputs()];
    gradient = new double[model.states()];
  }

  /** Not negative where dcp has stalled. */
  double stallGuard(double[] x, double standoff) {
    double near = 1 - follower.distance() / standoff;
    // Far from a switch, any negative value will do, and dcp need not be asked.
    return near <= -1 ? -1 : Math.min(near, stall - progress(x));
  }

  /** The value below which V must fall after a stall at x. */
  double target(double[] x, double standoff) {
    double v = model.lyapunov(x, gradient);
    return v - Math.min(REQUIRED_DECREASE * v, standoff * Vectors.norm(gradient));
  }

  /** Not negative where following may end. */
  double exitGuard(double[] x, double target) {
    if (follower.distance() == Double.POSITIVE_INFINITY) {
      return 1; // there is no boundary, as when a live table has become empty
    }
    double[] b = conditions.cbfRow(0);
    double rise = follower.barrierDrift();
    double size = Math.abs(rise);
    for (int j = 0; j < b.length; j++) {
      rise += b[j] * follower.admissibleDesired(j);
      size += Math.abs(b[j] * follower.admissibleDesired(j));
    }
    double away = size > 0 ? rise / size : 1;
    double lower = 1 - conditions.lyapunov() / target;
    return Math.min(Math.min(lower, away), progress(x) - (1 + stall) / 2);
  }

  /** V̇ under dcp as a fraction of V̇ under r; 1 where r itself does not lower V. */
  private double progress(double[] x) {
    double[] a = conditions.clfRow();
    double drift = conditions.clfOffset() - model.lyapunovRate(conditions.lyapunov());
    double wanted = drift;
    for (int j = 0; j < a.length; j++) {
      wanted += a[j] * follower.admissibleDesired(j);
    }
    return wanted < 0 && dcp.control(x, input) == Status.OK
        ? (drift + Vectors.dot(a, input)) / wanted
        : 1;
  }
}
