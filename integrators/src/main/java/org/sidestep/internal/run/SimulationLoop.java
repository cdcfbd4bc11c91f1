package org.sidestep.internal.run;

import java.util.Arrays;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import org.jspecify.annotations.Nullable;
import org.sidestep.internal.loop.ClosedLoop;
import org.sidestep.internal.loop.EnforcedBoundary;
import org.sidestep.internal.loop.InputHold;
import org.sidestep.internal.loop.Resolution;
import org.sidestep.internal.loop.StateScales;
import org.sidestep.internal.monitor.MonitorList;
import org.sidestep.internal.monitor.OutcomeMonitor.Checkpoint;
import org.sidestep.internal.monitor.RunContext;
import org.sidestep.internal.monitor.Termination;
import org.sidestep.internal.monitor.Termination.Reason;
import org.sidestep.internal.ode.IntegrationStep;
import org.sidestep.internal.ode.PathPoint;
import org.sidestep.internal.ode.StepControl;
import org.sidestep.internal.plugin.PluginGuard;
import org.sidestep.internal.switching.DefectCheck;
import org.sidestep.internal.switching.FilippovField;
import org.sidestep.internal.text.Decimals;
import org.sidestep.scenario.Study;

/** One run in progress: drives the integrator from tick to tick and from switch to switch. */
final class SimulationLoop {
  /** A stage that is undefined within this many local sizes of the path is on the path. */
  private static final double ON_PATH = 1e-10;

  /** Evaluations that are not charged to the budget for each tick or fixed step. */
  private static final int UNCHARGED = 40;

  /** The most ticks or fixed steps that are not charged. */
  private static final long MAX_UNCHARGED = 20_000_000;

  /** Carries a termination out of the loops. It has no stack trace, so it is cheap. */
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
  private final FilippovField field;
  private final @Nullable ModeGuard guard;
  private final @Nullable InputHold hold;
  private PathPoint now;
  private Termination termination = Termination.of(Reason.HORIZON);

  /** The step that the monitors inspected last, and the part of it that belongs to the run. */
  private IntegrationStep inspected;

  private IntegrationStep kept;
  private long ticks;

  SimulationLoop(
      RunContext run,
      DefectCheck check,
      MonitorList monitors,
      @Nullable InputHold hold,
      @Nullable Sampler sampler) {
    control = run.control();
    field = run.field();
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
            : new ModeGuard(loop.switching, scales, loop.states, control.longestStep());
    stepper = new Stepper(run, check, hold == null ? guard : null, this::allows);
    recorder = new RunRecorder(run, monitors, guard, sampler);
  }

  RunRecord run() {
    Termination ended = PluginGuard.orElse(this::runToEnd, this::failure);
    return recorder.record(ended, now, stepper.leastSteps() > 0);
  }

  /** Whether the run depends on the least step. */
  boolean usedLeastStep() {
    return stepper.usedLeastStep();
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
      if (guard != null && guard.isDue(now.y)) {
        recorder.searchPeak();
        guard.settle(now.y);
        stepper.restart();
      }
      advance(study.horizon());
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
      stepper.restart();
      startStep();
      recorder.noteHeldInput(now);
      ticks++;
    }
    while (isBefore(end)) {
      advance(end);
    }
  }

  /** Tries one step towards a time. */
  private void advance(double end) {
    startStep();
    long leastSteps = stepper.leastSteps();
    IntegrationStep step = stepper.attempt(now, end);
    if (step == null) {
      refused(stepper.tried(), stepper.metUndefined());
    } else {
      take(step);
    }
    if (stepper.isAtPole()) {
      refused(0, false);
    }
    if (stepper.leastSteps() > leastSteps && stepper.leastSteps() % Stepper.WINDOW == 0) {
      check(Checkpoint.LEAST_STEPS);
    }
    checkBudget();
  }

  private void startStep() {
    PathPoint start = stepper.start(now);
    if (Double.isNaN(start.rate[0])) {
      throw faulted();
    }
    now = start;
  }

  /** What is left within rounding of a time is not worth a step. */
  private boolean isBefore(double time) {
    return time - now.time > 4 * Resolution.of(time);
  }

  private boolean allows(IntegrationStep step) {
    inspect(step);
    return !monitors.refuses(step);
  }

  private void inspect(IntegrationStep whole) {
    inspected = whole;
    kept = monitors.inspect(whole);
  }

  private void take(IntegrationStep whole) {
    if (whole != inspected) {
      inspect(whole);
    }
    IntegrationStep step = kept;
    Termination found = monitors.afterStep(step);
    now = step.last;
    recorder.noteStep(step, stepper.isImplicit());
    if (found != null) {
      throw end(found);
    }
    loop.clearFault();
  }

  private void refused(double duration, boolean undefined) {
    boolean vanished = duration < 4 * Math.ulp(now.time) || duration < Resolution.TINY;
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
    long unchargedSteps = ticks + stepper.fixedSteps();
    if (field.evaluations() > control.budget() + UNCHARGED * unchargedSteps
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
