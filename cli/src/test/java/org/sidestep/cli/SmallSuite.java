package org.sidestep.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.sidestep.results.SafeNames;

/**
 * A suite of three scenarios with two starts each. Two differ only in their tables, and so share
 * their tuning; the third has noise.
 */
record SmallSuite(Path folder) {
  private static final String COMMON =
      """
      states = ["x", "y"]
      system = { f = [0, 0], G = [[1, 0], [0, 1]] }
      stability = { V = "x^2 + y^2", alpha = "2*V" }
      """;

  static SmallSuite in(Path parent) throws IOException {
    SmallSuite suite = new SmallSuite(Files.createDirectory(parent.resolve("mine")));
    suite.world("world-1", 0.1);
    suite.world("world-2", -0.2);
    Files.writeString(
        suite.folder.resolve("noisy.toml"),
        COMMON
            + """
        parameters = { r = 0.5 }
        safety = { h = "x^2 + (y - 2)^2 - r^2", alpha = "4*h" }
        truth = { noise = [0.01, 0.01] }
        study = { box = [[-5, 5], [-5, 5]], starts = [[1, 4], [3, 0]], tolerance = 0.5, hold = 0.1, horizon = 10 }
        """);
    return suite;
  }

  void world(String name, double discX) throws IOException {
    Files.writeString(folder.resolve(name + ".csv"), "cx,cy\n" + discX + ",2\n");
    Files.writeString(
        folder.resolve(name + ".toml"),
        COMMON
            + """
        study = { box = [[-5, 5], [-5, 5]], starts = [[0, 4], [3, 0]], tolerance = 0.1, horizon = 20 }
        [[safety.barriers]]
        h = "(x - cx)^2 + (y - cy)^2 - 0.25"
        table = "%s.csv"
        """
                .formatted(name));
  }

  /** Compares on it, with some flags. */
  Shell compare(String flags, Path out, Object... more) {
    return Shell.run(
        "compare --json " + flags,
        Stream.concat(Stream.of("--suite", folder, "--out", out), Arrays.stream(more)).toArray());
  }

  /** The rows in a folder of results. */
  static List<String> rows(Path out) throws IOException {
    return Files.readAllLines(out.resolve("suites/mine.csv"));
  }

  /** The digest of each file in a folder. */
  static Map<Path, String> files(Path out) throws IOException {
    Map<Path, String> digests = new TreeMap<>();
    try (Stream<Path> all = Files.walk(out)) {
      for (Path file : all.filter(Files::isRegularFile).toList()) {
        digests.put(
            file, SafeNames.digest(Files.readAllBytes(file)) + Files.getLastModifiedTime(file));
      }
    }
    return digests;
  }
}
