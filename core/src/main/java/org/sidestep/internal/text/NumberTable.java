package org.sidestep.internal.text;

import java.nio.file.Path;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.sidestep.InputException;
import org.sidestep.internal.text.DelimitedText.CellRow;

/**
 * Reads columns of numbers from a table as a spreadsheet saves it. What could be read in two ways
 * is refused, since a misread number would give a wrong figure with no sign of it.
 */
public final class NumberTable {
  /** The largest file that is read. */
  public static final int MAX_BYTES = 8 << 20;

  private static final Pattern NUMERIC =
      Pattern.compile("(?i)[-+−]?([\\d.,].*|nan?|n/a|inf(inity)?|#[^ ]+)");

  /** The values of one row in the order in which they were asked for, and its file and line. */
  @SuppressWarnings("ArrayRecordComponent")
  public record NumberRow(String place, double[] values) {}

  private final String file;
  private final List<String> names;
  private final DelimitedText sheet;

  /** The index of the first row that has every name, or -1. */
  private final int named;

  private NumberTable(String file, String text, List<String> names) {
    this.file = file;
    this.names = names;
    sheet = DelimitedText.parse(file, text);
    List<CellRow> rows = sheet.rows();
    named =
        IntStream.range(0, rows.size())
            .filter(i -> names.stream().allMatch(name -> column(rows.get(i), name) >= 0))
            .findFirst()
            .orElse(-1);
  }

  /**
   * The starts in a file, which needs no header if its columns are in the order of the states.
   *
   * @param warnings is told of an encoding or a header that was taken on trust
   */
  public static List<NumberRow> starts(Path file, List<String> states, Consumer<String> warnings) {
    String text = TextFiles.read(file, MAX_BYTES, warnings);
    String plain = withoutHeaderMark(text, words -> words.equals(Set.copyOf(states)));
    return new NumberTable(file.toString(), plain, states).starts(warnings);
  }

  /**
   * Some columns of a table whose header must name them.
   *
   * @param reserved names that the header must not have, since they already mean something else
   */
  public static List<NumberRow> columns(
      String file, String text, List<String> names, Set<String> reserved) {
    return withHeader(file, text, names).columns(reserved);
  }

  /** Names of columns, in the order of the file's header; as given, if it lacks any of them. */
  public static List<String> inHeaderOrder(String file, String text, List<String> names) {
    NumberTable table = withHeader(file, text, names);
    if (table.named < 0) {
      return names;
    }
    List<Integer> places = table.namedColumns(table.sheet.rows().get(table.named));
    return places.stream().sorted().map(place -> names.get(places.indexOf(place))).toList();
  }

  private static NumberTable withHeader(String file, String text, List<String> names) {
    String plain = withoutHeaderMark(text, words -> !names.isEmpty() && words.containsAll(names));
    return new NumberTable(file, plain, names);
  }

  /** NumPy writes its header as a comment, and the order of its names matters as much. */
  private static String withoutHeaderMark(String text, Predicate<Set<String>> isHeader) {
    Matcher comment = Pattern.compile("# *(.*)").matcher(text);
    boolean header =
        comment.lookingAt()
            && isHeader.test(
                Set.copyOf(Arrays.asList(comment.group(1).strip().split("[,;|\\s]+"))));
    return header ? text.substring(comment.start(1)) : text;
  }

  private List<NumberRow> starts(Consumer<String> warnings) {
    List<CellRow> rows = sheet.rows();
    int first = firstDataRow();
    if (first == rows.size()) {
      throw new InputException(
          "%s holds no starts: expected a row of %s (%s) for each"
              .formatted(file, Decimals.count(names.size(), "number"), String.join(", ", names)));
    }
    if (named >= 0) {
      return underHeader();
    }
    if (first > 0) {
      requireSameOrder(rows.get(first - 1));
    }
    List<Integer> inOrder = IntStream.range(0, names.size()).boxed().toList();
    List<NumberRow> starts = parse(rows.subList(first, rows.size()), inOrder, names.size());
    if (first > 0) {
      warnings.accept(
          place(rows.get(first - 1))
              + " does not name the states, so it is skipped and the columns are read as "
              + String.join(", ", names));
    }
    return starts;
  }

  private List<NumberRow> columns(Set<String> reserved) {
    int first = firstDataRow();
    if (first == 0) {
      throw new InputException(
          file
              + " has no header; add a first line that names its columns"
              + (names.isEmpty() ? "" : ", such as " + String.join(",", names)));
    }
    CellRow header = sheet.rows().get(first - 1);
    for (String title : header.cells()) {
      String name = Normalizer.normalize(withoutUnit(title).strip(), Normalizer.Form.NFKC);
      if (reserved.contains(name)) {
        throw new InputException(
            "%s: the column '%s' has a name that already means something in the formula; rename one of them"
                .formatted(place(header), title));
      }
    }
    for (String name : names) {
      if (column(header, name) < 0) {
        throw new InputException(
            "%s: the header has no column '%s', and the scenario does not declare that name%s"
                .formatted(place(header), name, Spelling.hint(name, header.cells())));
      }
    }
    if (names.isEmpty()) {
      throw new InputException(
          place(header)
              + ": the formula uses none of the columns "
              + String.join(", ", header.cells()));
    }
    List<NumberRow> rows = underHeader();
    if (rows.isEmpty()) {
      throw new InputException(file + " has no rows under its header");
    }
    return rows;
  }

  private int firstDataRow() {
    int first = named + 1;
    while (named < 0 && first < sheet.rows().size() && isWords(sheet.rows().get(first))) {
      first++;
    }
    return first;
  }

  private List<NumberRow> underHeader() {
    List<CellRow> rows = sheet.rows();
    CellRow header = rows.get(named);
    requireNoDataAbove(rows.subList(0, named));
    List<CellRow> data =
        rows.stream().skip(named).filter(row -> !row.cells().equals(header.cells())).toList();
    return parse(data, namedColumns(header), header.cells().size());
  }

  private List<NumberRow> parse(List<CellRow> data, List<Integer> columns, int width) {
    int needed = Collections.max(columns) + 1;
    for (CellRow row : data) {
      int found = row.cells().size();
      if (found < needed || found > width) {
        String fix =
            found > width && sheet.delimiter() == ','
                ? "; with decimal commas, separate the values by semicolons"
                : "";
        throw new InputException(
            place(row)
                + ": wrong length: expected "
                + Decimals.count(width, "value")
                + " for "
                + String.join(", ", names)
                + ", found "
                + found
                + fix);
      }
    }
    requireOneDecimalMark(data, columns);
    List<NumberRow> rows = new ArrayList<>();
    for (CellRow row : data) {
      double[] x = new double[columns.size()];
      for (int i = 0; i < x.length; i++) {
        String cell = row.cells().get(columns.get(i));
        OptionalDouble value = Decimals.parse(cell.replace(',', '.'));
        if (value.isEmpty()) {
          throw new InputException(place(row) + ": " + names.get(i) + fault(cell));
        }
        x[i] = value.getAsDouble();
      }
      rows.add(new NumberRow(place(row), x));
    }
    return rows;
  }

  /**
   * 1,234 is a fraction in one country and a thousand in another. Another cell, such as 0,5, can
   * settle it, and so can the delimiter: semicolons go with decimal commas.
   */
  private void requireOneDecimalMark(List<CellRow> data, List<Integer> columns) {
    Pattern marked = Pattern.compile("[-+−]?\\d*([.,])\\d*([eE][-+]?\\d+)?");
    Pattern grouped = Pattern.compile("[-+−]?[1-9]\\d{0,2}[.,]\\d{3}");
    String mark = "";
    String doubt = "";
    boolean settled = false;
    for (CellRow row : data) {
      for (int column : columns) {
        String cell = row.cells().get(column);
        Matcher number = marked.matcher(cell);
        if (!number.matches()) {
          continue;
        }
        if (!mark.isEmpty() && !mark.equals(number.group(1))) {
          throw new InputException(
              place(row)
                  + ": '"
                  + cell
                  + "' has another decimal mark than the numbers before it; use one mark, and no thousands separator");
        }
        mark = number.group(1);
        settled |= !grouped.matcher(cell).matches();
        doubt =
            doubt.isEmpty()
                ? place(row)
                    + ": '"
                    + cell
                    + "' could be "
                    + cell.replace(',', '.')
                    + " or "
                    + cell.replace(mark, "")
                    + "; write it as "
                    + cell
                    + "0 or "
                    + cell.replace(mark, "")
                : doubt;
      }
    }
    if (!mark.isEmpty() && !settled && mark.equals(",") != (sheet.delimiter() == ';')) {
      throw new InputException(doubt);
    }
  }

  private static String fault(String cell) {
    String fix =
        cell.matches(".*\\d.*") ? "; write a plain one, with no unit or thousands separator" : "";
    return cell.isEmpty() ? " is empty" : " is '" + cell + "', which is not a finite number" + fix;
  }

  /** A header or a title: nothing in it starts like a number. */
  private static boolean isWords(CellRow row) {
    return row.cells().stream().noneMatch(cell -> NUMERIC.matcher(cell).matches());
  }

  private void requireNoDataAbove(List<CellRow> titles) {
    for (CellRow row : titles) {
      if (row.cells().stream()
          .allMatch(cell -> Decimals.parse(cell.replace(',', '.')).isPresent())) {
        throw new InputException(place(row) + ": numbers come before the header");
      }
    }
  }

  private List<Integer> namedColumns(CellRow header) {
    List<Integer> columns = names.stream().map(name -> column(header, name)).toList();
    for (int column : columns) {
      String title = header.cells().get(column);
      if (Collections.frequency(header.cells(), title) > 1
          || Collections.frequency(columns, column) > 1) {
        throw new InputException(
            place(header) + ": the column '" + title + "' is ambiguous; name each column once");
      }
    }
    return columns;
  }

  /** A header that names some of the states must not contradict the order that is assumed. */
  private void requireSameOrder(CellRow header) {
    List<String> missing = names.stream().filter(name -> column(header, name) < 0).toList();
    if (missing.size() < names.size()) {
      throw new InputException(
          place(header)
              + ": the header has no column for "
              + String.join(", ", missing)
              + "; name every state ("
              + String.join(", ", names)
              + "), or none");
    }
  }

  /** Where a column is: under its own name, or failing that in any case or with a unit. */
  private static int column(CellRow row, String name) {
    List<String> cells = row.cells();
    for (String title : List.of("state_" + name, name)) {
      if (cells.contains(title)) {
        return cells.indexOf(title);
      }
    }
    return IntStream.range(0, cells.size())
        .filter(i -> plain(cells.get(i)).equals(plain(name)))
        .findFirst()
        .orElse(-1);
  }

  private static String plain(String title) {
    return withoutUnit(Normalizer.normalize(title, Normalizer.Form.NFKC))
        .replaceAll("[\\s_]", "")
        .toLowerCase(Locale.ROOT);
  }

  private static String withoutUnit(String title) {
    return title.replaceFirst("[(\\[].*[)\\]]$", "");
  }

  private String place(CellRow row) {
    return file + ":" + row.line();
  }
}
