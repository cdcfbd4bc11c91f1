package org.sidestep.control;

import java.util.Locale;

/** Whether a controller found an input and, if not, why. */
public enum Status {
  /** The input is valid. */
  OK("the input is valid"),

  /** L_G V = 0 where V must be made to fall. */
  NOT_A_CLF("V is not a CLF here: it must fall faster, and no input affects it"),

  /** No admissible input meets the CBF condition. */
  INFEASIBLE("no admissible input meets the CBF condition"),

  /** The state, a formula or the input is NaN or infinite. */
  NOT_FINITE("the state, the model or the input is not finite here"),

  /** The solver gave no answer that passed its check. */
  SOLVER_FAILED("the solver found no answer that passed its check");

  private final String meaning;

  Status(String meaning) {
    this.meaning = meaning;
  }

  /** The name in JSON and tables, such as {@code not-a-clf}. */
  public String label() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  /** What it means, as a clause for a message. */
  public String meaning() {
    return meaning;
  }
}
