package org.sidestep.internal.export;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sidestep.internal.algebra.Convexity;
import org.sidestep.internal.algebra.Graph;
import org.sidestep.internal.algebra.Node;
import org.sidestep.internal.algebra.Operation;
import org.sidestep.internal.binding.LiveDeclaration.LiveTable;
import org.sidestep.internal.numeric.SmoothMinimum;
import org.sidestep.internal.symbolic.BarrierLayout;
import org.sidestep.internal.symbolic.BarrierLayout.BarrierLoop;
import org.sidestep.internal.symbolic.SymbolicBarrier;
import org.sidestep.internal.symbolic.SymbolicConditions;
import org.sidestep.internal.symbolic.SymbolicModel;
import org.sidestep.model.Problem;

/**
 * The barriers as a C function of their number, from which a loop sums their smooth minimum. A
 * table becomes a constant array, and its formula is written once. In C the barriers that are in no
 * table are numbered first, and then the rows of each constant table, and last those of each live
 * one.
 */
final class CBarriers {
  private final Problem problem;
  private final SymbolicModel model;
  private final Graph graph;

  private final List<SymbolicBarrier> singles;
  private final List<BarrierLoop> loops;
  private final List<BarrierLoop> liveLoops;
  private final CLive live;

  /** The different rates, each at one and the same argument. */
  private final List<Node> rates;

  CBarriers(Problem problem, SymbolicModel model, CLive live) {
    this.problem = problem;
    this.model = model;
    this.live = live;
    graph = model.graph();
    rates = model.groups().stream().map(this::rateOf).distinct().toList();
    List<BarrierLoop> shared = BarrierLayout.of(model, problem.model().degree() - 1).loops();
    // The JVM writes small tables out, for speed. Here they stay arrays, to save flash.
    List<BarrierLoop> all =
        !shared.isEmpty()
            ? shared
            : model.groups().stream()
                .filter(g -> g.group().hasTable())
                .map(CBarriers::loopOf)
                .toList();
    BitSet looped = new BitSet();
    loops = all.stream().filter(loop -> liveTable(loop.source()).isEmpty()).toList();
    liveLoops = all.stream().filter(loop -> liveTable(loop.source()).isPresent()).toList();
    all.forEach(loop -> loop.barriers().forEach(looped::set));
    singles = model.groups().stream().filter(group -> !looped.get(group.first())).toList();
  }

  private static BarrierLoop loopOf(SymbolicBarrier barrier) {
    List<Integer> indices =
        IntStream.range(0, barrier.group().rows()).mapToObj(row -> barrier.first() + row).toList();
    return new BarrierLoop(enforced(barrier), barrier.group().table(), indices, barrier);
  }

  boolean hasTables() {
    return !loops.isEmpty() || !liveLoops.isEmpty();
  }

  private Optional<LiveTable> liveTable(SymbolicBarrier barrier) {
    return live.declared().tableOf(barrier.index());
  }

  private Stream<LiveTable> liveTables() {
    return liveLoops.stream().map(loop -> liveTable(loop.source()).orElseThrow());
  }

  private int constantCount() {
    return singles.size() + loops.stream().mapToInt(loop -> loop.rows().size()).sum();
  }

  /** The number of barriers when every live table is full. */
  int capacity() {
    return constantCount() + liveTables().mapToInt(LiveTable::capacity).sum();
  }

  /** Whether no live data can change a barrier or a rate, so that a grid for the file's holds. */
  boolean areFixed() {
    List<Node> roots = new ArrayList<>(rates);
    model.groups().forEach(group -> roots.add(enforced(group)));
    return liveLoops.isEmpty()
        && Graph.needed(roots).stream()
            .noneMatch(
                node -> node.operation() == Operation.STATE && node.value() >= model.states());
  }

  /** Whether every enforced barrier is convex in the state, whatever its table's rows. */
  boolean areConvex() {
    return model.groups().stream().allMatch(g -> Convexity.isConvex(enforced(g), model.states()));
  }

  /** The C's number for each of the model's barriers that is in a table. */
  IntUnaryOperator numbering() {
    int[] numbers = new int[problem.model().barrierCount()];
    int next = singles.size();
    for (BarrierLoop loop : loops) {
      for (int barrier : loop.barriers()) {
        numbers[barrier] = next++;
      }
    }
    return barrier -> numbers[barrier];
  }

  /** The different rates, of the graph's argument 0, as the C numbers them. */
  List<Node> rates() {
    return rates;
  }

  private Node rateOf(SymbolicBarrier group) {
    return group.rate(graph.argument(0));
  }

  /** The gradient of the smooth minimum. An entry on which no barrier depends is a constant 0. */
  List<Node> gradient() {
    List<List<Node>> each = model.groups().stream().map(g -> model.gradient(enforced(g))).toList();
    return IntStream.range(0, problem.model().states())
        .mapToObj(
            i ->
                each.stream().allMatch(gradient -> gradient.get(i).is(0))
                    ? graph.constant(0)
                    : graph.argument(1 + i))
        .toList();
  }

  /** The conditions, in which the graph's arguments are the loop's {@linkplain #result results}. */
  SymbolicConditions conditions() {
    List<Node> weights = new ArrayList<>();
    BitSet seen = new BitSet();
    for (SymbolicBarrier group : model.groups()) {
      // Groups with one rate are summed together, so the first of them takes their whole weight.
      int rate = rates.indexOf(rateOf(group));
      Node weight =
          rates.size() == 1
              ? graph.constant(1)
              : graph.argument(1 + problem.model().states() + rate);
      weights.add(seen.get(rate) ? graph.constant(0) : weight);
      seen.set(rate);
    }
    return SymbolicConditions.of(model, problem, graph.argument(0), gradient(), weights);
  }

  /** How C reads one of the loop's results. */
  String result(int argument) {
    int states = problem.model().states();
    int place = argument - 1;
    if (place < 0) {
      return "h.value";
    }
    return place < states
        ? "h.gradient[" + place + "]"
        : "h.rate_weights[" + (place - states) + "]";
  }

  /** Sets the values that {@code barriers.txt} and {@code merge.txt} need. */
  void describe(Template template) {
    template.set("barriers", capacity());
    template.set("count", liveLoops.isEmpty() ? "BARRIERS" : "count_barriers(live)");
    template.set(
        "present",
        constantCount()
            + liveTables().map(table -> " + " + live.count(table)).collect(Collectors.joining()));
    template.set("singles", singles.size());
    template.set("arrays", !loops.isEmpty());
    template.set("rates", rates.size());
    template.setNumber("sharpness", problem.sharpness());
    template.setNumber("least_exponent", SmoothMinimum.LEAST_EXPONENT);
    template.set("tables", tables());
    template.set("each_barrier", eachBarrier());
  }

  private String tables() {
    StringBuilder code = new StringBuilder();
    for (BarrierLoop loop : loops) {
      code.append(
          "static const double %s[%s][%s] IN_FLASH = {\n"
              .formatted(table(loop.source()), loop.rows().size(), columns(loop)));
      for (double[] row : loop.rows()) {
        code.append("  {")
            .append(CBlock.list(Arrays.stream(Arrays.copyOf(row, columns(loop)))))
            .append("},\n");
      }
      code.append("};\n\n");
    }
    return code.toString();
  }

  /** At least one, since C has no empty array. */
  private static int columns(BarrierLoop loop) {
    return Math.max(1, loop.rows().get(0).length);
  }

  private CBlock eachBarrier() {
    CBlock code = new CBlock();
    if (!singles.isEmpty()) {
      CBlock cases = new CBlock();
      for (int i = 0; i < singles.size(); i++) {
        SymbolicBarrier single = singles.get(i);
        cases.nest("case " + i + ":", evaluate(new CBlock(), enforced(single), single));
      }
      code.nest("switch (i)", cases);
    }
    int first = singles.size();
    for (BarrierLoop loop : loops) {
      CBlock body = loadRow(loop.source(), columns(loop), first == 0 ? "i" : "i - " + first);
      int end = first + loop.rows().size();
      code.nest(
          "if (i >= %s && i < %s)".formatted(first, end),
          evaluate(body, loop.formula(), loop.source()));
      first = end;
    }
    String before = String.valueOf(first);
    for (BarrierLoop loop : liveLoops) {
      LiveTable table = liveTable(loop.source()).orElseThrow();
      code.line("i -= " + before + ";");
      code.nest(
          "if (i < " + live.count(table) + ")",
          evaluate(loadRow(loop.source(), columns(loop), "i"), loop.formula(), loop.source()));
      before = live.count(table);
    }
    code.line("return (double)NAN;");
    return code;
  }

  private CBlock evaluate(CBlock body, Node formula, SymbolicBarrier source) {
    List<Node> gradient = model.gradient(formula);
    for (int i = 0; i < gradient.size(); i++) {
      if (!gradient.get(i).is(0)) {
        body.assign("gradient[" + i + "]", gradient.get(i));
      }
    }
    body.line("*rate = " + rates.indexOf(rateOf(source)) + ";");
    body.line("return " + body.value(formula) + ";");
    return body;
  }

  /**
   * Adds statements that return 0 if a barrier's ψ of lower order than the enforced is negative.
   */
  void checkLowerOrders(CBlock code) {
    for (SymbolicBarrier barrier : model.groups()) {
      List<Node> levels = barrier.levels();
      if (levels.size() > 1) {
        boolean table = barrier.group().hasTable();
        CBlock body = table ? loadRow(barrier, barrier.group().columns(), "i") : code;
        for (Node level : levels.subList(0, levels.size() - 1)) {
          body.line("if (!(" + body.value(level) + " >= 0.0)) return 0;");
        }
        if (table) {
          String rows =
              liveTable(barrier).map(live::count).orElse(String.valueOf(barrier.group().rows()));
          code.nest("for (int i = 0; i < " + rows + "; i++)", body);
        }
      }
    }
  }

  /** A block that starts by reading a row of a table. */
  private CBlock loadRow(SymbolicBarrier source, int columns, String row) {
    Optional<String> given = liveTable(source).map(live::rows);
    if (given.isPresent()) {
      return new CBlock(column -> given.get() + "[" + row + "][" + column + "]");
    }
    CBlock block = new CBlock(column -> "row[" + column + "]");
    block.line("double row[" + columns + "];");
    block.line(
        "for (int k = 0; k < %s; k++) LOAD(row[k], %s[%s][k]);"
            .formatted(columns, table(source), row));
    block.line("(void)row;");
    return block;
  }

  private static String table(SymbolicBarrier barrier) {
    return "table_from_" + barrier.first();
  }

  private static Node enforced(SymbolicBarrier barrier) {
    return barrier.levels().get(barrier.levels().size() - 1);
  }
}
