package org.sidestep.scenario;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.sidestep.InputException;
import org.sidestep.internal.algebra.Kink;
import org.sidestep.internal.algebra.Node;
import org.sidestep.internal.binding.BarrierGroup;
import org.sidestep.internal.box.Boxes;
import org.sidestep.internal.interval.IntervalEvaluator;
import org.sidestep.internal.interval.IntervalProgram;
import org.sidestep.internal.symbolic.BarrierKink;
import org.sidestep.internal.symbolic.SymbolicBarrier;
import org.sidestep.internal.symbolic.SymbolicModel;
import org.sidestep.internal.text.Decimals;
import org.sidestep.model.Box;
import org.sidestep.model.Problem;

/**
 * Warns of a barrier that has a {@link BarrierKink} on its boundary. The search is short, so that
 * loading stays quick, and says nothing if it is cut off.
 */
final class KinkCheck {
  /** The interval operations for a whole scenario: a few hundredths of a second. */
  private static final int BUDGET = 2_000_000;

  /** A box that cannot be ruled out at this share of the region's sides is taken to hold one. */
  private static final double SMALLEST = 1e-6;

  private final SymbolicModel model;
  private final Problem problem;
  private final Box region;
  private int spent;

  KinkCheck(SymbolicModel model, Problem problem) {
    this.model = model;
    this.problem = problem;
    region = Boxes.solid(problem.autonomous());
  }

  void judge(Consumer<String> warnings) {
    try {
      for (SymbolicBarrier barrier : model.groups()) {
        warning(barrier).map(barrier.group().formula().place()::remark).ifPresent(warnings);
      }
    } catch (InputException graphIsFull) {
      // The methods do not need these expressions, so the scenario is still sound.
      spent = BUDGET;
    }
  }

  private Optional<String> warning(SymbolicBarrier barrier) {
    BarrierGroup group = barrier.group();
    for (int order = 0; order < group.degree(); order++) {
      Node level = barrier.levels().get(order);
      for (Kink kink : Kink.of(level)) {
        if (spent >= BUDGET) {
          return Optional.empty();
        }
        BarrierKink harmful = BarrierKink.of(kink, model, problem.robustBounds());
        List<Node> outputs = new ArrayList<>(List.of(harmful.positive(), level));
        outputs.addAll(harmful.zeros());
        int zeros = outputs.size() - 1;
        outputs.addAll(barrier.levels());
        IntervalProgram program = IntervalProgram.of(outputs);
        for (int row = 0; row < group.rows() && spent < BUDGET; row++) {
          double[] columns = group.hasTable() ? group.table().get(row) : new double[0];
          Optional<double[]> found = search(program, zeros, group.degree(), columns);
          if (found.isPresent()) {
            return Optional.of(describe(group.name(row), order, kink, found.get()));
          }
        }
      }
    }
    return Optional.empty();
  }

  /** A state near which the first output may be positive, some be 0, and the levels at least 0. */
  private Optional<double[]> search(
      IntervalProgram program, int zeros, int levels, double[] columns) {
    IntervalEvaluator values = program.evaluator();
    Deque<Box> pending = new ArrayDeque<>(List.of(region));
    for (; !pending.isEmpty() && spent < BUDGET; spent += program.size() + region.size()) {
      Box box = pending.pop();
      double[] low = IntStream.range(0, box.size()).mapToDouble(box::low).toArray();
      double[] high = IntStream.range(0, box.size()).mapToDouble(box::high).toArray();
      values.evaluate(low, high, columns);
      if (values.high(0) <= 0
          || IntStream.rangeClosed(1, zeros).anyMatch(k -> values.low(k) > 0)
          || IntStream.rangeClosed(1, zeros + levels).anyMatch(k -> values.high(k) < 0)) {
        continue;
      }
      double[] centre = new double[low.length];
      Arrays.setAll(centre, i -> low[i] / 2 + high[i] / 2);
      int axis = longestSide(box, program);
      if (axis >= 0) {
        pending.push(Boxes.of(low.length, i -> i == axis ? centre[i] : low[i], box::high));
        pending.push(Boxes.of(low.length, box::low, i -> i == axis ? centre[i] : high[i]));
      } else if (values.isDefined(0) && values.isDefined(1)) {
        return Optional.of(centre);
      }
    }
    return Optional.empty();
  }

  private int longestSide(Box box, IntervalProgram program) {
    int longest = -1;
    double most = SMALLEST;
    for (int i = 0; i < box.size(); i++) {
      double share = Boxes.side(box, i) / Boxes.side(region, i);
      if (program.usesState(i) && share > most) {
        longest = i;
        most = share;
      }
    }
    return longest;
  }

  private String describe(String barrier, int order, Kink kink, double[] x) {
    int states = problem.model().states();
    String place =
        IntStream.range(0, states)
                .mapToObj(i -> coordinate(x, i))
                .collect(Collectors.joining(", ", "(", ")"))
            + (x.length > states ? " at t = " + coordinate(x, states) : "");
    String advice;
    if (order > 0) {
      advice =
          "ψ%s holds derivatives of h along f, so give each argument of a min as a barrier of its own, and round the other kinks of h, f and the rates"
              .formatted(order);
    } else if (kink.isJump()) {
      advice = "make the formula continuous";
    } else if (kink.isRoot()) {
      advice = "round it: write a - sqrt(b) as a - sqrt(b + c), with a small c > 0";
    } else {
      advice =
          "split it into smooth barriers: write min(a, b) as the list [\"a\", \"b\"], and"
              + " a - abs(b) as [\"a - b\", \"a + b\"]";
    }
    return "%s%s %s on its boundary near %s, where a run can leave the safe set although it meets the CBF condition; %s"
        .formatted(
            order == 0 ? "" : "ψ" + order + " of ",
            barrier,
            kink.isJump() ? "may jump" : "has a corner",
            place,
            advice);
  }

  /** To about a thousandth of the region's side. */
  private String coordinate(double[] x, int axis) {
    double unit = Math.pow(10, Math.floor(Math.log10(Boxes.side(region, axis))) - 3);
    return Decimals.format(Decimals.round(Math.rint(x[axis] / unit) * unit, 15) + 0.0);
  }
}
