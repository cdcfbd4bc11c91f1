package org.sidestep.internal.ode;

import org.hipparchus.ode.ODEStateAndDerivative;
import org.sidestep.internal.loop.ClosedLoop;

/** The state y of a {@link ClosedLoop} at one instant, and its rate. Read the arrays only. */
public final class PathPoint {
  public final double time;
  public final double[] y;
  public final double[] rate;

  public PathPoint(double time, double[] y, double[] rate) {
    this.time = time;
    this.y = y;
    this.rate = rate;
  }

  PathPoint(ODEStateAndDerivative state) {
    this(state.getTime(), state.getPrimaryState(), state.getPrimaryDerivative());
  }

  /** A point whose rate has yet to be found. */
  public static PathPoint withoutRate(double time, double[] y) {
    return new PathPoint(time, y, new double[0]);
  }

  public boolean hasRate() {
    return rate.length > 0;
  }
}
