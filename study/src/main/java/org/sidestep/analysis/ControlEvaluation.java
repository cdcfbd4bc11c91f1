package org.sidestep.analysis;

import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sidestep.control.Conditions;
import org.sidestep.control.Controller;
import org.sidestep.control.Design;
import org.sidestep.control.SafetyFilter;
import org.sidestep.control.Status;
import org.sidestep.dcp.DcpController;
import org.sidestep.dcp.DcpSolution;
import org.sidestep.internal.form.InputChange;
import org.sidestep.internal.numeric.Vectors;
import org.sidestep.internal.plugin.PluginGuard;
import org.sidestep.internal.text.Decimals;
import org.sidestep.internal.watchdog.CallWatchdog;
import org.sidestep.model.Enforcement;
import org.sidestep.model.Problem;
import org.sidestep.model.SafeSet;
import org.sidestep.results.StoredVectors;

/**
 * A controller's answer at one state. The residuals come from the model and not from the method, so
 * they check it; each is at least 0 where its condition holds.
 *
 * @param status the label of a {@link Status}, or {@code failed} if the method threw or gave NaN
 * @param message why there is no valid input, or empty
 * @param u empty if there is no valid input
 * @param clfResidual −(F_l + a·u); NaN if there is no V
 * @param cbfResidual the least F_h + b·u of the barriers, however the method joins them; NaN if
 *     there is none
 * @param guaranteed whether the method promises to keep a run from this state safe
 * @param solution the terms of the DCP law, if the controller gives them
 */
public record ControlEvaluation(
    List<Double> x,
    double lyapunov,
    double barrier,
    String status,
    String message,
    List<Double> u,
    double clfResidual,
    double cbfResidual,
    boolean guaranteed,
    @Nullable DcpSolution solution) {
  private static final String FAILED = "failed";

  /**
   * Asks a new controller, so that no answer depends on an earlier state.
   *
   * @param hold the control period, or 0 for continuous control
   * @param desired an input for a {@link SafetyFilter} to correct, or null
   */
  public static ControlEvaluation at(
      Design design, double hold, double t, double[] x, double @Nullable [] desired) {
    return PluginGuard.orElse(
        () -> CallWatchdog.call(design.method(), () -> evaluate(design, hold, t, x, desired)),
        fault -> invalid(design.problem(), t, x, FAILED, PluginGuard.describe(fault)));
  }

  /** Whether the method gave an input. */
  public boolean isValid() {
    return status.equals(Status.OK.label());
  }

  private static ControlEvaluation evaluate(
      Design design, double hold, double t, double[] x, double @Nullable [] desired) {
    Problem problem = design.problem();
    double[] u = new double[problem.model().inputs()];
    Controller controller = design.controller();
    controller.startRun(hold);
    Status status =
        desired != null && controller instanceof SafetyFilter filter
            ? filter.filter(t, x.clone(), desired.clone(), u)
            : controller.control(t, x.clone(), u);
    boolean recovered = status == Status.INFEASIBLE && design.recovers();
    if (status != Status.OK && !recovered) {
      return invalid(problem, t, x, status.label(), status.meaning());
    }
    if (!Vectors.isFinite(u)) {
      return invalid(problem, t, x, FAILED, "the method gave the input " + Decimals.point(u));
    }
    Conditions conditions =
        Conditions.of(design.standardForm().problem(), Enforcement.EACH_BARRIER);
    InputChange change = InputChange.of(problem);
    double[] state = change.state(t, x);
    double clf = Double.NaN;
    double cbf = Double.NaN;
    if (change.update(state) && conditions.update(state)) {
      double[] v = new double[u.length];
      change.toStandard(u, v);
      if (problem.model().hasLyapunov()) {
        clf = -(conditions.clfOffset() + Vectors.dot(conditions.clfRow(), v));
      }
      cbf =
          IntStream.range(0, conditions.rows())
              .mapToDouble(
                  row -> conditions.cbfOffset(row) + Vectors.dot(conditions.cbfRow(row), v))
              .min()
              .orElse(Double.NaN);
    }
    return new ControlEvaluation(
        StoredVectors.list(x),
        lyapunov(problem, t, x),
        SafeSet.of(problem).value(t, x),
        status.label(),
        recovered ? status.meaning() : "",
        StoredVectors.list(u),
        clf,
        cbf,
        design.isInsideGuarantee(t, x),
        desired == null && controller instanceof DcpController dcp ? dcp.solve(t, x) : null);
  }

  private static ControlEvaluation invalid(
      Problem problem, double t, double[] x, String status, String message) {
    return new ControlEvaluation(
        StoredVectors.list(x),
        lyapunov(problem, t, x),
        SafeSet.of(problem).value(t, x),
        status,
        message,
        List.of(),
        Double.NaN,
        Double.NaN,
        false,
        null);
  }

  private static double lyapunov(Problem problem, double t, double[] x) {
    double[] state = InputChange.of(problem).state(t, x);
    return problem.model().hasLyapunov()
        ? problem.autonomous().model().lyapunov(state, new double[state.length])
        : Double.NaN;
  }
}
