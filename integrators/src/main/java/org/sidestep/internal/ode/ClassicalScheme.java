package org.sidestep.internal.ode;

import org.sidestep.internal.loop.StateScales;
import org.sidestep.internal.loop.VectorField;

/** The classical Runge-Kutta scheme of order 4, which has no estimate of its error. For one run. */
public final class ClassicalScheme implements StepScheme {
  private static final double[] TIMES = {0.5, 0.5, 1};
  private static final double[] WEIGHTS = {1.0 / 3, 1.0 / 3, 1.0 / 6};

  private final VectorField field;
  private final StateScales scales;
  private double fastest;

  public ClassicalScheme(VectorField field, StateScales scales) {
    this.field = field;
    this.scales = scales;
  }

  /** The greatest speed of a stage of the last step, in local sizes. */
  public double fastest() {
    return fastest;
  }

  @Override
  public Attempt attempt(PathPoint from, double to) {
    double step = to - from.time;
    double[] sizes = scales.local(from.y);
    double[] rate = from.rate;
    double[] change = shifted(new double[rate.length], step / 6, rate);
    fastest = scales.localSpeed(rate, sizes);
    for (int k = 0; k < TIMES.length; k++) {
      rate = field.rate(from.time + TIMES[k] * step, shifted(from.y, TIMES[k] * step, rate));
      if (Double.isNaN(rate[0])) {
        return Attempt.UNDEFINED;
      }
      change = shifted(change, WEIGHTS[k] * step, rate);
      fastest = Math.max(fastest, scales.localSpeed(rate, sizes));
    }
    double[] y = shifted(from.y, 1, change);
    PathPoint end = new PathPoint(to, y, field.rate(to, y));
    return Double.isNaN(end.rate[0])
        ? Attempt.UNDEFINED
        : new Attempt(IntegrationStep.cubic(from, end), end, 1, false);
  }

  /** y + time · rate, in a new array. */
  public static double[] shifted(double[] y, double time, double[] rate) {
    double[] moved = y.clone();
    for (int i = 0; i < rate.length; i++) {
      moved[i] += time * rate[i];
    }
    return moved;
  }
}
