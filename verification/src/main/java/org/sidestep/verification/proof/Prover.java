package org.sidestep.verification.proof;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.sidestep.internal.algebra.Node;
import org.sidestep.internal.form.StandardForm;
import org.sidestep.internal.text.Decimals;
import org.sidestep.model.Box;
import org.sidestep.model.Problem;
import org.sidestep.scenario.Scenario;
import org.sidestep.scenario.Task;
import org.sidestep.verification.oracle.Region;
import org.sidestep.verification.proof.ClaimResult.Verdict;
import org.sidestep.verification.proof.Proof.GainEnclosure;
import org.sidestep.verification.proof.search.BranchAndBound;
import org.sidestep.verification.proof.search.Deadline;
import org.sidestep.verification.proof.search.StateSet;

/** Proves or refutes a scenario's assumptions over its region, within a time limit. */
public final class Prover {
  private static final double LEVEL_GAP = 1e-4;
  private static final double GAIN_GAP = 1e-7;
  private static final String NO_LYAPUNOV = "the problem has no V";
  private static final String NO_GOAL = "the task is only to stay safe";
  private static final String NO_BARRIER = "the problem has no barrier";

  /**
   * How DCP is set.
   *
   * @param gain empty if it is still to be tuned
   * @param sense 1 if the first input is turned towards the second, and −1 for the reverse
   */
  public record DcpSetting(OptionalDouble gain, int sense) {}

  private final Scenario scenario;
  private final Problem problem;
  private final Box region;
  private final Plan plan;
  private final List<String> notes = new ArrayList<>();

  /** For each claim, how to read its result once the searches have run. */
  private final Map<ProofClaim, Supplier<ClaimResult>> results = new EnumMap<>(ProofClaim.class);

  private Prover(Scenario scenario, Deadline deadline) {
    this.scenario = scenario;
    problem = scenario.problem();
    region = Region.of(problem.autonomous(), scenario.study().starts(), scenario.hasGoal()).box();
    plan = new Plan(region, scenario.study().tolerance(), deadline);
  }

  /** Examines every claim, the level and the critical gains. They share the time. */
  public static Proof prove(Scenario scenario, DcpSetting dcp, Duration limit, int threads) {
    return prove(scenario, dcp, Deadline.after(limit), threads);
  }

  static Proof prove(Scenario scenario, DcpSetting dcp, Deadline deadline, int threads) {
    return new Prover(scenario, deadline).run(dcp, threads);
  }

  private Proof run(DcpSetting dcp, int threads) {
    Optional<Hypotheses> hypotheses =
        problem.model().barrierCount() > 0
            ? Optional.of(new Hypotheses(scenario, plan))
            : Optional.empty();
    planLyapunov();
    planBarriers();
    planModel();
    Optional<BranchAndBound> level = planLevel();
    List<BranchAndBound> gains = planGains(dcp);
    plan.run(threads);

    boolean hasGains = !gains.isEmpty() && confirmGains(hypotheses.orElseThrow());
    List<ClaimResult> claims = results.values().stream().map(Supplier::get).toList();
    if (problem.model().hasLyapunov()) {
      notes.add(
          "The claims on V, and the level's CLF condition, leave out the ball of radius "
              + Decimals.format(scenario.study().tolerance())
              + " round the goal, where V and its gradient vanish.");
    }
    return new Proof(
        region,
        claims,
        level.map(this::level).orElse(OptionalDouble.empty()),
        hasGains ? criticalGain(gains.get(0), 1) : null,
        hasGains ? criticalGain(gains.get(1), -1) : null,
        hypotheses
            .map(found -> Theorems.of(problem, claims, found))
            .orElseGet(Theorems::withoutBarrier),
        notes);
  }

  private void planModel() {
    plan(ProofClaim.MODEL_FINITE, each -> List.of(new Assumptions(each).notFinite()));
    ProofClaim rank = ProofClaim.RANK_G;
    planAssumption(
        rank,
        each -> {
          List<Node> minors = each.minors();
          return minors.isEmpty()
              ? () ->
                  ClaimResult.skipped(
                      rank, "rank G < 2 everywhere, so no method that turns applies")
              : plan.violations(rank, List.of(each.rankUnderTwo(minors)));
        });
  }

  private void planLyapunov() {
    if (!problem.model().hasLyapunov()) {
      skip(NO_LYAPUNOV, ProofClaim.V_POSITIVE, ProofClaim.V_IS_CLF, ProofClaim.V_SMOOTH);
      return;
    }
    if (scenario.hasGoal()) {
      plan(ProofClaim.V_POSITIVE, each -> List.of(new Assumptions(each).lyapunovNotPositive()));
    } else {
      skip(NO_GOAL, ProofClaim.V_POSITIVE);
    }
    if (problem.nominal().isPresent()) {
      skip("a nominal input takes the place of the CLF", ProofClaim.V_IS_CLF, ProofClaim.V_SMOOTH);
      return;
    }
    plan(ProofClaim.V_IS_CLF, each -> List.of(new Assumptions(each).notClf()));
    plan(ProofClaim.V_SMOOTH, each -> List.of(new Smoothness(each).ofLyapunov()));
  }

  private void planBarriers() {
    ProofClaim law = ProofClaim.LAW_CONTINUOUS;
    if (problem.model().barrierCount() == 0) {
      skip(NO_BARRIER, ProofClaim.H_IS_CBF, ProofClaim.LGH_NONZERO, ProofClaim.GOAL_SAFE);
      skip(NO_BARRIER, ProofClaim.H_SMOOTH, law);
      return;
    }
    plan(ProofClaim.H_SMOOTH, each -> new Smoothness(each).onBoundary());
    plan(ProofClaim.H_IS_CBF, each -> new Assumptions(each).notCbf());
    plan(ProofClaim.LGH_NONZERO, each -> List.of(new Assumptions(each).inputHasNoEffect()));
    if (scenario.task() == Task.AVOID) {
      skip(NO_GOAL, ProofClaim.GOAL_SAFE);
    } else {
      planAssumption(ProofClaim.GOAL_SAFE, this::planGoal);
    }
    if (Hypotheses.papersLaw(problem).isPresent()) {
      skip("only the theorems on equilibria need it, and they do not cover this problem", law);
    } else {
      results.put(
          law,
          plan.claim(
              law,
              StandardForm.of(problem),
              each -> plan.violations(law, List.of(new Smoothness(each).whereBarrierActs()))));
    }
  }

  /** With free states the goal is a set, and it is enough that some of it is safe. */
  private Supplier<ClaimResult> planGoal(Assumptions assumptions) {
    ProofClaim claim = ProofClaim.GOAL_SAFE;
    if (!assumptions.hasFreeStates()) {
      return plan.violations(claim, List.of(assumptions.unsafeGoal()));
    }
    if (problem.isTimeVarying()) {
      return () ->
          ClaimResult.skipped(claim, "the goal has free states and the problem depends on time");
    }
    BranchAndBound safe = plan.add(BranchAndBound.forAnyState(assumptions.safeGoal()));
    Supplier<ClaimResult> unsafe = plan.violations(claim, List.of(assumptions.unsafeGoal()));
    return () -> {
      if (safe.witness().isPresent()) {
        return new ClaimResult(claim, Verdict.PROVED, null, null, List.of());
      }
      return safe.remaining().isEmpty()
          ? unsafe.get()
          : new ClaimResult(
              claim, Verdict.UNDECIDED, ClaimResult.whyUndecided(safe), null, safe.remaining());
    };
  }

  private Optional<BranchAndBound> planLevel() {
    if (!problem.model().hasLyapunov() || !scenario.hasGoal()) {
      return Optional.empty();
    }
    return plan.step(
        problem.autonomous(),
        each -> {
          Assumptions assumptions = new Assumptions(each);
          return Optional.of(
              plan.add(
                  BranchAndBound.forMinimum(
                      assumptions.beyondLevel(),
                      assumptions.negligibleLyapunov(),
                      Double.POSITIVE_INFINITY,
                      LEVEL_GAP)));
        },
        cause -> {
          notes.add("There is no level, since " + cause + ".");
          return Optional.empty();
        });
  }

  private List<BranchAndBound> planGains(DcpSetting dcp) {
    ProofClaim claim = ProofClaim.NO_STABLE_EQUILIBRIUM;
    Optional<String> reason = BoundaryEquilibria.whyNotApplicable(problem);
    if (reason.isPresent()) {
      skip(reason.get(), claim);
      return List.of();
    }
    Problem standard = StandardForm.of(problem);
    if (dcp.gain().isPresent()) {
      double k = dcp.gain().getAsDouble();
      results.put(
          claim,
          plan.claim(
              claim,
              standard,
              each ->
                  plan.violations(
                      claim, List.of(new BoundaryEquilibria(each, dcp.sense()).atGain(k)))));
    } else {
      skip("the gain is auto; name one with --set k=…", claim);
    }
    return plan.step(
        standard,
        each -> {
          BoundaryEquilibria equilibria = new BoundaryEquilibria(each, dcp.sense());
          return Stream.of(equilibria.byGain(1), equilibria.byGain(-1))
              .map(set -> BranchAndBound.forMinimum(set, Double.NEGATIVE_INFINITY, 0, GAIN_GAP))
              .map(plan::add)
              .toList();
        },
        cause -> {
          notes.add("There are no critical gains, since " + cause + ".");
          return List.of();
        });
  }

  /**
   * {@link BoundaryEquilibria} finds where the velocity is zero, and takes the rates to be of class
   * K. A run can also rest where the velocity jumps. If either is in doubt, this withdraws what
   * rests on those searches, and returns false.
   */
  private boolean confirmGains(Hypotheses hypotheses) {
    Optional<String> reason =
        Hypotheses.proved(result(ProofClaim.LAW_CONTINUOUS))
            .or(hypotheses::barrierRates)
            .or(hypotheses::lyapunovRate);
    if (reason.isPresent()) {
      notes.add("There are no critical gains, since " + reason.get() + ".");
      if (result(ProofClaim.NO_STABLE_EQUILIBRIUM).verdict() == Verdict.PROVED) {
        skip("its argument does not hold, since " + reason.get(), ProofClaim.NO_STABLE_EQUILIBRIUM);
      }
    }
    return reason.isEmpty();
  }

  private ClaimResult result(ProofClaim claim) {
    return Objects.requireNonNull(results.get(claim)).get();
  }

  private void plan(ProofClaim claim, Function<ProblemExpressions, List<StateSet>> violations) {
    results.put(
        claim,
        plan.claim(
            claim, problem.autonomous(), each -> plan.violations(claim, violations.apply(each))));
  }

  private void planAssumption(ProofClaim claim, Function<Assumptions, Supplier<ClaimResult>> step) {
    results.put(
        claim, plan.claim(claim, problem.autonomous(), each -> step.apply(new Assumptions(each))));
  }

  private void skip(String reason, ProofClaim... claims) {
    for (ProofClaim claim : claims) {
      results.put(claim, () -> ClaimResult.skipped(claim, reason));
    }
  }

  private OptionalDouble level(BranchAndBound search) {
    // V may equal the bound on the forbidden set, so the level is strictly below it.
    double level = round(Math.nextDown(search.lowerBound()), 6, RoundingMode.FLOOR);
    String cause = search.witness().map(found -> ": " + found.meaning()).orElse("");
    if (!(level > 0 && Double.isFinite(level))) {
      notes.add("No level set of V is proved" + cause + ".");
      return OptionalDouble.empty();
    }
    notes.add(
        "Within the region, the set V ≤ "
            + Decimals.format(level)
            + " keeps off the edge, is safe, and meets the CLF condition with admissible inputs. "
            + search
                .witness()
                .map(
                    found ->
                        "By V = "
                            + Decimals.format(round(found.objective(), 6, RoundingMode.CEILING))
                            + " that fails"
                            + cause
                            + ".")
                .orElse("A greater level may hold too."));
    return OptionalDouble.of(level);
  }

  /** Strictly in one direction, unlike {@link Decimals#round}, so that a bound stays a bound. */
  private static double round(double value, int digits, RoundingMode mode) {
    return Double.isFinite(value)
        ? new BigDecimal(value).round(new MathContext(digits, mode)).doubleValue()
        : value;
  }

  /** The search minimised −sign·κ, and took no interest in gains of the other sign. */
  private GainEnclosure criticalGain(BranchAndBound search, int sign) {
    double atLeast = search.witness().map(found -> Math.max(-found.objective(), 0)).orElse(0.0);
    double near = round(atLeast, 9, RoundingMode.FLOOR);
    double far = round(0 - search.lowerBound(), 9, RoundingMode.CEILING);
    GainEnclosure gain =
        sign > 0 ? new GainEnclosure(near, far) : new GainEnclosure(0 - far, 0 - near);
    String side = sign > 0 ? "positive" : "negative";
    notes.add(
        Double.isFinite(far)
            ? "The %s critical gain is in [%s, %s]: no k %s %s leaves a stable equilibrium on the boundary within the region."
                .formatted(
                    side,
                    Decimals.format(gain.low()),
                    Decimals.format(gain.high()),
                    sign > 0 ? "above" : "below",
                    Decimals.format(sign * far + 0.0))
            : "No bound was found on the %s gains at which a boundary equilibrium is stable; they reach at least %s."
                .formatted(side, Decimals.brief(sign * near + 0.0)));
    return gain;
  }
}
