package org.sidestep.results;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sidestep.InputException;
import org.sidestep.compare.Records;

class StoreTest {
  @TempDir Path root;

  /**
   * Written by the first release, with its lines thinned. Never regenerate it: every later release
   * must open it.
   */
  private Archive fixture() throws IOException {
    Files.copy(getClass().getResourceAsStream("format-1.json"), root.resolve(Store.RESULTS));
    return Store.open(root).read();
  }

  private Results update(UnaryOperator<Archive> change) throws IOException {
    return Store.open(root).update(change, results -> Map.of()).results();
  }

  @Test
  void opensFormatOne() throws IOException {
    fixture();
    Results results = update(UnaryOperator.identity());

    Comparison circle = results.comparisons().get(0);
    assertThat(circle.gainStudy().positive()).isCloseTo(14.60288, within(1e-4));
    assertThat(circle.variants().get(0).runs().get(0).outcome()).isEqualTo("goal");
    assertThat(Records.rebuild(circle.scenario()).fingerprint())
        .isEqualTo(circle.scenario().fingerprint());
    assertThat(results.verifications()).hasSize(1);
    assertThat(results.timings().results().timings()).isNotEmpty();
    assertThat(root.resolve("trajectories/circle/dcp.csv"))
        .content()
        .startsWith("run,t,x1,x2,u1,u2,h,V\n1,0.0,-5.0,4.0,");
  }

  @Test
  void numbersThatAreNotFiniteSurviveInValidJson() throws IOException {
    StoredVerification old = fixture().verifications().get(0);
    StoredRange odd = new StoredRange(Double.NEGATIVE_INFINITY, Double.NaN);
    StoredVerification changed =
        new StoredVerification(
            version(old.scenario(), "other", List.of(odd)), old.provenance(), old.verification());

    Store.open(root)
        .update(archive -> archive.withVerifications(List.of(changed)), results -> Map.of());

    assertThat(
            new ObjectMapper()
                .readTree(root.resolve(Store.RESULTS).toFile())
                .at("/verifications/0/scenario/limits/0")
                .toString())
        .isEqualTo("{\"low\":\"-Infinity\",\"high\":\"NaN\"}");
    assertThat(Store.open(root).read().verifications()).containsExactly(changed);
  }

  @Test
  void anotherVersionOfAScenarioIsWithheldButNotLost() throws IOException {
    Archive before = fixture();
    StoredVerification old = before.verifications().get(0);
    StoredVerification edited =
        new StoredVerification(
            version(old.scenario(), "edited", List.of()), old.provenance(), old.verification());

    Results mixed = update(archive -> archive.withVerifications(List.of(edited)));
    assertThat(mixed.comparisons()).isEmpty();
    assertThat(mixed.timings()).isNull();
    assertThat(mixed.withheld())
        .hasSize(2)
        .allMatch(sentence -> sentence.contains("another version"));
    assertThat(root.resolve("trajectories")).doesNotExist();

    assertThat(update(archive -> archive.withVerifications(List.of(old))))
        .isEqualTo(before.results());
  }

  @Test
  void resultsAreStoredEvenIfTheReportCannotBeDrawn() throws IOException {
    Archive archive = fixture();
    Store store = Store.open(root.resolve("new"));

    assertThatThrownBy(
            () ->
                store.update(
                    empty -> archive,
                    results -> {
                      throw new ArithmeticException();
                    }))
        .hasMessageContaining("no report could be drawn");

    assertThat(store.read()).isEqualTo(archive);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '@',
      value = {
        "{\"format\": 2, \"comparisons\": 7} @ is in format 2",
        "{\"format\": 1, \"current\": { @ is damaged",
        "{\"format\": 1} @ is damaged",
        "{\"accuracy\": 0.9} @ not written by Sidestep",
        "null @ not written by Sidestep",
        "'' @ not written by Sidestep"
      })
  void refusesWhatItCannotRead(String content, String message) throws IOException {
    Path file = Files.writeString(root.resolve(Store.RESULTS), content);
    assertThatThrownBy(() -> Store.open(root))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(message);
    assertThat(file).hasContent(content);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '@',
      quoteCharacter = '`',
      value = {
        "/comparisons @ 0 @ null @ comparisons[0]: it is null",
        "/comparisons/0 @ scenario @ null @ comparisons[0].scenario: it is null",
        "/comparisons/0/variants/0/map @ time @ [1] @ map.time has 1 entries",
        "/comparisons/0/variants/0/map @ time @ [] @ map.time has 0 entries",
        "/comparisons/0/variants/0/map/time @ 0 @ null @ map.time[0]: it is null",
        "/comparisons/0/variants/0/map/outcome @ 0 @ \"won\" @ unknown outcome 'won'",
        "/comparisons/0/variants/0 @ state @ \"WON\" @ variants[0].state",
        "/comparisons/0/variants/0/runs/0/trace @ h @ [] @ a signal of a trace",
        "/comparisons/0/robustness/series/0 @ variant @ \"who\" @ unknown variant",
        "/suites/0/scenarios/0/variants/0 @ runs @ [] @ suite suite, disc, dcp k=1: runs has 0 entries",
        "/suites/0/scenarios/0/variants/0/runs/0 @ outcome @ \"won\" @ unknown outcome 'won'"
      })
  void aDamagedFileIsRefusedWithItsCause(String parent, String field, String value, String cause)
      throws IOException {
    ObjectMapper json = new ObjectMapper();
    JsonNode tree =
        json.readTree(getClass().getResource("format-1-second-release.json").openStream());
    if (tree.at(parent) instanceof ArrayNode list) {
      list.set(Integer.parseInt(field), json.readTree(value));
    } else {
      ((ObjectNode) tree.at(parent)).set(field, json.readTree(value));
    }
    Files.writeString(root.resolve(Store.RESULTS), tree.toString());

    assertThatThrownBy(() -> Store.open(root))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("is damaged")
        .hasMessageContaining(cause);
  }

  @Test
  void aVeryLargeSuiteIsWholeInItsFiles() throws IOException {
    Files.copy(
        getClass().getResourceAsStream("format-1-second-release.json"),
        root.resolve(Store.RESULTS));
    StoredSuite small = Store.read(root).suites().get(0);
    Comparison old = small.scenarios().get(0);
    Variant variant = old.variants().get(0);
    RunKey key = new RunKey("runs", "", "", "dcp", "", Map.of(), Map.of());
    StoredRun run = variant.runs().get(0).withTrace(StoredTrace.none(old.starts().get(0).size()));
    new RunTable(root).add(key, List.of(run));
    int problems = StoredSuite.MOST_HELD_RUNS + 1;
    Comparison large =
        new Comparison(
            old.scenario(),
            old.provenance(),
            "",
            old.geometry(),
            Collections.nCopies(problems, old.starts().get(0)),
            old.mapStarts(),
            null,
            old.mapStarts(),
            List.of(
                new Variant(
                    "dcp",
                    "dcp",
                    "dcp",
                    "",
                    Map.of(),
                    List.of(),
                    Variant.State.RAN,
                    "",
                    Collections.nCopies(problems, run),
                    null,
                    null,
                    null,
                    List.of(),
                    0,
                    new Origin("m", "", Map.of(), "", key.address(), ""))),
            null,
            List.of(),
            List.of(),
            "",
            Map.of(),
            null,
            0,
            new RunSettings("e", List.of(0L), ""));
    update(
        archive ->
            archive.withSuite(
                new StoredSuite(
                        "large",
                        "",
                        "",
                        "",
                        "",
                        old.provenance(),
                        List.of(),
                        Map.of(),
                        Map.of(),
                        List.of(),
                        Map.of("disc", ""),
                        null,
                        false)
                    .with(List.of(large), Map.of(), null)));

    assertThat(Files.size(root.resolve(Store.RESULTS)))
        .isGreaterThan((long) StoredJson.MAPPER.writeValueAsBytes(run).length * problems);
    assertThat(Files.readAllLines(root.resolve("suites/large.csv")).size()).isEqualTo(1 + problems);
    assertThat(SuiteRanking.of(Store.read(root).suites().get(0)).rows().get(0).arrivals())
        .isEqualTo(problems);
  }

  private static StoredScenario version(
      StoredScenario old, String fingerprint, List<StoredRange> limits) {
    return new StoredScenario(
        old.id(),
        old.name(),
        fingerprint,
        old.source(),
        old.parameters(),
        old.states(),
        old.inputs(),
        old.formulas(),
        old.degree(),
        old.sharpness(),
        old.goal(),
        limits,
        old.box(),
        old.horizon(),
        old.tolerance(),
        old.hold(),
        old.task(),
        old.angles(),
        old.autoSharpness(),
        old.inputNames(),
        old.timeVarying(),
        old.tables(),
        old.truthChanges());
  }
}
