package org.sidestep.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVRecord;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.sidestep.control.Design;
import org.sidestep.scenario.Scenario;
import org.sidestep.simulation.Outcome;
import org.sidestep.simulation.Run;
import org.sidestep.sweep.Starts;
import org.sidestep.sweep.Sweep;
import org.sidestep.sweep.Tally;

/** A run that cannot be confirmed is counted in {@code outcomes}, and in no share or rank. */
class UncertainRunsTest {
  @TempDir Path folder;
  private Path scenario;

  @BeforeEach
  void writeTheScenario() throws IOException {
    scenario = Files.writeString(folder.resolve("plane.toml"), Doubtful.SCENARIO);
  }

  private Shell run(String line, Object... more) throws IOException {
    return Shell.run(
            line,
            Stream.concat(Stream.of(more), Stream.of("--plugin", Doubtful.jar(folder))).toArray())
        .expect(0);
  }

  @Test
  void aTallyTakesItsSharesAndCostsFromTheCertainRuns() {
    Scenario plane = Scenario.parse(Doubtful.SCENARIO, "plane.toml");
    Tally tally =
        Sweep.of(Design.of(plane.problem(), new Doubtful()).with("w", 1), plane.study())
            .keepingRuns()
            .run(Starts.of(List.of(new double[] {5, 2}, new double[] {-3, 4})));

    assertThat(tally.count(Outcome.GOAL)).isEqualTo(2);
    assertThat(tally.uncertain()).isEqualTo(1);
    assertThat(tally.share(Outcome.GOAL)).isEqualTo(0.5);
    assertThat(tally.firstUncertain().orElseThrow().start()).containsExactly(5, 2);
    // The distance is 5 exp(−t), and the tolerance is 0.001.
    assertThat(tally.meanTime()).isCloseTo(Math.log(5000), within(1e-3));
    assertThat(tally.median(Run::pathLength)).isCloseTo(4.999, within(1e-3));
    // One hit in two at worst: 1 − (1 − p)² = 0.025. At best, two.
    assertThat(tally.interval(Outcome.GOAL).low()).isCloseTo(1 - Math.sqrt(0.975), within(1e-9));
    assertThat(tally.interval(Outcome.GOAL).high()).isEqualTo(1);
    assertThat(tally.interval(Outcome.UNSAFE).high()).isCloseTo(Math.sqrt(0.975), within(1e-9));
  }

  @Test
  void simulateMarksTheRun() throws IOException {
    String line = "simulate --method doubtful --set w=1";
    assertThat(run(line, scenario).out()).containsOnlyOnce("goal (uncertain)");
    assertThat(run(line + " --json", scenario).json().findValuesAsText("certain"))
        .containsExactly("false", "true");
  }

  @Test
  void sweepCountsItBesideTheOutcomes() throws IOException {
    String line = "sweep --method doubtful --set w=1 --grid 2";
    Path csv = folder.resolve("runs.csv");
    JsonNode sweep = run(line + " --json", scenario, "--csv", csv).json();

    assertThat(sweep.at("/outcomes/goal").asInt()).isEqualTo(4);
    assertThat(sweep.get("uncertain").asInt()).isEqualTo(2);
    assertCertainOnTheLeft(csv);
    assertThat(run(line, scenario).out())
        .containsPattern("goal +4 +2 +50.0%")
        .contains("2 uncertain runs", "The first, from (3, ");
    assertThat(run("sweep --method doubtful --grid 2 --vary w=1,10", scenario).out())
        .containsPattern("\n1 +4 +0 +4 +0 +2 +50.0%")
        .containsPattern("\n10 +4 +0 +4 +0 +0 +100%");
  }

  private static void assertCertainOnTheLeft(Path csv) throws IOException {
    assertThat(Shell.csv(csv))
        .hasSize(4)
        .allSatisfy(
            row ->
                assertThat(row.get("certain"))
                    .isEqualTo(String.valueOf(row.get("x").startsWith("-"))));
  }

  @Test
  void noValueIsSafeAtWhichARunIsUncertain() throws IOException {
    JsonNode series =
        run("sweep --method doubtful --set w=1 --grid 2 --json --vary hold=0", scenario).json();
    assertThat(series.get("longest_safe_hold").isNull()).isTrue();
  }

  @Test
  void theTunerTakesTheSettingThatItCanConfirm() throws IOException {
    JsonNode tuning = run("tune --method doubtful --json", scenario).json();

    assertThat(tuning.at("/chosen/options/w").asDouble()).isEqualTo(10);
    assertThat(tuning.at("/untuned/uncertain").asInt())
        .isPositive()
        .isEqualTo(tuning.at("/untuned/starts").asInt() - tuning.at("/untuned/arrived").asInt());
  }

  @Test
  void compareAndItsReportCountItAsNeitherSolvedNorSafe() throws IOException {
    String line = "compare --methods doubtful,nominal --set w=1 --grid 2 --sensitivity-grid 2";
    Path out = folder.resolve("out");

    assertThat(run(line, scenario, "--out", out).out())
        .containsPattern("doubtful +1/2 \\(1 uncertain\\) +≥ 50.0% +≥ 0% +2 +uncertain")
        .containsPattern("nominal +2/2 +100% +0% +0 ")
        .contains("medians over the 2 starts", "doubtful has 2 uncertain runs");
    JsonNode row =
        run(line + " --json", scenario, "--out", out).json().at("/scenarios/0/methods/0");
    assertThat(row.at("/outcomes/goal").asInt()).isEqualTo(4);
    assertThat(row.get("uncertain").asInt()).isEqualTo(2);
    assertThat(row.get("listed_certain").toString()).isEqualTo("[false,true]");

    // The report is drawn again from what was stored.
    Shell.run("report", out).expect(0);
    assertCertainOnTheLeft(out.resolve("maps/plane/doubtful.csv"));
    for (String table : List.of("summary", "plane--outcomes")) {
      CSVRecord first = Shell.csv(out.resolve("tables/" + table + ".csv")).get(0);
      assertThat(Double.parseDouble(first.get("Arrives (%)"))).isEqualTo(50);
      assertThat(Double.parseDouble(first.get("Uncertain runs"))).isEqualTo(2);
    }
    assertThat(Shell.csv(out.resolve("tables/plane--weights.csv")))
        .hasSizeGreaterThan(1)
        .allSatisfy(
            weight ->
                assertThat(Double.parseDouble(weight.get("Arrives (%)")))
                    .isEqualTo(Double.parseDouble(weight.get("Value")) < 5 ? 50 : 100));
    assertThat(out.resolve("index.html"))
        .content()
        .contains(
            "doubtful has 2 uncertain runs", "3 runs seemed to stay safe", "goal (uncertain)");
  }

  @Test
  void aSuiteRanksItAsUnsolved() throws IOException {
    Path suite = Files.createDirectory(folder.resolve("suite"));
    Files.move(scenario, suite.resolve("plane.toml"));
    String line = "compare --methods doubtful,nominal --set w=1 --suite";
    Path out = folder.resolve("out");

    JsonNode second = run(line, suite, "--out", out, "--json").json().findValue("ranking").get(1);
    assertThat(second.get("label").asText()).startsWith("doubtful");
    assertThat(List.of("rank", "arrivals", "uncertain"))
        .map(field -> second.get(field).asInt())
        .containsExactly(2, 1, 1);
    assertThat(Shell.csv(out.resolve("suites/suite.csv")))
        .map(run -> run.get("certain"))
        .containsExactly("false", "true", "true", "true");
    assertThat(run(line, suite, "--out", out).out()).contains("has 1 uncertain run,");
    assertThat(out.resolve("index.html"))
        .content()
        .contains("There were uncertain runs of doubtful");
  }
}
