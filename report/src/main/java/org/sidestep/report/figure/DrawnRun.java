package org.sidestep.report.figure;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sidestep.report.ranking.ScenarioRanking;
import org.sidestep.report.svg.Pen;
import org.sidestep.report.svg.PlotPoint;
import org.sidestep.results.Comparison;
import org.sidestep.results.Geometry;
import org.sidestep.results.Geometry.PlaneCurve;
import org.sidestep.results.StoredRun;
import org.sidestep.results.StoredTrace;
import org.sidestep.results.Variant;

/**
 * A run as it is drawn.
 *
 * @param paths each body's places on the plane, at the times of the trace
 */
public record DrawnRun(StoredRun run, List<List<PlotPoint>> paths, Pen pen) {
  /** A variant's run from one of the drawn starts: its bodies, if the scenario has any. */
  static DrawnRun of(Comparison comparison, Variant variant, int start, Pen pen) {
    StoredRun run = variant.runs().get(start);
    Geometry.Bodies bodies = comparison.geometry().bodies();
    if (bodies == null) {
      return ofStates(comparison, run, pen);
    }
    List<List<PlotPoint>> paths = new ArrayList<>();
    for (int i = 0; i < bodies.states().size(); i += 2) {
      List<List<Double>> x = run.trace().x();
      paths.add(PlotPoint.zip(x.get(bodies.states().get(i)), x.get(bodies.states().get(i + 1))));
    }
    List<List<PlaneCurve>> stored = bodies.paths().getOrDefault(variant.id(), List.of());
    if (start < stored.size()) {
      stored.get(start).forEach(curve -> paths.add(PlotPoint.zip(curve.x(), curve.y())));
    }
    paths.removeIf(List::isEmpty);
    return new DrawnRun(run, paths, pen);
  }

  /** A run on the plane of the states. With one state, the second axis is time. */
  public static DrawnRun ofStates(Comparison comparison, StoredRun run, Pen pen) {
    StoredTrace trace = run.trace();
    if (trace.t().isEmpty()) {
      return new DrawnRun(run, List.of(), pen);
    }
    List<Integer> axes = comparison.geometry().axes();
    List<Double> up = axes.size() == 1 ? trace.t() : trace.x().get(axes.get(1));
    return new DrawnRun(run, List.of(PlotPoint.zip(trace.x().get(axes.get(0)), up)), pen);
  }

  /** Every method's run from one start. Many share a path, so the first is drawn broad. */
  static List<DrawnRun> from(ScenarioRanking ranking, List<Variant> variants, int start) {
    List<DrawnRun> runs = new ArrayList<>();
    for (Variant variant : variants) {
      Pen pen = ranking.series(variant).pen().withWidth(runs.isEmpty() ? 2.8 : 1.4);
      runs.add(of(ranking.comparison(), variant, start, pen));
    }
    return runs;
  }

  boolean succeeded() {
    return run.arrived();
  }

  /** Whether it was run, and did not succeed. */
  boolean failed() {
    return !succeeded() && !paths.isEmpty();
  }

  /** When its trace ends. A run that had to stay at the goal goes on after its time to goal. */
  double duration() {
    List<Double> t = run.trace().t();
    return t.isEmpty() ? 0 : t.get(t.size() - 1);
  }

  /** Each body's place at a time; after the end of the run, its last place. */
  List<PlotPoint> at(double time) {
    List<Double> t = run.trace().t();
    int found = Collections.binarySearch(t, time);
    int after = Math.min(t.size() - 1, found >= 0 ? found : -found - 1);
    if (after <= 0 || time >= t.get(after)) {
      return paths.stream().map(path -> path.get(after)).toList();
    }
    double fraction = (time - t.get(after - 1)) / (t.get(after) - t.get(after - 1));
    return paths.stream()
        .map(path -> path.get(after - 1).towards(path.get(after), fraction))
        .toList();
  }

  /** Each body's path up to a time. */
  List<List<PlotPoint>> until(double time) {
    long passed = run.trace().t().stream().filter(t -> t < time).count();
    List<PlotPoint> now = at(time);
    return IntStream.range(0, paths.size())
        .mapToObj(
            i -> Stream.concat(paths.get(i).stream().limit(passed), Stream.of(now.get(i))).toList())
        .toList();
  }
}
