package org.sidestep.escape;

import org.sidestep.InputException;
import org.sidestep.control.Conditions;
import org.sidestep.control.Controller;
import org.sidestep.control.Status;
import org.sidestep.control.SwitchingController;
import org.sidestep.internal.numeric.Vectors;
import org.sidestep.model.Model;
import org.sidestep.model.Problem;

/**
 * When {@code dcp-escape} switches. With progress = V̇ under dcp ÷ V̇ under r,
 *
 * <pre>
 *   dcp → following    progress &lt; stall, within the stand-off of the boundary;
 *                      target := V − min(0.05 V, standoff ‖∇V‖)
 *   following → dcp    V &lt; target, r leads away from the obstacle, and progress is well over stall
 * </pre>
 *
 * <p>V must fall by a set distance between the two, so they cannot chatter. Where V is least on a
 * level of h, r leads away from it, so following ends within a lap if the goal is on this side of
 * that level. A whole lap means that the way lies through a gap that is closed at that level, and
 * the stand-off then shrinks. For one thread; no call allocates.
 */
final class EscapeLaw implements SwitchingController {
  private static final int DCP = 0;
  private static final int FOLLOWING = 1;
  private static final int CLEARING = 2;

  /** The most that V must fall before following can end, as a share of V. */
  private static final double GAIN_IN_V = 0.05;

  /**
   * Clearing starts this many stand-offs inside the smooth minimum's boundary, and ends outside.
   */
  private static final double CLEARING_STARTS = 1e-5;

  private static final double CLEARING_ENDS = 1e-2;

  /** A lap goes this many stand-offs from where it began, and comes back within half of that. */
  private static final double LAP_RADIUS = 12;

  /** Each fruitless lap divides the stand-off by this, at most {@link #MOST_LAPS} times. */
  private static final double SHRINKAGE = 30;

  private static final int MOST_LAPS = 2;

  private final Model model;
  private final Controller dcp;
  private final Manoeuvres manoeuvres;
  private final Conditions conditions;
  private final double stall;
  private final double[] input;
  private final double[] gradient;
  private int mode;
  private double standoff;
  private int laps;
  private double target;
  private double level;
  private boolean underWay;

  EscapeLaw(Problem problem, Controller dcp, Manoeuvres manoeuvres, double stall) {
    this.dcp = dcp;
    this.manoeuvres = manoeuvres;
    this.stall = stall;
    model = problem.model();
    conditions = manoeuvres.conditions;
    input = new double[model.inputs()];
    gradient = new double[model.states()];
    standoff = manoeuvres.standoff;
  }

  @Override
  public void reset() {
    mode = DCP;
    standoff = manoeuvres.standoff;
    laps = 0;
  }

  @Override
  public int mode() {
    return mode;
  }

  @Override
  public Status controlInMode(double[] x, double[] u) {
    if (mode == DCP) {
      return dcp.control(x, u);
    }
    if (u.length != input.length) {
      throw new InputException(
          "the input has " + u.length + " entries, but the model needs " + input.length);
    }
    Status status = manoeuvres.update(x);
    if (status != Status.OK) {
      return conditions.refuse(status, u);
    }
    return mode == FOLLOWING ? manoeuvres.follow(x, level, u) : manoeuvres.clear(x, u);
  }

  @Override
  public double guard(double[] x) {
    // Where there is no input the mode goes on, and its own status says why.
    if (manoeuvres.update(x) != Status.OK) {
      return -1;
    }
    double guard =
        switch (mode) {
          case DCP -> Math.max(wedged(), stalled(x));
          case FOLLOWING -> Math.max(freed(x), lapped(x));
          default -> manoeuvres.distance() / manoeuvres.standoff - CLEARING_ENDS;
        };
    return Double.isNaN(guard) ? -1 : Math.max(-1, Math.min(guard, 1));
  }

  @Override
  public void switchMode(double[] x) {
    if (manoeuvres.update(x) != Status.OK) {
      return;
    }
    if (mode == FOLLOWING) {
      if (freed(x) >= lapped(x)) {
        reset();
      } else if (underWay) {
        laps++;
        standoff /= SHRINKAGE;
      } else {
        underWay = true;
        return;
      }
    }
    if (wedged() >= 0) {
      mode = CLEARING;
    } else if (stalled(x) >= 0) {
      startFollowing(x);
    } else {
      mode = DCP;
    }
  }

  private void startFollowing(double[] x) {
    mode = FOLLOWING;
    underWay = false;
    double v = model.lyapunov(x, gradient);
    target = v - Math.min(GAIN_IN_V * v, standoff * Vectors.norm(gradient));
    level = manoeuvres.level(standoff);
    manoeuvres.mark(x);
  }

  /** Not negative once the state has left the mark, and again once it is back. */
  private double lapped(double[] x) {
    double away = manoeuvres.fromMark(x) / (LAP_RADIUS * manoeuvres.standoff);
    if (laps == MOST_LAPS) {
      return -1;
    }
    return underWay ? Math.min(0.5 - away, manoeuvres.facingMark()) : away - 1;
  }

  /**
   * Not negative where the smooth minimum is. A safe start can lie there, and dcp would carry it
   * along a level of the smooth minimum into an obstacle.
   */
  private double wedged() {
    return model.barrierCount() == 1
        ? -1
        : -manoeuvres.distance() / manoeuvres.standoff - CLEARING_STARTS;
  }

  private double stalled(double[] x) {
    double near = 1 - manoeuvres.distance() / standoff;
    // Far from a switch, any negative value will do, and dcp need not be asked.
    return near <= -1 ? -1 : Math.min(near, stall - progress(x));
  }

  private double freed(double[] x) {
    double[] b = conditions.cbfRow(0);
    double drift = conditions.cbfOffset(0) - model.barrierRate(conditions.barrier(0));
    double rise = drift;
    double size = Math.abs(drift);
    for (int j = 0; j < b.length; j++) {
      rise += b[j] * manoeuvres.admissibleDesired(j);
      size += Math.abs(b[j] * manoeuvres.admissibleDesired(j));
    }
    double away = size > 0 ? rise / size : 1;
    double lower = 1 - conditions.lyapunov() / target;
    return Math.min(Math.min(lower, away), progress(x) - (1 + stall) / 2);
  }

  /** V̇ under dcp as a share of V̇ under r; 1 where r itself does not lower V. */
  private double progress(double[] x) {
    double[] a = conditions.clfRow();
    double drift = conditions.clfOffset() - model.lyapunovRate(conditions.lyapunov());
    double wanted = drift;
    for (int j = 0; j < a.length; j++) {
      wanted += a[j] * manoeuvres.admissibleDesired(j);
    }
    return wanted < 0 && dcp.control(x, input) == Status.OK
        ? (drift + Vectors.dot(a, input)) / wanted
        : 1;
  }
}
