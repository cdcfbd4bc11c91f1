package org.sidestep.verification.properties;

import java.util.EnumSet;
import java.util.Optional;
import java.util.Set;
import org.sidestep.internal.box.ProbeStates;
import org.sidestep.model.Problem;
import org.sidestep.scenario.Task;
import org.sidestep.tuning.CriticalGains;
import org.sidestep.verification.cases.SystemUnderTest;

/** The problems for which a claim is not made. */
final class Exemptions {
  private static final Set<Claim> NEED_A_BARRIER =
      EnumSet.of(
          Claim.H_IS_CBF,
          Claim.GOAL_SAFE,
          Claim.LGH_NONZERO,
          Claim.RANK_G,
          Claim.CBF_CONDITION,
          Claim.FORWARD_INVARIANCE,
          Claim.RECOVERY,
          Claim.SAFE_BETWEEN_TICKS,
          Claim.GUARDED_TICKS,
          Claim.ROBUST_INVARIANCE,
          Claim.TURN_ORTHOGONAL,
          Claim.TURN_ACTS,
          Claim.TURN_CONTINUOUS,
          Claim.EQUILIBRIA_IN_Q);

  private Exemptions() {}

  /** The reason that a claim is not made for a system, as a clause; empty if it is made. */
  static Optional<String> of(Claim claim, SystemUnderTest system) {
    Problem problem = system.problem();
    if (NEED_A_BARRIER.contains(claim) && problem.model().barrierCount() == 0) {
      return Optional.of("there is no barrier");
    }
    Optional<String> noLyapunov = when(!problem.model().hasLyapunov(), "there is no V");
    Optional<String> noGoal = when(system.task() == Task.AVOID, "the task is only to stay safe");
    boolean nominal = problem.nominal().isPresent();
    return switch (claim) {
      case V_POSITIVE -> noLyapunov.or(() -> noGoal);
      case GOAL_SAFE -> noGoal;
      case V_IS_CLF, CLF_CONDITION ->
          noLyapunov.or(() -> when(nominal, "a nominal input takes the place of the CLF"));
      case INPUT_LIMITS -> when(problem.limits().isEmpty(), "the inputs have no limits");
      case SAFE_BETWEEN_TICKS -> when(system.study().hold() == 0, "the control is continuous");
      case ROBUST_INVARIANCE ->
          when(
              ProbeStates.in(system.region().box()).stream()
                  .anyMatch(system.oracle()::isDisturbedBeforeTheInput),
              "the disturbance acts on a barrier before the input does, which no margin covers");
      case EQUALS_CBF_QP ->
          when(
              system.oracle().isSmoothMinimum(),
              "it merges the barriers, where the CBF-QP keeps a row for each");
      case NO_INTERIOR_EQUILIBRIUM ->
          when(nominal, "a nominal input may rest wherever it likes")
              .or(() -> ofEquilibria(system));
      case EQUILIBRIA_IN_Q ->
          ofEquilibria(system)
              .or(
                  () ->
                      CriticalGains.whyNotApplicable(system.design().standardForm().problem())
                          .map(reason -> "the bound is not computed: " + reason));
      default -> Optional.empty();
    };
  }

  private static Optional<String> ofEquilibria(SystemUnderTest system) {
    return when(system.problem().hasClock(), "the problem depends on time, so it has no equilibria")
        .or(() -> when(system.hasMargin(), "a robust margin moves equilibria off the boundary"));
  }

  private static Optional<String> when(boolean condition, String reason) {
    return condition ? Optional.of(reason) : Optional.empty();
  }
}
