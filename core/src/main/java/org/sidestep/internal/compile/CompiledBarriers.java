package org.sidestep.internal.compile;

import static org.sidestep.internal.kernel.Kernel.NO_MATRIX;
import static org.sidestep.internal.kernel.Kernel.NO_VECTOR;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sidestep.internal.algebra.Graph;
import org.sidestep.internal.algebra.Node;
import org.sidestep.internal.algebra.Operation;
import org.sidestep.internal.culling.BarrierGrid;
import org.sidestep.internal.kernel.BarrierQuery;
import org.sidestep.internal.kernel.BarrierQuery.Purpose;
import org.sidestep.internal.kernel.BarrierValues;
import org.sidestep.internal.kernel.Kernel;
import org.sidestep.internal.kernel.Scratch;
import org.sidestep.internal.symbolic.BarrierLayout;
import org.sidestep.internal.symbolic.BarrierLayout.BarrierLoop;
import org.sidestep.internal.symbolic.SymbolicModel;

/**
 * The code for a {@link BarrierLayout}: one kernel for the barriers that are written out, one for
 * the body of each loop, and one for whatever the rows of the loops share. Threads may share it.
 */
final class CompiledBarriers {
  private final int[] singles;
  private final @Nullable Kernel singlesKernel;

  /** The loop's body for each barrier; null for one that is written out. */
  private final @Nullable Kernel[] bodies;

  /** The columns of every barrier in one array, so that a large table stays in the cache. */
  private final double[] table;

  private final int stride;
  private final Scratch columns;
  private final int[] looped;

  /** Writes what the bodies read as their x; null if that is the state itself. */
  private final @Nullable Kernel shared;

  private final Scratch sharedValues;
  private final int spatialStates;

  CompiledBarriers(SymbolicModel model, int order, int count) {
    BarrierLayout layout = BarrierLayout.of(model, order);
    Graph graph = model.graph();
    spatialStates = model.states() - (model.hasClock() ? 1 : 0);
    singles = layout.singles().keySet().stream().mapToInt(Integer::intValue).toArray();
    List<Node> written = List.copyOf(layout.singles().values());
    singlesKernel =
        written.isEmpty()
            ? null
            : Kernels.compile(graph.constant(0), written, model.jacobian(written));

    List<Node> outputs = new ArrayList<>();
    for (BarrierLoop loop : layout.loops()) {
      outputs.add(loop.formula());
      outputs.addAll(model.gradient(loop.formula()));
    }
    List<Node> invariants = invariants(outputs);
    boolean hoists = invariants.stream().anyMatch(node -> node.operation() != Operation.STATE);
    shared = hoists ? Kernels.ofVector(invariants) : null;
    sharedValues = new Scratch(invariants.size());
    if (hoists) {
      Map<Node, Node> slots = new HashMap<>();
      invariants.forEach(node -> slots.put(node, graph.state(slots.size())));
      outputs = graph.rewrite(outputs, (node, operands) -> slots.get(node));
    }

    bodies = new Kernel[count];
    stride = layout.loops().stream().mapToInt(loop -> loop.rows().get(0).length).max().orElse(0);
    table = new double[count * stride];
    columns = new Scratch(stride);
    int next = 0;
    for (BarrierLoop loop : layout.loops()) {
      List<Node> own = outputs.subList(next, next + model.states() + 1);
      next += own.size();
      Kernel body = Kernels.compile(own.get(0), own.subList(1, own.size()), List.of());
      for (int k = 0; k < loop.rows().size(); k++) {
        bodies[loop.barriers().get(k)] = body;
        double[] row = loop.rows().get(k);
        System.arraycopy(row, 0, table, loop.barriers().get(k) * stride, row.length);
      }
    }
    looped = IntStream.range(0, count).filter(i -> bodies[i] != null).toArray();
  }

  /** The largest parts of some expressions that depend on the state, and on no column. */
  private static List<Node> invariants(List<Node> outputs) {
    Set<Node> varying = new HashSet<>();
    Set<Node> read = new LinkedHashSet<>(outputs);
    for (Node node : Graph.needed(outputs)) {
      if (node.operation() == Operation.ARGUMENT
          || node.operands().stream().anyMatch(varying::contains)) {
        varying.add(node);
        read.addAll(node.operands());
      }
    }
    return read.stream().filter(node -> !varying.contains(node) && !node.isConstant()).toList();
  }

  boolean hasLoops() {
    return looped.length > 0;
  }

  /** Writes every barrier at its own index. */
  void all(double[] x, double[] values, double[][] gradients) {
    writeSingles(x, values, gradients);
    if (!hasLoops()) {
      return;
    }
    for (int k = singles.length - 1; k >= 0; k--) {
      values[singles[k]] = values[k];
      System.arraycopy(gradients[k], 0, gradients[singles[k]], 0, gradients[k].length);
    }
    double[] common = common(x);
    double[] row = columns.get();
    for (int barrier : looped) {
      values[barrier] = row(barrier, common, row, gradients[barrier]);
    }
  }

  /** Whether {@link #one} serves a barrier. */
  boolean isLooped(int barrier) {
    return bodies[barrier] != null;
  }

  double one(int barrier, double[] x, double[] gradient) {
    return row(barrier, common(x), columns.get(), gradient);
  }

  /** Writes the barriers that are written out, and then the chosen ones of the loops. */
  void chosen(double[] x, BitSet chosen, BarrierValues into) {
    writeSingles(x, into.values, into.gradients);
    int count = singles.length;
    if (!chosen.isEmpty()) {
      double[] common = common(x);
      double[] row = columns.get();
      for (int i = chosen.nextSetBit(0); i >= 0; i = chosen.nextSetBit(i + 1), count++) {
        into.values[count] = row(i, common, row, into.gradients[count]);
      }
    }
    into.count = count;
  }

  /** Writes the barriers that can matter to a query, by the grid that was built for it. */
  void near(
      double[] x,
      double reach,
      BarrierQuery query,
      @Nullable BarrierGrid grid,
      BarrierValues into) {
    Purpose purpose = query.purpose();
    int cell = grid == null ? -1 : grid.cell(x);
    if (grid == null
        || cell < 0
        || (purpose == Purpose.CONSTRAINTS && !(reach < grid.unlisted[cell]))) {
      all(x, into.values, into.gradients);
      into.count = bodies.length;
      for (int i = 0; i < into.count; i++) {
        into.index[i] = i;
      }
      return;
    }
    writeSingles(x, into.values, into.gradients);
    System.arraycopy(singles, 0, into.index, 0, singles.length);
    int count = singles.length;
    double[] common = common(x);
    double[] row = columns.get();
    double slack = purpose == Purpose.SMOOTH_MINIMUM ? BarrierGrid.CUTOFF / query.parameter() : 0;
    // Every score up to the floor is wanted, however low the least one is.
    double floor =
        switch (purpose) {
          case CONSTRAINTS -> reach;
          case NEAREST -> query.parameter();
          case LEAST, SMOOTH_MINIMUM -> Double.NEGATIVE_INFINITY;
        };
    double enough = purpose == Purpose.CONSTRAINTS ? reach : Double.POSITIVE_INFINITY;
    for (int entry = grid.start[cell], end = grid.start[cell + 1];
        entry < end && !(grid.bounds[entry] > enough);
        entry++) {
      int barrier = grid.barriers[entry];
      double value = row(barrier, common, row, into.gradients[count]);
      if (enough > floor) {
        double score = purpose == Purpose.NEAREST ? distance(value, into.gradients[count]) : value;
        if (score + slack < enough) {
          enough = Math.max(score + slack, floor);
        }
      }
      into.values[count] = value;
      into.index[count++] = barrier;
    }
    into.count = count;
  }

  private double distance(double value, double[] gradient) {
    double squared = 0;
    for (int i = 0; i < spatialStates; i++) {
      squared += gradient[i] * gradient[i];
    }
    return Math.max(value, 0) / Math.sqrt(squared);
  }

  private void writeSingles(double[] x, double[] values, double[][] gradients) {
    if (singlesKernel != null) {
      singlesKernel.run(x, NO_VECTOR, values, gradients);
    }
  }

  private double[] common(double[] x) {
    if (shared == null) {
      return x;
    }
    double[] values = sharedValues.get();
    shared.run(x, NO_VECTOR, values, NO_MATRIX);
    return values;
  }

  private double row(int barrier, double[] common, double[] row, double[] gradient) {
    for (int k = 0; k < row.length; k++) {
      row[k] = table[barrier * stride + k];
    }
    return Objects.requireNonNull(bodies[barrier]).run(common, row, gradient, NO_MATRIX);
  }
}
