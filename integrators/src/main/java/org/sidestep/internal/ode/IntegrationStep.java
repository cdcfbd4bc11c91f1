package org.sidestep.internal.ode;

import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import org.apache.commons.math3.analysis.solvers.BrentSolver;
import org.jspecify.annotations.Nullable;
import org.sidestep.internal.loop.Resolution;
import org.sidestep.internal.loop.StateScales;

/** A stretch of a run within one step of the integrator, which can be read at any instant. */
public final class IntegrationStep {
  public final PathPoint first;
  public final PathPoint last;
  private final DoubleFunction<PathPoint> path;

  /** Whether the path is of degree up to 7 and has the rates of its ends; otherwise it is cubic. */
  private final boolean highOrder;

  private @Nullable BezierPath polynomial;

  /** A step whose points, from the time of the first to that of the last, are given by a path. */
  public IntegrationStep(
      DoubleFunction<PathPoint> path, boolean highOrder, PathPoint first, PathPoint last) {
    this.path = path;
    this.highOrder = highOrder;
    this.first = first;
    this.last = last;
  }

  /** A step of no length. */
  public static IntegrationStep instant(PathPoint point) {
    return new IntegrationStep(time -> point, false, point, point);
  }

  /** The cubic that has the states and the rates of two points. */
  public static IntegrationStep cubic(PathPoint first, PathPoint last) {
    double duration = last.time - first.time;
    double[][] powers = new double[3][first.y.length];
    for (int i = 0; i < first.y.length; i++) {
      double change = last.y[i] - first.y[i];
      powers[0][i] = duration * first.rate[i];
      powers[1][i] = 3 * change - duration * (2 * first.rate[i] + last.rate[i]);
      powers[2][i] = duration * (first.rate[i] + last.rate[i]) - 2 * change;
    }
    return cubic(first, last, powers);
  }

  /** The cubic with these coefficients of θ, θ² and θ³, for a share θ of the step. */
  static IntegrationStep cubic(PathPoint first, PathPoint last, double[][] powers) {
    double duration = last.time - first.time;
    DoubleFunction<PathPoint> path =
        time -> {
          double share = (time - first.time) / duration;
          double[] y = first.y.clone();
          double[] rate = new double[y.length];
          for (int i = 0; i < y.length; i++) {
            y[i] += share * (powers[0][i] + share * (powers[1][i] + share * powers[2][i]));
            rate[i] =
                (powers[0][i] + share * (2 * powers[1][i] + 3 * share * powers[2][i])) / duration;
          }
          return new PathPoint(time, y, rate);
        };
    return new IntegrationStep(path, false, first, last);
  }

  /** Saves the fitting of the {@link #polynomial}, where the integrator has it already. */
  void setPolynomial(BezierPath known) {
    polynomial = known;
  }

  /**
   * The path as a polynomial. It has the plant's and the controller's states, of which there are
   * this many.
   */
  public BezierPath polynomial(int states) {
    if (polynomial == null) {
      polynomial = BezierPath.through(first, at(1.0 / 3), at(2.0 / 3), last, highOrder, states);
    }
    return polynomial;
  }

  /** The point at a time within this step. */
  public PathPoint atTime(double time) {
    if (time <= first.time || time >= last.time) {
      return time <= first.time ? first : last;
    }
    return path.apply(time);
  }

  /** The path continued to a time after this step. */
  double[] beyond(double time) {
    return path.apply(time).y;
  }

  /** The part of this step from one of its points. */
  public IntegrationStep from(PathPoint start) {
    return new IntegrationStep(path, highOrder, start, last);
  }

  public double duration() {
    return last.time - first.time;
  }

  /** The point a share of the way through. */
  public PathPoint at(double share) {
    return between(first, last, share);
  }

  /** The point a share of the way between two points of this step. */
  public PathPoint between(PathPoint a, PathPoint b, double share) {
    if (share <= 0 || share >= 1) {
      return share <= 0 ? a : b;
    }
    return path.apply(a.time + share * (b.time - a.time));
  }

  /** The part of this step up to one of its points. */
  public IntegrationStep until(PathPoint end) {
    return new IntegrationStep(path, highOrder, first, end);
  }

  /** Roughly how many boxes the plant crosses. */
  public double travel(StateScales scales) {
    return duration()
        * Math.max(scales.speed(first.y, first.rate), scales.speed(last.y, last.rate));
  }

  /** The point at or just past a zero of a signal whose sign differs at two points of this step. */
  public PathPoint zero(PathPoint a, PathPoint b, ToDoubleFunction<PathPoint> signal) {
    return zero(a, b, signal, Resolution.NEGLIGIBLE);
  }

  /** The same, to within a share of the way between the two. */
  public PathPoint zero(
      PathPoint a, PathPoint b, ToDoubleFunction<PathPoint> signal, double resolution) {
    double root = root(share -> signal.applyAsDouble(between(a, b, share)), resolution);
    return between(a, b, root + 4 * resolution);
  }

  /**
   * The point at which a signal that is negative at one point of this step, and not at a later one,
   * ceases to be so. It is located to rounding, and the signal is not negative there.
   */
  public PathPoint rise(PathPoint a, PathPoint b, ToDoubleFunction<PathPoint> signal) {
    DoubleUnaryOperator along =
        share -> {
          double value = signal.applyAsDouble(between(a, b, share));
          return value == 0 ? Double.MIN_NORMAL : value;
        };
    double past = Math.ulp(0.5);
    double root = root(along, past);
    for (; root < 1 && !(along.applyAsDouble(root) >= 0); past *= 2) {
      root += past;
    }
    return between(a, b, root);
  }

  private static double root(DoubleUnaryOperator along, double resolution) {
    return new BrentSolver(Math.ulp(0.5), resolution, 0)
        .solve(Integer.MAX_VALUE, share -> clearOfUnderflow(along.applyAsDouble(share)), 0, 1);
  }

  /** The solver tests signs by multiplying values, which must not underflow or be NaN. */
  private static double clearOfUnderflow(double value) {
    if (value == 0 || Double.isNaN(value)) {
      return 0;
    }
    double least = Math.sqrt(Resolution.TINY);
    return Math.copySign(Math.min(Math.max(Math.abs(value), least), 1 / least), value);
  }
}
