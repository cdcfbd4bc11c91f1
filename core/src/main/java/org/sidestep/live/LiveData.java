package org.sidestep.live;

import java.util.List;
import org.sidestep.InputException;
import org.sidestep.control.Controller;
import org.sidestep.control.Design;
import org.sidestep.control.Method;
import org.sidestep.control.Status;
import org.sidestep.internal.binding.LiveDeclaration;
import org.sidestep.internal.binding.LiveDeclaration.LiveTable;
import org.sidestep.internal.compile.CompiledModel;
import org.sidestep.internal.export.law.Exportable;
import org.sidestep.internal.formula.Identifiers;
import org.sidestep.internal.law.FormulaMethod;
import org.sidestep.internal.live.LiveModel;
import org.sidestep.internal.live.LiveValues;
import org.sidestep.internal.numeric.Vectors;
import org.sidestep.internal.text.Spelling;

/**
 * The parameters and table rows that a scenario declares {@code live}, with a controller that reads
 * them at each call. For one thread. Giving data allocates nothing and compiles nothing.
 *
 * <pre>
 *   LiveData live = LiveData.of(design);
 *   live.set("gx", 2);
 *   live.setRows("tree", rows, count);
 *   Status status = live.controller().control(x, u);
 * </pre>
 *
 * <p>Data stays until it is replaced. The parameters start at the file's values. A table starts
 * with no valid rows, so that the file's obstacles never stand in for a sensor's. While any data is
 * not valid, the controller's status is {@link Status#NOT_FINITE}.
 */
public final class LiveData {
  private final LiveDeclaration declared;
  private final List<String> tableNames;
  private final LiveValues values;
  private final Design design;
  private final Controller controller;

  private LiveData(Design given, CompiledModel fixed) {
    declared = fixed.formulas().live();
    tableNames = declared.tables().stream().map(LiveTable::name).toList();
    values = new LiveValues(fixed.formulas());
    LiveModel model = new LiveModel(fixed, values);
    Method method =
        given.method() instanceof FormulaMethod formula ? formula.on(model) : given.method();
    design = Design.of(model.problem(given.problem()), method, given.options());
    // A method makes its choices here, at the file's data, as it does for an export.
    controller = design.controller();
    for (int table = 0; table < tableNames.size(); table++) {
      values.withdraw(table);
    }
  }

  /**
   * New data and a new controller, for a design of a scenario.
   *
   * @throws InputException if the scenario declares nothing live, or the method is not one of those
   *     that can be exported. Any other may have kept something of the file's obstacles.
   */
  public static LiveData of(Design design) {
    CompiledModel fixed =
        CompiledModel.of(design.problem())
            .filter(model -> model.hasUsersInputs() && !model.formulas().live().isEmpty())
            .orElseThrow(
                () ->
                    new InputException(
                        "the problem has no live data: it must be a scenario's own, with"
                            + " system.live or with live = N on a barrier"));
    if (!(design.method() instanceof Exportable)) {
      throw new InputException(
          design.method().name() + " cannot take live data; the methods that can be exported can");
    }
    return new LiveData(design, fixed);
  }

  /** The one controller. It is a safety filter, or has modes, if the design's own is or has. */
  public Controller controller() {
    return controller;
  }

  /**
   * Sets a parameter of {@code system.live}. Those defined from it follow.
   *
   * @return whether the value is valid, which it is if it is finite
   */
  public boolean set(String parameter, double value) {
    List<String> names = declared.parameters();
    String name = names.contains(parameter) ? parameter : Identifiers.canonical(parameter);
    values.set(indexOf(name, names, "parameter"), value);
    return Double.isFinite(value);
  }

  /**
   * Copies the first {@code count} rows into a live table. There may be none.
   *
   * @param table the name of its barrier
   * @param rows each has the columns that the formula uses, in the order of the file's table
   * @return whether the rows are valid. They are not if there are more than {@code live} allows, or
   *     if an entry is not finite; then none is used, and the controller has no input.
   * @throws InputException if a row has the wrong length; the table then has no valid rows either
   */
  public boolean setRows(String table, double[][] rows, int count) {
    int index = indexOf(table, tableNames, "table");
    values.withdraw(index);
    if (count < 0 || count > rows.length) {
      throw new InputException(
          "the count is " + count + ", and " + rows.length + " rows are given");
    }
    List<String> columns = declared.tables().get(index).columns();
    for (int i = 0; i < count; i++) {
      if (rows[i].length != columns.size()) {
        throw new InputException(
            "row %s of %s has %s entries, and its columns are %s"
                .formatted(i + 1, table, rows[i].length, String.join(", ", columns)));
      }
    }
    return values.setRows(index, rows, count);
  }

  /**
   * As {@link Design#isInsideGuarantee(double, double[])}, at the present data. Ask again when that
   * changes: a new obstacle can leave the state outside. A problem with no time ignores {@code t}.
   */
  public boolean isInsideGuarantee(double t, double[] x) {
    Vectors.requireLength("state", x, design.problem().model().states());
    return values.isValid() && design.isInsideGuarantee(t, x);
  }

  private static int indexOf(String name, List<String> names, String kind) {
    int index = names.indexOf(name);
    if (index < 0) {
      throw new InputException(
          "the scenario has no live %s '%s'%s"
              .formatted(
                  kind, name, names.isEmpty() ? "; it has none" : Spelling.hint(name, names)));
    }
    return index;
  }
}
