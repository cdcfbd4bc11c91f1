package org.sidestep.cli;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sidestep.InputException;
import org.sidestep.analysis.Variation;
import org.sidestep.internal.text.Decimals;
import org.sidestep.results.SafeNames;
import org.sidestep.scenario.Scenario;

/**
 * One value of each quantity that {@code --vary} changes in the scenarios. Immutable.
 *
 * @param values the index of each variation's value
 */
record ScenarioSetting(List<Variation> variations, List<Integer> values) {
  private static final int MOST = 1000;

  /** Every combination of values; one empty setting if nothing is varied. */
  static List<ScenarioSetting> all(List<Variation> variations) {
    List<List<Integer>> combinations = List.of(List.of());
    Set<String> names = new HashSet<>();
    for (Variation variation : variations) {
      int count = variation.values().size();
      if (!names.add(variation.quantity() + variation.name())
          || IntStream.range(0, count).mapToDouble(variation::number).distinct().count() < count) {
        throw new InputException(
            "--vary: " + variation.name() + ", or one of its values, is given twice");
      }
      if ((long) combinations.size() * count > MOST) {
        throw new InputException(
            "--vary makes more than " + MOST + " versions of each scenario; sweep takes more");
      }
      combinations =
          combinations.stream()
              .flatMap(
                  head ->
                      IntStream.range(0, count)
                          .mapToObj(i -> Stream.concat(head.stream(), Stream.of(i)).toList()))
              .toList();
    }
    return combinations.stream().map(values -> new ScenarioSetting(variations, values)).toList();
  }

  Scenario apply(Scenario scenario) {
    Scenario changed = scenario;
    for (int i = 0; i < values.size(); i++) {
      try {
        changed = variations.get(i).apply(changed, values.get(i));
      } catch (InputException e) {
        throw new InputException(
            "--vary "
                + variations.get(i).name()
                + "="
                + text(i)
                + " on "
                + scenario.id()
                + ": "
                + e.getMessage());
      }
    }
    return changed;
  }

  /** Each value by its name. */
  Map<String, Double> numbers() {
    Map<String, Double> numbers = new LinkedHashMap<>();
    IntStream.range(0, values.size())
        .forEach(
            i -> numbers.put(variations.get(i).name(), variations.get(i).number(values.get(i))));
    return numbers;
  }

  /** The id of a scenario or a suite at this setting. */
  String id(String plain) {
    return values.isEmpty() ? plain : SafeNames.safe(plain + suffix("-", "-"));
  }

  /** Its name. */
  String name(String plain) {
    return plain + suffix(", ", " = ");
  }

  private String suffix(String before, String between) {
    return IntStream.range(0, values.size())
        .mapToObj(i -> before + variations.get(i).name() + between + text(i))
        .collect(Collectors.joining());
  }

  /** The words that name a scenario to another command, with this setting among them. */
  List<String> arguments(List<String> plain, Scenario scenario) {
    List<String> words = new ArrayList<>(plain);
    for (int i = 0; i < values.size(); i++) {
      Variation variation = variations.get(i);
      if (variation.quantity() == Variation.Quantity.HOLD) {
        int typed = words.indexOf("--hold");
        words.subList(Math.max(0, typed), typed < 0 ? 0 : typed + 2).clear();
        words.addAll(List.of("--hold", text(i)));
      } else if (variation.quantity() == Variation.Quantity.TRUTH) {
        words.addAll(List.of("--truth", variation.name() + "=" + text(i)));
      } else if (scenario.parameterName(variation.name()).isPresent()) {
        words.addAll(List.of("--param", variation.name() + "=" + text(i)));
      }
    }
    return words;
  }

  private String text(int variation) {
    return Decimals.format(variations.get(variation).number(values.get(variation)));
  }
}
