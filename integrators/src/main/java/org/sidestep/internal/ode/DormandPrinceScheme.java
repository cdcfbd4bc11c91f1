package org.sidestep.internal.ode;

import java.util.function.DoubleFunction;
import org.hipparchus.ode.ODEStateAndDerivative;
import org.hipparchus.ode.sampling.ODEStateInterpolator;
import org.jspecify.annotations.Nullable;
import org.sidestep.internal.loop.StateScales;
import org.sidestep.internal.loop.VectorField;

/**
 * A step of an {@link EmbeddedScheme}, with its error measured in the problem's {@link
 * StateScales}. It spares the stages that only interpolate until a step is known to be accurate.
 * For one run.
 */
public final class DormandPrinceScheme implements StepScheme {
  /**
   * Costs do not limit a step that crosses fewer boxes: a cost that is just leaving zero has no
   * relative accuracy.
   */
  public static final double NEGLIGIBLE_TRAVEL = 1e-5;

  /** Costs are integrated this many times less accurately than states. */
  private static final double COST_SLACK = 100;

  /** The path within a step. Most steps are never asked for it, so it is made when first needed. */
  private final class LazyPath implements DoubleFunction<PathPoint> {
    private final double[][] rates = stages.clone();
    private final PathPoint first;
    private final PathPoint end;
    private @Nullable ODEStateInterpolator path;

    LazyPath(PathPoint first, PathPoint end) {
      this.first = first;
      this.end = end;
    }

    @Override
    public PathPoint apply(double time) {
      if (path == null) {
        path =
            scheme.path(
                rates,
                new ODEStateAndDerivative(first.time, first.y, first.rate),
                new ODEStateAndDerivative(end.time, end.y, end.rate));
      }
      return new PathPoint(path.getInterpolatedState(time));
    }
  }

  private final VectorField field;
  private final StateScales scales;
  private final boolean eighthOrder;
  private final EmbeddedScheme scheme;
  private final double[][] weights;
  private final double[] times;
  private final int last;
  private final int size;
  private final double[][] stages;
  private final double[] sizes;
  private final double[] trial;
  private double accuracy;
  private double step;

  /** A scheme for a field whose y has this dimension. */
  public DormandPrinceScheme(
      VectorField field, int dimension, StateScales scales, StepControl control) {
    this.field = field;
    this.scales = scales;
    eighthOrder = control.eighthOrder();
    scheme = EmbeddedScheme.of(eighthOrder, dimension);
    weights = scheme.getA();
    times = scheme.getC();
    last = scheme.endStage();
    size = scales.size();
    accuracy = control.accuracy();
    sizes = new double[dimension];
    trial = new double[dimension];
    stages = new double[times.length + 1][];
  }

  /** Makes later steps at least this accurate. */
  public void tighten(double accuracy) {
    this.accuracy = Math.min(this.accuracy, accuracy);
  }

  @Override
  public Attempt attempt(PathPoint from, double to) {
    step = to - from.time;
    stages[0] = from.rate;
    if (!evaluate(1, last, from.time, from.y)) {
      return Attempt.UNDEFINED;
    }
    double[] next = combine(last, from.y, sizes.length, new double[sizes.length]);
    PathPoint end = new PathPoint(to, next, stages[last]);
    double error = error(next);
    double factor = StepScheme.factor(scheme.root(error));
    if (!(error < 1)) {
      return new Attempt(null, end, factor, false);
    }
    if (!evaluate(last + 1, times.length, from.time, from.y)) {
      return Attempt.UNDEFINED;
    }
    IntegrationStep taken = new IntegrationStep(new LazyPath(from, end), true, from, end);
    if (eighthOrder) {
      taken.setPolynomial(StageWeights.DP853.ofStages(from.y, next, stages, step, size));
    }
    return new Attempt(taken, end, factor, false);
  }

  /** Evaluates some stages of a step from y, and returns whether they are all defined. */
  private boolean evaluate(int first, int through, double time, double[] y) {
    // No rate depends on the costs, so a stage keeps those of the step's start.
    for (int i = size; i < y.length; i++) {
      trial[i] = y[i];
    }
    for (int k = first; k <= through; k++) {
      stages[k] = field.rate(time + times[k - 1] * step, combine(k, y, size, trial));
      if (Double.isNaN(stages[k][0])) {
        return false;
      }
    }
    return true;
  }

  /** Writes the first so many entries of the state at which a stage is evaluated. */
  private double[] combine(int stage, double[] y, int count, double[] into) {
    double[] row = weights[stage - 1];
    // Two entries at a time, since each sum must wait for its own last term.
    for (int i = 0; i < count; i += 2) {
      int j = Math.min(i + 1, count - 1);
      double first = 0;
      double second = 0;
      for (int k = 0; k < row.length; k++) {
        double[] rate = stages[k];
        first += row[k] * rate[i];
        second += row[k] * rate[j];
      }
      into[i] = y[i] + step * first;
      into[j] = y[j] + step * second;
    }
    return into;
  }

  /** The error of a step that ends at y, in units of the accuracy. */
  private double error(double[] y) {
    scales.local(y, sizes);
    boolean negligible = step * scales.speed(y, stages[last]) < NEGLIGIBLE_TRAVEL;
    for (int i = size; i < sizes.length; i++) {
      sizes[i] = negligible || y[i] == 0 ? Double.MAX_VALUE : COST_SLACK * Math.abs(y[i]);
    }
    // Hipparchus takes a root mean square, which the costs must not dilute.
    double undiluted = Math.sqrt((double) sizes.length / size);
    return scheme.error(stages, sizes, step) * undiluted / accuracy;
  }
}
