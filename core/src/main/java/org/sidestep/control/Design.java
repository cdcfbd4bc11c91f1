package org.sidestep.control;

import java.util.Optional;
import org.sidestep.InputException;
import org.sidestep.model.Problem;

/**
 * A method with its options, on a problem to which it applies: a source of identical controllers.
 * Immutable; threads may share one.
 */
public final class Design {
  private final Problem problem;
  private final Method method;
  private final Options options;

  private Design(Problem problem, Method method, Options options) {
    this.problem = problem;
    this.method = method;
    this.options = options;
  }

  /** As {@link #of(Problem, Method, Options)}, with the method's defaults. */
  public static Design of(Problem problem, Method method) {
    return of(problem, method, Options.of(method));
  }

  /**
   * Puts a method on a problem.
   *
   * @throws InputException if the method does not apply, with the reason
   */
  public static Design of(Problem problem, Method method, Options options) {
    Optional<String> reason = method.whyNotApplicable(problem);
    if (reason.isPresent()) {
      throw new InputException(method.name() + " is not applicable: " + reason.get());
    }
    return new Design(problem, method, options);
  }

  /** This design with one option changed. */
  public Design with(String option, String value) {
    return new Design(problem, method, options.with(option, value));
  }

  /** This design with one numeric option changed. */
  public Design with(String option, double value) {
    return new Design(problem, method, options.with(option, value));
  }

  /** A new controller, for one thread. */
  public Controller controller() {
    return method.controller(problem, options);
  }

  /** The problem. */
  public Problem problem() {
    return problem;
  }

  /** The method. */
  public Method method() {
    return method;
  }

  /** The method's options. */
  public Options options() {
    return options;
  }
}
