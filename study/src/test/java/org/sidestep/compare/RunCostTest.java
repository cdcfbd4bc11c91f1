package org.sidestep.compare;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.sidestep.compare.ComparisonPlan.StartCount;
import org.sidestep.control.Method;
import org.sidestep.control.Options;
import org.sidestep.results.StoredRun;
import org.sidestep.results.Variant;
import org.sidestep.scenario.Scenario;
import org.sidestep.simulation.Integration;

class RunCostTest {
  private static double fraction(long... evaluations) {
    Scenario circle = Scenario.shipped("circle");
    Method method =
        Method.installed().stream().filter(one -> !one.isSlow()).findFirst().orElseThrow();
    PreparedVariant variant =
        new PreparedVariant(
            "",
            new MethodVariant("", method, Map.of()),
            Options.of(method),
            Variant.State.RAN,
            null,
            List.of(),
            "");
    List<StoredRun> runs =
        Arrays.stream(evaluations)
            .mapToObj(count -> new StoredRun(null, 0, "", true, "", null, count, false, null, null))
            .toList();
    return RunCost.affordableFraction(circle.problem(), List.of(variant), List.of(runs), 1_000_000);
  }

  @Test
  void onlyCostlyRunsLowerTheNumberOfStarts() {
    assertThat(fraction(1000, 3000)).isEqualTo(1);
    assertThat(fraction(1000, 1_000_000)).as("a spent budget is left out").isEqualTo(1);
    assertThat(fraction(100_000, 220_000)).isCloseTo(0.25 / 1.05, within(1e-12));
  }

  @Test
  void aTypedNumberIsNeverLowered() {
    ComparisonPlan plan =
        new ComparisonPlan(
            20,
            256,
            8,
            100,
            true,
            Integration.defaults(),
            1,
            1,
            1,
            List.of(),
            Map.of(),
            Set.of(StartCount.GRID, StartCount.SAMPLES));

    assertThat(plan.reduced(1)).isEqualTo(plan);
    assertThat(plan.reduced(0.25))
        .extracting("grid", "samples", "sensitivityGrid")
        .containsExactly(10, 64, 8);
    assertThat(plan.reduced(0))
        .extracting("grid", "samples", "sensitivityGrid")
        .containsExactly(6, 32, 8);
  }
}
