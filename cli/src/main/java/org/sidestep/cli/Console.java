package org.sidestep.cli;

import java.io.PrintStream;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;

/**
 * Standard output, for the answer, and standard error, for everything else.
 *
 * @param terminal whether a person is watching standard error
 * @param warned the warnings given so far, none of which is given again
 */
record Console(PrintStream out, PrintStream err, boolean terminal, Set<String> warned) {
  private static final Pattern CONTROL = Pattern.compile("[\\p{Cc}&&[^\\n\\t]]");

  Console(PrintStream out, PrintStream err, boolean terminal) {
    this(out, err, terminal, ConcurrentHashMap.newKeySet());
  }

  void print(String text) {
    out.print(printable(text) + "\n");
  }

  void note(String text) {
    err.print(printable(text) + "\n");
  }

  void warn(String text) {
    if (warned.add(text)) {
      note("warning: " + text);
    }
  }

  void error(String text) {
    note("sidestep: " + text);
  }

  void json(Object document) {
    JsonDocument.write(document, out);
    out.print("\n");
  }

  Progress progress(String label) {
    return new Progress(err, terminal, label);
  }

  /** A name in a scenario must not be able to steer the terminal. */
  private static String printable(String text) {
    return CONTROL.matcher(text).replaceAll("?");
  }
}
