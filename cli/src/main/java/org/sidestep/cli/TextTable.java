package org.sidestep.cli;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.sidestep.internal.text.Decimals;

/** Columns of text, aligned for a terminal. */
final class TextTable {
  private final List<List<String>> rows = new ArrayList<>();
  private final int columns;

  TextTable(Object... headings) {
    row(headings);
    columns = rows.get(0).size();
  }

  /**
   * Adds a row. Numbers and vectors are rounded, and a list is spread over several cells. The last
   * cell of a short row runs on across the columns that remain.
   */
  void row(Object... cells) {
    rows.add(
        Arrays.stream(cells)
            .<Object>flatMap(cell -> cell instanceof List<?> list ? list.stream() : Stream.of(cell))
            .map(TextTable::text)
            .toList());
  }

  /** A heading or a cell of a column that a table has only if a condition holds. */
  static List<Object> when(boolean shown, Object cell) {
    return shown ? List.of(cell) : List.of();
  }

  private static String text(Object cell) {
    if (cell instanceof Double number) {
      return Decimals.brief(number);
    }
    return cell instanceof double[] vector
        ? Decimals.brief(vector)
        : cell.toString().replaceAll("\\s+", " ");
  }

  @Override
  public String toString() {
    int[] widths = new int[columns];
    for (List<String> row : rows) {
      for (int i = 0; i < row.size() - 1; i++) {
        widths[i] = Math.max(widths[i], row.get(i).length());
      }
    }
    List<String> lines = new ArrayList<>();
    for (List<String> row : rows) {
      StringBuilder line = new StringBuilder();
      for (int i = 0; i < row.size(); i++) {
        line.append(row.get(i))
            .append(" ".repeat(Math.max(0, widths[i] - row.get(i).length()) + 2));
      }
      lines.add(line.toString().stripTrailing());
    }
    return String.join("\n", lines);
  }
}
