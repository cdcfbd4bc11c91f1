package org.sidestep.internal.switching;

import java.util.Arrays;
import org.sidestep.internal.loop.ClosedLoop;
import org.sidestep.internal.loop.Resolution;
import org.sidestep.internal.loop.StateScales;
import org.sidestep.internal.ode.BezierPath;
import org.sidestep.internal.ode.IntegrationStep;

/** Converts between the y of a loop and its coordinates: the plant's states and then the time. */
final class Coordinates {
  /** The index of the time. */
  final int time;

  final double horizon;
  final StateScales scales;
  private final boolean clock;

  Coordinates(ClosedLoop loop, StateScales scales, double horizon) {
    this.scales = scales;
    this.horizon = horizon;
    time = loop.visible;
    clock = loop.states > loop.visible;
  }

  /** The extent of the problem along a coordinate. */
  double width(int coordinate) {
    return coordinate < time ? scales.width(coordinate) : horizon;
  }

  double[] of(double t, double[] y) {
    double[] point = Arrays.copyOf(y, time + 1);
    point[time] = t;
    return point;
  }

  BezierPath of(IntegrationStep step) {
    return step.polynomial(scales.size()).withTime(time, step.first.time, step.last.time);
  }

  /** Writes a box that holds a step. */
  void enclose(IntegrationStep step, double[] low, double[] high) {
    step.polynomial(scales.size()).enclose(time, low, high);
    low[time] = step.first.time;
    high[time] = step.last.time;
  }

  /** A copy of y that has been moved to a point. */
  double[] state(double[] point, double[] y) {
    double[] moved = y.clone();
    System.arraycopy(point, 0, moved, 0, clock ? time + 1 : time);
    return moved;
  }

  /** A share of the local size of each coordinate at y, but no less than its rounding. */
  double[] sizes(double[] y, double share) {
    double[] sizes = Arrays.copyOf(scales.local(y), time + 1);
    for (int i = 0; i < time; i++) {
      sizes[i] = Math.max(share * sizes[i], Resolution.of(y[i]));
    }
    sizes[time] = Math.max(share * horizon, Resolution.of(horizon));
    return sizes;
  }

  /** The rate of a function with this gradient, where y has this derivative. */
  double rateOf(double[] gradient, double[] rate) {
    double sum = gradient[time];
    for (int i = 0; i < time; i++) {
      sum += gradient[i] * rate[i];
    }
    return sum;
  }

  /** The most that a function with this gradient changes, as each coordinate does by its size. */
  static double change(double[] gradient, double[] sizes) {
    double sum = 0;
    for (int i = 0; i < gradient.length; i++) {
      sum += Math.abs(gradient[i]) * sizes[i];
    }
    return sum;
  }
}
