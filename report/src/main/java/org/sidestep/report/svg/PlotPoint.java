package org.sidestep.report.svg;

import java.util.List;
import java.util.stream.IntStream;

/** A point of the plane, in data or in pixels. Immutable. */
public record PlotPoint(double x, double y) {
  /** The points whose coordinates are in two lists of the same length. */
  public static List<PlotPoint> zip(List<Double> x, List<Double> y) {
    return IntStream.range(0, x.size()).mapToObj(i -> new PlotPoint(x.get(i), y.get(i))).toList();
  }

  boolean isFinite() {
    return Double.isFinite(x) && Double.isFinite(y);
  }

  /** The point that lies the given fraction of the way to another. */
  public PlotPoint towards(PlotPoint other, double fraction) {
    return new PlotPoint(x + fraction * (other.x - x), y + fraction * (other.y - y));
  }

  double squaredDistanceToSegment(PlotPoint from, PlotPoint to) {
    double dx = to.x - from.x;
    double dy = to.y - from.y;
    double along = ((x - from.x) * dx + (y - from.y) * dy) / (dx * dx + dy * dy);
    PlotPoint nearest = along > 0 ? from.towards(to, Math.min(1, along)) : from;
    double across = x - nearest.x;
    double up = y - nearest.y;
    return across * across + up * up;
  }
}
