package org.sidestep.cli;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.sidestep.compare.Records;
import org.sidestep.compare.ScenarioWarnings;
import org.sidestep.internal.text.Decimals;
import org.sidestep.results.Comparison;
import org.sidestep.results.StoredScenario;
import org.sidestep.results.metric.Metrics;
import org.sidestep.scenario.Scenario;
import org.sidestep.scenario.Task;
import org.sidestep.scenario.Truth;
import org.sidestep.simulation.Outcome;
import org.sidestep.simulation.Simulator;

/** What every command says of its scenario: the task, the sharpness and the warnings. */
final class ScenarioSummary {
  private ScenarioSummary() {}

  static String text(Scenario scenario) {
    return text(Records.scenario("", scenario));
  }

  /** The sharpness has no effect with one barrier, and is then left out. */
  static String text(StoredScenario scenario) {
    String tolerance = Decimals.format(scenario.tolerance());
    String task =
        switch (scenario.task()) {
          case "avoid" -> "stay safe until t = " + Decimals.format(scenario.horizon());
          case "stay" -> "come within " + tolerance + " of the goal and remain there";
          default -> "come within " + tolerance + " of the goal";
        };
    int barriers =
        scenario.formulas().stated().stream().mapToInt(StoredScenario.BarrierFormula::rows).sum();
    return "Task: "
        + scenario.task()
        + " ("
        + task
        + ")."
        + (barriers > 1
            ? " Sharpness: "
                + Decimals.format(scenario.sharpness())
                + (scenario.autoSharpness() ? " (auto)." : ".")
            : "");
  }

  /** How the runs of a command are made: on which plant, and how safety is checked. */
  static String runs(Scenario scenario, long seed) {
    Truth truth = scenario.truth();
    String plant =
        truth.isExact()
            ? ""
            : "Runs are on the real plant of [truth]"
                + (truth.isRandom() ? ", with the seed " + seed : "")
                + "; --truth scale=0 gives the exact model.\n";
    return plant + Simulator.safetyCheck(scenario.problem());
  }

  static JsonDocument runsDocument(Scenario scenario, long seed) {
    return new JsonDocument()
        .put("monitor", Simulator.safetyCheck(scenario.problem()))
        .put("seed", seed)
        .put("metrics", Metrics.names(Metrics.ALL))
        .put("truth_scale", scenario.hasTruth() ? scenario.truth().scale() : null);
  }

  /**
   * How safety was checked: one sentence or, where scenarios differ, one for each group of them.
   */
  static List<String> monitors(List<Comparison> comparisons) {
    Map<String, String> scenarios =
        comparisons.stream()
            .collect(
                Collectors.groupingBy(
                    Comparison::monitor,
                    LinkedHashMap::new,
                    Collectors.mapping(one -> one.scenario().id(), Collectors.joining(", "))));
    return scenarios.entrySet().stream()
        .map(group -> (scenarios.size() > 1 ? group.getValue() + ": " : "") + group.getKey())
        .toList();
  }

  /** An outcome as a table shows it. With no goal to reach, success is staying safe. */
  static String label(String outcome, Scenario scenario) {
    return outcome.equals(Outcome.GOAL.label())
            && scenario.study().taskFor(scenario.problem()) == Task.AVOID
        ? "stays safe"
        : outcome;
  }

  static JsonDocument document(Scenario scenario) {
    return document(Records.scenario("", scenario), ScenarioWarnings.of(scenario));
  }

  static JsonDocument document(Comparison comparison) {
    return document(comparison.scenario(), comparison.warnings())
        .put("monitor", comparison.monitor());
  }

  private static JsonDocument document(StoredScenario scenario, List<String> warnings) {
    return new JsonDocument()
        .put("task", scenario.task())
        .put("sharpness", scenario.sharpness())
        .put("auto_sharpness", scenario.autoSharpness())
        .put("warnings", warnings);
  }
}
