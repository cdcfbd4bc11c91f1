package org.sidestep.internal.switching;

import static org.sidestep.internal.ode.ClassicalScheme.shifted;

import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;
import org.sidestep.internal.loop.ClosedLoop;
import org.sidestep.internal.loop.StateScales;
import org.sidestep.internal.loop.VectorField;
import org.sidestep.internal.numeric.Vectors;
import org.sidestep.internal.ode.PathPoint;

/**
 * Filippov's field on a surface that no formula declares, such as the relay of a plug-in. Where
 * both sides point at a surface, the direction in which the field jumps crosses it, so bisection
 * along that direction finds it. A second bisection, between short moves with the field of either
 * side, finds the mixture that stays on it. A slope that is narrower than the least step counts as
 * a jump, provided that the field within it is a mixture of its sides. For one run.
 */
final class UndeclaredJump {
  /** Across a jump, halving the distance between the two sides keeps this share of it. */
  private static final double KEPT = 0.99;

  /** The surface is sought this many local sizes from a point, at most. */
  private static final double REACH = 0.1;

  /**
   * The surface near a point.
   *
   * @param offset from the point to the surface, along the direction
   * @param weight the share of the side ahead in the mixture; 0 or 1 if the state leaves
   */
  @SuppressWarnings("ArrayRecordComponent")
  private record JumpSides(double offset, double[] behind, double[] ahead, double weight) {
    boolean holds() {
      return weight > 0 && weight < 1;
    }
  }

  private final ClosedLoop loop;
  private final StateScales scales;
  private double[] sizes;

  /** The direction of the jump, one local size long. */
  private final double[] direction;

  /** By how much the field along that direction falls across the surface, in local sizes. */
  private double height;

  /** The rounding of the state, and the distance of the sides from the surface, in local sizes. */
  private double rounding;

  private double width;

  private UndeclaredJump(ClosedLoop loop, StateScales scales) {
    this.loop = loop;
    this.scales = scales;
    direction = new double[scales.size()];
    sizes = direction.clone();
  }

  /** The jump that holds a point and is within a distance of it; null if there is none. */
  static @Nullable UndeclaredJump near(
      VectorField field, ClosedLoop loop, StateScales scales, PathPoint point, double distance) {
    UndeclaredJump jump = new UndeclaredJump(loop, scales);
    double[] sizes = scales.local(point.y);
    double greatest = 0;
    for (int i = 0; i < loop.size; i++) {
      double[] axis = new double[loop.size];
      axis[i] = sizes[i];
      double[] behind = field.rate(point.time, shifted(point.y, -distance, axis));
      double[] ahead = field.rate(point.time, shifted(point.y, distance, axis));
      double change = StateScales.maxOffset(behind, ahead, sizes, loop.size);
      if (change > greatest) {
        greatest = change;
        jump.aim(point.y, behind, ahead);
      }
    }
    return greatest > 0
            && jump.measureWidth(field, point, distance)
            && jump.settle(field, point, distance) != null
        ? jump
        : null;
  }

  private void aim(double[] y, double[] behind, double[] ahead) {
    sizes = scales.local(y);
    rounding = Math.ulp(1.0);
    for (int i = 0; i < direction.length; i++) {
      direction[i] = (behind[i] - ahead[i]) / sizes[i];
      rounding = Math.max(rounding, Math.ulp(y[i]) / sizes[i]);
    }
    height = Vectors.norm(direction);
    for (int i = 0; i < direction.length; i++) {
      direction[i] *= sizes[i] / height;
    }
  }

  /** Narrows an interval about the jump for as long as it keeps it, and says whether it is one. */
  private boolean measureWidth(VectorField field, PathPoint point, double distance) {
    DoubleUnaryOperator along = s -> along(field, point.time, point.y, s);
    double centre = 0;
    double whole = along.applyAsDouble(-distance) - along.applyAsDouble(distance);
    double fall = whole;
    for (double half = distance / 2; half > 1024 * rounding && fall > whole / 2; half /= 2) {
      double before = fall;
      double middle = centre;
      fall = 0;
      for (int k = -1; k <= 1; k++) {
        double at = middle + k * half;
        double across = along.applyAsDouble(at - half) - along.applyAsDouble(at + half);
        centre = across > fall ? at : centre;
        fall = Math.max(fall, across);
      }
      width = fall > KEPT * before && fall > whole / 2 ? 2 * half : width;
    }
    return whole > 0 && width > 0;
  }

  /**
   * The point moved onto the surface, without a rate. It is null if the surface holds it no longer,
   * or is further than a distance away: a long move along the direction is no part of the path.
   */
  @Nullable PathPoint settle(VectorField field, PathPoint point, double distance) {
    JumpSides sides = sides(field, point.time, point.y);
    if (sides == null || !sides.holds() || Math.abs(sides.offset()) > distance + width) {
      return null;
    }
    double[] y = shifted(point.y, sides.offset(), direction);
    if (!isMixture(field, point.time, y, sides)) {
      return null;
    }
    aim(y, sides.behind(), sides.ahead());
    return crosses(field, point.time, y) ? PathPoint.withoutRate(point.time, y) : null;
  }

  /**
   * Whether the direction crosses the surface at a fair angle. One that nearly lies in it is that
   * of a relay which acts through an integrator, and no mixture of its sides holds the state.
   */
  private boolean crosses(VectorField field, double time, double[] on) {
    double reach = width / (1 - KEPT);
    for (int i = 0; i < direction.length; i++) {
      double[] beside = on.clone();
      beside[i] += width * sizes[i];
      if (!(along(field, time, beside, -reach) - along(field, time, beside, reach) > height / 2)) {
        return false;
      }
    }
    return true;
  }

  /**
   * Whether the field is a mixture of the sides at the place in the slope where the state would
   * stay. A law that turns across a slope is not, and moves at another speed than Filippov's.
   */
  private boolean isMixture(VectorField field, double time, double[] on, JumpSides sides) {
    double[] mixed = mixture(sides.behind(), sides.ahead(), sides.weight());
    double place =
        fallThrough(s -> along(field, time, on, s), along(mixed), -width, width, rounding);
    double[] within = field.rate(time, shifted(on, place, direction));
    double before = along(sides.behind());
    double share = (before - along(within)) / (before - along(sides.ahead()));
    double[] expected = mixture(sides.behind(), sides.ahead(), share);
    return StateScales.maxOffset(within, expected, sizes, sizes.length)
        <= (1 - KEPT) / 10 * scales.localSpeed(mixed, sizes) + 16 * width * height;
  }

  /** Filippov's field where the surface holds the state, and elsewhere that of its side. */
  double[] rate(VectorField field, double time, double[] y) {
    JumpSides sides = sides(field, time, y);
    if (sides == null) {
      return field.rate(time, y);
    }
    if (!sides.holds()) {
      boolean behind = sides.weight() == 0;
      boolean clear = (behind ? sides.offset() : -sides.offset()) > width;
      return clear ? field.rate(time, y) : behind ? sides.behind() : sides.ahead();
    }
    double[] mixed = mixture(sides.behind(), sides.ahead(), sides.weight());
    // A weak pull towards the surface keeps the errors of the weight from adding up.
    double[] rate = shifted(mixed, REACH * height * sides.offset(), direction);
    loop.setSpeed(rate);
    return rate;
  }

  private @Nullable JumpSides sides(VectorField field, double time, double[] y) {
    DoubleUnaryOperator along = s -> along(field, time, y, s);
    double centre = locate(along);
    if (Double.isNaN(centre)) {
      return null;
    }
    double before = along.applyAsDouble(centre - width);
    double after = along.applyAsDouble(centre + width);
    if (!(before - after > height / 4)) {
      return null;
    }
    double level = (before + after) / 2;
    double offset = fallThrough(along, level, centre - width, centre + width, rounding);
    double[] on = shifted(y, offset, direction);
    double[] behind = field.rate(time, shifted(on, -width, direction));
    double[] ahead = field.rate(time, shifted(on, width, direction));
    // The move balances the error from the surface's curvature against that from rounding.
    double stride = 16 * Math.sqrt(rounding);
    double moment =
        stride / Math.max(scales.localSpeed(behind, sizes), scales.localSpeed(ahead, sizes));
    DoubleUnaryOperator landing =
        share ->
            -along(field, time + moment, shifted(on, moment, mixture(behind, ahead, share)), 0);
    double weight =
        !(landing.applyAsDouble(0) > -level)
            ? 0
            : !(landing.applyAsDouble(1) < -level)
                ? 1
                : fallThrough(landing, -level, 0, 1, rounding / stride);
    return new JumpSides(offset, behind, ahead, weight);
  }

  /** The offset of the jump, to within its width; NaN if there is none within reach. */
  private double locate(DoubleUnaryOperator along) {
    for (double reach = width; reach <= REACH; reach *= 8) {
      double from = -reach;
      double to = reach;
      double before = along.applyAsDouble(from);
      double after = along.applyAsDouble(to);
      if (before - after > height / 2) {
        while (to - from > width / 2) {
          double middle = (from + to) / 2;
          double value = along.applyAsDouble(middle);
          if (before - value > value - after) {
            to = middle;
            after = value;
          } else {
            from = middle;
            before = value;
          }
        }
        return (from + to) / 2;
      }
    }
    return Double.NaN;
  }

  /** Where a function that starts above a level and ends below it passes through. */
  private static double fallThrough(
      DoubleUnaryOperator function, double level, double start, double end, double resolution) {
    double from = start;
    for (double half = (end - start) / 2; half > resolution / 2; half /= 2) {
      from += function.applyAsDouble(from + half) > level ? half : 0;
    }
    return from + resolution / 2;
  }

  /** The field along the direction, in local sizes, at an offset from y. */
  private double along(VectorField field, double time, double[] y, double offset) {
    return along(field.rate(time, shifted(y, offset, direction)));
  }

  private double along(double[] rate) {
    double sum = 0;
    for (int i = 0; i < direction.length; i++) {
      sum += direction[i] / sizes[i] * rate[i] / sizes[i];
    }
    return sum;
  }

  private static double[] mixture(double[] behind, double[] ahead, double weight) {
    double[] rate = behind.clone();
    for (int i = 0; i < rate.length; i++) {
      rate[i] += weight * (ahead[i] - behind[i]);
    }
    return rate;
  }
}
