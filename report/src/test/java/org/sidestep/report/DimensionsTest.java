package org.sidestep.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.sidestep.compare.ComparisonPlan;
import org.sidestep.compare.ComparisonRunner;
import org.sidestep.compare.MethodVariant;
import org.sidestep.compare.Records;
import org.sidestep.compare.StudyContext;
import org.sidestep.compare.WorkLog;
import org.sidestep.dcp.DcpNaive;
import org.sidestep.results.Archive;
import org.sidestep.results.Comparison;
import org.sidestep.results.RunTable;
import org.sidestep.scenario.Scenario;
import org.sidestep.simulation.Integration;

/** Reports of real, small comparisons whose states are not a plane. */
class DimensionsTest {
  @TempDir Path folder;

  @Test
  void oneStateIsDrawnAgainstTime() {
    // The cells' centres are 1, 3, 5 and 7. The last two lie behind the obstacle.
    Map<String, String> files =
        report(
            """
            states = ["x"]
            system = { f = [0], G = [[1]] }
            stability = { V = "x^2" }
            safety = { h = "(x - 4)^2 - 0.25" }
            study = { box = [[0, 8]], starts = [[2], [6]] }
            """);

    assertThat(files.get("figures/own--portrait.svg")).contains(">time<", "time runs upwards");
    assertThat(files.get("figures/own--maps.svg")).contains("50.0% arrive", "4 cells");
  }

  @Test
  void threeStatesStateTheirSliceAndTheirSamplingError() {
    // The obstacle lies beyond the box, so each of the 8 samples arrives.
    Map<String, String> files =
        report(
            """
            states = ["x", "y", "z"]
            system = { f = [0, 0, 0], G = [[1, 0, 0], [0, 1, 0], [0, 0, 1]] }
            stability = { V = "x^2 + y^2 + z^2" }
            safety = { h = "(x - 9)^2 + y^2 + z^2 - 1" }
            study = { box = [[1, 2], [-1, 1], [1, 2]], starts = [[1, 1, 1]], axes = ["x", "z"] }
            """);

    assertThat(files.get("figures/own--portrait.svg")).contains(">x<", ">z<", "the slice y = ");
    assertThat(files.get("figures/own--signals-1.svg")).contains(">h<", ">V<");
    assertThat(files.get("figures/own--components.svg")).contains(">u₃<", ">y<");
    String[] row = files.get("tables/own--outcomes.csv").lines().toList().get(1).split(",", -1);
    assertThat(row).startsWith("naive", "8", "100").endsWith("100");
    assertThat(Double.parseDouble(row[3])).isCloseTo(100 * Math.pow(0.025, 1 / 8.0), within(1e-4));
  }

  private Map<String, String> report(String toml) {
    ComparisonPlan plan = new ComparisonPlan(4, 8, 0, 10, true, Integration.defaults(), 1);
    Scenario scenario = Scenario.parse(toml, "own.toml");
    List<Comparison> comparisons =
        new ComparisonRunner(
                List.of(new MethodVariant("naive", new DcpNaive(), Map.of())),
                new StudyContext(plan, new RunTable(folder), new WorkLog(), share -> {}, ""))
            .run(
                List.of(
                    new ComparisonRunner.ComparedScenario(
                        scenario,
                        Records.scenario("own", scenario),
                        scenario.study().starts(),
                        () -> SyntheticResults.PROVENANCE)),
                Archive.empty());
    return Report.render(SyntheticResults.only(comparisons.get(0)));
  }
}
