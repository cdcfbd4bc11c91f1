package org.sidestep.control;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.sidestep.InputException;
import org.sidestep.internal.text.Decimals;
import org.sidestep.internal.text.Spelling;

/** A checked value for each {@link Option} of one method. Immutable. */
public final class Options {
  /** The option of every method that keeps a held input safe through the tick. */
  public static final String GUARD = "guard";

  /** The option of every method that gives an input to apply where none is feasible. */
  public static final String RECOVER = "recover";

  private static final String OFF = "false";

  /** They are among the values only while they are on. A method's own option hides its namesake. */
  private static final List<Option> COMMON =
      List.of(
          Option.choice(GUARD, List.of(OFF, "true"), "Keep a held input safe through the tick"),
          Option.choice(RECOVER, List.of(OFF, "true"), "Miss infeasible conditions least"));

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
    if (COMMON.contains(option(name))) {
      changed.remove(name, OFF);
    }
    return new Options(method, offered, changed);
  }

  /** The names that {@link #with} takes: the method's own, and those of every method. */
  public List<String> names() {
    return Stream.concat(offered.stream(), COMMON.stream()).map(Option::name).distinct().toList();
  }

  boolean isOn(String common) {
    return values.containsKey(common) && COMMON.contains(option(common));
  }

  Options withoutCommon() {
    Map<String, String> own = new LinkedHashMap<>(values);
    own.keySet().removeIf(this::isOn);
    return new Options(method, offered, own);
  }

  /** As {@link #with(String, String)}, for a number. */
  public Options with(String name, double value) {
    return with(name, Decimals.format(value));
  }

  /** An option's value as text. */
  public String text(String name) {
    return values.getOrDefault(name, option(name).defaultValue());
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

  /** Every value by name, in the method's order, and then any option of every method that is on. */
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
    for (Option option : COMMON) {
      if (option.name().equals(name)) {
        return option;
      }
    }
    throw new InputException(
        method + " has no option '" + name + "'" + Spelling.hint(name, values.keySet()));
  }
}
