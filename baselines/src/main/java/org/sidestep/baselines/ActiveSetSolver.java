package org.sidestep.baselines;

import java.util.Arrays;
import org.sidestep.control.Status;

/**
 * Goldfarb and Idnani's dual active-set method, for a diagonal cost. It starts at the unconstrained
 * minimum and takes in the most broken row until none is, so a row that never binds costs one
 * product a step. It ends at the exact answer or at a proof that there is none. Every tolerance is
 * relative, and nothing is allocated. One thread only.
 */
final class ActiveSetSolver implements Solver {
  /** Rows that conflict by less than this share of their terms touch. */
  private static final double TOUCHING = 1e-12;

  private final Program program;
  private final ActiveRows active;
  private final double[] forces;
  private final double[] shares;
  private final boolean[] settled;
  private int count;

  ActiveSetSolver(Program program) {
    this.program = program;
    active = new ActiveRows(program);
    forces = new double[program.size];
    shares = new double[program.size];
    settled = new boolean[program.rows.length];
  }

  @Override
  public Status solve() {
    program.restart();
    Arrays.fill(settled, false);
    count = 0;
    for (int budget = 20 + 4 * (program.size + settled.length); budget > 0; budget--) {
      int row = program.mostBroken(settled);
      if (row < 0) {
        for (int k = 0; k < count; k++) {
          program.multipliers[active.rows[k]] = Math.max(forces[k], 0) / active.lengths[k];
        }
        return Status.OK;
      }
      Status status = admit(row);
      if (status != Status.OK) {
        return status;
      }
    }
    return Status.SOLVER_FAILED;
  }

  /** Moves until a broken row holds, letting go of active rows whose multipliers reach zero. */
  private Status admit(int row) {
    double force = 0;
    while (true) {
      double height = active.put(count, row);
      if (active.lengths[count] == 0) {
        return Status.INFEASIBLE;
      }
      active.split(count, shares);
      double distance = Math.max(program.excess(row), 0) / active.lengths[count];
      if (height == 0 && force == 0 && distance <= TOUCHING * conflictMagnitude()) {
        settled[row] = true;
        return Status.OK;
      }
      int blocking = firstToRelease();
      if (height == 0 && blocking < 0) {
        return Status.INFEASIBLE;
      }
      double full = height == 0 ? Double.POSITIVE_INFINITY : distance / height / height;
      double partial = blocking < 0 ? full : Math.max(forces[blocking], 0) / shares[blocking];
      double step = Math.min(full, partial);
      if (!Double.isFinite(step)) {
        return Status.NOT_FINITE;
      }
      active.retreat(count, step * height);
      for (int k = 0; k < count; k++) {
        forces[k] -= step * shares[k];
      }
      force += step;
      if (full <= partial) {
        forces[count++] = force;
        settled[row] = true;
        active.land(count, forces);
        return Status.OK;
      }
      release(blocking);
    }
  }

  private int firstToRelease() {
    int first = -1;
    for (int k = 0; k < count; k++) {
      if (shares[k] > ActiveRows.DEPENDENT
          && (first < 0 || forces[k] / shares[k] < forces[first] / shares[first])) {
        first = k;
      }
    }
    return first;
  }

  /** The size of the terms that fix the excess of an entering row that the active ones span. */
  private double conflictMagnitude() {
    double sum = 0;
    for (int k = 0; k <= count; k++) {
      double share = k < count ? Math.abs(shares[k]) : 1;
      sum += share * program.magnitude(active.rows[k]) / active.lengths[k];
    }
    return sum;
  }

  private void release(int slot) {
    count--;
    for (int k = slot; k < count; k++) {
      forces[k] = forces[k + 1];
      active.put(k, active.rows[k + 1]);
    }
    Arrays.fill(settled, false);
    for (int k = 0; k < count; k++) {
      settled[active.rows[k]] = true;
    }
  }
}
