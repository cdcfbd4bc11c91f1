package org.sidestep.simulation;

import java.util.Arrays;
import org.sidestep.control.Controller;
import org.sidestep.control.Design;
import org.sidestep.control.Status;
import org.sidestep.model.Model;
import org.sidestep.model.Problem;
import org.sidestep.model.SafeSet;
import org.sidestep.scenario.Scenario;
import org.sidestep.scenario.Study;
import org.sidestep.scenario.Task;
import org.sidestep.scenario.Truth;

/**
 * A run by Euler's method, which shares nothing with the simulator. One that does not end before
 * the horizon is a {@code TIMEOUT}, or under {@code avoid} a {@code GOAL}.
 *
 * @param time for an unsafe run, that at which it left the safe set
 */
@SuppressWarnings("ArrayRecordComponent")
record FixedStepRun(Outcome outcome, double time, double[] end) {
  /**
   * Runs in steps of about a given time.
   *
   * @param ripple a violation no deeper than this is taken for the error of the steps
   */
  static FixedStepRun of(
      Scenario scenario, Design design, double[] start, double wanted, double ripple) {
    Study study = scenario.study();
    Design autonomous = design.autonomous();
    Problem problem = autonomous.problem();
    Model model = problem.model();
    Controller law = autonomous.controller();
    Truth.Disturbance disturbance = scenario.truth().disturbance().orElse(null);
    boolean avoids = scenario.task() == Task.AVOID;
    long perTick = Math.max(1, Math.round(study.hold() / wanted));
    double step = study.hold() > 0 ? study.hold() / perTick : wanted;
    int n = model.states();
    double[] x = Arrays.copyOf(start, n);
    double[] u = new double[model.inputs()];
    double[] f = new double[n];
    double[] d = new double[start.length];
    double[][] g = new double[n][u.length];
    SafeSet safe = SafeSet.of(problem);
    double lastSafe = 0;
    for (long k = 0; k * step < study.horizon(); k++) {
      double time = k * step;
      double least = safe.value(x);
      lastSafe = least >= 0 ? time : lastSafe;
      if (least < -ripple) {
        return new FixedStepRun(Outcome.UNSAFE, lastSafe, x);
      }
      if (!avoids && problem.goal().distance(x) <= study.tolerance()) {
        return new FixedStepRun(Outcome.GOAL, time, x);
      }
      if (k % perTick == 0) {
        Status status = law.control(x, u);
        if (status != Status.OK) {
          return new FixedStepRun(
              status == Status.INFEASIBLE ? Outcome.INFEASIBLE : Outcome.FAILED, time, x);
        }
      }
      model.drift(x, f);
      model.inputMatrix(x, g);
      if (disturbance != null) {
        disturbance.at(time, x, d);
      }
      for (int i = 0; i < n; i++) {
        double rate = f[i] + (i < d.length ? d[i] : 0);
        for (int j = 0; j < u.length; j++) {
          rate += g[i][j] * u[j];
        }
        // Exactly on a kink a formula has a value of its own, which would hold the state there.
        x[i] =
            Math.nextAfter(x[i] + step * rate, k % 2 == 0 ? Double.MAX_VALUE : -Double.MAX_VALUE);
      }
    }
    return new FixedStepRun(avoids ? Outcome.GOAL : Outcome.TIMEOUT, study.horizon(), x);
  }

  /** The simulator's run, in the same terms. */
  static FixedStepRun of(Run run, Study study) {
    if (run.outcome() == Outcome.UNSAFE) {
      String left = run.message().replaceFirst("(?s).*?left the safe set at t = ([^,]+),.*", "$1");
      return new FixedStepRun(
          Outcome.UNSAFE, run.time() == 0 ? 0 : Double.parseDouble(left), run.end());
    }
    return run.outcome().isStuck() || run.outcome() == Outcome.CYCLING
        ? new FixedStepRun(
            Outcome.TIMEOUT, study.horizon(), run.outcome().isStuck() ? run.end() : new double[0])
        : new FixedStepRun(run.outcome(), run.time(), run.end());
  }

  /**
   * Whether two runs have one outcome, and times that differ by at most a share. Two that reach the
   * horizon must also end within a distance of each other.
   */
  boolean agrees(FixedStepRun other, double share, double horizon, double distance) {
    boolean near = true;
    for (int i = 0; time == horizon && i < Math.min(end.length, other.end.length); i++) {
      near &= Math.abs(end[i] - other.end[i]) <= distance;
    }
    return outcome == other.outcome && Math.abs(time - other.time) <= share * other.time && near;
  }

  @Override
  public String toString() {
    return "%s at t = %s, x = %s".formatted(outcome, time, Arrays.toString(end));
  }
}
