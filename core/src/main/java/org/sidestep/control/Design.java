package org.sidestep.control;

import java.util.Optional;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import org.sidestep.InputException;
import org.sidestep.internal.form.StandardForm;
import org.sidestep.internal.numeric.Vectors;
import org.sidestep.model.Model;
import org.sidestep.model.Problem;
import org.sidestep.model.SafeSet;

/**
 * A method with its options, on a problem to which it applies: a source of identical controllers.
 * Immutable; threads may share one.
 */
public final class Design {
  private final Problem problem;
  private final Method method;
  private final Options options;
  private final long seed;

  private Design(Problem problem, Method method, Options options, long seed) {
    this.problem = problem;
    this.method = method;
    this.options = options;
    this.seed = seed;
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
    Optional<String> reason = whyNotApplicable(problem, method);
    if (reason.isPresent()) {
      throw new InputException(method.name() + " is not applicable: " + reason.get());
    }
    return new Design(problem, method, options, 0);
  }

  /** The reason that a method does not apply to a problem, as a clause; empty if it applies. */
  public static Optional<String> whyNotApplicable(Problem problem, Method method) {
    Set<Requirement> needs = method.needs();
    Model model = problem.model();
    if (!model.hasLyapunov() && problem.nominal().isEmpty()) {
      return Optional.of("the problem has neither a V nor a nominal input");
    }
    if (needs.contains(Requirement.LYAPUNOV_FUNCTION) && !model.hasLyapunov()) {
      return Optional.of("it needs a V, and the problem has none");
    }
    if (needs.contains(Requirement.BARRIER) && model.barrierCount() == 0) {
      return Optional.of("it needs a barrier, and the problem has none");
    }
    if (needs.contains(Requirement.FIXED_LIMITS) && StandardForm.hasMovingLimits(problem)) {
      return Optional.of("it needs fixed input limits, and the input reference moves them");
    }
    return method.whyNotApplicable(StandardForm.of(problem));
  }

  /** This design with one option changed. */
  public Design with(String option, String value) {
    return new Design(problem, method, options.with(option, value), seed);
  }

  /** This design with one numeric option changed. */
  public Design with(String option, double value) {
    return new Design(problem, method, options.with(option, value), seed);
  }

  /** This design with another seed than 0 for a {@linkplain Method#isRandom random} method. */
  public Design withSeed(long other) {
    return new Design(problem, method, options, other);
  }

  /** This design on the {@linkplain Problem#autonomous autonomous form} of its problem. */
  public Design autonomous() {
    return on(problem.autonomous());
  }

  /**
   * This design on the problem as its method sees it: autonomous, and in the inputs v = √W (u −
   * u_ref). Its controller is the method's own, with no adapter, guard or recovery.
   */
  public Design standardForm() {
    return uncorrected().on(StandardForm.of(problem));
  }

  private Design on(Problem form) {
    return form.equals(problem) ? this : new Design(form, method, options, seed);
  }

  /**
   * A new controller, for one thread. If the problem is time-varying, it must be given the time.
   */
  public Controller controller() {
    Problem standard = StandardForm.of(problem);
    Controller law = method.controller(standard, options.withoutCommon());
    if (method.isRandom()) {
      law.seedDraws(seed);
    }
    return standard.equals(problem) && !isCorrected() ? law : ControllerAdapter.of(law, this);
  }

  /**
   * Whether the option {@value Options#GUARD} is on. Its controllers must then be given their
   * period by {@link Controller#startRun}, and answer {@link Status#OK} only with an input that
   * they have checked to be safe for that long.
   */
  public boolean isGuarded() {
    return options.isOn(Options.GUARD);
  }

  /**
   * Whether the option {@value Options#RECOVER} is on. With {@link Status#INFEASIBLE}, its
   * controllers then give the admissible input that misses the CBF conditions least.
   */
  public boolean recovers() {
    return options.isOn(Options.RECOVER);
  }

  boolean isCorrected() {
    return isGuarded() || recovers();
  }

  /** This design with the guard and recovery off: the method's law as it was published. */
  public Design uncorrected() {
    return isCorrected() ? new Design(problem, method, options.withoutCommon(), seed) : this;
  }

  /**
   * The time for which an input is held: a study's hold, or if that is 0 the method's own period.
   *
   * @throws InputException if it is 0, and the design is guarded
   */
  public double period(double hold) {
    double period = hold > 0 ? hold : method.controlPeriod(options);
    if (isGuarded() && !(period > 0)) {
      throw needsPeriod();
    }
    return period;
  }

  static InputException needsPeriod() {
    return new InputException(
        "the guard needs a control period: set study.hold, or give --hold, as in --hold 0.05");
  }

  /**
   * Whether the method promises to keep a run from this state safe, for as long as it has an input.
   * That takes more than h ≥ 0: see {@link SafeSet#guaranteed}, which also answers with no
   * allocation.
   *
   * @throws InputException if the problem is time-varying
   */
  public boolean isInsideGuarantee(double[] x) {
    return isGuaranteed(x, set -> set.value(x));
  }

  /** As {@link #isInsideGuarantee(double[])}, at a time. */
  public boolean isInsideGuarantee(double t, double[] x) {
    return isGuaranteed(x, set -> set.value(t, x));
  }

  private boolean isGuaranteed(double[] x, ToDoubleFunction<SafeSet> value) {
    Vectors.requireLength("state", x, problem.model().states());
    return value.applyAsDouble(SafeSet.guaranteed(problem, method.enforcement())) >= 0
        && Vectors.isFinite(x)
        && (problem.model().barrierCount() == 0
            || method.guarantees().contains(Guarantee.FORWARD_INVARIANCE));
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
