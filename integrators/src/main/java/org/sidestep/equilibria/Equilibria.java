package org.sidestep.equilibria;

import java.util.List;
import java.util.Optional;
import org.sidestep.InputException;
import org.sidestep.control.Design;
import org.sidestep.internal.watchdog.CallWatchdog;
import org.sidestep.model.Problem;

/**
 * The safe states in a problem's region at which a closed loop is at rest. Immutable.
 *
 * @param found the goal first, then those in the interior, then those on the boundary
 * @param exhaustive whether the region was searched systematically, which it is for one or two
 *     states, a controller with no memory and a loop with no jump. Otherwise there may be more.
 * @param scope how it was searched, in words
 */
public record Equilibria(List<Equilibrium> found, boolean exhaustive, String scope) {
  /** Copies the list. */
  public Equilibria {
    found = List.copyOf(found);
  }

  /**
   * Finds and classifies the equilibria of a design under continuous control. The result is the
   * same on every call.
   *
   * @throws InputException if the design's gain is still left to the tuner
   */
  public static Equilibria of(Design design) {
    return whyNotApplicable(design.problem())
        .map(reason -> new Equilibria(List.of(), false, reason))
        .orElseGet(
            () -> CallWatchdog.call(design.method(), () -> new EquilibriumSearch(design).run()));
  }

  /**
   * Why a problem has no equilibria to look for, as a sentence. It is then the scope of a search.
   */
  public static Optional<String> whyNotApplicable(Problem problem) {
    return problem.isTimeVarying() || problem.hasClock()
        ? Optional.of(
            "The problem depends on time, so its closed loop has no fixed states of rest to find.")
        : Optional.empty();
  }
}
