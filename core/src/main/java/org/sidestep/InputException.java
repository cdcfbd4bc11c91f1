package org.sidestep;

/**
 * A mistake in what a user supplied: a scenario, a formula, an option, or a method that does not
 * apply. The message is complete, and is meant to be shown with no stack trace.
 */
public final class InputException extends IllegalArgumentException {
  private static final long serialVersionUID = 1L;

  /** Reports a mistake; the message names the place, the cause and, where there is one, the fix. */
  public InputException(String message) {
    super(message);
  }
}
