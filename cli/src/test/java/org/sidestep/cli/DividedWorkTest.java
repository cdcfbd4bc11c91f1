package org.sidestep.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** However a suite's work is divided, its rows are the same. */
class DividedWorkTest {
  private static final String ALL = "--samples 50 --seeds 2 --methods dcp,cbf-qp,nominal";

  @TempDir Path folder;
  private SmallSuite suite;
  private Path out;

  @BeforeEach
  void writeASuite() throws IOException {
    suite = SmallSuite.in(folder);
    out = folder.resolve("out");
  }

  private Path shard(String flags, int index) {
    Path own = folder.resolve("shard-" + index);
    suite.compare(flags + " --shard " + index + "/3", own).expect(0);
    return own;
  }

  @Test
  void wholeMethodByMethodWorldByWorldAndInShards() throws IOException {
    JsonNode whole = suite.compare(ALL, out).json();
    List<String> rows = SmallSuite.rows(out);
    assertThat(rows).hasSize(1 + 3 * 4 * 52);

    Path byMethod = folder.resolve("by-method");
    for (String method : List.of("dcp", "cbf-qp", "nominal")) {
      suite.compare(ALL.replace("dcp,cbf-qp,nominal", method), byMethod).expect(0);
    }
    assertThat(SmallSuite.rows(byMethod)).isEqualTo(rows);

    Path byWorld = folder.resolve("by-world");
    suite.compare(ALL + " --only world-1", byWorld).expect(0);
    suite.compare(ALL + " --only noisy --only *2", byWorld).expect(0);
    assertThat(SmallSuite.rows(byWorld)).isEqualTo(rows);

    Path merged = folder.resolve("merged");
    Shell part = Shell.run("merge --json", shard(ALL, 2), shard(ALL, 0), "--out", merged);
    assertThat(part.json().at("/suites/0/missing_shards").toString()).isEqualTo("[1]");
    assertThat(part.err()).contains("The ranking is partial", "Missing shards: 1/3.");
    JsonNode all = Shell.run("merge --json", shard(ALL, 1), "--out", merged).json().at("/suites/0");
    assertThat(SmallSuite.rows(merged)).isEqualTo(rows);
    assertThat(all).isEqualTo(((ObjectNode) whole).without("report"));
    assertThat(merged.resolve("figures/suite.mine--scenarios.svg"))
        .hasSameTextualContentAs(out.resolve("figures/suite.mine--scenarios.svg"));
    assertThat(suite.compare(ALL, merged).err()).contains("Made 0 runs", "tuned 0 times");
  }

  @Test
  void aComparisonIsDividedByScenario() {
    String compare =
        "compare gusts circle --methods dcp-naive,dcp --grid 2 --sensitivity-grid 0 --json";
    JsonNode whole = Shell.run(compare, "--out", out).json().get("scenarios");
    Path first = folder.resolve("first");
    Path second = folder.resolve("second");
    // Only on circle is the gain left to the tuner.
    assertThat(Shell.run(compare + " --tune-only --out", second).json().get("tuned").asInt())
        .isEqualTo(1);
    assertThat(
            Shell.run(compare + " --shard 1/2 --no-report --out", second)
                .json()
                .get("tuned")
                .asInt(-1))
        .isZero();
    assertThat(Shell.run(compare + " --shard 1/2 --out", second).err()).contains("Made 0 runs");
    assertThat(Shell.run(compare + " --shard 0/2 --out", first).json().get("scenarios")).hasSize(1);

    assertThat(Shell.run("merge --json", first, second, "--out", first).json().get("scenarios"))
        .containsExactlyInAnyOrderElementsOf(whole);
    assertThat(Shell.run(compare.replace("--json", "--shard 0/3 --out"), out).refusal())
        .contains("at most 2");
    assertThat(Shell.run(compare + " --slurm 2 --dry-run --out", out).json().get("script").asText())
        .contains("compare gusts circle ");
  }

  @Test
  void shardsThatShareAFolderTuneNothingAndRunNothingTwice() {
    // Once for both worlds, and once for the other scenario.
    assertThat(suite.compare("--methods dcp,nominal --tune-only", out).json().get("tuned").asInt())
        .isEqualTo(2);
    for (int i = 0; i < 3; i++) {
      assertThat(
              suite
                  .compare("--methods dcp,nominal --no-report --shard " + i + "/3", out)
                  .json()
                  .toString())
          .isEqualTo("{\"tuned\":0,\"made\":4,\"reused\":0}");
    }
    assertThat(suite.compare("--methods dcp,nominal", out).err()).contains("Made 0 runs, took 12");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '@',
      quoteCharacter = '"',
      value = {
        "--set k=2 @ the options given: 'k=1' against 'k=2'",
        "--set k=1 --param r=0.6 @ the parameters: 'r=0.5' against 'r=0.6'",
        "--set k=1 --param r=0.6 --only world-1 @ On noisy of the suite mine, they differ in the scenario's fingerprint",
        "--set k=1 --accuracy 1e-6 @ the integrator",
        "--set k=1 --seed 5 @ the seed: '1' against '5'",
        "--set k=1 --seeds 2 @ the number of seeds",
        "--set k=1 --samples 1 @ starts: '2' against '3'"
      })
  void foldersThatDisagreeAreRefused(String flags, String difference) throws IOException {
    Path first = shard("--methods dcp --set k=1", 0);
    Path second = shard("--methods dcp " + flags, 1);
    Map<Path, String> before = SmallSuite.files(folder);

    assertThat(Shell.run("merge", first, second, "--out", out).refusal())
        .contains("shard-0 and", "shard-1 cannot be merged", difference);
    assertThat(Shell.run("merge", second, "--out", first).refusal()).contains(difference);
    assertThat(SmallSuite.files(folder)).isEqualTo(before);
  }

  @Test
  void anotherVersionOrADamagedTableIsRefused() throws IOException {
    Path first = shard("--methods nominal", 0);
    Path second = shard("--methods nominal", 1);
    Path results = second.resolve("results.json");
    String text = Files.readString(results);

    Files.writeString(results, text.replaceAll("\"engine\":\"\\w+\"", "\"engine\":\"other\""));
    assertThat(Shell.run("merge", first, second, "--out", out).refusal())
        .contains("the version of Sidestep", "build other");
    Files.writeString(results, text);
    Path rows = SmallSuite.files(second.resolve("run-table")).keySet().iterator().next();
    Files.write(rows, Arrays.copyOf(Files.readAllBytes(rows), 100));
    assertThat(Shell.run("merge", first, second, "--out", out).refusal())
        .contains(rows + " is damaged");
    assertThat(suite.compare("--methods nominal", second).refusal()).contains(rows + " is damaged");
    assertThat(Shell.run("merge", folder, "--out", out).refusal()).contains("there is no");
    assertThat(out).doesNotExist();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '@',
      value = {
        "--shard 3/3 @ expected I/N",
        "--shard 1 @ expected I/N",
        "--slurm 0 @ --slurm must be",
        "--dry-run @ needs --slurm",
        "--slurm 2 --shard 0/2 @ gives its tasks"
      })
  void aMistakeInTheFlagsIsRefused(String flags, String message) {
    assertThat(suite.compare("--methods nominal " + flags, out).refusal()).contains(message);
    assertThat(out).doesNotExist();
  }

  @Test
  void theScriptOfADryRunRunsAShardWhateverItsFolderIsCalled()
      throws IOException, InterruptedException {
    Path odd = folder.resolve("it's $(echo a) 100%\nof them");
    String script =
        suite
            .compare("--methods nominal --slurm 3 --dry-run --sbatch=--time=5", odd)
            .json()
            .get("script")
            .asText();
    assertThat(script).contains("#SBATCH --array=0-2", "sbatch --time=5 ");
    assertThat(odd).doesNotExist();

    ProcessBuilder task =
        new ProcessBuilder("sh", Files.writeString(folder.resolve("job.sh"), script).toString())
            .redirectErrorStream(true);
    task.environment().put("SLURM_ARRAY_TASK_ID", "1");
    Process process = task.start();
    assertThat(new String(process.getInputStream().readAllBytes(), UTF_8)).contains("Made 2 runs");
    assertThat(process.waitFor()).isZero();
    assertThat(suite.compare("--methods nominal", odd).err()).contains("Made 4 runs, took 2");
  }

  @Test
  @Timeout(600)
  void onSlurmWithATaskKilledAndSubmittedAgain() throws Exception {
    assumeTrue(
        System.getenv("SIDESTEP_TEST_SLURM") != null,
        "it needs the local Slurm that .ci/slurm starts");
    Path gate = Files.createFile(folder.resolve("gate"));
    Object[] plugin = {
      "--plugin", Counted.jar(folder), "--set", "gate=" + gate, "--call-limit", 600
    };
    String flags = "--seeds 2 --methods dcp,counted";
    suite.compare(flags, folder.resolve("whole"), plugin).expect(0);

    CompletableFuture<Shell> first =
        CompletableFuture.supplyAsync(
            () -> suite.compare(flags + " --slurm 3 --sbatch --time=5", out, plugin));
    while (!first.isDone() && !Files.readString(gate).endsWith("\n")) {
      Thread.sleep(100);
    }
    assertThat(first).isNotDone();
    assertThat(new ProcessBuilder("scancel", Files.readString(gate).strip()).start().waitFor())
        .isZero();
    assertThat(first.get().expect(1).err())
        .contains("Missing shards: 1/3.", "some tasks did not finish");

    Files.delete(gate);
    assertThat(suite.compare(flags + " --slurm 3", out, plugin).expect(0).err())
        .contains("Submitted job");
    assertThat(SmallSuite.rows(out)).isEqualTo(SmallSuite.rows(folder.resolve("whole")));
    List<String> logs = new ArrayList<>();
    for (Path log : SmallSuite.files(out.resolve("slurm")).keySet()) {
      logs.add(log.getFileName() + " " + Files.readString(log));
    }
    assertThat(logs)
        .filteredOn(log -> log.matches("(?s).*tuned [1-9].*"))
        .singleElement()
        .asString()
        .startsWith("tune-");
    assertThat(suite.compare(flags + " --slurm 3 --sbatch=--partition=none", out, plugin).refusal())
        .contains("sbatch gave no job", "partition");
  }
}
