package org.sidestep.internal.switching;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.WeakHashMap;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.sidestep.control.Design;
import org.sidestep.internal.algebra.Graph;
import org.sidestep.internal.algebra.Node;
import org.sidestep.internal.box.Boxes;
import org.sidestep.internal.compile.CompiledModel;
import org.sidestep.internal.compile.CompiledSignal;
import org.sidestep.internal.culling.BarrierGrid;
import org.sidestep.internal.kernel.BarrierQuery;
import org.sidestep.internal.known.KnownFormula;
import org.sidestep.internal.known.KnownLaw;
import org.sidestep.internal.symbolic.BarrierLayout;
import org.sidestep.internal.symbolic.SymbolicBarrier;
import org.sidestep.internal.symbolic.SymbolicModel;
import org.sidestep.model.Box;
import org.sidestep.model.Problem;
import org.sidestep.scenario.Truth;

/**
 * What the formulas of a closed loop say about where it changes. They are functions of the
 * <i>coordinates</i>: the plant's states and then the time. Under a hold only the plant's formulas
 * count, since the law acts at the ticks alone. Immutable.
 */
public final class LoopFormulas {
  /** The features of one barrier among many, at its row of a table. Read the array only. */
  @SuppressWarnings("ArrayRecordComponent")
  record BarrierFeatures(int formula, double[] row) {}

  private static final Map<Problem, Map<List<Object>, LoopFormulas>> KNOWN =
      Collections.synchronizedMap(new WeakHashMap<>());

  final SwitchingFunctions switches;

  /** The features of the whole loop, and then those of each formula of {@link #barriers}. */
  final List<NarrowFeatures> features = new ArrayList<>();

  /** Empty if there are so few barriers that they count among the formulas of the whole loop. */
  final List<BarrierFeatures> barriers = new ArrayList<>();

  private final boolean jumps;
  private final @Nullable BarrierGrid grid;
  private final BitSet ungridded = new BitSet();

  private LoopFormulas(Design design, List<Object> truth, boolean held) {
    Problem problem = design.problem();
    int states = problem.model().states() - (problem.hasClock() ? 1 : 0);
    Graph graph = new Graph();
    List<Node> roots = new ArrayList<>();
    List<Node> sizes = new ArrayList<>();
    for (Object part : truth) {
      if (part instanceof CompiledSignal signal) {
        roots.addAll(signal.expressions(graph));
      }
    }
    CompiledModel compiled = CompiledModel.of(problem).orElse(null);
    List<NarrowFeatures> ofBarriers = new ArrayList<>();
    List<Node> ofLaw = List.of();
    if (compiled != null) {
      SymbolicModel model = compiled.symbolic(graph);
      roots.addAll(model.drift());
      model.inputMatrix().forEach(roots::addAll);
      if (!held) {
        roots.addAll(model.nominal());
        roots.addAll(model.inputReference());
        roots.addAll(model.gradient(model.lyapunov()));
        roots.add(model.lyapunovRate(model.lyapunov()));
        addBarriers(problem, model, roots, sizes, ofBarriers);
        ofLaw = ownExpressions(design, graph);
      }
    }
    List<Node> nodes = new ArrayList<>(Graph.needed(roots));
    nodes.addAll(ofLaw);
    switches = new SwitchingFunctions(graph, nodes, states + 1);
    jumps =
        nodes.stream()
            .anyMatch(node -> SwitchingFunctions.jumps(node) && NarrowFeatures.varies(node));
    features.add(new NarrowFeatures(nodes, sizes));
    features.addAll(ofBarriers);
    grid =
        compiled != null && !barriers.isEmpty() && problem.culling()
            ? compiled.grid(BarrierQuery.of(BarrierQuery.Purpose.LEAST, 0, 0)).orElse(null)
            : null;
    if (compiled != null && grid != null) {
      BarrierLayout.of(compiled.symbolic(), 0).singles().keySet().forEach(ungridded::set);
    }
  }

  /** The formulas of an autonomous design on a real plant. */
  public static LoopFormulas of(Design design, Truth truth, boolean held) {
    List<Object> parts = realParts(truth);
    List<Object> key = new ArrayList<>(parts);
    key.add(held);
    if (!held && design.method() instanceof KnownFormula) {
      key.addAll(List.of(design.method(), design.options().values()));
    }
    return KNOWN
        .computeIfAbsent(design.problem(), unused -> new ConcurrentHashMap<>())
        .computeIfAbsent(key, unused -> new LoopFormulas(design, parts, held));
  }

  /** Whether some formula of the loop jumps. */
  public boolean jumps() {
    return jumps;
  }

  /** Whether the formulas cover the whole loop, so that no part of it is plain Java. */
  public static boolean cover(Design design, Truth truth, boolean held) {
    Optional<CompiledModel> compiled = CompiledModel.of(design.problem());
    return compiled.isPresent()
        && realParts(truth).size()
            == truth.plant().stream().count() + truth.disturbance().stream().count()
        && (held
            || (design.method() instanceof KnownLaw
                && !design.recovers()
                && (design.problem().nominal().isEmpty()
                    || design.problem().nominal().equals(compiled.get().nominal()))));
  }

  private static List<Object> realParts(Truth truth) {
    List<Object> parts = new ArrayList<>();
    truth.plant().filter(CompiledSignal.class::isInstance).ifPresent(parts::add);
    truth.disturbance().filter(CompiledSignal.class::isInstance).ifPresent(parts::add);
    return parts;
  }

  private static List<Node> ownExpressions(Design design, Graph graph) {
    if (!(design.method() instanceof KnownFormula formula)) {
      return List.of();
    }
    Problem standard = design.standardForm().problem();
    SymbolicModel model = CompiledModel.of(standard).orElseThrow().symbolic(graph);
    return formula.ownExpressions(standard, model, design.options());
  }

  private void addBarriers(
      Problem problem,
      SymbolicModel model,
      List<Node> roots,
      List<Node> sizes,
      List<NarrowFeatures> ofBarriers) {
    boolean few = problem.model().barrierCount() < BarrierLayout.FEWEST_FOR_LOOPS;
    for (SymbolicBarrier group : model.groups()) {
      for (int row = 0; row < group.group().rows(); row++) {
        if (few) {
          roots.addAll(condition(problem, model, group, group.levels(row)));
          sizes.add(size(problem, model, group.levels(row).get(0)));
        } else {
          double[] columns =
              group.group().hasTable() ? group.group().table().get(row) : new double[0];
          barriers.add(new BarrierFeatures(1 + ofBarriers.size(), columns));
        }
      }
      if (!few) {
        ofBarriers.add(
            new NarrowFeatures(
                Graph.needed(condition(problem, model, group, group.levels())),
                List.of(size(problem, model, group.levels().get(0)))));
      }
    }
  }

  /** The expressions from which a barrier's CBF condition is made. */
  private static List<Node> condition(
      Problem problem, SymbolicModel model, SymbolicBarrier group, List<Node> levels) {
    Node psi = levels.get(levels.size() - 1);
    List<Node> parts = new ArrayList<>(model.gradient(psi));
    parts.add(model.robustMargin(model.gradient(psi), problem.robustBounds()));
    parts.add(group.rate(psi));
    return parts;
  }

  /**
   * h² + ‖∇h‖², with the gradient taken over the box. A law turns as the gradient does, and the
   * gradient turns quickly only where it is small, as it is beside a small obstacle.
   */
  private static Node size(Problem problem, SymbolicModel model, Node h) {
    Box box = Boxes.solid(problem);
    List<Node> parts = new ArrayList<>(List.of(h));
    for (int i = 0; i < model.states() - (model.hasClock() ? 1 : 0); i++) {
      parts.add(model.gradient(h).get(i).times(box.high(i) - box.low(i)));
    }
    return model.graph().dot(parts, parts);
  }

  /** Marks the {@link #barriers} that can be the nearest somewhere in a box. */
  void markNearest(double[] low, double[] high, BitSet marked) {
    marked.clear();
    if (grid != null && grid.mark(low, high, marked)) {
      marked.or(ungridded);
    } else {
      marked.set(0, barriers.size());
    }
  }
}
