package org.sidestep.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sidestep.InputException;
import org.sidestep.compare.ScenarioWarnings;
import org.sidestep.control.Method;
import org.sidestep.internal.text.Decimals;
import org.sidestep.internal.text.Spelling;
import org.sidestep.plugins.Plugins;
import org.sidestep.scenario.Scenario;
import org.sidestep.scenario.Study;
import org.sidestep.suite.Suite;
import picocli.CommandLine;

/** The flags that say which scenarios and methods a command sees. */
final class ScenarioFlags {
  /** The scenarios that a command takes when it is given none. */
  static final List<String> PAPER = List.of("circle", "peanut", "peanut-skewed");

  @CommandLine.Option(
      names = "--set",
      order = 20,
      paramLabel = "[METHOD.]OPTION=VALUE",
      description = "Set an option of the chosen methods, or of a named one: k=15, dcp.k=15.")
  private List<String> settings = new ArrayList<>();

  @CommandLine.Option(
      names = "--param",
      order = 21,
      paramLabel = "NAME=VALUE",
      description = "Set one of the scenario's [parameters].")
  private List<String> parameters = new ArrayList<>();

  @CommandLine.Option(
      names = "--hold",
      order = 22,
      paramLabel = "T",
      description = "Hold the input for T between ticks; 0 is continuous control.")
  private @Nullable Double hold;

  @CommandLine.Option(
      names = "--guard",
      order = 22,
      description = "Keep the held input of every method but nominal safe through the tick.")
  private boolean guard;

  @CommandLine.Option(
      names = "--horizon",
      order = 23,
      paramLabel = "T",
      description = "The longest simulated time.")
  private @Nullable Double horizon;

  @CommandLine.Option(
      names = "--tolerance",
      order = 24,
      paramLabel = "D",
      description = "The distance from the goal that counts as arrived.")
  private @Nullable Double tolerance;

  @CommandLine.Option(
      names = "--truth",
      order = 24,
      paramLabel = "KEY=VALUE",
      description =
          "Set the scale, delay, noise or bound of the real plant: noise=0.01, or a list for the states. scale=0 is the exact model.")
  private List<String> truth = new ArrayList<>();

  @CommandLine.Option(
      names = "--plugin",
      order = 25,
      paramLabel = "FILE",
      description = "Add your own methods: a Python file, a jar, or a program.")
  private List<Path> plugins = new ArrayList<>();

  @CommandLine.Option(
      names = "--call-limit",
      order = 26,
      paramLabel = "SECONDS",
      description =
          "A plug-in fails if one call takes longer. Default: " + Plugins.CALL_LIMIT_SECONDS + ".")
  private Double callLimit = (double) Plugins.CALL_LIMIT_SECONDS;

  private @Nullable List<Method> methods;

  /** The controllers of the scenarios loaded so far, by name. */
  private final Map<String, Method> controllers = new LinkedHashMap<>();

  static List<String> orPaper(List<String> names) {
    return names.isEmpty() ? PAPER : names.stream().distinct().toList();
  }

  List<Method> methods() throws IOException {
    if (methods == null) {
      if (!(callLimit >= 0.001 && callLimit <= 1e6)) {
        throw new InputException(
            "--call-limit must be from 0.001 to 1000000 seconds, not "
                + Decimals.format(callLimit));
      }
      methods = Plugins.load(plugins, Duration.ofMillis(Math.round(1000 * callLimit)));
    }
    return methods;
  }

  List<Path> plugins() {
    return plugins;
  }

  /** Load the scenarios first, since their own controllers are among the methods. */
  MethodSelection selection() throws IOException {
    return new MethodSelection(
        Stream.concat(methods().stream(), controllers.values().stream()).toList(),
        controllers.keySet(),
        settings,
        guard);
  }

  Scenario scenario(String name, Console console) throws IOException {
    return scenarios(List.of(name), console).get(0);
  }

  List<Scenario> scenarios(List<String> names, Console console) throws IOException {
    List<Scenario> loaded = new ArrayList<>();
    for (String name : names) {
      loaded.add(load(name));
    }
    return adjusted(loaded, console);
  }

  /**
   * Applies the flags, and prints the warnings. A parameter is set in the scenarios that have it,
   * and at least one must.
   */
  List<Scenario> adjusted(List<Scenario> loaded, Console console) throws IOException {
    Map<String, Double> values = parameterValues();
    Set<String> known = new LinkedHashSet<>();
    loaded.forEach(scenario -> known.addAll(scenario.parameters().keySet()));
    for (String name : values.keySet()) {
      if (loaded.stream().allMatch(scenario -> scenario.parameterName(name).isEmpty())) {
        throw new InputException(
            "--param: there is no parameter '"
                + name
                + "'"
                + (known.isEmpty()
                    ? "; the scenario has no [parameters]"
                    : Spelling.hint(name, known)));
      }
    }
    List<Scenario> scenarios = new ArrayList<>();
    for (Scenario scenario : loaded) {

      scenario.requireKnownMethods(methods());
      scenario.controllers().forEach(method -> controllers.putIfAbsent(method.name(), method));
      Map<String, Double> own = new LinkedHashMap<>(values);
      own.keySet().removeIf(name -> scenario.parameterName(name).isEmpty());
      scenarios.add(withTruth(withStudy(scenario.withParameters(own))));
    }
    scenarios.forEach(scenario -> ScenarioWarnings.of(scenario).forEach(console::warn));
    return scenarios;
  }

  /** The words that name the same scenario to another command. */
  List<String> arguments(String name, Scenario scenario) {
    List<String> words = new ArrayList<>(List.of(name));
    BiConsumer<String, String> flag = (key, value) -> words.addAll(List.of(key, value));
    parameterValues()
        .forEach(
            (key, value) -> {
              if (scenario.parameterName(key).isPresent()) {
                flag.accept("--param", key + "=" + Decimals.format(value));
              }
            });
    Optional.ofNullable(hold).ifPresent(value -> flag.accept("--hold", Decimals.format(value)));
    Optional.ofNullable(horizon)
        .ifPresent(value -> flag.accept("--horizon", Decimals.format(value)));
    Optional.ofNullable(tolerance)
        .ifPresent(value -> flag.accept("--tolerance", Decimals.format(value)));
    truth.forEach(text -> flag.accept("--truth", text));
    plugins.forEach(jar -> flag.accept("--plugin", jar.toString()));
    return words;
  }

  private Map<String, Double> parameterValues() {
    Map<String, Double> values = new LinkedHashMap<>();
    for (String text : parameters) {
      Assignment assignment = Assignment.of("--param", text);
      values.put(assignment.name(), NumberArguments.parse("--param " + text, assignment.value()));
    }
    return values;
  }

  private Scenario withTruth(Scenario scenario) {
    Scenario changed = scenario;
    // The scale goes last, since the other keys may give it something to scale.
    for (String text :
        truth.stream()
            .sorted(Comparator.comparing(one -> one.strip().startsWith("scale")))
            .toList()) {
      Assignment given = Assignment.of("--truth", text);
      // 0,05 is more likely a decimal comma than a list, and is refused as one.
      boolean list = Decimals.parse(given.value()).isEmpty() && !given.value().matches("\\d+,\\d+");
      if (list && List.of("noise", "bound").contains(given.name())) {
        double[] each =
            NumberArguments.vector("--truth " + given.name(), given.value(), scenario.states());
        for (int i = 0; i < each.length; i++) {
          changed = changed.withTruth(given.name() + "[" + (i + 1) + "]", each[i]);
        }
      } else {
        changed =
            changed.withTruth(
                given.name(), NumberArguments.parse("--truth " + text, given.value()));
      }
    }
    return changed;
  }

  private Scenario withStudy(Scenario scenario) {
    if (hold == null && horizon == null && tolerance == null) {
      return scenario;
    }
    Study study = scenario.study();
    study = hold == null ? study : study.withHold(hold);
    study = horizon == null ? study : study.withHorizon(horizon);
    study = tolerance == null ? study : study.withTolerance(tolerance);
    return scenario.withStudy(study);
  }

  /**
   * A file wins over a shipped scenario of the same name, but a folder, such as results, does not.
   */
  private static Scenario load(String name) throws IOException {
    Path file = Path.of(name);
    List<String> shipped = Scenario.shippedNames();
    if (shipped.contains(name) && !Files.isRegularFile(file)) {
      return Scenario.shipped(name);
    }
    if (Files.exists(file)) {
      return Scenario.load(file);
    }
    Optional<Scenario> inSuite = Suite.shippedScenario(name);
    if (inSuite.isPresent()) {
      return inSuite.get();
    }
    if (Files.isRegularFile(Path.of(name + ".toml"))) {
      throw new InputException(name + ": no such file; did you mean '" + name + ".toml'?");
    }
    throw new InputException(
        name
            + ": no such file, and no shipped scenario of that name"
            + (file.getNameCount() > 1
                ? ""
                : Spelling.hint(name.replaceFirst("\\.toml$", ""), shipped)));
  }
}
