package org.sidestep.verification;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.sidestep.control.Design;
import org.sidestep.control.Guarantee;
import org.sidestep.control.Method;
import org.sidestep.control.Option;
import org.sidestep.internal.guess.FirstGuess;
import org.sidestep.scenario.Scenario;
import org.sidestep.simulation.Outcome;
import org.sidestep.simulation.Run;
import org.sidestep.simulation.Simulator;

/** The BARN worlds at a robot's rates. {@code -Dguard.all=true} takes all 50, for docs/guard.md. */
class GuardedBarnTest {
  private static final boolean ALL = Boolean.getBoolean("guard.all");

  @Test
  void noMethodThatPromisesSafetyIsUnsafe() {
    List<Scenario> worlds =
        IntStream.range(0, ALL ? 50 : 2)
            .mapToObj(
                i -> Scenario.load(Path.of("../suites/barn/world-%03d.toml".formatted(6 * i))))
            .toList();
    for (Method method : Method.installed()) {
      if (!method.guarantees().contains(Guarantee.FORWARD_INVARIANCE)
          || Design.whyNotApplicable(worlds.get(0).problem(), method).isPresent()) {
        continue;
      }
      for (int rate : ALL ? List.of(10, 20, 50, 100) : List.of(20)) {
        List<Run> guarded = runs(worlds, method, rate, "true");
        System.out.printf(
            "%s, %d Hz: %s -> %s%n",
            method.name(), rate, summary(runs(worlds, method, rate, "false")), summary(guarded));
        assertThat(guarded).allMatch(run -> run.leastBarrier() > 0 && run.certain());
        assertThat(count(guarded, Outcome.INFEASIBLE) + count(guarded, Outcome.FAILED)).isZero();
        if (method.name().equals("dcp-escape") && rate == 20) {
          assertThat(count(guarded, Outcome.GOAL)).isGreaterThanOrEqualTo(worlds.size() - 1);
        }
      }
    }
  }

  private static List<Run> runs(List<Scenario> worlds, Method method, int rate, String guard) {
    return worlds.stream()
        .map(
            world ->
                Simulator.of(
                        design(world, method).with("guard", guard),
                        world.study().withHold(1.0 / rate))
                    .run(world.study().starts().get(0)))
        .toList();
  }

  private static Design design(Scenario world, Method method) {
    Design design = world.design(method);
    for (Option option : method.options()) {
      if (option.role() == Option.Role.SOLVER) {
        design = design.with(option.name(), option.fastest());
      }
    }
    return method.name().equals("dcp-escape")
        ? design.with("k", 0).with("lookahead", 3)
        : FirstGuess.untuned(design, () -> 1);
  }

  private static long count(List<Run> runs, Outcome outcome) {
    return runs.stream().filter(run -> run.outcome() == outcome).count();
  }

  private static String summary(List<Run> runs) {
    double time =
        runs.stream()
            .filter(run -> run.outcome() == Outcome.GOAL)
            .mapToDouble(Run::time)
            .average()
            .orElse(Double.NaN);
    return "%d arrive in %.2f s, %d unsafe"
        .formatted(count(runs, Outcome.GOAL), time, count(runs, Outcome.UNSAFE));
  }
}
