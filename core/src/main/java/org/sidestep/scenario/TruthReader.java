package org.sidestep.scenario;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.sidestep.internal.algebra.Graph;
import org.sidestep.internal.algebra.Node;
import org.sidestep.internal.binding.LiveDeclaration;
import org.sidestep.internal.binding.ModelEquations;
import org.sidestep.internal.binding.ScalarEquations;
import org.sidestep.internal.compile.CompiledSignal;

/** Reads {@code [truth]}, and compiles the plant and the disturbance that it describes. */
final class TruthReader {
  /** A plant or a disturbance whose formulas the simulator can read. */
  static final class TruthFormulas extends CompiledSignal
      implements Truth.Plant, Truth.Disturbance {
    TruthFormulas(Function<Graph, List<Node>> formulas) {
      super(formulas);
    }

    TruthFormulas times(double scale) {
      return new TruthFormulas(
          graph -> expressions(graph).stream().map(entry -> entry.times(scale)).toList());
    }
  }

  private final TomlField root;
  private final Declarations declared;
  private final ModelEquations equations;
  private final int states;

  /** The values that the plant has at scale 1. */
  private final Map<String, Double> real = new LinkedHashMap<>();

  private TruthReader(TomlField root, Declarations declared, ModelEquations equations) {
    this.root = root;
    this.declared = declared;
    this.equations = equations;
    states = equations.states().size();
  }

  static Truth read(
      TomlField root,
      Declarations declared,
      ModelEquations equations,
      Constants constants,
      Consumer<String> warnings) {
    Optional<TomlField> table = root.find("truth");
    if (table.isEmpty()) {
      return Truth.exact();
    }
    TruthReader reader = new TruthReader(root, declared, equations);
    Settings settings = new Settings(root, declared, constants);
    Truth truth = reader.withParameters(table.get(), constants, warnings);
    truth = reader.withDisturbance(truth, table.get(), settings);
    truth =
        settings.setList(
            truth, table.get().find("noise"), reader.states, Settings.EACH_STATE, Truth::withNoise);
    truth = settings.set(truth, table.get().find("delay"), Truth::withDelay);
    return settings.set(truth, table.get().find("scale"), Truth::withScale);
  }

  private Truth withParameters(TomlField table, Constants constants, Consumer<String> warnings) {
    Graph graph = new Graph();
    List<Node> model = effects(bind(Map.of(), 1, graph), table);
    table
        .entriesOf("parameters")
        .forEach(
            (typed, field) -> {
              double value = constants.number(field);
              String name = field.located(() -> declared.parameter(typed, value));
              if (real.put(name, value) != null) {
                throw field.fault("duplicate name: this parameter already has a real value");
              }
              if (!equations.parameters().getOrDefault(name, value).equals(value)
                  && effects(bind(Map.of(name, value), 1, graph), table).equals(model)) {
                warnings.accept(
                    field.remark(
                        "this changes nothing, because the dynamics do not use "
                            + typed
                            + "; barriers and the goal keep the values in [parameters]"));
              }
            });
    boolean same = velocity(bind(real, 1, graph)).equals(velocity(bind(Map.of(), 1, graph)));
    return same
        ? Truth.exact()
        : Truth.exact()
            .withPlant(scale -> new TruthFormulas(in -> velocity(bind(real, scale, in))));
  }

  private Truth withDisturbance(Truth truth, TomlField table, Settings settings) {
    Optional<TomlField> field = table.find("disturbance");
    Optional<TomlField> bound = table.find("bound");
    boolean worst = field.filter(kind -> kind.isWord("worst")).isPresent();
    boolean bounded = worst || field.filter(kind -> kind.isWord("random")).isPresent();
    if (bounded != bound.isPresent()) {
      throw bounded
          ? field.get().fault("give its size too, as truth.bound: one number for each state")
          : bound.get().fault("a bound needs disturbance = \"random\" or \"worst\"");
    }
    if (worst && equations.barriers().isEmpty()) {
      throw field
          .get()
          .fault("\"worst\" pushes against a barrier, and there is none; try \"random\"");
    }
    if (bounded) {
      return settings.setList(
          truth,
          bound,
          states,
          Settings.EACH_STATE,
          worst ? Truth::withWorstDisturbance : Truth::withRandomDisturbance);
    }
    List<Node> signal = signal(bind(real, 1, new Graph()), table);
    if (signal.stream().allMatch(entry -> entry.is(0))) {
      return truth;
    }
    return truth.withDisturbance(new TruthFormulas(in -> signal(bind(real, 1, in), table)));
  }

  /** The model with some parameters moved by a fraction of the way to other values. */
  private ScalarEquations bind(Map<String, Double> targets, double fraction, Graph graph) {
    Map<String, Double> overrides = new HashMap<>(declared.overrides());
    targets.forEach(
        (name, target) -> {
          double own = equations.parameters().getOrDefault(name, target);
          overrides.put(name, fraction == 1 ? target : own + fraction * (target - own));
        });
    // With other parameters a matrix need not stay definite, so every solve pivots.
    return new ModelEquations(
            equations.names().withParameters(Declarations.parameters(root, overrides)),
            equations.parts(),
            Map.of(),
            List.of(),
            equations.inputs(),
            true,
            Set.of(),
            LiveDeclaration.NONE)
        .bind(graph);
  }

  private List<Node> effects(ScalarEquations plant, TomlField table) {
    List<Node> effects = new ArrayList<>(velocity(plant));
    effects.addAll(signal(plant, table));
    return effects;
  }

  private List<Node> velocity(ScalarEquations plant) {
    Graph graph = plant.graph();
    List<Node> u = IntStream.range(0, equations.inputs()).mapToObj(graph::argument).toList();
    return IntStream.range(0, states)
        .mapToObj(i -> plant.drift().get(i).plus(graph.dot(plant.inputMatrix().get(i), u)))
        .toList();
  }

  /** The formulas of the disturbance; empty if it is not given by formulas. */
  private List<Node> signal(ScalarEquations plant, TomlField table) {
    String expected = "formulas, one for each state (or \"random\" or \"worst\")";
    return table
        .find("disturbance")
        .filter(field -> !field.isWord("random") && !field.isWord("worst"))
        .map(field -> plant.scope().list(field.parsed(), states, expected))
        .orElse(List.of());
  }
}
