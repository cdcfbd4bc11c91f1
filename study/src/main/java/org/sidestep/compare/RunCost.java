package org.sidestep.compare;

import java.util.List;
import org.sidestep.control.Method;
import org.sidestep.model.Model;
import org.sidestep.model.Problem;
import org.sidestep.plugins.process.ProcessMethods;
import org.sidestep.results.StoredRun;

/**
 * Estimates how costly a scenario's runs are. It counts evaluations and never reads a clock, so a
 * comparison has the same starts on every machine.
 */
final class RunCost {
  /**
   * The cost of one start, for all the variants, up to which a plan is kept: about twice that of
   * the paper's first case.
   */
  private static final double AFFORDABLE = 40_000;

  /** This many barriers, or entries of G, double the cost of an evaluation. */
  private static final double TERMS = 100;

  /** The cost of calling a slow method or another process, in evaluations of a small model. */
  private static final double SLOW_CALL = 500;

  private RunCost() {}

  /**
   * The fraction of the usual number of starts that is affordable, at most 1.
   *
   * @param runs each variant's runs from the listed starts. Those that spent their budget are left
   *     out, since a survey deals with such runs itself
   */
  static double affordableFraction(
      Problem problem, List<PreparedVariant> variants, List<List<StoredRun>> runs, int budget) {
    Model model = problem.model();
    double terms = model.states() * (double) model.inputs() + model.barrierCount();
    double evaluation = 1 + terms / TERMS;
    double cost = 0;
    for (int i = 0; i < variants.size(); i++) {
      Method method = variants.get(i).variant().method();
      double call = method.isSlow() || ProcessMethods.isProcess(method) ? SLOW_CALL : 0;
      cost +=
          (evaluation + call)
              * runs.get(i).stream()
                  .mapToLong(StoredRun::evaluations)
                  .filter(count -> count < budget)
                  .average()
                  .orElse(0);
    }
    return AFFORDABLE / Math.max(AFFORDABLE, cost);
  }
}
