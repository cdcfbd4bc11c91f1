package org.sidestep.equilibria;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.WeakHashMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.RealVector;
import org.sidestep.control.Design;
import org.sidestep.internal.contour.BoundaryPiece;
import org.sidestep.internal.contour.BoundaryProjection;
import org.sidestep.internal.contour.LevelCurve;
import org.sidestep.internal.contour.SampledFunction;
import org.sidestep.internal.contour.SearchBoxes;
import org.sidestep.internal.numeric.Vectors;
import org.sidestep.model.Box;
import org.sidestep.model.Enforcement;
import org.sidestep.model.Problem;
import org.sidestep.scenario.Study;
import org.sidestep.scenario.Task;
import org.sidestep.simulation.Integration;
import org.sidestep.simulation.Outcome;
import org.sidestep.simulation.Sample;
import org.sidestep.simulation.Simulator;
import org.sidestep.simulation.Trace;
import org.sidestep.sweep.Starts;

/** Guesses from which {@link NewtonRefiner} can reach each equilibrium. For one thread. */
final class InitialGuesses {
  static final int GRID = 64;

  private static final int LINE = 4096;
  private static final int RUNS = 12;

  /** The methods of a comparison share these, as among many obstacles they are most of the work. */
  private static final Map<Problem, Map<Enforcement, List<LevelCurve>>> BOUNDARIES =
      Collections.synchronizedMap(new WeakHashMap<>());

  private final ClosedLoopField loop;
  private final List<RealVector> seeds = new ArrayList<>();

  private InitialGuesses(ClosedLoopField loop) {
    this.loop = loop;
  }

  /** The guesses for a design, the most accurate first. */
  static List<RealVector> of(Design design, ClosedLoopField loop) {
    InitialGuesses all = new InitialGuesses(loop);
    if (loop.states == 1) {
      all.scanLine();
    } else if (loop.states == 2 && loop.problem.model().barrierCount() > 0) {
      all.followBoundary(design.method().enforcement());
    }
    if (loop.size() > Math.min(2, loop.states)) {
      all.followRuns(design);
    }
    if (loop.states == 2) {
      all.scanPlane();
    }
    all.sampleBox();
    all.surroundGoal();
    return all.seeds;
  }

  private void scanLine() {
    double low = loop.box.low(0);
    double cell = (loop.box.high(0) - low) / LINE;
    along(
        x -> new double[] {x},
        x -> velocity(new double[] {x})[0],
        IntStream.rangeClosed(-1, LINE + 1).mapToObj(i -> low + i * cell).toList());
  }

  private void followBoundary(Enforcement enforcement) {
    // Wider than the box, so that an equilibrium on a face is not at the end of a curve.
    Box window = SearchBoxes.grown(loop.box, 0.01);
    List<LevelCurve> curves =
        BOUNDARIES
            .computeIfAbsent(loop.problem, unused -> new ConcurrentHashMap<>())
            .computeIfAbsent(enforcement, unused -> BoundaryPiece.curves(loop.enforced, window));
    for (BoundaryPiece piece : BoundaryPiece.along(loop.enforced, window, curves)) {
      double overlap = piece.isClosed() ? piece.length() / 16 : 0;
      along(
          piece::at,
          s -> {
            double[] x = piece.at(s);
            return Vectors.dot(velocity(x), piece.tangent(x));
          },
          piece.knots(0, piece.length() + overlap));
    }
  }

  /** Adds the points of a path at which the speed along it passes zero or comes nearest to it. */
  private void along(DoubleFunction<double[]> path, DoubleUnaryOperator speed, List<Double> knots) {
    SampledFunction profile = SampledFunction.of(speed, knots);
    profile.crossings(0).forEach(s -> seeds.add(loop.point(path.apply(s))));
    var samples = profile.samples();
    for (int i = 1; i + 1 < samples.size(); i++) {
      double size = Math.abs(samples.get(i).value());
      if (size < Math.abs(samples.get(i - 1).value())
          && size <= Math.abs(samples.get(i + 1).value())) {
        seeds.add(loop.point(path.apply(samples.get(i).at())));
      }
    }
  }

  /** Adds each point of a grid that is slower than its two neighbours on either axis. */
  private void scanPlane() {
    List<RealVector> points = new ArrayList<>();
    Starts.grid(SearchBoxes.grown(loop.box, 1.0 / GRID), GRID + 2)
        .forEach(x -> points.add(loop.point(x)));
    double[] speeds = points.stream().mapToDouble(y -> loop.rate(y).getNorm()).toArray();
    int row = GRID + 2;
    for (int i = 1; i <= GRID; i++) {
      for (int j = 1; j <= GRID; j++) {
        int k = i * row + j;
        boolean slowest = !Double.isNaN(speeds[k]);
        for (int neighbour : new int[] {k - 1, k + 1, k - row, k + row}) {
          slowest &= !(speeds[neighbour] < speeds[k]);
        }
        if (slowest) {
          seeds.add(points.get(k));
        }
      }
    }
  }

  /** Adds the ends of some runs: the surest way to a trap, in any dimension. */
  private void followRuns(Design design) {
    // They need only come near, and a run that chatters must not use up much time.
    Integration rough = Integration.defaults().withAccuracy(1e-6).withBudget(1500);
    Simulator simulator = Simulator.of(design, Study.defaults().withTask(Task.REACH), rough);
    for (double[] start : runStarts()) {
      Trace trace = simulator.trace(start);
      if (trace.run().outcome() != Outcome.GOAL && trace.samples().size() > 1) {
        Sample last = trace.samples().get(trace.samples().size() - 1);
        double[] end = Arrays.copyOf(last.state(), loop.size());
        System.arraycopy(last.memory(), 0, end, loop.states, last.memory().length);
        seeds.add(loop.point(end));
      }
    }
  }

  /** Safe states round the seeds so far, which a controller's own state may turn into traps. */
  private List<double[]> runStarts() {
    List<RealVector> directions = Directions.spread(loop.size(), 6);
    List<double[]> starts = new ArrayList<>();
    for (RealVector seed : seeds.subList(0, Math.min(seeds.size(), RUNS / 2))) {
      directions.stream()
          .map(direction -> seed.combine(1, 0.03, direction))
          .filter(y -> loop.clearance(y) > 0)
          .limit(2)
          .forEach(y -> starts.add(loop.state(y)));
    }
    Starts.sobol(loop.problem.region(), Math.max(RUNS / 3, RUNS - starts.size()))
        .forEach(starts::add);
    return starts;
  }

  /** Adds Sobol points, and where they fall when projected onto the boundary. */
  private void sampleBox() {
    // A step of Newton's method costs the cube of the size.
    int count = Math.max(8, Math.min(loop.states > 2 ? 256 : 64, 16_384 / square(loop.size())));
    Box region = loop.problem.region();
    for (Box box : region.equals(loop.box) ? List.of(region) : List.of(region, loop.box)) {
      int index = 0;
      for (double[] x : Starts.sobol(box, count)) {
        double[] projected =
            BoundaryProjection.onBoundary(loop.enforced, x, SearchBoxes.widths(box), 0.25);
        seeds.add(withMemory(loop.point(projected), index));
        seeds.add(withMemory(loop.point(x), index++));
      }
    }
  }

  private RealVector withMemory(RealVector y, int index) {
    for (int i = loop.states; i < loop.size(); i++) {
      y.setEntry(i, Math.IEEEremainder(index * Math.sqrt(i + 0.5), 1));
    }
    return y;
  }

  /** Adds shells round the goal, where a relaxed CLF leaves equilibria too close for any grid. */
  private void surroundGoal() {
    RealVector goal = loop.atGoal(loop.point(SearchBoxes.centre(loop.box)));
    int count = Math.max(2, Math.min(16, 1024 / square(loop.size())));
    List<RealVector> directions = Directions.spread(loop.size(), count);
    for (double radius = 0.2; radius > 1e-5; radius /= 3) {
      for (RealVector direction : directions) {
        seeds.add(goal.combine(1, radius, direction));
      }
    }
  }

  private double[] velocity(double[] x) {
    return loop.state(loop.rate(loop.point(x)));
  }

  private static int square(int size) {
    return size * size;
  }
}
