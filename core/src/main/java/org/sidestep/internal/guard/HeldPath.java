package org.sidestep.internal.guard;

import org.sidestep.internal.compile.CompiledModel;
import org.sidestep.internal.numeric.Vectors;
import org.sidestep.internal.symbolic.SymbolicModel;
import org.sidestep.model.Dynamics;
import org.sidestep.model.Model;

/** The predicted path under an input that is held for a tick. For one thread. */
final class HeldPath {
  /** The start, the middle and the end of the tick. */
  static final int POINTS = 3;

  final double[][] states;
  final double[][] velocities;

  /**
   * For each state, how far one Runge-Kutta step over the tick ends from the two that are used.
   * That is about 15 times the error of the two.
   */
  final double[] error;

  private final Dynamics dynamics;
  private final boolean straight;
  private final double[] stage;
  private final double[] slope;

  HeldPath(Model model) {
    int n = model.states();
    dynamics = Dynamics.of(model);
    straight = model instanceof CompiledModel compiled && isStraight(compiled.symbolic());
    states = new double[POINTS][n];
    velocities = new double[POINTS][n];
    error = new double[n];
    stage = new double[n];
    slope = new double[n];
  }

  private static boolean isStraight(SymbolicModel model) {
    return model.drift().stream().allMatch(entry -> entry.isConstant())
        && model.inputMatrix().stream().flatMap(row -> row.stream()).allMatch(g -> g.isConstant());
  }

  /** Predicts the path, and returns whether it is finite. */
  boolean predict(double[] x, double[] u, double period) {
    dynamics.velocity(x, u, velocities[0]);
    if (straight) {
      for (int i = 0; i < x.length; i++) {
        velocities[1][i] = velocities[2][i] = velocities[0][i];
        states[0][i] = x[i];
        states[1][i] = x[i] + period / 2 * velocities[0][i];
        states[2][i] = x[i] + period * velocities[0][i];
      }
      return Vectors.isFinite(states[2]);
    }
    System.arraycopy(x, 0, states[0], 0, x.length);
    for (int k = 1; k < POINTS; k++) {
      step(k - 1, u, period / 2, states[k]);
      dynamics.velocity(states[k], u, velocities[k]);
    }
    step(0, u, period, error);
    for (int i = 0; i < x.length; i++) {
      error[i] = Math.abs(error[i] - states[2][i]);
    }
    return Vectors.isFinite(error) && Vectors.isFinite(velocities[2]);
  }

  /** One step of the classical Runge-Kutta scheme from a point of the path. */
  private void step(int from, double[] u, double length, double[] end) {
    double[] x = states[from];
    for (int i = 0; i < x.length; i++) {
      end[i] = slope[i] = velocities[from][i];
    }
    for (int k = 0; k < 3; k++) {
      for (int i = 0; i < x.length; i++) {
        stage[i] = x[i] + (k < 2 ? length / 2 : length) * slope[i];
      }
      dynamics.velocity(stage, u, slope);
      Vectors.addScaled(k < 2 ? 2 : 1, slope, end);
    }
    for (int i = 0; i < x.length; i++) {
      end[i] = x[i] + length / 6 * end[i];
    }
  }
}
