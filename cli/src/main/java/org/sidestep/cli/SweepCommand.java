package org.sidestep.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sidestep.InputException;
import org.sidestep.analysis.ParameterStudy;
import org.sidestep.analysis.Variation;
import org.sidestep.model.Box;
import org.sidestep.results.Csv;
import org.sidestep.results.RunFields;
import org.sidestep.results.SafeNames;
import org.sidestep.results.StoredRun;
import org.sidestep.scenario.Scenario;
import org.sidestep.sweep.Starts;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
    name = "sweep",
    description = "The outcomes from many starts over the box: the region of attraction.",
    footer = {
      "%nExamples:",
      "  sidestep sweep circle --method dcp --grid 100",
      "  sidestep sweep sphere --method cbf-qp --samples 1000 --csv starts.csv",
      "  sidestep sweep circle --grid 20 --vary k=0:30:31",
      "  sidestep sweep circle --grid 10 --vary hold=0.001:0.1:5:log",
      "  sidestep sweep gusts --grid 10 --vary truth.scale=0:3:13"
    })
final class SweepCommand extends MethodCommand {
  private static final List<String> BEFORE_END =
      List.of("outcome", "time", "min_h", "path_length", "effort", "peak_input", "evaluations");

  @CommandLine.Option(
      names = "--grid",
      order = 2,
      paramLabel = "N",
      description = "Start from the centres of N cells along each axis.")
  private @Nullable Integer grid;

  @CommandLine.Option(
      names = "--samples",
      order = 3,
      paramLabel = "N",
      description = "Start from N points of a Sobol sequence.")
  private @Nullable Integer samples;

  @CommandLine.Option(
      names = "--starts",
      order = 4,
      paramLabel = "FILE",
      description = GivenStarts.FILE_HELP)
  private @Nullable Path startsFile;

  @CommandLine.Option(
      names = "--vary",
      order = 5,
      paramLabel = "NAME=VALUES",
      description =
          "Repeat over an option, a parameter, hold or truth.KEY. VALUES is FROM:TO:COUNT, FROM:TO:COUNT:log, or a list with commas.")
  private @Nullable String vary;

  @CommandLine.Option(
      names = "--csv",
      order = 6,
      paramLabel = "FILE",
      description = "Write a row for each start as it finishes.")
  private @Nullable Path csv;

  @Mixin private IntegratorFlags integrator = new IntegratorFlags();
  @Mixin private Seeds seeds = new Seeds();
  @Mixin private OnlyFlag only = new OnlyFlag();

  @Override
  public Integer call() throws IOException {
    if (Stream.of(grid, samples, startsFile).filter(Objects::nonNull).count() != 1) {
      throw new InputException("sweep needs one of --grid N, --samples N and --starts FILE");
    }
    Scenario scenario = scenario();
    // There is one scenario, so a pattern takes it or is refused.
    only.among(List.of(scenario));
    VaryFlag varied = vary == null ? null : VaryFlag.of(vary);
    ParameterStudy series =
        varied == null
            ? new ParameterStudy(scenario, variant(), Variation.NONE)
            : ParameterStudy.over(scenario, variant(), varied.target().name(), varied.values());
    ParameterStudy.SweepPlan plan =
        new ParameterStudy.SweepPlan(
            integrator.integration(),
            integrator.seed(),
            seeds.count(),
            integrator.metrics(),
            threads());
    seeds.warnIfUnused(
        IntStream.range(0, series.size()).mapToObj(series::scenario),
        series.variant().method().isRandom(),
        console());
    Function<Box, Starts> layout = layout(scenario);
    boolean sampled = layout.apply(scenario.problem().region()).sampled();
    if (csv != null) {
      CsvStream.requireWritable(csv, name, startsFile);
    }
    List<ParameterStudy.SweepResult> results = new ArrayList<>();
    series.variant(0).design(series.scenario(0));
    try (CsvStream rows = csv == null ? null : CsvStream.open(csv, header(scenario, series))) {
      // The tuner sees only the model, so one tuning serves every real plant.
      SelectedMethod shared =
          series.quantity() == Variation.Quantity.TRUTH ? select(scenario, series.variant()) : null;
      for (int i = 0; i < series.size(); i++) {
        Scenario current = series.scenario(i);
        SelectedMethod selected = shared != null ? shared : select(current, series.variant(i));

        Starts starts = layout.apply(selected.scenario().problem().region());
        List<Object> value = series.isVaried() ? List.of(series.variation().value(i)) : List.of();
        double gain =
            SelectedMethod.gain(selected.design().method(), selected.design().options())
                .orElse(Double.NaN);
        try (Progress progress =
            console()
                .progress(
                    series.isVaried() ? "sweep " + (i + 1) + " of " + series.size() : "sweep")) {
          results.add(
              series.run(
                  i,
                  current,
                  selected.resolved(),
                  starts,
                  plan,
                  (row, share) -> {
                    if (rows != null && row.isPresent()) {
                      StoredRun run = row.get();
                      rows.add(
                          Csv.row(
                              value,
                              run.start(),
                              RunFields.of(run, BEFORE_END).values(),
                              run.end(),
                              gain,
                              run.message(),
                              RunFields.of(run, RunFields.added()).values()));
                    }
                    progress.advance(share);
                  }));
        }
      }
    }
    SweepSummary summary =
        new SweepSummary(series, results, sampled, integrator.seed(), plan.seeds());
    answer(summary.document(), () -> summary.print(console()));
    return Main.DONE;
  }

  /** The box may move with a parameter, so the starts are laid out anew for each sweep. */
  private Function<Box, Starts> layout(Scenario scenario) {
    if (startsFile != null) {
      Starts listed =
          Starts.of(GivenStarts.read(scenario, List.of(), startsFile, console()).states());
      return box -> listed;
    }
    if (grid != null) {
      int cells = NumberArguments.bounded("--grid", grid, 1, Integer.MAX_VALUE);
      return box -> Starts.grid(box, cells);
    }
    int count =
        NumberArguments.bounded("--samples", Objects.requireNonNull(samples), 1, Integer.MAX_VALUE);
    return box -> Starts.sobol(box, count);
  }

  private static String header(Scenario scenario, ParameterStudy series) {
    List<String> after = new ArrayList<>(BEFORE_END);
    scenario.states().forEach(state -> after.add("end_" + state));
    after.addAll(List.of("gain", "message"));
    after.addAll(RunFields.added());
    return Csv.header(
        series.isVaried()
            ? List.of(SafeNames.claim(series.name(), new HashSet<>(after)))
            : List.of(),
        scenario.states(),
        after);
  }
}
