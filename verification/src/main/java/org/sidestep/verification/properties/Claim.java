package org.sidestep.verification.properties;

import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;
import org.sidestep.baselines.QpController;
import org.sidestep.control.Guarantee;
import org.sidestep.control.SafetyFilter;
import org.sidestep.control.SwitchingController;
import org.sidestep.dcp.DcpController;
import org.sidestep.internal.form.StandardForm;
import org.sidestep.internal.numeric.Vectors;
import org.sidestep.model.Problem;
import org.sidestep.verification.cases.SystemUnderTest;

/** What each property asserts, of which controllers, and how much of the tries it takes. */
public enum Claim {
  MODEL_FINITE(ClaimScope.PROBLEM, 1, "f, G, V, h and their gradients are finite on the safe set"),
  RATES_CLASS_K(ClaimScope.PROBLEM, 0.2, "Every rate is zero at zero and increasing"),
  V_POSITIVE(ClaimScope.PROBLEM, 0.2, "V is zero at the goal and positive away from it"),
  V_IS_CLF(ClaimScope.PROBLEM, 0.5, "Some input meets the CLF condition at every safe state"),
  H_IS_CBF(
      ClaimScope.PROBLEM, 0.5, "Some admissible input meets the CBF condition at every safe state"),
  GOAL_SAFE(ClaimScope.PROBLEM, 0.02, "The goal is inside the safe set"),
  LGH_NONZERO(ClaimScope.PROBLEM, 0.3, "L_G h ≠ 0 wherever the CBF constraint binds"),
  RANK_G(ClaimScope.PROBLEM, 0.2, "rank G ≥ 2 at every safe state"),
  DISTURBANCE_BOUNDED(ClaimScope.PROBLEM, 1, "The disturbance of [truth] is within safety.robust"),

  VALID_INPUT(ClaimScope.ANY, 1, "It gives a finite input, or a true reason for giving none"),
  STATED_INPUT(ClaimScope.ANY, 1, "Given t and x, it gives u = u_ref + v/√W for the v of its law"),
  CBF_CONDITION(ClaimScope.CBF, 1, "Its input meets the CBF condition of each barrier it enforces"),
  INPUT_LIMITS(ClaimScope.LIMITS, 1, "Its input is within the limits"),
  FORWARD_INVARIANCE(
      ClaimScope.SAFE,
      0.03,
      "A run from a safe start stays safe, between steps too",
      RATES_CLASS_K),
  RECOVERY(
      ClaimScope.CBF, 0.02, "A run from an unsafe start recovers at the rate α_h", RATES_CLASS_K),
  SAFE_BETWEEN_TICKS(
      ClaimScope.SAFE, 0.03, "With its input held between ticks, a run stays safe", RATES_CLASS_K),
  GUARDED_TICKS(
      ClaimScope.GUARDED,
      0.3,
      "An input that the guard accepts is safe for its tick",
      RATES_CLASS_K),
  ROBUST_INVARIANCE(
      ClaimScope.CBF,
      0.03,
      "Against the worst disturbance within the bound, a run stays safe",
      RATES_CLASS_K),
  SAFETY_FILTER(ClaimScope.FILTER, 1, "It makes any desired input safe"),
  MODE_SWITCH(
      ClaimScope.SWITCHING,
      1,
      "Every mode is safe, and none ends as soon as it begins",
      RATES_CLASS_K,
      V_POSITIVE),
  KKT_CONDITIONS(ClaimScope.QP, 1, "The solver's answer meets the KKT conditions of its program"),

  LCP_COMPLEMENTARITY(ClaimScope.DCP, 1, "z ≥ 0, Az + q ≥ 0 and z·(Az + q) = 0"),
  LCP_UNIQUENESS(ClaimScope.DCP, 1, "Enumerating the active sets finds z and no other solution"),
  CONTROL_LAW(
      ClaimScope.DCP, 1, "u = r + ū_h (b + k w_p), projected on the limits and the CBF condition"),
  FUSED_EQUALS_PLAIN(
      ClaimScope.DCP, 1, "The fast control call gives the input of the plain solution"),
  CLF_CONDITION(ClaimScope.CLF, 1, "The CLF condition holds wherever no barrier or limit acts"),
  EQUALS_CBF_QP(ClaimScope.NAIVE, 1, "Its input is that of the CBF-QP"),
  TURN_ORTHOGONAL(ClaimScope.TURNING, 1, "b·w_p = 0"),
  TURN_ACTS(ClaimScope.TURNING, 1, "w_p is in the row space of G, and of unit length at rank 2"),
  TURN_CONTINUOUS(ClaimScope.TURNING, 0.3, "w_p turns no faster than b and the row space of G"),
  LIPSCHITZ_BOUND(
      ClaimScope.DCP, 0.5, "Difference quotients of ū_l, ū_h and u stay under the derived bound"),
  NO_INTERIOR_EQUILIBRIUM(
      ClaimScope.DCP,
      0.2,
      "No equilibrium but the goal is inside the safe set",
      RATES_CLASS_K,
      V_POSITIVE),
  EQUILIBRIA_IN_Q(
      ClaimScope.TURNING,
      0.004,
      "With k above the paper's bound for ν, every other equilibrium has 0 < ū_h < ν",
      RATES_CLASS_K,
      V_POSITIVE,
      V_IS_CLF,
      GOAL_SAFE,
      LGH_NONZERO,
      RANK_G);

  /** Who makes a claim. It follows from what a method declares, so it applies to plug-ins too. */
  private enum ClaimScope {
    PROBLEM,
    ANY,
    CBF,
    CLF,
    LIMITS,
    SAFE,
    GUARDED,
    FILTER,
    SWITCHING,
    QP,
    DCP,
    NAIVE,
    TURNING
  }

  private final ClaimScope scope;
  private final double fraction;
  private final String statement;

  @SuppressWarnings("ImmutableEnumChecker") // It comes from List.of.
  private final List<Claim> premises;

  Claim(ClaimScope scope, double fraction, String statement, Claim... premises) {
    this.scope = scope;
    this.fraction = fraction;
    this.statement = statement;
    this.premises = List.of(premises);
  }

  /** The name in results, such as {@code cbf-condition}. */
  public String label() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  public String statement() {
    return statement;
  }

  /** The assumptions without which the claim is not made anywhere. */
  public List<Claim> premises() {
    return premises;
  }

  /** Whether it is about the problem and not about a method. */
  public boolean isAssumption() {
    return scope == ClaimScope.PROBLEM;
  }

  /** Whether it is listed at all: not where it is about a feature that the problem does not use. */
  public boolean concerns(SystemUnderTest system) {
    Problem problem = system.problem();
    return switch (this) {
      case STATED_INPUT -> problem.hasClock() || StandardForm.changesInputs(problem);
      case ROBUST_INVARIANCE -> system.hasMargin();
      case DISTURBANCE_BOUNDED ->
          system.hasMargin()
              && (system.truth().disturbance().isPresent()
                  || Vectors.norm(system.trueBounds()) > 0);
      default -> true;
    };
  }

  /** Whether its messages give inputs as the method sees them, and not as the user does. */
  boolean isInStandardInputs() {
    return !isAssumption() && this != STATED_INPUT && this != INPUT_LIMITS;
  }

  /** Whether most methods make it, so that the results should say so of one that does not. */
  boolean isUsual() {
    return scope == ClaimScope.CBF || scope == ClaimScope.LIMITS || scope == ClaimScope.SAFE;
  }

  /** Whether a system's method makes this claim. */
  public boolean isMadeBy(SystemUnderTest system) {
    Predicate<Class<?>> is = kind -> kind.isInstance(system.controller());
    boolean turns = SystemUnderTest.gainOption(system.design().method()).isPresent();
    return switch (scope) {
      case PROBLEM -> false;
      case ANY -> true;
      case CBF -> system.promises(Guarantee.CBF_CONDITION);
      case CLF -> system.promises(Guarantee.CLF_DECREASE) || is.test(DcpController.class);
      case LIMITS -> system.promises(Guarantee.INPUT_LIMITS);
      case SAFE -> system.promises(Guarantee.FORWARD_INVARIANCE);
      case GUARDED -> system.heldDesign().isGuarded();
      case FILTER -> is.test(SafetyFilter.class) && system.promises(Guarantee.CBF_CONDITION);
      case SWITCHING -> is.test(SwitchingController.class);
      case QP -> is.test(QpController.class);
      case DCP -> is.test(DcpController.class);
      case NAIVE -> is.test(DcpController.class) && !turns;
      case TURNING -> is.test(DcpController.class) && turns;
    };
  }

  /** Its number of tries, which is smaller where one try is a whole run or search. */
  int tries(int requested) {
    return (int) Math.ceil(fraction * requested);
  }
}
