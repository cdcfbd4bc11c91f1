package org.sidestep.internal.kernel;

import java.util.Map;

/**
 * A model and a control law in one generated method, which declines the rare states that need care:
 * a zero or extreme gradient, a term that is not finite, an input past its limits. Threads may
 * share one, and a call allocates nothing.
 */
public abstract class FusedLaw {
  /** Declines every state, for a problem that cannot be fused. */
  public static final FusedLaw NONE =
      new FusedLaw() {
        @Override
        public boolean control(double[] x, double[] u) {
          return false;
        }
      };

  /** Writes the input and returns true, or leaves {@code u} alone and returns false. */
  public abstract boolean control(double[] x, double[] u);

  /** The bytecode of this law's class and of its parts, by name; empty for {@link #NONE}. */
  public final Map<String, byte[]> classFiles() {
    return getClass().getClassLoader() instanceof GeneratedClasses loader
        ? loader.files()
        : Map.of();
  }
}
