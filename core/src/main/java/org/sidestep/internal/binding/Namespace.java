package org.sidestep.internal.binding;

import java.util.List;
import java.util.Map;

/**
 * The names that a scenario declares, in their canonical spelling. Immutable.
 *
 * @param inputs empty if no formula can name them
 * @param definitions in the order of the file
 * @param unknowns numbers that are given at run time. They are the graph's states after the time,
 *     so they are constant to differentiation.
 */
public record Namespace(
    List<String> states,
    List<String> inputs,
    Map<String, Double> parameters,
    Map<String, PlacedFormula> definitions,
    List<String> unknowns) {

  public Namespace(
      List<String> states,
      List<String> inputs,
      Map<String, Double> parameters,
      Map<String, PlacedFormula> definitions) {
    this(states, inputs, parameters, definitions, List.of());
  }

  public boolean declares(String name) {
    return states.contains(name)
        || inputs.contains(name)
        || parameters.containsKey(name)
        || unknowns.contains(name)
        || definitions.containsKey(name);
  }

  public Namespace withParameters(Map<String, Double> values) {
    return new Namespace(states, inputs, values, definitions, unknowns);
  }
}
