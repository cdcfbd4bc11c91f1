package org.sidestep.internal.verdict;

import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.sidestep.simulation.Outcome;
import org.sidestep.simulation.Run;

/**
 * What a run counts as in a share or a rank. Doubt never helps a method: an outcome that says that
 * the run stayed safe counts only if it is certain, and any other counts either way.
 */
public final class RunVerdict {
  /** The verdict on a run that seemed to stay safe, but could not be confirmed. */
  public static final String UNCERTAIN = "uncertain";

  private static final Set<String> SAFE =
      Stream.of(
              Outcome.GOAL,
              Outcome.STUCK_BOUNDARY,
              Outcome.STUCK_INTERIOR,
              Outcome.CYCLING,
              Outcome.TIMEOUT)
          .map(Outcome::label)
          .collect(Collectors.toUnmodifiableSet());

  private RunVerdict() {}

  /** The label of the outcome, or {@link #UNCERTAIN}. */
  public static String of(String outcome, boolean certain) {
    return certain || !isSafe(outcome) ? outcome : UNCERTAIN;
  }

  /** Whether a verdict says that the run stayed safe to its end. */
  public static boolean isSafe(String verdict) {
    return SAFE.contains(verdict);
  }

  /** Whether a run certainly did its task. */
  public static boolean succeeded(Run run) {
    return run.certain() && run.outcome() == Outcome.GOAL;
  }

  /** Whether so many runs have spent their whole budget that the rest are not worth theirs. */
  public static boolean keepsSpendingBudget(long spent, long runs) {
    return spent >= 3 && 20 * spent >= runs;
  }
}
