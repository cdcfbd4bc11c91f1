package org.sidestep.internal.switching;

import java.util.ArrayList;
import java.util.List;
import org.sidestep.internal.loop.Resolution;
import org.sidestep.internal.numeric.Vectors;

/**
 * Moves a point, by as little as it can, to given sides of the surfaces σ = 0. A controller is a
 * black box, so that is how the field of one side is evaluated on the surface and beyond it. For
 * one run.
 */
final class SurfaceProjection {
  private static final int MAX_ITERATIONS = 16;

  /** A point on a surface is put this many units in the last place to one side. */
  private static final double MARGIN = 32;

  /** The margin at a coordinate of zero. Its square is zero, so that it adds to no path length. */
  private static final double LEAST_MARGIN = 1e-200;

  /** Normals that make a smaller angle with the span of others lie in it. */
  private static final double PARALLEL = 1e-6;

  /** The functions and their gradients, at the point that was last read or placed. */
  final double[] values;

  final double[][] gradients;

  private final SwitchingFunctions functions;
  private final int time;

  /** The unit of each coordinate: a power of two, so that a move along an axis is exact. */
  private final double[] units;

  SurfaceProjection(SwitchingFunctions functions, Coordinates coordinates) {
    this.functions = functions;
    time = coordinates.time;
    values = new double[functions.count];
    gradients = new double[functions.count][time + 1];
    units = new double[time + 1];
    for (int i = 0; i <= time; i++) {
      units[i] = Math.scalb(1.0, Math.getExponent(coordinates.width(i)));
    }
  }

  void read(double[] point) {
    functions.evaluate(point, values, gradients);
  }

  /** Whether a point is on the wrong side of a surface. A side of 0 stands for either. */
  boolean isBeyond(double[] point, int[] sides) {
    functions.evaluate(point, values);
    for (int k = 0; k < sides.length; k++) {
      if (sides[k] != 0 && sides[k] * values[k] <= 0) {
        return true;
      }
    }
    return false;
  }

  /** The last point on the given sides, of the line from one that is to one that is not. */
  double[] lastOnSides(double[] from, double[] to, int[] sides) {
    double[] good = from;
    double share = 0;
    for (double half = 0.5; half > Resolution.NEGLIGIBLE; half /= 2) {
      double[] point = from.clone();
      for (int i = 0; i < point.length; i++) {
        point[i] += (share + half) * (to[i] - from[i]);
      }
      if (!isBeyond(point, sides)) {
        good = point;
        share += half;
      }
    }
    return good;
  }

  /**
   * The nearest point that is on the given sides, and within rounding of some of the surfaces. If
   * Newton's method finds none, it is the last point tried.
   */
  double[] place(double[] from, int[] sides, List<Integer> on) {
    double[] point = from.clone();
    List<Integer> active = new ArrayList<>(on);
    double[] residuals = new double[sides.length];
    if (!on.isEmpty()) {
      // Exactly onto them first, so that a speed which friction holds at zero keeps no rounding.
      read(point);
      subtract(point, leastMove(on, values));
    }
    for (int iteration = 0; ; iteration++) {
      read(point);
      boolean placed = true;
      for (int k = 0; k < sides.length; k++) {
        if (sides[k] == 0) {
          continue;
        }
        double rounding = Coordinates.change(gradients[k], units) * Math.ulp(1.0);
        // A formula may round far more coarsely than the coordinates do.
        int late = iteration - MAX_ITERATIONS / 2;
        double margin = margin(gradients[k], point) + (late > 0 ? Math.pow(8, late) * rounding : 0);
        double depth = sides[k] * values[k];
        boolean wrong = depth < margin / 4;
        // A function may have jumped with one before it, so only the first that is wrong is mended.
        if (wrong && placed && !active.contains(k)) {
          active.add(k);
        }
        placed &= !wrong && !(on.contains(k) && depth > 4 * margin + MARGIN * rounding);
        residuals[k] = values[k] - sides[k] * margin;
      }
      if (placed || iteration == MAX_ITERATIONS || !subtract(point, leastMove(active, residuals))) {
        return point;
      }
    }
  }

  /** Makes a move if it is finite, and says whether it is. */
  private static boolean subtract(double[] point, double[] move) {
    boolean finite = Vectors.isFinite(move);
    for (int i = 0; finite && i < point.length; i++) {
      point[i] -= move[i];
    }
    return finite;
  }

  /** Makes zero again each coordinate, or rate, that {@link #place} has put just beside zero. */
  static void restoreZeros(double[] point) {
    for (int i = 0; i < point.length; i++) {
      point[i] = point[i] * point[i] == 0 ? 0 : point[i];
    }
  }

  private static double margin(double[] gradient, double[] point) {
    double sum = 0;
    for (int i = 0; i < point.length; i++) {
      sum += Math.abs(gradient[i]) * Math.max(MARGIN * Math.ulp(point[i]), LEAST_MARGIN);
    }
    return sum;
  }

  /**
   * The least move that changes some functions by their entries of {@code changes}, to first order.
   * Time moves only for a function of time alone.
   */
  double[] leastMove(List<Integer> surfaces, double[] changes) {
    double[] move = new double[units.length];
    for (double[] direction : orthonormal(surfaces, changes)) {
      for (int i = 0; i < move.length; i++) {
        move[i] += direction[units.length] * direction[i] * units[i];
      }
    }
    return move;
  }

  /** Whether a surface depends on the state in a way that none of some others do. */
  boolean isIndependent(int surface, List<Integer> others) {
    List<Integer> all = new ArrayList<>(others);
    all.add(surface);
    List<double[]> basis = orthonormal(all, values);
    return basis.size() == all.size() && basis.get(others.size())[time] == 0;
  }

  /** Gram-Schmidt on the normals. Each vector's last entry is the move along it. */
  private List<double[]> orthonormal(List<Integer> surfaces, double[] changes) {
    List<double[]> basis = new ArrayList<>();
    for (int k : surfaces) {
      double[] normal = new double[units.length + 1];
      for (int i = 0; i < time; i++) {
        normal[i] = gradients[k][i] * units[i];
      }
      normal[time] = dot(normal, normal) == 0 ? gradients[k][time] * units[time] : 0;
      normal[units.length] = changes[k];
      double whole = Math.sqrt(dot(normal, normal));
      for (double[] earlier : basis) {
        double along = dot(normal, earlier);
        for (int i = 0; i < normal.length; i++) {
          normal[i] -= along * earlier[i];
        }
      }
      double length = Math.sqrt(dot(normal, normal));
      if (length > PARALLEL * whole) {
        for (int i = 0; i < normal.length; i++) {
          normal[i] /= length;
        }
        basis.add(normal);
      }
    }
    return basis;
  }

  private double dot(double[] a, double[] b) {
    double sum = 0;
    for (int i = 0; i < units.length; i++) {
      sum += a[i] * b[i];
    }
    return sum;
  }
}
