package org.sidestep.tuning;

import java.util.List;
import java.util.Locale;

/**
 * The gain of one sign beyond which no stable equilibrium is left on the boundary. Immutable.
 *
 * @param gain signed; zero if none is needed, and infinite if none suffices
 * @param state where the last stable equilibrium vanishes or, if none suffices, the point that it
 *     tends to; empty if no gain is needed
 */
public record CriticalGain(Kind kind, double gain, List<Double> state) {
  /** What becomes of the stable equilibria as the gain grows. */
  public enum Kind {
    /** There is none at any gain of this sign. */
    NONE_NEEDED,

    /** The last one meets a saddle, and both vanish. */
    SADDLE_NODE,

    /** The last one slides along an unbounded boundary, out of the region that was searched. */
    LEAVES_REGION,

    /** One remains, however large the gain. */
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
