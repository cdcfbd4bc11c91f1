package org.sidestep.report.svg;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;

/** Clips lines to a frame, and drops points that make no visible difference. */
final class Polylines {
  private Polylines() {}

  /** The parts of a line inside the unit square. A point that is not finite breaks the line. */
  static List<List<PlotPoint>> clip(List<PlotPoint> line) {
    List<List<PlotPoint>> parts = new ArrayList<>();
    boolean joined = false;
    for (int i = 1; i < line.size(); i++) {
      PlotPoint from = line.get(i - 1);
      PlotPoint to = line.get(i);
      AxisRange across = inside(from.x(), to.x());
      AxisRange up = inside(from.y(), to.y());
      double enter = Math.max(across.low(), up.low());
      double leave = Math.min(across.high(), up.high());
      boolean visible = from.isFinite() && to.isFinite() && enter <= leave;
      if (visible) {
        if (!joined) {
          parts.add(new ArrayList<>(List.of(from.towards(to, enter))));
        }
        parts.get(parts.size() - 1).add(from.towards(to, leave));
      }
      joined = visible && leave == 1;
    }
    return parts;
  }

  /** The fractions of the way from one value to another over which it lies between 0 and 1. */
  private static AxisRange inside(double from, double to) {
    if (from == to) {
      return from >= 0 && from <= 1 ? new AxisRange(0, 1) : new AxisRange(1, 0);
    }
    double atZero = from / (from - to);
    double atOne = (from - 1) / (from - to);
    return new AxisRange(
        Math.max(0, Math.min(atZero, atOne)), Math.min(1, Math.max(atZero, atOne)));
  }

  /** Douglas and Peucker's thinning: no point of the line is further than the tolerance from it. */
  static List<PlotPoint> thin(List<PlotPoint> line, double tolerance) {
    if (line.size() < 3) {
      return line;
    }
    BitSet kept = new BitSet();
    kept.set(0);
    Deque<Integer> ends = new ArrayDeque<>(List.of(line.size() - 1));
    for (int start = 0; !ends.isEmpty(); ) {
      int end = ends.getFirst();
      PlotPoint a = line.get(start);
      PlotPoint b = line.get(end);
      int furthest = -1;
      double worst = tolerance * tolerance;
      for (int i = start + 1; i < end; i++) {
        double squared = line.get(i).squaredDistanceToSegment(a, b);
        if (squared > worst) {
          worst = squared;
          furthest = i;
        }
      }
      if (furthest < 0) {
        start = ends.removeFirst();
        kept.set(start);
      } else {
        ends.addFirst(furthest);
      }
    }
    return kept.stream().mapToObj(line::get).toList();
  }
}
