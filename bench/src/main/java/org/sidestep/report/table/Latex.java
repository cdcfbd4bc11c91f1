package org.sidestep.report.table;

import java.util.Optional;
import org.sidestep.report.text.Symbol;

/** Escapes text for LaTeX, and spells the report's symbols in a way that pdfLaTeX knows. */
final class Latex {
  private static final String RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻";
  private static final String LOWERED = "₀₁₂₃₄₅₆₇₈₉";
  private static final String SCRIPTS = "0123456789-";

  private Latex() {}

  static String escape(String text) {
    StringBuilder out = new StringBuilder();
    int[] points = text.codePoints().toArray();
    for (int i = 0; i < points.length; i++) {
      int c = points[i];
      if (RAISED.indexOf(c) >= 0) {
        out.append("$^{");
        for (; i + 1 < points.length && RAISED.indexOf(points[i + 1]) >= 0; i++) {
          out.append(SCRIPTS.charAt(RAISED.indexOf(points[i])));
        }
        out.append(SCRIPTS.charAt(RAISED.indexOf(points[i]))).append("}$");
      } else if (LOWERED.indexOf(c) >= 0) {
        out.append("$_").append(SCRIPTS.charAt(LOWERED.indexOf(c))).append('$');
      } else if (c == '-' && i + 1 < points.length && points[i + 1] == '-') {
        out.append("-{}"); // or an option's two hyphens would join into a dash
      } else {
        out.append(character(c));
      }
    }
    return out.toString();
  }

  private static String character(int c) {
    Optional<String> greek = Symbol.greekName(c);
    if (greek.isPresent()) {
      return "$\\" + greek.get() + "$";
    }
    return switch (c) {
      case '#', '$', '%', '&', '_', '{', '}' -> "\\" + Character.toString(c);
      // After \\ these would be read as its arguments.
      case '[', ']', '*' -> "{" + Character.toString(c) + "}";
      case '\\' -> "\\textbackslash{}";
      case '^' -> "\\textasciicircum{}";
      case '~' -> "\\textasciitilde{}";
      case '<' -> "\\textless{}";
      case '>' -> "\\textgreater{}";
      case '|' -> "\\textbar{}";
      case '`' -> "\\textasciigrave{}";
      case '"' -> "\\texttt{\\char34}";
      case '\u00a0' -> "~";
      case '–' -> "--";
      case '−' -> "$-$";
      case '×' -> "$\\times$";
      case '·' -> "$\\cdot$";
      case '±' -> "$\\pm$";
      case 'µ' -> "$\\mu$";
      case '≤' -> "$\\leq$";
      case '≥' -> "$\\geq$";
      case '≠' -> "$\\neq$";
      case '≈' -> "$\\approx$";
      case '∞' -> "$\\infty$";
      case '‖' -> "$\\|$";
      case '∫' -> "$\\int$";
      case '∇' -> "$\\nabla$";
      case '∂' -> "$\\partial$";
      case '∈' -> "$\\in$";
      case '⊥' -> "$\\perp$";
      case '→' -> "$\\to$";
      case '√' -> "$\\surd$";
      case 'ᵢ' -> "$_i$";
      case 'ᵀ' -> "$^T$";
      default -> Character.isISOControl(c) ? " " : Character.toString(c);
    };
  }
}
