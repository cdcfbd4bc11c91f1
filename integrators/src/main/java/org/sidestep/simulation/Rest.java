package org.sidestep.simulation;

import java.util.function.UnaryOperator;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.hipparchus.ode.OrdinaryDifferentialEquation;
import org.hipparchus.ode.nonstiff.ClassicalRungeKuttaIntegrator;
import org.sidestep.internal.numeric.Vectors;
import org.sidestep.simulation.Step.Point;

/**
 * Decides whether a run has come to rest. A low speed proves nothing: a run is slow near a saddle
 * and in the ghost of a saddle-node, and a stiff one never stops trembling. So a run that lingers
 * is linearised, δ̇ = F + Jδ, and is at rest only if δ stays small for far longer than the horizon.
 * That needs no isolated equilibrium, and an unstable one passes only if nothing excites it. For
 * one run.
 */
final class Rest {
  /** How far a run may have left to go, in local sizes, and be ended early. */
  private static final double SETTLED = 1e-6;

  /** The same, for a run that can go no further anyway. */
  private static final double NEARLY_SETTLED = 1e-4;

  /** A run lingers while it stays within this many times the settled radius. */
  private static final double LINGERING = 10;

  /** The forecast covers at least this many horizons, and this many fastest time constants. */
  private static final double HORIZONS = 10;

  private static final double TIME_CONSTANTS = 1000;

  /** The step of the finite differences, in local sizes: well above a QP solver's noise. */
  private static final double NUDGE = 1e-6;

  private final ClosedLoop loop;
  private final Scales scales;
  private final double horizon;
  private final double hold;
  private final double radius;
  private final double[] sizes;
  private final double[] start;
  private Point anchor;
  private boolean travelled;
  private int lingered;
  private long points;
  private long nextForecast;

  Rest(ClosedLoop loop, Scales scales, double horizon, double hold, double accuracy, Point first) {
    this.loop = loop;
    this.scales = scales;
    this.horizon = horizon;
    this.hold = hold;
    radius = Math.min(Math.max(SETTLED, 100 * accuracy), 1e-3);
    sizes = new double[loop.size];
    start = first.y;
    anchor = first;
    scales.local(start, sizes);
  }

  /** How far from its resting place, in local sizes, a run can be when it is ended early. */
  double radius() {
    return radius;
  }

  /** How far, when it is judged by {@link #endsAtRest}. */
  double lastRadius() {
    return Math.max(radius, NEARLY_SETTLED);
  }

  /** Follows the run to its next step or, under a hold, its next tick; true once it is at rest. */
  boolean settles(Point point) {
    points++;
    if (Scales.apart(point.y, anchor.y, sizes, loop.states) > LINGERING * radius) {
      anchor = point;
      lingered = 0;
      scales.local(point.y, sizes);
      travelled = travelled || Scales.apart(point.y, start, sizes, loop.states) > 1000 * radius;
      return false;
    }
    if (++lingered < 2 || points < nextForecast) {
      return false;
    }
    nextForecast = points + 2 + points / 16;
    return stays(point, radius);
  }

  /** Whether a run that has used up its time or its budget is at rest. */
  boolean endsAtRest(Point point) {
    return stays(point, lastRadius()) || isBalanced(point);
  }

  /**
   * Whether the plant has in fact been still for the last quarter of the run, whatever the
   * forecast: on a saddle by symmetry, say, or while the controller's own state winds up. One that
   * never moved much is only slow, unless it never moved at all.
   */
  private boolean isBalanced(Point point) {
    boolean frozen = Scales.apart(point.y, start, sizes, loop.states) < 1e-14;
    // Measured against the way left to the goal, an approach that is merely slow is not still.
    boolean creeps =
        Math.abs(scales.toGo(point.y) - scales.toGo(anchor.y)) > scales.toGo(point.y) / 1000;
    return (travelled || frozen) && !creeps && point.time > 0 && anchor.time <= 0.75 * point.time;
  }

  private boolean stays(Point point, double within) {
    double[] local = new double[loop.size];
    scales.local(point.y, local);
    UnaryOperator<double[]> field =
        hold > 0 ? y -> overTick(point.time, y) : y -> loop.rate(point.time, y);
    double[][] linear = linearise(field, point.y, local);
    loop.forgive();
    int n = local.length;
    double fastest = 0;
    double speed = 0;
    for (int i = 0; i < n; i++) {
      if (!Vectors.isFinite(linear[i])) {
        return false;
      }
      speed = Math.max(speed, Math.abs(linear[i][n]));
      double sum = 0;
      for (int j = 0; j < n; j++) {
        sum += Math.abs(linear[i][j]);
      }
      fastest = Math.max(fastest, sum);
    }
    if (speed == 0 || fastest < 1e-290) {
      return speed == 0;
    }
    double span = Math.max(HORIZONS * horizon, TIME_CONSTANTS / fastest);
    double time = hold > 0 ? hold : 0.01 / fastest;
    RealMatrix flow = flow(new Array2DRowRealMatrix(linear, false).scalarMultiply(time));
    // The last column of the flow of (δ, 1) is δ, and each squaring doubles the time.
    for (; isSmall(flow.getColumn(n), point, local, within); flow = flow.multiply(flow)) {
      if (time >= span) {
        return true;
      }
      time *= 2;
    }
    return false;
  }

  /** One tick of the sampled loop, or the exponential of a short time of the continuous one. */
  private RealMatrix flow(RealMatrix change) {
    RealMatrix identity = MatrixUtils.createRealIdentityMatrix(change.getRowDimension());
    RealMatrix flow = identity;
    for (int order = hold > 0 ? 1 : 4; order > 0; order--) {
      flow = identity.add(change.multiply(flow).scalarMultiply(1.0 / order));
    }
    return flow;
  }

  /** Small against the state, and against the way that is left to the goal. */
  private boolean isSmall(double[] shift, Point point, double[] local, double within) {
    double toGo = scales.toGo(point.y);
    for (int i = 0; i < local.length; i++) {
      double size = Math.abs(shift[i]);
      if (!(size <= within) || (!scales.isFree(i) && size * local[i] > toGo / 100)) {
        return false;
      }
    }
    return true;
  }

  /**
   * The matrix [J F; 0 0] in local sizes. Beside an undefined state the difference is one-sided.
   */
  private static double[][] linearise(UnaryOperator<double[]> field, double[] y, double[] local) {
    int n = local.length;
    double[][] linear = new double[n + 1][n + 1];
    double[] here = field.apply(y);
    for (int j = 0; j < n; j++) {
      linear[j][n] = here[j] / local[j];
      double[] above = y.clone();
      double[] below = y.clone();
      above[j] += NUDGE * local[j];
      below[j] -= NUDGE * local[j];
      double[] high = field.apply(above);
      double[] low = field.apply(below);
      if (Double.isNaN(high[0])) {
        high = here;
        above = y;
      } else if (Double.isNaN(low[0])) {
        low = here;
        below = y;
      }
      for (int i = 0; i < n; i++) {
        linear[i][j] = (high[i] - low[i]) / (above[j] - below[j]) * local[j] / local[i];
      }
    }
    return linear;
  }

  /** The mean rate over one tick. A hold can unsettle an equilibrium that is otherwise stable. */
  private double[] overTick(double time, double[] y) {
    double[] rate = loop.rate(time, y);
    if (Double.isNaN(rate[0])) {
      return rate;
    }
    // In the displacement, so that rounding in y does not swamp a slow drift.
    OrdinaryDifferentialEquation held =
        new OrdinaryDifferentialEquation() {
          @Override
          public int getDimension() {
            return y.length;
          }

          @Override
          public double[] computeDerivatives(double t, double[] shift) {
            double[] moved = y.clone();
            for (int i = 0; i < moved.length; i++) {
              moved[i] += shift[i];
            }
            return loop.coast(t, moved);
          }
        };
    int steps = 4;
    ClassicalRungeKuttaIntegrator integrator = new ClassicalRungeKuttaIntegrator(hold / steps);
    double[] shift = new double[y.length];
    for (int i = 0; i < steps; i++) {
      shift = integrator.singleStep(held, 0, shift, hold / steps);
    }
    for (int i = 0; i < shift.length; i++) {
      shift[i] /= hold;
    }
    return shift;
  }
}
