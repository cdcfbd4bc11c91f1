package org.sidestep.verification.properties;

import org.opentest4j.TestAbortedException;

/** Thrown by a check whose claim is not made for its case. jqwik discards the case. */
final class NotClaimed extends TestAbortedException {
  private static final long serialVersionUID = 1;

  private final boolean anywhere;

  private NotClaimed(String reason, boolean anywhere) {
    super(reason);
    this.anywhere = anywhere;
  }

  /** The claim is not made at this state. */
  static NotClaimed here(String reason) {
    return new NotClaimed(reason, false);
  }

  /** The claim is not made for this problem at all. */
  static NotClaimed anywhere(String reason) {
    return new NotClaimed(reason, true);
  }

  boolean isAnywhere() {
    return anywhere;
  }

  String reason() {
    return String.valueOf(getMessage());
  }

  // Thousands are thrown in a run, and no trace of one is ever shown.
  @Override
  public synchronized Throwable fillInStackTrace() {
    return this;
  }
}
