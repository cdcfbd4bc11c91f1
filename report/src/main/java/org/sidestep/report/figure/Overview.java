package org.sidestep.report.figure;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.sidestep.internal.text.TypesetNumbers;
import org.sidestep.report.ranking.Outcomes;
import org.sidestep.report.ranking.ScenarioRanking;
import org.sidestep.report.ranking.ScenarioRanking.MethodResult;
import org.sidestep.report.ranking.Success;
import org.sidestep.report.svg.AxisRange;
import org.sidestep.report.svg.Figure;
import org.sidestep.report.svg.LegendEntry;
import org.sidestep.report.svg.Panel;
import org.sidestep.report.svg.Plot;
import org.sidestep.report.svg.ShareBars;
import org.sidestep.report.text.Prose;
import org.sidestep.results.Variant;

/** The figure with which a report opens: what each method does, and how often it succeeds. */
public final class Overview {
  private static final int MOST_SCENARIOS = 6;
  private static final String MISS = "misses by ";

  private Overview() {}

  /** For each scenario, the runs from one start and a bar for each method. */
  public static Figure of(List<ScenarioRanking> all) {
    List<ScenarioRanking> rankings = all.stream().limit(MOST_SCENARIOS).toList();
    boolean alone = rankings.size() == 1;
    int width = alone ? Plot.MEDIUM : Plot.SMALL;
    List<Panel> scenes = new ArrayList<>();
    List<LegendEntry> legend = new ArrayList<>();
    Set<String> notes = new LinkedHashSet<>();
    for (ScenarioRanking ranking : rankings) {
      List<DrawnRun> runs =
          DrawnRun.from(ranking, Portraits.legible(ranking), ranking.featuredStart());
      PlaneView view = PlaneView.around(ranking.comparison(), runs, List.of());
      scenes.add(Portraits.draw(view, view.axes(ranking.scenario().name(), width), runs).panel());
      legend.addAll(Portraits.legend(view, runs));
      if (alone) {
        notes.add(view.note());
      } else if (!view.note().isEmpty()) {
        notes.add(" Each scenario's own section explains its axes.");
        notes.add(
            view.isSlice()
                ? " A run that is projected on a slice can seem to cross the unsafe set."
                : "");
      }
      if (runs.size() < ranking.ran().size()) {
        notes.add(" Where there are many bodies, only the first methods are drawn.");
      }
      if (ranking.entries().stream().anyMatch(e -> e.survey().count(Outcomes.UNSAFE) > 0)) {
        legend.add(ShareBars.unsafeEntry());
      }
    }
    // The bars of a row of three start level.
    IntUnaryOperator tallest =
        i -> scenes.stream().skip(i - i % 3).limit(3).mapToInt(Panel::height).max().orElseThrow();
    List<Panel> panels =
        alone
            ? List.of(scenes.get(0), bars(rankings.get(0), width))
            : IntStream.range(0, scenes.size())
                .mapToObj(
                    i -> scenes.get(i).above(bars(rankings.get(i), width), tallest.applyAsInt(i)))
                .toList();
    return new Figure(
        "overview",
        "What each method does",
        "The paths are from the drawn start at which the outcomes differ most, and the bars are over the box."
            + (panels.stream().anyMatch(panel -> panel.body().contains(MISS))
                ? " A miss is the median distance from the goal of the runs that do not arrive."
                : "")
            + String.join("", notes)
            + (all.size() > rankings.size() ? " The other scenarios are in the table." : ""),
        panels,
        legend.stream().distinct().toList());
  }

  private static Panel bars(ScenarioRanking ranking, int width) {
    List<Variant> variants = ranking.comparison().variants();
    ShareBars bars =
        new ShareBars(
            Prose.capitalised(ranking.success().singular())
                + ", of "
                + TypesetNumbers.count(ranking.starts(), "start"),
            width,
            variants.stream().map(Variant::label).toList());
    double starts = ranking.starts();
    List<MethodResult> entries = new ArrayList<>(ranking.entries());
    entries.sort(Comparator.comparingInt(entry -> -entry.survey().arrivals()));
    for (MethodResult entry : entries) {
      double share = entry.survey().arrivals() / starts;
      double unsafe = entry.survey().count(Outcomes.UNSAFE) / starts;
      String figure =
          (entry.survey().undecided() > 0 ? "≥" : "") + ranking.share(entry.survey().arrivals());
      bars.add(entry.series(), share, unsafe, new AxisRange(0, 0), figure);
      double[] misses = ToleranceCurves.misses(entry).sorted().toArray();
      // Only where that stands for most of the runs that fail.
      if (ranking.success() == Success.ARRIVES
          && 2 * misses.length > starts - entry.survey().arrivals()) {
        bars.remark(
            entry.series(),
            share,
            unsafe,
            MISS + TypesetNumbers.rounded(misses[misses.length / 2], 2));
      }
    }
    for (Variant variant : variants) {
      if (ranking.entry(variant.label()).isEmpty()) {
        bars.add(
            ranking.series(variant),
            switch (variant.state()) {
              case NOT_APPLICABLE -> "does not apply";
              case FAILED -> "failed";
              case RAN -> "no safe start";
            });
      }
    }
    return bars.panel();
  }
}
