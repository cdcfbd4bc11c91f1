package org.sidestep.verification.properties;

import java.util.Arrays;
import org.apache.commons.math3.util.MathArrays;
import org.sidestep.control.Status;
import org.sidestep.internal.numeric.Vectors;
import org.sidestep.verification.cases.KinkSurfaces.Surface;
import org.sidestep.verification.cases.ZeroSearch;
import org.sidestep.verification.oracle.ConditionTerms;
import org.sidestep.verification.oracle.Lines;
import org.sidestep.verification.oracle.Region;

/**
 * Looks on one kink for an interior state at which the two sides push into each other and cancel.
 * Neither velocity is zero there, so a search for a slow state misses it. One thread only.
 */
final class RestOnKink {
  /** Each side is taken this far from the kink, in side lengths. */
  private static final double ASIDE = 1e-9;

  /** A mix of the two velocities counts as zero under this share of their sizes. */
  private static final double CANCELLED = 1e-6;

  private final PropertyCase c;
  private final Surface kink;
  private final Region region;

  RestOnKink(PropertyCase c, Surface kink) {
    this.c = c;
    this.kink = kink;
    region = c.system().region();
  }

  /** Searches from a state, and checks where the search ends. */
  void check(double[] start) {
    double[][] slowest = {start};
    c.check(
        start, x -> slowest[0] = ZeroSearch.from(kink.nearest(x, region), region, this::residuals));
    c.check(slowest[0], this::requireMoving);
  }

  private double[] residuals(double[] x) {
    return MathArrays.concatenate(mix(x), new double[] {10 * kink.distance(x, region)});
  }

  private void requireMoving(double[] x) {
    ConditionTerms terms = c.oracle().at(x);
    if (!(Math.abs(kink.distance(x, region)) < ASIDE
        && terms.isInside()
        && c.oracle().clearance(terms, 0) > 1e-6
        && ModelAssumptions.isAwayFromGoal(c.system(), x)
        && Vectors.norm(mix(x)) < CANCELLED)) {
      return;
    }
    double[] below = beside(x, -1);
    double[] above = beside(x, 1);
    double[] normal = kink.normal(x);
    if (Vectors.dot(normal, velocity(below)) > 0
        && Vectors.dot(normal, velocity(above)) < 0
        && !ControllerQueries.solution(c, below).saturated()
        && !ControllerQueries.solution(c, above).saturated()
        && terms.lyapunovRate() > 0) {
      throw Violation.by(
          terms.lyapunovRate(),
          "it rests on a kink inside the safe set, between ẋ = {} on one side and {} on the other",
          velocity(below),
          velocity(above));
    }
  }

  /** The shortest mix of the two sides' velocities, as a share of their size. */
  private double[] mix(double[] x) {
    double[] below = inSideLengths(velocity(beside(x, -1)));
    double[] gap = MathArrays.ebeSubtract(inSideLengths(velocity(beside(x, 1))), below);
    double share = Math.min(Math.max(-Vectors.dot(below, gap) / Vectors.dot(gap, gap), 0), 1);
    double size = Vectors.norm(below) + Vectors.norm(gap);
    return MathArrays.scale(1 / size, Lines.step(below, share, gap));
  }

  /** The state just to one side, −1 or 1, of the kink's nearest point. */
  private double[] beside(double[] x, int side) {
    double[] normal = kink.normal(x);
    double scale = (side * ASIDE - kink.distance(x, region)) / region.scaledNorm(normal);
    double[] moved = new double[x.length];
    Arrays.setAll(moved, i -> x[i] + scale * normal[i] * region.side(i) * region.side(i));
    return moved;
  }

  /** NaN where the controller gives no input. */
  private double[] velocity(double[] x) {
    double[] u = ControllerQueries.unwrittenInput(c);
    if (!Vectors.isFinite(x) || c.system().controller().control(x, u) != Status.OK) {
      Arrays.fill(u, Double.NaN);
    }
    return c.oracle().at(x).velocity(u);
  }

  private double[] inSideLengths(double[] velocity) {
    double[] scaled = new double[velocity.length];
    Arrays.setAll(scaled, i -> velocity[i] / region.side(i));
    return scaled;
  }
}
