package org.sidestep.internal.compile;

import static org.sidestep.internal.kernel.Kernel.NO_MATRIX;
import static org.sidestep.internal.kernel.Kernel.NO_VECTOR;

import java.util.List;
import java.util.function.Function;
import org.sidestep.internal.algebra.Graph;
import org.sidestep.internal.algebra.Node;
import org.sidestep.internal.kernel.Kernel;
import org.sidestep.internal.kernel.Scratch;

/**
 * Formulas with an entry for each state, such as the velocity of the real plant. Time follows the
 * states, and the inputs are the graph's arguments. Threads may share it.
 */
public class CompiledSignal {
  private final Function<Graph, List<Node>> formulas;
  private final Kernel kernel;
  private final Scratch scratch;
  private final int states;

  /** Compiles the formulas that a function builds in any graph that it is given. */
  public CompiledSignal(Function<Graph, List<Node>> formulas) {
    this.formulas = formulas;
    List<Node> entries = formulas.apply(new Graph());
    states = entries.size();
    kernel = Kernels.ofVector(entries);
    scratch = new Scratch(states + 1);
  }

  /** The formulas, built in a graph. */
  public final List<Node> expressions(Graph graph) {
    return formulas.apply(graph);
  }

  /** Writes the entries. */
  public final void velocity(double t, double[] x, double[] u, double[] values) {
    double[] withTime = scratch.get();
    System.arraycopy(x, 0, withTime, 0, states);
    withTime[states] = t;
    kernel.run(withTime, u, values, NO_MATRIX);
  }

  /** Writes the entries of formulas that use no input. */
  public final void at(double t, double[] x, double[] values) {
    velocity(t, x, NO_VECTOR, values);
  }
}
