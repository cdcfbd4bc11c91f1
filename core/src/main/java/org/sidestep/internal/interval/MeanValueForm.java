package org.sidestep.internal.interval;

import java.util.ArrayList;
import java.util.List;
import org.sidestep.internal.algebra.Derivatives;
import org.sidestep.internal.algebra.Node;

/**
 * Some functions with their gradients, for a {@link MeanValueEvaluator}. Immutable; threads may
 * share one.
 */
public final class MeanValueForm {
  private final IntervalProgram values;
  private final IntervalProgram gradients;
  private final int functions;
  private final int states;

  private MeanValueForm(List<Node> functions, int states, Runnable checkpoint) {
    this.functions = functions.size();
    this.states = states;
    List<Node> slopes = new ArrayList<>();
    for (Node function : functions) {
      checkpoint.run();
      slopes.addAll(new Derivatives(function.graph(), states).gradient(function));
    }
    values = IntervalProgram.of(functions);
    gradients = IntervalProgram.of(slopes);
  }

  /** The form of functions of the first {@code states} states. It adds nodes to their graph. */
  public static MeanValueForm of(List<Node> functions, int states) {
    return of(functions, states, () -> {});
  }

  /** The same, with a checkpoint before each function, which may throw to end the work. */
  public static MeanValueForm of(List<Node> functions, int states, Runnable checkpoint) {
    return new MeanValueForm(functions, states, checkpoint);
  }

  /** A new evaluator, for one thread. */
  public MeanValueEvaluator evaluator() {
    return new MeanValueEvaluator(values, gradients, functions, states);
  }

  /** Whether any of the functions is written in terms of a state. */
  public boolean usesState(int state) {
    return values.usesState(state);
  }
}
