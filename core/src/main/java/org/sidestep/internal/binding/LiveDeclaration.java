package org.sidestep.internal.binding;

import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * What a scenario lets the caller of a controller give at each call. Immutable.
 *
 * @param following the other parameters whose formulas use those, in the order of the file
 * @param targets the goal's targets that use any of them, by the index of their state
 */
public record LiveDeclaration(
    List<String> parameters,
    Map<String, PlacedFormula> following,
    Map<Integer, PlacedFormula> targets,
    List<LiveTable> tables) {

  public static final LiveDeclaration NONE =
      new LiveDeclaration(List.of(), Map.of(), Map.of(), List.of());

  /**
   * A table whose rows the caller gives.
   *
   * @param columns those that the formula uses, in the order of the file's table
   * @param groups the index of each barrier group that reads it: one for each entry of the formula
   */
  public record LiveTable(String name, int capacity, List<String> columns, List<Integer> groups) {}

  public boolean isEmpty() {
    return parameters.isEmpty() && tables.isEmpty();
  }

  /** Whether the value of a parameter can change between calls. */
  public boolean changes(String parameter) {
    return parameters.contains(parameter) || following.containsKey(parameter);
  }

  /** The table that a barrier group reads, if the caller gives it. */
  public Optional<LiveTable> tableOf(int group) {
    return tables.stream().filter(table -> table.groups().contains(group)).findFirst();
  }
}
