package org.sidestep.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sidestep.control.Method;

class SuiteTest {
  private static final String METHODS =
      "compare --methods dcp-naive,dcp:k=1,dcp:k=-1 --json --suite";

  @TempDir Path folder;
  private Path suite;
  private Path out;

  /**
   * The path is straight from (3, 0), and from (0, 4) the disc is in the way unless it is far off.
   */
  private void scenario(String name, double discX) throws IOException {
    Files.writeString(
        suite.resolve(name + ".toml"),
        """
        states = ["x", "y"]
        system = { f = [0, 0], G = [[1, 0], [0, 1]] }
        stability = { V = "x^2 + y^2", alpha = "2*V" }
        safety = { h = "(x - %s)^2 + (y - 2)^2 - 0.25", alpha = "4*h" }
        study = { box = [[-5, 5], [-5, 5]], starts = [[0, 4], [3, 0]], tolerance = 0.1 }
        """
            .formatted(discX));
  }

  @BeforeEach
  void writeASuite() throws IOException {
    suite = Files.createDirectory(folder.resolve("mine"));
    out = folder.resolve("out");
    scenario("blocked", 0);
    scenario("clear", 40);
    Files.writeString(
        suite.resolve("suite.toml"), "name = 'Mine'\n[reference_lengths]\nclear = 2\n");
  }

  @Test
  void ranksByProblemsSolvedAndKeepsTies() throws IOException {
    JsonNode answer = Shell.run(METHODS, suite, "--out", out).json();

    JsonNode ranking = answer.get("ranking");
    assertThat(answer.get("problems").asInt()).isEqualTo(4);
    assertThat(ranking.findValuesAsText("rank")).containsExactly("1", "1", "3");
    assertThat(ranking.findValuesAsText("arrivals")).containsExactly("4", "4", "3");
    // Clopper-Pearson, when all of four arrive.
    assertThat(ranking.at("/0/arrival_interval/0").asDouble())
        .isCloseTo(Math.pow(0.025, 0.25), within(1e-6));
    // A straight path of 3.9, and the tolerance, over the reference of 2.
    assertThat(ranking.at("/2/reference_ratio").asDouble()).isCloseTo(2, within(1e-4));
    assertThat(ranking.at("/2/profile/path/0").isNull()).isTrue();
    assertThat(ranking.at("/2/path_ratio").asDouble()).isCloseTo(1, within(1e-4));
    assertThat(Shell.csv(out.resolve("suites/mine.csv"))).hasSize(12);
  }

  @Test
  void byDefaultSlowMethodsAreLeftOutAndNamed() throws IOException {
    Files.delete(suite.resolve("blocked.toml"));
    // With no barrier there is nothing for the tuner to do.
    Files.writeString(
        suite.resolve("clear.toml"),
        """
        states = ["x"]
        system = { f = [0], G = [[1]] }
        stability = { V = "x^2" }
        study = { box = [[-1, 1]], starts = [[1]] }
        """);
    List<String> slow =
        Method.installed().stream().filter(Method::isSlow).map(Method::name).toList();

    JsonNode answer = Shell.run("compare --json --suite", suite, "--out", out).json();

    assertThat(answer.get("left_out").fieldNames())
        .toIterable()
        .isNotEmpty()
        .containsExactlyElementsOf(slow);
    assertThat(answer.get("ranking").findValuesAsText("method"))
        .hasSize(Method.installed().size() - slow.size())
        .doesNotContainAnyElementsOf(slow);
  }

  @Test
  void aMethodThatAppliesNowhereRanksBelowOneThatCollides() throws IOException {
    Files.delete(suite.resolve("blocked.toml"));
    Files.writeString(
        suite.resolve("clear.toml"),
        """
        states = ["x"]
        system = { f = [0], G = [[1]], nominal = [-1] }
        safety = { h = "x" }
        study = { task = "avoid", box = [[0, 1]], starts = [[1]], horizon = 2 }
        """);

    JsonNode ranking =
        Shell.run("compare --methods dcp,nominal --json --suite", suite, "--out", out)
            .json()
            .get("ranking");

    assertThat(ranking.findValuesAsText("method")).containsExactly("nominal", "dcp");
  }

  @Test
  void resumesOnlyWhatIsUnchanged() throws IOException {
    // An interruption after the work: the runs are stored, and results.json is not.
    Path lock = Files.createDirectories(out.resolve(".sidestep.lock"));
    Shell.run(METHODS, suite, "--out", out).expect(2);
    Files.delete(lock);

    // With a plain 0 it would be the other scenario, whose runs are stored.
    scenario("clear", -0.0);

    Shell resumed = Shell.run(METHODS + "=" + suite, "--out", out, "--threads", 1);

    assertThat(resumed.err()).contains("Made 6 runs, took 6");
    assertThat(resumed.json().at("/ranking/2/arrivals").asInt()).isEqualTo(2);
    Shell whole = Shell.run(METHODS, suite, "--out", out, "--threads", 3, "--fresh");
    assertThat(whole.err()).doesNotContain("took");
    assertThat(whole.json()).isEqualTo(resumed.json());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '@',
      value = {
        "sample = 3 @ did you mean 'samples'",
        "samples = 'many' @ wrong type",
        "samples = -1 @ samples must be from 0",
        "name = @ suite.toml:1",
        "reference_lengths = { claer = 1 } @ did you mean 'clear'",
        "reference_lengths = { clear = 0 } @ must be a positive number"
      })
  void aMistakeInTheDescriptionIsRefused(String text, String message) throws IOException {
    Files.writeString(suite.resolve("suite.toml"), text);
    assertThat(Shell.run(METHODS, suite, "--out", out).refusal()).contains(message);
    assertThat(out).doesNotExist();
  }
}
