package org.sidestep.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** {@code --vary}, {@code --seeds} and {@code --metric} mean the same in every command. */
class VaryAndSeedsTest {
  @TempDir Path folder;
  private SmallSuite suite;
  private Path out;

  @BeforeEach
  void writeASuite() throws IOException {
    suite = SmallSuite.in(folder);
    out = folder.resolve("out");
  }

  private Path noisy() {
    return suite.folder().resolve("noisy.toml");
  }

  @ParameterizedTest
  @CsvSource({
    "truth.scale, --truth scale=, 0, 3",
    "truth.noise, --truth noise=, 0.01, 0.1",
    "truth.bound, --truth bound=, 0, 0.5",
    "hold, --hold=, 0.05, 0.2",
    "r, --param r=, 0.5, 1"
  })
  void aVariedSuiteIsTheSuiteAtEachValue(String name, String flag, String first, String second) {
    Path alone = suite.folder().resolveSibling("alone");
    SmallSuite one = new SmallSuite(alone);
    assertThat(
            alone.toFile().mkdir()
                && noisy().toFile().renameTo(alone.resolve("noisy.toml").toFile()))
        .isTrue();
    String vary = " --vary " + name + "=" + first + "," + second;
    JsonNode varied = one.compare("--methods dcp-naive" + vary, out).json().get("suites");
    JsonNode plain =
        one.compare("--methods dcp-naive " + flag + second, folder.resolve("plain")).json();

    assertThat(varied.at("/1/scenarios"))
        .isEqualTo(plain.get("scenarios"))
        .isNotEqualTo(varied.at("/0/scenarios"));
    assertThat(varied.at("/1/setting").elements().next().asDouble())
        .isEqualTo(Double.parseDouble(second));

    String compare = "compare --methods dcp-naive --grid 2 --sensitivity-grid 0 --json";
    JsonNode scenarios =
        Shell.run(compare + vary, alone.resolve("noisy.toml"), "--out", out)
            .json()
            .get("scenarios");
    JsonNode single =
        Shell.run(compare + " " + flag + second, alone.resolve("noisy.toml"), "--out", out)
            .json()
            .at("/scenarios/0");
    assertThat(scenarios.findValuesAsText("scenario")).hasSize(2).doesNotHaveDuplicates();
    assertThat(((ObjectNode) scenarios.get(1)).<JsonNode>without("scenario"))
        .isEqualTo(((ObjectNode) single).without("scenario"));
  }

  @Test
  void eachSeedIsTheRunThatSimulateMakesWithIt() throws IOException {
    JsonNode runs =
        suite
            .compare("--methods dcp-naive --only noisy --seed 7 --seeds 3", out)
            .json()
            .at("/scenarios/0/methods/0/runs");
    Path csv = folder.resolve("sweep.csv");
    Path starts = Files.writeString(folder.resolve("starts.csv"), "1,4\n3,0\n");
    JsonNode sweep =
        Shell.run(
                "sweep --method dcp-naive --seed 7 --seeds 3 --json",
                noisy(),
                "--starts",
                starts,
                "--csv",
                csv)
            .json();
    double last =
        Shell.run("simulate --method dcp-naive --from 3,0 --seed 9 --json", noisy())
            .json()
            .at("/runs/0/time")
            .asDouble();

    assertThat(runs.findValuesAsText("seed")).containsExactly("7", "7", "8", "8", "9", "9");
    assertThat(runs.findValuesAsText("time")).doesNotHaveDuplicates();
    assertThat(runs.at("/5/time").asDouble()).isEqualTo(last);
    assertThat(sweep.get("starts").asInt()).isEqualTo(6);
    assertThat(Double.parseDouble(Shell.csv(csv).get(5).get("time"))).isEqualTo(last);
    assertThat(
            Shell.run(
                    "compare --methods dcp-naive --grid 2 --sensitivity-grid 0 --seeds 3 --json",
                    noisy(),
                    "--out",
                    out)
                .json()
                .at("/scenarios/0/robustness/starts")
                .asInt())
        .isEqualTo(6);
  }

  @Test
  void asManyRobustnessStudiesAsThreadsAllEnd() {
    JsonNode scenarios =
        Shell.run(
                "compare gusts --methods dcp:k=1,cbf-qp --grid 2 --sensitivity-grid 2 --vary truth.scale=1,2 --threads 2 --json --out",
                out)
            .json()
            .get("scenarios");

    // Twice the first one's scale is the second one's own.
    assertThat(scenarios.at("/0/robustness/series/0/scales/3"))
        .isEqualTo(scenarios.at("/1/robustness/series/0/scales/2"));
    assertThat(scenarios.at("/1/robustness/series/0/scales/2/scale").asDouble()).isEqualTo(2);
  }

  @Test
  void noiseIsOneNumberOrAListButNoDecimalComma() {
    String simulate = "simulate --method dcp-naive --from 3,0 --truth noise=";
    JsonNode own = Shell.run(simulate + "0.01 --json", noisy()).json().get("runs");

    assertThat(Shell.run(simulate + "[0.01,0.01] --json", noisy()).json().get("runs"))
        .isEqualTo(own);
    assertThat(Shell.run(simulate + "0.01,0 --json", noisy()).json().get("runs")).isNotEqualTo(own);
    assertThat(Shell.run(simulate + "0,05", noisy()).refusal()).contains("decimal point");
  }

  @Test
  void whatIsNotRandomIsNotRepeated() {
    Shell sweep = Shell.run("sweep circle --method dcp-naive --samples 4 --seeds 5 --json");

    assertThat(sweep.json().get("starts").asInt() + sweep.json().get("skipped").asInt())
        .isEqualTo(4);
    assertThat(sweep.err()).contains("--seeds has no effect");
  }

  @Test
  void aMetricThatIsAskedForIsInEveryOutput() throws IOException {
    Path world = suite.folder().resolve("world-1.toml");
    String metric = " --metric input_variation";
    JsonNode ranked = suite.compare("--methods dcp-naive --only world-1" + metric, out).json();
    assertThat(ranked.at("/scenarios/0/methods/0/runs/1/input_variation").asDouble()).isPositive();
    assertThat(Shell.csv(out.resolve("suites/mine.csv")).get(1).get("input_variation"))
        .isNotEmpty();
    assertThat(out.resolve("tables/suite.mine--ranking.tex")).content().contains("variation");

    for (String command :
        List.of(
            "simulate", "sweep --grid 2", "compare --grid 2 --sensitivity-grid 0 --out=" + out)) {
      assertThat(Shell.run(command + " --method dcp-naive", world).expect(0).out())
          .doesNotContain("input variation");
      assertThat(Shell.run(command + " --method dcp-naive" + metric, world).expect(0).out())
          .contains("input variation");
    }
    assertThat(out.resolve("tables/summary.csv")).content().contains("Input variation");
    assertThat(Shell.run("simulate circle --metric input_variaton").refusal())
        .contains("did you mean 'input_variation'");
  }
}
