package org.sidestep;

import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.sidestep.scenario.Scenario;

/** Scenarios for tests, as text. */
public final class Problems {
  /** The paper's Case 1. */
  public static final String CIRCLE = Scenario.shipped("circle").source();

  private Problems() {}

  /** {@link #CIRCLE} with each given piece of text replaced by the next. */
  public static String circleWith(String... changes) {
    String text = CIRCLE;
    for (int i = 0; i < changes.length; i += 2) {
      if (!text.contains(changes[i])) {
        throw new IllegalArgumentException("the circle has no " + changes[i]);
      }
      text = text.replace(changes[i], changes[i + 1]);
    }
    return text;
  }

  public static Scenario read(String text) {
    return Scenario.parse(text, "my.toml");
  }

  /** The circle with another G, and any further lines for its system table. */
  public static Scenario circleDrivenBy(String g, String... lines) {
    return read(circleWith("[[1, 0], [0, 1]]", g + "\n" + String.join("\n", lines)));
  }

  /** A ball at height 4 on the last axis, with these rows of G. */
  public static Scenario ball(List<String> rows) {
    int n = rows.size();
    return read(
        """
        states = [%s]
        system = { f = [%s], G = [%s] }
        stability = { V = "%s" }
        safety = { h = "%s - 8*x%s + 12" }
        study = { box = [%s] }
        """
            .formatted(
                each(n, "\"x#\"", ", "),
                each(n, "\"0.1*sin(x#)\"", ", "),
                String.join(", ", rows),
                each(n, "#*x#^2", " + "),
                each(n, "x#^2", " + "),
                n,
                each(n, "[-3, 7]", ", ")));
  }

  /** A row of discs, each of radius 0.4, at (1, 4), (2, 4) and so on. */
  public static Scenario discs(int count) {
    String list = "[" + each(count, "\"(x1 - #)^2 + (x2 - 4)^2 - 0.16\"", ",\n") + "]";
    return read(circleWith("\"x1^2 + (x2 - 4)^2 - 4\"", list));
  }

  /** A pattern for each of 1 to count, which stands for its #. */
  public static String each(int count, String pattern, String between) {
    return IntStream.rangeClosed(1, count)
        .mapToObj(i -> pattern.replace("#", String.valueOf(i)))
        .collect(Collectors.joining(between));
  }

  /** One problem for each path through the law that no shipped scenario takes. */
  public static Map<String, Scenario> unusual() {
    return Map.of(
        "wheels",
        circleDrivenBy("[[0, -0.866, 0.866], [1, -0.5, -0.5]]"),
        "moving rows",
        circleDrivenBy("[[1, 0, \"sin(x2)\"], [\"x1\", \"x2 - 1\", 2]]"),
        "three rows of rank two",
        ball(List.of("[1, 0, \"x2\"]", "[0, 1, 1]", "[1, 1, \"x2 + 1\"]")),
        "rank three of five",
        ball(List.of("[1, 0, \"x2\", 0, 1]", "[0, 1, 1, \"x3\", 0]", "[1, 1, 0, 2, \"cos(x1)\"]")),
        "limits",
        circleDrivenBy("[[1, 0], [0, 1]]", "input_min = [-4, -inf]", "input_max = [3, 2]"),
        "nominal",
        circleDrivenBy("[[1, 0], [0, 1]]", "nominal = [\"-3*x1\", \"-2*x2 + sin(x1)\"]"),
        "kinks",
        read(
            circleWith(
                "x1^2 + (x2 - 4)^2 - 4",
                "min(max(abs(x1), abs(x2 - 4)) - 1, sqrt((x1 - 4)^2 + x2^2) - 1)",
                "alpha = \"h\"",
                "alpha = \"tanh(h) + h*abs(h)^0.5\"")));
  }
}
