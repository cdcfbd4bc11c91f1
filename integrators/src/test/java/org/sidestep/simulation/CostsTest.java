package org.sidestep.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.sidestep.control.Controller;
import org.sidestep.scenario.Scenario;

/** What a run measures, and the samples that it keeps. */
class CostsTest {
  private static final String NO_OBSTACLE = "1 + x^2";

  /** From SciPy's DOP853 at a relative tolerance of 1e-12, on the law written out by hand. */
  @ParameterizedTest
  @CsvSource({
    "circle, 15, -5, 4, 25.8584547, 13.9638583, 467.101453, 12.5224676, 0.0006671372",
    "circle, 15, 2, 7, 24.9126222, 11.2013553, 435.925344, 12.5224676, 0.0006671372",
    "circle, 60, -0.5, 7, 16.6794282, 8.90170427, 223.713619, 33.5878077, 1.037185",
    "peanut, 30, 0.5, 4, 19.519876, 8.32422397, 98.5831974, 6.09411224, 0.1539644",
    "peanut, 30, 3, 6, 22.7822005, 11.4034788, 229.707972, 7.73987657, 0.4590133",
    "peanut-skewed, 15, -2, 7, 19.0009864, 10.3995211, 169.00294, 8.72597481, 106.9419",
  })
  void agreeWithSciPy(
      String name,
      double gain,
      double x,
      double y,
      double time,
      double length,
      double effort,
      double peak,
      double least) {
    Scenario scenario = SimulationCases.shipped(name);
    Run run =
        SimulationCases.run(
            scenario, SimulationCases.design(scenario, "dcp").with("k", gain), x, y);
    assertThat(run.time()).isCloseTo(time, withinPercentage(1e-2));
    assertThat(run.pathLength()).isCloseTo(length, withinPercentage(1e-2));
    assertThat(run.effort()).isCloseTo(effort, withinPercentage(1e-2));
    assertThat(run.peakInput()).isCloseTo(peak, withinPercentage(1e-2));
    assertThat(run.leastBarrier()).isCloseTo(least, withinPercentage(0.1));
  }

  @Test
  void anInputThatDoesNotShowInThePathIsStillMeasured() {
    Scenario scenario = SimulationCases.planar("-sin(10*x)", "0", NO_OBSTACLE);
    Controller cancelling =
        (x, u) -> SimulationCases.constant(Math.sin(10 * x[0]) - 1, 0).control(x, u);
    Run run = SimulationCases.run(scenario, cancelling, Math.PI + 1e-3, 0);
    // ∫(sin 10x − 1)² dx over five whole periods.
    assertThat(run.effort()).isCloseTo(1.5 * Math.PI, withinPercentage(1e-2));
    assertThat(run.peakInput()).isCloseTo(2, within(1e-6));
    assertThat(run.pathLength()).isCloseTo(Math.PI, within(1e-6));
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e3, 1e4, 3e4, 1e5, 3e5, 1e6, 1e7})
  void aStiffRunIsAccurateAndCheap(double stiffness) {
    // The start is on the parabola y = x²/4, which the flow keeps and draws the state to.
    Controller law =
        (x, u) ->
            SimulationCases.constant(-x[0], -x[0] * x[0] / 2 - stiffness * (x[1] - x[0] * x[0] / 4))
                .control(x, u);
    Run run = SimulationCases.run(SimulationCases.planar("0", "0", NO_OBSTACLE), law, 2, 1);
    assertThat(run.outcome()).as("%s", run).isEqualTo(Outcome.GOAL);
    assertThat(run.time()).isCloseTo(Math.log(2000), within(1e-4));
    assertThat(run.effort()).isCloseTo(2 + 1, withinPercentage(0.1));
    assertThat(run.pathLength())
        .isCloseTo(Math.sqrt(2) + Math.log(1 + Math.sqrt(2)) - 1e-3, withinPercentage(0.1));
    // The law multiplies the error in the state by its stiffness.
    assertThat(run.peakInput()).isCloseTo(Math.sqrt(8), within(1e-3 + 5e-8 * stiffness));
    assertThat(run.evaluations()).isLessThan(10_000);
    assertThat(run.chatters()).isFalse();
  }

  @Test
  void aTraceIsTheSameRunAndCanBeDrawnWithStraightLines() {
    Scenario scenario = SimulationCases.planar("-y - x", "x - y", NO_OBSTACLE);
    Simulator simulator =
        Simulator.of(
            SimulationCases.plugIn(scenario, () -> SimulationCases.constant(0, 0)),
            scenario.study());
    double[] start = {4, 0};
    Trace trace = simulator.trace(start);
    assertThat(trace.run())
        .usingRecursiveComparison()
        .withComparatorForType(Double::compare, Double.class)
        .isEqualTo(simulator.run(start));
    List<Sample> samples = trace.samples();
    assertThat(samples.get(0).state()).isEqualTo(start);
    assertThat(samples.get(samples.size() - 1).state()).isEqualTo(trace.run().end());
    for (int i = 1; i < samples.size(); i++) {
      Sample a = samples.get(i - 1);
      Sample b = samples.get(i);
      double t = (a.time() + b.time()) / 2;
      assertThat(b.time()).isGreaterThan(a.time());
      assertThat((a.state()[1] + b.state()[1]) / 2)
          .isCloseTo(4 * Math.exp(-t) * Math.sin(t), within(2e-3));
      assertThat(b.lyapunov()).isCloseTo(8 * Math.exp(-2 * b.time()), within(1e-6));
    }
  }

  @Test
  void aLongTraceIsBounded() {
    Scenario circle = SimulationCases.shipped("circle");
    Trace trace =
        Simulator.of(SimulationCases.design(circle, "dcp"), circle.study().withHold(0.005))
            .trace(new double[] {-5, 4});
    assertThat(trace.run().evaluations()).isGreaterThan(4000);
    assertThat(trace.samples()).hasSizeBetween(100, 600);
    assertThat(trace.samples().stream().mapToDouble(Sample::time).toArray())
        .isSorted()
        .startsWith(0)
        .endsWith(trace.run().time());
  }
}
