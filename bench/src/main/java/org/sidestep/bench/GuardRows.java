package org.sidestep.bench;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.sidestep.bench.BenchmarkPlan.PlannedRatio;
import org.sidestep.bench.jmh.TimedTask.TimedCode;
import org.sidestep.internal.compile.CompiledModel;
import org.sidestep.scenario.Scenario;

/**
 * The rows that time the guard: in a BARN world, and in C on points that are given at each call.
 */
record GuardRows(Predicate<String> wanted, Consumer<PlannedRatio> ratios) {
  /** The topic of the rows whose C reads its obstacles from the caller's struct. */
  static final String LIVE = "live";

  private static final String TOPIC = "guard";
  private static final String WORLD = "world-000";

  /** BARN's robot is controlled at 20 Hz, and its scanner has 720 beams. */
  private static final double PERIOD = 0.05;

  private static final int POINTS = 720;
  private static final double TREE_RADIUS = 0.075;

  /** The rows for a DCP law, and for the CBF-QP if one was chosen. */
  List<PlannedRow> rows(TimedMethod dcp, Optional<TimedMethod> qp) {
    List<PlannedRow> rows = new ArrayList<>();
    if (wanted.test(PlannedRow.name(TOPIC, WORLD, dcp))) {
      TimedMethod plain = dcp.on(held(SizeRows.barnWorld(WORLD))).withGain(1);
      PlannedRow top = SizeRows.cluttered(TOPIC, plain.guarded(), "BARN " + WORLD + ", guarded");
      PlannedRow bottom = SizeRows.cluttered(TOPIC, plain, "BARN " + WORLD + ", unguarded");
      rows.addAll(List.of(top, bottom, inC(top), inC(bottom)));
      ratios.accept(new PlannedRatio("the cost of the guard", top, bottom));
      ratios.accept(new PlannedRatio("the cost of the guard, in C", inC(top), inC(bottom)));
    }
    String id = "points-" + POINTS;
    if (qp.isPresent() && wanted.test(PlannedRow.name(LIVE, id, dcp))) {
      Scenario scan = held(points(id));
      TimedMethod plain = dcp.on(scan).withGain(1);
      PlannedRow guarded = live(plain.guarded(), name(plain) + ", guarded");
      PlannedRow rival = live(qp.get().on(scan), name(qp.get()));
      rows.addAll(List.of(guarded, live(plain, name(plain)), rival));
      ratios.accept(new PlannedRatio("guarded DCP against the QP, on live points", guarded, rival));
    }
    return rows;
  }

  private static String name(TimedMethod method) {
    return method.design().method().name();
  }

  private static PlannedRow live(TimedMethod method, String law) {
    return inC(SizeRows.cluttered(LIVE, method, POINTS + " live points, " + law));
  }

  private static PlannedRow inC(PlannedRow row) {
    return row.replacedBy(BenchmarkPlan.EXPORTED, TimedCode.EXPORTED_C);
  }

  private static Scenario held(Scenario scenario) {
    return scenario.withStudy(scenario.study().withHold(PERIOD));
  }

  /** The world with points on the edges of its trees in their place, as a scanner gives them. */
  private static Scenario points(String id) {
    Scenario world = SizeRows.barnWorld(WORLD);
    List<double[]> trees =
        CompiledModel.of(world.problem()).orElseThrow().formulas().barriers().get(0).table();
    String table =
        IntStream.range(0, POINTS)
            .mapToObj(
                i -> {
                  double[] tree = trees.get(i * trees.size() / POINTS);
                  return (tree[0] + TREE_RADIUS * Math.cos(2.0 * i))
                      + ","
                      + (tree[1] + TREE_RADIUS * Math.sin(2.0 * i));
                })
            .collect(Collectors.joining("\n", "cx,cy\n", "\n"));
    String source =
        world
            .source()
            .replace(" - " + TREE_RADIUS, "")
            .replace("table =", "name = \"point\"\nlive = " + POINTS + "\ntable =");
    return Scenario.parse(source, id + ".toml", Map.of(WORLD + ".csv", table));
  }
}
