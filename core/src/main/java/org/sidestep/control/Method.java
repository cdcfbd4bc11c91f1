package org.sidestep.control;

import java.util.Comparator;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.ServiceLoader;
import java.util.Set;
import org.sidestep.model.Enforcement;
import org.sidestep.model.Problem;

/**
 * A named way of making controllers. To add one, implement this in a public class with a public
 * constructor of no arguments, and name that class in {@code
 * META-INF/services/org.sidestep.control.Method}. Threads share a method.
 *
 * <p>A {@link Design} gives a method the {@linkplain Design#standardForm standard form} of its
 * problem, so a method need know nothing of time, input references or weights.
 */
public interface Method {
  /** The name on the command line and in scenario files, such as {@code cbf-qp}. */
  String name();

  /** One line that says what it does, and whose work it follows. */
  String description();

  /** What a user can set. */
  default List<Option> options() {
    return List.of();
  }

  /** What a problem must have. By default everything, so leave out what it can do without. */
  default Set<Requirement> needs() {
    return EnumSet.allOf(Requirement.class);
  }

  /**
   * The reason that it does not apply to a problem that meets its needs, as a clause; empty if it
   * applies. Callers should ask {@link Design#whyNotApplicable}.
   */
  default Optional<String> whyNotApplicable(Problem problem) {
    return Optional.empty();
  }

  /** What it promises. By default, safety by the CBF condition, within the input limits. */
  default Set<Guarantee> guarantees() {
    return Set.of(Guarantee.FORWARD_INVARIANCE, Guarantee.CBF_CONDITION, Guarantee.INPUT_LIMITS);
  }

  /** Which CBF conditions its inputs meet. Outcomes and properties are judged by this. */
  default Enforcement enforcement() {
    return Enforcement.EACH_BARRIER;
  }

  /**
   * The values that the tuner may try for an option that is {@value Option#AUTO}, best guess first.
   */
  default List<String> candidates(Problem problem, String option) {
    return List.of();
  }

  /**
   * Whether a call costs so much more than a QP that comparisons should run it from fewer starts.
   */
  default boolean isSlow() {
    return false;
  }

  /** Whether it is there to show a run with no safety, so that a scenario's guard leaves it out. */
  default boolean isUnfiltered() {
    return false;
  }

  /**
   * Whether its controllers draw random numbers, from the seed that {@link Controller#seedDraws}
   * gives them. Studies then repeat its runs for each seed.
   */
  default boolean isRandom() {
    return false;
  }

  /** The tick of a discrete-time method, used as the hold where a study has none; otherwise 0. */
  default double controlPeriod(Options options) {
    return 0;
  }

  /** A new controller, for a problem to which it applies. */
  Controller controller(Problem problem, Options options);

  /** Every method that the thread's context class loader offers, in order of name. */
  static List<Method> installed() {
    return ServiceLoader.load(Method.class).stream()
        .map(ServiceLoader.Provider::get)
        .sorted(Comparator.comparing(Method::name))
        .toList();
  }
}
