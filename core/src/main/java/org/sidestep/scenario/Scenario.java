package org.sidestep.scenario;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sidestep.InputException;
import org.sidestep.control.Design;
import org.sidestep.control.Method;
import org.sidestep.control.Options;
import org.sidestep.internal.formula.Identifiers;
import org.sidestep.internal.law.FormulaMethod;
import org.sidestep.internal.text.Decimals;
import org.sidestep.internal.text.NumberTable;
import org.sidestep.internal.text.Spelling;
import org.sidestep.internal.text.TextFiles;
import org.sidestep.model.Problem;
import org.sidestep.model.SafeSet;

/**
 * A scenario file, read and checked: a problem, how to study it, and options for methods.
 * Immutable; threads may share one. Each fault in a file is an {@link InputException} that names
 * the file, line, key and cause.
 */
public final class Scenario {
  private static final List<String> SHIPPED =
      List.of(
          "circle",
          "peanut",
          "peanut-skewed",
          "pillars",
          "pocket",
          "sphere",
          "point-mass",
          "unicycle",
          "cruise",
          "arm",
          "pendulum",
          "lane-keeping",
          "drone",
          "tracking",
          "cruise-force",
          "lift",
          "quadrotor",
          "gusts");

  private final ScenarioFile file;
  private final List<String> encodingWarnings;
  private final Map<String, Double> overrides;
  private final @Nullable Study replacement;
  private final Map<String, Double> truthChanges;
  private final Problem problem;
  private final Truth truth;

  private Scenario(
      ScenarioFile file,
      List<String> encodingWarnings,
      Map<String, Double> overrides,
      @Nullable Study replacement,
      Map<String, Double> truthChanges) {
    this.file = file;
    this.encodingWarnings = List.copyOf(encodingWarnings);
    this.overrides = overrides;
    this.replacement = replacement;
    this.truthChanges = truthChanges;
    problem =
        replacement == null ? file.problem() : file.problem().withHorizon(replacement.horizon());
    truth =
        truthChanges.isEmpty()
            ? file.truth()
            : TruthChanges.apply(truthChanges, file, problem.model().states());
  }

  /** Reads a file, and the tables that it names. */
  public static Scenario load(Path file) {
    List<String> warnings = new ArrayList<>();
    String source = TextFiles.read(file, TomlDocument.MAX_BYTES, warnings::add);
    return read(source, file.toString(), tablesBeside(() -> file, warnings), warnings);
  }

  /**
   * Reads the text of a file. The file's name is used in messages, as the default name, and to find
   * any tables.
   */
  public static Scenario parse(String toml, String fileName) {
    List<String> warnings = new ArrayList<>();
    return read(
        TextFiles.plainLines(toml),
        fileName,
        tablesBeside(() -> Path.of(fileName), warnings),
        warnings);
  }

  /**
   * As {@link #parse(String, String)}, but it opens no file.
   *
   * @param tables the text of each table, by its path as the scenario types it
   */
  public static Scenario parse(String toml, String fileName, Map<String, String> tables) {
    return read(TextFiles.plainLines(toml), fileName, tablesIn(tables), List.of());
  }

  private static Scenario read(
      String source, String name, UnaryOperator<String> tables, List<String> warnings) {
    ScenarioFile file = ScenarioFile.read(source, name, tables, Map.of());
    return new Scenario(file, warnings, Map.of(), null, Map.of());
  }

  private static UnaryOperator<String> tablesBeside(Supplier<Path> file, List<String> warnings) {
    return path -> {
      try {
        return TextFiles.read(
            file.get().resolveSibling(path), NumberTable.MAX_BYTES, warnings::add);
      } catch (InvalidPathException e) {
        throw new InputException("this is not a valid path: " + e.getReason());
      }
    };
  }

  private static UnaryOperator<String> tablesIn(Map<String, String> tables) {
    return path -> {
      String text = tables.get(path);
      if (text == null) {
        throw new InputException("the table " + path + " was not given with the scenario");
      }
      return TextFiles.plainLines(text);
    };
  }

  /** One of the {@link #shippedNames scenarios that ship with Sidestep}. */
  public static Scenario shipped(String name) {
    if (!SHIPPED.contains(name)) {
      throw new InputException(
          "no shipped scenario is named '" + name + "'" + Spelling.hint(name, SHIPPED));
    }
    try (InputStream in =
        Objects.requireNonNull(Scenario.class.getResourceAsStream(name + ".toml"))) {
      return parse(new String(in.readAllBytes(), StandardCharsets.UTF_8), name + ".toml");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The names of the shipped scenarios. The first three are the paper's Cases 1, 2 and 3. */
  public static List<String> shippedNames() {
    return SHIPPED;
  }

  /** This scenario with other values for some parameters. Those defined from them follow. */
  public Scenario withParameters(Map<String, Double> values) {
    if (values.isEmpty()) {
      return this;
    }
    Map<String, Double> changed = new HashMap<>(overrides);
    values.forEach((typed, value) -> changed.put(file.declared().parameter(typed, value), value));
    ScenarioFile again = ScenarioFile.read(source(), file.file(), tablesIn(tables()), changed);
    return new Scenario(again, encodingWarnings, changed, replacement, truthChanges);
  }

  /**
   * This scenario with another study in place of the file's. Its fingerprint follows. The file's
   * task stays if the study has none, and so does a sharpness that was chosen automatically.
   */
  public Scenario withStudy(Study study) {
    if (study.starts().stream().anyMatch(start -> start.length != states().size())) {
      throw new InputException(
          "each start needs " + states().size() + " numbers, one for each state");
    }
    Study tasked = study.task().or(file.study()::task).map(study::withTask).orElse(study);
    return new Scenario(file, encodingWarnings, overrides, tasked, truthChanges);
  }

  /**
   * This scenario with another value for a key of {@code [truth]}. Its fingerprint follows.
   *
   * @param key {@code scale}, {@code delay}, {@code noise} or {@code bound}. The last two set the
   *     value of every state, and {@code noise[2]} that of the second. Where the file has no
   *     disturbance, a bound adds a random one
   */
  public Scenario withTruth(String key, double value) {
    if (key.equals("scale") && !hasTruth()) {
      throw new InputException("the scenario has no [truth], so there is nothing to scale");
    }
    return new Scenario(
        file,
        encodingWarnings,
        overrides,
        replacement,
        TruthChanges.with(truthChanges, key, value, problem.model().states()));
  }

  /** The name to show. */
  public String name() {
    return file.root()
        .find("name")
        .map(TomlField::text)
        .filter(text -> !text.isBlank())
        .orElse(id());
  }

  /** The file's name, with no folder and no {@code .toml}. */
  public String id() {
    return file.file().replaceFirst("(?s).*[/\\\\]", "").replaceFirst("(?i)(?<=.)\\.toml$", "");
  }

  /** The names of the states. */
  public List<String> states() {
    return file.declared().typedStates();
  }

  /** The names of the inputs: u1, u2 and so on, unless the file gives others. */
  public List<String> inputs() {
    List<String> typed = file.declared().typedInputs();
    return typed.isEmpty() ? Declarations.defaultInputs(file.equations().inputs()) : typed;
  }

  /** The names of the states that count modulo 2π. */
  public List<String> angles() {
    return IntStream.range(0, states().size())
        .filter(problem.goal()::isAngle)
        .mapToObj(states()::get)
        .toList();
  }

  /** A name for each barrier, in the model's order. A table's rows are NAME[1], NAME[2], …. */
  public List<String> barrierNames() {
    return file.equations().barriers().stream()
        .flatMap(group -> IntStream.range(0, group.rows()).mapToObj(group::name))
        .toList();
  }

  /** The value of each parameter, in the order of the file. */
  public Map<String, Double> parameters() {
    return file.equations().parameters();
  }

  /** The key in {@link #parameters} for any spelling of a name, if there is such a parameter. */
  public Optional<String> parameterName(String typed) {
    return Optional.of(Identifiers.canonical(typed)).filter(parameters()::containsKey);
  }

  /** The problem. Its region is {@code study.box}. */
  public Problem problem() {
    return problem;
  }

  /** Whether the problem's sharpness was chosen, and not typed. */
  public boolean hasAutoSharpness() {
    return file.autoSharpness();
  }

  /** How to simulate and draw it. */
  public Study study() {
    return replacement == null ? file.study() : replacement;
  }

  /** What counts as success: the study's task, or the default for the problem. */
  public Task task() {
    return study().taskFor(problem);
  }

  /** Whether the problem's goal means anything. It does not if the only task is to stay safe. */
  public boolean hasGoal() {
    return task() != Task.AVOID || file.root().find("system", "goal").isPresent();
  }

  /** How the real plant differs from the model. */
  public Truth truth() {
    return truth;
  }

  /** Whether a real plant is described, even if its scale is 0. */
  public boolean hasTruth() {
    return file.root().find("truth").isPresent() || !truthChanges.isEmpty();
  }

  /** What {@link #withTruth} has set. */
  public Map<String, Double> truthChanges() {
    return truthChanges;
  }

  /**
   * The formulas as they were typed. A list that the file leaves out is empty, and so is the text
   * of a V that it leaves out.
   */
  public Formulas formulas() {
    return file.statement().formulas();
  }

  /** The rest of what the file states, as it was typed. */
  public Statement statement() {
    return file.statement();
  }

  /**
   * The text of the file. With {@link #tables}, {@link #parameters}, {@link #study} and {@link
   * #truthChanges}, it makes this scenario again.
   */
  public String source() {
    return file.source();
  }

  /** The text of each table of barriers, by its path as the file types it. */
  public Map<String, String> tables() {
    return file.tables();
  }

  /**
   * What the user should know, such as a guessed encoding or a sharpness that shuts out the goal.
   * Some of it depends on the parameters.
   */
  public List<String> warnings() {
    return Stream.concat(encodingWarnings.stream(), file.warnings().stream()).toList();
  }

  /** Hex digits that change with anything that can change a result, but not with layout. */
  public String fingerprint() {
    return Fingerprint.of(this, file);
  }

  /**
   * A method's defaults, overridden by {@code [safety]} and then by its {@code [methods.NAME]}
   * table.
   */
  public Options options(Method method) {
    Options options = Options.of(method);
    for (String name : Settings.commonOptions(file.root())) {
      options = method.isUnfiltered() ? options : options.with(name, "true");
    }
    TomlField table = file.methods().get(method.name());
    Map<String, TomlField> given = table == null ? Map.of() : table.entries();
    for (Map.Entry<String, TomlField> entry : given.entrySet()) {
      Options before = options;
      TomlField field = entry.getValue();
      options = field.located(() -> before.with(entry.getKey(), field.optionText()));
    }
    return options;
  }

  /**
   * A method on this scenario, with the file's options.
   *
   * @throws InputException if the method does not apply
   */
  public Design design(Method method) {
    return Design.of(problem, method, options(method));
  }

  /** The methods that the file gives as formulas, under {@code [controllers.NAME]}. */
  public List<Method> controllers() {
    return file.controllers();
  }

  /**
   * Refuses a {@code [methods.NAME]} table that fits neither these methods nor the file's own
   * {@link #controllers}, and a controller that has the name of one of these. Loading does not,
   * because a program may have fewer methods at hand than the file was written for.
   */
  public void requireKnownMethods(Collection<Method> known) {
    Map<String, TomlField> own = file.root().entriesOf("controllers");
    for (Method method : known) {
      TomlField twin = own.get(method.name());
      if (twin != null && !(method instanceof FormulaMethod)) {
        throw twin.fault(
            "another method is already called '" + method.name() + "'; rename this one");
      }
    }
    List<Method> all = Stream.concat(known.stream(), controllers().stream()).toList();
    List<String> offered = all.stream().map(Method::name).distinct().toList();
    file.methods()
        .forEach(
            (method, table) -> {
              if (!offered.contains(method)) {
                throw table.fault(
                    "unknown method '" + method + "'" + Spelling.hint(method, offered));
              }
            });
    all.forEach(this::options);
  }

  /**
   * Refuses a start that the file lists outside the safe set. Loading does not, so that a scenario
   * with a wrong barrier can still be verified.
   */
  public void requireSafeStarts() {
    SafeSet safe = SafeSet.of(problem);
    List<TomlField> fields = Settings.starts(file.root());
    List<double[]> starts = file.study().starts();
    // A start typed on the boundary may miss it by rounding.
    double rounding = 1e-14 * problem.region().diagonal();
    for (int i = 0; i < starts.size(); i++) {
      if (!(safe.distance(0, starts.get(i)) >= -rounding)) {
        String h = Decimals.format(safe.value(0, starts.get(i)));
        throw fields
            .get(i)
            .fault("this start is unsafe: h = " + h + " there, and safe means h ≥ 0");
      }
    }
  }
}
