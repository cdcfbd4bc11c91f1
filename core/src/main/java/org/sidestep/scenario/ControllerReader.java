package org.sidestep.scenario;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.sidestep.internal.algebra.Graph;
import org.sidestep.internal.algebra.Node;
import org.sidestep.internal.binding.FormulaLaw;
import org.sidestep.internal.binding.Namespace;
import org.sidestep.internal.binding.PlacedFormula;
import org.sidestep.internal.binding.ScalarEquations;

/** Reads each {@code [controllers.NAME]}. */
final class ControllerReader {
  static final String LAW = "u";

  private ControllerReader() {}

  static List<FormulaLaw> read(TomlField root, Namespace names, Constants constants) {
    List<FormulaLaw> laws = new ArrayList<>();
    root.entriesOf("controllers")
        .forEach((name, table) -> laws.add(law(name, table, names, constants)));
    return List.copyOf(laws);
  }

  private static FormulaLaw law(
      String name, TomlField table, Namespace names, Constants constants) {
    if (!table.isTable()) {
      throw table.fault(
          "give the controller a name, as in [controllers.mine], and put u under that");
    }
    if (!name.matches("[\\p{L}\\p{N}_][\\p{L}\\p{N}_-]*")) {
      throw table.fault("a controller's name is one word of letters, digits, - and _");
    }
    TomlField law = table.require(LAW);
    PlacedFormula formula = law.parsed();
    Map<String, String> declared = new HashMap<>();
    Map<String, Double> options = new LinkedHashMap<>();
    table
        .entries()
        .forEach(
            (typed, field) -> {
              if (!typed.equals(LAW)) {
                String option = Declarations.declare(field, typed, declared);
                if (FormulaLaw.isTerm(option)) {
                  throw field.fault("'" + typed + "' is a term of the law; rename the option");
                }
                options.put(option, constants.number(field));
              }
            });
    for (String used : formula.names()) {
      if (names.declares(used) && (FormulaLaw.isTerm(used) || options.containsKey(used))) {
        throw law.fault(
            "'%s' is ambiguous: it is %s, and the scenario declares it too; rename %s"
                .formatted(
                    used,
                    options.containsKey(used)
                        ? "an option of this controller"
                        : "a term that every law may use",
                    options.containsKey(used) ? "one of them" : "the scenario's"));
      }
    }
    return new FormulaLaw(name, law.typed(), formula, Collections.unmodifiableMap(options));
  }

  /** The inputs of a law, with an unknown for each term and option, so that it is checked. */
  static List<Node> bind(FormulaLaw law, ScalarEquations model) {
    Graph graph = model.graph();
    int inputs = model.inputMatrix().get(0).size();
    Map<String, List<Node>> terms = new HashMap<>();
    int next = 0;
    for (String term : FormulaLaw.SCALAR_TERMS) {
      terms.put(term, List.of(graph.argument(next++)));
    }
    for (String term : FormulaLaw.VECTOR_TERMS) {
      terms.put(term, IntStream.range(next, next + inputs).mapToObj(graph::argument).toList());
      next += inputs;
    }
    Map<String, Node> options = new HashMap<>();
    for (String option : law.options().keySet()) {
      options.put(option, graph.argument(next++));
    }
    return law.bind(model, terms, options);
  }
}
