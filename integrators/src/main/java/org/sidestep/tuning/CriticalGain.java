package org.sidestep.tuning;

import java.util.List;
import java.util.Locale;

/**
 * The gain of one sign beyond which no stable equilibrium is left on the boundary. Immutable.
 *
 * @param gain signed; zero if none is needed, and infinite if none suffices
 * @param state where the last stable equilibrium vanishes or, if none suffices, the point that it
 *     tends to; empty if no gain is needed
 * @param limit signed; the gain at which a stable equilibrium comes back for good. Mostly infinite,
 *     as none does.
 */
public record CriticalGain(Kind kind, double gain, List<Double> state, double limit) {
  /** What becomes of the stable equilibria as the gain grows. */
  public enum Kind {
    /** There is none from zero up to the limit. */
    NONE_NEEDED,

    /** The last one meets a saddle, and both vanish. */
    SADDLE_NODE,

    /** The last one slides along an unbounded boundary, out of the region that was searched. */
    LEAVES_REGION,

    /** There is one at every gain of this sign. */
    NONE_SUFFICES;

    /** The name in JSON and tables, such as {@code saddle-node}. */
    public String label() {
      return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
  }

  /** Copies the state. */
  public CriticalGain {
    state = List.copyOf(state);
  }
}
