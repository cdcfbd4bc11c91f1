package org.sidestep.internal.compile;

import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import org.sidestep.internal.algebra.Node;
import org.sidestep.internal.algebra.Operation;

/**
 * How one operation is spelt in a language. Only numbers and fixed words are emitted, so no text of
 * a user's reaches a compiler.
 */
public enum Dialect {
  JAVA,
  /** C99. Its fmin and fmax drop a NaN, so the source defines least, greatest and sign. */
  C;

  /** A number that reads back exactly. */
  public String literal(double value) {
    String text = Double.toString(value);
    if (Double.isNaN(value)) {
      text = this == JAVA ? "Double.NaN" : "NAN";
    } else if (Double.isInfinite(value)) {
      text = (value < 0 ? "-" : "") + (this == JAVA ? "Double.POSITIVE_INFINITY" : "HUGE_VAL");
    }
    return text.startsWith("-") ? "(" + text + ")" : text;
  }

  /** A node's own operation, on operands that {@code name} spells. */
  public String expression(Node node, Function<Node, String> name) {
    List<String> of = node.operands().stream().map(name).toList();
    return switch (node.operation()) {
      case CONSTANT -> literal(node.value());
      case STATE -> "x[" + (int) node.value() + "]";
      case ARGUMENT -> "p[" + (int) node.value() + "]";
      case ADD -> String.join(" + ", of);
      case SUBTRACT -> String.join(" - ", of);
      case MULTIPLY -> String.join(" * ", of);
      case DIVIDE -> String.join(" / ", of);
      case NEGATE -> "-" + of.get(0);
      case RATIO -> "%2$s == 0.0 && %1$s == 0.0 ? 0.0 : %1$s / %2$s".formatted(of.toArray());
      case SELECT -> "%s <= 0.0 ? %s : %s".formatted(of.toArray());
      default -> function(node.operation()) + "(" + String.join(", ", of) + ")";
    };
  }

  private String function(Operation operation) {
    String name = operation.name().toLowerCase(Locale.ROOT);
    if (this == JAVA) {
      return operation == Operation.SIGN ? "Math.signum" : "Math." + name;
    }
    return switch (operation) {
      case ABS -> "fabs";
      case MIN -> "least";
      case MAX -> "greatest";
      default -> name;
    };
  }
}
