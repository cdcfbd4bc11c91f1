package org.sidestep.scenario;

import java.util.List;
import java.util.Map;
import org.sidestep.internal.text.Spelling;

/** The keys that a scenario file may have. */
final class Keys {
  private static final String BARRIERS = "safety.barriers";
  private static final Map<String, List<String>> BY_TABLE =
      Map.of(
          "",
          words(
              "name states inputs angles parameters definitions system stability safety study truth methods controllers"),
          "system",
          words("dynamics f G goal input_min input_max nominal input_reference input_weight live"),
          "stability",
          words("V alpha"),
          "safety",
          words("h alpha degree sharpness robust guard recover barriers"),
          BARRIERS,
          words("name h alpha degree table live"),
          "study",
          words("box starts horizon tolerance hold axes task bodies"),
          "truth",
          words("parameters disturbance bound noise delay scale"));

  private Keys() {}

  /** Refuses an unknown key in a table or the tables under it, and says what was likely meant. */
  static void check(TomlField table) {
    if (table.key().equals(BARRIERS)) {
      table.items("a list of tables, each headed [[safety.barriers]]").forEach(Keys::check);
      return;
    }
    List<String> known = BY_TABLE.get(table.key().replaceFirst("\\[\\d+]$", ""));
    if (known == null) {
      return;
    }
    table
        .entries()
        .forEach(
            (name, field) -> {
              if (!known.contains(name)) {
                throw field.fault("unknown key '" + name + "'" + hint(name, known));
              }
              check(field);
            });
  }

  private static List<String> words(String text) {
    return List.of(text.split(" "));
  }

  private static String hint(String name, List<String> known) {
    if (known.stream().anyMatch(name::equalsIgnoreCase)) {
      return Spelling.hint(name, known);
    }
    return BY_TABLE.entrySet().stream()
        .filter(table -> table.getValue().contains(name))
        .map(Map.Entry::getKey)
        .sorted()
        .map(table -> table.equals(BARRIERS) ? "[" + table + "]" : table)
        .map(table -> table.isEmpty() ? "at the top, before any [table]" : "under [" + table + "]")
        .reduce((first, second) -> first + " or " + second)
        .map(place -> "; it belongs " + place)
        .orElseGet(() -> Spelling.hint(name, known));
  }
}
