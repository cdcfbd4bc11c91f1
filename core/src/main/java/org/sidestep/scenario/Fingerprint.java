package org.sidestep.scenario;

import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.sidestep.internal.binding.BarrierGroup;
import org.sidestep.internal.text.Decimals;
import org.sidestep.model.Problem;

/**
 * A digest of all in a scenario that can change a result. Stored results hold it, so what goes in,
 * and how it is spelt, must stay the same from release to release.
 */
final class Fingerprint {
  private Fingerprint() {}

  static String of(Scenario scenario, ScenarioFile file) {
    Formulas formulas = scenario.formulas();
    Problem problem = scenario.problem();
    Study study = scenario.study();
    int states = problem.model().states();
    Map<String, String> options = new TreeMap<>();
    file.methods().values().stream()
        .flatMap(table -> table.entries().values().stream())
        .forEach(option -> options.put(option.key(), option.optionText()));
    List<Object> parts = new ArrayList<>();
    parts.add(List.of(scenario.states(), new TreeMap<>(scenario.parameters())));
    parts.add(List.of(formulas.f(), formulas.g(), formulas.nominal()));
    parts.add(List.of(formulas.lyapunov(), formulas.lyapunovRate()));
    parts.add(List.of(formulas.barriers(), formulas.barrierRate(), problem.model().degree()));
    parts.add(List.of(problem.sharpness(), problem.region()));
    parts.add(problem.limits().map(Object::toString).orElse(""));
    parts.add(Arrays.toString(problem.goal().nearest(0, new double[states])));
    parts.add(IntStream.range(0, states).mapToObj(problem.goal()::isFree).toList());
    parts.add(study.starts().stream().map(Arrays::toString).toList());
    parts.add(List.of(study.horizon(), study.tolerance(), study.hold(), study.axes(), options));
    Map<String, String> optional = optionalParts(scenario, file);
    if (!optional.isEmpty()) {
      parts.add(optional);
    }
    byte[] text = parts.toString().replaceAll("[\\s\\h]", "").getBytes(StandardCharsets.UTF_8);
    try {
      return HexFormat.of().formatHex(MessageDigest.getInstance("SHA-256").digest(text), 0, 8);
    } catch (NoSuchAlgorithmException e) {
      throw new AssertionError("every Java platform has SHA-256", e);
    }
  }

  /** A key that a file does not use adds nothing, so a new key changes no older fingerprint. */
  private static Map<String, String> optionalParts(Scenario scenario, ScenarioFile file) {
    Statement statement = scenario.statement();
    Study study = scenario.study();
    Task usual = Study.defaults().taskFor(scenario.problem());
    List<BarrierGroup> groups = file.equations().barriers();
    boolean plain =
        file.root().find("safety", "barriers").isEmpty()
            && groups.stream().map(BarrierGroup::degree).distinct().count() <= 1;
    Map<String, Object> parts = new TreeMap<>();
    parts.put("inputs", file.declared().typedInputs());
    parts.put("angles", scenario.angles());
    parts.put("definitions", new TreeMap<>(statement.definitions()));
    parts.put("dynamics", statement.dynamics());
    parts.put("goal", new TreeMap<>(statement.movingGoal()));
    parts.put("reference", statement.inputReference());
    parts.put("weight", statement.inputWeight());
    parts.put("robust", statement.robust());
    parts.put("common", Settings.commonOptions(file.root()));
    parts.put("bodies", statement.bodies());
    parts.put(
        "task", study.task().filter(task -> task != usual).map(Task::label).stream().toList());
    parts.put(
        "rates",
        plain ? List.of() : statement.barriers().stream().map(StatedBarrier::alpha).toList());
    parts.put("degrees", plain ? List.of() : groups.stream().map(BarrierGroup::degree).toList());
    parts.put(
        "tables",
        groups.stream()
            .filter(BarrierGroup::hasTable)
            .map(group -> group.table().stream().map(Arrays::toString).toList())
            .toList());
    Map<String, String> truth = new TreeMap<>(statement.truth());
    scenario.truthChanges().forEach((key, value) -> truth.put(key, Decimals.format(value)));
    truth.remove("scale", "1");
    parts.put("truth", truth);
    parts.put(
        "controllers",
        file.laws().stream()
            .map(law -> List.of(law.name(), law.text(), new TreeMap<>(law.options())).toString())
            .sorted()
            .toList());
    Map<String, String> used = new TreeMap<>();
    parts.forEach((key, value) -> used.put(key, value.toString()));
    used.values().removeIf(text -> text.equals("[]") || text.equals("{}"));
    return used;
  }
}
