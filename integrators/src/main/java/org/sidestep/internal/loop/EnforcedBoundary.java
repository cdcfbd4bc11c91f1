package org.sidestep.internal.loop;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.sidestep.model.Enforcement;
import org.sidestep.model.Model;
import org.sidestep.model.Problem;
import org.sidestep.model.SafeSet;

/** The boundary of the set that a method enforces on an autonomous problem. For one thread. */
public final class EnforcedBoundary {
  private final Model model;
  private final @Nullable SafeSet smooth;
  private final double[] values;
  private final double[][] gradients;

  public EnforcedBoundary(Problem problem, Enforcement enforcement) {
    model = problem.model();
    values = new double[model.barrierCount()];
    gradients = new double[values.length][model.states()];
    boolean merged = enforcement == Enforcement.SMOOTH_MINIMUM && values.length > 1;
    smooth = merged ? SafeSet.enforced(problem, enforcement) : null;
  }

  /** The signed distance from y, in local sizes; infinite if there is no barrier. */
  public double distance(double[] y, StateScales scales) {
    double[] x = Arrays.copyOf(y, model.states());
    if (smooth != null) {
      return scales.distance(smooth.value(x, gradients[0]), gradients[0], scales.local(y));
    }
    model.enforcedBarriers(x, values, gradients);
    return leastDistance(y, scales);
  }

  /** As {@link #distance}, but also to where any lower ψⱼ is zero, as the guarantee needs. */
  public double distanceToGuarantee(double[] y, StateScales scales) {
    double least = distance(y, scales);
    for (int order = 1; order < model.degree() - 1; order++) {
      model.barriersOfOrder(order, Arrays.copyOf(y, model.states()), values, gradients);
      least = Math.min(least, leastDistance(y, scales));
    }
    return least;
  }

  /** Whether y is not inside, and some barrier's rate is undefined just below zero. */
  public boolean lacksRate(double[] y, StateScales scales) {
    for (int i = 0; i < values.length; i++) {
      for (int order = 1; order <= model.degree(i); order++) {
        if (Double.isNaN(model.barrierRate(i, order, -Resolution.NEGLIGIBLE))) {
          return !(distance(y, scales) > 0);
        }
      }
    }
    return false;
  }

  private double leastDistance(double[] y, StateScales scales) {
    double[] sizes = scales.local(y);
    double least = Double.POSITIVE_INFINITY;
    for (int i = 0; i < values.length; i++) {
      least = Math.min(least, scales.distance(values[i], gradients[i], sizes));
    }
    return least;
  }
}
