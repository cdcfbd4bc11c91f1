package org.sidestep.internal.qp;

import java.util.Arrays;
import org.sidestep.control.Status;

/**
 * Goldfarb and Idnani's dual active-set method, for a diagonal cost. It starts at the unconstrained
 * minimum and activates the most violated row until none is, so a row that never binds costs one
 * product a step. It ends at the exact answer or at a proof that there is none. Every tolerance is
 * relative, and nothing is allocated. One thread only.
 */
public final class ActiveSetSolver implements QpSolver {
  /** A conflict between rows under this fraction of their terms is rounding error. */
  private static final double NEGLIGIBLE_CONFLICT = 1e-12;

  private final QuadraticProgram program;
  private final ActiveRows active;
  private final double[] multipliers;
  private final double[] coefficients;
  private final boolean[] skipped;
  private final boolean[] ignored;
  private int count;

  public ActiveSetSolver(QuadraticProgram program) {
    this.program = program;
    active = new ActiveRows(program);
    multipliers = new double[program.size];
    coefficients = new double[program.size];
    skipped = new boolean[program.rows.length];
    ignored = new boolean[skipped.length];
  }

  @Override
  public Status solve() {
    program.beginSolving();
    Arrays.fill(ignored, 0, program.rowCount(), false);
    count = 0;
    markActiveRows();
    return finish();
  }

  /**
   * Projects onto the rows that another solver found to bind, less any that earlier ones span and
   * any whose multiplier comes out negative.
   *
   * @param seen the rows that the other solver was given; the rest are ignored from here on
   */
  void startFrom(int[] rows, boolean[] seen) {
    for (int i = 0; i < program.rowCount(); i++) {
      ignored[i] = !seen[i];
    }
    count = 0;
    for (int row : rows) {
      count += active.put(count, row) > 0 ? 1 : 0;
    }
    while (true) {
      program.resetToCentre();
      Arrays.fill(multipliers, 0);
      active.projectOntoActiveSet(count, multipliers);
      int smallest = 0;
      for (int k = 1; k < count; k++) {
        smallest = multipliers[k] < multipliers[smallest] ? k : smallest;
      }
      if (!(multipliers[smallest] < 0)) {
        break;
      }
      deactivate(smallest);
    }
    markActiveRows();
    recordMultipliers();
  }

  /** Activates violated rows until none is left. */
  Status finish() {
    for (int budget = 20 + 4 * (program.size + program.rowCount()); budget > 0; budget--) {
      int row = program.mostViolated(skipped);
      if (row < 0) {
        recordMultipliers();
        return Status.OK;
      }
      Status status = activate(row);
      if (status != Status.OK) {
        return status;
      }
    }
    return Status.SOLVER_FAILED;
  }

  /** Moves until a violated row holds, dropping active rows whose multipliers reach zero. */
  private Status activate(int row) {
    double multiplier = 0;
    while (true) {
      double orthogonal = active.put(count, row);
      if (active.lengths[count] == 0) {
        return Status.INFEASIBLE;
      }
      active.expandInEarlierRows(count, coefficients);
      double distance = Math.max(program.violation(row), 0) / active.lengths[count];
      if (orthogonal == 0
          && multiplier == 0
          && distance <= NEGLIGIBLE_CONFLICT * conflictMagnitude()) {
        skipped[row] = true;
        return Status.OK;
      }
      int blocking = firstToDeactivate();
      if (orthogonal == 0 && blocking < 0) {
        return Status.INFEASIBLE;
      }
      double full = orthogonal == 0 ? Double.POSITIVE_INFINITY : distance / orthogonal / orthogonal;
      double partial =
          blocking < 0 ? full : Math.max(multipliers[blocking], 0) / coefficients[blocking];
      double step = Math.min(full, partial);
      if (!Double.isFinite(step)) {
        return Status.NOT_FINITE;
      }
      active.moveAgainst(count, step * orthogonal);
      for (int k = 0; k < count; k++) {
        multipliers[k] -= step * coefficients[k];
      }
      multiplier += step;
      if (full <= partial) {
        multipliers[count++] = multiplier;
        skipped[row] = true;
        active.projectOntoActiveSet(count, multipliers);
        return Status.OK;
      }
      deactivate(blocking);
    }
  }

  private int firstToDeactivate() {
    int first = -1;
    for (int k = 0; k < count; k++) {
      if (coefficients[k] > ActiveRows.DEPENDENT
          && (first < 0
              || multipliers[k] / coefficients[k] < multipliers[first] / coefficients[first])) {
        first = k;
      }
    }
    return first;
  }

  /** The size of the terms that fix the violation of an entering row that the active ones span. */
  private double conflictMagnitude() {
    double sum = 0;
    for (int k = 0; k <= count; k++) {
      double weight = k < count ? Math.abs(coefficients[k]) : 1;
      sum += weight * program.magnitude(active.rows[k]) / active.lengths[k];
    }
    return sum;
  }

  private void deactivate(int slot) {
    count--;
    for (int k = slot; k < count; k++) {
      multipliers[k] = multipliers[k + 1];
      active.put(k, active.rows[k + 1]);
    }
    markActiveRows();
  }

  private void markActiveRows() {
    System.arraycopy(ignored, 0, skipped, 0, program.rowCount());
    for (int k = 0; k < count; k++) {
      skipped[active.rows[k]] = true;
    }
  }

  private void recordMultipliers() {
    Arrays.fill(program.multipliers, 0, program.rowCount(), 0);
    for (int k = 0; k < count; k++) {
      program.multipliers[active.rows[k]] = Math.max(multipliers[k], 0) / active.lengths[k];
    }
  }
}
