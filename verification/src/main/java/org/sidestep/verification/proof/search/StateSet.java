package org.sidestep.verification.proof.search;

import java.util.Optional;
import org.sidestep.model.Box;

/** A set of states within a region, as {@link BranchAndBound} needs to see it. */
public interface StateSet {
  /** Examines boxes. It keeps working arrays, so each thread needs its own. */
  interface Examiner {
    /**
     * Empty only if the box provably holds no state of the set whose objective is under the
     * ceiling.
     */
    Optional<Cell> examine(double[] low, double[] high, double ceiling);
  }

  /** The finite box to which the set is confined. */
  Box region();

  /** A new examiner. */
  Examiner examiner();

  /**
   * Looks for a state of the set, starting in a cell. For one thread at a time.
   *
   * @throws Deadline.Passed if it does before the search ends
   */
  Optional<Witness> witnessNear(Cell cell, Deadline deadline);
}
