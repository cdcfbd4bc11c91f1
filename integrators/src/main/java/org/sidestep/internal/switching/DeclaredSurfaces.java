package org.sidestep.internal.switching;

import static org.sidestep.internal.ode.ClassicalScheme.shifted;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sidestep.internal.loop.ClosedLoop;
import org.sidestep.internal.loop.Resolution;
import org.sidestep.internal.loop.StateScales;
import org.sidestep.internal.loop.VectorField;
import org.sidestep.internal.ode.PathPoint;

/**
 * The mode of a loop among the surfaces of its {@link SwitchingFunctions}: on which side of each it
 * is, and on which it slides. A mode lasts a whole step, and its field is continuous: beyond a
 * surface it is that of the side on which the step began, and along one it is Filippov's mixture of
 * the two sides. For one run.
 */
final class DeclaredSurfaces {
  /** The field on each side of some surfaces, and the mixture that the state follows. */
  @SuppressWarnings("ArrayRecordComponent")
  private record Mixture(double[] near, double[][] far, double[] weights) {
    double[] rate(double[] shares) {
      double[] rate = near.clone();
      for (int j = 0; j < far.length; j++) {
        for (int i = 0; i < rate.length; i++) {
          rate[i] += shares[j] * (far[j][i] - near[i]);
        }
      }
      return rate;
    }
  }

  private final SwitchingFunctions functions;
  private final ClosedLoop loop;
  private final Coordinates coordinates;
  private final SurfaceProjection projection;

  /** −1 or 1 for each surface, or 0 for one that is ignored during this step. */
  private int[] sides;

  private List<Integer> sliding = List.of();

  /** The start of the step, and whether it is clear of every surface. */
  private double[] start = {};

  private boolean startsClear;

  DeclaredSurfaces(SwitchingFunctions functions, ClosedLoop loop, Coordinates coordinates) {
    this.functions = functions;
    this.loop = loop;
    this.coordinates = coordinates;
    projection = new SurfaceProjection(functions, coordinates);
    sides = new int[functions.count];
  }

  /** The side that the step must keep to, or 0 if it need not. */
  int side(int surface) {
    return sliding.contains(surface) ? 0 : sides[surface];
  }

  boolean slides() {
    return !sliding.isEmpty();
  }

  /** Ignores every surface until the next {@link #settle}. */
  void release() {
    sides = new int[sides.length];
    sliding = List.of();
  }

  /** The field of the mode. */
  double[] rate(VectorField field, double time, double[] y) {
    return sides.length == 0 ? field.rate(time, y) : rate(field, time, y, sides, sliding);
  }

  /** The field with the mode's sliding, and with the true side of every other surface. */
  double[] slidingRate(VectorField field, double time, double[] y) {
    return slides() ? rate(field, time, y, only(sliding, sides), sliding) : field.rate(time, y);
  }

  private double[] rate(VectorField field, double time, double[] y, int[] kept, List<Integer> on) {
    double[] point = coordinates.of(time, y);
    if (on.isEmpty()) {
      if (projection.isBeyond(point, kept)) {
        // A move back along the path keeps a symmetry, which one along the normal may break.
        projection.read(point);
        boolean retraces = (startsClear || near(y).isEmpty()) && !projection.isBeyond(start, kept);
        point = retraces ? projection.lastOnSides(start, point, kept) : place(point, kept, on);
      }
      return at(field, point, y);
    }
    int[] after = kept.clone();
    Mixture mixture = mixture(field, point, y, kept, on);
    if (mixture == null) {
      return at(field, point, y);
    }
    List<Integer> held = held(mixture, on, after);
    if (held.size() < on.size()) {
      return rate(field, time, y, after, held);
    }
    double[] rate = mixture.rate(mixture.weights());
    // Without its rounding across the surfaces, a block that friction holds does not move at all.
    double[] across = new double[kept.length];
    on.forEach(k -> across[k] = coordinates.rateOf(projection.gradients[k], rate));
    double[] rounding = projection.leastMove(on, across);
    for (int i = 0; i < coordinates.time; i++) {
      rate[i] -= rounding[i];
    }
    SurfaceProjection.restoreZeros(rate);
    loop.setSpeed(rate);
    return rate;
  }

  /** The mixture at the nearest point of some surfaces; null if there is none. */
  private @Nullable Mixture mixture(
      VectorField field, double[] point, double[] y, int[] kept, List<Integer> on) {
    int n = on.size();
    double[] base = place(point, kept, on);
    double[] near = at(field, base, y);
    double[][] far = new double[n][];
    for (int j = 0; j < n; j++) {
      far[j] = at(field, place(base, flipped(kept, List.of(on.get(j))), on), y);
      // A side on which the loop is undefined cannot push back.
      far[j] = Double.isNaN(far[j][0]) ? near : far[j];
    }
    projection.read(base);
    double[] sizes = coordinates.sizes(y, Resolution.NEGLIGIBLE);
    double[] a = new double[n];
    double[][] m = new double[n][n];
    boolean[] attracts = new boolean[n];
    for (int j = 0; j < n; j++) {
      double[] gradient = projection.gradients[on.get(j)];
      a[j] = kept[on.get(j)] * coordinates.rateOf(gradient, near);
      for (int l = 0; l < n; l++) {
        m[j][l] = kept[on.get(j)] * coordinates.rateOf(gradient, far[l]) - a[j];
      }
      // At a mere kink the two sides differ by rounding.
      attracts[j] = m[j][j] * coordinates.horizon > Coordinates.change(gradient, sizes);
    }
    double[] weights = SlidingWeights.solve(a, m, attracts);
    return weights == null ? null : new Mixture(near, far, weights);
  }

  /** The surfaces that hold the state. It flips the side of each that the state passes through. */
  private static List<Integer> held(Mixture mixture, List<Integer> on, int[] sides) {
    List<Integer> held = new ArrayList<>();
    for (int j = 0; j < on.size(); j++) {
      double weight = mixture.weights()[j];
      if (weight >= 1) {
        sides[on.get(j)] *= -1;
      } else if (weight > 0) {
        held.add(on.get(j));
      }
    }
    return held;
  }

  /**
   * Chooses the mode for a step from a point.
   *
   * @return the point as it is if the mode and its field are unchanged there; otherwise one without
   *     a rate, which may have moved by rounding or back onto the surfaces that hold it
   */
  PathPoint settle(VectorField field, PathPoint from) {
    if (sides.length == 0) {
      return from;
    }
    double[] y = from.y;
    double[] point = coordinates.of(from.time, y);
    Mixture before = slides() ? mixture(field, point, y, sides, sliding) : null;
    if (before != null) {
      List<Integer> still = held(before, sliding, sides.clone());
      point = place(point, only(still, sides), still);
    }
    projection.read(point);
    List<Integer> near = near(y);
    int[] next = new int[sides.length];
    List<Integer> held = near.isEmpty() ? near : decide(field, point, y, near, next);
    if (held.isEmpty() && from.hasRate() && !near.isEmpty() && projection.isBeyond(point, next)) {
      // The state is about to cross, so it is moved along its path if that will do.
      double speed = coordinates.scales.localSpeed(from.rate, coordinates.scales.local(y));
      double[] ahead =
          coordinates.of(from.time, shifted(y, 4 * Resolution.NEGLIGIBLE / speed, from.rate));
      boolean crosses = speed > 0 && !projection.isBeyond(ahead, next);
      point = crosses ? projection.lastOnSides(ahead, point, next) : point;
    }
    if (!held.isEmpty() || (!near.isEmpty() && projection.isBeyond(point, next))) {
      point = place(point, next, held);
    } else if (!near.isEmpty()) {
      projection.read(point);
    }
    start = point;
    startsClear = near.isEmpty();
    for (int k = 0; k < next.length; k++) {
      if (!held.contains(k)) {
        boolean ignored = follows(k, held, near.contains(k));
        next[k] = ignored ? 0 : (int) Math.signum(projection.values[k]);
      }
    }
    boolean same = !slides() && near.isEmpty() && Arrays.equals(next, sides);
    sides = next;
    sliding = held;
    SurfaceProjection.restoreZeros(point);
    return same
        ? from
        : PathPoint.withoutRate(point[coordinates.time], coordinates.state(point, y));
  }

  /** The surfaces on which the point last read lies. */
  private List<Integer> near(double[] y) {
    double[] sizes = coordinates.sizes(y, Resolution.NEGLIGIBLE);
    List<Integer> near = new ArrayList<>();
    for (int k = 0; k < sides.length; k++) {
      double within = Coordinates.change(projection.gradients[k], sizes);
      if (Math.abs(projection.values[k]) <= within && Double.isFinite(within)) {
        near.add(k);
      }
    }
    return near;
  }

  /** Whether a surface has no side of its own while the state lies on some others. */
  private boolean follows(int surface, List<Integer> others, boolean near) {
    return !others.isEmpty()
        && (others.stream().anyMatch(other -> functions.jumpsAt(surface, other))
            || (near && !projection.isIndependent(surface, others)));
  }

  /** Returns those of the near surfaces that hold the state, and writes the side of the others. */
  private List<Integer> decide(
      VectorField field, double[] point, double[] y, List<Integer> near, int[] next) {
    double[] values = projection.values.clone();
    List<Integer> candidates = new ArrayList<>();
    for (int k : near) {
      if (projection.isIndependent(k, candidates) && !follows(k, candidates, false)) {
        candidates.add(k);
        next[k] = values[k] < 0 ? -1 : 1;
      }
    }
    Mixture mixture = candidates.isEmpty() ? null : mixture(field, point, y, next, candidates);
    List<Integer> held = mixture == null ? List.of() : held(mixture, candidates, next);
    if (mixture == null || (held.size() > 1 && !isAffine(field, point, y, next, held))) {
      Arrays.fill(next, 0);
      held = List.of();
    }
    // Exactly on a surface that does not hold it, the state goes where the formulas send it.
    double[] rate = null;
    for (int k : near) {
      if (values[k] == 0 && !held.contains(k)) {
        rate =
            rate != null ? rate : rate(field, point[coordinates.time], y, only(held, next), held);
        projection.read(point);
        boolean ignored = follows(k, held, true);
        next[k] =
            ignored ? 0 : (int) Math.signum(coordinates.rateOf(projection.gradients[k], rate));
      }
    }
    return held;
  }

  /**
   * Whether the jumps at several surfaces add up, as friction at several joints does. If not,
   * Filippov's field is not unique there, and the surfaces are left to the least step.
   */
  private boolean isAffine(
      VectorField field, double[] point, double[] y, int[] kept, List<Integer> on) {
    Mixture mixture = mixture(field, point, y, kept, on);
    if (mixture == null) {
      return false;
    }
    double[] ones = new double[on.size()];
    Arrays.fill(ones, 1);
    double[] expected = mixture.rate(ones);
    double[] opposite = at(field, place(point, flipped(kept, on), on), y);
    double[] sizes = coordinates.scales.local(y);
    return StateScales.maxOffset(opposite, expected, sizes, sizes.length)
        <= Resolution.NEGLIGIBLE
            * StateScales.maxOffset(mixture.near(), expected, sizes, sizes.length);
  }

  private double[] place(double[] point, int[] kept, List<Integer> on) {
    return projection.place(point, kept, on);
  }

  private double[] at(VectorField field, double[] point, double[] y) {
    return field.rate(point[coordinates.time], coordinates.state(point, y));
  }

  private static int[] only(List<Integer> surfaces, int[] sides) {
    int[] some = new int[sides.length];
    surfaces.forEach(k -> some[k] = sides[k]);
    return some;
  }

  private static int[] flipped(int[] sides, List<Integer> surfaces) {
    int[] other = sides.clone();
    surfaces.forEach(k -> other[k] = -sides[k]);
    return other;
  }
}
