package org.sidestep.scenario;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.sidestep.internal.algebra.Graph;
import org.sidestep.internal.algebra.Node;
import org.sidestep.internal.binding.BarrierGroup;
import org.sidestep.internal.binding.FormulaLaw;
import org.sidestep.internal.binding.LiveDeclaration;
import org.sidestep.internal.binding.ModelEquations;
import org.sidestep.internal.binding.ModelPart;
import org.sidestep.internal.binding.Namespace;
import org.sidestep.internal.binding.PlacedFormula;
import org.sidestep.internal.binding.ScalarEquations;
import org.sidestep.internal.binding.SourcePlace;
import org.sidestep.internal.box.ProbeStates;
import org.sidestep.internal.formula.Syntax;
import org.sidestep.internal.formula.SyntaxText;
import org.sidestep.internal.text.NumberTable.NumberRow;
import org.sidestep.model.Box;

/**
 * Reads a scenario's model, and refuses one that no method could use: a wrong shape, a formula with
 * no value anywhere, a singular matrix, or a barrier that no input reaches. What is merely not a
 * CLF or a CBF is left for verification to find.
 */
final class ModelReader {
  /** An expression that must be finite somewhere, and where to say so if it is not. */
  private record WatchedValue(Node node, SourcePlace place, String prefix) {}

  private final TomlField root;
  private final Constants constants;
  private final Consumer<String> warnings;
  private final ModelEquations draft;
  private final ScalarEquations model;
  private final List<WatchedValue> watched = new ArrayList<>();
  private final List<Node> roots = new ArrayList<>();
  private final Map<TomlField, PlacedFormula> rates = new HashMap<>();

  /** Reads all but the barriers. */
  ModelReader(
      TomlField root,
      Namespace names,
      Constants constants,
      Map<Integer, TomlField> movingTargets,
      Consumer<String> warnings) {
    this.root = root;
    this.constants = constants;
    this.warnings = warnings;
    Map<Integer, PlacedFormula> goal = new LinkedHashMap<>();
    movingTargets.forEach((state, field) -> goal.put(state, field.parsed()));
    draft =
        new ModelEquations(
            names, parts(root), goal, List.of(), 0, false, Set.of(), LiveDeclaration.NONE);
    model = draft.bind(new Graph());
    List<Node> drift = model.drift();
    watch(ModelPart.DYNAMICS, drift);
    watch(ModelPart.DRIFT, drift);
    for (ModelPart part : List.of(ModelPart.DYNAMICS, ModelPart.INPUT_MATRIX)) {
      PlacedFormula rows = draft.parts().get(part);
      for (int i = 0; rows != null && i < drift.size(); i++) {
        watch(item(rows, i, drift.size()), model.inputMatrix().get(i));
      }
    }
    watch(ModelPart.LYAPUNOV, List.of(model.lyapunov()));
    requireRate(ModelPart.LYAPUNOV_RATE);
    watch(ModelPart.NOMINAL, model.nominal());
    watch(ModelPart.REFERENCE, model.inputReference());
    goal.values().forEach(target -> watch(target, List.of(model.scope().number(target))));
    roots.addAll(watched.stream().map(WatchedValue::node).toList());
    // Bodies are only drawn, so their use of t does not make the problem depend on time.
    watch(ModelPart.BODIES, model.bodies());
  }

  private static Map<ModelPart, PlacedFormula> parts(TomlField root) {
    Map<ModelPart, TomlField> fields = new EnumMap<>(ModelPart.class);
    TomlField system = root.require("system");
    Optional<TomlField> affine = system.find("f").or(() -> system.find("G"));
    Optional<TomlField> dynamics = system.find("dynamics");
    if (dynamics.isPresent() == affine.isPresent()) {
      throw affine.isPresent()
          ? affine.get().fault("give either system.dynamics, or f and G, and not both")
          : system.fault("the required key 'system.dynamics' is missing; give it, or f and G");
    }
    if (dynamics.isPresent()) {
      fields.put(ModelPart.DYNAMICS, dynamics.get());
    } else {
      fields.put(ModelPart.DRIFT, system.require("f"));
      fields.put(ModelPart.INPUT_MATRIX, system.require("G"));
    }
    Optional<TomlField> stability = root.find("stability");
    if (stability.isPresent()) {
      fields.put(ModelPart.LYAPUNOV, stability.get().require("V"));
      fields.put(ModelPart.LYAPUNOV_RATE, stability.get().orElse("alpha", ModelEquations.LYAPUNOV));
    } else if (system.find("nominal").isEmpty()) {
      throw system.fault(
          "nothing says where to go: give a CLF as V under [stability], or a desired input as"
              + " system.nominal");
    }
    system.find("nominal").ifPresent(field -> fields.put(ModelPart.NOMINAL, field));
    system.find("input_reference").ifPresent(field -> fields.put(ModelPart.REFERENCE, field));
    root.find("study", "bodies").ifPresent(field -> fields.put(ModelPart.BODIES, field));
    Map<ModelPart, PlacedFormula> parts = new EnumMap<>(ModelPart.class);
    fields.forEach((part, field) -> parts.put(part, field.parsed()));
    return parts;
  }

  /**
   * The whole model.
   *
   * @param laws are checked too, and make the problem depend on time if they do
   */
  ModelEquations finish(
      List<BarrierField> fields, List<FormulaLaw> laws, Box region, double horizon) {
    List<double[]> probes = probes(region, horizon);
    List<SolveCheck> solves = model.scope().solves().stream().map(SolveCheck::new).toList();
    List<List<List<RelativeDegree>>> degrees = fields.stream().map(this::candidates).toList();
    List<SolveCheck> inBarriers =
        model.scope().solves().stream().skip(solves.size()).map(SolveCheck::new).toList();
    examineValues(probes, Stream.concat(solves.stream(), inBarriers.stream()).toList());
    List<RelativeDegree> all =
        degrees.stream().flatMap(List::stream).flatMap(List::stream).toList();
    root.located(
        () -> {
          RelativeDegree.examine(all, model, probes);
          return all;
        });
    List<BarrierGroup> groups = groups(fields, degrees);
    laws.forEach(law -> roots.addAll(ControllerReader.bind(law, model)));
    return new ModelEquations(
        draft.names(),
        draft.parts(),
        draft.movingGoal(),
        groups,
        model.inputMatrix().get(0).size(),
        Constants.statesIn(roots).get(draft.states().size()),
        SolveCheck.definite(solves),
        LiveDeclaration.NONE);
  }

  /** States in the region, each with a time after it. */
  private static List<double[]> probes(Box region, double horizon) {
    SplittableRandom random = new SplittableRandom(2);
    List<double[]> probes = new ArrayList<>();
    for (double[] x : ProbeStates.in(region)) {
      double[] withTime = Arrays.copyOf(x, x.length + 1);
      withTime[x.length] = probes.isEmpty() ? 0 : random.nextDouble(horizon);
      probes.add(withTime);
    }
    return probes;
  }

  /** For each entry of a formula's value, its barrier in each representative row. */
  private List<List<RelativeDegree>> candidates(BarrierField field) {
    int typed = field.degree().map(this::typedDegree).orElse(0);
    List<List<RelativeDegree>> entries = new ArrayList<>();
    for (int row : field.representatives()) {
      List<Node> barriers = field.bind(model.scope(), row);
      BarrierField.requireCount(field.h(), barriers.size());
      for (int k = 0; k < barriers.size(); k++) {
        if (k == entries.size()) {
          entries.add(new ArrayList<>());
        }
        entries.get(k).add(new RelativeDegree(field, row, barriers.get(k), typed));
        watched.add(new WatchedValue(barriers.get(k), field.h(), field.inRow(row)));
      }
      roots.addAll(barriers);
    }
    return entries;
  }

  private int typedDegree(TomlField field) {
    double degree = constants.number(field);
    if (degree != Math.rint(degree) || degree < 1 || degree > RelativeDegree.MAX_DEGREE) {
      throw field.fault("the relative degree must be 1, 2, 3 or 4; leave it out to have it found");
    }
    return (int) degree;
  }

  private List<BarrierGroup> groups(
      List<BarrierField> fields, List<List<List<RelativeDegree>>> degrees) {
    int count = degrees.stream().mapToInt(List::size).sum();
    int barriers = 0;
    List<BarrierGroup> groups = new ArrayList<>();
    for (int i = 0; i < fields.size(); i++) {
      BarrierField field = fields.get(i);
      List<double[]> table = field.rows().stream().map(NumberRow::values).toList();
      int entries = degrees.get(i).size();
      for (int k = 0; k < entries; k++) {
        String name =
            field.name().isEmpty()
                ? "h" + (count == 1 ? "" : groups.size() + 1)
                : field.name() + (entries == 1 ? "" : "_" + (k + 1));
        List<PlacedFormula> alphas =
            field.rates(sharedDegree(field, degrees.get(i).get(k))).stream()
                .map(rate -> rates.computeIfAbsent(rate, this::barrierRate))
                .toList();
        groups.add(new BarrierGroup(name, field.formula(), k, alphas, field.columns(), table));
        barriers += table.size();
      }
      BarrierField.requireCount(field.h(), groups.size());
      BarrierField.requireTotal(field.h(), barriers);
    }
    return List.copyOf(groups);
  }

  private int sharedDegree(BarrierField field, List<RelativeDegree> rows) {
    int first = rows.get(0).value(warnings);
    for (int i = 1; i < rows.size(); i++) {
      int other = rows.get(i).value(warnings);
      if (other != first) {
        throw field
            .h()
            .fault(
                "%sthe relative degree is %s, and with the first row it is %s; give each degree a table of its own"
                    .formatted(field.inRow(field.representatives().get(i)), other, first));
      }
    }
    return first;
  }

  private void requireRate(ModelPart part) {
    PlacedFormula rate = draft.parts().get(part);
    if (rate != null) {
      rateAt(rate, ModelEquations.LYAPUNOV, model.graph().argument(0));
    }
  }

  private Node rateAt(PlacedFormula rate, String name, Node argument) {
    Node value = model.rate(rate, name, argument);
    Constants.requireConstant(
        value,
        draft.names(),
        rate.place(),
        "a rate is a formula in " + name + " and the parameters");
    return value;
  }

  /** Rounding, a hold or a disturbance takes h a little below zero, so a rate must exist there. */
  private PlacedFormula barrierRate(TomlField field) {
    PlacedFormula rate = field.parsed();
    rateAt(rate, ModelEquations.BARRIER, model.graph().argument(0));
    ScalarEquations alone = draft.bind(new Graph());
    Node value = alone.rate(rate, ModelEquations.BARRIER, alone.graph().state(0));
    double[] x = new double[draft.states().size() + 1];
    x[0] = -1e-9;
    Syntax syntax = rate.syntax();
    if (syntax != null && Double.isNaN(alone.graph().evaluate(x)[value.id()])) {
      String odd = SyntaxText.of(syntax, Map.of(ModelEquations.BARRIER, "abs(h)"));
      warnings.accept(
          field.remark(
              "the rate is undefined for h < 0, so a run fails as soon as it touches the boundary;"
                  + " write sign(h)*"
                  + (syntax instanceof Syntax.Sum ? "(" + odd + ")" : odd)));
    }
    return rate;
  }

  private void examineValues(List<double[]> probes, List<SolveCheck> solves) {
    BitSet defined = new BitSet();
    for (double[] x : probes) {
      double[] values = model.graph().evaluate(x);
      solves.forEach(solve -> solve.observe(values));
      for (WatchedValue value : watched) {
        if (Double.isFinite(values[value.node().id()])) {
          defined.set(value.node().id());
        }
      }
    }
    solves.forEach(solve -> solve.judge(warnings));
    for (WatchedValue value : watched) {
      if (!defined.get(value.node().id())) {
        throw value
            .place()
            .fault(
                value.prefix()
                    + "the formula is NaN or infinite at every state tried in study.box");
      }
    }
  }

  private void watch(ModelPart part, List<Node> nodes) {
    PlacedFormula formula = draft.parts().get(part);
    if (formula != null) {
      watch(formula, nodes);
    }
  }

  private void watch(PlacedFormula formula, List<Node> nodes) {
    for (int i = 0; i < nodes.size(); i++) {
      watched.add(new WatchedValue(nodes.get(i), item(formula, i, nodes.size()).place(), ""));
    }
  }

  /** The item of a list that gave one of its entries, or the whole if vectors hide which. */
  private static PlacedFormula item(PlacedFormula formula, int index, int entries) {
    return formula.items().size() == entries ? formula.items().get(index) : formula;
  }
}
