package org.sidestep.analysis;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import org.sidestep.InputException;
import org.sidestep.control.Method;
import org.sidestep.internal.text.Decimals;
import org.sidestep.internal.text.Spelling;
import org.sidestep.scenario.Scenario;

/**
 * What {@code --vary} changes, and its values. Immutable.
 *
 * @param name the short name of what is varied; empty if nothing is
 */
public record Variation(Quantity quantity, String name, List<String> values) {
  /** What is varied. */
  public enum Quantity {
    NOTHING,
    OPTION,
    PARAMETER,
    HOLD,
    TRUTH
  }

  /** One value of nothing. */
  public static final Variation NONE = new Variation(Quantity.NOTHING, "", List.of(""));

  /**
   * Finds what a name means to some scenarios and methods.
   *
   * @param typed a name such as {@code k}, or in full {@code dcp.k}, {@code param.k}, {@code
   *     study.hold} or {@code truth.scale}
   * @throws InputException if it means nothing, or two things
   */
  public static Variation of(
      String typed, List<String> values, List<Scenario> scenarios, List<Method> methods) {
    Map<String, Quantity> known = new LinkedHashMap<>();
    methods.forEach(
        method ->
            method
                .options()
                .forEach(
                    option -> known.put(method.name() + "." + option.name(), Quantity.OPTION)));
    boolean isOption =
        known.keySet().stream().anyMatch(full -> full.equals(typed) || key(full).equals(typed));
    scenarios.forEach(
        scenario ->
            scenario
                .parameters()
                .keySet()
                .forEach(key -> known.put("param." + key, Quantity.PARAMETER)));
    known.put("study.hold", Quantity.HOLD);
    if (typed.startsWith("truth.")) {
      // The scenario says which keys it takes.
      known.put(typed, Quantity.TRUTH);
    } else if (scenarios.stream().anyMatch(Scenario::hasTruth)) {
      known.put("truth.scale", Quantity.TRUTH);
      known.put("truth.delay", Quantity.TRUTH);
    }
    // A parameter has several spellings, such as ϵ and ε.
    String key = key(typed);
    String spelled =
        isOption || known.containsKey(typed)
            ? typed
            : typed.substring(0, typed.length() - key.length())
                + scenarios.stream()
                    .flatMap(scenario -> scenario.parameterName(key).stream())
                    .findFirst()
                    .orElse(key);
    List<String> meant =
        known.keySet().stream()
            .filter(full -> full.equals(spelled) || key(full).equals(spelled))
            .toList();
    if (meant.size() > 1) {
      throw new InputException(
          "--vary: '" + spelled + "' is ambiguous; write " + String.join(" or ", meant));
    }
    if (meant.isEmpty()) {
      throw new InputException(
          "--vary: '"
              + typed
              + "' is not an option of "
              + (methods.size() == 1 ? methods.get(0).name() : "the methods")
              + ", a parameter or hold"
              + Spelling.hint(
                  typed,
                  typed.contains(".")
                      ? known.keySet()
                      : known.keySet().stream().map(Variation::key).distinct().toList()));
    }
    return new Variation(
        Objects.requireNonNull(known.get(meant.get(0))), key(meant.get(0)), values);
  }

  private static String key(String fullName) {
    return fullName.substring(fullName.lastIndexOf('.') + 1);
  }

  /** A value: a number where it is one, and otherwise text. */
  public Object value(int index) {
    OptionalDouble number = Decimals.parse(values.get(index));
    return number.isPresent() ? number.getAsDouble() : values.get(index);
  }

  /** A value that must be a number. */
  public double number(int index) {
    return Decimals.parse(values.get(index))
        .orElseThrow(
            () -> new InputException("'" + values.get(index) + "' is not a finite number"));
  }

  /** A scenario at one value. One that lacks the parameter stays as it is. */
  public Scenario apply(Scenario scenario, int index) {
    return switch (quantity) {
      case NOTHING, OPTION -> scenario;
      case PARAMETER ->
          scenario.parameterName(name).isEmpty()
              ? scenario
              : scenario.withParameters(Map.of(name, number(index)));
      case TRUTH -> scenario.withTruth(name, number(index));
      case HOLD -> scenario.withStudy(scenario.study().withHold(number(index)));
    };
  }
}
