package org.sidestep.report.ranking;

import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.sidestep.results.Survey;

/** The colour and the words for each outcome of a run. */
public final class Outcomes {
  public static final String GOAL = "goal";
  static final String STUCK_BOUNDARY = "stuck-boundary";
  public static final String UNSAFE = "unsafe";

  private record OutcomeStyle(String label, String colour, String phrase) {}

  /** From Tol's palettes. Arrival is the palest, so that failures stand out in grey print too. */
  private static final List<OutcomeStyle> STYLES =
      List.of(
          new OutcomeStyle(GOAL, "#D3EAF7", "at the goal"),
          new OutcomeStyle(STUCK_BOUNDARY, "#CC6677", "stuck on the boundary"),
          new OutcomeStyle("stuck-interior", "#DDCC77", "stuck away from the boundary"),
          new OutcomeStyle("cycling", "#44AA99", "on a closed orbit"),
          new OutcomeStyle("timeout", "#332288", "still moving at the horizon"),
          new OutcomeStyle(UNSAFE, "#000000", "unsafe"),
          new OutcomeStyle("diverged", "#AA4499", "diverging"),
          new OutcomeStyle("infeasible", "#EE7733", "with no admissible input"),
          new OutcomeStyle("failed", "#661100", "in a failure of the solver or the integrator"),
          new OutcomeStyle(Survey.UNCERTAIN, "#999933", "in a way that could not be confirmed"),
          new OutcomeStyle(
              Survey.NOT_ATTEMPTED, "#777777", "unknown, since they were not attempted"));

  private Outcomes() {}

  /** The distinct outcomes among some, in the order of tables and legends. */
  public static List<String> ordered(Stream<String> outcomes) {
    return outcomes
        .distinct()
        .sorted(Comparator.comparingInt(o -> STYLES.indexOf(style(o))))
        .toList();
  }

  /** An outcome as a table or a legend names it. */
  public static String label(String outcome, Success success) {
    return outcome.equals(GOAL) && success == Success.STAYS_SAFE ? success.singular() : outcome;
  }

  /** Whether such a run stopped before anything was known of where it would go. */
  public static boolean endedEarly(String outcome) {
    return outcome.equals("infeasible") || outcome.equals("failed");
  }

  /** Whether such a run ended safe and short of the goal, but not stuck on the boundary. */
  static boolean isAwayFromBoundary(String outcome) {
    return List.of("stuck-interior", "cycling", "timeout").contains(outcome);
  }

  public static String colour(String outcome) {
    return style(outcome).colour();
  }

  /** How such a run ends, such as "stuck on the boundary". */
  public static String phrase(String outcome) {
    return style(outcome).phrase();
  }

  private static OutcomeStyle style(String outcome) {
    return STYLES.stream()
        .filter(style -> style.label().equals(outcome))
        .findFirst()
        .orElseGet(() -> new OutcomeStyle(outcome, "#444444", outcome));
  }
}
