package org.sidestep.internal.box;

import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.sidestep.model.Box;
import org.sidestep.model.Problem;

/** Measures boxes, and makes one from another. */
public final class Boxes {
  private Boxes() {}

  /** The length of a box along one axis. */
  public static double side(Box box, int axis) {
    return box.high(axis) - box.low(axis);
  }

  /**
   * A box with some width on every axis, since runs leave the slice on which they start. An axis of
   * no width becomes as wide as the widest, or 2 wide if the box is a point.
   */
  public static Box solid(Box box) {
    double widest = 0;
    for (int i = 0; i < box.size(); i++) {
      widest = Math.max(widest, side(box, i));
    }
    double[] low = new double[box.size()];
    double[] high = new double[box.size()];
    for (int i = 0; i < low.length; i++) {
      double pad = box.high(i) > box.low(i) ? 0 : widest > 0 ? widest / 2 : 1;
      low[i] = box.low(i) - pad;
      high[i] = box.high(i) + pad;
    }
    return Box.of(low, high);
  }

  /** The region of a problem, made solid. The range of a clock stays, and widens no other axis. */
  public static Box solid(Problem problem) {
    Box states = solid(withoutClock(problem));
    Box region = problem.region();
    return of(
        region.size(),
        i -> (i < states.size() ? states : region).low(i),
        i -> (i < states.size() ? states : region).high(i));
  }

  /** The region of a problem's own states, whose diagonal is a length and not a time. */
  public static Box withoutClock(Problem problem) {
    Box region = problem.region();
    return of(region.size() - (problem.hasClock() ? 1 : 0), region::low, region::high);
  }

  /** The box whose ends are functions of the axis. */
  public static Box of(int size, IntToDoubleFunction low, IntToDoubleFunction high) {
    return Box.of(
        IntStream.range(0, size).mapToDouble(low).toArray(),
        IntStream.range(0, size).mapToDouble(high).toArray());
  }

  /** The least box that holds a box and a point. */
  public static Box including(Box box, double[] point) {
    double[] low = point.clone();
    double[] high = point.clone();
    for (int i = 0; i < low.length; i++) {
      low[i] = Math.min(low[i], box.low(i));
      high[i] = Math.max(high[i], box.high(i));
    }
    return Box.of(low, high);
  }
}
