package org.sidestep.scenario;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sidestep.control.Options;
import org.sidestep.internal.compile.CompiledModel;
import org.sidestep.internal.text.Spelling;
import org.sidestep.model.Box;
import org.sidestep.model.Goal;
import org.sidestep.model.Problem;

/** Reads the numbers of a scenario: its box, goal, limits, weights, margins and study. */
final class Settings {
  static final String EACH_STATE = "numbers, one for each state";
  private static final String EACH_INPUT = "numbers, one for each input";

  private final TomlField root;
  private final Declarations declared;
  private final Constants constants;
  private final int states;

  Settings(TomlField root, Declarations declared, Constants constants) {
    this.root = root;
    this.declared = declared;
    this.constants = constants;
    states = declared.typedStates().size();
  }

  /** The problem, but for its sharpness. */
  Problem problem(CompiledModel model, Box region, double horizon) {
    int inputs = model.inputs();
    Problem problem = model.problem(region, horizon).withGoal(model.withMovingTargets(goal()));
    problem = limits(inputs).map(problem::withLimits).orElse(problem);
    problem =
        setList(
            problem,
            root.find("system", "input_weight"),
            inputs,
            EACH_INPUT,
            Problem::withInputWeights);
    return setList(
        problem, root.find("safety", "robust"), states, EACH_STATE, Problem::withRobustBounds);
  }

  Study study() {
    List<double[]> starts = new ArrayList<>();
    for (TomlField start : starts(root)) {
      if (start.isNumber()) {
        throw start.fault("put each start in its own brackets, as in starts = [[1, 2]]");
      }
      starts.add(constants.list(start, states, EACH_STATE));
    }
    Study defaults = Study.defaults();
    Study study = new Study(starts, defaults.horizon(), defaults.tolerance(), 0, axes());
    study = set(study, root.find("study", "horizon"), Study::withHorizon);
    study = set(study, root.find("study", "tolerance"), Study::withTolerance);
    study = set(study, root.find("study", "hold"), Study::withHold);
    return root.find("study", "task").map(Settings::task).map(study::withTask).orElse(study);
  }

  /** The options of every method that {@code [safety]} turns on. */
  static List<String> commonOptions(TomlField root) {
    return Stream.of(Options.GUARD, Options.RECOVER)
        .filter(name -> root.find("safety", name).filter(TomlField::isTrue).isPresent())
        .toList();
  }

  static List<TomlField> starts(TomlField root) {
    return root.find("study", "starts")
        .map(field -> field.items("a list of starts, each in its own brackets"))
        .orElse(List.of());
  }

  /** Passes a number, if the file gives it, to a setter whose error then names the place. */
  <T> T set(T target, Optional<TomlField> field, BiFunction<T, Double, T> setter) {
    if (field.isEmpty()) {
      return target;
    }
    double value = constants.number(field.get());
    return field.get().located(() -> setter.apply(target, value));
  }

  /** As {@link #set}, for a list of numbers. */
  <T> T setList(
      T target,
      Optional<TomlField> field,
      int count,
      String expected,
      BiFunction<T, double[], T> setter) {
    if (field.isEmpty()) {
      return target;
    }
    double[] values = constants.list(field.get(), count, expected);
    return field.get().located(() -> setter.apply(target, values));
  }

  Box region() {
    TomlField box = root.require("study").require("box");
    List<TomlField> ranges = box.items(states, "ranges [low, high], one for each state");
    double[] low = new double[states];
    double[] high = new double[states];
    for (int i = 0; i < states; i++) {
      double[] ends = constants.list(ranges.get(i), 2, "numbers, [low, high]");
      low[i] = ends[0];
      high[i] = ends[1];
      if (low[i] > high[i]) {
        throw ranges
            .get(i)
            .fault("the box is empty: low is above high for " + declared.typedStates().get(i));
      }
    }
    if (Arrays.equals(low, high)) {
      throw box.fault("the box is empty: low equals high for every state");
    }
    Box region = Box.of(low, high);
    if (!Double.isFinite(region.diagonal())) {
      throw box.fault("the region must be finite, not " + region);
    }
    return region;
  }

  /** The targets that depend on time, by the index of their state. */
  Map<Integer, TomlField> movingTargets() {
    Map<Integer, TomlField> moving = targets();
    moving.values().removeIf(field -> !constants.moves(field));
    return moving;
  }

  /** Every target, by the index of its state. */
  Map<Integer, TomlField> targets() {
    Map<Integer, TomlField> targets = new LinkedHashMap<>();
    TomlField table = root.find("system", "goal").orElse(null);
    if (table == null) {
      return targets;
    }
    if (table.isList() || table.entries().isEmpty()) {
      throw table.fault(
          "give targets by state name, as in { \"" + declared.typedStates().get(0) + "\" = 0 }");
    }
    table
        .entries()
        .forEach(
            (name, field) -> {
              if (targets.put(declared.state(field, name), field) != null) {
                throw field.fault("duplicate name: this state already has a target");
              }
            });
    return targets;
  }

  /** The goal, with 0 for each target that moves. */
  private Goal goal() {
    Map<Integer, TomlField> targets = targets();
    double[] point = new double[states];
    targets.forEach((i, field) -> point[i] = constants.moves(field) ? 0 : constants.number(field));
    Goal goal = Goal.at(point);
    for (int i = 0; i < states; i++) {
      goal = targets.isEmpty() || targets.containsKey(i) ? goal : goal.withFree(i);
    }
    for (TomlField angle :
        root.find("angles")
            .map(list -> list.items("a list of names of states"))
            .orElse(List.of())) {
      goal = goal.withAngle(declared.state(angle, angle.text().strip()));
    }
    return goal;
  }

  private Optional<Box> limits(int inputs) {
    Optional<TomlField> least = root.find("system", "input_min");
    Optional<TomlField> most = root.find("system", "input_max");
    double[] low = bounds(least, inputs, Double.NEGATIVE_INFINITY);
    double[] high = bounds(most, inputs, Double.POSITIVE_INFINITY);
    return most.or(() -> least).map(field -> field.located(() -> Box.of(low, high)));
  }

  private double[] bounds(Optional<TomlField> field, int inputs, double absent) {
    double[] open = new double[inputs];
    Arrays.fill(open, absent);
    return field.map(list -> constants.bounds(list, inputs, EACH_INPUT)).orElse(open);
  }

  private static Task task(TomlField field) {
    List<String> labels = Arrays.stream(Task.values()).map(Task::label).toList();
    String hint = Spelling.hint(field.text(), labels);
    return Arrays.stream(Task.values())
        .filter(task -> field.isWord(task.label()))
        .findFirst()
        .orElseThrow(() -> field.fault("unknown task '" + field.text() + "'" + hint));
  }

  private List<Integer> axes() {
    int count = Math.min(2, states);
    Optional<TomlField> field = root.find("study", "axes");
    if (field.isEmpty()) {
      return IntStream.range(0, count).boxed().toList();
    }
    List<Integer> axes =
        field.get().items(count, "names of states").stream()
            .map(item -> declared.state(item, item.text()))
            .toList();
    if (axes.stream().distinct().count() < count) {
      throw field.get().fault("the two axes must be different states");
    }
    return axes;
  }
}
