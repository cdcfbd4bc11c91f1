package org.sidestep.internal.contour;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.sidestep.internal.box.Boxes;
import org.sidestep.model.Box;
import org.sidestep.model.SafeSet;

/**
 * One connected piece of a planar safe set's boundary, as a function of a parameter s that runs
 * from 0 to {@link #length} with the safe side on the left. On a closed piece s may go round again.
 * It uses its safe set, so it is for that set's thread.
 */
public final class BoundaryPiece {
  private static final int CELLS = 200;

  private final SafeSet set;
  private final boolean closed;
  private final double[] widths;
  private final List<double[]> vertices = new ArrayList<>();

  /** Length up to each vertex with the window as the unit square, so that units do not matter. */
  private final double[] parameters;

  private final double[] distances;

  private BoundaryPiece(SafeSet set, Box window, LevelCurve curve) {
    this.set = set;
    closed = curve.closed();
    widths = new double[] {Boxes.side(window, 0), Boxes.side(window, 1)};
    vertices.addAll(curve.points());
    if (closed) {
      vertices.add(vertices.get(0));
    }
    parameters = new double[vertices.size()];
    distances = new double[vertices.size()];
    for (int i = 1; i < parameters.length; i++) {
      double dx = vertices.get(i)[0] - vertices.get(i - 1)[0];
      double dy = vertices.get(i)[1] - vertices.get(i - 1)[1];
      parameters[i] = parameters[i - 1] + Math.hypot(dx / widths[0], dy / widths[1]);
      distances[i] = distances[i - 1] + Math.hypot(dx, dy);
    }
  }

  /** Every piece in a window, both of whose axes have some width. */
  public static List<BoundaryPiece> in(SafeSet set, Box window) {
    return along(set, window, curves(set, window));
  }

  /** The boundary in a window. It is costly to trace, and threads may share it. */
  public static List<LevelCurve> curves(SafeSet set, Box window) {
    return LevelCurves.trace((x, y) -> set.value(new double[] {x, y}), window, CELLS);
  }

  /** The pieces of the {@link #curves} of a set in a window. */
  public static List<BoundaryPiece> along(SafeSet set, Box window, List<LevelCurve> curves) {
    return curves.stream()
        .map(curve -> new BoundaryPiece(set, window, curve))
        .filter(piece -> piece.length() > 0)
        .toList();
  }

  /** Whether it is a loop; otherwise both ends are on the window's frame. */
  public boolean isClosed() {
    return closed;
  }

  /** The parameter's range. */
  public double length() {
    return parameters[parameters.length - 1];
  }

  /** Whether any of it is in a box. */
  public boolean meets(Box box) {
    return vertices.stream().anyMatch(box::contains);
  }

  /** Parameters from one value to another, both included, that follow every bend between them. */
  public List<Double> knots(double from, double to) {
    List<Double> knots = new ArrayList<>(List.of(from));
    double least = 1e-7 * (to - from);
    for (double lap = Math.floor(from / length()); lap * length() < to; lap++) {
      for (int i = 1; i < parameters.length; i++) {
        for (double s : new double[] {(parameters[i - 1] + parameters[i]) / 2, parameters[i]}) {
          double knot = s + lap * length();
          if (knot > knots.get(knots.size() - 1) + least && knot < to - least) {
            knots.add(knot);
          }
        }
      }
    }
    knots.add(to);
    return knots;
  }

  /** The point at s, on the boundary to rounding error. */
  public double[] at(double s) {
    double index = index(s - laps(s) * length());
    int i = Math.min((int) index, parameters.length - 2);
    double[] from = vertices.get(i);
    double[] to = vertices.get(i + 1);
    double[] chord = {
      from[0] + (index - i) * (to[0] - from[0]), from[1] + (index - i) * (to[1] - from[1])
    };
    return BoundaryProjection.onBoundary(
        set, chord, widths, 2 * (parameters[i + 1] - parameters[i]));
  }

  /** The distance along the boundary from s = 0, in the units of the states. */
  public double distance(double s) {
    double index = index(s - laps(s) * length());
    int i = Math.min((int) index, parameters.length - 2);
    return laps(s) * distances[distances.length - 1]
        + distances[i]
        + (index - i) * (distances[i + 1] - distances[i]);
  }

  /** The unit tangent at a point of it, towards greater s. */
  public double[] tangent(double[] x) {
    double[] gradient = new double[2];
    set.value(x, gradient);
    double size = Math.hypot(gradient[0], gradient[1]);
    return new double[] {gradient[1] / size, -gradient[0] / size};
  }

  private double laps(double s) {
    return closed ? Math.floor(s / length()) : 0;
  }

  /** The fractional index of a vertex. */
  private double index(double s) {
    int found = Arrays.binarySearch(parameters, Math.min(Math.max(s, 0), length()));
    if (found >= 0) {
      return found;
    }
    int i = -found - 2;
    return i + (s - parameters[i]) / (parameters[i + 1] - parameters[i]);
  }
}
