package org.sidestep.internal.monitor;

import java.util.function.ToDoubleFunction;
import org.sidestep.internal.interval.IntervalEvaluator;
import org.sidestep.internal.interval.Outward;
import org.sidestep.internal.loop.Resolution;
import org.sidestep.internal.loop.StateScales;
import org.sidestep.internal.monitor.BarrierFormulas.BarrierProgram;
import org.sidestep.internal.numeric.Vectors;
import org.sidestep.internal.ode.BezierPath;
import org.sidestep.internal.ode.IntegrationStep;
import org.sidestep.internal.ode.PathPoint;

/**
 * Branch and bound on one barrier along one step. A piece of the path is halved until the barrier
 * is proved to stay above a level on it, and each halving reads the barrier at one more point.
 *
 * <p>Along a boundary, the enclosure of h over a piece's box is too wide by the length of the
 * piece. So h is also bounded by the lines through its values at the two ends, with the least and
 * greatest slope ∇h·ẋ, which is too wide only by the square of that length, and where it is smooth
 * by a parabola, which is too wide by the cube. Even so no bound clears a path that lies on the
 * boundary. It is enough that the piece is clear once shifted by {@link #SHIFT} up the gradient,
 * which proves that a safe state is that near to each of its points. For one run.
 */
final class BarrierBisection {
  /** In local sizes. It is under the stated resolution by far more than any rounding. */
  private static final double SHIFT = 0.9 * BarrierMonitor.RESOLUTION;

  /** A safe step is proved to keep this fraction of the least barrier so far. */
  static final double CLEARANCE = 0.8;

  /** The depth of a violation is proved to this relative error. */
  private static final double DEPTH_ERROR = 0.01;

  /** After this many pieces of one step the rest is only sampled, and the run says so. */
  private static final int MAX_PIECES = 200_000;

  private static final int MAX_DEPTH = 50;

  /** A piece may be too short to halve only if it takes less than this share of a clock's size. */
  private static final double INSTANT = 1e-11;

  /** The barrier at one end of a piece. Its arrays have an entry for each state of the plant. */
  @SuppressWarnings("ArrayRecordComponent")
  private record EndValue(double time, double value, double[] gradient, double[] y) {}

  private final BarrierFormulas formulas;
  private final StateScales scales;
  private final double[] low;
  private final double[] high;
  private final double[] shift;
  private final double[] sizes;
  private final double[] bounds = new double[2];
  private StepMinimum minimum =
      new StepMinimum(IntegrationStep.instant(new PathPoint(0, bounds, bounds)));
  private double record;
  private boolean safe;
  private int pieces;
  private int allowance = MAX_PIECES;

  BarrierBisection(BarrierFormulas formulas, StateScales scales, int states) {
    this.formulas = formulas;
    this.scales = scales;
    low = new double[states];
    high = new double[states];
    shift = new double[states];
    sizes = new double[scales.size()];
  }

  /** Starts on a step, with the arguments of {@link BarrierSearch#over}. */
  void begin(StepMinimum minimum, double record, boolean safe) {
    this.minimum = minimum;
    this.record = record;
    this.safe = safe;
    pieces = 0;
  }

  /** Whether a barrier with this lower bound could change what is reported. */
  boolean matters(double bound) {
    return bound < Math.max(level(), least());
  }

  /** The value that a new minimum must beat. Outside the safe set each step has its own. */
  private double least() {
    return safe ? Math.min(record, minimum.least) : minimum.least;
  }

  /** The value above which a piece must be proved to stay. */
  private double level() {
    if (!safe || minimum.isOutside()) {
      return least() - DEPTH_ERROR * Math.abs(least());
    }
    // Outward rounding takes a barrier that is zero all over a piece just below zero.
    return Math.max(CLEARANCE * least(), 0) - Double.MIN_NORMAL;
  }

  /** Searches the step's path for one barrier. */
  void search(BarrierProgram barrier, BezierPath path) {
    IntegrationStep step = minimum.step;
    EndValue first = read(barrier, step.first.time, step.first.y);
    EndValue last = read(barrier, step.last.time, step.last.y);
    search(barrier, path.select(barrier.states()), first, last, 0);
  }

  private void search(BarrierProgram barrier, BezierPath piece, EndValue a, EndValue b, int depth) {
    if (minimum.undefined || a.time() >= b.time()) {
      return;
    }
    int[] states = barrier.states();
    boolean tiny = enclose(states, piece, a.value() < b.value() ? a : b);
    IntervalEvaluator enclosure = formulas.enclose(barrier, true, low, high);
    if (enclosure.isNowhereDefined(0)) {
      minimum.undefined = true;
      return;
    }
    double bound = enclosure.isDefined(0) ? enclosure.low(0) : Double.NEGATIVE_INFINITY;
    double gain = 0;
    boolean smooth = hasSlopes(enclosure, states.length);
    if (smooth) {
      bound =
          Math.max(bound, boundFromSlopes(enclosure, states.length, piece, a.value(), b.value()));
      gain = Math.max(0, gainFromShift(enclosure, states));
      if (bound + gain < level()) {
        bound =
            Math.max(bound, boundFromCurvature(barrier, enclosure, piece, a.value(), b.value()));
      }
    }
    boolean done = bound + gain >= level() || tiny || depth >= MAX_DEPTH;
    if (!done && pieces > allowance && (1L << depth) >= Resolution.SAMPLES) {
      minimum.unproved = true;
      allowance = Resolution.PIECES;
      done = true;
    }
    if (done) {
      if (bound < least()
          && slope(states, piece, a, false) < 0
          && slope(states, piece, b, true) > 0) {
        locateMinimum(barrier, a.time(), b.time());
      }
      return;
    }
    // The bound's error falls at most eightfold with each halving, so the first may be sure to
    // fail.
    double lower = Math.min(a.value(), b.value());
    double excess = smooth ? (lower - bound) / (lower + gain - level()) : 0;
    halve(barrier, piece, a, b, depth, excess > 10 ? 2 : 1);
  }

  private void halve(
      BarrierProgram barrier, BezierPath piece, EndValue a, EndValue b, int depth, int times) {
    if (times == 0) {
      search(barrier, piece, a, b, depth);
      return;
    }
    pieces++;
    BezierPath[] halves = piece.halves();
    double[] y = a.y().clone();
    for (int k = 0; k < barrier.states().length; k++) {
      y[barrier.states()[k]] = halves[0].end(k, true);
    }
    EndValue middle = read(barrier, (a.time() + b.time()) / 2, y);
    halve(barrier, halves[0], a, middle, depth + 1, times - 1);
    halve(barrier, halves[1], middle, b, depth + 1, times - 1);
  }

  /**
   * Sets the shift, up the gradient at one end, and a box that holds the piece with and without it.
   *
   * @return whether the piece is too short to be worth halving
   */
  private boolean enclose(int[] states, BezierPath piece, EndValue end) {
    scales.local(end.y(), sizes);
    double extent = 0;
    double duration = 0;
    double largest = 0;
    for (int k = 0; k < states.length; k++) {
      int i = states[k];
      piece.range(k, bounds);
      low[i] = bounds[0];
      high[i] = bounds[1];
      boolean clock = scales.roles.isClock(i);
      extent = clock ? extent : Math.max(extent, (high[i] - low[i]) / sizes[i]);
      duration = clock ? Math.max(duration, (high[i] - low[i]) / sizes[i]) : duration;
      shift[i] = clock ? 0 : end.gradient()[i] * sizes[i];
      largest = Math.max(largest, Math.abs(shift[i]));
    }
    // A shift that is much longer than the piece would keep the box from shrinking.
    double length = Math.min(SHIFT, extent + duration + 10 * BarrierMonitor.MARGIN);
    for (int i : states) {
      shift[i] = largest > 0 ? length * sizes[i] * (shift[i] / largest) : 0;
      low[i] += Math.min(0, shift[i]);
      high[i] += Math.max(0, shift[i]);
    }
    return duration < INSTANT
        && extent < (pieces < Resolution.PIECES ? BarrierMonitor.MARGIN : SHIFT);
  }

  private static boolean hasSlopes(IntervalEvaluator enclosure, int states) {
    for (int k = 1; k <= states; k++) {
      if (!enclosure.isDefined(k) || !Double.isFinite(enclosure.high(k) - enclosure.low(k))) {
        return false;
      }
    }
    return enclosure.isContinuous(0);
  }

  /**
   * The least value of a function of θ that runs from one value to another at the enclosed slopes.
   */
  private double boundFromSlopes(
      IntervalEvaluator enclosure, int states, BezierPath piece, double first, double last) {
    double fall = 0;
    double rise = 0;
    for (int k = 0; k < states; k++) {
      piece.slopeRange(k, bounds);
      double a = enclosure.low(k + 1) * bounds[0];
      double b = enclosure.low(k + 1) * bounds[1];
      double c = enclosure.high(k + 1) * bounds[0];
      double d = enclosure.high(k + 1) * bounds[1];
      fall -= Math.min(Math.min(a, b), Math.min(c, d));
      rise += Math.max(Math.max(a, b), Math.max(c, d));
    }
    if (fall <= 0 || rise <= 0) {
      return Math.min(first, last);
    }
    double crossing = Math.max(0, Math.min((first - last + rise) / (rise + fall), 1));
    double bound = Math.min(first - fall * crossing, last - rise * (1 - crossing));
    return Double.isNaN(bound) ? Double.NEGATIVE_INFINITY : bound;
  }

  /** The least value of the parabola through the two ends that bends as much as h can. */
  private double boundFromCurvature(
      BarrierProgram barrier,
      IntervalEvaluator enclosure,
      BezierPath piece,
      double first,
      double last) {
    double bend = 0;
    for (int k = 0; k < barrier.states().length; k++) {
      // At a kink the gradient jumps, and the second derivative does not show it.
      if (!enclosure.isContinuous(k + 1)) {
        return Double.NEGATIVE_INFINITY;
      }
      piece.accelerationRange(k, bounds);
      bend +=
          Outward.productHigh(enclosure.low(k + 1), enclosure.high(k + 1), bounds[0], bounds[1]);
    }
    bend += formulas.greatestCurvature(barrier, low, high, piece);
    if (bend <= 2 * Math.abs(last - first)) {
      return Math.min(first, last);
    }
    double lowest = 0.5 - (last - first) / bend;
    double bound = first + lowest * (last - first) - bend / 2 * lowest * (1 - lowest);
    return Double.isNaN(bound) ? Double.NEGATIVE_INFINITY : bound;
  }

  /** The least by which the shift raises the barrier. */
  private double gainFromShift(IntervalEvaluator enclosure, int[] states) {
    double gain = 0;
    for (int k = 0; k < states.length; k++) {
      double step = shift[states[k]];
      gain += step * (step > 0 ? enclosure.low(k + 1) : enclosure.high(k + 1));
    }
    return gain;
  }

  private static double slope(int[] states, BezierPath piece, EndValue end, boolean last) {
    double slope = 0;
    for (int k = 0; k < states.length; k++) {
      slope += end.gradient()[states[k]] * piece.endSlope(k, last);
    }
    return slope;
  }

  /** Reads the barrier ever nearer to where its slope turns from negative to positive. */
  private void locateMinimum(BarrierProgram barrier, double from, double to) {
    ToDoubleFunction<PathPoint> slope =
        p -> Vectors.dot(read(barrier, p.time, p.y).gradient(), p.rate);
    PathPoint a = minimum.step.atTime(from);
    PathPoint b = minimum.step.atTime(to);
    if (slope.applyAsDouble(a) < 0 && slope.applyAsDouble(b) > 0) {
      PathPoint lowest = minimum.step.zero(a, b, slope);
      read(barrier, lowest.time, lowest.y);
    }
  }

  /** Evaluates the barrier at a point, and notes its value. */
  private EndValue read(BarrierProgram barrier, double time, double[] y) {
    double[] gradient = new double[low.length];
    double value = formulas.value(barrier, y, gradient);
    boolean outside = BarrierMonitor.isOutside(value, gradient, y, scales);
    // The values at the ends have been noted, and these may differ from them by rounding.
    boolean inner = time > minimum.step.first.time && time < minimum.step.last.time;
    minimum.note(time, inner || Double.isNaN(value) ? value : Double.POSITIVE_INFINITY, outside);
    return new EndValue(time, value, gradient, y);
  }
}
