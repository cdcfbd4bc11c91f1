package org.sidestep.scenario;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.sidestep.control.Method;
import org.sidestep.internal.algebra.Node;
import org.sidestep.internal.binding.FormulaLaw;
import org.sidestep.internal.binding.LiveDeclaration;
import org.sidestep.internal.binding.ModelEquations;
import org.sidestep.internal.compile.CompiledModel;
import org.sidestep.internal.form.RobustReach;
import org.sidestep.internal.law.FormulaMethod;
import org.sidestep.internal.symbolic.SymbolicModel;
import org.sidestep.model.Box;
import org.sidestep.model.Problem;

/**
 * All that follows from a scenario's text, its tables and the values of its parameters. Immutable.
 *
 * @param tables the text of each table, by its path as typed
 * @param methods the {@code [methods.NAME]} tables
 * @param warnings about what the file says, and not about its encoding
 */
record ScenarioFile(
    String source,
    String file,
    Map<String, String> tables,
    TomlField root,
    Declarations declared,
    ModelEquations equations,
    Statement statement,
    Problem problem,
    boolean autoSharpness,
    Study study,
    Truth truth,
    List<FormulaLaw> laws,
    List<Method> controllers,
    Map<String, TomlField> methods,
    List<String> warnings) {

  /**
   * Reads and checks a file.
   *
   * @param readTable gives the text of a table from its path
   */
  static ScenarioFile read(
      String source, String file, UnaryOperator<String> readTable, Map<String, Double> overrides) {
    TomlField root = TomlDocument.parse(source, file);
    Keys.check(root);
    root.find("name").ifPresent(TomlField::text);
    Settings.commonOptions(root);
    Set<String> warnings = new LinkedHashSet<>();
    Declarations declared = Declarations.read(root, overrides);
    Constants constants = new Constants(declared.names());
    Settings settings = new Settings(root, declared, constants);

    Map<Integer, TomlField> movingTargets = settings.movingTargets();
    ModelReader reader =
        new ModelReader(root, declared.names(), constants, movingTargets, warnings::add);
    Map<String, String> tables = new LinkedHashMap<>();
    List<BarrierField> barriers =
        BarrierField.read(root, declared.names(), path -> tables.computeIfAbsent(path, readTable));
    Box region = settings.region();
    Study study = settings.study();
    List<FormulaLaw> laws = ControllerReader.read(root, declared.names(), constants);
    ModelEquations fixed = reader.finish(barriers, laws, region, study.horizon());
    LiveDeclaration live =
        new LiveReader(root, declared).read(barriers, fixed.barriers(), settings.targets());
    ModelEquations equations = LiveCheck.apply(fixed, live, laws, region);

    CompiledModel model = new CompiledModel(equations);
    Problem problem = settings.problem(model, region, study.horizon());
    SymbolicModel symbolic = root.located(() -> differentiated(equations));
    new KinkCheck(symbolic, problem).judge(warnings::add);
    Optional<TomlField> sharpness =
        root.find("safety", "sharpness").filter(field -> !field.isWord("auto"));
    if (sharpness.isPresent()) {
      problem = settings.set(problem, sharpness, Problem::withSharpness);
      new Sharpness(problem, study).judge(sharpness.get(), warnings::add);
    } else {
      problem = problem.withSharpness(new Sharpness(problem, study).automatic());
    }

    for (String warning : RobustReach.warnings(problem)) {
      warnings.add(root.require("safety").require("robust").remark(warning));
    }
    Truth truth = TruthReader.read(root, declared, equations, constants, warnings::add);
    Map<String, TomlField> methods = root.entriesOf("methods");
    methods.values().forEach(table -> table.entries().values().forEach(TomlField::optionText));
    return new ScenarioFile(
        source,
        file,
        Collections.unmodifiableMap(tables),
        root,
        declared,
        equations,
        new Statement(root, declared.typedStates(), movingTargets, barriers, equations),
        problem,
        sharpness.isEmpty(),
        study,
        truth,
        laws,
        laws.stream().<Method>map(FormulaMethod::of).toList(),
        methods,
        List.copyOf(warnings));
  }

  /** Takes the derivatives that methods need, so that a model too large for them is refused now. */
  private static SymbolicModel differentiated(ModelEquations equations) {
    SymbolicModel model = new SymbolicModel(equations);
    List<Node> functions = new ArrayList<>(List.of(model.lyapunov()));
    model.groups().forEach(group -> functions.addAll(group.levels()));
    functions.forEach(model::alongDrift);
    functions.forEach(model::alongInputs);
    return model;
  }
}
