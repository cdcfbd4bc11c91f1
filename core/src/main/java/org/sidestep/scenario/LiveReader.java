package org.sidestep.scenario;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.sidestep.internal.binding.BarrierGroup;
import org.sidestep.internal.binding.LiveDeclaration;
import org.sidestep.internal.binding.LiveDeclaration.LiveTable;
import org.sidestep.internal.binding.PlacedFormula;

/** Reads {@code system.live}, and the key {@code live} of each barrier. For one thread. */
final class LiveReader {
  /** The keys whose numbers are fixed when a controller is made. */
  private static final Map<String, List<String>> FIXED =
      Map.of(
          "system", List.of("input_min", "input_max", "input_weight"),
          "safety", List.of("sharpness", "robust", "degree"));

  private final TomlField root;
  private final Declarations declared;

  /** The live parameters, and the parameters and definitions that use them. */
  private final Set<String> changing = new HashSet<>();

  LiveReader(TomlField root, Declarations declared) {
    this.root = root;
    this.declared = declared;
  }

  LiveDeclaration read(
      List<BarrierField> fields, List<BarrierGroup> groups, Map<Integer, TomlField> goal) {
    List<String> parameters = parameters();
    Map<String, PlacedFormula> following = new LinkedHashMap<>();
    root.entriesOf("parameters")
        .forEach(
            (typed, field) -> {
              String name = declared.parameter(typed, 0);
              if (changes(field) && !declared.overrides().containsKey(name) && changing.add(name)) {
                following.put(name, field.parsed());
              }
            });
    declared
        .names()
        .definitions()
        .forEach(
            (name, formula) -> {
              if (!Collections.disjoint(formula.names(), changing)) {
                changing.add(name);
              }
            });
    requireFixedNumbers(fields);
    Map<Integer, PlacedFormula> targets = new LinkedHashMap<>();
    goal.entrySet().stream()
        .filter(target -> changes(target.getValue()))
        .forEach(target -> targets.put(target.getKey(), target.getValue().parsed()));
    return new LiveDeclaration(
        parameters,
        Collections.unmodifiableMap(following),
        Collections.unmodifiableMap(targets),
        tables(fields, groups, parameters));
  }

  private List<String> parameters() {
    List<String> names = new ArrayList<>();
    for (TomlField field :
        root.find("system", "live")
            .map(list -> list.items("a list of names of parameters, such as [\"gx\", \"gy\"]"))
            .orElse(List.of())) {
      String typed = field.text().strip();
      String name = field.located(() -> declared.parameter(typed, 0));
      if (!changing.add(name)) {
        throw field.fault("duplicate name: '" + typed + "' is already live");
      }
      names.add(name);
    }
    return List.copyOf(names);
  }

  private boolean changes(TomlField field) {
    if (changing.isEmpty() || field.infinity().isPresent() || field.isWord("auto")) {
      return false;
    }
    return field.isList()
        ? field.itemsOrSelf().stream().anyMatch(this::changes)
        : !Collections.disjoint(field.parsed().names(), changing);
  }

  private void requireFixedNumbers(List<BarrierField> fields) {
    List<TomlField> fixed = new ArrayList<>();
    for (String table : List.of("system", "safety")) {
      FIXED.getOrDefault(table, List.of()).forEach(k -> root.find(table, k).ifPresent(fixed::add));
    }
    fields.forEach(field -> field.degree().ifPresent(fixed::add));
    for (TomlField controller : root.entriesOf("controllers").values()) {
      controller.entries().entrySet().stream()
          .filter(entry -> !entry.getKey().equals(ControllerReader.LAW))
          .forEach(option -> fixed.add(option.getValue()));
    }
    for (TomlField field : fixed) {
      if (changes(field)) {
        throw field.fault(
            "this is fixed when a controller is made, so it cannot use a parameter that is in"
                + " system.live, or one that is defined from those");
      }
    }
  }

  private List<LiveTable> tables(
      List<BarrierField> fields, List<BarrierGroup> groups, List<String> parameters) {
    List<LiveTable> tables = new ArrayList<>();
    int total = groups.stream().mapToInt(BarrierGroup::rows).sum();
    for (BarrierField field : fields) {
      Optional<TomlField> live = field.live();
      if (live.isEmpty()) {
        continue;
      }
      int capacity = capacity(field, live.get());
      if (field.name().isEmpty() || parameters.contains(field.name())) {
        throw live.get()
            .fault(
                "the caller gives these rows by name, so the barrier needs one that no live"
                    + " parameter has, as in name = \"tree\"");
      }
      List<Integer> own =
          IntStream.range(0, groups.size())
              .filter(group -> groups.get(group).formula().equals(field.formula()))
              .boxed()
              .toList();
      total += own.size() * (capacity - field.rows().size());
      BarrierField.requireTotal(live.get(), total);
      tables.add(new LiveTable(field.name(), capacity, field.columns(), own));
    }
    return List.copyOf(tables);
  }

  private int capacity(BarrierField field, TomlField live) {
    if (field.rows().isEmpty()) {
      throw live.fault(
          "only a barrier with a table can be live; the table names the columns, and holds the"
              + " rows for simulations");
    }
    double most = live.isNumber() ? new Constants(declared.names()).number(live) : 0;
    if (most != Math.rint(most) || most < 1 || most > BarrierField.MAX_ROWS) {
      throw live.fault(
          "expected the most rows that a caller may give: a whole number from 1 to "
              + BarrierField.MAX_ROWS);
    }
    if (most < field.rows().size()) {
      throw live.fault(
          "%s has %s rows, which a caller could not give; raise live to that or more"
              .formatted(field.table(), field.rows().size()));
    }
    return (int) most;
  }
}
