package org.sidestep.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What the commands show is what the manual defines, on problems that are solved by hand. */
class ReportedFiguresTest {
  private static final Path CASES = Path.of("src/test/resources/org/sidestep/cli/cases");
  private static final String NOMINAL = "compare --methods nominal --sensitivity-grid 0";

  @TempDir Path folder;

  private double cell(String table, String column) throws IOException {
    return Double.parseDouble(
        Shell.csv(folder.resolve("tables/" + table + ".csv")).get(0).get(column));
  }

  private Path changed(String file, String from, String to) throws IOException {
    String source = Files.readString(CASES.resolve(file));
    assertThat(source).contains(from);
    return Files.writeString(folder.resolve(file), source.replace(from, to));
  }

  @Test
  void aListedRunsCollisionIsInItsRow() throws IOException {
    String text =
        Shell.run(NOMINAL + " --grid 4", CASES.resolve("listed-crash.toml"), "--out", folder)
            .expect(0)
            .out();

    assertThat(text).containsPattern("nominal +0/1 \\(1 unsafe\\) +100% +0% ");
    assertThat(cell("summary", "Unsafe (%)")).isZero();
    assertThat(cell("summary", "Other unsafe runs")).isEqualTo(1);
  }

  @Test
  void soIsACollisionOnTheMapOfASlice() throws IOException {
    // Of a grid of 3 by 3 in the plane z = 0, the three starts on the x axis meet the ball.
    Path ball =
        Files.writeString(
            folder.resolve("ball.toml"),
            """
        states = ["x", "y", "z"]
        [system]
        dynamics = ["u1", "u2", "u3"]
        nominal = ["-x", "-y", "-z"]
        [safety]
        h = "norm([x - 2, y, z]) - 0.002"
        [study]
        box = [[3, 5], [-0.5, 2.5], [-1, 1]]
        starts = [[4, 1, 0]]
        """);
    String text =
        Shell.run(NOMINAL + " --grid 3 --samples 8", ball, "--out", folder).expect(0).out();

    assertThat(text).containsPattern("nominal +1/1 +100% +0% \\(and 3 on the map\\)");
    assertThat(cell("summary", "Other unsafe runs")).isEqualTo(3);
  }

  /** With z = z₀ exp(−t) and T − 9.81 = −z, the weighted effort is W z₀²/2. */
  @ParameterizedTest
  @CsvSource({"'', 1", "'input_weight = [4]', 4"})
  void tablesShowTheEffortAboveTheReference(String line, double weight) throws IOException {
    Path hover = changed("hover.toml", "[system]", "[system]\n" + line);
    JsonNode run = Shell.run("simulate --method nominal --json", hover).json().at("/runs/0");
    assertThat(run.get("weighted_effort").asDouble()).isCloseTo(0.005 * weight, within(1e-5));
    assertThat(run.get("effort").asDouble())
        .isCloseTo(9.81 * 9.81 * Math.log(100) - 2 * 9.81 * 0.099 + 0.005, within(0.1));
    assertThat(column(Shell.run("simulate --method nominal", hover).out(), "effort"))
        .isCloseTo(0.005 * weight, within(1e-5));

    // The grid's starts are ±0.5.
    String compare = NOMINAL + " --grid 2";
    assertThat(column(Shell.run(compare, hover, "--out", folder).out(), "effort"))
        .isCloseTo(0.125 * weight, within(1e-4));
    JsonNode row =
        Shell.run(compare + " --json", hover, "--out", folder).json().at("/scenarios/0/methods/0");
    assertThat(row.get("median_weighted_effort").asDouble())
        .isCloseTo(0.125 * weight, within(1e-4));
    assertThat(row.get("median_effort").asDouble())
        .isCloseTo(9.81 * 9.81 * Math.log(500) + 0.125, within(0.1));
    assertThat(cell("summary", "Effort")).isCloseTo(0.125 * weight, within(1e-4));
    assertThat(cell("hover--runs", "Effort")).isCloseTo(0.005 * weight, within(1e-5));
    assertThat(folder.resolve("index.html"))
        .content()
        .contains("measured from the reference input");
  }

  /** The number under a heading, in the first row of a table of text. */
  private static double column(String text, String heading) {
    var lines = text.lines().dropWhile(line -> !line.contains("  " + heading + "  ")).toList();
    return Double.parseDouble(
        lines.get(1).substring(lines.get(0).indexOf(heading)).split(" ", 2)[0]);
  }

  @Test
  void theResidualIsThatOfTheWorstBarrier() {
    String control = "control --at 0,0,0 --method";
    Path opposed = CASES.resolve("opposed-barriers.toml");
    JsonNode answer = Shell.run(control, "dcp-naive", opposed, "--json").json().at("/controls/0");

    // Both barriers are 0, and the velocity is (2.3, −3, 1).
    assertThat(answer.get("cbf_residual").asDouble())
        .isCloseTo(-0.21 * 2.3 + 0.06 * 3 + 0.03, within(1e-7));
    assertThat(answer.get("guaranteed").asBoolean(true)).isFalse();
    assertThat(Shell.run(control, "dcp-naive", opposed).out())
        .contains("Outside the guarantee", "there: (0, 0, 0).");
    assertThat(Shell.run(control, "nominal", opposed).out()).contains("no guarantee");
    assertThat(Shell.run("control circle --at -5,4").expect(0).out()).doesNotContain("guarantee");
  }

  @ParameterizedTest
  @CsvSource({"cbf-qp, 0", "cbf-qp, 1", "dcp-naive, 0", "dcp-naive, 1"})
  void thereIsAnInputOnTheAxisOfACone(String method, int across) {
    JsonNode u =
        Shell.run(
                "control --json --method " + method + " --at 0,10,0," + across + ",0,0",
                CASES.resolve("cone-axis.toml"))
            .json()
            .at("/controls/0/u");

    assertThat(u).map(JsonNode::asDouble).containsExactly(0.0, -0.1, 0.0);
  }

  @Test
  void aSquaredNormKeepsItsCurvatureAtItsCentre() throws IOException {
    // At the centre h = 9, ḣ = 0 and ḧ = −2 vx², so ḧ + 2ḣ + h = 1 for any input.
    Path tube = changed("cone-axis.toml", "0.36*y - norm([x,z])", "9 - norm([x,z])^2");
    JsonNode answer = Shell.run("control --json --method cbf-qp --at 0,10,0,2,0,0", tube).json();

    assertThat(answer.at("/controls/0/cbf_residual").asDouble()).isCloseTo(1, within(1e-12));
  }
}
