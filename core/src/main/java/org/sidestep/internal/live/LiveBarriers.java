package org.sidestep.internal.live;

import static org.sidestep.internal.kernel.Kernel.NO_MATRIX;
import static org.sidestep.internal.kernel.Kernel.NO_VECTOR;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sidestep.internal.algebra.Node;
import org.sidestep.internal.binding.LiveDeclaration;
import org.sidestep.internal.compile.Kernels;
import org.sidestep.internal.kernel.Kernel;
import org.sidestep.internal.symbolic.SymbolicBarrier;
import org.sidestep.internal.symbolic.SymbolicModel;

/**
 * The barriers of a {@link LiveModel}: those in no table, and then a place for each row that a
 * table can hold. A place with no row is a constant barrier so high that it has no weight in a
 * smooth minimum. For one thread; no call allocates.
 */
final class LiveBarriers {
  private static final double ABSENT = Double.MAX_VALUE;

  /**
   * The places of one group.
   *
   * @param live the index of its live table, or −1 if its rows are fixed
   * @param kernels for each order
   */
  @SuppressWarnings("ArrayRecordComponent")
  private record TablePlaces(int first, int live, double[][] rows, Kernel[] kernels) {}

  private final LiveValues values;
  private final @Nullable Kernel[] singles;
  private final TablePlaces[] tables;
  private final int[] groupOf;
  private final @Nullable TablePlaces[] placesOf;

  LiveBarriers(SymbolicModel model, LiveDeclaration live, LiveValues values, int degree) {
    this.values = values;
    List<SymbolicBarrier> alone =
        model.groups().stream().filter(barrier -> !barrier.group().hasTable()).toList();
    singles = new Kernel[degree];
    for (int order = 0; order < degree && !alone.isEmpty(); order++) {
      int wanted = order;
      List<Node> each = alone.stream().map(barrier -> level(barrier, wanted)).toList();
      singles[order] = Kernels.compile(model.graph().constant(0), each, model.jacobian(each));
    }
    List<Integer> groups = new ArrayList<>(alone.stream().map(SymbolicBarrier::index).toList());
    List<TablePlaces> all = new ArrayList<>();
    placesOf = new TablePlaces[model.groups().size()];
    for (SymbolicBarrier barrier : model.groups()) {
      if (barrier.group().hasTable()) {
        int table = live.tableOf(barrier.index()).map(live.tables()::indexOf).orElse(-1);
        double[][] rows =
            table < 0 ? barrier.group().table().toArray(double[][]::new) : values.rows(table);
        Kernel[] kernels = new Kernel[degree];
        Arrays.setAll(kernels, order -> kernel(model, level(barrier, order)));
        TablePlaces places = new TablePlaces(groups.size(), table, rows, kernels);
        placesOf[barrier.index()] = places;
        all.add(places);
        Arrays.stream(rows).forEach(unused -> groups.add(barrier.index()));
      }
    }
    tables = all.toArray(TablePlaces[]::new);
    groupOf = groups.stream().mapToInt(Integer::intValue).toArray();
  }

  private static Node level(SymbolicBarrier barrier, int order) {
    return barrier.levels().get(Math.min(order, barrier.group().degree() - 1));
  }

  private static Kernel kernel(SymbolicModel model, Node psi) {
    return Kernels.compile(psi, model.gradient(psi), List.of());
  }

  int count() {
    return groupOf.length;
  }

  int groupOf(int barrier) {
    return groupOf[barrier];
  }

  boolean isAbsent(int barrier) {
    TablePlaces table = placesOf[groupOf[barrier]];
    return table != null && barrier - table.first() >= present(table);
  }

  private int present(TablePlaces table) {
    return table.live() < 0 ? table.rows().length : values.count(table.live());
  }

  void evaluate(int order, double[] x, double[] psi, double[][] gradients) {
    double[] extended = values.at(x);
    Kernel written = singles[order];
    if (written != null) {
      written.run(extended, NO_VECTOR, psi, gradients);
    }
    for (TablePlaces table : tables) {
      Kernel kernel = table.kernels()[order];
      int present = present(table);
      for (int row = 0, i = table.first(); row < table.rows().length; row++, i++) {
        if (row < present) {
          psi[i] = kernel.run(extended, table.rows()[row], gradients[i], NO_MATRIX);
        } else {
          psi[i] = ABSENT;
          Arrays.fill(gradients[i], 0);
        }
      }
    }
  }
}
