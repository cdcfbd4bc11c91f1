package org.sidestep.verification.proof;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import org.sidestep.InputException;
import org.sidestep.model.Box;
import org.sidestep.model.Problem;
import org.sidestep.verification.proof.ClaimResult.Verdict;
import org.sidestep.verification.proof.search.BranchAndBound;
import org.sidestep.verification.proof.search.Cell;
import org.sidestep.verification.proof.search.Deadline;
import org.sidestep.verification.proof.search.StateSet;

/** Sets up searches over one region, and then runs them, all before one deadline. */
final class Plan {
  private final Box region;
  private final double tolerance;
  private final Deadline deadline;
  private final List<BranchAndBound> searches = new ArrayList<>();

  Plan(Box region, double tolerance, Deadline deadline) {
    this.region = region;
    this.tolerance = tolerance;
    this.deadline = deadline;
  }

  /**
   * Takes one step of setting up. It has a graph of its own and half of the time that is left, so
   * that one which is too large leaves room for the rest.
   *
   * @param form the autonomous or the standard form of the problem
   * @param otherwise is given the cause, as a clause, if the step cannot be finished
   */
  <T> T step(Problem form, Function<ProblemExpressions, T> step, Function<String, T> otherwise) {
    try {
      return step.apply(new ProblemExpressions(form, region, tolerance, deadline.halfWay()));
    } catch (InputException | Deadline.Passed unfinished) {
      return otherwise.apply(String.valueOf(unfinished.getMessage()));
    }
  }

  /** A {@link #step} that gives how to read a claim's result once the searches have run. */
  Supplier<ClaimResult> claim(
      ProofClaim claim, Problem form, Function<ProblemExpressions, Supplier<ClaimResult>> step) {
    return step(
        form,
        step,
        cause ->
            () -> new ClaimResult(claim, Verdict.UNDECIDED, cause, null, List.of(Cell.of(region))));
  }

  /** Searches for the states at which a claim is false. */
  Supplier<ClaimResult> violations(ProofClaim claim, List<StateSet> sets) {
    List<BranchAndBound> started =
        sets.stream().map(BranchAndBound::forAnyState).map(this::add).toList();
    return () -> ClaimResult.ofViolations(claim, started);
  }

  BranchAndBound add(BranchAndBound search) {
    searches.add(search);
    return search;
  }

  void run(int threads) {
    BranchAndBound.runAll(searches, threads, deadline);
  }
}
