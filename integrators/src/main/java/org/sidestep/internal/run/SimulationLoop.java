package org.sidestep.internal.run;

import java.util.Arrays;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import org.jspecify.annotations.Nullable;
import org.sidestep.internal.loop.ClosedLoop;
import org.sidestep.internal.loop.EnforcedBoundary;
import org.sidestep.internal.loop.InputHold;
import org.sidestep.internal.loop.StateScales;
import org.sidestep.internal.monitor.MonitorList;
import org.sidestep.internal.monitor.OutcomeMonitor.Checkpoint;
import org.sidestep.internal.monitor.RunContext;
import org.sidestep.internal.monitor.Termination;
import org.sidestep.internal.monitor.Termination.Reason;
import org.sidestep.internal.ode.IntegrationStep;
import org.sidestep.internal.ode.ModeSwitchEvent;
import org.sidestep.internal.ode.PathPoint;
import org.sidestep.internal.ode.SlidingModeDetector;
import org.sidestep.internal.ode.StepControl;
import org.sidestep.internal.ode.StepListener;
import org.sidestep.internal.ode.Stepper;
import org.sidestep.internal.ode.StiffnessDetector;
import org.sidestep.internal.plugin.PluginGuard;
import org.sidestep.internal.text.Decimals;
import org.sidestep.scenario.Study;

/** One run in progress: drives the integrator from tick to tick and from switch to switch. */
final class SimulationLoop implements StepListener {
  /** A stage that is undefined within this many local sizes of the path is on the path. */
  private static final double ON_PATH = 1e-10;

  /** Evaluations that are not charged to the budget for each tick or fixed step. */
  private static final int UNCHARGED = 40;

  /** The most ticks or fixed steps that are not charged. */
  private static final long MAX_UNCHARGED = 20_000_000;

  /** Fixed steps along a jump between checks of whether it is still there. */
  private static final int SLIDE = 200;

  /** Carries a termination out of Hipparchus' loop. It has no stack trace, so it is cheap. */
  private static final class RunEnded extends RuntimeException {
    private static final long serialVersionUID = 1;

    RunEnded() {
      super(null, null, false, false);
    }
  }

  private final Study study;
  private final StepControl control;
  private final ClosedLoop loop;
  private final StateScales scales;
  private final EnforcedBoundary boundary;
  private final MonitorList monitors;
  private final Stepper stepper;
  private final RunRecorder recorder;
  private final SlidingModeDetector sliding;
  private final StiffnessDetector stiffness;
  private final @Nullable ModeSwitchEvent guard;
  private final @Nullable InputHold hold;
  private PathPoint now;
  private Termination termination = Termination.of(Reason.HORIZON);

  /** The step that the monitors inspected last, and the part of it that belongs to the run. */
  private IntegrationStep inspected;

  private IntegrationStep kept;
  private boolean fixedSteps;
  private long unchargedSteps;

  SimulationLoop(
      RunContext run,
      StepControl control,
      MonitorList monitors,
      @Nullable InputHold hold,
      @Nullable Sampler sampler) {
    this.control = control;
    this.monitors = monitors;
    this.hold = hold;
    loop = run.loop();
    scales = run.scales();
    study = run.study();
    boundary = run.boundary();
    now = run.start();
    inspected = kept = IntegrationStep.instant(now);
    guard =
        loop.switching == null
            ? null
            : new ModeSwitchEvent(loop.switching, scales, loop.states, control.longestStep());
    stepper = new Stepper(loop, scales, control, this, hold == null ? guard : null);
    recorder = new RunRecorder(run, monitors, guard, sampler);
    sliding = new SlidingModeDetector(loop, scales);
    stiffness = new StiffnessDetector(loop, scales);
  }

  RunRecord run() {
    Termination ended = PluginGuard.orElse(this::runToEnd, this::failure);
    return recorder.record(ended, now, sliding.sliding());
  }

  private Termination runToEnd() {
    try {
      check(Checkpoint.START);
      if (hold != null) {
        tickToHorizon(hold);
      } else {
        flowToHorizon();
      }
      check(Checkpoint.END);
    } catch (RunEnded e) {
      // The termination has been set.
    }
    recorder.noteEnd(now);
    return termination;
  }

  private Termination failure(Throwable fault) {
    if (fault instanceof Sampler.ObserverException fromObserver) {
      throw fromObserver;
    }
    return new Termination(Reason.ERROR, PluginGuard.describe(fault) + ", after " + place());
  }

  private void flowToHorizon() {
    while (isBefore(study.horizon())) {
      if (guard != null) {
        recorder.searchPeak();
        guard.settle(now.y);
      }
      now = defined(loop.rate(now.time, now.y));
      double slide = sliding.fixedStep(now);
      if (slide > 1e4 * Math.ulp(now.time)) {
        integrateFixedStep(Math.min(study.horizon(), now.time + SLIDE * slide), slide);
        check(Checkpoint.SLIDING);
      } else {
        integrate(study.horizon(), firstStep());
      }
    }
  }

  private void tickToHorizon(InputHold inputs) {
    for (long tick = 1; isBefore(study.horizon()); tick++) {
      double[] measured = loop.measure(now.y);
      if (guard != null) {
        guard.settle(measured);
      }
      check(Checkpoint.TICK);
      if (!loop.tick(now.time, measured)) {
        throw Arrays.equals(measured, now.y) ? faulted() : faultedAsMeasured(measured);
      }
      double next = Math.min(tick * study.hold(), study.horizon());
      if (inputs.lag() > 0) {
        holdUntil(Math.min(now.time + inputs.lag(), next));
      }
      inputs.release();
      recorder.noteTick(now);
      holdUntil(next);
    }
  }

  private void holdUntil(double end) {
    if (isBefore(end)) {
      now = defined(loop.rateAtHeldInput(now.time, now.y));
      recorder.noteHeldInput(now);
      unchargedSteps++;
    }
    while (isBefore(end)) {
      integrate(end, Math.min(end - now.time, 10 * firstStep()));
    }
  }

  /** Integrates towards a time. It may stop short, at a switch or after an undefined stage. */
  private void integrate(double end, double firstStep) {
    if (control.fixedStep() > 0) {
      integrateFixedStep(end, control.fixedStep());
    } else {
      fixedSteps = false;
      stepper.advance(now, end, firstStep);
    }
  }

  private void integrateFixedStep(double end, double step) {
    fixedSteps = true;
    if (!stepper.integrateFixedStep(now, end, step)) {
      // Only adaptive steps can tell whether the undefined stage was on the path.
      fixedSteps = false;
      double bridge = Math.min(end, now.time + Math.max(step, 1e4 * Math.ulp(now.time)));
      if (isBefore(bridge)) {
        stepper.advance(now, bridge, step / 4);
      }
    }
  }

  /** Hipparchus refuses an interval of under a thousand units in the last place. */
  private boolean isBefore(double time) {
    return time - now.time > 1024 * Math.ulp(time);
  }

  /** A first step that moves no state by more than a small share of its size. */
  private double firstStep() {
    double[] sizes = scales.local(now.y);
    double speed = StateScales.maxOffset(now.rate, new double[loop.size], sizes, loop.size);
    return Math.max(Math.min(0.05 / speed, study.horizon() / 100), 16 * Math.ulp(now.time));
  }

  private PathPoint defined(double[] rate) {
    if (Double.isNaN(rate[0])) {
      throw faulted();
    }
    return new PathPoint(now.time, now.y, rate);
  }

  @Override
  public boolean allows(IntegrationStep step) {
    if (step.duration() < 100 * Math.ulp(step.last.time)) {
      return true;
    }
    if (step.travel(scales) > Stepper.LONGEST_STEP) {
      return false;
    }
    inspect(step);
    return !monitors.refuses(step);
  }

  private void inspect(IntegrationStep whole) {
    inspected = whole;
    kept = monitors.inspect(whole);
  }

  @Override
  public void take(IntegrationStep whole) {
    if (whole != inspected) {
      inspect(whole);
    }
    IntegrationStep step = kept;
    Termination found = monitors.afterStep(step);
    now = step.last;
    recorder.noteStep(step, stepper.isStiff());
    if (found != null) {
      throw end(found);
    }
    loop.clearFault();
    if (fixedSteps && control.fixedStep() > 0) {
      unchargedSteps++;
    }
    checkBudget();
    if (hold == null && !fixedSteps && sliding.stalls(step)) {
      stepper.stop(false);
    }
    if (hold == null && !fixedSteps && !stepper.isStiff() && stiffness.isStiff(step)) {
      stepper.stop(true);
    }
  }

  @Override
  public void refused(double duration, boolean undefined) {
    boolean vanished = duration < 4 * Math.ulp(now.time) || duration < 1e-290;
    if (vanished) {
      check(Checkpoint.STEP_VANISHED);
    }
    ClosedLoop.LoopFault fault = loop.fault();
    if (undefined && fault != null && (vanished || isOnPath(fault, duration))) {
      throw faulted();
    }
    if (vanished) {
      throw end(
          new Termination(
              Reason.ERROR,
              "the integrator's step shrank to nothing at %s, where ‖u‖ = %s"
                  .formatted(place(), Decimals.format(Math.sqrt(now.rate[loop.size + 1]), 6))));
    }
    checkBudget();
  }

  private boolean isOnPath(ClosedLoop.LoopFault fault, double duration) {
    double[] sizes = scales.local(now.y);
    return StateScales.maxOffset(fault.y(), now.y, sizes, loop.size) < ON_PATH
        && duration * scales.speed(now.y, now.rate) < ON_PATH;
  }

  /** Ends the run at the very state that has no input, so that a user can ask about that state. */
  private RunEnded faulted() {
    ClosedLoop.LoopFault fault = Objects.requireNonNull(loop.fault());
    now = new PathPoint(fault.time(), fault.y(), now.rate);
    return end(explain(fault));
  }

  private RunEnded faultedAsMeasured(double[] measured) {
    return end(
        explain(Objects.requireNonNull(loop.fault()))
            .noting("the controller measured " + Decimals.point(scales.visibleState(measured))));
  }

  private Termination explain(ClosedLoop.LoopFault fault) {
    Termination end =
        new Termination(
            fault.infeasible() ? Reason.NO_INPUT : Reason.ERROR, fault.cause() + ", at " + place());
    return !fault.infeasible() && fault.thrown() == null && boundary.lacksRate(fault.y(), scales)
        ? end.noting(
            "the barrier's rate is undefined for h < 0: write a power h^p as sign(h)*abs(h)^p")
        : end;
  }

  private void checkBudget() {
    if (Thread.currentThread().isInterrupted()) {
      throw new CancellationException("the simulation was interrupted");
    }
    if (stepper.evaluations() > control.budget() + UNCHARGED * unchargedSteps
        || unchargedSteps > MAX_UNCHARGED) {
      String spent =
          unchargedSteps > MAX_UNCHARGED
              ? "the limit of " + MAX_UNCHARGED + " ticks or fixed steps"
              : "the step budget of " + control.budget() + " evaluations";
      check(Checkpoint.END);
      throw end(new Termination(Reason.BUDGET_SPENT, spent + " gave out at " + place()));
    }
  }

  private String place() {
    return scales.place(now.time, now.y);
  }

  /** Ends the run if a monitor says so. */
  private void check(Checkpoint checkpoint) {
    Termination found = monitors.at(checkpoint, now);
    if (found != null) {
      throw end(found);
    }
  }

  private RunEnded end(Termination why) {
    termination = why;
    return new RunEnded();
  }
}
