package org.sidestep.suite;

import java.io.IOException;
import java.net.URI;
import java.nio.file.FileSystemNotFoundException;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.sidestep.InputException;
import org.sidestep.internal.text.Spelling;
import org.sidestep.internal.text.TextFiles;
import org.sidestep.results.SafeNames;
import org.sidestep.scenario.Scenario;
import org.tomlj.Toml;
import org.tomlj.TomlInvalidTypeException;
import org.tomlj.TomlParseResult;
import org.tomlj.TomlTable;

/**
 * A folder of scenario files, which a file {@code suite.toml} may describe. Immutable.
 *
 * @param id safe as a file name
 * @param scenarios by the name that a command takes for each, in order
 * @param samples the starts sampled from each scenario's box, beside those that it lists
 * @param referenceLengths the length of a known path from a scenario's first start, by its file's
 *     name without {@code .toml}
 */
public record Suite(
    String id,
    String name,
    String description,
    String credit,
    String caveat,
    Map<String, Scenario> scenarios,
    int samples,
    Map<String, Double> referenceLengths) {
  /** The names of the suites that ship with Sidestep. */
  public static final List<String> SHIPPED = List.of("barn", "swap", "toolbox");

  /** The most starts that may be sampled from one scenario. */
  public static final int MOST_SAMPLES = 10_000;

  private static final String MANIFEST = "suite.toml";
  private static final List<String> KEYS =
      List.of("name", "description", "credit", "caveat", "shipped", "samples", "reference_lengths");

  /**
   * The suite in a folder or, if no folder of that name holds scenarios, the shipped one.
   *
   * @throws InputException if there is neither, or a file is wrong
   */
  public static Suite load(String name) throws IOException {
    Path folder = Path.of(name);
    if (Files.isDirectory(folder) && !tomlFiles(folder).isEmpty()) {
      return read(folder, Path::toString);
    }
    if (SHIPPED.contains(name)) {
      return read(shippedFolder(name), file -> name + "/" + stem(file));
    }
    throw new InputException(
        "--suite "
            + name
            + (Files.isDirectory(folder)
                ? ": the folder holds no .toml file"
                : Files.exists(folder)
                    ? " is a file; give the folder that holds the scenarios"
                    : ": no such folder, and no shipped suite of that name"
                        + Spelling.hint(name, SHIPPED)));
  }

  /** One scenario of a shipped suite, by a name such as {@code barn/world-006}. */
  public static Optional<Scenario> shippedScenario(String name) throws IOException {
    String[] parts = name.split("/", -1);
    if (parts.length != 2 || !SHIPPED.contains(parts[0])) {
      return Optional.empty();
    }
    return scenarioFiles(shippedFolder(parts[0])).stream()
        .filter(file -> stem(file).equals(parts[1]))
        .findFirst()
        .map(Suite::scenario);
  }

  /** A scenario in the jar cannot open its own table, which is the CSV file of the same name. */
  private static Scenario scenario(Path file) {
    if (file.getFileSystem().equals(FileSystems.getDefault())) {
      return Scenario.load(file);
    }
    String name = stem(file) + ".csv";
    Path table = file.resolveSibling(name);
    return Scenario.parse(
        text(file), file.toString(), Files.exists(table) ? Map.of(name, text(table)) : Map.of());
  }

  private static String text(Path file) {
    return TextFiles.read(file, 1 << 20, warning -> {});
  }

  /** The jar stays open as a file system, so that its folders can be listed. */
  private static synchronized Path shippedFolder(String name) throws IOException {
    URI manifest =
        URI.create(
            Objects.requireNonNull(Suite.class.getResource(name + "/" + MANIFEST)).toString());
    try {
      return Objects.requireNonNull(Path.of(manifest).getParent());
    } catch (FileSystemNotFoundException notOpen) {
      return Objects.requireNonNull(
          FileSystems.newFileSystem(manifest, Map.of()).provider().getPath(manifest).getParent());
    }
  }

  private static Suite read(Path folder, Function<Path, String> naming) throws IOException {
    Path file = folder.resolve(MANIFEST);
    TomlParseResult manifest = Toml.parse(Files.exists(file) ? text(file) : "");
    if (manifest.hasErrors()) {
      throw new InputException(
          file
              + ":"
              + manifest.errors().get(0).position().line()
              + ": "
              + manifest.errors().get(0).getMessage());
    }
    for (String key : manifest.keySet()) {
      if (!KEYS.contains(key)) {
        throw new InputException(
            file
                + ": unknown key '"
                + key
                + "'"
                + Spelling.hint(key, KEYS)
                + ". This file describes the suite, so a scenario needs another name");
      }
    }
    try {
      Map<String, Scenario> scenarios = new LinkedHashMap<>();
      if (manifest.getBoolean("shipped", () -> false)) {
        Scenario.shippedNames().forEach(name -> scenarios.put(name, Scenario.shipped(name)));
      }
      scenarioFiles(folder).forEach(one -> scenarios.put(naming.apply(one), scenario(one)));
      if (scenarios.isEmpty()) {
        throw new InputException(folder + " holds no scenario");
      }
      long samples = manifest.getLong("samples", () -> 0);
      if (samples < 0 || samples > MOST_SAMPLES) {
        throw new InputException(
            file + ": samples must be from 0 to " + MOST_SAMPLES + ", not " + samples);
      }
      String id = String.valueOf(folder.toAbsolutePath().normalize().getFileName());
      return new Suite(
          SafeNames.safe(id),
          manifest.getString("name", () -> id),
          manifest.getString("description", () -> ""),
          manifest.getString("credit", () -> ""),
          manifest.getString("caveat", () -> ""),
          scenarios,
          (int) samples,
          lengths(
              file,
              manifest.getTableOrEmpty("reference_lengths"),
              scenarios.values().stream().map(Scenario::id).toList()));
    } catch (TomlInvalidTypeException e) {
      throw new InputException(file + ": a key has the wrong type: " + e.getMessage());
    }
  }

  private static Map<String, Double> lengths(Path file, TomlTable table, List<String> ids) {
    Map<String, Double> lengths = new TreeMap<>();
    table
        .toMap()
        .forEach(
            (id, value) -> {
              if (!ids.contains(id)) {
                throw new InputException(
                    file
                        + ": reference_lengths: there is no scenario '"
                        + id
                        + "'"
                        + Spelling.hint(id, ids));
              }
              if (!(value instanceof Number length
                  && length.doubleValue() > 0
                  && Double.isFinite(length.doubleValue()))) {
                throw new InputException(
                    file + ": reference_lengths." + id + " must be a positive number");
              }
              lengths.put(id, length.doubleValue());
            });
    return lengths;
  }

  private static List<Path> scenarioFiles(Path folder) throws IOException {
    return tomlFiles(folder).stream().filter(file -> !file.endsWith(MANIFEST)).toList();
  }

  /** Hidden files, such as an editor's locks and macOS's {@code ._} copies, are passed over. */
  private static List<Path> tomlFiles(Path folder) throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      return files
          .filter(
              file ->
                  String.valueOf(file.getFileName()).matches("(?i)[^.].*\\.toml")
                      && Files.isRegularFile(file))
          .sorted()
          .toList();
    }
  }

  private static String stem(Path file) {
    return String.valueOf(file.getFileName()).replaceFirst("\\.toml$", "");
  }

  /** This suite under another id and name, with its scenarios changed as by flags. */
  public Suite with(String newId, String newName, List<Scenario> changed, int sampled) {
    Map<String, Scenario> named = new LinkedHashMap<>();
    scenarios.keySet().forEach(key -> named.put(key, changed.get(named.size())));
    return new Suite(newId, newName, description, credit, caveat, named, sampled, referenceLengths);
  }
}
