package org.sidestep.simulation;

import java.util.Arrays;
import org.sidestep.internal.monitor.Termination.Reason;
import org.sidestep.internal.run.RunRecord;
import org.sidestep.internal.text.Decimals;

/** How one run ended and what it cost. Costs are counted up to {@link #time}. Immutable. */
public final class Run {
  private final RunRecord record;

  Run(RunRecord record) {
    this.record = record;
  }

  /** The first state. */
  public double[] start() {
    return record.start().clone();
  }

  /** How it ended. */
  public Outcome outcome() {
    return switch (record.termination().reason()) {
      case TASK_DONE -> Outcome.GOAL;
      case AT_REST_ON_BOUNDARY -> Outcome.STUCK_BOUNDARY;
      case AT_REST_INSIDE -> Outcome.STUCK_INTERIOR;
      case PERIODIC -> Outcome.CYCLING;
      case HORIZON -> Outcome.TIMEOUT;
      case LEFT_SAFE_SET -> Outcome.UNSAFE;
      case UNBOUNDED -> Outcome.DIVERGED;
      case NO_INPUT -> Outcome.INFEASIBLE;
      case BUDGET_SPENT, ERROR -> Outcome.FAILED;
    };
  }

  /**
   * Whether the simulator could confirm the outcome. If not, the {@link #message} says why, and the
   * run should count neither as solved nor as safe.
   */
  public boolean certain() {
    return record.termination().certain();
  }

  /**
   * When it ended: the time to the goal, if it arrived. Under the task {@code stay} that is the
   * time of its last entry, and under {@code avoid} the horizon. An unsafe run ends at the deepest
   * point of its first violation, and a stuck or cycling one as soon as that is certain.
   */
  public double time() {
    return record.time();
  }

  /** The last state. */
  public double[] end() {
    return record.end().clone();
  }

  /** ∫‖ẋ‖ dt, over all the plant's states. */
  public double pathLength() {
    return record.pathLength();
  }

  /** ∫‖u‖² dt. */
  public double effort() {
    return record.effort();
  }

  /**
   * ∫‖√W (u − u_ref)‖² dt, with the problem's input weights W and reference input u_ref. With
   * neither it is the {@link #effort}.
   */
  public double weightedEffort() {
    return record.weightedEffort();
  }

  /** The largest ‖u‖, between steps too. */
  public double peakInput() {
    return record.peakInput();
  }

  /**
   * The least hᵢ, between steps too. Integration error can leave it a little below zero on a safe
   * run. It covers the whole run, even past {@link #time}. It is infinite if there is no barrier,
   * and NaN only if one is undefined at the start.
   */
  public double leastBarrier() {
    return record.leastBarrier();
  }

  /**
   * The distance of {@link #end} from the goal; NaN if the task has none, or the run never began.
   */
  public double goalDistance() {
    return record.goalDistance();
  }

  /** The least distance from the goal, between steps too; NaN if {@link #goalDistance} is. */
  public double leastGoalDistance() {
    return record.leastGoalDistance();
  }

  /** Whether it {@link Outcome#FAILED failed} because its budget of evaluations gave out. */
  public boolean budgetSpent() {
    return record.termination().reason() == Reason.BUDGET_SPENT;
  }

  /** How often the integrator called the controller: under a hold, once a tick. */
  public int evaluations() {
    return record.evaluations();
  }

  /** How often a switching controller changed mode. */
  public int switches() {
    return record.switches();
  }

  /**
   * Whether the start is safe and in the set that the method enforces. Where any ψⱼ or the smooth
   * minimum is negative, the method promises nothing, though the start may be safe.
   */
  public boolean guaranteed() {
    return record.guaranteed();
  }

  /** Whether the input swung back and forth, from tick to tick or across a jump in the law. */
  public boolean chatters() {
    return record.chatters();
  }

  /**
   * For how long the status was infeasible, over the whole run. NaN unless the design {@linkplain
   * org.sidestep.control.Design#recovers recovers}, since such a status otherwise ends the run.
   */
  public double infeasibleTime() {
    return record.infeasibleTime();
  }

  /** The cause of a bad end, with its state and time, and any caveat; otherwise empty. */
  public String message() {
    return record.termination().message();
  }

  @Override
  public String toString() {
    return outcome().label()
        + " from "
        + Arrays.toString(start())
        + " at "
        + "t = "
        + Decimals.format(time(), 6)
        + ", x = "
        + Decimals.point(end())
        + (message().isEmpty() ? "" : ": " + message());
  }
}
