package org.sidestep.results;

import com.fasterxml.jackson.core.io.NumberOutput;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import org.apache.commons.csv.CSVFormat;

/** Rows of CSV in which a user's text cannot become a spreadsheet formula. */
public final class Csv {
  private static final Pattern FORMULA = Pattern.compile("[\\t\\r]|\\s*[=+\\-@]");

  private Csv() {}

  /** One line. A list among the cells is spread out, and a number that is not finite is empty. */
  public static String row(Object... cells) {
    List<String> texts = new ArrayList<>();
    spread(Arrays.asList(cells), texts);
    return String.join(",", texts) + "\n";
  }

  /** A header in which a state that shares its name with another column is {@code state_NAME}. */
  public static String header(List<String> before, List<String> states, List<String> after) {
    Set<String> taken = new HashSet<>(before);
    taken.addAll(after);
    List<String> columns = new ArrayList<>();
    for (String state : states) {
      columns.add(SafeNames.claim(taken.contains(state) ? "state_" + state : state, taken));
    }
    return row(before, columns, after);
  }

  private static void spread(Collection<?> cells, List<String> texts) {
    for (Object cell : cells) {
      if (cell instanceof Collection<?> list) {
        spread(list, texts);
      } else if (cell instanceof Double number) {
        texts.add(Double.isFinite(number) ? NumberOutput.toString(number + 0.0, true) : "");
      } else if (cell instanceof Number whole) {
        texts.add(whole.toString());
      } else {
        texts.add(text(cell.toString()));
      }
    }
  }

  private static String text(String text) {
    if (text.isEmpty()) {
      return text;
    }
    return CSVFormat.DEFAULT.format(FORMULA.matcher(text).lookingAt() ? "'" + text : text);
  }
}
