package org.sidestep.scenario;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.sidestep.internal.algebra.Node;
import org.sidestep.internal.binding.ModelEquations;
import org.sidestep.internal.binding.Namespace;
import org.sidestep.internal.binding.PlacedFormula;
import org.sidestep.internal.binding.Scope;
import org.sidestep.internal.binding.Tensor;
import org.sidestep.internal.formula.Identifiers;
import org.sidestep.internal.text.NumberTable;
import org.sidestep.internal.text.NumberTable.NumberRow;

/**
 * One barrier formula of the file, from {@code safety.h} or {@code [[safety.barriers]]}. It stands
 * for a barrier for each entry of its value and each row of its table.
 *
 * @param name empty if it has none
 * @param table the path as it was typed; empty if there is none
 * @param columns those of the table that the formula uses; if it is live, in the table's order
 * @param live the key that lets a caller give the rows
 */
record BarrierField(
    String name,
    TomlField h,
    PlacedFormula formula,
    TomlField alpha,
    Optional<TomlField> degree,
    String table,
    List<String> columns,
    List<NumberRow> rows,
    Optional<TomlField> live) {
  static final int MAX_FORMULAS = 2000;
  static final int MAX_ROWS = 10_000;
  static final int MAX_BARRIERS = 50_000;
  private static final int MAX_COLUMNS = 64;

  /**
   * Every barrier formula, in order.
   *
   * @param tables gives the text of a table from its path
   */
  static List<BarrierField> read(TomlField root, Namespace names, UnaryOperator<String> tables) {
    TomlField safety = root.find("safety").orElse(null);
    if (safety == null) {
      return List.of();
    }
    List<TomlField> listed = safety.find("h").map(TomlField::itemsOrSelf).orElse(List.of());
    List<TomlField> described =
        safety.find("barriers").map(TomlField::itemsOrSelf).orElse(List.of());
    if (safety.find("h").isEmpty() && described.isEmpty()) {
      throw safety.fault(
          "the required key 'safety.h' is missing; give it or [[safety.barriers]], or leave out"
              + " [safety]");
    }
    requireCount(safety.find("h").orElse(safety), listed.size() + described.size());
    TomlField alpha = safety.orElse("alpha", ModelEquations.BARRIER);
    Optional<TomlField> degree = safety.find("degree");
    List<BarrierField> fields = new ArrayList<>();
    for (TomlField h : listed) {
      fields.add(
          new BarrierField(
              "", h, h.parsed(), alpha, degree, "", List.of(), List.of(), Optional.empty()));
    }
    Set<String> taken = new HashSet<>();
    int total = 0;
    for (TomlField barrier : described) {
      String name = barrier.find("name").map(field -> field.text().strip()).orElse("");
      if (!name.isEmpty() && !taken.add(name)) {
        throw barrier.require("name").fault("duplicate name: another barrier is '" + name + "'");
      }
      TomlField h = barrier.require("h");
      PlacedFormula formula = h.parsed();
      Optional<TomlField> table = barrier.find("table");
      Optional<TomlField> live = barrier.find("live");
      List<String> used = table.isEmpty() ? List.of() : undeclared(formula, names);
      List<String> columns =
          live.isPresent() && table.isPresent() ? inTableOrder(table.get(), used, tables) : used;
      List<NumberRow> rows =
          table.map(path -> rows(path, formula, columns, tables)).orElse(List.of());
      total += rows.size();
      requireTotal(barrier, total);
      fields.add(
          new BarrierField(
              name,
              h,
              formula,
              barrier.find("alpha").orElse(alpha),
              barrier.find("degree").or(() -> degree),
              table.map(TomlField::text).orElse(""),
              columns,
              rows,
              live));
    }
    return fields;
  }

  static void requireCount(TomlField place, int count) {
    if (count < 1 || count > MAX_FORMULAS) {
      throw place.fault(
          "expected 1 to %s barriers, found %s%s"
              .formatted(MAX_FORMULAS, count, count < 1 ? "" : "; for more, use a table"));
    }
  }

  static void requireTotal(TomlField place, int count) {
    if (count > MAX_BARRIERS) {
      throw place.fault("the tables make more than the limit of " + MAX_BARRIERS + " barriers");
    }
  }

  private static List<String> undeclared(PlacedFormula formula, Namespace names) {
    return formula.names().stream()
        .distinct()
        .filter(name -> !names.declares(name))
        .filter(name -> !name.equals(Identifiers.PI) && !name.equals(Identifiers.TIME))
        .toList();
  }

  private static List<String> inTableOrder(
      TomlField table, List<String> columns, UnaryOperator<String> tables) {
    String path = table.text();
    return table.located(() -> NumberTable.inHeaderOrder(path, tables.apply(path), columns));
  }

  private static List<NumberRow> rows(
      TomlField table, PlacedFormula formula, List<String> columns, UnaryOperator<String> tables) {
    String path = table.text();
    if (columns.size() > MAX_COLUMNS) {
      throw table.fault("a formula may use at most " + MAX_COLUMNS + " columns of a table");
    }
    Set<String> reserved = new HashSet<>(formula.names());
    columns.forEach(reserved::remove);
    List<NumberRow> rows =
        table.located(() -> NumberTable.columns(path, tables.apply(path), columns, reserved));
    if (rows.size() > MAX_ROWS) {
      throw table.fault(
          "%s has %s rows, over the limit of %s".formatted(path, rows.size(), MAX_ROWS));
    }
    return rows;
  }

  /**
   * Rows that can stand for all when the relative degree is sought: the first with each pattern of
   * zeros, since a zero can remove a state from the formula. With no table, it is row 0.
   */
  List<Integer> representatives() {
    Set<Long> patterns = new LinkedHashSet<>();
    List<Integer> chosen = new ArrayList<>();
    for (int row = 0; row < rows.size() && chosen.size() < 256; row++) {
      long zeros = 0;
      for (double value : rows.get(row).values()) {
        zeros = 2 * zeros + (value == 0 ? 1 : 0);
      }
      if (patterns.add(zeros)) {
        chosen.add(row);
      }
    }
    return rows.isEmpty() ? List.of(0) : chosen;
  }

  /** The entries of its value in one row. */
  List<Node> bind(Scope scope, int row) {
    Map<String, Tensor> values = new HashMap<>();
    for (int k = 0; k < columns.size(); k++) {
      values.put(columns.get(k), Tensor.number(scope.graph().constant(rows.get(row).values()[k])));
    }
    return scope.with(values).list(formula);
  }

  /** Words that say which row a remark is about; none without a table. */
  String inRow(int row) {
    return rows.isEmpty() ? "" : "with the row at " + rows.get(row).place() + ", ";
  }

  /** The rate of each order. */
  List<TomlField> rates(int order) {
    if (!alpha.isList()) {
      return Collections.nCopies(order, alpha);
    }
    return alpha.items(
        order, "rates, one for each order of " + h.key() + ", whose relative degree is " + order);
  }
}
