package org.sidestep.scenario;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.sidestep.internal.algebra.Graph;
import org.sidestep.internal.algebra.Node;
import org.sidestep.internal.algebra.Operation;
import org.sidestep.internal.binding.BarrierGroup;
import org.sidestep.internal.binding.FormulaLaw;
import org.sidestep.internal.binding.LiveDeclaration;
import org.sidestep.internal.binding.ModelEquations;
import org.sidestep.internal.binding.ModelPart;
import org.sidestep.internal.binding.PlacedFormula;
import org.sidestep.internal.binding.ScalarEquations;
import org.sidestep.internal.box.ProbeStates;
import org.sidestep.internal.symbolic.SymbolicBarrier;
import org.sidestep.internal.symbolic.SymbolicModel;
import org.sidestep.model.Box;

/**
 * Looks again at a model whose live data may take any value. A zero in the file can hide a use of
 * time, or a path from an input to a barrier. For one thread.
 */
final class LiveCheck {
  /** A sum under this fraction of its terms is zero but for rounding. */
  private static final double ROUNDING = 1e-9;

  private static final int PROBES = 16;

  private final ModelEquations equations;
  private final SymbolicModel model;
  private final int states;

  private LiveCheck(ModelEquations equations) {
    this.equations = equations;
    model = new SymbolicModel(equations.asLive());
    states = equations.states().size();
  }

  /** The equations with their live data, which depend on time if any value of that makes them. */
  static ModelEquations apply(
      ModelEquations fixed, LiveDeclaration live, List<FormulaLaw> laws, Box region) {
    if (live.isEmpty()) {
      return fixed;
    }
    LiveCheck check = new LiveCheck(fixed.withLive(live, true));
    check.requireNoState();
    check.model.groups().forEach(barrier -> check.requireSameDegree(barrier, region));
    return fixed.withLive(live, fixed.dependsOnTime() || check.usesTime(laws));
  }

  private boolean usesTime(List<FormulaLaw> laws) {
    ScalarEquations scalars = model.scalars();
    List<Node> roots = new ArrayList<>(scalars.drift());
    scalars.inputMatrix().forEach(roots::addAll);
    roots.add(scalars.lyapunov());
    roots.addAll(scalars.nominal());
    roots.addAll(scalars.inputReference());
    model.groups().forEach(barrier -> roots.addAll(barrier.levels()));
    laws.forEach(law -> roots.addAll(ControllerReader.bind(law, scalars)));
    equations.live().targets().values().forEach(goal -> roots.add(scalars.scope().number(goal)));
    return Constants.statesIn(roots).get(states);
  }

  private void requireNoState() {
    PlacedFormula own = equations.parts().get(ModelPart.LYAPUNOV_RATE);
    if (own != null) {
      requireRate(own, ModelEquations.LYAPUNOV);
    }
    equations.barriers().stream()
        .flatMap(group -> group.rates().stream())
        .distinct()
        .forEach(rate -> requireRate(rate, ModelEquations.BARRIER));
    for (PlacedFormula target : equations.live().targets().values()) {
      requireNoneBelow(states, model.scalars().scope().number(target), target);
    }
  }

  private void requireRate(PlacedFormula rate, String argument) {
    Node value = model.scalars().rate(rate, argument, model.graph().argument(0));
    requireNoneBelow(states + 1, value, rate);
  }

  private void requireNoneBelow(int end, Node value, PlacedFormula formula) {
    int state = Constants.statesIn(List.of(value)).nextSetBit(0);
    if (state >= 0 && state < end) {
      throw formula
          .place()
          .fault(
              "with other values of the live parameters this depends on %s, which it must not"
                  .formatted(state < states ? equations.states().get(state) : "t"));
    }
  }

  /**
   * Refuses a ψ of lower order on which the inputs act at other live data, but not at the file's.
   */
  private void requireSameDegree(SymbolicBarrier barrier, Box region) {
    BarrierGroup group = barrier.group();
    boolean liveRows = equations.live().tableOf(barrier.index()).isPresent();
    List<String> parameters = equations.live().parameters();
    int firstColumn = states + 1 + parameters.size();
    Graph graph = model.graph();
    for (Node level : barrier.levels().subList(0, group.degree() - 1)) {
      List<Node> gradient =
          graph.rewrite(
              model.gradient(level),
              (node, operands) ->
                  node.operation() == Operation.ARGUMENT
                      ? graph.state(firstColumn + (int) node.value())
                      : null);
      if (model.combineRows(gradient, model.inputMatrix()).stream().allMatch(b -> b.is(0))) {
        continue;
      }
      SplittableRandom random = new SplittableRandom(1);
      boolean inFile = false;
      boolean elsewhere = false;
      for (double[] probe : ProbeStates.in(region, PROBES)) {
        double[] z = Arrays.copyOf(probe, firstColumn + group.columns());
        z[states] = random.nextDouble();
        int row = random.nextInt(group.rows());
        for (int k = states + 1; k < z.length; k++) {
          z[k] =
              k < firstColumn
                  ? equations.parameters().getOrDefault(parameters.get(k - states - 1), 0.0)
                  : group.value(row, k - firstColumn);
        }
        inFile |= inputsAct(gradient, z);
        for (int k = states + 1; k < (liveRows ? z.length : firstColumn); k++) {
          z[k] = z[k] == 0 ? random.nextDouble() : z[k] * random.nextDouble(0.5, 1.5);
        }
        elsewhere |= inputsAct(gradient, z);
      }
      if (elsewhere && !inFile) {
        throw group
            .formula()
            .place()
            .fault(
                "the relative degree is %s with the file's values, and lower with other live data; give the file values that are not special, such as zero"
                    .formatted(group.degree()));
      }
    }
  }

  private boolean inputsAct(List<Node> gradient, double[] z) {
    double[] values = model.graph().evaluate(z);
    for (int j = 0; j < model.inputs(); j++) {
      double sum = 0;
      double size = 0;
      for (int i = 0; i < gradient.size(); i++) {
        double term = values[gradient.get(i).id()] * values[model.inputMatrix().get(i).get(j).id()];
        sum += term;
        size += Math.abs(term);
      }
      if (Math.abs(sum) > ROUNDING * size) {
        return true;
      }
    }
    return false;
  }
}
