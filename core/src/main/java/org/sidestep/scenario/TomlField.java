package org.sidestep.scenario;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.sidestep.InputException;
import org.sidestep.internal.binding.PlacedFormula;
import org.sidestep.internal.binding.SourcePlace;
import org.sidestep.internal.formula.FormulaException;
import org.sidestep.internal.formula.Parser;
import org.sidestep.internal.text.Decimals;
import org.tomlj.TomlArray;
import org.tomlj.TomlPosition;
import org.tomlj.TomlTable;

/** A value in a scenario file that knows its place, so that any fault in it can name that. */
final class TomlField implements SourcePlace {
  private final String file;
  private final List<String> lines;
  private final String key;
  private final int line;
  private final Object value;

  TomlField(String file, List<String> lines, String key, int line, Object value) {
    this.file = file;
    this.lines = lines;
    this.key = key;
    this.line = line;
    this.value = value;
  }

  String key() {
    return key;
  }

  @Override
  public InputException fault(String cause) {
    return new InputException(remark(cause));
  }

  @Override
  public String remark(String text) {
    return remarkAt(line, text);
  }

  private String remarkAt(int number, String text) {
    return file + ":" + number + ": " + (key.isEmpty() ? "" : key + ": ") + text;
  }

  @Override
  public <T> T located(Supplier<T> step) {
    try {
      return step.get();
    } catch (InputException e) {
      throw fault(String.valueOf(e.getMessage()));
    } catch (FormulaException e) {
      String text = formulaText();
      String first = lines.get(line - 1).stripTrailing();
      boolean startsBelow = first.matches("[^\"']*(\"\"\"|''')");
      long below = text.substring(0, e.position()).chars().filter(c -> c == '\n').count();
      throw new InputException(
          remarkAt(line + (int) below + (startsBelow ? 1 : 0), e.explain(text)));
    }
  }

  /** The entries of a table, in the order of the file. */
  Map<String, TomlField> entries() {
    if (!(value instanceof TomlTable table)) {
      throw fault("expected a table of name = value, not " + kind());
    }
    Map<String, TomlField> entries = new LinkedHashMap<>();
    table.keySet().forEach(name -> entries.put(name, entry(table, name)));
    return entries;
  }

  Optional<TomlField> find(String name) {
    return Optional.ofNullable(entries().get(name));
  }

  /** An entry of a table that may itself be left out. */
  Optional<TomlField> find(String table, String name) {
    return find(table).flatMap(field -> field.find(name));
  }

  /** The entries of a table that may be left out. */
  Map<String, TomlField> entriesOf(String table) {
    return find(table).map(TomlField::entries).orElse(Map.of());
  }

  TomlField require(String name) {
    String wanted = key.isEmpty() ? name : key + "." + name;
    return find(name).orElseThrow(() -> fault("the required key '" + wanted + "' is missing"));
  }

  /** An entry, or a default value when it is left out. */
  TomlField orElse(String name, Object fallback) {
    return find(name).orElseGet(() -> new TomlField(file, lines, key + "." + name, line, fallback));
  }

  private TomlField entry(TomlTable table, String name) {
    List<String> path = List.of(name);
    return child(
        key.isEmpty() ? name : key + "." + name, table.inputPositionOf(path), table.get(path));
  }

  private TomlField child(
      String childKey, @Nullable TomlPosition position, @Nullable Object child) {
    int at = position == null ? line : position.line();
    return new TomlField(file, lines, childKey, at, Objects.requireNonNull(child));
  }

  boolean isNumber() {
    return value instanceof Number;
  }

  boolean isTable() {
    return value instanceof TomlTable;
  }

  boolean isList() {
    return value instanceof TomlArray;
  }

  /** The items of a list. Their keys count from 1, as people do. */
  List<TomlField> items(String expected) {
    if (!(value instanceof TomlArray array)) {
      throw fault("expected " + expected + ", not " + kind());
    }
    List<TomlField> items = new ArrayList<>();
    for (int i = 0; i < array.size(); i++) {
      items.add(child(key + "[" + (i + 1) + "]", array.inputPositionOf(i), array.get(i)));
    }
    return items;
  }

  /** The items of a list that must have a certain length, such as 2 "names of states". */
  List<TomlField> items(int count, String expected) {
    List<TomlField> items = items("a list of " + count + " " + expected);
    if (items.size() != count) {
      throw fault("wrong length: expected " + count + " " + expected + ", found " + items.size());
    }
    return items;
  }

  String text() {
    if (!(value instanceof String text)) {
      throw fault("expected text in quotes, not " + kind());
    }
    return text;
  }

  /** A string as it is, or a finite number as text. */
  String formulaText() {
    if (value instanceof Number number) {
      if (!Double.isFinite(number.doubleValue())) {
        throw fault(number + " is not a finite number");
      }
      return Decimals.format(number.doubleValue());
    }
    if (!(value instanceof String text)) {
      throw fault("expected a number, or text in quotes, not " + kind());
    }
    return text;
  }

  /** An option's value as a method reads it. */
  String optionText() {
    return value instanceof Boolean ? value.toString() : formulaText();
  }

  /** This formula, or this list of formulas, parsed. */
  PlacedFormula parsed() {
    if (isList()) {
      return PlacedFormula.list(this, items("a list").stream().map(TomlField::parsed).toList());
    }
    String text = formulaText();
    return PlacedFormula.of(this, located(() -> Parser.parse(text)));
  }

  /** The text of a formula, or of a list of them in square brackets. */
  String typed() {
    return isList() ? "[" + String.join(", ", typedItems()) + "]" : formulaText();
  }

  /** The text of each item of a list, or of the one formula that stands for the list. */
  List<String> typedItems() {
    return itemsOrSelf().stream().map(TomlField::typed).toList();
  }

  List<TomlField> itemsOrSelf() {
    return isList() ? items("a list") : List.of(this);
  }

  /** Whether it is this word in quotes. */
  boolean isWord(String word) {
    return value instanceof String text && text.strip().equals(word);
  }

  /** The value, which must be {@code true} or {@code false}. */
  boolean isTrue() {
    if (value instanceof Boolean on) {
      return on;
    }
    throw fault("expected true or false, with no quotes");
  }

  /** The value, if it is {@code inf} or {@code -inf}. */
  Optional<Double> infinity() {
    return value instanceof Double number && number.isInfinite()
        ? Optional.of(number)
        : Optional.empty();
  }

  private String kind() {
    if (value instanceof TomlTable || value instanceof TomlArray) {
      return isList() ? "a list" : "a table";
    }
    return value instanceof String
        ? "text"
        : value instanceof Number ? "a number" : value.toString();
  }
}
