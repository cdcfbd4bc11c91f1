package org.sidestep.verification.proof;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import org.sidestep.internal.algebra.Node;
import org.sidestep.internal.algebra.Operation;
import org.sidestep.internal.text.Decimals;
import org.sidestep.model.Problem;
import org.sidestep.scenario.Scenario;
import org.sidestep.verification.proof.ClaimResult.Verdict;

/**
 * What the theorems need beside the {@linkplain ProofClaim claims}. Each method gives the reason
 * that a hypothesis is not known to hold, as a clause, and nothing if it holds.
 */
final class Hypotheses {
  private final Scenario scenario;
  private final Optional<String> barrierRates;
  private final Optional<String> lyapunovRate;
  private final Optional<String> relativeDegrees;
  private final Optional<String> continuousPlant;
  private final Supplier<ClaimResult> mergedBoundary;

  /** For a problem with a barrier. It adds a search to the plan. */
  Hypotheses(Scenario scenario, Plan plan) {
    this.scenario = scenario;
    Problem form = scenario.problem().autonomous();
    barrierRates = check(plan, "the barriers' rates", Rates::ofBarriers);
    lyapunovRate = check(plan, "the rate of V", Rates::ofLyapunov);
    relativeDegrees = check(plan, "the relative degrees", Hypotheses::earlyInput);
    continuousPlant =
        check(
            plan,
            "f and G",
            each -> when(new Smoothness(each).mayPlantJump(), "f or G may jump in the region"));
    ProofClaim smooth = ProofClaim.H_SMOOTH;
    mergedBoundary =
        form.model().barrierCount() < 2
            ? plan.violations(smooth, List.of())
            : plan.claim(
                smooth,
                form,
                each -> plan.violations(smooth, List.of(new Smoothness(each).onMergedBoundary())));
  }

  private Optional<String> check(
      Plan plan, String subject, Function<ProblemExpressions, Optional<String>> check) {
    return plan.step(
        scenario.problem().autonomous(),
        check,
        cause -> Optional.of(subject + " could not be examined (" + cause + ")"));
  }

  /** Each ψ is built as if no input acted on the one below it, which a typed degree may ignore. */
  private static Optional<String> earlyInput(ProblemExpressions expressions) {
    for (ProblemExpressions.Barrier barrier : expressions.barriers()) {
      for (int order = 0; order + 1 < barrier.levels().size(); order++) {
        for (Node effect : expressions.model().alongInputs(barrier.levels().get(order))) {
          if (!effect.is(0)
              && !expressions.isAtMostZero(effect.graph().apply(Operation.ABS, effect))) {
            return Optional.of(
                "an input may act on %s, which the degree %s ignores"
                    .formatted(barrier.name(order), barrier.levels().size()));
          }
        }
      }
    }
    return Optional.empty();
  }

  /** A claim is proved. */
  static Optional<String> proved(ClaimResult result) {
    String status =
        result.claim().label() + " is " + result.verdict().name().toLowerCase(Locale.ROOT);
    String danger = result.verdict() == Verdict.SKIPPED ? "" : result.claim().danger();
    return when(
        result.verdict() != Verdict.PROVED,
        danger.isEmpty() ? status : status + " (" + danger + ")");
  }

  /** See {@link Rates}. */
  Optional<String> barrierRates() {
    return barrierRates;
  }

  /** See {@link Rates}. */
  Optional<String> lyapunovRate() {
    return lyapunovRate;
  }

  /** No input acts on an h or a ψ below the one that is enforced. */
  Optional<String> relativeDegrees() {
    return relativeDegrees;
  }

  /** f and G do not jump. */
  Optional<String> continuousPlant() {
    return continuousPlant;
  }

  /** What {@code h-smooth} says of each barrier holds of their smooth minimum. */
  Optional<String> mergedBoundary() {
    ClaimResult result = mergedBoundary.get();
    return when(
        result.verdict() != Verdict.PROVED,
        result.verdict() == Verdict.REFUTED
            ? String.valueOf(result.reason())
            : "a barrier may have a corner or a jump on the merged boundary");
  }

  /** The scenario's runs are those of the model under continuous control. */
  Optional<String> idealRuns() {
    List<String> causes = new ArrayList<>();
    double hold = scenario.study().hold();
    when(hold > 0, "the input is held for " + Decimals.format(hold) + " between ticks")
        .ifPresent(causes::add);
    when(!scenario.truth().isExact(), "the plant of [truth] differs from the model")
        .ifPresent(causes::add);
    return when(!causes.isEmpty(), String.join(", and ", causes));
  }

  /** The law is the paper's, with nothing added. */
  static Optional<String> papersLaw(Problem problem) {
    return when(
        problem.nominal().isPresent()
            || problem.limits().isPresent()
            || problem.isTimeVarying()
            || Arrays.stream(problem.robustBounds()).anyMatch(bound -> bound > 0),
        "the paper's results do not cover a nominal input, input limits, a robust margin or time");
  }

  private static Optional<String> when(boolean broken, String reason) {
    return broken ? Optional.of(reason) : Optional.empty();
  }
}
