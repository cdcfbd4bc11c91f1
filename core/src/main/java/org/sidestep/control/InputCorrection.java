package org.sidestep.control;

import org.jspecify.annotations.Nullable;
import org.sidestep.InputException;
import org.sidestep.internal.form.InputChange;
import org.sidestep.internal.guard.Guard;
import org.sidestep.internal.guard.Recovery;
import org.sidestep.internal.numeric.Vectors;
import org.sidestep.model.Box;
import org.sidestep.model.Problem;

/** What the options {@code guard} and {@code recover} do to a method's answer. For one thread. */
final class InputCorrection {
  private final @Nullable Guard guard;
  private final @Nullable InputSlowing slowing;
  private final @Nullable Recovery recovery;
  private final @Nullable Box limits;
  private final double ownPeriod;
  private final double[] rest;
  private double period;

  InputCorrection(Design design) {
    Problem problem = design.problem().autonomous();
    guard = design.isGuarded() ? new Guard(problem) : null;
    slowing = design.isGuarded() ? new InputSlowing(problem) : null;
    recovery = design.recovers() ? new Recovery(problem) : null;
    limits = problem.limits().orElse(null);
    ownPeriod = design.method().controlPeriod(design.options());
    period = ownPeriod;
    rest = new double[problem.model().inputs()];
  }

  void startRun(double hold) {
    period = hold == 0 ? ownPeriod : hold;
    if (guard != null && !(period > 0 && Double.isFinite(period))) {
      throw Design.needsPeriod();
    }
  }

  /** Corrects the user's input at a state, for which the change of inputs has been updated. */
  Status apply(Status given, double[] state, InputChange change, double[] u) {
    if (guard != null && !(period > 0)) {
      throw new InputException("the guard needs a control period: call startRun(period) first");
    }
    for (int j = 0; j < rest.length; j++) {
      rest[j] = limits == null ? change.reference(j) : limits.clamp(j, change.reference(j));
    }
    if (given == Status.INFEASIBLE && recovery != null) {
      recovery.leastMiss(state, rest, u);
    } else if (given != Status.OK) {
      return given;
    }
    if (!Vectors.isFinite(u) || !Vectors.isFinite(state)) {
      change.leastInput(u);
      return Status.NOT_FINITE;
    }
    if (slowing != null) {
      slowing.apply(state, rest, u);
    }
    if (guard == null || guard.correct(state, period, rest, u)) {
      return given;
    }
    if (recovery == null) {
      change.leastInput(u);
    } else {
      recovery.leastMiss(state, rest, u);
    }
    return Status.INFEASIBLE;
  }
}
