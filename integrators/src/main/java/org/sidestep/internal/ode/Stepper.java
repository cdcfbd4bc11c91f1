package org.sidestep.internal.ode;

import org.hipparchus.ode.ExpandableODE;
import org.hipparchus.ode.ODEIntegrator;
import org.hipparchus.ode.ODEState;
import org.hipparchus.ode.ODEStateAndDerivative;
import org.hipparchus.ode.events.ODEEventDetector;
import org.hipparchus.ode.nonstiff.ClassicalRungeKuttaIntegrator;
import org.hipparchus.ode.sampling.AbstractODEStateInterpolator;
import org.hipparchus.ode.sampling.ODEStateInterpolator;
import org.jspecify.annotations.Nullable;
import org.sidestep.internal.loop.ClosedLoop;
import org.sidestep.internal.loop.StateScales;

/**
 * Integrates a loop with explicit, implicit or fixed steps, and hands each step to a {@link
 * StepListener}. For one run.
 */
public final class Stepper {
  /** Leaves an integrator in mid-course. */
  private static final class EarlyExit extends RuntimeException {
    private static final long serialVersionUID = 1;

    EarlyExit() {
      super(null, null, false, false);
    }
  }

  /** A step may cross at most this many boxes, so that its stages see what the controller does. */
  public static final double LONGEST_STEP = 0.5;

  /**
   * Costs do not limit a step that crosses fewer boxes: a cost that is just leaving zero has no
   * relative accuracy.
   */
  public static final double NEGLIGIBLE_TRAVEL = 1e-5;

  private final StateScales scales;
  private final StepListener listener;
  private final @Nullable ODEEventDetector event;
  private final DormandPrinceIntegrator adaptive;
  private final ExpandableODE equation;
  private final double accuracy;
  private final double longestStep;

  private boolean fixed;
  private boolean stiff;
  private @Nullable AbstractODEStateInterpolator allowedPath;
  private @Nullable IntegrationStep allowed;
  private @Nullable ODEStateAndDerivative reachedState;
  private PathPoint reached;
  private long evaluations;

  public Stepper(
      ClosedLoop loop,
      StateScales scales,
      StepControl control,
      StepListener listener,
      @Nullable ODEEventDetector event) {
    this.scales = scales;
    this.listener = listener;
    this.event = event;
    accuracy = control.accuracy();
    longestStep = control.longestStep();
    reached = new PathPoint(0, new double[0], new double[0]);
    // The inherited method copies each stage three times, for secondary equations that we lack.
    equation =
        new ExpandableODE(loop) {
          @Override
          public double[] computeDerivatives(double time, double[] y) {
            evaluations++;
            double[] rate = loop.computeDerivatives(time, y);
            if (fixed && Double.isNaN(rate[0])) {
              throw new EarlyExit();
            }
            return rate;
          }
        };
    adaptive = new DormandPrinceIntegrator(loop, scales, control, listener, this::propose);
    attach(adaptive);
  }

  /** Evaluations of the loop so far. */
  public long evaluations() {
    return evaluations;
  }

  /**
   * Integrates with adaptive steps towards a time, trying a given step first. It stops short at the
   * event, and where it changes between explicit and implicit steps.
   */
  public void advance(PathPoint from, double end, double firstStep) {
    fixed = false;
    try {
      if (stiff) {
        RadauIntegrator implicit =
            new RadauIntegrator(
                scales, accuracy, firstStep, longestStep, path -> listener.allows(propose(path)));
        attach(implicit);
        integrate(implicit, from, end);
        stiff = false;
      } else {
        adaptive.setFirstStep(firstStep);
        integrate(adaptive, from, end);
      }
    } catch (EarlyExit e) {
      // The caller goes on from the last step that it took.
    }
  }

  /** Whether the steps being taken are implicit. */
  public boolean isStiff() {
    return stiff;
  }

  /** Ends the {@link #advance} under way, and says whether the next should take implicit steps. */
  public void stop(boolean stiff) {
    this.stiff = stiff;
    throw new EarlyExit();
  }

  /**
   * Integrates with fixed steps to a time or to the event.
   *
   * @return false if it stopped short, before a step with an undefined stage
   */
  public boolean integrateFixedStep(PathPoint from, double end, double step) {
    fixed = true;
    ODEIntegrator classical = new ClassicalRungeKuttaIntegrator(step);
    attach(classical);
    try {
      integrate(classical, from, end);
      return true;
    } catch (EarlyExit e) {
      return false;
    }
  }

  private void integrate(ODEIntegrator integrator, PathPoint from, double end) {
    integrator.integrate(equation, new ODEState(from.time, from.y), end);
  }

  private void attach(ODEIntegrator integrator) {
    integrator.addStepHandler(this::handle);
    if (event != null) {
      integrator.addEventDetector(event);
    }
  }

  private IntegrationStep propose(AbstractODEStateInterpolator path) {
    allowedPath = path;
    allowed = step(path);
    return allowed;
  }

  @SuppressWarnings("ReferenceEquality") // The very object that was allowed comes back.
  private void handle(ODEStateInterpolator path) {
    IntegrationStep step = path == allowedPath && allowed != null ? allowed : step(path);
    reachedState = path.getCurrentState();
    reached = step.last;
    listener.take(step);
  }

  @SuppressWarnings("ReferenceEquality") // Hipparchus starts a step from the object that ended one.
  private IntegrationStep step(ODEStateInterpolator path) {
    ODEStateAndDerivative start = path.getPreviousState();
    PathPoint first = start == reachedState ? reached : new PathPoint(start);
    return new IntegrationStep(
        time -> new PathPoint(path.getInterpolatedState(time)),
        !fixed && !stiff,
        first,
        new PathPoint(path.getCurrentState()));
  }
}
