package org.sidestep.bench;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.sidestep.bench.BenchmarkPlan.PlannedRatio;
import org.sidestep.bench.jmh.TimedTask.TimedCode;
import org.sidestep.model.Problem;
import org.sidestep.results.timing.Timing.Group;
import org.sidestep.scenario.Scenario;
import org.sidestep.suite.Suite;

/** The rows that time a call on problems of growing size. */
record SizeRows(boolean quick, Predicate<String> wanted, Consumer<PlannedRatio> ratios) {
  private static final List<Integer> DIMENSIONS = List.of(2, 6, 20, 64);

  /** Each state reads its own part of a map, so with more the growth would be of cache misses. */
  private static final int CLUTTER_STATES = 512;

  /** Worlds of 209 and 292 obstacles. */
  private static final List<String> BARN_WORLDS = List.of("world-000", "world-150");

  Stream<PlannedRow> growth(TimedMethod method) {
    List<PlannedRow> rows = new ArrayList<>();
    for (int n : DIMENSIONS) {
      sized(
              method,
              Group.DIMENSION,
              "diagonal",
              n,
              id -> SyntheticScenarios.dimension(id, n, false))
          .ifPresent(rows::add);
    }
    for (int n : quick || !method.solver().isEmpty() ? List.<Integer>of() : DIMENSIONS) {
      sized(method, Group.DENSE, "dense", n, id -> SyntheticScenarios.dimension(id, n, true))
          .ifPresent(rows::add);
    }
    for (int count : List.of(10, 100, 1000)) {
      sized(method, Group.OBSTACLES, "discs", count, id -> SyntheticScenarios.obstacles(id, count))
          .ifPresent(rows::add);
    }
    return rows.stream();
  }

  private Optional<PlannedRow> sized(
      TimedMethod method, Group group, String family, int size, Function<String, Scenario> writer) {
    String id = family + "-" + size;
    if (!wanted.test(PlannedRow.name("growth", id, method))) {
      return Optional.empty();
    }
    TimedMethod moved = method.on(writer.apply(id)).withGain(BenchmarkPlan.SYNTHETIC_GAIN);
    String variant = group == Group.OBSTACLES ? size + " obstacles" : "n = m = " + size;
    return Optional.of(
        new PlannedRow(
            "growth",
            group,
            moved,
            TimedCode.CALL,
            variant,
            size,
            new TimingStates(moved.scenario().problem()).mix()));
  }

  /** What skipping distant obstacles gains in a BARN world, and how a call grows at one density. */
  List<PlannedRow> clutter(TimedMethod dcp) {
    List<PlannedRow> rows = new ArrayList<>();
    for (String world : quick ? BARN_WORLDS.subList(0, 1) : BARN_WORLDS) {
      if (wanted.test(PlannedRow.name("clutter", world, dcp))) {
        TimedMethod method = dcp.on(barnWorld(world)).withGain(1);
        compare(
            "what skipping distant obstacles gains",
            cluttered(method.withoutCulling(), "BARN " + world + ", every obstacle"),
            cluttered(method, "BARN " + world),
            rows);
      }
    }
    if (!quick && wanted.test(PlannedRow.name("clutter", "field-10000", dcp))) {
      IntFunction<PlannedRow> field =
          count ->
              cluttered(
                  dcp.on(SyntheticScenarios.field("field-" + count, count)).withGain(1),
                  count + " obstacles");
      compare("the growth at equal density", field.apply(10_000), field.apply(300), rows);
    }
    return rows;
  }

  static Scenario barnWorld(String world) {
    try {
      return Suite.shippedScenario("barn/" + world).orElseThrow();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static PlannedRow cluttered(TimedMethod method, String variant) {
    return cluttered("clutter", method, variant);
  }

  static PlannedRow cluttered(String topic, TimedMethod method, String variant) {
    Problem problem = method.scenario().problem();
    return new PlannedRow(
        topic,
        Group.CLUTTER,
        method,
        TimedCode.CALL,
        variant,
        problem.model().barrierCount(),
        new TimingStates(problem).mix().stream().limit(CLUTTER_STATES).toList());
  }

  private void compare(String meaning, PlannedRow top, PlannedRow bottom, List<PlannedRow> rows) {
    UnaryOperator<PlannedRow> inC =
        row -> row.replacedBy(BenchmarkPlan.EXPORTED, TimedCode.EXPORTED_C);
    rows.addAll(List.of(top, bottom, inC.apply(top), inC.apply(bottom)));
    ratios.accept(new PlannedRatio(meaning, top, bottom));
    ratios.accept(new PlannedRatio(meaning + ", in C", inC.apply(top), inC.apply(bottom)));
  }
}
