package org.sidestep.internal.monitor;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sidestep.internal.loop.ClosedLoop;
import org.sidestep.internal.loop.StateRoles;
import org.sidestep.internal.loop.StateScales;
import org.sidestep.internal.monitor.Termination.Reason;
import org.sidestep.internal.ode.IntegrationStep;
import org.sidestep.internal.ode.PathPoint;
import org.sidestep.scenario.Task;

/** The monitors that a run's task needs, in order, acting as one. For one run. */
public final class MonitorList implements OutcomeMonitor {
  private final List<OutcomeMonitor> monitors = new ArrayList<>();
  private final @Nullable GoalDetector goal;
  private final BarrierMonitor barriers;

  /**
   * Chooses the monitors.
   *
   * @param formulas the problem's barriers, or null to sample them
   * @param mayRecover whether a run goes on from an unsafe start
   */
  public MonitorList(RunContext run, @Nullable BarrierFormulas formulas, boolean mayRecover) {
    Task task = run.study().taskFor(run.problem());
    goal = task == Task.AVOID ? null : new GoalDetector(run, task == Task.STAY);
    barriers = new BarrierMonitor(run, formulas, mayRecover);
    // The task comes first: the barriers are not searched beyond an arrival, and they overrule it.
    monitors.add(goal != null ? goal : new HorizonDetector());
    monitors.add(barriers);
    monitors.add(new DivergenceDetector(run.scales(), run.start()));
    if (goal != null && !run.truth().isRandom()) {
      addCyclesAndRest(run);
    }
  }

  private void addCyclesAndRest(RunContext run) {
    ClosedLoop loop = run.loop();
    StateScales scales = run.scales();
    StateRoles roles = scales.roles;
    // A disturbance that is a function may depend on time.
    boolean undisturbed = run.truth().disturbance().isEmpty();
    // Delayed inputs and a controller's hidden memory are states that cannot be seen.
    boolean wholeState = run.truth().delay() == 0 && !loop.hasHiddenMemory();
    if (undisturbed && wholeState && !roles.neverRepeats()) {
      for (OutcomeMonitor cycles :
          List.of(
              new LimitCycleDetector(
                  scales, loop::mode, run.control(), run.study().hold(), run.start()),
              new SampledCycleDetector(scales, loop::mode, run.start()))) {
        monitors.add(new TimeInvarianceCheck(cycles, run, roles::isInert, true));
      }
    }
    monitors.add(
        new TimeInvarianceCheck(
            new SteadyStateDetector(run, wholeState),
            run,
            roles::mayDrift,
            undisturbed && !roles.dependsOnTime()));
  }

  /** Under the task {@code avoid}, to reach the horizon is to succeed. */
  private static final class HorizonDetector implements OutcomeMonitor {
    @Override
    public Termination review(Termination termination) {
      return termination.reason() == Reason.HORIZON
          ? Termination.of(Reason.TASK_DONE)
          : termination;
    }
  }

  public BarrierMonitor barriers() {
    return barriers;
  }

  /** Under the task {@code stay}, where the run last came into the goal; null if it is outside. */
  public @Nullable PathPoint entry() {
    return goal == null ? null : goal.entry();
  }

  /** NaN if the task has no goal. */
  public double leastGoalDistance() {
    return goal == null ? Double.NaN : goal.leastDistance();
  }

  @Override
  public IntegrationStep inspect(IntegrationStep step) {
    IntegrationStep kept = step;
    for (OutcomeMonitor monitor : monitors) {
      kept = monitor.inspect(kept);
    }
    return kept;
  }

  @Override
  public boolean refuses(IntegrationStep whole) {
    for (OutcomeMonitor monitor : monitors) {
      if (monitor.refuses(whole)) {
        return true;
      }
    }
    return false;
  }

  @Override
  public @Nullable Termination afterStep(IntegrationStep step) {
    Termination first = null;
    for (OutcomeMonitor monitor : monitors) {
      Termination found = monitor.afterStep(step);
      first = first == null ? found : first;
    }
    return first;
  }

  @Override
  public @Nullable Termination at(Checkpoint checkpoint, PathPoint point) {
    for (OutcomeMonitor monitor : monitors) {
      Termination found = monitor.at(checkpoint, point);
      if (found != null) {
        return found;
      }
    }
    return null;
  }

  @Override
  public Termination review(Termination termination) {
    Termination reviewed = termination;
    for (OutcomeMonitor monitor : monitors) {
      reviewed = monitor.review(reviewed);
    }
    return reviewed;
  }
}
