package org.sidestep.report.figure;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.sidestep.internal.text.TypesetNumbers;
import org.sidestep.report.ranking.MethodStyles;
import org.sidestep.report.ranking.ScenarioRanking;
import org.sidestep.report.ranking.Success;
import org.sidestep.report.svg.Axis;
import org.sidestep.report.svg.AxisRange;
import org.sidestep.report.svg.Figure;
import org.sidestep.report.svg.LegendEntry;
import org.sidestep.report.svg.Panel;
import org.sidestep.report.svg.Pen;
import org.sidestep.report.svg.Plot;
import org.sidestep.report.svg.PlotPoint;
import org.sidestep.report.svg.ShareBars;
import org.sidestep.report.text.Prose;
import org.sidestep.results.Comparison;
import org.sidestep.results.RankedMethod;
import org.sidestep.results.StoredRange;
import org.sidestep.results.StoredSuite;
import org.sidestep.results.SuiteRanking;
import org.sidestep.results.Variant;
import org.sidestep.results.metric.Metric;
import org.sidestep.results.metric.Metrics;

/**
 * The figures of a suite: its ranking, its performance profiles, and a thumbnail of each scenario.
 */
public record SuiteFigures(StoredSuite suite, SuiteRanking ranking, MethodStyles styles) {
  private static final int THUMBNAIL = 176;
  private static final int TALL_THUMBNAIL = 130;

  /** The name of one of the suite's figures or tables. No scenario's id holds a dot. */
  public String id(String part) {
    return "suite." + suite.id() + "--" + part;
  }

  /** The suite's name in a title, which may be copied without the page's warning. */
  public String name() {
    return suite.name() + (ranking.partial().isEmpty() ? "" : " (partial)");
  }

  /** What success is called: arriving, unless the suite has other tasks too. */
  public String verb() {
    List<Success> kinds =
        suite.scenarios().stream().map(c -> Success.of(c.scenario())).distinct().toList();
    return kinds.size() == 1 ? kinds.get(0).singular() : "succeeds";
  }

  /** A bar for each method in order of rank, beside the profile of path lengths. */
  public Figure overview() {
    ShareBars bars =
        new ShareBars(
            Prose.capitalised(verb())
                + ", of "
                + TypesetNumbers.count(ranking.problems(), "problem"),
            Plot.MEDIUM,
            ranking.rows().stream().map(RankedMethod::label).toList());
    double problems = ranking.problems();
    for (RankedMethod row : ranking.rows()) {
      if (row.runs() == 0) {
        bars.add(styles.of(row.label()), row.missing() > 0 ? "not run yet" : "runs on none");
      } else {
        StoredRange interval = row.arrivalIntervalOfAll();
        bars.add(
            styles.of(row.label()),
            row.arrivals() / problems,
            row.unsafe() / problems,
            new AxisRange(interval.low(), interval.high()),
            (row.uncertain() + row.missing() > 0 ? "≥" : "")
                + TypesetNumbers.percent(row.arrivals(), ranking.problems())
                + "%");
        if (row.missing() == 0 && row.runs() < ranking.problems()) {
          bars.remark(
              styles.of(row.label()),
              interval.high(),
              row.unsafe() / problems,
              "applies to " + row.runs());
        }
      }
    }
    boolean unsafe = ranking.rows().stream().anyMatch(row -> row.unsafe() > 0);
    return new Figure(
        id("ranking"),
        name() + ": the ranking",
        "A problem is one start of one scenario, and one to which a method does not apply counts against"
            + " it here. Whiskers are 95% intervals. The profile shows the share of problems that a method"
            + " solves with a path at most so many times the shortest that any method found.",
        List.of(bars.panel(), profile("path", Metrics.PATH_LENGTH, Plot.MEDIUM)),
        unsafe ? List.of(ShareBars.unsafeEntry()) : List.of());
  }

  /** The performance profiles of path, time and effort. */
  public Figure profiles() {
    return new Figure(
        id("profiles"),
        name() + ": performance profiles",
        "The share of problems that a method solves at a cost of at most so many times the least of any"
            + " method. A curve starts at the share on which the method is best, and ends at the share that it solves.",
        List.of(
            profile("path", Metrics.PATH_LENGTH, Plot.SMALL),
            profile("time", Metrics.TIME, Plot.SMALL),
            profile("effort", Metrics.WEIGHTED_EFFORT, Plot.SMALL)),
        ran().map(row -> styles.of(row.label()).legendEntry()).toList());
  }

  private Panel profile(String cost, Metric metric, int width) {
    Function<RankedMethod, DoubleStream> finite =
        row -> row.ratios(metric).filter(Double::isFinite);
    double worst = ran().flatMapToDouble(finite).max().orElse(1);
    Axis x = Axis.log(cost + " over the least", DoubleStream.of(1, Math.max(5.1, 1.1 * worst)));
    Plot plot =
        Plot.of(
                "",
                x,
                Axis.linear("problems solved (%)", new AxisRange(-4, 104)),
                width,
                0.5 * width)
            .grid();
    ran()
        .forEach(
            row -> {
              Pen pen = styles.of(row.label()).pen();
              plot.steps(
                  new PlotPoint(1, 0),
                  finite.apply(row).toArray(),
                  100.0 / ranking.problems(),
                  row.equals(ranking.rows().get(0)) ? pen.withWidth(2.8) : pen);
            });
    return plot.panel();
  }

  /** Each scenario from its first start. The paths of a team are those of one method alone. */
  public Figure thumbnails() {
    List<Panel> panels = new ArrayList<>();
    List<LegendEntry> methods = new ArrayList<>();
    List<LegendEntry> marks = new ArrayList<>();
    boolean teams = false;
    boolean tall =
        suite.scenarios().stream()
            .map(c -> PlaneView.around(c, List.of(), List.of()))
            .allMatch(
                view -> view.hasEqualScales() && view.up().length() > 2 * view.across().length());
    for (Comparison comparison : suite.scenarios()) {
      ScenarioRanking scenario = new ScenarioRanking(comparison, null, styles);
      boolean team = comparison.geometry().bodies() != null;
      teams |= team;
      List<Variant> shown =
          ran()
              .flatMap(
                  row ->
                      scenario.ran().stream()
                          .filter(
                              v ->
                                  v.id().equals(row.id())
                                      && !v.runs().isEmpty()
                                      && v.runs().get(0).attempted()))
              .limit(team ? 1 : Long.MAX_VALUE)
              .toList();
      List<DrawnRun> runs = new ArrayList<>();
      for (Variant variant : shown) {
        Pen pen = scenario.series(variant).pen().withWidth(runs.isEmpty() && !team ? 2.2 : 1);
        runs.add(DrawnRun.of(comparison, variant, 0, pen));
        methods.add(scenario.series(variant).legendEntry());
      }
      PlaneView view = PlaneView.around(comparison, runs, List.of());
      String name = comparison.scenario().name();
      panels.add(
          Portraits.draw(
                  view,
                  tall
                      ? view.thumbnail(name, TALL_THUMBNAIL, 2.4 * TALL_THUMBNAIL)
                      : view.thumbnail(name, THUMBNAIL, THUMBNAIL),
                  runs)
              .panel());
      marks.addAll(Portraits.legend(view, runs));
    }
    return new Figure(
        id("scenarios"),
        suite.name() + ": each scenario",
        "The runs from its first start. Each has its own scales, and one with more than two states is projected on a slice."
            + (teams
                ? " Where there are bodies, only the method that ranks highest is drawn."
                : ""),
        panels,
        Stream.concat(methods.stream(), marks.stream()).distinct().toList());
  }

  private Stream<RankedMethod> ran() {
    return ranking.rows().stream().filter(row -> row.runs() > 0);
  }
}
