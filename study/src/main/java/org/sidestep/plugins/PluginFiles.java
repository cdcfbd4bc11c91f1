package org.sidestep.plugins;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.sidestep.results.SafeNames;

/** Finds out whether a plug-in has changed. */
final class PluginFiles {
  private static final Pattern IMPORT =
      Pattern.compile("(?m)^[ \\t]*(?:from[ \\t]+([\\w.]+)|import[ \\t]+([^#;\\n]+))");

  private PluginFiles() {}

  /**
   * A digest of some files and folders, and of the modules beside them that Python files import.
   */
  static String digest(List<Path> plugins, Duration callLimit) throws IOException {
    Set<Path> files = new LinkedHashSet<>();
    for (Path plugin : plugins) {
      collect(plugin, plugin.toRealPath().resolveSibling(""), files);
    }
    // A run that met the limit might not have met a longer one.
    StringBuilder digests = new StringBuilder(callLimit.toString());
    for (Path file : files) {
      digests.append(SafeNames.digest(Files.readAllBytes(file)));
    }
    return SafeNames.digest(digests.toString().getBytes(UTF_8)).substring(0, 12);
  }

  private static void collect(Path path, Path home, Set<Path> found) throws IOException {
    if (!Files.exists(path)) {
      return;
    }
    List<Path> files;
    try (Stream<Path> all = Files.walk(path, FileVisitOption.FOLLOW_LINKS)) {
      files =
          all.filter(file -> Files.isRegularFile(file) && !file.toString().endsWith(".pyc"))
              .sorted()
              .toList();
    }
    for (Path file : files) {
      if (found.add(file) && file.toString().endsWith(".py")) {
        for (String module : imports(new String(Files.readAllBytes(file), UTF_8))) {
          collect(home.resolve(module + ".py"), home, found);
          if (Files.isDirectory(home.resolve(module))) {
            collectModules(home.resolve(module), home, found);
          }
        }
      }
    }
  }

  private static void collectModules(Path folder, Path home, Set<Path> found) throws IOException {
    try (Stream<Path> all = Files.walk(folder.toRealPath())) {
      for (Path file : all.filter(one -> one.toString().endsWith(".py")).sorted().toList()) {
        collect(file, home, found);
      }
    }
  }

  /** The first word of each module's name. */
  private static List<String> imports(String source) {
    return IMPORT
        .matcher(source)
        .results()
        .flatMap(
            line ->
                Arrays.stream(
                    Objects.requireNonNullElse(line.group(1), line.group(2)).split(",", -1)))
        .map(name -> name.strip().replaceFirst("(?s)\\W.*", ""))
        .filter(name -> !name.isEmpty())
        .toList();
  }
}
