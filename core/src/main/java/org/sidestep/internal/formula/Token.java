package org.sidestep.internal.formula;

/** One word of a formula, in its plain spelling, and where it stands in the text. */
record Token(Kind kind, String text, int start, int end) {
  enum Kind {
    NUMBER,
    NAME,
    PLUS,
    MINUS,
    TIMES,
    DIVIDE,
    POWER,
    SUPERSCRIPT,
    OPEN,
    CLOSE,
    COMMA,
    END
  }
}
