package org.sidestep.report.figure;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.sidestep.internal.text.TypesetNumbers;
import org.sidestep.report.page.Block;
import org.sidestep.report.ranking.Outcomes;
import org.sidestep.report.ranking.ScenarioFacts;
import org.sidestep.report.ranking.ScenarioRanking;
import org.sidestep.report.svg.Axis;
import org.sidestep.report.svg.AxisRange;
import org.sidestep.report.svg.Figure;
import org.sidestep.report.svg.LegendEntry;
import org.sidestep.report.svg.Marker;
import org.sidestep.report.svg.Panel;
import org.sidestep.report.svg.Pen;
import org.sidestep.report.svg.Plot;
import org.sidestep.report.svg.PlotPoint;
import org.sidestep.report.text.Symbol;
import org.sidestep.results.StoredScenario;
import org.sidestep.results.StoredTrace;
import org.sidestep.results.metric.Metrics;

/** The barrier, the CLF, the input and the states against time, from one start. */
public final class Signals {
  private static final int MOST_STARTS = 12;
  private static final int MOST_COMPONENTS = 6;
  private static final Pen LIMIT = Pen.solid("#777777", 0.9);
  private static final Pen CURSOR = Pen.solid(Pen.INK, 1.2);
  private static final String LINE_NOTE =
      "A line stops where its run succeeds or fails, unless it leaves the frame first.";

  private final StoredScenario scenario;
  private final List<DrawnRun> runs;
  private final int width;
  private final double height;
  private final List<Double> frames;
  private final Axis time;

  /**
   * The signals of some runs.
   *
   * @param frames the times at which a playback shows its cursor; empty for none
   */
  public Signals(
      StoredScenario scenario, List<DrawnRun> runs, int width, double height, List<Double> frames) {
    this.scenario = scenario;
    this.runs = runs.stream().filter(run -> !run.run().trace().t().isEmpty()).toList();
    this.width = width;
    this.height = height;
    this.frames = frames;
    double duration = frames.isEmpty() ? duration(scenario, runs) : frames.get(frames.size() - 1);
    time = Axis.linear("time", new AxisRange(-0.02 * duration, 1.04 * duration));
  }

  /** What the playback leaves out: each input and state, and the other starts. */
  public static List<Block> more(ScenarioRanking ranking) {
    if (ranking.ran().stream().allMatch(variant -> variant.runs().isEmpty())) {
      return List.of();
    }
    int featured = ranking.featuredStart();
    StoredScenario scenario = ranking.scenario();
    List<Block> blocks = new ArrayList<>();
    if (scenario.states().size() != 2 || !scenario.limits().isEmpty()) {
      boolean cut = Math.max(scenario.states().size(), scenario.inputs()) > MOST_COMPONENTS;
      String note =
          (scenario.limits().isEmpty() ? "" : " Grey lines mark the limits.")
              + (cut ? " The first " + MOST_COMPONENTS + " of each are drawn." : "");
      Figure figure =
          figure(ranking, featured, "components", "inputs and states", note, Signals::components);
      blocks.add(
          new Block.Fold(
              "Each input and state against time", List.of(new Block.FigureBlock(figure))));
    }
    List<Block> others =
        IntStream.range(0, ranking.comparison().starts().size())
            .filter(i -> i != featured)
            .limit(MOST_STARTS - 1)
            .<Block>mapToObj(i -> new Block.FigureBlock(figure(ranking, i)))
            .toList();
    if (!others.isEmpty()) {
      blocks.add(
          new Block.Fold(
              "Signals from " + TypesetNumbers.count(others.size(), "more start"), others));
    }
    return blocks;
  }

  /**
   * The time that is shown: a little past the last arrival, even if other runs go on. If anything
   * depends on time, it is all of it.
   */
  static double duration(StoredScenario scenario, List<DrawnRun> runs) {
    double last = runs.stream().mapToDouble(DrawnRun::duration).max().orElse(0);
    double lastArrival =
        runs.stream()
            .filter(run -> run.succeeded() || run.run().outcome().equals(Outcomes.UNSAFE))
            .mapToDouble(run -> run.run().value(Metrics.TIME))
            .max()
            .orElse(0);
    boolean whole =
        lastArrival == 0 || scenario.timeVarying() || runs.stream().noneMatch(DrawnRun::succeeded);
    double duration = whole ? last : Math.min(last, 1.6 * lastArrival);
    return duration > 0 ? duration : 1;
  }

  /** A drawn start in a caption: the state, or its number if that would be long. */
  static String startName(ScenarioRanking ranking, int start) {
    List<Double> state = ranking.comparison().starts().get(start);
    return state.size() > MOST_COMPONENTS ? "start " + (start + 1) : TypesetNumbers.point(state);
  }

  /** The main signals of every method from one start. */
  static Figure figure(ScenarioRanking ranking, int start) {
    return figure(ranking, start, "signals-" + (start + 1), "signals", "", Signals::main);
  }

  private static Figure figure(
      ScenarioRanking ranking,
      int start,
      String id,
      String what,
      String note,
      Function<Signals, List<Panel>> panels) {
    List<DrawnRun> runs = DrawnRun.from(ranking, ranking.ran(), start);
    List<LegendEntry> legend = new ArrayList<>();
    ranking.ran().forEach(variant -> legend.add(ranking.series(variant).legendEntry()));
    legend.addAll(Portraits.failureLegend(ranking.scenario(), runs));
    return new Figure(
        ranking.id(id),
        ranking.scenario().name() + ": " + what + " from " + startName(ranking, start),
        LINE_NOTE
            + (ranking.scenario().task().equals("stay")
                ? " One that stays at the goal is drawn up to its last arrival."
                : "")
            + note,
        panels.apply(new Signals(ranking.scenario(), runs, Plot.SMALL, 180, List.of())),
        legend);
  }

  /** The least barrier and V, if the scenario has them, and the size of the input. */
  List<Panel> main() {
    List<Panel> panels = new ArrayList<>();
    int barriers = ScenarioFacts.barrierCount(scenario);
    if (barriers > 0) {
      panels.add(linear(barriers > 1 ? "least h" : "h", StoredTrace::h, 0));
    }
    if (!scenario.formulas().lyapunov().isEmpty()) {
      panels.add(lyapunov());
    }
    panels.add(logarithmic("‖u‖", Signals::inputNorm, 1e-4));
    return panels;
  }

  private List<Panel> components() {
    List<Panel> panels = new ArrayList<>();
    for (int j = 0; j < Math.min(scenario.inputs(), MOST_COMPONENTS); j++) {
      int input = j;
      double[] limits =
          scenario.limits().isEmpty()
              ? new double[0]
              : new double[] {scenario.limits().get(j).low(), scenario.limits().get(j).high()};
      String name = Symbol.of(ScenarioFacts.inputName(scenario, j)).plain();
      panels.add(linear(name, trace -> trace.u().get(input), limits));
    }
    for (int i = 0; i < Math.min(scenario.states().size(), MOST_COMPONENTS); i++) {
      int state = i;
      panels.add(linear(Symbol.of(scenario.states().get(i)).plain(), t -> t.x().get(state)));
    }
    return panels;
  }

  /** V, on a logarithmic scale. */
  public Panel lyapunov() {
    return logarithmic("V", StoredTrace::v, 1e-10);
  }

  private Panel linear(String label, Function<StoredTrace, List<Double>> signal, double... levels) {
    AxisRange range = AxisRange.of(DoubleStream.concat(values(signal), DoubleStream.of(levels)));
    Plot plot = chart(Axis.linear(label, range.padded(0.05)));
    for (double level : levels) {
      plot.horizontal(level, LIMIT);
    }
    return draw(plot, signal);
  }

  /** A signal may decay to zero, so the axis stops at a fraction of its greatest value. */
  private Panel logarithmic(
      String label, Function<StoredTrace, List<Double>> signal, double leastFraction) {
    double floor = leastFraction * AxisRange.of(values(signal)).high();
    Axis axis =
        Axis.log(label, values(signal).map(value -> value > 0 ? Math.max(value, floor) : 0));
    return draw(chart(axis), signal);
  }

  private Plot chart(Axis y) {
    return Plot.of("", time, y, width, height).grid();
  }

  private Panel draw(Plot plot, Function<StoredTrace, List<Double>> signal) {
    for (DrawnRun run : runs) {
      StoredTrace trace = run.run().trace();
      List<PlotPoint> points = PlotPoint.zip(trace.t(), signal.apply(trace));
      plot.line(points, run.pen());
      if (run.failed()) {
        plot.marker(points.get(points.size() - 1), Marker.CROSS, run.pen());
      }
    }
    return plot.animate(frames.size(), frame -> plot.vertical(frames.get(frame), CURSOR)).panel();
  }

  private DoubleStream values(Function<StoredTrace, List<Double>> signal) {
    return runs.stream()
        .map(run -> run.run().trace())
        .flatMap(trace -> signal.apply(trace).stream().limit(inView(trace)))
        .mapToDouble(Double::doubleValue);
  }

  /**
   * The samples up to the first one past the end of the time axis. A violation that deepens without
   * end would flatten every other line, so it counts only until h is as low as it had been high.
   */
  private long inView(StoredTrace trace) {
    double highest = trace.h().stream().mapToDouble(h -> h).max().orElse(0);
    return 1
        + IntStream.range(0, trace.t().size())
            .takeWhile(i -> trace.t().get(i) <= time.range().high())
            .takeWhile(i -> !(trace.h().get(i) < -highest))
            .count();
  }

  private static List<Double> inputNorm(StoredTrace trace) {
    return IntStream.range(0, trace.t().size())
        .mapToObj(i -> trace.u().stream().mapToDouble(u -> u.get(i)).reduce(0, Math::hypot))
        .toList();
  }
}
