package org.sidestep.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sidestep.results.Store;

/** Results that a release stored are still drawn, and survive being added to. */
class ReleasedResultsTest {
  static final Path FIXTURES = Path.of("../study/src/test/resources/org/sidestep/results");

  @TempDir Path folder;

  private JsonNode store(String fixture) throws IOException {
    Files.copy(FIXTURES.resolve(fixture), folder.resolve("results.json"));
    return stored();
  }

  private JsonNode stored() throws IOException {
    return Shell.parse(Files.readString(folder.resolve("results.json")));
  }

  @Test
  void drawsTheFirstRelease() throws IOException {
    store("format-1.json");
    Shell.run("report", folder).expect(0);

    assertThat(folder.resolve("index.html")).content().contains("Circle");
  }

  @Test
  void drawsTheSuiteTheProofAndTheRealPlantOfTheSecondRelease() throws IOException {
    store("format-1-second-release.json");
    Shell.run("report", folder).expect(0);

    assertThat(folder.resolve("index.html")).content().contains("Small suite", "On the real plant");
    assertThat(Shell.csv(folder.resolve("suites/suite.csv"))).hasSize(2);
    assertThat(Store.open(folder).read().results().proofs().get(0).claims()).isNotEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"format-1.json", "format-1-second-release.json"})
  void addingKeepsEveryValue(String fixture) throws IOException {
    JsonNode before = store(fixture);
    Shell.run("verify peanut --methods dcp-naive --tries 10 --out", folder).expect(0);

    JsonNode after = stored();
    ((ArrayNode) after.get("verifications")).remove(0);
    assertKept(before, after, "");
  }

  /** Objects may have gained fields. Nothing else may differ. */
  static void assertKept(JsonNode before, JsonNode after, String path) {
    if (before.isObject()) {
      for (var field : before.properties()) {
        assertKept(field.getValue(), after.path(field.getKey()), path + "/" + field.getKey());
      }
    } else if (before.isArray()) {
      assertThat(after.size()).as(path).isEqualTo(before.size());
      for (int i = 0; i < before.size(); i++) {
        assertKept(before.get(i), after.get(i), path + "/" + i);
      }
    } else {
      assertThat(after).as(path).isEqualTo(before);
    }
  }
}
