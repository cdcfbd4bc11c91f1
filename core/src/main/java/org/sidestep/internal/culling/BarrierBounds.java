package org.sidestep.internal.culling;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.sidestep.internal.algebra.Node;
import org.sidestep.internal.interval.IntervalEvaluator;
import org.sidestep.internal.interval.IntervalProgram;
import org.sidestep.internal.kernel.BarrierQuery;
import org.sidestep.internal.kernel.BarrierQuery.Purpose;
import org.sidestep.internal.symbolic.BarrierLayout;
import org.sidestep.internal.symbolic.BarrierLayout.BarrierLoop;
import org.sidestep.internal.symbolic.SymbolicModel;

/**
 * Bounds a score of each looped barrier over a box, and drops those whose score is too high to
 * matter there. The score is ψ, or for distances and constraints a value over the norm of a vector.
 * For one thread.
 */
final class BarrierBounds {
  /** With unlimited inputs, at least this many of the nearest constraints are kept. */
  private static final int NEAREST_CONSTRAINTS = 32;

  /**
   * The barriers that can matter in a box.
   *
   * @param rows indices among the rows of all the loops
   * @param lows a lower bound on the score of each
   * @param dropped a lower bound on the score of every other row
   * @param enough rows cannot matter if the bound on them all together is above this
   */
  @SuppressWarnings("ArrayRecordComponent") // It is never compared.
  record Survivors(int[] rows, double[] lows, double dropped, double enough) {
    Survivors lowestFirst() {
      Integer[] order = new Integer[rows.length];
      Arrays.setAll(order, k -> k);
      Arrays.sort(order, Comparator.comparingDouble(k -> lows[k]));
      Survivors sorted =
          new Survivors(new int[order.length], new double[order.length], dropped, enough);
      Arrays.setAll(sorted.rows, k -> rows[order[k]]);
      Arrays.setAll(sorted.lows, k -> lows[order[k]]);
      return sorted;
    }
  }

  @SuppressWarnings("ArrayRecordComponent") // It is never compared.
  private record LoopRow(IntervalEvaluator evaluator, int outputs, double[] columns, int barrier) {}

  private final BarrierQuery query;
  private final double cutoff;
  private final List<LoopRow> rows = new ArrayList<>();
  private final BitSet states = new BitSet();
  private final double[] lows;
  private final double[] highs;
  private final double[] slopes;
  private int operations;

  BarrierBounds(SymbolicModel model, BarrierQuery query, double cutoff) {
    this.query = query;
    this.cutoff = cutoff;
    for (BarrierLoop loop : BarrierLayout.of(model, query.order()).loops()) {
      List<Node> outputs = outputs(model, loop);
      IntervalProgram program = IntervalProgram.of(outputs);
      IntervalEvaluator evaluator = program.evaluator();
      for (int k = 0; k < loop.rows().size(); k++) {
        rows.add(
            new LoopRow(evaluator, outputs.size(), loop.rows().get(k), loop.barriers().get(k)));
      }
      IntStream.range(0, model.states()).filter(program::usesState).forEach(states::set);
      operations = Math.max(operations, program.size());
    }
    lows = new double[rows.size()];
    highs = new double[rows.size()];
    slopes = new double[rows.size()];
  }

  /** A value, and then a vector. */
  private List<Node> outputs(SymbolicModel model, BarrierLoop loop) {
    Node psi = loop.formula();
    List<Node> gradient = model.gradient(psi);
    List<Node> outputs = new ArrayList<>(List.of(psi));
    switch (query.purpose()) {
      case LEAST -> {}
      case NEAREST ->
          outputs.addAll(gradient.subList(0, model.states() - (model.hasClock() ? 1 : 0)));
      case SMOOTH_MINIMUM -> outputs.addAll(gradient);
      case CONSTRAINTS -> {
        double[] robust = query.robust().stream().mapToDouble(Double::doubleValue).toArray();
        Node drift = model.alongDrift(psi).minus(model.robustMargin(gradient, robust));
        outputs.set(0, drift.plus(loop.source().rate(psi)));
        outputs.addAll(model.alongInputs(psi));
      }
    }
    return outputs;
  }

  int size() {
    return rows.size();
  }

  int barrier(int row) {
    return rows.get(row).barrier;
  }

  /** The states on which a score depends. */
  int[] axes() {
    return states.stream().toArray();
  }

  /** The interval operations that bounding one row takes, at most. */
  int operations() {
    return operations;
  }

  Survivors all() {
    double[] unknown = new double[size()];
    Arrays.fill(unknown, Double.NEGATIVE_INFINITY);
    return new Survivors(
        IntStream.range(0, size()).toArray(),
        unknown,
        Double.POSITIVE_INFINITY,
        Double.POSITIVE_INFINITY);
  }

  /** The logarithm of the width of the bounds on a row's value over a box, kept finite. */
  double logWidth(int row, double[] low, double[] high) {
    IntervalEvaluator evaluator = rows.get(row).evaluator;
    evaluator.evaluate(low, high, rows.get(row).columns);
    double width = evaluator.high(0) - evaluator.low(0);
    return Math.log(Math.min(Math.max(width, 1e-30), 1e30));
  }

  /** Those of the survivors of a larger box that can matter in this one. */
  Survivors narrow(Survivors before, double[] low, double[] high) {
    int count = before.rows.length;
    int nearest = 0;
    for (int k = 0; k < count; k++) {
      bound(rows.get(before.rows[k]), low, high, k);
      nearest = highs[k] < highs[nearest] ? k : nearest;
    }
    double enough = count == 0 ? 0 : highs[nearest];
    // Rows are dropped one by one here, and the terms of a smooth minimum add up.
    double allowance = 0;
    if (query.purpose() == Purpose.SMOOTH_MINIMUM) {
      // A term counts in the gradient by its weight times its slope.
      for (int k = 0; k < count; k++) {
        if (slopes[k] > slopes[nearest]) {
          lows[k] -= Math.log(slopes[k] / slopes[nearest]) / query.parameter();
        }
      }
      enough += cutoff / query.parameter();
      allowance = Math.log(size()) / query.parameter();
    } else if (query.purpose() == Purpose.NEAREST) {
      enough = Math.max(enough, query.parameter());
    } else if (query.purpose() == Purpose.CONSTRAINTS) {
      enough = query.parameter();
      if (Double.isInfinite(enough) && count > NEAREST_CONSTRAINTS) {
        Arrays.sort(highs, 0, count);
        enough = highs[NEAREST_CONSTRAINTS];
      }
    }
    int[] kept = new int[count];
    int size = 0;
    double dropped = before.dropped;
    for (int k = 0; k < count; k++) {
      if (lows[k] > enough + allowance) {
        dropped = Math.min(dropped, lows[k]);
      } else {
        kept[size] = before.rows[k];
        lows[size++] = lows[k];
      }
    }
    return new Survivors(Arrays.copyOf(kept, size), Arrays.copyOf(lows, size), dropped, enough);
  }

  /** A row that may be undefined or overflow in the box gets no bounds, so it is never dropped. */
  private void bound(LoopRow row, double[] low, double[] high, int k) {
    IntervalEvaluator evaluator = row.evaluator;
    evaluator.evaluate(low, high, row.columns);
    boolean known = true;
    double least = 0;
    double most = 0;
    for (int i = 0; i < row.outputs; i++) {
      double from = evaluator.low(i);
      double to = evaluator.high(i);
      known &= evaluator.isDefined(i) && Double.isFinite(to - from);
      double near = Math.max(0, Math.max(from, -to));
      double far = Math.max(-from, to);
      least += i == 0 ? 0 : near * near;
      most += i == 0 ? 0 : far * far;
    }
    double from = evaluator.low(0);
    double to = evaluator.high(0);
    slopes[k] = Math.sqrt(most) * (1 + 1e-12) + 1e-150; // covers rounding and underflow
    if (query.purpose() == Purpose.NEAREST || query.purpose() == Purpose.CONSTRAINTS) {
      from = from > 0 ? from / slopes[k] : Double.NEGATIVE_INFINITY;
      to = to > 0 ? to / (Math.sqrt(least) * (1 - 1e-12)) : 0;
      known &= Double.isFinite(most);
    }
    lows[k] = known ? from : Double.NEGATIVE_INFINITY;
    highs[k] = known ? to : evaluator.isDefined(0) && isValue() ? to : Double.POSITIVE_INFINITY;
  }

  private boolean isValue() {
    return query.purpose() == Purpose.LEAST || query.purpose() == Purpose.SMOOTH_MINIMUM;
  }
}
