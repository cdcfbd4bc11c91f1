package org.sidestep.results;

import java.util.List;

/**
 * What sets one run of a method on a scenario apart from the others.
 *
 * @param seed fixes whatever is random in the plant or the method; 0 if nothing is
 */
public record RunStart(List<Double> state, long seed) {
  /** Each state with the first seed, then each with the next, and so on. */
  public static List<RunStart> of(List<List<Double>> states, List<Long> seeds) {
    return seeds.stream().flatMap(seed -> states.stream().map(x -> new RunStart(x, seed))).toList();
  }
}
