package org.sidestep.cli;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.sidestep.analysis.ParameterStudy;
import org.sidestep.analysis.ParameterStudy.SweepResult;
import org.sidestep.analysis.Variation;
import org.sidestep.compare.RunMaker;
import org.sidestep.internal.text.Decimals;
import org.sidestep.simulation.Outcome;
import org.sidestep.simulation.Run;
import org.sidestep.sweep.Tally;

/** The tallies of a sweep, or of a series of them, as JSON and as text. */
record SweepSummary(
    ParameterStudy series, List<SweepResult> rows, boolean sampled, long seed, int seeds) {
  JsonDocument document() {
    JsonDocument document =
        new JsonDocument()
            .put("scenario", series.scenario().id())
            .put("method", series.variant().method().name())
            .putAll(ScenarioSummary.document(series.scenario()))
            .putAll(ScenarioSummary.runsDocument(series.scenario(), seed))
            .put("seeds", seeds);
    if (!series.isVaried()) {
      return document.putAll(counts(rows.get(0)));
    }
    document
        .put("vary", series.name())
        .put(
            "sweeps",
            rows.stream()
                .map(row -> new JsonDocument().put("value", row.value()).putAll(counts(row)))
                .toList());
    series
        .safeLimitName()
        .ifPresent(name -> document.put(name, ParameterStudy.largestSafeValue(rows)));
    return document;
  }

  private JsonDocument counts(SweepResult row) {
    Tally tally = row.tally();
    JsonDocument outcomes = new JsonDocument();
    tally.outcomes().forEach((outcome, count) -> outcomes.put(outcome.label(), count));
    JsonDocument document =
        SelectedMethod.settings(series.variant().method(), row.options(), row.tuned(), row.hold())
            .put("starts", tally.starts())
            .put("skipped", tally.skipped())
            .put("outcomes", outcomes)
            .put("uncertain", tally.uncertain());
    if (sampled) {
      JsonDocument intervals = new JsonDocument();
      shown(List.of(row))
          .forEach(
              outcome ->
                  intervals.put(
                      outcome.label(),
                      List.of(tally.interval(outcome).low(), tally.interval(outcome).high())));
      document.put("intervals", intervals);
    }
    row.means().forEach((metric, mean) -> document.put("mean_" + metric.name(), mean));
    return document
        .put("unguaranteed", tally.unguaranteed())
        .put("chattering", tally.chattering())
        .put("budget_spent", tally.budgetSpent())
        .put("min_h", tally.leastBarrier())
        .put("mean_time", cost(tally, tally.meanTime()))
        .put("peak_input", cost(tally, tally.peakInput()))
        .put("message", describe(tally.firstFailure()))
        .put("doubt", describe(tally.firstUncertain()));
  }

  private static String describe(Optional<Run> first) {
    return first
        .map(run -> "from " + Decimals.brief(run.start()) + ": " + run.message())
        .orElse("");
  }

  /** Goal and unsafe always, and the other outcomes if they occurred. */
  private static List<Outcome> shown(List<SweepResult> rows) {
    return Arrays.stream(Outcome.values())
        .filter(
            outcome ->
                outcome == Outcome.GOAL
                    || outcome == Outcome.UNSAFE
                    || rows.stream().anyMatch(row -> row.tally().count(outcome) > 0))
        .toList();
  }

  void print(Console console) {
    if (series.isVaried()) {
      printSeries(console);
    } else {
      printOne(console, rows.get(0));
    }
    for (SweepResult row : rows) {
      String at =
          series.isVaried()
              ? "At "
                  + series.name()
                  + " = "
                  + (row.value() instanceof Double number ? Decimals.brief(number) : row.value())
                  + ": "
              : "";
      Tally tally = row.tally();
      if (tally.unguaranteed() > 0) {
        console.print(
            at
                + Decimals.count(tally.unguaranteed(), "safe start")
                + " outside the guarantee: the enforced barrier is negative there.");
      }
      if (tally.chattering() > 0) {
        console.print(
            at + Decimals.count(tally.chattering(), "run") + " in which the input chatters.");
      }
      if (tally.firstFailure().isPresent()) {
        console.print(at + "First failure, " + describe(tally.firstFailure()));
      }
      if (tally.uncertain() > 0) {
        console.print(
            at
                + Decimals.count(tally.uncertain(), "uncertain run")
                + ", which no share counts as a success or as safe."
                + (tally.firstUncertain().equals(tally.firstFailure())
                    ? ""
                    : " The first, " + describe(tally.firstUncertain())));
      }
    }
    if (seeds > 1
        && IntStream.range(0, series.size())
            .anyMatch(
                i -> RunMaker.isRandom(series.variant().method(), series.scenario(i).truth()))) {
      console.print(
          "Where the plant or the method is random, each start counts once for each of "
              + seeds
              + " seeds.");
    }
    console.print(ScenarioSummary.runs(series.scenario(), seed));
  }

  private void printOne(Console console, SweepResult row) {
    Tally tally = row.tally();
    boolean doubts = tally.uncertain() > 0;
    TextTable table =
        new TextTable(
            "outcome",
            "starts",
            TextTable.when(doubts, "of which uncertain"),
            "share",
            sampled ? List.of("95% interval") : List.of());
    shown(rows)
        .forEach(
            outcome ->
                table.row(
                    ScenarioSummary.label(outcome.label(), series.scenario()),
                    tally.count(outcome),
                    TextTable.when(doubts, tally.uncertain(outcome)),
                    share(tally, outcome),
                    interval(tally, outcome)));
    console.print(
        SelectedMethod.heading(
            series.scenario(), series.variant().method(), row.options(), row.tuned()));
    console.print(
        Decimals.count(tally.starts(), "start")
            + " run, and "
            + tally.skipped()
            + " skipped as not safe");
    console.print(table.toString());
    if (tally.confirmed(Outcome.GOAL) > 0) {
      console.print(
          "Over the runs that succeed: mean time "
              + Decimals.brief(tally.meanTime())
              + ", greatest input "
              + Decimals.brief(tally.peakInput())
              + row.means().entrySet().stream()
                  .map(
                      mean ->
                          ", mean "
                              + mean.getKey().heading()
                              + " "
                              + Decimals.brief(mean.getValue()))
                  .collect(Collectors.joining())
              + ".");
    }
  }

  private void printSeries(Console console) {
    List<Outcome> outcomes = shown(rows);
    boolean doubts = rows.stream().anyMatch(row -> row.tally().uncertain() > 0);

    List<String> tuned = rows.stream().flatMap(row -> row.tuned().stream()).distinct().toList();
    TextTable table =
        new TextTable(
            series.name(),
            tuned.stream().map(option -> option + " (auto)").toList(),
            "starts",
            "skipped",
            outcomes.stream()
                .map(outcome -> ScenarioSummary.label(outcome.label(), series.scenario()))
                .toList(),
            TextTable.when(doubts, "of which uncertain"),
            "share",
            sampled ? List.of("95% interval") : List.of(),
            "least h",
            "mean time",
            "peak input",
            rows.get(0).means().keySet().stream()
                .map(metric -> "mean " + metric.heading())
                .toList());
    for (SweepResult row : rows) {
      Tally tally = row.tally();
      table.row(
          row.value(),
          tuned.stream().map(row.options()::text).toList(),
          tally.starts(),
          tally.skipped(),
          outcomes.stream().map(tally::count).toList(),
          TextTable.when(doubts, tally.uncertain()),
          share(tally, Outcome.GOAL),
          interval(tally, Outcome.GOAL),
          tally.leastBarrier(),
          cost(tally, tally.meanTime()),
          cost(tally, tally.peakInput()),
          List.copyOf(row.means().values()));
    }
    Map<String, String> fixed = new LinkedHashMap<>(rows.get(0).options().values());
    fixed
        .keySet()
        .removeIf(
            name ->
                tuned.contains(name)
                    || (series.quantity() == Variation.Quantity.OPTION
                        && name.equals(series.name())));
    console.print(
        series.scenario().name()
            + ": "
            + SelectedMethod.describe(series.variant().method().name(), fixed, List.of())
            + "\n"
            + ScenarioSummary.text(series.scenario()));
    console.print(table.toString());
    if (series.quantity() == Variation.Quantity.HOLD) {
      double hold = ParameterStudy.largestSafeValue(rows);
      console.print(
          hold > 0
              ? "The longest hold tried that is safe, as are all shorter ones, is "
                  + Decimals.brief(hold)
                  + ": a rate of "
                  + Decimals.brief(1 / hold)
                  + " ticks a unit of time."
              : "The shortest hold tried is not shown to be safe from every start.");
    } else if (series.quantity() == Variation.Quantity.TRUTH) {
      double largest = ParameterStudy.largestSafeValue(rows);
      console.print(
          Double.isNaN(largest)
              ? "The smallest " + series.name() + " tried is not shown to be safe from every start."
              : "The largest "
                  + series.name()
                  + " tried that is safe, as are all smaller ones, is "
                  + Decimals.brief(largest)
                  + ".");
    }
  }

  /** A cost over the runs that arrive is not 0 when none does. */
  private static double cost(Tally tally, double value) {
    return tally.confirmed(Outcome.GOAL) == 0 ? Double.NaN : value;
  }

  private static String share(Tally tally, Outcome outcome) {
    return Decimals.percent(tally.starts() == 0 ? Double.NaN : tally.share(outcome));
  }

  private List<String> interval(Tally tally, Outcome outcome) {
    return sampled
        ? List.of(
            Decimals.percent(tally.interval(outcome).low())
                + " to "
                + Decimals.percent(tally.interval(outcome).high()))
        : List.of();
  }
}
