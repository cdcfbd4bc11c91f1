package org.sidestep.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sidestep.compare.MethodVariant;
import org.sidestep.compare.RunMaker;
import org.sidestep.compare.RunMaker.MeasuredRun;
import org.sidestep.internal.text.Decimals;
import org.sidestep.model.SafeSet;
import org.sidestep.results.AtomicFiles;
import org.sidestep.results.DataFiles;
import org.sidestep.results.RunFields;
import org.sidestep.results.RunStart;
import org.sidestep.results.StoredRun;
import org.sidestep.results.StoredVectors;
import org.sidestep.results.metric.Metric;
import org.sidestep.results.metric.Metrics;
import org.sidestep.scenario.Scenario;
import org.sidestep.simulation.Integration;
import org.sidestep.simulation.Run;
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
    List<Metric> metrics = integrator.metrics();
    GivenStarts given = GivenStarts.read(scenario, from, startsFile, console());
    List<double[]> starts =
        allowUnsafe ? given.states() : given.safeStates("; --allow-unsafe runs it all the same");
    if (csv != null) {
      CsvStream.requireWritable(csv, name, startsFile);
    }
    SelectedMethod selected = select(scenario, variant);
    selected.suggestGuard(console());
    RunMaker maker =
        new RunMaker(selected.design(), scenario.study(), integration, scenario.truth(), metrics);
    long seed =
        RunMaker.isRandom(selected.design().method(), scenario.truth()) ? integrator.seed() : 0;
    SafeSet safe = SafeSet.of(scenario.problem());
    List<MeasuredRun> runs = new ArrayList<>();
    try (Progress progress = console().progress("simulate")) {
      for (double[] x : starts) {
        RunStart start = new RunStart(StoredVectors.list(x), seed);
        runs.add(
            allowUnsafe && safe.value(0, x) < 0
                ? maker.recover(start)
                : csv == null ? maker.run(start) : maker.trace(start));
        progress.advance(1.0 / starts.size());
      }
    }
    if (csv != null) {
      AtomicFiles.write(
          csv,
          DataFiles.trajectories(
              scenario.states(), scenario.inputs(), runs.stream().map(MeasuredRun::row).toList()));
    }
    answer(
        selected
            .document()
            .putAll(ScenarioSummary.runsDocument(scenario, integrator.seed()))
            .put("runs", runs.stream().map(SimulateCommand::document).toList()),
        () ->
            print(
                selected,
                runs.stream().map(MeasuredRun::row).toList(),
                Metrics.FURTHER.stream()
                    .filter(metrics::contains)
                    .filter(
                        one -> selected.design().recovers() || !one.equals(Metrics.INFEASIBLE_TIME))
                    .toList()));
    return Main.DONE;
  }

  private static JsonDocument document(MeasuredRun made) {
    Run run = made.run();
    return new JsonDocument()
        .put("start", run.start())
        .putAll(RunFields.of(made.row(), RunFields.names()))
        .put("end", run.end())
        .put("goal_distance", run.goalDistance())
        .put("evaluations", run.evaluations())
        .put("switches", run.switches())
        .put("guaranteed", run.guaranteed())
        .put("chatters", run.chatters());
  }

  private void print(SelectedMethod selected, List<StoredRun> runs, List<Metric> further) {
    List<Metric> costs =
        Stream.concat(
                Stream.of(
                    Metrics.MIN_H,
                    Metrics.PATH_LENGTH,
                    Metrics.WEIGHTED_EFFORT,
                    Metrics.PEAK_INPUT),
                further.stream())
            .toList();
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
            further.stream().map(Metric::heading).toList(),
            "evaluations");
    runs.forEach(
        run ->
            table.row(
                StoredVectors.array(run.start()),
                ScenarioSummary.label(run.outcome(), selected.scenario())
                    + (run.certain() ? "" : " (uncertain)"),
                run.value(Metrics.TIME),
                StoredVectors.array(run.end()),
                costs.stream().map(run::value).toList(),
                run.evaluations()));
    console().print(selected.heading());
    console().print(table.toString());
    for (StoredRun run : runs) {
      if (!run.message().isEmpty()) {
        console()
            .print(
                "From " + Decimals.brief(StoredVectors.array(run.start())) + ": " + run.message());
      }
    }
    console().print(ScenarioSummary.runs(selected.scenario(), integrator.seed()));
  }
}
