package org.sidestep.verification.oracle;

/** Which of the two complementarity constraints are active. */
public enum ActiveSet {
  NEITHER,
  CLF,
  CBF,
  BOTH;

  public static ActiveSet of(boolean clf, boolean cbf) {
    if (clf) {
      return cbf ? BOTH : CLF;
    }
    return cbf ? CBF : NEITHER;
  }

  public boolean hasClf() {
    return this == CLF || this == BOTH;
  }

  public boolean hasCbf() {
    return this == CBF || this == BOTH;
  }
}
