package org.sidestep.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Results add up in a folder, and only what is new is run. */
class AccumulationTest {
  @TempDir Path folder;
  private SmallSuite suite;
  private Path out;

  @BeforeEach
  void writeASuite() throws IOException {
    suite = SmallSuite.in(folder);
    out = folder.resolve("out");
  }

  private static List<String> labels(JsonNode list) {
    return list.findValuesAsText("label");
  }

  private JsonNode stored() throws IOException {
    return Shell.parse(Files.readString(out.resolve("results.json")));
  }

  @Test
  void theSameCommandRunsNothingAndOneMoreOfAnythingRunsOnlyThat() throws IOException {
    JsonNode first = suite.compare("--methods dcp", out).json();
    Shell again = suite.compare("--methods dcp", out);
    assertThat(again.err()).contains("Made 0 runs, took 6 from the folder, and tuned 0 times.");
    assertThat(again.json()).isEqualTo(first);
    Map<Path, String> table = SmallSuite.files(out.resolve("run-table"));

    assertThat(suite.compare("--methods dcp,cbf-qp", out).err()).contains("Made 6 runs, took 6");
    assertThat(suite.compare("--methods dcp,cbf-qp --seeds 2", out).err())
        .contains("Made 4 runs, took 12");
    // The middle world is now another, but the tuning stays where it was.
    suite.world("world-0", 0.3);
    assertThat(suite.compare("--methods dcp,cbf-qp --seeds 2", out).err())
        .contains("Made 4 runs, took 16 from the folder, and tuned 0 times.")
        .doesNotContain("give way");
    assertThat(SmallSuite.files(out.resolve("run-table"))).containsAllEntriesOf(table);
    assertThat(suite.compare("--methods dcp --fresh", out).expect(0).err()).doesNotContain("took");
    assertThat(out.resolve("run-table/cbf-qp")).doesNotExist();
  }

  @Test
  void aMethodThatLacksTheNewSeedsMakesTheRankingPartial() {
    suite.compare("--methods nominal", out).expect(0);
    Shell more = suite.compare("--methods dcp-naive --seeds 3", out);

    assertThat(more.json().get("partial").asBoolean()).isTrue();
    assertThat(more.err()).contains("Not run: nominal on 4 problems");
    assertThat(out.resolve("index.html"))
        .content()
        .contains("The ranking is partial")
        .doesNotContain("comes first");
    assertThat(suite.compare("--methods nominal --seeds 3", out).json().get("partial").asBoolean())
        .isFalse();
  }

  @Test
  void oneLabelNeverStandsForTwoVersionsOfAMethod() {
    suite.compare("--methods dcp,nominal --set k=1", out).expect(0);
    Shell changed = suite.compare("--methods dcp --set k=2 --only world-1", out);

    assertThat(changed.err())
        .contains(
            "The stored runs of dcp on noisy, world-1, world-2 give way",
            "'k=1' against 'k=2'",
            "dcp on 4 problems");
    assertThat(changed.json().findValuesAsText("k")).containsExactly("2");
  }

  @Test
  void methodsThatWereTunedElsewhereLeaveTheRanking() throws IOException {
    suite.compare("--methods dcp,nominal --only world-1", out).expect(0);
    Files.delete(suite.folder().resolve("world-2.toml"));
    Shell changed = suite.compare("--methods dcp-naive --only world-1", out);

    assertThat(labels(changed.json().get("ranking")))
        .containsExactlyInAnyOrder("nominal", "dcp-naive");
    assertThat(changed.err())
        .contains("dcp on world-1 give way", "tuned on: 'world-2' against none");
  }

  @Test
  void scenariosThatWereRunOnOtherTermsLeaveTheRanking() {
    suite.compare("--methods nominal", out).expect(0);
    Shell changed = suite.compare("--methods nominal --horizon 15 --only world-*", out);

    assertThat(changed.json().get("scenarios").findValuesAsText("scenario"))
        .containsExactly("world-1", "world-2");
    assertThat(changed.err())
        .contains("the horizon: '20' against '15'", "nominal on noisy give way");
    assertThat(changed.json().get("notes").toString()).contains("Only 2 of the suite's 3");
    assertThat(suite.compare("--methods nominal --only wrld*", out).refusal())
        .contains("matches no scenario");
  }

  @Test
  void aComparisonMadeMethodByMethodEqualsAWholeOne() throws IOException {
    String compare = "compare gusts --grid 3 --sensitivity-grid 2 --set solver=kkt --methods ";
    Shell.run(compare + "dcp:k=1,cbf-qp --out", folder.resolve("whole")).expect(0);
    Shell.run(compare + "cbf-qp --out", out).expect(0);
    Shell added =
        Shell.run(compare.replace(" --set solver=kkt", "") + "dcp:k=1 --out", out).expect(0);

    assertThat(added.out()).contains("The report also keeps cbf-qp on gusts");
    JsonNode whole =
        Shell.parse(Files.readString(folder.resolve("whole/results.json"))).at("/comparisons/0");
    JsonNode joined = stored().at("/comparisons/0");
    for (String part :
        List.of(
            "/geometry",
            "/robustness",
            "/gain_study",
            "/variants/0/map",
            "/variants/1/map",
            "/variants/1/runs",
            "/variants/1/equilibria")) {
      assertThat(joined.at(part)).as(part).isEqualTo(whole.at(part));
    }
    assertThat(Shell.run(compare + "dcp:k=1,cbf-qp --out", out).err()).contains("Made 0 runs");
    assertThat(Shell.run(compare.replace("--grid 3", "--grid 2") + "cbf-qp --out", out).err())
        .contains("dcp k=1, cbf-qp on gusts give way", "--grid 3");
  }

  @ParameterizedTest
  @ValueSource(strings = {"format-1.json", "format-1-second-release.json"})
  void aReleasesResultsAreKeptButNeverRankedWithNewOnes(String fixture) throws IOException {
    Files.copy(
        ReleasedResultsTest.FIXTURES.resolve(fixture),
        Files.createDirectory(out).resolve("results.json"));
    JsonNode before = stored();
    Path file =
        Files.writeString(
            folder.resolve(before.at("/comparisons/0/scenario/id").asText() + ".toml"),
            before.at("/comparisons/0/scenario/source").asText());
    Shell added =
        Shell.run("compare --methods nominal --grid 2 --sensitivity-grid 0", file, "--out", out)
            .expect(0);

    assertThat(added.err()).contains("from another version of Sidestep", "different versions");
    assertThat(labels(stored().at("/comparisons/0/variants"))).containsExactly("nominal");
    ReleasedResultsTest.assertKept(
        before.at("/comparisons/0/variants"), stored().at("/comparisons/1/variants"), "");
    if (before.has("suites")) {
      Files.move(suite.folder(), folder.resolve("suite"));
      assertThat(
              labels(
                  new SmallSuite(folder.resolve("suite"))
                      .compare("--methods nominal", out)
                      .json()
                      .get("ranking")))
          .containsExactly("nominal");
      assertThat(stored().at("/suites/1/id").asText()).isEqualTo("suite-earlier");
      ReleasedResultsTest.assertKept(
          before.at("/suites/0/scenarios"), stored().at("/suites/1/scenarios"), "");
    }
  }

  @Test
  void simulateAndExportTakeTheFoldersTuning() throws IOException {
    suite.compare("--methods dcp --only world-1", out).expect(0);
    // No tuner would choose this, so it can only have been read.
    JsonNode edited = stored();
    ((ObjectNode) edited.at("/suites/0/scenarios/0/variants/0/options")).put("k", "1.2345");
    Files.writeString(out.resolve("results.json"), edited.toString());
    Path world = suite.folder().resolve("world-1.toml");

    assertThat(Shell.run("simulate --json", world, "--results", out).json().get("k").asDouble())
        .isEqualTo(1.2345);
    assertThat(
            Shell.run("export --json", world, "--results", out, "--out", folder.resolve("c"))
                .json()
                .get("k")
                .asDouble())
        .isEqualTo(1.2345);
    assertThat(Shell.run("simulate --horizon 19", world, "--results", out).expect(0).err())
        .contains("has no tuned options");
    assertThat(Shell.run("simulate", world, "--results", folder).refusal()).contains("there is no");
  }

  @Test
  void aPluginIsRunAgainWhenItOrAModuleBesideItChanges() throws IOException {
    Shell.assumePython();
    Path helper = Files.writeString(folder.resolve("helper.py"), "RATE = 1\n");
    Path plugin =
        Files.writeString(
            folder.resolve("own.py"),
            "from helper import RATE\ndef control(s):\n    return [-RATE * s.x[0], -RATE * s.x[1]]\n");
    String flags = "--methods own --only world-1";
    double slow =
        suite
            .compare(flags, out, "--plugin", plugin)
            .json()
            .at("/scenarios/0/methods/0/runs/1/time")
            .asDouble();

    assertThat(suite.compare(flags, out, "--plugin", plugin, "--plugin", Counted.jar(folder)).err())
        .contains("Made 0 runs", "The stored runs of own were used");
    Files.writeString(helper, "RATE = 2.0\n");
    Shell changed = suite.compare(flags, out, "--plugin", plugin);
    assertThat(changed.err()).contains("own on world-1 give way", "the plug-in's files");
    assertThat(changed.json().at("/scenarios/0/methods/0/runs/1/time").asDouble())
        .isCloseTo(slow / 2, within(1e-5));

    // Neither its size nor its date need change.
    FileTime date = Files.getLastModifiedTime(plugin);
    Files.writeString(plugin, Files.readString(plugin).replace("-RATE", "+RATE"));
    Files.setLastModifiedTime(plugin, date);
    Shell edited = suite.compare(flags, out, "--plugin", plugin);
    assertThat(edited.err()).contains("own on world-1 give way");
    assertThat(edited.json().at("/ranking/0/arrivals").asInt(-1)).isZero();
  }

  @Test
  void oneThreadMakesOneRunAtATime() throws IOException {
    Counted.MOST_AT_ONCE.set(0);
    suite
        .compare(
            "--methods counted,counted:gate=other --samples 20 --threads 1",
            out,
            "--plugin",
            Counted.jar(folder))
        .expect(0);

    assertThat(Counted.MOST_AT_ONCE).hasValue(1);
  }
}
