package org.sidestep.equilibria;

import java.util.Locale;

/** Where an equilibrium lies. */
public enum Location {
  /** At the goal. */
  GOAL,

  /** Inside the set that the method enforces, away from the goal. */
  INTERIOR,

  /** On the boundary of the set that the method enforces. */
  BOUNDARY;

  /** The name in JSON and tables. */
  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }
}
