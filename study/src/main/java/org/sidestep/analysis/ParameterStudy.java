package org.sidestep.analysis;

import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import org.sidestep.InputException;
import org.sidestep.compare.MethodVariant;
import org.sidestep.control.Method;
import org.sidestep.control.Options;
import org.sidestep.internal.text.Decimals;
import org.sidestep.internal.text.Spelling;
import org.sidestep.internal.verdict.RunVerdict;
import org.sidestep.scenario.Scenario;
import org.sidestep.simulation.Outcome;
import org.sidestep.sweep.Tally;

/**
 * A series of sweeps over the values of an option, a parameter, the hold or the real plant.
 * Immutable.
 *
 * @param name the short name of what is varied; empty if nothing is
 */
public record ParameterStudy(
    Scenario scenario, MethodVariant variant, Quantity quantity, String name, List<String> values) {
  /** What is varied. */
  public enum Quantity {
    NOTHING,
    OPTION,
    PARAMETER,
    HOLD,
    TRUTH
  }

  /**
   * The sweep at one value. It does not refer to the scenario, whose compiled code can be freed.
   *
   * @param value a number where it is one, and otherwise text
   * @param tuned the options that the tuner chose
   */
  public record SweepResult(
      Object value, Options options, List<String> tuned, double hold, Tally tally) {}

  /** One sweep, with nothing varied. */
  public static ParameterStudy single(Scenario scenario, MethodVariant variant) {
    return new ParameterStudy(scenario, variant, Quantity.NOTHING, "", List.of(""));
  }

  /**
   * A sweep for each value. All are checked now, so that a mistake in the last wastes no work.
   *
   * @param typed a name such as {@code k}, or in full {@code dcp.k}, {@code param.k} or {@code
   *     study.hold}
   * @throws InputException if the name or a value is wrong
   */
  public static ParameterStudy over(
      Scenario scenario, MethodVariant variant, String typed, List<String> values) {
    Method method = variant.method();
    Map<String, Quantity> known = new LinkedHashMap<>();
    method
        .options()
        .forEach(option -> known.put(method.name() + "." + option.name(), Quantity.OPTION));
    scenario.parameters().keySet().forEach(key -> known.put("param." + key, Quantity.PARAMETER));
    known.put("study.hold", Quantity.HOLD);
    if (scenario.hasTruth() || typed.startsWith("truth.")) {
      known.put("truth.scale", Quantity.TRUTH);
      known.put("truth.delay", Quantity.TRUTH);
    }
    // A parameter has several spellings, such as ϵ and ε.
    String key = key(typed);
    String spelled =
        known.containsKey(typed) || known.containsKey(method.name() + "." + typed)
            ? typed
            : typed.substring(0, typed.length() - key.length())
                + scenario.parameterName(key).orElse(key);
    String full = fullName(spelled, known.keySet(), method);
    ParameterStudy study =
        new ParameterStudy(
            scenario, variant, Objects.requireNonNull(known.get(full)), key(full), values);
    for (int i = 0; i < values.size(); i++) {
      try {
        study.variant(i).design(study.scenario(i));
      } catch (InputException e) {
        throw new InputException("--vary " + typed + "=" + values.get(i) + ": " + e.getMessage());
      }
    }
    return study;
  }

  private static String fullName(String typed, Set<String> known, Method method) {
    List<String> meant =
        known.stream().filter(full -> full.equals(typed) || key(full).equals(typed)).toList();
    if (meant.size() > 1) {
      throw new InputException(
          "--vary: '" + typed + "' is ambiguous; write " + String.join(" or ", meant));
    }
    if (meant.isEmpty()) {
      throw new InputException(
          "--vary: '"
              + typed
              + "' is not an option of "
              + method.name()
              + ", a parameter or hold"
              + Spelling.hint(
                  typed,
                  typed.contains(".") ? known : known.stream().map(ParameterStudy::key).toList()));
    }
    return meant.get(0);
  }

  private static String key(String fullName) {
    return fullName.substring(fullName.lastIndexOf('.') + 1);
  }

  /** Whether anything is varied. */
  public boolean isVaried() {
    return quantity != Quantity.NOTHING;
  }

  /** The number of sweeps. */
  public int size() {
    return values.size();
  }

  /** The value for one sweep: a number where it is one, and otherwise text. */
  public Object value(int sweep) {
    OptionalDouble number = Decimals.parse(values.get(sweep));
    return number.isPresent() ? number.getAsDouble() : values.get(sweep);
  }

  /** The scenario for one sweep, made anew on each call. */
  public Scenario scenario(int sweep) {
    return switch (quantity) {
      case NOTHING, OPTION -> scenario;
      case PARAMETER -> scenario.withParameters(Map.of(name, number(sweep)));
      case TRUTH -> scenario.withTruth(name, number(sweep));
      case HOLD -> scenario.withStudy(scenario.study().withHold(number(sweep)));
    };
  }

  /** The method and its settings for one sweep. */
  public MethodVariant variant(int sweep) {
    return quantity == Quantity.OPTION ? variant.with(name, values.get(sweep)) : variant;
  }

  private double number(int sweep) {
    return Decimals.parse(values.get(sweep))
        .orElseThrow(
            () -> new InputException("'" + values.get(sweep) + "' is not a finite number"));
  }

  /**
   * The name in JSON of {@link #largestSafeValue}, if safety is expected to fall as the value
   * rises.
   */
  public Optional<String> safeLimitName() {
    return quantity == Quantity.HOLD || quantity == Quantity.TRUTH
        ? Optional.of((name.equals("scale") ? "largest_safe_" : "longest_safe_") + name)
        : Optional.empty();
  }

  /** The largest numeric value up to which every run was certainly safe; NaN if there is none. */
  public static double largestSafeValue(List<SweepResult> results) {
    return results.stream()
        .sorted(Comparator.comparing(result -> (Double) result.value()))
        .takeWhile(
            result ->
                result.tally().starts() > 0
                    && result.tally().uncertain() == 0
                    && result.tally().outcomes().keySet().stream()
                        .map(Outcome::label)
                        .allMatch(RunVerdict::isSafe))
        .map(result -> (Double) result.value())
        .reduce(Double.NaN, (smaller, larger) -> larger);
  }
}
