package org.sidestep.verification.proof;

import java.util.Locale;

/** What {@link Prover} decides. One that {@code verify} tests has the name of its property. */
public enum ProofClaim {
  MODEL_FINITE("f, G, V, h and their gradients are finite on the safe set"),
  V_POSITIVE("V is zero at the goal and positive away from it"),
  V_IS_CLF("Some input meets the CLF condition at every safe state"),
  H_IS_CBF("Some admissible input meets the CBF condition at every safe state"),
  GOAL_SAFE("The goal is inside the safe set"),
  LGH_NONZERO("L_G h ≠ 0 wherever the CBF constraint binds"),
  RANK_G("rank G ≥ 2 at every safe state"),
  NO_STABLE_EQUILIBRIUM("At its gain, DCP has no stable equilibrium on the boundary"),
  H_SMOOTH(
      "No h or ψ has a jump or a concave kink on its boundary",
      "where a barrier jumps or has a corner on its boundary, a run can leave although it meets the"
          + " CBF condition"),
  V_SMOOTH(
      "V has no kink or jump at a safe state away from the goal",
      "a run can rest on a kink of V although V falls on both sides of it"),
  LAW_CONTINUOUS(
      "No term of the DCP law jumps where the barrier acts",
      "where the law jumps, a run can rest between two velocities that oppose each other");

  private final String statement;
  private final String danger;

  ProofClaim(String statement) {
    this(statement, "");
  }

  ProofClaim(String statement, String danger) {
    this.statement = statement;
    this.danger = danger;
  }

  /** What can happen if it is false, as a clause; empty where the statement makes that plain. */
  String danger() {
    return danger;
  }

  /** The name in output, such as {@code v-is-clf}. */
  public String label() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  /** The claim in words. */
  public String statement() {
    return statement;
  }
}
