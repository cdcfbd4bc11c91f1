package org.sidestep.report.table;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The number of uncertain runs in each row of a table, which has this column only if there are any.
 */
public record UncertainColumn(boolean shown) {
  /** The column for the counts of all the rows. */
  public static UncertainColumn of(IntStream counts) {
    return new UncertainColumn(counts.anyMatch(count -> count > 0));
  }

  /** Some columns, and then this one. */
  public List<Table.Column> after(List<Table.Column> columns) {
    return append(columns, Table.Column.number("Uncertain runs"));
  }

  /** Some cells of a row, and then its count. */
  public List<TableCell> after(List<TableCell> cells, int count) {
    return append(cells, TableCell.count(count));
  }

  /** A sentence for the caption, or nothing. */
  public String note() {
    return shown
        ? " An uncertain run is one that the simulator could not confirm: no share counts it as a success or as safe."
        : "";
  }

  private <T> List<T> append(List<T> entries, T last) {
    return shown ? Stream.concat(entries.stream(), Stream.of(last)).toList() : entries;
  }
}
