package org.sidestep.control;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.sidestep.InputException;
import org.sidestep.internal.text.Decimals;
import org.sidestep.internal.text.Spelling;

/** A checked value for each {@link Option} of one method. Immutable. */
public final class Options {
  private final String method;
  private final List<Option> offered;
  private final Map<String, String> values;

  private Options(String method, List<Option> offered, Map<String, String> values) {
    this.method = method;
    this.offered = offered;
    this.values = Collections.unmodifiableMap(values);
  }

  /** A method's defaults. */
  public static Options of(Method method) {
    List<Option> offered = List.copyOf(method.options());
    Map<String, String> values = new LinkedHashMap<>();
    offered.forEach(option -> values.put(option.name(), option.defaultValue()));
    return new Options(method.name(), offered, values);
  }

  /**
   * These options with one changed.
   *
   * @throws InputException if there is no such option, or it cannot take the value
   */
  public Options with(String name, String value) {
    Map<String, String> changed = new LinkedHashMap<>(values);
    changed.put(name, option(name).check(value));
    return new Options(method, offered, changed);
  }

  /** As {@link #with(String, String)}, for a number. */
  public Options with(String name, double value) {
    return with(name, Decimals.format(value));
  }

  /** An option's value as text. */
  public String text(String name) {
    return Objects.requireNonNull(values.get(option(name).name()));
  }

  /**
   * An option's value as a number.
   *
   * @throws InputException if it is a gain that has not been tuned yet
   */
  public double number(String name) {
    String value = text(name);
    String fix = value.equals(Option.AUTO) ? ": set one, or let the tuner choose it" : "";
    return Decimals.parse(value)
        .orElseThrow(
            () ->
                new InputException(
                    "%s.%s is \"%s\", not a number%s".formatted(method, name, value, fix)));
  }

  /** Every value by name, in the method's order. */
  public Map<String, String> values() {
    return values;
  }

  @Override
  public String toString() {
    return values.toString();
  }

  private Option option(String name) {
    for (Option option : offered) {
      if (option.name().equals(name)) {
        return option;
      }
    }
    throw new InputException(
        method + " has no option '" + name + "'" + Spelling.hint(name, values.keySet()));
  }
}
