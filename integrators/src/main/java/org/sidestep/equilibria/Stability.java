package org.sidestep.equilibria;

import java.util.Locale;

/** What runs that start near an equilibrium do. */
public enum Stability {
  /** All of them converge to it. */
  STABLE,

  /** It attracts along some directions and repels along others. */
  SADDLE,

  /** It repels, and attracts along no direction. */
  UNSTABLE,

  /** It repels along no direction, and is neutral along some, such as those of a continuum. */
  MARGINAL;

  /** The name in JSON and tables. */
  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }
}
