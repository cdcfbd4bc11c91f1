package org.sidestep.simulation;

import java.util.Locale;
import org.sidestep.InputException;

/**
 * How a closed loop is integrated. Immutable.
 *
 * @param scheme the Runge-Kutta scheme
 * @param accuracy the relative error that an adaptive scheme allows in one step
 * @param step the length of a step of {@link Scheme#RK4}; the adaptive schemes ignore it
 * @param budget the most evaluations that a run may spend on steps of its own choosing. Those that
 *     a fixed step or a hold dictates are not charged.
 */
public record Integration(Scheme scheme, double accuracy, double step, int budget) {
  /** An explicit Runge-Kutta scheme of Hipparchus. */
  public enum Scheme {
    /** Dormand-Prince 8(5,3), with adaptive steps. */
    DP853,

    /** Dormand-Prince 5(4), with adaptive steps. */
    DP54,

    /** The classical scheme of order 4, with fixed steps. */
    RK4;

    /** The name on the command line, such as {@code dp853}. */
    public String label() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /**
   * Checks the settings.
   *
   * @throws InputException if one is out of range
   */
  public Integration {
    if (!(accuracy >= 1e-13 && accuracy <= 1e-3)) {
      throw new InputException("the accuracy must be from 1e-13 to 1e-3, not " + accuracy);
    }
    if (!(step > 0 && Double.isFinite(step))) {
      throw new InputException("the step must be a positive number, not " + step);
    }
    if (budget < 1) {
      throw new InputException("the budget must be at least one evaluation, not " + budget);
    }
  }

  /** Dormand-Prince 8(5,3) at 1e-8, a step of 0.01, and a budget of a million evaluations. */
  public static Integration defaults() {
    return new Integration(Scheme.DP853, 1e-8, 0.01, 1_000_000);
  }

  /** These settings with another scheme. */
  public Integration withScheme(Scheme scheme) {
    return new Integration(scheme, accuracy, step, budget);
  }

  /** These settings with another accuracy. */
  public Integration withAccuracy(double accuracy) {
    return new Integration(scheme, accuracy, step, budget);
  }

  /** These settings with another fixed step. */
  public Integration withStep(double step) {
    return new Integration(scheme, accuracy, step, budget);
  }

  /** These settings with another budget. */
  public Integration withBudget(int budget) {
    return new Integration(scheme, accuracy, step, budget);
  }
}
