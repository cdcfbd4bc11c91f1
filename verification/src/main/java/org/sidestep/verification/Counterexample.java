package org.sidestep.verification;

import java.util.List;

/**
 * A state at which a property fails. Immutable.
 *
 * @param state the state, or the start of the trajectory, after shrinking
 * @param violates what should hold and the values found, as a sentence
 * @param amount by how much it is violated, in the units of that condition. It is always finite,
 *     and 0 where there is no measure, as for an exception.
 * @param seed the seed of the run that found it
 * @param replay a shell command that evaluates or simulates the controller there
 */
public record Counterexample(
    List<Double> state, String violates, double amount, long seed, String replay) {
  /** Copies the state. */
  public Counterexample {
    state = List.copyOf(state);
  }
}
