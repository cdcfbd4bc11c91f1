package org.sidestep.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.sidestep.compare.MethodVariant;
import org.sidestep.compare.Records;
import org.sidestep.internal.text.Decimals;
import org.sidestep.model.SafeSet;
import org.sidestep.results.AtomicFiles;
import org.sidestep.results.DataFiles;
import org.sidestep.results.StoredRun;
import org.sidestep.scenario.Scenario;
import org.sidestep.simulation.Integration;
import org.sidestep.simulation.Run;
import org.sidestep.simulation.Sample;
import org.sidestep.simulation.Simulator;
import org.sidestep.simulation.Trace;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
    name = "simulate",
    description = "One run of the closed loop from each start.",
    footer = {
      "%nExamples:",
      "  sidestep simulate circle --method dcp --from -5,4 --set k=14.6",
      "  sidestep simulate my.toml --method cbf-qp --starts starts.csv --csv runs.csv",
      "  sidestep simulate circle --hold 0.01 --json"
    })
final class SimulateCommand extends MethodCommand {

  @CommandLine.Option(
      names = "--from",
      order = 2,
      paramLabel = "X",
      description = "A start, such as -5,4. May be repeated. Default: the scenario's starts.")
  private List<String> from = new ArrayList<>();

  @CommandLine.Option(
      names = "--starts",
      order = 3,
      paramLabel = "FILE",
      description = GivenStarts.FILE_HELP)
  private @Nullable Path startsFile;

  @CommandLine.Option(
      names = "--allow-unsafe",
      order = 4,
      description = "Accept a start where h < 0, and follow the run as it recovers.")
  private boolean allowUnsafe;

  @CommandLine.Option(
      names = "--csv",
      order = 5,
      paramLabel = "FILE",
      description = "Write the trajectories: t, the state, the input, h and V.")
  private @Nullable Path csv;

  @Mixin private IntegratorFlags integrator = new IntegratorFlags();

  @Override
  public Integer call() throws IOException {
    Scenario scenario = scenario();
    MethodVariant variant = variant();
    Integration integration = integrator.integration();
    GivenStarts given = GivenStarts.read(scenario, from, startsFile, console());
    List<double[]> starts =
        allowUnsafe ? given.states() : given.safeStates("; --allow-unsafe runs it all the same");
    if (csv != null) {
      CsvStream.requireWritable(csv, name, startsFile);
    }
    SelectedMethod selected = select(scenario, variant);
    Simulator simulator =
        Simulator.of(selected.design(), scenario.study(), integration)
            .withTruth(scenario.truth(), integrator.seed());
    SafeSet safe = SafeSet.of(scenario.problem());
    List<Run> runs = new ArrayList<>();
    List<StoredRun> traces = new ArrayList<>();
    try (Progress progress = console().progress("simulate")) {
      for (double[] start : starts) {
        Trace trace =
            allowUnsafe && safe.value(0, start) < 0
                ? recover(simulator, start)
                : csv == null ? new Trace(simulator.run(start), List.of()) : simulator.trace(start);
        runs.add(trace.run());
        if (csv != null) {
          traces.add(
              Records.run(
                  trace, scenario.study().taskFor(scenario.problem()), UnaryOperator.identity()));
        }
        progress.advance(1.0 / starts.size());
      }
    }
    if (csv != null) {
      AtomicFiles.write(csv, DataFiles.trajectories(scenario.states(), scenario.inputs(), traces));
    }
    answer(
        selected
            .document()
            .putAll(ScenarioSummary.runsDocument(scenario, integrator.seed()))
            .put("runs", runs.stream().map(SimulateCommand::document).toList()),
        () -> print(selected, runs));
    return Main.DONE;
  }

  private static Trace recover(Simulator simulator, double[] start) {
    List<Sample> samples = new ArrayList<>();
    Run run = simulator.watch(start, 4, samples::add);
    return new Trace(run, samples);
  }

  private static JsonDocument document(Run run) {
    return new JsonDocument()
        .put("start", run.start())
        .put("outcome", run.outcome().label())
        .put("certain", run.certain())
        .put("time", run.time())
        .put("end", run.end())
        .put("goal_distance", run.goalDistance())
        .put("min_h", run.leastBarrier())
        .put("path_length", run.pathLength())
        .put("effort", run.effort())
        .put("weighted_effort", run.weightedEffort())
        .put("peak_input", run.peakInput())
        .put("evaluations", run.evaluations())
        .put("switches", run.switches())
        .put("guaranteed", run.guaranteed())
        .put("chatters", run.chatters())
        .put("message", run.message());
  }

  private void print(SelectedMethod selected, List<Run> runs) {
    TextTable table =
        new TextTable(
            "start",
            "outcome",
            "time",
            "end",
            "least h",
            "path",
            "effort",
            "peak input",
            "evaluations");
    runs.forEach(
        run ->
            table.row(
                run.start(),
                ScenarioSummary.label(run.outcome(), selected.scenario())
                    + (run.certain() ? "" : " (uncertain)"),
                run.time(),
                run.end(),
                run.leastBarrier(),
                run.pathLength(),
                run.weightedEffort(),
                run.peakInput(),
                run.evaluations()));
    console().print(selected.heading());
    console().print(table.toString());
    for (Run run : runs) {
      if (!run.message().isEmpty()) {
        console().print("From " + Decimals.brief(run.start()) + ": " + run.message());
      }
    }
    console().print(ScenarioSummary.runs(selected.scenario(), integrator.seed()));
  }
}
