package org.sidestep.internal.live;

import static org.sidestep.internal.kernel.Kernel.NO_MATRIX;
import static org.sidestep.internal.kernel.Kernel.NO_VECTOR;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.sidestep.internal.algebra.Node;
import org.sidestep.internal.binding.ModelEquations;
import org.sidestep.internal.binding.PlacedFormula;
import org.sidestep.internal.box.Boxes;
import org.sidestep.internal.compile.CompiledModel;
import org.sidestep.internal.compile.Kernels;
import org.sidestep.internal.kernel.Kernel;
import org.sidestep.internal.symbolic.SymbolicModel;
import org.sidestep.model.Goal;
import org.sidestep.model.Model;
import org.sidestep.model.Nominal;
import org.sidestep.model.Problem;

/**
 * A scenario's autonomous model at the present {@link LiveValues}. While those are not valid, its
 * drift and barriers are NaN, so no law has an input. It is no {@link CompiledModel}, so nothing
 * can take the file's values from it by mistake. For one thread; no call allocates.
 */
public final class LiveModel implements Model {
  private final CompiledModel fixed;
  private final LiveValues values;
  private final SymbolicModel symbolic;
  private final Kernel drift;
  private final Kernel inputMatrix;
  private final Kernel lyapunov;
  private final Kernel lyapunovRate;
  private final Kernel[][] barrierRates;
  private final LiveBarriers barriers;
  private final double[] argument = new double[1];

  public LiveModel(CompiledModel fixed, LiveValues values) {
    this.fixed = fixed;
    this.values = values;
    ModelEquations equations = fixed.formulas();
    symbolic = fixed.liveSymbolic();
    drift = kernel(m -> Kernels.ofVector(m.drift()));
    inputMatrix = kernel(m -> Kernels.ofMatrix(m.inputMatrix()));
    lyapunov = kernel(m -> Kernels.compile(m.lyapunov(), m.gradient(m.lyapunov()), List.of()));
    Node value = symbolic.graph().argument(0);
    lyapunovRate = number(symbolic.lyapunovRate(value));
    Map<Node, Kernel> distinct = new HashMap<>();
    barrierRates = new Kernel[equations.barriers().size()][];
    for (int g = 0; g < barrierRates.length; g++) {
      barrierRates[g] = new Kernel[equations.barriers().get(g).degree()];
      for (int j = 0; j < barrierRates[g].length; j++) {
        Node rate = symbolic.scalars().barrierRate(g, j + 1, value);
        barrierRates[g][j] = distinct.computeIfAbsent(rate, this::number);
      }
    }
    barriers = new LiveBarriers(symbolic, equations.live(), values, fixed.degree());
  }

  /** Compiles something from the live equations, to be run at a state. */
  public Kernel kernel(Function<SymbolicModel, Kernel> recipe) {
    return values.bind(recipe.apply(symbolic));
  }

  private Kernel number(Node node) {
    return values.bind(Kernels.compile(node, List.of(), List.of()));
  }

  /** A problem of the fixed model, on this one. */
  public Problem problem(Problem given) {
    Problem autonomous = given.autonomous();
    Problem problem = Problem.of(this, autonomous.region());
    if (autonomous.hasClock()) {
      double horizon = autonomous.region().high(states() - 1);
      problem = Problem.timeVarying(this, Boxes.withoutClock(autonomous), horizon);
      problem = given.isTimeVarying() ? problem : problem.autonomous();
    }
    problem =
        problem
            .withGoal(autonomous.hasClock() ? given.goal() : liveGoal(given.goal()))
            .withSharpness(given.sharpness())
            .withInputWeights(given.inputWeights())
            .withRobustBounds(given.robustBounds());
    problem = given.limits().map(problem::withLimits).orElse(problem);
    if (given.nominal().isPresent()) {
      boolean own = given.nominal().equals(fixed.nominal());
      problem = problem.withNominal(own ? input(symbolic.nominal()) : given.nominal().get());
    }
    if (given.inputReference().isPresent()) {
      boolean own = given.inputReference().equals(fixed.inputReference());
      problem =
          problem.withInputReference(
              own ? input(symbolic.inputReference()) : given.inputReference().get());
    }
    return problem;
  }

  private Goal liveGoal(Goal given) {
    Goal goal = given;
    for (Map.Entry<Integer, PlacedFormula> entry : fixed.formulas().live().targets().entrySet()) {
      Kernel target = number(symbolic.scalars().scope().number(entry.getValue()));
      goal = goal.withLiveTarget(entry.getKey(), () -> apply(target, 0));
    }
    return goal;
  }

  private Nominal input(List<Node> entries) {
    Kernel kernel = values.bind(Kernels.ofVector(entries));
    return (x, u) -> kernel.run(x, NO_VECTOR, u, NO_MATRIX);
  }

  private double apply(Kernel function, double value) {
    argument[0] = value;
    return function.run(NO_VECTOR, argument, NO_VECTOR, NO_MATRIX);
  }

  @Override
  public int states() {
    return fixed.states();
  }

  @Override
  public int inputs() {
    return fixed.inputs();
  }

  @Override
  public boolean hasLyapunov() {
    return fixed.hasLyapunov();
  }

  @Override
  public int barrierCount() {
    return barriers.count();
  }

  @Override
  public int degree() {
    return fixed.degree();
  }

  @Override
  public int degree(int barrier) {
    return barrierRates[barriers.groupOf(barrier)].length;
  }

  @Override
  public void drift(double[] x, double[] f) {
    drift.run(x, NO_VECTOR, f, NO_MATRIX);
    if (!values.isValid()) {
      Arrays.fill(f, Double.NaN);
    }
  }

  @Override
  public void inputMatrix(double[] x, double[][] g) {
    inputMatrix.run(x, NO_VECTOR, NO_VECTOR, g);
  }

  @Override
  public double lyapunov(double[] x, double[] gradient) {
    return lyapunov.run(x, NO_VECTOR, gradient, NO_MATRIX);
  }

  @Override
  public void barriers(double[] x, double[] h, double[][] gradients) {
    barriersOfOrder(0, x, h, gradients);
  }

  @Override
  public void enforcedBarriers(double[] x, double[] psi, double[][] gradients) {
    barriersOfOrder(degree() - 1, x, psi, gradients);
  }

  @Override
  public void barriersOfOrder(int order, double[] x, double[] psi, double[][] gradients) {
    barriers.evaluate(Math.min(order, degree() - 1), x, psi, gradients);
    if (!values.isValid()) {
      Arrays.fill(psi, Double.NaN);
    }
  }

  @Override
  public double lyapunovRate(double v) {
    return apply(lyapunovRate, v);
  }

  @Override
  public double barrierRate(double h) {
    return barrierCount() == 0 ? h : apply(barrierRates[0][barrierRates[0].length - 1], h);
  }

  /** The condition of a place with no row is 1 ≥ 0. */
  @Override
  public double barrierRate(int barrier, int order, double psi) {
    return barriers.isAbsent(barrier)
        ? 1
        : apply(barrierRates[barriers.groupOf(barrier)][order - 1], psi);
  }
}
