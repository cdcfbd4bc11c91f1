package org.sidestep.control;

import java.util.List;
import java.util.OptionalDouble;
import org.sidestep.InputException;
import org.sidestep.internal.text.Decimals;
import org.sidestep.internal.text.Spelling;

/** One setting that a {@link Method} offers. Immutable. */
public final class Option {
  /** The value of a gain that is left to the tuner. */
  public static final String AUTO = "auto";

  /** What values an option takes. */
  public enum Kind {
    /** Any finite number. */
    NUMBER,
    /** A positive number. */
    POSITIVE,
    /** A positive weight in a cost. The report shows how results move with it. */
    WEIGHT,
    /** A DCP turning gain: a finite number, or {@value Option#AUTO}. */
    GAIN,
    /** One of a list of words. */
    CHOICE,
    /** Text that the method reads itself. */
    TEXT
  }

  private final String name;
  private final Kind kind;
  private final List<String> choices;
  private final String defaultValue;
  private final String help;

  private Option(String name, Kind kind, List<String> choices, String defaultValue, String help) {
    this.name = name;
    this.kind = kind;
    this.choices = choices;
    this.help = help;
    this.defaultValue = check(defaultValue);
  }

  /** An option of kind {@link Kind#NUMBER}. */
  public static Option number(String name, double defaultValue, String help) {
    return new Option(name, Kind.NUMBER, List.of(), Decimals.format(defaultValue), help);
  }

  /** An option of kind {@link Kind#POSITIVE}. */
  public static Option positive(String name, double defaultValue, String help) {
    return new Option(name, Kind.POSITIVE, List.of(), Decimals.format(defaultValue), help);
  }

  /** An option of kind {@link Kind#WEIGHT}. */
  public static Option weight(String name, double defaultValue, String help) {
    return new Option(name, Kind.WEIGHT, List.of(), Decimals.format(defaultValue), help);
  }

  /** An option of kind {@link Kind#GAIN}, whose default is {@value #AUTO}. */
  public static Option gain(String name, String help) {
    return new Option(name, Kind.GAIN, List.of(), AUTO, help);
  }

  /** An option of kind {@link Kind#CHOICE}, whose default is the first choice. */
  public static Option choice(String name, List<String> choices, String help) {
    return new Option(name, Kind.CHOICE, List.copyOf(choices), choices.get(0), help);
  }

  /** An option of kind {@link Kind#TEXT}. */
  public static Option text(String name, String defaultValue, String help) {
    return new Option(name, Kind.TEXT, List.of(), defaultValue, help);
  }

  /** The key in a scenario's {@code [methods.NAME]} table. */
  public String name() {
    return name;
  }

  /** What values it takes. */
  public Kind kind() {
    return kind;
  }

  /** The words that a choice takes; empty for any other kind. */
  public List<String> choices() {
    return choices;
  }

  /** Its value when none is given. */
  public String defaultValue() {
    return defaultValue;
  }

  /** One line on what it does. */
  public String help() {
    return help;
  }

  /** The value in its one spelling, so that equal settings compare equal. */
  String check(String value) {
    if (kind == Kind.TEXT || choices.contains(value) || (kind == Kind.GAIN && value.equals(AUTO))) {
      return value;
    }
    if (kind == Kind.CHOICE) {
      throw new InputException(name + " cannot be '" + value + "'" + Spelling.hint(value, choices));
    }
    boolean positive = kind == Kind.POSITIVE || kind == Kind.WEIGHT;
    OptionalDouble number = Decimals.parse(value);
    if (number.isEmpty() || (positive && number.getAsDouble() <= 0)) {
      String wanted = positive ? "a positive number" : "a finite number";
      throw new InputException(
          "%s must be %s%s, not '%s'"
              .formatted(name, wanted, kind == Kind.GAIN ? " or \"auto\"" : "", value));
    }
    return Decimals.format(number.getAsDouble());
  }
}
