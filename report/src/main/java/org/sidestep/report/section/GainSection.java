package org.sidestep.report.section;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import org.sidestep.internal.text.TypesetNumbers;
import org.sidestep.report.figure.DrawnRun;
import org.sidestep.report.figure.OptionCurve;
import org.sidestep.report.figure.PlaneView;
import org.sidestep.report.figure.Portraits;
import org.sidestep.report.figure.Signals;
import org.sidestep.report.page.Block;
import org.sidestep.report.page.Block.Paragraph;
import org.sidestep.report.ranking.Measure;
import org.sidestep.report.ranking.Outcomes;
import org.sidestep.report.ranking.ScenarioRanking;
import org.sidestep.report.svg.Axis;
import org.sidestep.report.svg.AxisRange;
import org.sidestep.report.svg.Figure;
import org.sidestep.report.svg.LegendEntry;
import org.sidestep.report.svg.Panel;
import org.sidestep.report.svg.Pen;
import org.sidestep.report.svg.Plot;
import org.sidestep.report.svg.PlotPoint;
import org.sidestep.report.svg.Series;
import org.sidestep.report.text.Prose;
import org.sidestep.results.StoredGainStudy;
import org.sidestep.results.StoredRun;
import org.sidestep.results.StoredTally;
import org.sidestep.results.Variant;
import org.sidestep.results.metric.Metrics;

/** What the gain does on one scenario: the equilibria that it removes, and what it costs. */
final class GainSection {
  private static final Pen CRITICAL = Pen.solid("#777777", 1).withDash("2 2");

  private GainSection() {}

  static Optional<Block.Section> of(ScenarioRanking ranking) {
    List<Block> blocks = new ArrayList<>();

    StoredGainStudy study = ranking.comparison().gainStudy();
    for (Variant variant : ranking.ran()) {
      if (study != null && variant.id().equals(study.variant())) {
        Series series = ranking.series(variant);
        blocks.add(verdict(study, series, ranking.scenario().hold() > 0));
        if (!study.branches().isEmpty()) {
          blocks.add(new Block.FigureBlock(branches(ranking, study, series)));
        }
        if (!study.contrast().isEmpty()) {
          blocks.add(new Block.FigureBlock(contrast(ranking, study, series)));
        }
      }
    }
    List<OptionCurve> gains = OptionCurve.of(ranking, true);
    if (!gains.isEmpty()) {
      peakInputSentence(gains.get(0))
          .ifPresent(
              peakInputSentence -> blocks.add(new Paragraph("Peak input.", peakInputSentence)));
      blocks.add(new Block.FigureBlock(costs(ranking, gains)));
      blocks.add(
          Block.Fold.of("These runs as a table", OptionCurve.table(ranking, "gains", gains)));
    }
    return blocks.isEmpty()
        ? Optional.empty()
        : Optional.of(new Block.Section(ranking.id("gain"), "The gain", blocks));
  }

  private static Paragraph verdict(StoredGainStudy study, Series series, boolean held) {
    double critical = study.gain() < 0 ? study.negative() : study.positive();
    boolean enough = critical == 0 || Math.abs(study.gain()) > Math.abs(critical);
    return new Paragraph(
        "Critical gain.",
        ("To leave no stable equilibrium on the boundary, " + need("positive", study.positive()))
            + (", and " + need("negative", study.negative()) + ".")
            + (held ? " That is for continuous control." : "")
            + (" Here "
                + series.label()
                + " runs with k = "
                + TypesetNumbers.rounded(study.gain(), 6))
            + (enough
                ? ", which is enough for that. Saddles can remain, so at best it arrives from almost"
                    + " every start."
                : ", which is not enough."));
  }

  private static String need(String sign, double critical) {
    if (!Double.isFinite(critical)) {
      return "no " + sign + " k is enough";
    }
    return critical == 0
        ? "any " + sign + " k will do"
        : ("a " + sign + " k must be " + (critical > 0 ? "above " : "below "))
            + TypesetNumbers.rounded(critical, 6);
  }

  private static Figure branches(ScenarioRanking ranking, StoredGainStudy study, Series series) {
    PlaneView plane = PlaneView.ofBox(ranking.comparison());
    List<LegendEntry> legend = new ArrayList<>();
    study
        .branches()
        .forEach(branch -> legend.add(LegendEntry.line(branch.stability(), pen(branch))));
    if (critical(study).findAny().isPresent()) {
      legend.add(LegendEntry.line("critical gain", CRITICAL));
    }
    legend.add(LegendEntry.line("the gain of " + series.label(), series.pen()));
    return new Figure(
        ranking.id("bifurcation"),
        ranking.scenario().name() + ": boundary equilibria against the gain",
        "The two coordinates of each equilibrium on the boundary. A stable one vanishes where its"
            + " branch meets a branch of saddles.",
        List.of(
            branchPanel(study, series, plane.symbol(0), StoredGainStudy.BranchPoint::x),
            branchPanel(study, series, plane.symbol(1), StoredGainStudy.BranchPoint::y)),
        legend.stream().distinct().toList());
  }

  private static Panel branchPanel(
      StoredGainStudy study,
      Series series,
      String label,
      ToDoubleFunction<StoredGainStudy.BranchPoint> coordinate) {
    List<StoredGainStudy.BranchPoint> all =
        study.branches().stream().flatMap(branch -> branch.points().stream()).toList();
    AxisRange gains =
        AxisRange.of(DoubleStream.concat(all.stream().mapToDouble(p -> p.gain()), critical(study)));
    double reach = 2.2 * Math.max(Math.abs(study.positive()), Math.abs(study.negative()));
    AxisRange shown = reach > 0 ? gains.within(new AxisRange(-reach, reach)) : gains;
    Axis x = Axis.linear("k", shown.with(1.1 * study.gain()));
    Axis y = Axis.linear(label, AxisRange.of(all.stream().mapToDouble(coordinate)).padded(0.12));
    Plot plot = Plot.of("", x, y, Plot.MEDIUM, 230).grid();
    plot.vertical(study.gain(), series.pen());
    for (double gain : critical(study).toArray()) {
      plot.vertical(gain, CRITICAL);
      PlotPoint top = new PlotPoint(gain, y.range().at(0.95));
      plot.label(top, new PlotPoint(0.99 * gain, top.y()), TypesetNumbers.rounded(gain, 5), "");
    }
    for (StoredGainStudy.EquilibriumBranch branch : study.branches()) {
      plot.line(
          branch.points().stream()
              .map(p -> new PlotPoint(p.gain(), coordinate.applyAsDouble(p)))
              .toList(),
          pen(branch));
    }
    return plot.panel();
  }

  private static DoubleStream critical(StoredGainStudy study) {
    return DoubleStream.of(study.negative(), study.positive())
        .filter(gain -> gain != 0 && Double.isFinite(gain));
  }

  private static Pen pen(StoredGainStudy.EquilibriumBranch branch) {
    return switch (branch.stability()) {
      case "stable" -> Pen.solid(Pen.INK, 2.6);
      case "saddle" -> Pen.solid(Pen.INK, 1.2).withDash("6 3");
      case "unstable" -> Pen.solid(Pen.INK, 1.2).withDash("1.5 3");
      default -> Pen.solid("#888888", 1.2);
    };
  }

  private static Figure contrast(ScenarioRanking ranking, StoredGainStudy study, Series series) {
    List<LegendEntry> legend = new ArrayList<>();
    List<String> endings = new ArrayList<>();
    List<DrawnRun> runs = new ArrayList<>();
    for (StoredGainStudy.GainRun trial : study.contrast()) {
      StoredRun run = trial.run();
      String gain = "k = " + TypesetNumbers.rounded(trial.gain(), 6);
      Pen pen = runs.isEmpty() ? new Pen("#999999", 5, "", series.cssClass()) : series.pen();
      runs.add(DrawnRun.ofStates(ranking.comparison(), run, pen));
      legend.add(LegendEntry.line(series.label() + " at " + gain, pen));
      endings.add(
          run.arrived()
              ? "with "
                  + gain
                  + " it "
                  + ranking.success().singular()
                  + ", by t = "
                  + TypesetNumbers.measured(run.value(Metrics.TIME))
              : ("with " + gain + " it ends " + Outcomes.phrase(run.verdict()))
                  + (", at " + RunTables.place(run.end())));
    }
    PlaneView plane = PlaneView.ofStates(ranking.comparison(), runs, List.of());
    Plot plot = Portraits.draw(plane, plane.axes("", Plot.MEDIUM), runs);
    legend.addAll(Portraits.legend(plane, runs));
    List<Panel> panels = new ArrayList<>(List.of(plot.panel()));
    if (!ranking.scenario().formulas().lyapunov().isEmpty()) {
      panels.add(
          new Signals(ranking.scenario(), runs, Plot.MEDIUM, plot.dataHeight(), List.of())
              .lyapunov());
    }
    return new Figure(
        ranking.id("contrast"),
        ranking.scenario().name() + ": either side of the critical gain",
        (series.label() + " from " + TypesetNumbers.point(runs.get(0).run().start()) + ": ")
            + Prose.sentence(String.join("; ", endings)),
        panels,
        legend);
  }

  /** The worst peak input with no gain, with the gain as set, and with the largest gain tried. */
  static Optional<String> peakInputSentence(OptionCurve gain) {
    List<String> clauses = new ArrayList<>();
    double own = gain.sensitivity().value();
    for (double value : DoubleStream.of(0, own, gain.furthest().value()).distinct().toArray()) {
      gain.at(value)
          .filter(tally -> OptionCurve.arrivals(tally) > 0)
          .ifPresent(
              tally ->
                  clauses.add(
                      TypesetNumbers.measured(tally.greatestPeakInput())
                          + (" at " + gain.setting(value))
                          + (" ("
                              + OptionCurve.share(tally)
                              + " "
                              + gain.success().plural()
                              + ")")));
    }
    String runs = "Over the runs of " + gain.series().label() + " that " + gain.success().plural();
    return clauses.size() < 2
        ? Optional.empty()
        : Optional.of(runs + ", the greatest ‖u‖ is " + Prose.list(clauses) + ".");
  }

  private static Figure costs(ScenarioRanking ranking, List<OptionCurve> gains) {
    return new Figure(
        ranking.id("gains"),
        ranking.scenario().name() + ": what the gain buys and costs",
        OptionCurve.startsNote(ranking, gains)
            + " Costs are over the runs that "
            + ranking.success().plural()
            + ", which differ from gain to gain.",
        List.of(
            OptionCurve.arrivalPlot(gains).panel(),
            OptionCurve.costPlot(gains, "worst peak input", StoredTally::greatestPeakInput).panel(),
            (Measure.TIME.appliesTo(ranking.success())
                    ? OptionCurve.costPlot(gains, "median time to goal", StoredTally::medianTime)
                    : OptionCurve.costPlot(gains, "median effort", StoredTally::shownEffort))
                .panel()),
        OptionCurve.legend(gains));
  }
}
