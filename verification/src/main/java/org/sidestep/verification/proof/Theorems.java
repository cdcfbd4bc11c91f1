package org.sidestep.verification.proof;

import static org.sidestep.verification.proof.ProofClaim.GOAL_SAFE;
import static org.sidestep.verification.proof.ProofClaim.H_IS_CBF;
import static org.sidestep.verification.proof.ProofClaim.H_SMOOTH;
import static org.sidestep.verification.proof.ProofClaim.LAW_CONTINUOUS;
import static org.sidestep.verification.proof.ProofClaim.LGH_NONZERO;
import static org.sidestep.verification.proof.ProofClaim.MODEL_FINITE;
import static org.sidestep.verification.proof.ProofClaim.NO_STABLE_EQUILIBRIUM;
import static org.sidestep.verification.proof.ProofClaim.RANK_G;
import static org.sidestep.verification.proof.ProofClaim.V_IS_CLF;
import static org.sidestep.verification.proof.ProofClaim.V_POSITIVE;
import static org.sidestep.verification.proof.ProofClaim.V_SMOOTH;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.sidestep.model.Problem;

/**
 * Each theorem with its hypotheses. A run is a limit of Euler steps as their length goes to 0, so
 * it slides along a surface that both sides push it into.
 */
final class Theorems {
  private static final String NEVER_PROVED =
      "These are tested by verify or by runs, and never proved: that the law is Lipschitz; that runs"
          + " arrive, and do not cycle or leave the region; and that the code computes the law. The"
          + " theorems are for continuous control of the model, with inputs that stay bounded.";

  private final Problem problem;
  private final List<ClaimResult> claims;
  private final Hypotheses hypotheses;
  private final List<String> stated = new ArrayList<>();
  private final List<String> withheld = new ArrayList<>();

  private Theorems(Problem problem, List<ClaimResult> claims, Hypotheses hypotheses) {
    this.problem = problem;
    this.claims = claims;
    this.hypotheses = hypotheses;
  }

  /** Every theorem is about a barrier. */
  static Conclusion withoutBarrier() {
    return new Conclusion(List.of(), List.of(NEVER_PROVED));
  }

  static Conclusion of(Problem problem, List<ClaimResult> claims, Hypotheses hypotheses) {
    Theorems all = new Theorems(problem, claims, hypotheses);
    all.safety();
    all.law();
    Hypotheses.papersLaw(problem)
        .ifPresentOrElse(
            reason -> all.withheld.add("Equilibria: " + reason + "."), all::equilibria);
    hypotheses.idealRuns().ifPresent(reason -> all.withhold("This scenario's own runs", reason));
    all.withheld.add(NEVER_PROVED);
    return new Conclusion(List.copyOf(all.stated), List.copyOf(all.withheld));
  }

  /**
   * Just outside the boundary, the CBF condition gives ψ̇ ≥ −α(ψ) ≥ 0, and each ψ ≥ 0 gives the
   * same of the one below it. That is linear in the velocity, so it holds of any mix of velocities
   * too, and jumps in f, G and the input do no harm.
   */
  private void safety() {
    List<String> missing = unproved(MODEL_FINITE, H_IS_CBF, H_SMOOTH);
    hypotheses.barrierRates().ifPresent(missing::add);
    hypotheses.relativeDegrees().ifPresent(missing::add);
    Optional<String> merged = hypotheses.mergedBoundary();
    state(
        ofRuns("Safety"),
        "a safe input exists at every state inside the guarantee, and a method that meets the CBF"
            + " condition"
            + (merged.isPresent() ? " of each barrier" : "")
            + " keeps a run from such a state safe while it is in the region"
            + (problem.isTimeVarying() ? ", up to the horizon" : ""),
        missing);
    if (missing.isEmpty()) {
      merged.ifPresent(
          reason -> withhold("Safety of the methods that merge the barriers, as DCP does", reason));
      hypotheses
          .continuousPlant()
          .ifPresent(
              reason -> withhold("Safety with a held input, however short the tick", reason));
    }
  }

  /** This is about one state at a time, so no kink matters. */
  private void law() {
    List<String> missing = unproved(MODEL_FINITE, LGH_NONZERO);
    hypotheses.barrierRates().ifPresent(missing::add);
    if (problem.nominal().isEmpty()) {
      missing.addAll(unproved(V_IS_CLF));
      hypotheses.lyapunovRate().ifPresent(missing::add);
    }
    if (problem.limits().isPresent()) {
      missing.addAll(unproved(H_IS_CBF));
    }
    state(
        "The DCP law",
        "its complementarity problem has a solution, and the law is defined, at every state inside"
            + " the guarantee and outside the goal's ball",
        missing);
  }

  /**
   * Where the barrier does not act, V̇ ≤ −α_l(V) < 0. Where it does, ψ̇ = −α(ψ) < 0. A mix of the
   * two could be at rest, so the law must not jump from one to the other.
   */
  private void equilibria() {
    List<String> missing =
        unproved(MODEL_FINITE, V_POSITIVE, V_IS_CLF, LGH_NONZERO, V_SMOOTH, LAW_CONTINUOUS);
    hypotheses.barrierRates().ifPresent(missing::add);
    hypotheses.lyapunovRate().ifPresent(missing::add);
    state(
        ofRuns("No interior equilibrium"),
        "inside the guarantee and outside the goal's ball, DCP can rest only on the boundary of the"
            + " set that it enforces",
        missing);
    missing.addAll(unproved(H_IS_CBF, GOAL_SAFE, RANK_G, NO_STABLE_EQUILIBRIUM, H_SMOOTH));
    state(
        ofRuns("No stable equilibrium but the goal"),
        "at its gain, every equilibrium of DCP in the safe part of the region, outside the goal's"
            + " ball, is unstable",
        missing);
  }

  /** Where the scenario's runs are not the theorem's, its title says whose they are. */
  private String ofRuns(String title) {
    return title
        + (hypotheses.idealRuns().isPresent() ? ", only for continuous control of the model" : "");
  }

  private List<String> unproved(ProofClaim... premises) {
    List<String> reasons = new ArrayList<>();
    for (ClaimResult result : claims) {
      if (List.of(premises).contains(result.claim())) {
        Hypotheses.proved(result).ifPresent(reasons::add);
      }
    }
    return reasons;
  }

  private void state(String title, String theorem, List<String> missing) {
    if (missing.isEmpty()) {
      stated.add(title + ": " + theorem + ".");
    } else {
      withhold(title, String.join(", and ", missing));
    }
  }

  private void withhold(String title, String reason) {
    withheld.add(title + ": not proved, since " + reason + ".");
  }
}
