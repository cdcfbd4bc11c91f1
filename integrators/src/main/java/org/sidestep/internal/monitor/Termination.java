package org.sidestep.internal.monitor;

import org.sidestep.internal.text.Decimals;

/**
 * Why a run ended, and a message that gives the details.
 *
 * @param period that of a periodic run, and 0 for any other
 * @param certain false if the outcome could not be confirmed; the message then says why
 */
public record Termination(Reason reason, String message, double period, boolean certain) {
  /** The ways in which a run can end. Each has one public outcome. */
  public enum Reason {
    TASK_DONE,
    AT_REST_ON_BOUNDARY,
    AT_REST_INSIDE,
    PERIODIC,
    HORIZON,
    LEFT_SAFE_SET,
    UNBOUNDED,
    NO_INPUT,
    BUDGET_SPENT,
    ERROR;

    /** Whether the run could not be continued. */
    public boolean isBreakdown() {
      return this == NO_INPUT || this == BUDGET_SPENT || this == ERROR;
    }
  }

  public Termination(Reason reason, String message) {
    this(reason, message, 0, reason != Reason.BUDGET_SPENT);
  }

  public static Termination of(Reason reason) {
    return new Termination(reason, "");
  }

  static Termination periodic(double period) {
    return new Termination(
        Reason.PERIODIC, "the period is " + Decimals.format(period, 6), period, true);
  }

  /** This termination with one more clause in its message. */
  public Termination noting(String clause) {
    return new Termination(
        reason, message.isEmpty() ? clause : message + "; " + clause, period, certain);
  }

  /** This termination, no longer certain, with the cause as one more clause. */
  public Termination doubting(String cause) {
    return new Termination(reason, message, period, false).noting(cause);
  }
}
