package org.sidestep.drawing;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.sidestep.model.Box;
import org.sidestep.model.Enforcement;
import org.sidestep.model.Problem;
import org.sidestep.model.SafeSet;
import org.sidestep.results.Geometry;
import org.sidestep.results.StoredRange;
import org.sidestep.results.StoredRun;
import org.sidestep.results.StoredVectors;
import org.sidestep.results.Variant;
import org.sidestep.scenario.Scenario;
import org.sidestep.simulation.Outcome;

/** Works out everything that the figures of a scenario need besides its runs. */
public final class Drawing {
  /** How far past the box, in its widths, the view follows a run that fails. */
  private static final double REACH = 0.25;

  /** The same for a run that succeeds. */
  private static final double SUCCESS_REACH = 3;

  private final Scenario scenario;
  private final Problem problem;
  private final DrawingPlane plane;
  private final List<double[]> starts;
  private final List<Variant> variants;
  private final ContourTracer contours;

  private Drawing(
      Scenario scenario,
      DrawingPlane plane,
      List<double[]> starts,
      List<Variant> variants,
      boolean thumbnail) {
    this.scenario = scenario;
    this.plane = plane;
    this.starts = starts;
    this.variants = variants;
    problem = scenario.problem();
    double duration =
        runs()
            .flatMap(run -> run.trace().t().stream())
            .max(Double::compare)
            .filter(t -> t > 0)
            .orElse(scenario.study().horizon());
    contours = new ContourTracer(thumbnail, problem.isTimeVarying() ? duration : 0);
  }

  /** The geometry of a comparison, for the runs of some variants from some starts. */
  public static Geometry of(
      Scenario scenario, DrawingPlane plane, List<double[]> starts, List<Variant> variants) {
    return new Drawing(scenario, plane, starts, variants, false).geometry();
  }

  /** The same for a small picture: coarser, with no contours, and much smaller to store. */
  public static Geometry thumbnail(
      Scenario scenario, List<double[]> starts, List<Variant> variants) {
    DrawingPlane plane = DrawingPlane.of(scenario.problem(), scenario.study().axes());
    // Only the first run of each variant has a trace.
    List<Variant> first =
        variants.stream()
            .map(one -> one.withRuns(one.runs().isEmpty() ? List.of() : List.of(one.runs().get(0))))
            .toList();
    return new Drawing(scenario, plane, starts, first, true).geometry();
  }

  private Geometry geometry() {
    double[] low = {0, 0};
    double[] high = {1, 1};
    for (int i = 0; i < plane.axes().size(); i++) {
      StoredRange range = range(plane.axes().get(i));
      low[i] = range.low();
      high[i] = range.high();
    }
    Box view = Box.of(low, high);
    SafeSet safe = SafeSet.of(problem);
    DoubleFunction<DoubleBinaryOperator> barrier = t -> plane.restrict(x -> safe.value(t, x));
    DoubleFunction<List<Double>> goal =
        t -> {
          double[] target = target(t);
          List<Integer> axes = plane.axes();
          return List.of(target[axes.get(0)], axes.size() > 1 ? target[axes.get(1)] : Double.NaN);
        };
    // Curves of time 0 alone would mislead where they move.
    boolean detailed = !contours.thumbnail() && !problem.isTimeVarying();
    return new Geometry(
        plane.axes(),
        plane.slice(),
        StoredVectors.ranges(view),
        contours.outline(barrier.apply(0), view),
        contours.edge(barrier.apply(0), view),
        detailed ? enforced(view) : List.of(),
        detailed && problem.model().hasLyapunov() ? levels(view) : List.of(),
        goal.apply(0),
        contours.motion(barrier, goal, view),
        BodyPlane.of(problem, contours, this::target)
            .map(bodies -> bodies.stored(starts, variants))
            .orElse(null));
  }

  /** The goal at a time, with NaN for each state that is free. */
  private double[] target(double time) {
    double[] target = problem.goal().nearest(time, StoredVectors.array(plane.slice()));
    Arrays.setAll(
        target, i -> scenario.hasGoal() && !problem.goal().isFree(i) ? target[i] : Double.NaN);
    return target;
  }

  private StoredRange range(int axis) {
    Box box = problem.region();
    DoubleSummaryStatistics seen =
        Stream.of(
                DoubleStream.of(box.low(axis), box.high(axis)),
                contours.times().stream().mapToDouble(t -> target(t)[axis]),
                starts.stream().mapToDouble(x -> x[axis]))
            .flatMapToDouble(values -> values)
            .filter(Double::isFinite)
            .summaryStatistics();
    double low = seen.getMin();
    double high = seen.getMax();
    for (StoredRun run :
        runs().filter(run -> !run.outcome().equals(Outcome.DIVERGED.label())).toList()) {
      double widths = run.outcome().equals(Outcome.GOAL.label()) ? SUCCESS_REACH : REACH;
      double reach = high > low ? widths * (high - low) : Double.MAX_VALUE;
      run.trace().x().get(axis).stream()
          .filter(value -> value >= low - reach && value <= high + reach)
          .forEach(seen::accept);
    }
    double width = seen.getMax() - seen.getMin();
    double margin = width > 0 ? 0.04 * width : Math.max(1, 1e-3 * Math.abs(low));
    return new StoredRange(seen.getMin() - margin, seen.getMax() + margin);
  }

  private List<Geometry.Boundary> enforced(Box view) {
    Map<String, Enforcement> sets = new LinkedHashMap<>();
    boolean lifted = problem.model().degree() > 1;
    if (lifted) {
      sets.put("ψ = 0", Enforcement.EACH_BARRIER);
    }
    if (problem.model().barrierCount() > 1) {
      sets.put("smooth minimum of " + (lifted ? "ψ" : "h") + " = 0", Enforcement.SMOOTH_MINIMUM);
    }
    List<Geometry.Boundary> boundaries = new ArrayList<>();
    sets.forEach(
        (label, enforcement) -> {
          DoubleBinaryOperator field =
              plane.restrict(SafeSet.enforced(problem, enforcement)::value);
          boundaries.add(new Geometry.Boundary(label, contours.edge(field, view)));
        });
    return boundaries;
  }

  private List<Geometry.Contour> levels(Box view) {
    double[] gradient = new double[problem.model().states()];
    return ContourTracer.levels(plane.restrict(x -> problem.model().lyapunov(x, gradient)), view);
  }

  private Stream<StoredRun> runs() {
    return variants.stream().flatMap(variant -> variant.runs().stream());
  }
}
