package org.sidestep.verification;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.sidestep.control.Design;
import org.sidestep.control.Method;
import org.sidestep.internal.guess.FirstGuess;
import org.sidestep.model.Box;
import org.sidestep.model.SafeSet;
import org.sidestep.scenario.Scenario;
import org.sidestep.scenario.Study;
import org.sidestep.simulation.Outcome;
import org.sidestep.simulation.Run;
import org.sidestep.simulation.Simulator;
import org.sidestep.verification.generated.HeldScenario;

/**
 * Guarded runs, judged by the simulator's interval bounds, which share nothing with the guard's
 * check. {@code -Dguard.scenarios=1000} is the long form, whose figures are in docs/guard.md.
 */
class GuardedRunsTest {
  private static final int SCENARIOS = Integer.getInteger("guard.scenarios", 48);
  private static final boolean LONG = SCENARIOS >= 1000;
  private static final List<String> METHODS =
      List.of("dcp", "dcp-naive", "cbf-qp", "clf-cbf-qp", "nominal");

  /** The outcomes of pairs of runs, with and without the guard. */
  private static final class Pairs {
    final Map<Outcome, Integer> plain = new TreeMap<>();
    final Map<Outcome, Integer> guarded = new TreeMap<>();
    final List<Double> timeRatios = new ArrayList<>();
    final List<String> faults = new ArrayList<>();
    int lost;

    void add(String name, Design design, Study study, double[] start) {
      Run after = Simulator.of(design.with("guard", "true"), study).run(start);
      if (after.outcome() == Outcome.UNSAFE || after.outcome() == Outcome.FAILED) {
        faults.add(name + ", " + design.method().name() + ", " + study.hold() + ": " + after);
      }
      if (design.method().isUnfiltered()) {
        return;
      }
      Run before = Simulator.of(design, study).run(start);
      plain.merge(before.outcome(), 1, Integer::sum);
      guarded.merge(after.outcome(), 1, Integer::sum);
      if (before.outcome() == Outcome.GOAL && after.outcome() != Outcome.GOAL) {
        lost++;
      } else if (before.outcome() == Outcome.GOAL && before.time() > 0) {
        timeRatios.add(after.time() / before.time());
      }
    }

    void requireSafeAndUseful(String title) {
      timeRatios.sort(null);
      System.out.printf(
          "%s%n  plain %s%n  guarded %s%n  arrivals lost %d; time ratio: median %.3f, 95%% %.3f%n",
          title,
          plain,
          guarded,
          lost,
          timeRatios.get(timeRatios.size() / 2),
          timeRatios.get(timeRatios.size() * 95 / 100));
      assertThat(faults).isEmpty();
      assertThat(plain).as("some run needs the guard").containsKey(Outcome.UNSAFE);
      assertThat(10 * lost).as("it keeps nine arrivals in ten").isLessThan(timeRatios.size());
    }
  }

  @Test
  void noGuardedRunOfAGeneratedScenarioIsUnsafe() {
    Pairs pairs = new Pairs();
    for (int seed = 0; seed < SCENARIOS; seed++) {
      Scenario scenario = Scenario.parse(HeldScenario.text(seed), "generated.toml");
      addRuns(pairs, "seed " + seed, scenario, scenario.study(), 1);
    }
    pairs.requireSafeAndUseful("Generated scenarios");
  }

  @Test
  void noGuardedRunOfAShippedScenarioIsUnsafe() {
    Pairs pairs = new Pairs();
    for (String name : Scenario.shippedNames()) {
      Scenario scenario = Scenario.shipped(name);
      for (double hold : LONG ? List.of(0.01, 0.02, 0.05, 0.1) : List.of(0.1)) {
        addRuns(pairs, name, scenario, scenario.study().withHold(hold), LONG ? 5 : 1);
      }
    }
    pairs.requireSafeAndUseful("Shipped scenarios");
  }

  private static void addRuns(Pairs pairs, String name, Scenario scenario, Study study, int each) {
    for (Method method : Method.installed()) {
      if (!METHODS.contains(method.name())
          || Design.whyNotApplicable(scenario.problem(), method).isPresent()) {
        continue;
      }
      Design design = FirstGuess.untuned(scenario.design(method), () -> 1);
      if (design.options().names().contains("solver")) {
        design =
            design.with(
                "solver",
                method.options().stream()
                    .filter(option -> option.name().equals("solver"))
                    .findFirst()
                    .orElseThrow()
                    .fastest());
      }
      for (double[] start : starts(scenario, method, each)) {
        pairs.add(name, design, study, start);
      }
    }
  }

  private static List<double[]> starts(Scenario scenario, Method method, int count) {
    SafeSet inside = SafeSet.guaranteed(scenario.problem(), method.enforcement());
    Box box = scenario.problem().region();
    SplittableRandom random = new SplittableRandom(scenario.source().hashCode());
    List<double[]> starts = new ArrayList<>(scenario.study().starts());
    for (int k = 0; k < 1000; k++) {
      starts.add(
          IntStream.range(0, box.size())
              .mapToDouble(i -> box.low(i) + random.nextDouble() * (box.high(i) - box.low(i)))
              .toArray());
    }
    return starts.stream().filter(x -> inside.value(0, x) >= 0).limit(count).toList();
  }
}
