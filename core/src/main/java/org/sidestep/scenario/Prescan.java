package org.sidestep.scenario;

/**
 * Undoes what word processors and PDFs do to TOML's own punctuation: curly quotes, long minus signs
 * and odd spaces. Outside strings and comments these are never valid, so nothing valid changes.
 */
final class Typography {
  private Typography() {}

  /** The text with plain punctuation, every character still in its place. */
  static String plain(String text) {
    StringBuilder plain = new StringBuilder(text);
    int at = 0;
    while (at < text.length()) {
      char c = text.charAt(at);
      if (c == '#') {
        at = find(text, at, "\n");
      } else if (c == '"' || c == '\'') {
        at = endOfString(text, at);
      } else if ("“”„‘’".indexOf(c) >= 0) {
        boolean single = c == '‘' || c == '’';
        int end = find(text, at + 1, single ? "‘’'\n" : "“”\"\n");
        plain.setCharAt(at, single ? '\'' : '"');
        if (end < text.length() && text.charAt(end) != '\n') {
          plain.setCharAt(end, plain.charAt(at));
        }
        at = end + 1;
      } else {
        if (c == '−' || c == '–') {
          plain.setCharAt(at, '-');
        } else if (Character.isSpaceChar(c) || c == '\u200B' || c == '\uFEFF') {
          plain.setCharAt(at, ' ');
        }
        at++;
      }
    }
    return plain.toString();
  }

  private static int find(String text, int from, String anyOf) {
    int at = from;
    while (at < text.length() && anyOf.indexOf(text.charAt(at)) < 0) {
      at++;
    }
    return at;
  }

  private static int endOfString(String text, int start) {
    String quote = text.substring(start, start + 1);
    String fence = text.startsWith(quote.repeat(3), start) ? quote.repeat(3) : quote;
    int at = start + fence.length();
    while (at < text.length() && !text.startsWith(fence, at)) {
      at += quote.equals("\"") && text.charAt(at) == '\\' ? 2 : 1;
    }
    at += fence.length();
    while (fence.length() == 3 && text.startsWith(quote, at)) {
      at++;
    }
    return at;
  }
}
