package org.sidestep.baselines;

import java.util.Arrays;
import java.util.BitSet;
import org.sidestep.control.Conditions;
import org.sidestep.control.Controller;
import org.sidestep.control.Options;
import org.sidestep.control.Status;
import org.sidestep.internal.box.Boxes;
import org.sidestep.internal.numeric.Vectors;
import org.sidestep.internal.qp.Cholesky;
import org.sidestep.internal.qp.QpSolver;
import org.sidestep.internal.qp.QuadraticProgram;
import org.sidestep.model.Enforcement;
import org.sidestep.model.Goal;
import org.sidestep.model.Model;
import org.sidestep.model.Problem;

/**
 * Solves the program of {@link MpcCbf} by Gauss-Newton steps, each a QP. With the step's Hessian L
 * Lᵀ, its variables are y = Lᵀ Δu, in which the cost is a squared distance. Every call starts
 * afresh, so the input depends on the state alone. One thread only.
 */
final class SequentialQp implements Controller {
  private static final int MOST_STEPS = 60;

  /** The relative size of a step, or of a violation, that counts as zero. */
  private static final double TOLERANCE = 1e-6;

  /** The weight of the slack, in terminal weights, in a step whose QP is infeasible without it. */
  private static final double SLACK_WEIGHT = 1e8;

  private final Model model;
  private final Goal goal;
  private final Conditions conditions;
  private final boolean limited;
  private final int horizon;
  private final int size;
  private final double retained;
  private final double stateWeight;
  private final double terminalWeight;

  /** The distance by which a barrier's condition may be missed. */
  private final double allowance;

  private final Prediction prediction;
  private final Cholesky hessian;
  private final QuadraticProgram program;
  private final QpSolver solver;
  private final double[][] h;
  private final double[][][] gradients;

  /** The sensitivity of each predicted state to y. */
  private final double[][][] scaled;

  /** The barriers whose rows are in the program, at each tick. */
  private final BitSet[] posed;

  /** How far the answer moves each predicted state. */
  private final double[][] moves;

  private final double[] step;

  SequentialQp(Problem problem, int horizon, Options options) {
    this.horizon = horizon;
    model = problem.model();
    goal = problem.goal();
    conditions = Conditions.of(problem, Enforcement.EACH_BARRIER);
    limited = problem.limits().isPresent();
    size = horizon * model.inputs();
    retained = 1 - options.number("gamma");
    stateWeight = options.number("q");
    terminalWeight = options.number("terminal");
    allowance = TOLERANCE * Boxes.solid(Boxes.withoutClock(problem)).diagonal();
    prediction = new Prediction(problem, horizon, options.number("tick"));
    hessian = new Cholesky(size);
    program =
        new QuadraticProgram(size, horizon * model.barrierCount(), SLACK_WEIGHT * terminalWeight);
    solver = QpSolver.of(program, options);
    h = new double[horizon + 1][model.barrierCount()];
    gradients = new double[horizon + 1][model.barrierCount()][model.states()];
    scaled = new double[horizon + 1][model.states()][size];
    posed = new BitSet[horizon];
    Arrays.setAll(posed, k -> new BitSet(model.barrierCount()));
    moves = new double[horizon + 1][model.states()];
    step = new double[size];
  }

  @Override
  public Status control(double[] x, double[] u) {
    Vectors.requireLength("input", u, model.inputs());
    Status status = conditions.update(x, 0) ? plan(x) : Status.NOT_FINITE;
    System.arraycopy(prediction.inputs[0], 0, u, 0, u.length);
    conditions.update(x, 0);
    status = Baseline.clip(status, conditions, u);
    return status != Status.OK || isSafeForOneTick(x, u)
        ? status
        : conditions.refuse(Status.SOLVER_FAILED, u);
  }

  /**
   * The program is not convex, so steps can end at a plan that is infeasible when another is not.
   * They then start again, from each input held at each of its limits.
   */
  private Status plan(double[] x) {
    for (BitSet rows : posed) {
      rows.clear();
    }
    prediction.reset(x);
    Status status = improveGuess();
    for (int guess = 0; status != Status.OK && guess < 2 * model.inputs(); guess++) {
      conditions.update(x, 0);
      int input = guess / 2;
      double limit = guess % 2 == 0 ? conditions.inputLow(input) : conditions.inputHigh(input);
      prediction.reset(x, input, Double.isFinite(limit) ? limit : Math.signum(limit));
      status = improveGuess() == Status.OK ? Status.OK : status;
    }
    return status;
  }

  private Status improveGuess() {
    double damping = 1;
    double lastLength = Double.POSITIVE_INFINITY;
    boolean relaxed = false;
    for (int count = 0; count < MOST_STEPS; count++) {
      prediction.linearise();
      double cost = poseCost();
      if (!Double.isFinite(cost)) {
        return Status.NOT_FINITE;
      }
      Status status = solveStep(false);
      relaxed = status == Status.INFEASIBLE;
      status = relaxed ? solveStep(true) : status;
      if (status != Status.OK) {
        return status;
      }
      System.arraycopy(program.point, 0, step, 0, size);
      double length = Vectors.norm(step);
      // The Hessian leaves out the constraints' curvature, so full steps can oscillate.
      damping = count > 2 && length >= lastLength ? Math.max(damping / 2, 0.25) : damping;
      lastLength = length;
      hessian.solveUpper(step);
      double moved = prediction.advance(step, damping);
      if (length + Math.sqrt(stateWeight) * moved <= TOLERANCE * Math.sqrt(cost)) {
        break;
      }
    }
    // Braking at the limit leaves one feasible plan, which a rounding error would lose.
    return relaxed && program.point[size] > allowance ? Status.INFEASIBLE : Status.OK;
  }

  /** Sets the centre and the scaled sensitivities, and returns the cost; NaN if it cannot. */
  private double poseCost() {
    double[] gradient = program.centre;
    double cost = 0;
    for (int a = 0; a < size; a++) {
      Arrays.fill(hessian.lower[a], 0);
      hessian.lower[a][a] = 1;
      gradient[a] = prediction.inputs[a / model.inputs()][a % model.inputs()];
      cost += gradient[a] * gradient[a];
    }
    for (int k = 1; k <= horizon; k++) {
      double weight = k == horizon ? terminalWeight : stateWeight;
      double[] target = goal.nearest(prediction.states[k]);
      for (int i = 0; i < target.length; i++) {
        if (!goal.isFree(i)) {
          double error = prediction.states[k][i] - target[i] + prediction.defects[k][i];
          double[] sensitivity = prediction.sensitivities[k][i];
          cost += weight * error * error;
          for (int a = 0; a < k * model.inputs(); a++) {
            gradient[a] += weight * error * sensitivity[a];
            for (int b = 0; b <= a; b++) {
              hessian.lower[a][b] += weight * sensitivity[a] * sensitivity[b];
            }
          }
        }
      }
    }
    if (!hessian.factorise()) {
      return Double.NaN;
    }
    hessian.solveLower(gradient);
    for (int a = 0; a < size; a++) {
      program.centre[a] = -gradient[a];
    }
    for (int k = 0; k <= horizon; k++) {
      model.barriers(prediction.states[k], h[k], gradients[k]);
      for (int i = 0; i < model.states(); i++) {
        System.arraycopy(prediction.sensitivities[k][i], 0, scaled[k][i], 0, size);
        hessian.solveLower(scaled[k][i]);
      }
    }
    return cost;
  }

  /**
   * Solves the step's QP, with a slack on the barriers' rows if it is relaxed. Most rows of a
   * cluttered map never bind, so a row is posed only once an answer has broken it. An answer that
   * breaks none is the whole program's.
   */
  private Status solveStep(boolean relaxed) {
    Status status = solvePosed(relaxed);
    while (status == Status.OK && poseBrokenRows(relaxed)) {
      status = solvePosed(relaxed);
    }
    return status;
  }

  /** Marks the row of each tick that the answer breaks most, and returns whether there was any. */
  private boolean poseBrokenRows(boolean relaxed) {
    for (int k = 0; k <= horizon; k++) {
      for (int i = 0; i < model.states(); i++) {
        moves[k][i] = prediction.defects[k][i] + Vectors.dot(scaled[k][i], program.point);
      }
    }
    boolean any = false;
    for (int k = 0; k < horizon; k++) {
      int worst = -1;
      double least = 0;
      for (int barrier = 0; barrier < h[k].length; barrier++) {
        double[] after = gradients[k + 1][barrier];
        double room =
            h[k + 1][barrier]
                + Vectors.dot(after, moves[k + 1])
                - retained * (h[k][barrier] + Vectors.dot(gradients[k][barrier], moves[k]))
                + (relaxed ? Vectors.norm(after) * program.point[size] : 0);
        // A row that is NaN is posed too, so that it is reported.
        if (!posed[k].get(barrier) && !(room >= least)) {
          worst = barrier;
          least = room;
        }
      }
      if (worst >= 0) {
        posed[k].set(worst);
        any = true;
      }
    }
    return any;
  }

  private Status solvePosed(boolean relaxed) {
    program.clear();
    for (int k = 0; k < horizon; k++) {
      for (int barrier = posed[k].nextSetBit(0);
          barrier >= 0;
          barrier = posed[k].nextSetBit(barrier + 1)) {
        double[] row = program.addRow(predicted(k + 1, barrier) - retained * predicted(k, barrier));
        for (int i = 0; i < model.states(); i++) {
          double before = retained * gradients[k][barrier][i];
          double after = gradients[k + 1][barrier][i];
          for (int a = 0; a < size; a++) {
            row[a] += before * scaled[k][i][a] - after * scaled[k + 1][i][a];
          }
        }
        row[size] = relaxed ? -Vectors.norm(gradients[k + 1][barrier]) : 0;
      }
      if (limited) {
        conditions.update(prediction.states[k], 0);
        for (int j = 0; j < model.inputs(); j++) {
          addLimit(k * model.inputs() + j, 1, conditions.inputHigh(j) - prediction.inputs[k][j]);
          addLimit(k * model.inputs() + j, -1, prediction.inputs[k][j] - conditions.inputLow(j));
        }
      }
    }
    return program.isFinite() ? solver.solve() : Status.NOT_FINITE;
  }

  /** A barrier at a tick, to first order, if the inputs stay as they are. */
  private double predicted(int k, int barrier) {
    return h[k][barrier] + Vectors.dot(gradients[k][barrier], prediction.defects[k]);
  }

  private void addLimit(int variable, double sign, double room) {
    if (room != Double.POSITIVE_INFINITY) {
      double[] row = program.addRow(room);
      row[variable] = sign;
      hessian.solveLower(row);
    }
  }

  /** Whether the input meets the first tick's condition itself, and not only its linearisation. */
  private boolean isSafeForOneTick(double[] x, double[] u) {
    double[] next = prediction.states[1];
    prediction.integrate(x, u, next);
    model.barriers(next, h[1], gradients[1]);
    for (int barrier = 0; barrier < h[0].length; barrier++) {
      double miss = retained * h[0][barrier] - h[1][barrier];
      if (!(miss <= 2 * allowance * Vectors.norm(gradients[1][barrier]))) {
        return false;
      }
    }
    return true;
  }
}
