package org.sidestep.internal.qp;

import java.util.Arrays;
import java.util.Comparator;
import java.util.Optional;
import org.sidestep.control.Status;
import org.sidestep.internal.numeric.Vectors;

/**
 * Solves a program with ojAlgo, whose tolerances are absolute. One thread only.
 *
 * <p>So the variables are measured from the centre, in units that make the cost a squared distance
 * and the worst violation 1, and each row gets unit length. ojAlgo sees the nearest rows, and any
 * other that its answer violates. No answer is used until it meets the KKT conditions in the
 * problem's own units.
 */
public final class OjAlgoSolver implements QpSolver {
  /** A solver of "minimise ½‖y‖² subject to N y ≤ d". */
  interface MultiplierSource {
    /** The multipliers λ, with y = −Nᵀλ, if it reports an optimum. */
    Optional<double[]> multipliers(double[][] normals, double[] slacks);
  }

  /** The relative KKT residual under which an answer needs no refining. */
  private static final double EXACT = 1e-13;

  /** The relative KKT residual above which an answer is refused. */
  private static final double TOLERANCE = 1e-10;

  /** A row this many times farther off than the worst violation would spoil the scaling. */
  private static final double FAR = 1e4;

  /** The most that refining may move an answer, as a fraction of {@link #stepSum}. */
  private static final double LARGEST_CORRECTION = 1e-3;

  private final MultiplierSource[] sources;
  private final QuadraticProgram program;
  private final ActiveSetSolver refiner;
  private final double[][] normals;
  private final double[] lengths;
  private final double[] slacks;
  private final int[] chosen;
  private final boolean[] isChosen;
  private int count;

  public OjAlgoSolver(QuadraticProgram program) {
    this(program, OjAlgoForm.values());
  }

  OjAlgoSolver(QuadraticProgram program, MultiplierSource... sources) {
    this.sources = sources;
    this.program = program;
    refiner = new ActiveSetSolver(program);
    int rows = program.rows.length;
    normals = new double[rows][program.size];
    lengths = new double[rows];
    slacks = new double[rows];
    chosen = new int[rows];
    isChosen = new boolean[rows];
  }

  @Override
  public Status solve() {
    program.beginSolving();
    double nearest = Double.POSITIVE_INFINITY;
    for (int i = 0; i < program.rowCount(); i++) {
      lengths[i] = program.unitNormal(i, normals[i]);
      if (lengths[i] == 0 && program.bounds[i] < 0) {
        return Status.INFEASIBLE;
      }
      slacks[i] = lengths[i] == 0 ? Double.POSITIVE_INFINITY : -program.violation(i) / lengths[i];
      nearest = Math.min(nearest, slacks[i]);
    }
    if (!Double.isFinite(nearest)) {
      // With no row that an input can affect, there is no program to hand over.
      return nearest > 0 ? Status.OK : Status.NOT_FINITE;
    }
    double scale = nearest == 0 ? 1 : Math.abs(nearest);
    if (solveFromNearest(scale)) {
      return Status.OK;
    }
    // ojAlgo also calls thin sets empty, so only a proof counts. No input is taken from it.
    boolean empty = refiner.solve() == Status.INFEASIBLE;
    return empty ? Status.INFEASIBLE : Status.SOLVER_FAILED;
  }

  /**
   * Starts from some of the nearest rows, and adds violated ones until an answer meets them all.
   */
  private boolean solveFromNearest(double scale) {
    int wanted = program.size + 1;
    Arrays.fill(isChosen, 0, program.rowCount(), false);
    count = 0;
    for (int row = nearestUnchosen(scale);
        row >= 0 && count < wanted;
        row = nearestUnchosen(scale)) {
      choose(row);
    }
    while (solveChosen(scale)) {
      int before = count;
      for (int row = program.mostViolated(isChosen);
          row >= 0 && count < before + wanted;
          row = program.mostViolated(isChosen)) {
        choose(row);
      }
      if (count == before) {
        return true;
      }
    }
    return false;
  }

  private int nearestUnchosen(double scale) {
    int best = -1;
    for (int i = 0; i < program.rowCount(); i++) {
      if (!isChosen[i] && slacks[i] / scale <= FAR && (best < 0 || slacks[i] < slacks[best])) {
        best = i;
      }
    }
    return best;
  }

  private void choose(int row) {
    isChosen[row] = true;
    chosen[count++] = row;
  }

  private boolean solveChosen(double scale) {
    double[][] rows = new double[count][];
    double[] bounds = new double[count];
    for (int k = 0; k < count; k++) {
      rows[k] = normals[chosen[k]];
      bounds[k] = slacks[chosen[k]] / scale;
    }
    for (MultiplierSource source : sources) {
      Optional<double[]> multipliers = source.multipliers(rows, bounds);
      if (multipliers.isPresent()) {
        setPointFrom(multipliers.get(), scale);
        if (meetsKkt(EXACT) || refine(scale)) {
          return true;
        }
      }
    }
    return false;
  }

  /** Builds the point from the multipliers, which makes it stationary in every variable. */
  private void setPointFrom(double[] multipliers, double scale) {
    program.resetToCentre();
    for (int k = 0; k < count; k++) {
      int row = chosen[k];
      program.multipliers[row] = multipliers[k] * scale / lengths[row];
      for (int j = 0; j < program.size; j++) {
        program.point[j] -= multipliers[k] * scale * normals[row][j] * program.units[j];
      }
    }
  }

  /**
   * Projects exactly onto the rows that ojAlgo found to bind. Of two corners that nearly coincide
   * it may stop at the wrong one, so rows may then be exchanged. The result counts only if it is
   * close to ojAlgo's answer: otherwise the active-set method would hide a wrong answer.
   */
  private boolean refine(double scale) {
    double[] answer = program.point.clone();
    double steps = stepSum();
    refiner.startFrom(
        Arrays.stream(chosen, 0, count)
            .filter(row -> program.multipliers[row] > 0)
            .boxed()
            .sorted(Comparator.comparingDouble(row -> -program.multipliers[row] * lengths[row]))
            .mapToInt(Integer::intValue)
            .toArray(),
        isChosen);
    return (meetsKkt(TOLERANCE) || (refiner.finish() == Status.OK && meetsKkt(TOLERANCE)))
        && distanceTo(answer) <= LARGEST_CORRECTION * Math.max(scale, Math.min(steps, stepSum()));
  }

  /**
   * The summed lengths of the steps along each normal that lead from the centre to the point. Their
   * errors add even where opposed steps cancel.
   */
  private double stepSum() {
    double sum = 0;
    for (int k = 0; k < count; k++) {
      sum += program.multipliers[chosen[k]] * lengths[chosen[k]];
    }
    return sum;
  }

  private double distanceTo(double[] z) {
    double[] offset = new double[z.length];
    Arrays.setAll(offset, j -> (program.point[j] - z[j]) / program.units[j]);
    return Vectors.norm(offset);
  }

  /** Feasibility, signs and complementarity on the chosen rows; the point is built stationary. */
  private boolean meetsKkt(double tolerance) {
    for (int k = 0; k < count; k++) {
      int row = chosen[k];
      double violation = program.violation(row);
      double allowed = tolerance * program.magnitude(row);
      double multiplier = program.multipliers[row];
      if (!(violation <= allowed
          && (multiplier == 0 || (multiplier > 0 && violation >= -allowed)))) {
        return false;
      }
    }
    return true;
  }
}
