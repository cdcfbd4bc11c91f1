package org.sidestep.internal.export;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.sidestep.internal.algebra.Graph;
import org.sidestep.internal.algebra.Node;
import org.sidestep.internal.symbolic.SymbolicModel;
import org.sidestep.model.Problem;

/**
 * The CBF condition of each barrier alone, for {@code rows.txt}. The entries of f and G that vary
 * are computed once for a state, and kept with its conditions.
 */
final class CRows {
  private final SymbolicModel model;
  private final List<Node> kept = new ArrayList<>();

  private CRows(SymbolicModel model) {
    this.model = model;
  }

  /** Sets the template's values, and adds to the statements that fill in the conditions. */
  static void describe(
      Template template,
      CBlock conditions,
      Problem problem,
      SymbolicModel model,
      CBarriers barriers) {
    CRows rows = new CRows(model);
    template.set("barrier_row", rows.row(problem, barriers));
    // C has no empty array.
    template.set("plant_entries", Math.max(1, rows.kept.size()));
    conditions.assign("c->plant", rows.kept);
  }

  private CBlock row(Problem problem, CBarriers barriers) {
    Graph graph = model.graph();
    List<Node> gradient = barriers.gradient();
    List<Integer> moving =
        IntStream.range(0, gradient.size()).filter(i -> !gradient.get(i).is(0)).boxed().toList();
    List<Node> slopes = moving.stream().map(gradient::get).toList();
    List<Node> drift = moving.stream().map(i -> keep(model.drift().get(i))).toList();
    CBlock block = new CBlock(this::argument);
    for (int j = 0; j < model.inputs(); j++) {
      int input = j;
      List<Node> column =
          moving.stream().map(i -> keep(model.inputMatrix().get(i).get(input))).toList();
      block.assign("b[" + j + "]", graph.dot(slopes, column));
    }
    String offset =
        block.value(
            graph.dot(slopes, drift).minus(model.robustMargin(gradient, problem.robustBounds())));
    List<Node> rates = barriers.rates();
    for (int k = 0; k < rates.size(); k++) {
      CBlock own = new CBlock(this::argument);
      own.line("return " + offset + " + " + own.value(rates.get(k)) + ";");
      block.nest("if (rate == " + k + ")", own);
    }
    block.line("return (double)NAN;");
    return block;
  }

  /** An entry of f or G, as the row reads it. */
  private Node keep(Node entry) {
    if (entry.operands().isEmpty()) {
      return entry;
    }
    if (!kept.contains(entry)) {
      kept.add(entry);
    }
    return model.graph().argument(1 + model.states() + kept.indexOf(entry));
  }

  private String argument(int index) {
    if (index == 0) {
      return "value";
    }
    return index <= model.states()
        ? "gradient[" + (index - 1) + "]"
        : "c->plant[" + (index - 1 - model.states()) + "]";
  }
}
