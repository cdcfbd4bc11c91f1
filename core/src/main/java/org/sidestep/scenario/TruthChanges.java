package org.sidestep.scenario;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.sidestep.InputException;
import org.sidestep.internal.text.Spelling;

/** Gives keys of {@code [truth]} other values than the file's. */
final class TruthChanges {
  private static final List<String> OF_EACH_STATE = List.of("noise", "bound");

  private TruthChanges() {}

  /**
   * Some changes and one more. A value for every state replaces those for single ones.
   *
   * @throws InputException if the key is unknown
   */
  static Map<String, Double> with(
      Map<String, Double> earlier, String key, double value, int states) {
    List<String> keys = new ArrayList<>(List.of("scale", "delay"));
    keys.addAll(OF_EACH_STATE);
    boolean known = keys.contains(key);
    for (int i = 0; i < states; i++) {
      for (String name : OF_EACH_STATE) {
        known |= key.equals(entry(name, i));
      }
    }
    if (!known) {
      throw new InputException("truth." + key + " cannot be changed" + Spelling.hint(key, keys));
    }
    Map<String, Double> changes = new TreeMap<>(earlier);
    changes.keySet().removeIf(other -> other.startsWith(key + "["));
    changes.put(key, value);
    return Collections.unmodifiableMap(changes);
  }

  /** The file's real plant, with some changes. */
  static Truth apply(Map<String, Double> changes, ScenarioFile file, int states) {
    Truth truth = file.truth().withScale(1);
    Optional<double[]> noise = list("noise", changes, truth.noise(), states);
    if (noise.isPresent()) {
      truth = truth.withNoise(noise.get());
    }
    Optional<double[]> bound =
        list("bound", changes, truth.randomBound().or(truth::worstBound), states);
    if (bound.isPresent()) {
      Optional<TomlField> kind = file.root().find("truth", "disturbance");
      boolean worst = kind.filter(field -> field.isWord("worst")).isPresent();
      if (kind.isPresent() && !worst && !kind.get().isWord("random")) {
        throw new InputException(
            "truth.bound is for a random or worst disturbance, and the scenario's is given by formulas; truth.scale changes its size");
      }
      truth =
          worst
              ? truth.withWorstDisturbance(bound.get())
              : truth.withRandomDisturbance(bound.get());
    }
    return truth
        .withDelay(changes.getOrDefault("delay", truth.delay()))
        .withScale(changes.getOrDefault("scale", file.truth().scale()));
  }

  /** A number for each state; empty if none of them is changed. */
  private static Optional<double[]> list(
      String name, Map<String, Double> changes, Optional<double[]> own, int states) {
    if (changes.keySet().stream().noneMatch(key -> key.startsWith(name))) {
      return Optional.empty();
    }
    double[] values = own.orElse(new double[states]);
    Arrays.setAll(
        values, i -> changes.getOrDefault(entry(name, i), changes.getOrDefault(name, values[i])));
    return Optional.of(values);
  }

  private static String entry(String name, int state) {
    return name + "[" + (state + 1) + "]";
  }
}
