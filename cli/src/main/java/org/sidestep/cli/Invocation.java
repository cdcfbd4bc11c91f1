package org.sidestep.cli;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.sidestep.bench.Host;
import org.sidestep.results.Provenance;

/** The command being run, and the machine that runs it. Immutable. */
final class Invocation {
  private static final Pattern PLAIN_WORD = Pattern.compile("[\\w@%+=:,./-]+");
  private static final Map<String, String> LIBRARIES =
      Map.of(
          "ojAlgo", "org.ojalgo/ojalgo",
          "Hipparchus", "org.hipparchus/hipparchus-ode",
          "Commons Math", "org.apache.commons/commons-math3",
          "Janino", "org.codehaus.janino/janino",
          "JMH", "org.openjdk.jmh/jmh-core");

  private final List<String> arguments;
  private final long started = System.nanoTime();

  Invocation(List<String> arguments) {
    this.arguments = arguments;
  }

  /** The provenance of work that ends now, on the scenario that some words name. */
  Provenance provenance(List<String> scenario, Path out, Map<String, String> seeds) {
    Map<String, String> versions = new LinkedHashMap<>();
    versions.put("Sidestep", version());
    versions.put("Java", System.getProperty("java.vm.name") + " " + Runtime.version());
    new TreeMap<>(LIBRARIES)
        .forEach(
            (name, artifact) ->
                versionOf(artifact).ifPresent(version -> versions.put(name, version)));
    return new Provenance(
        command(),
        Instant.now().truncatedTo(ChronoUnit.SECONDS).toString(),
        (System.nanoTime() - started) / 1e9,
        Host.cpu(),
        Runtime.getRuntime().availableProcessors(),
        System.getProperty("os.name")
            + " "
            + System.getProperty("os.version")
            + " "
            + System.getProperty("os.arch"),
        versions,
        seeds,
        quote(scenario),
        quote(out.toString()));
  }

  String command() {
    return "./sidestep " + quote(arguments);
  }

  boolean has(String word) {
    return arguments.contains(word);
  }

  static String version() {
    return versionOf("org.sidestep/bench").orElse("(unpackaged)");
  }

  /** A word as a POSIX shell must be given it. */
  static String quote(String word) {
    return PLAIN_WORD.matcher(word).matches() ? word : "'" + word.replace("'", "'\\''") + "'";
  }

  static String quote(List<String> words) {
    return words.stream().map(Invocation::quote).collect(Collectors.joining(" "));
  }

  private static Optional<String> versionOf(String artifact) {
    try (InputStream in =
        Invocation.class.getResourceAsStream("/META-INF/maven/" + artifact + "/pom.properties")) {
      Properties properties = new Properties();
      if (in != null) {
        properties.load(in);
      }
      return Optional.ofNullable(properties.getProperty("version"));
    } catch (IOException unknown) {
      return Optional.empty();
    }
  }
}
