package org.sidestep.results;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/** Stored runs as CSV, for other programs. */
public final class DataFiles {
  private DataFiles() {}

  /** The trajectories and surveys of some results, by path. */
  static Map<String, String> of(Results results) {
    Map<String, String> files = new TreeMap<>();
    for (Comparison comparison : results.comparisons()) {
      StoredScenario scenario = comparison.scenario();
      for (Variant variant : comparison.variants()) {
        String name = scenario.id() + "/" + variant.id() + ".csv";
        if (!variant.runs().isEmpty()) {
          files.put(
              "trajectories/" + name,
              trajectories(scenario.states(), scenario.namesOfInputs(), variant.runs()));
        }
        Survey map = variant.map();
        if (map != null) {
          files.put("maps/" + name, survey(scenario.states(), comparison.mapStarts(), map));
        }
        Survey samples = variant.samples();
        if (samples != null) {
          files.put("samples/" + name, survey(scenario.states(), comparison.population(), samples));
        }
      }
    }
    results.suites().forEach(suite -> files.put("suites/" + suite.id() + ".csv", suite(suite)));
    return files;
  }

  private static String suite(StoredSuite suite) {
    StringBuilder csv =
        new StringBuilder(
            Csv.row(
                "scenario",
                "variant",
                "start",
                "outcome",
                "time",
                "min_h",
                "path_length",
                "effort",
                "peak_input",
                "message",
                "certain",
                "weighted_effort"));
    for (Comparison comparison : suite.scenarios()) {
      for (Variant variant : comparison.variants()) {
        for (int i = 0; i < variant.runs().size(); i++) {
          StoredRun run = variant.runs().get(i);
          csv.append(
              Csv.row(
                  comparison.scenario().id(),
                  variant.label(),
                  i + 1,
                  run.outcome(),
                  run.time(),
                  run.minH(),
                  run.pathLength(),
                  run.effort(),
                  run.peakInput(),
                  run.message(),
                  run.certain(),
                  run.weightedEffort()));
        }
      }
    }
    return csv.toString();
  }

  /** A row for each sample of each run. Runs are numbered from 1. */
  public static String trajectories(
      List<String> states, List<String> inputs, List<StoredRun> runs) {
    Set<String> taken = new HashSet<>(List.of("run", "t", "h", "V"));
    List<String> signals = new ArrayList<>();
    inputs.forEach(
        input ->
            signals.add(SafeNames.claim(taken.contains(input) ? "input_" + input : input, taken)));
    signals.addAll(List.of("h", "V"));
    StringBuilder csv = new StringBuilder(Csv.header(List.of("run", "t"), states, signals));
    for (int run = 0; run < runs.size(); run++) {
      StoredTrace trace = runs.get(run).trace();
      for (int i = 0; i < trace.t().size(); i++) {
        csv.append(
            Csv.row(
                run + 1,
                trace.t().get(i),
                at(trace.x(), i),
                at(trace.u(), i),
                trace.h().get(i),
                trace.v().get(i)));
      }
    }
    return csv.toString();
  }

  private static List<Double> at(List<List<Double>> signals, int sample) {
    return signals.stream().map(signal -> signal.get(sample)).toList();
  }

  private static String survey(List<String> states, StoredStarts starts, Survey survey) {
    List<String> costs =
        List.of(
            "outcome", "time", "path_length", "effort", "peak_input", "certain", "weighted_effort");
    StringBuilder csv = new StringBuilder(Csv.header(List.of(), states, costs));
    for (int i = 0; i < starts.points().size(); i++) {
      csv.append(
          Csv.row(
              starts.points().get(i),
              survey.outcome().get(i),
              survey.time().get(i),
              survey.pathLength().get(i),
              survey.effort().get(i),
              survey.peakInput().get(i),
              survey.isCertain(i),
              survey.weightedEffort().isEmpty() ? Double.NaN : survey.weightedEffort().get(i)));
    }
    return csv.toString();
  }
}
