package org.sidestep.internal.kernel;

import java.util.List;

/**
 * What the barriers are wanted for, which decides those that can be left out. Immutable.
 *
 * @param order which ψ of each barrier; the last if it has none so high
 * @param parameter the sharpness of a smooth minimum; for the nearest, a distance; for constraints,
 *     the greatest norm of an admissible input, which may be infinite
 * @param robust for constraints, the bound on each state's disturbance
 */
public record BarrierQuery(Purpose purpose, int order, double parameter, List<Double> robust) {
  /** A result that is computed from the barriers. */
  public enum Purpose {
    /** The least value. */
    LEAST,
    /** The least ψ/‖∇ψ‖, and any that is within a distance. */
    NEAREST,
    /** The smooth minimum and its gradient, to rounding. */
    SMOOTH_MINIMUM,
    /** The CBF conditions that an input of limited norm can break. */
    CONSTRAINTS
  }

  /** A query with no disturbance. */
  public static BarrierQuery of(Purpose purpose, int order, double parameter) {
    return new BarrierQuery(purpose, order, parameter, List.of());
  }
}
