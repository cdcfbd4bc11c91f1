package org.sidestep.internal.algebra;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sidestep.internal.compile.CompiledModel;
import org.sidestep.scenario.Scenario;

class ConvexityTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          norm([x - 3, y]) - 0.5; true
          (x - 3)^2/4 + 3*(x + y)^2 - 1; true
          1 - x + 2*y; true
          sqrt((x - 3)^2 + y^2 + 0.1) - 1; true
          4 - x^2 - y^2; false
          4 - norm([x, y]); false
          -3*(x^2 + y^2) + 9; false
          x*y + 9; false
          sqrt(x^2 + y + 9) - 1; false
          sqrt(norm([x - 3, y])) - 1; false
          (x^2 + y^2 - 9)^2 - 1; false
          9 + y + sin(x); false
          9/(1 + x^2) + y; false
          """)
  void onlyConvexFormsAreRecognised(String h, boolean convex) {
    String text =
        """
        states = ["x", "y"]
        inputs = ["p", "q"]
        system = { dynamics = ["p", "q"], nominal = [0, 0] }
        safety = { h = "%s" }
        study = { box = [[-1, 1], [-1, 1]] }
        """;
    Scenario scenario = Scenario.parse(text.formatted(h), "form.toml");
    Node barrier =
        CompiledModel.of(scenario.problem())
            .orElseThrow()
            .symbolic()
            .groups()
            .get(0)
            .levels()
            .get(0);
    assertThat(Convexity.isConvex(barrier, 2)).isEqualTo(convex);
  }
}
