package org.sidestep.internal.symbolic;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.sidestep.internal.algebra.Node;
import org.sidestep.internal.binding.BarrierGroup;

/** One barrier, or one formula with a barrier for each row of a table. For one thread. */
public final class SymbolicBarrier {
  private final SymbolicModel model;
  private final BarrierGroup group;
  private final int index;
  private final int first;
  private List<Node> levels = List.of();

  SymbolicBarrier(SymbolicModel model, BarrierGroup group, int index, int first) {
    this.model = model;
    this.group = group;
    this.index = index;
    this.first = first;
  }

  /** Its name, degree and table. */
  public BarrierGroup group() {
    return group;
  }

  /** Its place among the model's groups. */
  public int index() {
    return index;
  }

  /** The index of its first barrier among all those of the model. */
  public int first() {
    return first;
  }

  /** ψ₀ = h to ψ_{d−1}, in which column k of the table is the graph's argument k. */
  public List<Node> levels() {
    if (levels.isEmpty()) {
      levels = levelsWith(model.graph()::argument, group.degree() - 1);
    }
    return levels;
  }

  /** As {@link #levels()}, with the numbers of one row written in. */
  public List<Node> levels(int row) {
    return group.hasTable() ? levelsWith(columnsOf(row), group.degree() - 1) : levels();
  }

  /** One row's ψ of an order, or its last if it has none so high. */
  Node level(int order, int row) {
    int last = Math.min(order, group.degree() - 1);
    return levelsWith(columnsOf(row), last).get(last);
  }

  /** The rate α_d of its CBF condition. */
  public Node rate(Node psi) {
    return model.scalars().barrierRate(index, group.degree(), psi);
  }

  private IntFunction<Node> columnsOf(int row) {
    return column -> model.graph().constant(group.value(row, column));
  }

  private List<Node> levelsWith(IntFunction<Node> column, int last) {
    List<Node> columns = IntStream.range(0, group.columns()).mapToObj(column).toList();
    List<Node> chain = new ArrayList<>(List.of(model.scalars().barrier(index, columns)));
    for (int order = 1; order <= last; order++) {
      Node psi = chain.get(order - 1);
      chain.add(model.alongPlantDrift(psi).plus(model.scalars().barrierRate(index, order, psi)));
    }
    return List.copyOf(chain);
  }
}
