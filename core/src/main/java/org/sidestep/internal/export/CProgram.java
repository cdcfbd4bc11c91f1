package org.sidestep.internal.export;

import org.sidestep.internal.export.law.ExportedLaw.ProgramForm;
import org.sidestep.model.Problem;

/** What {@code program.txt} and {@code solver.txt} need. */
final class CProgram {
  private CProgram() {}

  static void describe(Template template, ProgramForm form, Problem problem, int barriers) {
    int inputs = problem.model().inputs();
    int slacks = form.penalty() > 0 ? 1 : 0;
    int limits = problem.limits().isPresent() ? 2 * inputs : 0;
    template.set("relaxed", slacks > 0);
    template.set("clf_rows", slacks);
    template.set("limit_rows", limits);
    template.setNumber("slack_unit", 1 / Math.sqrt(form.penalty()));
    template.set(
        "centre",
        form.followsDesired()
            ? "c->desired[j]"
            : "0.0 - " + CBlock.literal(form.descent()) + " * c->clf_row[j]");
    template.set("max_steps", mostSteps(inputs + slacks, barriers + slacks + limits));
  }

  /**
   * Where many constraints outline a curved set, each exchange of an active one about halves those
   * that are still violated. So the bound grows with the logarithm of their number.
   */
  private static int mostSteps(int variables, int constraints) {
    int bits = Integer.SIZE - Integer.numberOfLeadingZeros(constraints);
    return 4 * variables * (2 + bits);
  }
}
