package org.sidestep.cli;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sidestep.InputException;
import org.sidestep.compare.MethodVariant;
import org.sidestep.compare.TunedDesign;
import org.sidestep.compare.WorkerPool;
import org.sidestep.control.Design;
import org.sidestep.internal.text.Decimals;
import org.sidestep.results.StoredVectors;
import org.sidestep.scenario.Scenario;
import org.sidestep.tuning.BoundarySets;
import org.sidestep.tuning.CriticalGain;
import org.sidestep.tuning.CriticalGains;
import org.sidestep.tuning.Trial;
import org.sidestep.tuning.Tuner;
import org.sidestep.tuning.Tuning;
import picocli.CommandLine;
import picocli.CommandLine.Command;

@Command(
    name = "tune",
    description =
        "Chooses a method's gain or other options by sweeps, with the critical gains of DCP.",
    footer = {
      "%nExamples:",
      "  sidestep tune circle",
      "  sidestep tune peanut --nu 0.05 --json",
      "  sidestep tune my.toml --hold 0.01",
      "  sidestep tune circle --method circulation-qp"
    })
final class TuneCommand extends MethodCommand {

  @CommandLine.Option(
      names = "--nu",
      order = 2,
      paramLabel = "NU",
      description =
          "The ν of the paper's sufficient bound. Default: a tenth of the greatest ū_h on the set X.")
  private @Nullable Double nu;

  /** The paper's sets for one sign of the gain. */
  private record SetsForSign(String sign, BoundarySets sets, double nu) {}

  @Override
  public Integer call() throws IOException {
    if (nu != null && nu <= 0) {
      throw new InputException("--nu must be positive, not " + Decimals.format(nu));
    }
    if (typed("--results")) {
      throw new InputException("tune always runs the tuner, so it takes no --results");
    }
    Scenario scenario = scenario();
    MethodVariant variant = variant();
    Design design = variant.design(scenario);
    Tuning tuning;
    List<SetsForSign> sides = new ArrayList<>();
    Progress progress = console().progress("tune");
    try (progress) {
      tuning = WorkerPool.run(threads(), () -> Tuner.tune(design, scenario.study()));
      if (tuning.critical().isPresent()) {
        for (int sign : new int[] {1, -1}) {
          String name = sign > 0 ? "positive" : "negative";
          BoundarySets.of(scenario.problem(), sign)
              .map(sets -> new SetsForSign(name, sets, nu == null ? sets.defaultNu() : nu))
              .ifPresent(sides::add);
        }
      }
    }
    SelectedMethod selected =
        new SelectedMethod(
            scenario,
            new TunedDesign(
                tuning.design(), List.copyOf(tuning.chosen().options().keySet()), "", true, true));
    answer(document(selected, tuning, sides), () -> print(selected, tuning, sides));
    return Main.DONE;
  }

  private static JsonDocument document(
      SelectedMethod selected, Tuning tuning, List<SetsForSign> sides) {
    JsonDocument critical = new JsonDocument().put("positive", null).put("negative", null);
    tuning
        .critical()
        .ifPresent(
            gains ->
                critical
                    .put("positive", gains.positive().gain())
                    .put("negative", gains.negative().gain())
                    .put("positive_kind", gains.positive().kind().label())
                    .put("negative_kind", gains.negative().kind().label())
                    .put("positive_limit", gains.positive().limit())
                    .put("negative_limit", gains.negative().limit())
                    .put("positive_at", gains.positive().state())
                    .put("negative_at", gains.negative().state()));
    JsonDocument bounds = new JsonDocument();
    JsonDocument sets = new JsonDocument();
    for (SetsForSign side : sides) {
      bounds.put(side.sign(), side.sets().bound(side.nu()));
      sets.put(
          side.sign(),
          new JsonDocument()
              .put("nu", side.nu())
              .put("omega", arcs(side.sets().omega()))
              .put("X", arcs(side.sets().x()))
              .put("S", StoredVectors.lists(side.sets().s()))
              .put("Q", arcs(side.sets().q(side.nu()))));
    }
    return selected
        .document()
        .put("critical", critical)
        .put("works", tuning.works())
        .put("verdict", tuning.verdict())
        .put("chosen", document(tuning.chosen()))
        .put("untuned", document(tuning.untuned()))
        .put("trials", tuning.trials().stream().map(TuneCommand::document).toList())
        .put("bound", bounds)
        .put("sets", sets);
  }

  private static JsonDocument document(Trial trial) {
    return new JsonDocument()
        .put("gain", trial.gain())
        .put("pairs", trial.pairs())
        .put("starts", trial.starts())
        .put("arrived", trial.arrived())
        .put("unsafe", trial.unsafe())
        .put("uncertain", trial.uncertain())
        .put("peak_input", trial.peakInput())
        .put("median_peak_input", trial.medianPeakInput())
        .put("median_time", trial.medianTime())
        .put("options", trial.options())
        .put("mean_path", trial.meanPath());
  }

  private static List<List<List<Double>>> arcs(List<BoundarySets.Arc> arcs) {
    return arcs.stream().map(arc -> StoredVectors.lists(arc.points())).toList();
  }

  private void print(SelectedMethod selected, Tuning tuning, List<SetsForSign> sides) {
    console().print(selected.heading() + "\n" + tuning.verdict() + "\n");
    tuning
        .critical()
        .ifPresentOrElse(
            gains -> {
              TextTable table =
                  new TextTable(
                      "sign of k", "critical gain", "last stable point", "paper's bound", "with ν");
              critical(table, "positive", gains.positive(), sides);
              critical(table, "negative", gains.negative(), sides);
              console().print(table + "\n");
            },
            () ->
                CriticalGains.whyNotApplicable(tuning.design().problem())
                    .filter(reason -> !Double.isNaN(tuning.gain()))
                    .ifPresent(
                        reason ->
                            console().print("No critical gain is computed: " + reason + ".\n")));
    List<String> tuned = List.copyOf(tuning.chosen().options().keySet());
    List<Trial> shown =
        Stream.concat(
                Stream.of(tuning.untuned()),
                Stream.concat(tuning.trials().stream(), Stream.of(tuning.chosen())))
            .distinct()
            .toList();
    boolean doubts = shown.stream().anyMatch(trial -> trial.uncertain() > 0);
    TextTable trials =
        new TextTable(
            tuned,
            "arrived",
            "unsafe",
            TextTable.when(doubts, "uncertain"),
            "mean path",
            "median time",
            "median peak input",
            "greatest input",
            "");
    shown.forEach(
        trial ->
            trials.row(
                tuned.stream().map(option -> trial.options().getOrDefault(option, "-")).toList(),
                trial.arrived() + " of " + trial.starts(),
                trial.unsafe(),
                TextTable.when(doubts, trial.uncertain()),
                trial.meanPath(),
                trial.medianTime(),
                trial.medianPeakInput(),
                trial.peakInput(),
                trial.equals(tuning.chosen()) ? "chosen" : ""));
    console().print(trials.toString());
    for (SetsForSign side : sides) {
      TextTable sets = new TextTable("set", "on the boundary, for a " + side.sign() + " k");
      sets.row("Ω", ends(side.sets().omega()));
      sets.row("X", ends(side.sets().x()));
      sets.row("S", joined(side.sets().s().stream().map(Decimals::brief)));
      sets.row("Q", ends(side.sets().q(side.nu())));
      console().print("\n" + sets);
    }
  }

  private static void critical(
      TextTable table, String sign, CriticalGain gain, List<SetsForSign> sides) {
    String value =
        switch (gain.kind()) {
          case NONE_NEEDED -> "none is needed";
          case NONE_SUFFICES -> "none suffices";
          case LEAVES_REGION -> Decimals.brief(gain.gain()) + ", within the region";
          case SADDLE_NODE -> String.format(Locale.ROOT, "%.7g", gain.gain());
        };
    List<Double> bound =
        sides.stream()
            .filter(side -> side.sign().equals(sign))
            .findFirst()
            .map(side -> List.of(side.sets().bound(side.nu()), side.nu()))
            .orElse(List.of(Double.NaN, Double.NaN));
    table.row(
        sign,
        value,
        gain.state().isEmpty() ? "-" : Decimals.brief(StoredVectors.array(gain.state())),
        bound);
  }

  private static String ends(List<BoundarySets.Arc> arcs) {
    return joined(
        arcs.stream()
            .map(BoundarySets.Arc::points)
            .map(
                points ->
                    Decimals.brief(points.get(0))
                        + " to "
                        + Decimals.brief(points.get(points.size() - 1))));
  }

  private static String joined(Stream<String> parts) {
    String text = parts.collect(Collectors.joining("; "));
    return text.isEmpty() ? "empty" : text;
  }
}
