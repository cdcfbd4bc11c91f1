package org.sidestep.internal.ode;

/**
 * How steps are chosen.
 *
 * @param eighthOrder whether adaptive steps are Dormand-Prince 8(5,3), and not 5(4)
 * @param accuracy the error allowed in an adaptive step, in local sizes
 * @param fixedStep the length of a classical Runge-Kutta step, or 0 for adaptive steps
 * @param longestStep the longest time that an adaptive step may take
 * @param leastStep how far a step moves, in local sizes, where adaptive steps make no progress
 * @param budget the most evaluations that a run may spend on steps of its own choosing
 */
public record StepControl(
    boolean eighthOrder,
    double accuracy,
    double fixedStep,
    double longestStep,
    double leastStep,
    long budget) {
  /** The least step of the run that checks another is this many times shorter. */
  private static final int REFINEMENT = 4;

  /** A control with no longest step. The least is the root of the accuracy, and 1e-3 at most. */
  public StepControl(boolean eighthOrder, double accuracy, double fixedStep, long budget) {
    this(
        eighthOrder,
        accuracy,
        fixedStep,
        Double.MAX_VALUE,
        Math.min(Math.sqrt(accuracy), 1e-3),
        budget);
  }

  /**
   * How far a step may be moved by something that its stages did not see, in local sizes. It is
   * well above the error of a step's interpolation.
   */
  public double unseen() {
    return 1000 * accuracy;
  }

  /** How far steps of the least length may stray from a resting place, in local sizes. */
  public double ripple() {
    return 16 * leastStep;
  }

  public StepControl withLongestStep(double longestStep) {
    return new StepControl(eighthOrder, accuracy, fixedStep, longestStep, leastStep, budget);
  }

  /** This control with a shorter least step, the accuracy to match, and the budget for both. */
  public StepControl refined() {
    return new StepControl(
        eighthOrder,
        accuracy / (REFINEMENT * REFINEMENT),
        fixedStep,
        longestStep,
        leastStep / REFINEMENT,
        budget * REFINEMENT);
  }
}
