package org.sidestep.compare;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import java.util.zip.ZipFile;
import org.sidestep.plugins.Plugins;
import org.sidestep.results.SafeNames;
import org.sidestep.scenario.Scenario;
import org.sidestep.simulation.Simulator;

/** Tells one build of the code that makes runs from another, so that their rows are never mixed. */
final class Engine {
  /** Code that only shows results, or tests them in other ways. */
  private static final Pattern NO_EFFECT =
      Pattern.compile(
          "(org/sidestep/(bench|cli|drawing|merge|proof|report|verification)|gg/jte)/.*");

  private static final String DIGEST = compute();

  private Engine() {}

  /**
   * A digest of the classes of the compiler, the methods, the simulator, the tuner and the metrics.
   */
  static String digest() {
    return DIGEST;
  }

  private static String compute() {
    Map<String, Long> sums = new TreeMap<>();
    try {
      Set<Path> places = new HashSet<>();
      for (Class<?> type :
          Stream.concat(
                  Stream.of(Scenario.class, Simulator.class, Engine.class),
                  Plugins.shipped().stream().map(Object::getClass))
              .toList()) {
        places.add(Path.of(type.getProtectionDomain().getCodeSource().getLocation().toURI()));
      }
      for (Path place : places) {
        addChecksums(place, sums);
      }
    } catch (IOException | URISyntaxException e) {
      throw new IllegalStateException("Sidestep cannot read its own classes", e);
    }
    sums.keySet()
        .removeIf(
            name ->
                !(name.endsWith(".class") || name.endsWith(".py"))
                    || NO_EFFECT.matcher(name).matches());
    return SafeNames.digest(sums.toString().getBytes(UTF_8)).substring(0, 12);
  }

  private static void addChecksums(Path place, Map<String, Long> sums) throws IOException {
    if (!Files.isDirectory(place)) {
      try (ZipFile jar = new ZipFile(place.toFile())) {
        jar.stream().forEach(entry -> sums.put(entry.getName(), entry.getCrc()));
      }
      return;
    }
    try (Stream<Path> files = Files.walk(place)) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        CRC32 sum = new CRC32();
        sum.update(Files.readAllBytes(file));
        sums.put(place.relativize(file).toString().replace('\\', '/'), sum.getValue());
      }
    }
  }
}
