package org.sidestep.internal.switching;

import org.jspecify.annotations.Nullable;
import org.sidestep.internal.interval.IntervalEvaluator;
import org.sidestep.internal.interval.IntervalProgram;
import org.sidestep.internal.loop.Resolution;
import org.sidestep.internal.ode.BezierPath;
import org.sidestep.internal.ode.IntegrationStep;
import org.sidestep.internal.ode.PathPoint;

/**
 * Finds where a step first crosses a declared surface, even if it crosses back before its end. A
 * piece of the path is halved until the switching function is proved to keep its sign on it. The
 * bound is the function's tangent plane along the path, which is exact, plus what the enclosure of
 * its gradient allows. For one run.
 */
final class CrossingSearch {
  private final SwitchingFunctions functions;
  private final DeclaredSurfaces surfaces;
  private final Coordinates coordinates;
  private final IntervalEvaluator all;
  private final @Nullable IntervalEvaluator[] each;
  private final double resolution;
  private final double[] low;
  private final double[] high;
  private final double[] slopes;
  private final double[] values;
  private final double[] bounds = new double[2];
  private double[] near;
  private double[] unseen;
  private int pieces;

  /** A search that may miss a crossing and return that is less deep than this, in local sizes. */
  CrossingSearch(
      SwitchingFunctions functions,
      DeclaredSurfaces surfaces,
      Coordinates coordinates,
      double resolution) {
    this.functions = functions;
    this.surfaces = surfaces;
    this.coordinates = coordinates;
    this.resolution = resolution;
    all = functions.all.evaluator();
    each = new IntervalEvaluator[functions.count];
    values = new double[functions.count];
    low = new double[functions.coordinates];
    high = low.clone();
    slopes = low.clone();
    near = unseen = low.clone();
  }

  /** The step up to just past its first crossing; the step itself if it has none. */
  IntegrationStep cut(IntegrationStep whole) {
    if (functions.count == 0) {
      return whole;
    }
    IntegrationStep step = whole;
    BezierPath path = coordinates.of(step);
    path.enclose(low.length, low, high);
    all.evaluate(low, high);
    near = coordinates.sizes(step.first.y, Resolution.NEGLIGIBLE);
    unseen = coordinates.sizes(step.first.y, resolution);
    pieces = 0;
    for (int k = 0; k < functions.count; k++) {
      int side = surfaces.side(k);
      if (side != 0 && !(side > 0 ? all.low(k) >= 0 : all.high(k) <= 0)) {
        double beyond = search(k, path, 0, 1);
        PathPoint crossing = beyond > 1 ? null : crossing(k, step, step.at(beyond));
        if (crossing != null) {
          step = step.until(crossing);
          path = coordinates.of(step);
        }
      }
    }
    return step;
  }

  /** Whether the last search gave up on some piece. */
  boolean gaveUp() {
    return pieces > Resolution.PIECES;
  }

  /** The time at which a path that is only roughly right first crosses, going by its end alone. */
  double estimate(PathPoint first, PathPoint last) {
    IntegrationStep step = null;
    PathPoint earliest = last;
    for (int k = 0; k < functions.count; k++) {
      if (depth(k, earliest) < 0 && depth(k, first) > 0) {
        step = step == null ? IntegrationStep.cubic(first, last) : step;
        PathPoint crossing = crossing(k, step, earliest);
        earliest = crossing == null ? earliest : crossing;
      }
    }
    return earliest.time;
  }

  /** The first share of the step at which the path is seen beyond a surface; above 1 if none. */
  private double search(int surface, BezierPath piece, double from, double to) {
    IntervalProgram program = functions.each.get(surface);
    IntervalEvaluator enclosure = each[surface];
    if (enclosure == null) {
      enclosure = each[surface] = program.evaluator();
    }
    int side = surfaces.side(surface);
    piece.enclose(low.length, low, high);
    enclosure.evaluate(low, high);
    if (enclosure.isNowhereDefined(0)
        || (side > 0 ? enclosure.low(0) >= 0 : enclosure.high(0) <= 0)) {
      return 2;
    }
    double[] end = piece.at(1);
    functions.evaluate(end, values);
    double atEnd = side * values[surface];
    double remainder = enclosure.isContinuous(0) ? 0 : Double.POSITIVE_INFINITY;
    for (int i = 0; i < slopes.length; i++) {
      slopes[i] = side * (enclosure.low(i + 1) / 2 + enclosure.high(i + 1) / 2);
      remainder += (enclosure.high(i + 1) - enclosure.low(i + 1)) / 2 * (high[i] - low[i]);
    }
    boolean bounded = Double.isFinite(remainder);
    double tolerance = bounded ? Coordinates.change(slopes, near) : 0;
    piece.range(slopes, end, bounds);
    double least = atEnd + bounds[0];
    // Where the function only falls, or barely strays from its plane, the end speaks for the piece.
    boolean known =
        bounded
            && (least - remainder >= -tolerance
                || (remainder <= Coordinates.change(slopes, unseen)
                    && (least >= -tolerance || (bounds[0] >= 0 && to - from < 1))));
    if (known || ++pieces > Resolution.PIECES || !FeatureSearch.isLong(program, low, high, near)) {
      return atEnd < -tolerance ? to : 2;
    }
    BezierPath[] halves = piece.halves();
    double middle = (from + to) / 2;
    double found = search(surface, halves[0], from, middle);
    return found <= 1 ? found : search(surface, halves[1], middle, to);
  }

  /** The point just past a surface, given one that is beyond it; null if rounding denies that. */
  private @Nullable PathPoint crossing(int surface, IntegrationStep step, PathPoint beyond) {
    double level = Math.min(0, depth(surface, step.first)) * 2 - Double.MIN_NORMAL;
    return depth(surface, beyond) <= level
        ? step.rise(step.first, beyond, point -> level - depth(surface, point))
        : null;
  }

  /** The switching function, with the sign that makes it positive on the side to be kept. */
  private double depth(int surface, PathPoint point) {
    int side = surfaces.side(surface);
    if (side == 0) {
      return 0;
    }
    functions.evaluate(coordinates.of(point.time, point.y), values);
    return side * values[surface];
  }
}
