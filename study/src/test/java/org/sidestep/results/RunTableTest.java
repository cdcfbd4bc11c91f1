package org.sidestep.results;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sidestep.InputException;

class RunTableTest {
  private static final RunKey KEY = key("build");

  @TempDir Path folder;

  private static RunKey key(String engine) {
    return new RunKey("runs", engine, "scenario", "../My method", "", Map.of(), Map.of());
  }

  private static StoredRun row(double x, String outcome) {
    return StoredRun.unstarted(new RunStart(List.of(x), 1), outcome, "");
  }

  private Path onlyFile() throws IOException {
    try (Stream<Path> files = Files.walk(folder)) {
      return files.filter(Files::isRegularFile).findFirst().orElseThrow();
    }
  }

  @Test
  void rowsAreFoundByKeyAndStartAndOneThatFailedGivesWay() {
    RunTable table = new RunTable(folder);
    table.add(KEY, List.of(row(1, "goal"), row(2, "failed")));
    table.add(KEY, List.of(row(2, "timeout")));

    assertThat(
            table.view(
                KEY.address(), RunStart.of(List.of(List.of(2.0), List.of(1.0)), List.of(1L, 2L))))
        .extracting(StoredRun::outcome)
        .containsExactly("timeout", "goal", "not-attempted", "not-attempted");
    assertThat(table.rows(KEY.address())).containsValue(row(1, "goal"));
    assertThat(table.rows(key("another build").address())).isEmpty();
  }

  @Test
  void clearingLeavesTheUsersFiles() throws IOException {
    RunTable table = new RunTable(folder);
    table.add(KEY, List.of(row(1, "goal")));
    Path notes = Files.writeString(onlyFile().resolveSibling("notes.txt"), "mine");
    table.clear();

    assertThat(table.has(KEY.address())).isFalse();
    assertThat(notes).hasContent("mine");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '@',
      quoteCharacter = '`',
      value = {
        "\"format\":1 @ \"format\":2 @ is in format 2",
        "\"goal\" @ \"won\" @ unknown outcome 'won'",
        "\"build\" @ \"other\" @ it belongs in another folder",
        "\"time\" @ \"tme\" @ 'time' is missing"
      })
  void anEditedFileIsRefused(String text, String replacement, String message) throws IOException {
    RunTable table = new RunTable(folder);
    table.add(KEY, List.of(row(1, "goal")));
    String json;
    try (InputStream in = new GZIPInputStream(Files.newInputStream(onlyFile()))) {
      json = new String(in.readAllBytes(), UTF_8);
    }
    try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(onlyFile()))) {
      out.write(json.replace(text, replacement).getBytes(UTF_8));
    }

    assertThatThrownBy(table::check)
        .isInstanceOf(InputException.class)
        .hasMessageContaining(message);
  }

  @Test
  void noChangedByteGivesOtherRows() throws IOException {
    RunTable table = new RunTable(folder);
    table.add(KEY, List.of(row(1.25, "goal")));
    Path file = onlyFile();
    byte[] whole = Files.readAllBytes(file);
    for (int i = 0; i < whole.length; i++) {
      byte[] changed = whole.clone();
      changed[i] ^= 4;
      Files.write(file, changed);
      try {
        assertThat(table.rows(KEY.address()).values()).containsExactly(row(1.25, "goal"));
      } catch (InputException refused) {
        assertThat(refused).hasMessageContaining(file.toString());
      }
    }
  }
}
