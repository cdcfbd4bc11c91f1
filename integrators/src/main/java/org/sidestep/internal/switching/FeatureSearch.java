package org.sidestep.internal.switching;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.SortedSet;
import java.util.TreeSet;
import org.sidestep.internal.interval.IntervalEvaluator;
import org.sidestep.internal.interval.IntervalProgram;
import org.sidestep.internal.kernel.Kernel;
import org.sidestep.internal.ode.BezierPath;
import org.sidestep.internal.ode.IntegrationStep;

/**
 * Divides a step into pieces on which interval arithmetic shows every one of the {@link
 * NarrowFeatures} to be resolved. For one thread.
 */
final class FeatureSearch {
  /**
   * A feature that is unresolved on more pieces of one length is spread along the step, and so is
   * not narrow in time. The pieces so far sample it well enough.
   */
  private static final int MOST_PIECES = 32;

  private record PathPiece(BezierPath path, double from) {}

  private final LoopFormulas formulas;
  private final IdentityHashMap<IntervalProgram, IntervalEvaluator> evaluators =
      new IdentityHashMap<>();
  private final SortedSet<Double> divisions = new TreeSet<>();
  private final BitSet nearest = new BitSet();
  private final double[] low;
  private final double[] high;
  private final double[] pieceLow;
  private final double[] pieceHigh;

  /** A box on which the loop's features are resolved, so that steps within it need no search. */
  private final double[] clearLow;

  private final double[] clearHigh;

  /** By how many widths of the problem the next such box is to reach beyond its step. */
  private double margin;

  FeatureSearch(LoopFormulas formulas) {
    this.formulas = formulas;
    low = new double[formulas.switches.coordinates];
    high = low.clone();
    pieceLow = low.clone();
    pieceHigh = low.clone();
    clearLow = low.clone();
    clearHigh = low.clone();
  }

  /** Forgets the last run, so that a run depends on its start alone. */
  void reset() {
    Arrays.fill(clearLow, Double.POSITIVE_INFINITY);
    margin = 1.0 / MOST_PIECES;
  }

  /** Whether there is nothing to search for. */
  boolean isEmpty() {
    return formulas.barriers.isEmpty() && formulas.features.get(0).each.isEmpty();
  }

  /**
   * The shares of a step at which it must be divided. The next call changes the set.
   *
   * @param accuracy a change of fewer local sizes is too small to divide
   */
  SortedSet<Double> divisions(IntegrationStep step, Coordinates coordinates, double accuracy) {
    divisions.clear();
    coordinates.enclose(step, low, high);
    boolean clear = isClear() || clearAround(coordinates);
    if (clear && formulas.barriers.isEmpty()) {
      return divisions;
    }
    BezierPath path = coordinates.of(step);
    double[] shortest = coordinates.sizes(step.first.y, accuracy);
    if (!clear) {
      search(formulas.features.get(0), Kernel.NO_VECTOR, path, shortest);
    }
    if (!formulas.barriers.isEmpty()) {
      formulas.markNearest(low, high, nearest);
      for (int i = nearest.nextSetBit(0); i >= 0; i = nearest.nextSetBit(i + 1)) {
        LoopFormulas.BarrierFeatures barrier = formulas.barriers.get(i);
        search(formulas.features.get(barrier.formula()), barrier.row(), path, shortest);
      }
    }
    return divisions;
  }

  private boolean isClear() {
    for (int i = 0; i < low.length; i++) {
      if (!(clearLow[i] <= low[i] && high[i] <= clearHigh[i])) {
        return false;
      }
    }
    return true;
  }

  /** Tries to resolve the loop's features on a box that is larger than the step's. */
  private boolean clearAround(Coordinates coordinates) {
    for (int i = 0; i < low.length; i++) {
      clearLow[i] = low[i] - margin * coordinates.width(i);
      clearHigh[i] = high[i] + margin * coordinates.width(i);
    }
    NarrowFeatures features = formulas.features.get(0);
    IntervalEvaluator all = evaluator(features.all);
    all.evaluate(clearLow, clearHigh);
    for (int k = 0; k < features.each.size(); k++) {
      if (!features.isResolved(k, all, k)) {
        clearLow[0] = Double.POSITIVE_INFINITY;
        margin = Math.max(margin / 2, Math.ulp(1.0));
        return false;
      }
    }
    margin = Math.min(1, 2 * margin);
    return true;
  }

  private void search(NarrowFeatures features, double[] row, BezierPath path, double[] shortest) {
    IntervalEvaluator all = evaluator(features.all);
    all.evaluate(low, high, row);
    for (int k = 0; k < features.each.size(); k++) {
      if (!features.isResolved(k, all, k) && isLong(features.each.get(k), low, high, shortest)) {
        divide(features, k, row, path, shortest);
      }
    }
  }

  private void divide(
      NarrowFeatures features, int feature, double[] row, BezierPath path, double[] shortest) {
    IntervalProgram program = features.each.get(feature);
    IntervalEvaluator enclosure = evaluator(program);
    List<PathPiece> unresolved = List.of(new PathPiece(path, 0));
    for (double half = 0.5; !unresolved.isEmpty() && unresolved.size() <= MOST_PIECES; half /= 2) {
      List<PathPiece> next = new ArrayList<>();
      for (PathPiece piece : unresolved) {
        divisions.add(piece.from() + half);
        BezierPath[] halves = piece.path().halves();
        for (int side = 0; side < 2; side++) {
          halves[side].enclose(low.length, pieceLow, pieceHigh);
          enclosure.evaluate(pieceLow, pieceHigh, row);
          if (!features.isResolved(feature, enclosure, 0)
              && isLong(program, pieceLow, pieceHigh, shortest)) {
            next.add(new PathPiece(halves[side], piece.from() + side * half));
          }
        }
      }
      unresolved = next;
    }
  }

  /** Whether a box is long enough to divide, along a coordinate that a program uses. */
  static boolean isLong(IntervalProgram program, double[] low, double[] high, double[] shortest) {
    for (int i = 0; i < low.length; i++) {
      if (high[i] - low[i] > shortest[i] && program.usesState(i)) {
        return true;
      }
    }
    return false;
  }

  private IntervalEvaluator evaluator(IntervalProgram program) {
    return evaluators.computeIfAbsent(program, IntervalProgram::evaluator);
  }
}
