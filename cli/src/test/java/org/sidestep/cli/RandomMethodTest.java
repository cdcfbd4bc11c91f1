package org.sidestep.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Seeds reach the draws of a method, on a plant that has nothing random. */
class RandomMethodTest {
  private static final String FLAGS = "--only world-1 --hold 0.1 --seed 7 --seeds 3 --methods ";

  @TempDir Path folder;
  private SmallSuite suite;
  private Path plugin;

  @BeforeEach
  void writeASuiteAndAMethod() throws IOException {
    Shell.assumePython();
    suite = SmallSuite.in(folder);
    plugin =
        Files.writeString(
            folder.resolve("shaky.py"),
            """
            import numpy as np
            def seed_draws(seed):
                np.random.seed(seed)
            def control(s):
                return -s.x * np.random.uniform(0.5, 1.5)
            """);
  }

  private JsonNode compare(String methods, String out) {
    return suite.compare(FLAGS + methods, folder.resolve(out), "--plugin", plugin).json();
  }

  @Test
  void eachSeedGivesAnotherRunAndEveryCommandTheSameOne() throws IOException {
    JsonNode runs = compare("shaky", "out").at("/scenarios/0/methods/0/runs");
    Path world = suite.folder().resolve("world-1.toml");
    Path starts = Files.writeString(folder.resolve("starts.csv"), "3,0\n");
    Path csv = folder.resolve("sweep.csv");
    String common = " --hold 0.1 --method shaky --json";
    Shell.run(
            "sweep --seed 7 --seeds 3 --only world-*" + common,
            world,
            "--plugin",
            plugin,
            "--starts",
            starts,
            "--csv",
            csv)
        .expect(0);
    JsonNode simulated =
        Shell.run("simulate --from 3,0 --seed 9" + common, world, "--plugin", plugin).json();

    assertThat(runs.findValuesAsText("seed")).containsExactly("7", "7", "8", "8", "9", "9");
    assertThat(runs.findValuesAsText("effort")).doesNotHaveDuplicates();
    assertThat(runs.at("/5/effort").asDouble())
        .isEqualTo(simulated.at("/runs/0/effort").asDouble())
        .isEqualTo(Double.parseDouble(Shell.csv(csv).get(2).get("effort")));
  }

  @Test
  void theOtherMethodsAreRunOnceAndKeepTheirIntervalsInAnyOrder() {
    JsonNode alone = compare("nominal", "first").at("/ranking/0");
    Shell added =
        suite.compare(FLAGS + "shaky,nominal", folder.resolve("first"), "--plugin", plugin);
    JsonNode whole = added.json().get("ranking");
    compare("shaky", "second");
    compare("shaky", "random");
    compare("nominal", "plain");
    Shell merged =
        Shell.run(
            "merge --json",
            folder.resolve("random"),
            folder.resolve("plain"),
            "--out",
            folder.resolve("merged"));

    assertThat(added.err()).contains("Made 6 runs, took 2").doesNotContain("give way");
    assertThat(compare("nominal", "second").get("ranking"))
        .containsExactlyInAnyOrderElementsOf(whole);
    assertThat(merged.json().at("/suites/0/ranking")).containsExactlyInAnyOrderElementsOf(whole);
    assertThat(whole.findValuesAsText("runs")).containsExactly("6", "6");
    assertThat(whole)
        .filteredOn(row -> row.get("label").asText().equals("nominal"))
        .extracting(row -> row.get("arrival_interval"))
        .containsExactly(alone.get("arrival_interval"));
  }
}
