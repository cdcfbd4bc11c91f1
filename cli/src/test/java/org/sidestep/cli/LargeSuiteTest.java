package org.sidestep.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A small suite stands in for a large one, by its mark in {@code results.json}. */
class LargeSuiteTest {
  @TempDir Path folder;

  @Test
  void itsRunsAreInEveryFileWhetherOrNotTheTableIsThere() throws IOException {
    Path out = folder.resolve("out");
    Path results = out.resolve("results.json");
    SmallSuite suite = SmallSuite.in(folder);
    suite.compare("--methods nominal,cbf-qp", out).expect(0);
    List<String> rows = SmallSuite.rows(out);
    String marked =
        Files.readString(results).replace("\"runs_in_table\":false", "\"runs_in_table\":true");
    JsonNode whole = Shell.parse(marked);
    assertThat(marked).contains("\"suites\":[{\"runs_in_table\":true");

    // The copy is passed over, so even a damaged one is mended.
    Files.writeString(results, marked.replace("\"outcome\":\"goal\"", "\"outcome\":\"unread\""));
    Files.delete(out.resolve("suites/mine.csv"));
    Shell.run("report", out).expect(0);
    assertThat(Shell.parse(Files.readString(results))).isEqualTo(whole);
    assertThat(SmallSuite.rows(out)).isEqualTo(rows);

    Path alone = Files.createDirectory(folder.resolve("alone"));
    Files.copy(results, alone.resolve("results.json"));
    Shell.run("report", alone).expect(0);
    assertThat(SmallSuite.rows(alone)).isEqualTo(rows);
    suite.compare("--methods dcp-naive", alone).expect(0);
    assertThat(SmallSuite.rows(alone)).hasSize(rows.size() + 6).containsAll(rows);
    assertThat(
            Shell.run("merge --json", out, "--out", folder.resolve("merged"))
                .json()
                .at("/suites/0/scenarios/0/methods/0/runs"))
        .hasSize(2);
  }
}
