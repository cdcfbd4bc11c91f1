package org.sidestep.internal.compile;

import static org.sidestep.internal.kernel.Kernel.NO_MATRIX;
import static org.sidestep.internal.kernel.Kernel.NO_VECTOR;

import java.lang.reflect.Constructor;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sidestep.internal.algebra.Graph;
import org.sidestep.internal.algebra.Node;
import org.sidestep.internal.binding.BarrierGroup;
import org.sidestep.internal.binding.ModelEquations;
import org.sidestep.internal.binding.ScalarEquations;
import org.sidestep.internal.box.Boxes;
import org.sidestep.internal.culling.BarrierGrid;
import org.sidestep.internal.culling.GridBuilder;
import org.sidestep.internal.kernel.BarrierQuery;
import org.sidestep.internal.kernel.BarrierQuery.Purpose;
import org.sidestep.internal.kernel.BarrierValues;
import org.sidestep.internal.kernel.FusedLaw;
import org.sidestep.internal.kernel.InputOffset;
import org.sidestep.internal.kernel.Kernel;
import org.sidestep.internal.kernel.KernelProvider;
import org.sidestep.internal.symbolic.BarrierLayout;
import org.sidestep.internal.symbolic.InputScaling;
import org.sidestep.internal.symbolic.SymbolicModel;
import org.sidestep.model.Box;
import org.sidestep.model.Curvature;
import org.sidestep.model.Goal;
import org.sidestep.model.Model;
import org.sidestep.model.Nominal;
import org.sidestep.model.Problem;

/**
 * The model that a scenario's formulas describe, in its autonomous form. Each kernel is compiled
 * when it is first needed. Threads may share it.
 */
public final class CompiledModel implements Model, KernelProvider, InputOffset {
  /** The most entries in a grid, each of which takes eight bytes. */
  private static final int MOST_GRID_ENTRIES = 4_000_000;

  /** The laws that {@link FusedLawCompiler} has compiled for this model. */
  final Map<Object, Constructor<? extends FusedLaw>> fusedLaws = new ConcurrentHashMap<>();

  private final ModelEquations equations;
  private final InputScaling scaling;

  /** The box over which barriers are culled; null for none. */
  private final @Nullable Box region;

  private final int states;
  private final int degree;
  private final int[] groupOf;
  private final int[] firstOf;
  private final CompiledFunction lyapunovRate;
  private final CompiledFunction[][] barrierRates;
  private final boolean equalRates;
  private final List<Lazy<CompiledBarriers>> orders;
  private final Map<BarrierQuery, Lazy<Optional<BarrierGrid>>> grids = new ConcurrentHashMap<>();
  private final Map<InputScaling, CompiledModel> scaledModels = new ConcurrentHashMap<>();
  private final Lazy<Kernel> drift = lazy(m -> Kernels.ofVector(m.drift()));
  private final Lazy<Kernel> inputMatrix = lazy(m -> Kernels.ofMatrix(m.inputMatrix()));
  private final Lazy<Kernel> lyapunov =
      lazy(m -> Kernels.compile(m.lyapunov(), m.gradient(m.lyapunov()), List.of()));
  private final Lazy<Kernel> velocity = lazy(ModelKernels::velocity);
  private final Lazy<Kernel> lieDerivatives = lazy(ModelKernels::lieDerivatives);
  private final Lazy<Kernel> lieDerivativesOfGradient =
      lazy(ModelKernels::lieDerivativesOfGradient);
  private final Lazy<Boolean> looped =
      lazy(m -> !BarrierLayout.of(m, degree() - 1).loops().isEmpty());
  private final Lazy<Boolean> movingOffset = lazy(SymbolicModel::hasMovingOffset);
  private final Nominal nominal = inputLaw(SymbolicModel::nominal);
  private final Nominal reference = inputLaw(SymbolicModel::inputReference);
  private final Nominal offset = inputLaw(SymbolicModel::inputOffset);
  private final Lazy<Curvature> curvature = new Lazy<>(() -> new CompiledCurvature(this));

  public CompiledModel(ModelEquations equations) {
    this(equations, InputScaling.NONE, null);
  }

  private CompiledModel(ModelEquations equations, InputScaling scaling, @Nullable Box region) {
    this.equations = equations;
    this.scaling = scaling;
    this.region = region;
    states = equations.states().size() + (equations.dependsOnTime() ? 1 : 0);
    List<BarrierGroup> groups = equations.barriers();
    degree = groups.stream().mapToInt(BarrierGroup::degree).max().orElse(1);
    groupOf = new int[equations.barrierCount()];
    firstOf = new int[groups.size() + 1];
    barrierRates = new CompiledFunction[groups.size()][];
    ScalarEquations scalars = equations.bind(new Graph());
    Node argument = scalars.graph().state(0);
    lyapunovRate = new CompiledFunction(scalars.lyapunovRate(argument), 0);
    Map<Node, CompiledFunction> distinct = new HashMap<>();
    for (int g = 0; g < groups.size(); g++) {
      firstOf[g + 1] = firstOf[g] + groups.get(g).rows();
      Arrays.fill(groupOf, firstOf[g], firstOf[g + 1], g);
      barrierRates[g] = new CompiledFunction[groups.get(g).degree()];
      for (int j = 0; j < barrierRates[g].length; j++) {
        Node rate = scalars.barrierRate(g, j + 1, argument);
        barrierRates[g][j] = distinct.computeIfAbsent(rate, node -> new CompiledFunction(node, 0));
      }
    }
    equalRates = Arrays.stream(barrierRates).map(own -> own[own.length - 1]).distinct().count() < 2;
    orders =
        IntStream.range(0, degree)
            .mapToObj(order -> lazy(m -> new CompiledBarriers(m, order, barrierCount())))
            .toList();
  }

  /** The compiled model of any form of a problem; empty if its model is plain Java. */
  public static Optional<CompiledModel> of(Problem problem) {
    return problem.autonomous().model() instanceof CompiledModel model
        ? Optional.of(model)
        : Optional.empty();
  }

  /** The problem of these formulas, with their time, nominal input and reference. */
  public Problem problem(Box region, double horizon) {
    Box solid = Boxes.solid(problemOf(this, region, horizon).autonomous());
    CompiledModel model = new CompiledModel(equations, scaling, solid);
    Problem problem = problemOf(model, region, horizon);
    problem = model.nominal().map(problem::withNominal).orElse(problem);
    return model.inputReference().map(problem::withInputReference).orElse(problem);
  }

  private Problem problemOf(Model model, Box region, double horizon) {
    return equations.dependsOnTime()
        ? Problem.timeVarying(model, region, horizon)
        : Problem.of(model, region);
  }

  /** A goal with the targets that the formulas give as functions of time. */
  public Goal withMovingTargets(Goal fixed) {
    Goal goal = fixed;
    for (Map.Entry<Integer, Node> target : equations.bind(new Graph()).goal().entrySet()) {
      CompiledFunction path = new CompiledFunction(target.getValue(), equations.states().size());
      goal = goal.withMovingTarget(target.getKey(), path);
    }
    return goal;
  }

  /**
   * This model in the inputs v = √W (u − u_ref); empty if the reference is not that of its
   * formulas.
   */
  public Optional<CompiledModel> scaled(@Nullable Nominal inputReference, double[] scales) {
    if (!scaling.equals(InputScaling.NONE)
        || (inputReference != null && !inputReference.equals(reference))) {
      return Optional.empty();
    }
    InputScaling change =
        new InputScaling(inputReference != null, Arrays.stream(scales).boxed().toList());
    return Optional.of(
        scaledModels.computeIfAbsent(
            change, unused -> new CompiledModel(equations, change, region)));
  }

  /** The formulas. */
  public ModelEquations formulas() {
    return equations;
  }

  /** This model's expressions, in a new graph. */
  public SymbolicModel symbolic() {
    return symbolic(new Graph());
  }

  public SymbolicModel symbolic(Graph graph) {
    return new SymbolicModel(equations, scaling, graph);
  }

  /** As {@link #symbolic()}, with the live parameters as unknowns. */
  public SymbolicModel liveSymbolic() {
    return new SymbolicModel(equations.asLive(), scaling, new Graph());
  }

  /** Whether its inputs are those of the formulas, and not those of a standard form. */
  public boolean hasUsersInputs() {
    return scaling.equals(InputScaling.NONE);
  }

  /** The desired input, if the formulas give one. */
  public Optional<Nominal> nominal() {
    return equations.hasNominal() ? Optional.of(nominal) : Optional.empty();
  }

  /** The input from which effort is measured, if the formulas give one and it is not subtracted. */
  public Optional<Nominal> inputReference() {
    return equations.hasReference() && !scaling.subtractsReference()
        ? Optional.of(reference)
        : Optional.empty();
  }

  /** Whether some barriers are evaluated in loops, which cannot be fused with a law. */
  public boolean hasLoops() {
    return barrierCount() >= BarrierLayout.FEWEST_FOR_LOOPS && looped.get();
  }

  /** The grid for a query, built once; empty if there is no loop, or no grid would help. */
  public Optional<BarrierGrid> grid(BarrierQuery query) {
    return lazyGrid(query).get();
  }

  /** A new grid, with another {@link BarrierGrid#CUTOFF} and size. */
  public Optional<BarrierGrid> grid(BarrierQuery query, double cutoff, int mostEntries) {
    return region == null || barrierCount() < BarrierLayout.FEWEST_FOR_LOOPS
        ? Optional.empty()
        : GridBuilder.build(symbolic(), region, query, cutoff, mostEntries);
  }

  private Lazy<Optional<BarrierGrid>> lazyGrid(BarrierQuery query) {
    return grids.computeIfAbsent(
        query, unused -> new Lazy<>(() -> grid(query, BarrierGrid.CUTOFF, MOST_GRID_ENTRIES)));
  }

  private <T> Lazy<T> lazy(Function<SymbolicModel, T> recipe) {
    return new Lazy<>(() -> recipe.apply(symbolic()));
  }

  private Nominal inputLaw(Function<SymbolicModel, List<Node>> inputs) {
    Lazy<Kernel> kernel = lazy(m -> Kernels.ofVector(inputs.apply(m)));
    return (x, u) -> kernel.get().run(x, NO_VECTOR, u, NO_MATRIX);
  }

  int groupOf(int barrier) {
    return groupOf[barrier];
  }

  double[] columnsOf(int barrier) {
    BarrierGroup group = equations.barriers().get(groupOf[barrier]);
    return group.hasTable() ? group.table().get(barrier - firstOf[groupOf[barrier]]) : NO_VECTOR;
  }

  @Override
  public int states() {
    return states;
  }

  @Override
  public int inputs() {
    return equations.inputs();
  }

  @Override
  public boolean hasLyapunov() {
    return equations.hasLyapunov();
  }

  @Override
  public int barrierCount() {
    return groupOf.length;
  }

  @Override
  public String barrierName(int barrier) {
    return equations.barriers().get(groupOf[barrier]).name(barrier - firstOf[groupOf[barrier]]);
  }

  @Override
  public int degree() {
    return degree;
  }

  @Override
  public int degree(int barrier) {
    return barrierRates[groupOf[barrier]].length;
  }

  @Override
  public void drift(double[] x, double[] f) {
    drift.get().run(x, NO_VECTOR, f, NO_MATRIX);
  }

  @Override
  public void inputMatrix(double[] x, double[][] g) {
    inputMatrix.get().run(x, NO_VECTOR, NO_VECTOR, g);
  }

  @Override
  public double lyapunov(double[] x, double[] gradient) {
    return lyapunov.get().run(x, NO_VECTOR, gradient, NO_MATRIX);
  }

  @Override
  public double barrier(int barrier, double[] x, double[] gradient) {
    CompiledBarriers code = orders.get(0).get();
    return code.isLooped(barrier)
        ? code.one(barrier, x, gradient)
        : Model.super.barrier(barrier, x, gradient);
  }

  @Override
  public void barriers(double[] x, double[] h, double[][] gradients) {
    barriersOfOrder(0, x, h, gradients);
  }

  @Override
  public void enforcedBarriers(double[] x, double[] psi, double[][] gradients) {
    barriersOfOrder(degree - 1, x, psi, gradients);
  }

  /** Writes the enforced barriers that are in no loop, and then the chosen ones, with no index. */
  public void enforcedBarriers(double[] x, BitSet chosen, BarrierValues into) {
    orders.get(degree - 1).get().chosen(x, chosen, into);
  }

  @Override
  public void barriersOfOrder(int order, double[] x, double[] psi, double[][] gradients) {
    orders.get(Math.min(order, degree - 1)).get().all(x, psi, gradients);
  }

  @Override
  public BarrierValues.BarrierEvaluator barriers(BarrierQuery query) {
    Lazy<CompiledBarriers> code = orders.get(query.order());
    Lazy<Optional<BarrierGrid>> grid = lazyGrid(query);
    return (x, reach, into) -> {
      boolean all = query.purpose() == Purpose.CONSTRAINTS && Double.isInfinite(reach);
      code.get().near(x, reach, query, all ? null : grid.get().orElse(null), into);
    };
  }

  @Override
  public double lyapunovRate(double v) {
    return lyapunovRate.applyAsDouble(v);
  }

  /** The rate of the first barrier's CBF condition. */
  @Override
  public double barrierRate(double h) {
    return barrierCount() == 0 ? h : barrierRate(0, degree(0), h);
  }

  @Override
  public double barrierRate(int barrier, int order, double psi) {
    return barrierRates[groupOf[barrier]][order - 1].applyAsDouble(psi);
  }

  @Override
  public boolean hasEqualRates() {
    return equalRates;
  }

  @Override
  public Optional<Curvature> curvature() {
    return Optional.of(curvature.get());
  }

  @Override
  public Kernel velocity() {
    return velocity.get();
  }

  @Override
  public @Nullable Kernel lieDerivatives() {
    return hasLoops() ? null : lieDerivatives.get();
  }

  @Override
  public Kernel lieDerivativesOfGradient() {
    return lieDerivativesOfGradient.get();
  }

  @Override
  public boolean hasInputOffset() {
    return scaling.subtractsReference() && movingOffset.get();
  }

  @Override
  public void inputOffset(double[] x, double[] values) {
    offset.desired(x, values);
  }
}
