package org.sidestep.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * The flags, JSON fields and CSV columns that users' scripts rely on. The lists in {@code
 * released/} were taken from the released jar's own output. A later release adds lines to them, and
 * never changes one.
 */
class ReleasedInterfaceTest {
  @Test
  void everyCommandKeepsItsFlags() throws IOException {
    for (String line : released("flags.txt").lines().toList()) {
      List<String> words = List.of(line.split(" ", -1));
      String help = Shell.run(words.get(0) + " --help").expect(0).out();

      assertThat(help.split("[\\s,=]+")).as(words.get(0)).containsAll(words);
    }
  }

  @Test
  void everyCommandAndTheStoredResultsKeepTheirFields(@TempDir Path folder) throws IOException {
    Files.createDirectory(folder.resolve("suite"));
    for (String file :
        List.of("no-clf.toml", "windy.toml", "suite/suite.toml", "suite/disc.toml")) {
      Files.writeString(folder.resolve(file), released(file));
    }
    for (String block : released("commands.txt").split("\n\n", -1)) {
      List<String> lines = block.lines().toList();
      String command = lines.get(0).substring("$ ".length());
      Object[] words = command.split(" ", -1);
      for (int i = 0; i < words.length; i++) {
        words[i] = words[i].toString().replace("DIR", folder.toString());
      }
      String name = words[0].toString();
      words[0] = "--json";

      assertThat(fields(Shell.run(name, words).document()))
          .as(command)
          .containsAll(lines.subList(1, lines.size()));
    }

    assertThat(fields(Shell.parse(Files.readString(folder.resolve("out/results.json")))))
        .containsAll(released("results.txt").lines().toList());
    for (String line : released("columns.txt").lines().toList()) {
      String[] fileAndHeader = line.split(" ", -1);
      assertThat(folder.resolve("out").resolve(fileAndHeader[0]))
          .content()
          .startsWith(fileAndHeader[1]);
    }
  }

  /** The path and type of each value in a document, with {@code *} for any index of a list. */
  static Set<String> fields(JsonNode document) {
    Set<String> fields = new TreeSet<>();
    collect(document, "", fields);
    return fields;
  }

  private static void collect(JsonNode node, String path, Set<String> fields) {
    fields.add(path + " " + node.getNodeType().name().toLowerCase(Locale.ROOT));
    if (node.isArray()) {
      node.forEach(entry -> collect(entry, path + "/*", fields));
    }
    node.properties()
        .forEach(field -> collect(field.getValue(), path + "/" + field.getKey(), fields));
  }

  private static String released(String file) throws IOException {
    try (InputStream in = ReleasedInterfaceTest.class.getResourceAsStream("released/" + file)) {
      return new String(in.readAllBytes(), UTF_8);
    }
  }
}
