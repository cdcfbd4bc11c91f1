package org.sidestep.internal.ode;

import java.util.function.Function;
import org.hipparchus.ode.AbstractIntegrator;
import org.hipparchus.ode.ExpandableODE;
import org.hipparchus.ode.ODEState;
import org.hipparchus.ode.ODEStateAndDerivative;
import org.hipparchus.ode.sampling.AbstractODEStateInterpolator;
import org.jspecify.annotations.Nullable;
import org.sidestep.internal.loop.ClosedLoop;
import org.sidestep.internal.loop.StateScales;

/**
 * Adaptive steps of an {@link EmbeddedScheme}. It differs from Hipparchus' own loop in how a step
 * is accepted: errors are measured in the problem's {@link StateScales}, a step with an undefined
 * stage is retried shorter, and a {@link StepListener} can refuse a step. It also spares the stages
 * that only interpolate until a step is known to be accurate. For one run.
 */
final class DormandPrinceIntegrator extends AbstractIntegrator {
  /** The next step is this fraction of the one that would just meet the accuracy. */
  private static final double SAFETY = 0.9;

  private static final double LEAST_FACTOR = 0.2;
  private static final double GREATEST_FACTOR = 10;

  /** Costs are integrated this many times less accurately than states. */
  private static final double COST_SLACK = 100;

  /** The accuracy for the rest of a run, once a step has been refused for leaving the safe set. */
  private static final double BOUNDARY_ACCURACY = 1e-10;

  private final ClosedLoop loop;
  private final StateScales scales;
  private final StepControl control;
  private final StepListener listener;
  private final Function<AbstractODEStateInterpolator, IntegrationStep> propose;
  private final EmbeddedScheme scheme;
  private final double[][] weights;
  private final double[] times;
  private final int last;
  private final double accuracy;
  private final double[][] stages;
  private final double[] sizes;
  private final double[] trial;
  private double strictness = 1;
  private boolean afterRefusal;

  /** The length of the next step to try. */
  private double step;

  /** An integrator that has each accurate path made into a step by {@code propose}. */
  DormandPrinceIntegrator(
      ClosedLoop loop,
      StateScales scales,
      StepControl control,
      StepListener listener,
      Function<AbstractODEStateInterpolator, IntegrationStep> propose) {
    super("Dormand-Prince");
    this.loop = loop;
    this.scales = scales;
    this.control = control;
    this.listener = listener;
    this.propose = propose;
    scheme = EmbeddedScheme.of(control.eighthOrder(), loop.getDimension());
    weights = scheme.getA();
    times = scheme.getC();
    last = scheme.endStage();
    accuracy = control.accuracy();
    sizes = new double[loop.getDimension()];
    trial = new double[sizes.length];
    stages = new double[times.length + 1][];
  }

  void setFirstStep(double firstStep) {
    step = firstStep;
  }

  @Override
  public ODEStateAndDerivative integrate(ExpandableODE equation, ODEState start, double end) {
    ODEStateAndDerivative state = initIntegration(equation, start, end);
    setIsLastStep(false);
    while (!isLastStep()) {
      AbstractODEStateInterpolator path = attempt(state, end);
      state = path == null ? state : acceptStep(path, end);
    }
    return state;
  }

  /** Tries one step and sets the length of the next. It returns null if the step is refused. */
  private @Nullable AbstractODEStateInterpolator attempt(ODEStateAndDerivative from, double end) {
    double time = from.getTime();
    double[] y = from.getPrimaryState();
    step = Math.min(step, control.longestStep());
    double reached = Math.min(time + step, end);
    step = reached == end ? end - time : step;
    stages[0] = from.getPrimaryDerivative();
    if (!evaluate(1, last, time, y)) {
      return refuse(LEAST_FACTOR, true);
    }
    double[] next = combine(last, y, y.length, new double[y.length]);
    double error = error(next);
    if (!(error < 1)) {
      return refuse(error >= 1 ? factor(error) : LEAST_FACTOR, false);
    }
    if (!evaluate(last + 1, times.length, time, y)) {
      return refuse(LEAST_FACTOR, true);
    }
    if (hasStrayStage(step)) {
      return refuse(LEAST_FACTOR, false);
    }
    AbstractODEStateInterpolator path =
        scheme.path(
            stages,
            from,
            new ODEStateAndDerivative(reached, next, stages[last]),
            getEquations().getMapper());
    IntegrationStep proposed = propose.apply(path);
    if (control.eighthOrder()) {
      proposed.setPolynomial(StageWeights.DP853.ofStages(y, next, stages, step, loop.states));
    }
    if (!listener.allows(proposed)) {
      // Along a boundary nothing damps the errors, so they would add up to a false violation.
      if (step * scales.speed(next, stages[last]) < Stepper.LONGEST_STEP / 4) {
        strictness = Math.max(1, accuracy / BOUNDARY_ACCURACY);
      }
      return refuse(LEAST_FACTOR, false);
    }
    // A step that was just cut short at a kink would grow straight back into it.
    step *= Math.min(factor(error), afterRefusal ? 1 : GREATEST_FACTOR);
    afterRefusal = false;
    return path;
  }

  private double factor(double error) {
    return Math.max(LEAST_FACTOR, SAFETY / scheme.root(error));
  }

  private @Nullable AbstractODEStateInterpolator refuse(double factor, boolean undefined) {
    afterRefusal = afterRefusal || !undefined;
    listener.refused(step, undefined);
    step *= factor;
    return null;
  }

  /** Evaluates some stages of a step from y, and returns whether they are all defined. */
  private boolean evaluate(int first, int through, double time, double[] y) {
    // No rate depends on the costs, so a stage keeps those of the step's start.
    for (int i = loop.size; i < y.length; i++) {
      trial[i] = y[i];
    }
    ExpandableODE equation = getEquations();
    for (int k = first; k <= through; k++) {
      stages[k] =
          equation.computeDerivatives(time + times[k - 1] * step, combine(k, y, loop.size, trial));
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
    boolean negligible = step * scales.speed(y, stages[last]) < Stepper.NEGLIGIBLE_TRAVEL;
    for (int i = loop.size; i < sizes.length; i++) {
      sizes[i] = negligible || y[i] == 0 ? Double.MAX_VALUE : COST_SLACK * Math.abs(y[i]);
    }
    // Hipparchus takes a root mean square, which the two costs must not dilute.
    double undiluted = Math.sqrt((double) sizes.length / loop.size);
    return scheme.error(stages, sizes, step) * undiluted * strictness / accuracy;
  }

  /**
   * Whether a stage that serves only interpolation has met something that the others missed, such
   * as a thin obstacle. The error estimate ignores those stages, and they would warp the path.
   */
  private boolean hasStrayStage(double duration) {
    for (int i = 0; i < loop.size; i++) {
      // At the limit of stability those stages magnify errors that are themselves acceptable.
      double seen = 1000 * accuracy * sizes[i] / duration;
      for (int k = 5; k <= last; k++) {
        seen = Math.max(seen, Math.abs(stages[k][i] - stages[0][i]));
      }
      for (int k = last + 1; k < stages.length; k++) {
        if (Math.abs(stages[k][i] - stages[0][i]) > 2 * seen) {
          return true;
        }
      }
    }
    return false;
  }
}
