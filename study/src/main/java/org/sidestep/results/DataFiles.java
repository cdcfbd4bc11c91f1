package org.sidestep.results;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.sidestep.results.metric.Metric;
import org.sidestep.results.metric.Metrics;

/** Stored runs as CSV, for other programs. */
public final class DataFiles {
  private DataFiles() {}

  /** The trajectories, surveys and suites of some results, by path. */
  static Map<String, AtomicFiles.FileContent> of(Results results) {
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
    Map<String, AtomicFiles.FileContent> all = OutputFolder.contents(files);
    results
        .suites()
        .forEach(suite -> all.put("suites/" + suite.id() + ".csv", out -> writeRuns(suite, out)));
    return all;
  }

  /** Row by row, since there may be a million. */
  private static void writeRuns(StoredSuite suite, OutputStream out) throws IOException {
    List<String> names = RunFields.names();
    out.write(Csv.row("scenario", "variant", "start", names).getBytes(UTF_8));
    for (Comparison comparison : suite.scenarios()) {
      for (Variant variant : comparison.variants()) {
        for (int i = 0; i < variant.runs().size(); i++) {
          StoredRun run = variant.runs().get(i);
          if (run.attempted()) {
            out.write(
                Csv.row(
                        comparison.scenario().id(),
                        variant.label(),
                        i % comparison.startsPerSeed() + 1,
                        RunFields.of(run, names).values())
                    .getBytes(UTF_8));
          }
        }
      }
    }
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
    List<String> names =
        Stream.of(
                List.of("outcome"),
                Metrics.names(Metrics.SURVEYED),
                List.of("certain"),
                Metrics.names(Metrics.ADDED))
            .flatMap(List::stream)
            .toList();
    StringBuilder csv = new StringBuilder(Csv.header(List.of(), states, names));
    for (int i = 0; i < starts.points().size(); i++) {
      int row = i;
      Function<List<Metric>, List<Double>> values =
          metrics ->
              metrics.stream()
                  .map(survey::column)
                  .map(column -> column.isEmpty() ? Double.NaN : column.get(row))
                  .toList();
      csv.append(
          Csv.row(
              starts.points().get(i),
              survey.outcome().get(i),
              values.apply(Metrics.SURVEYED),
              survey.isCertain(i),
              values.apply(Metrics.ADDED)));
    }
    return csv.toString();
  }
}
