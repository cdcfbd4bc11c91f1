package org.sidestep.bench;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.sidestep.bench.PathCount.CountRange;
import org.sidestep.dcp.DcpNaive;
import org.sidestep.internal.kernel.FusedLaw;
import org.sidestep.scenario.Scenario;

class LawPathsTest {
  /** Methods whose work can be counted by eye. */
  static final class Counted {
    private Counted() {}

    static boolean law(double[] x) {
      if (x.length != 2) {
        x[0] = Math.exp(x[0] * x[0] * x[0]);
        return false;
      }
      double a = -x[0] * x[1] + part(x[1]);
      x[0] = a <= 0 ? a : Math.sin(a) / x[1];
      return true;
    }

    static double part(double value) {
      return Math.sqrt(value - 1);
    }

    static void loop(double[] x) {
      for (int i = 0; i < x.length; i++) {
        x[i] *= 2;
      }
    }
  }

  private static PathCount count(String method) throws IOException {
    String name = Counted.class.getName().replace('.', '/');
    try (InputStream in =
        Objects.requireNonNull(Counted.class.getResourceAsStream("/" + name + ".class"))) {
      return PathCount.read(Map.of(name, in.readAllBytes()), name, method);
    }
  }

  @Test
  void countsEveryPathThatGivesAnInput() throws IOException {
    PathCount count = count("law");
    assertThat(count.operations()).isEqualTo(new CountRange(4, 5));
    assertThat(count.calls()).isEqualTo(new CountRange(1, 2));
    assertThat(count.branches()).isEqualTo(2);
    assertThat(count.choices()).isEqualTo(1);
    assertThat(count.callees()).containsExactly("sin", "sqrt");
    assertThatThrownBy(() -> count("loop")).hasMessageContaining("loop");
  }

  @Test
  void reportsTheStatesThatLeaveThePath() {
    // The input is −x/2, so it passes its limit at x = −4.
    List<double[]> states =
        List.of(new double[] {1}, new double[] {-1}, new double[] {-4}, new double[] {2});
    assertThat(LawPaths.findings(List.of(PlannedRow.call(line("0"), states))))
        .singleElement()
        .asString()
        .matches("Generated path of m on line: \\d+ floating-point operations, .*")
        // Two lengths, the finite test, the limit, and the flag that those two set.
        .contains("5 branches that only leave it, and at most 0 that choose")
        .endsWith("these leave it: 1 of 4 (25.0%) in the mix.");
    assertThat(LawPaths.findings(List.of(PlannedRow.call(line("0"), states.subList(0, 2)))))
        .singleElement()
        .asString()
        .endsWith("None of the 2 timed states leaves it.");
  }

  @Test
  void followsALawThatIsCutIntoParts() {
    String drift =
        IntStream.rangeClosed(1, 200)
            .mapToObj(i -> "sin(x + " + i + ")")
            .collect(Collectors.joining(" + "));
    FusedLaw law = LawPaths.lawOf(line(drift));
    assertThat(law.classFiles()).hasSizeGreaterThan(2);
    PathCount count = LawPaths.count(law);
    assertThat(count.callees()).contains("sin").doesNotContain("run");
    assertThat(count.calls().least()).isBetween(200, 220);
    assertThat(count.operations().least()).isBetween(399, 450);
  }

  private static TimedMethod line(String drift) {
    String text =
        """
        states = ["x"]
        [system]
        dynamics = ["%s + u1"]
        input_max = [1]
        [stability]
        V = "x^2 / 2"
        [safety]
        h = "x + 10"
        [study]
        box = [[-5, 5]]
        """;
    Scenario scenario = Scenario.parse(text.formatted(drift), "line.toml");
    return new TimedMethod(scenario, "m", "", scenario.design(new DcpNaive()));
  }
}
