package org.sidestep.internal.monitor;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sidestep.control.Controller;
import org.sidestep.internal.loop.ClosedLoop;
import org.sidestep.internal.loop.EnforcedBoundary;
import org.sidestep.internal.loop.StateScales;
import org.sidestep.internal.monitor.OutcomeMonitor.Checkpoint;
import org.sidestep.internal.monitor.Termination.Reason;
import org.sidestep.internal.ode.IntegrationStep;
import org.sidestep.internal.ode.PathPoint;
import org.sidestep.internal.ode.StepControl;
import org.sidestep.internal.switching.FilippovField;
import org.sidestep.internal.switching.LoopFormulas;
import org.sidestep.model.Enforcement;
import org.sidestep.model.Problem;
import org.sidestep.scenario.Scenario;
import org.sidestep.scenario.Truth;
import org.sidestep.simulation.SimulationCases;

/** Each monitor alone, on a path that is given in closed form. */
class MonitorsTest {
  /** The unit disc about (3, 0) is unsafe, and the plant is drawn to (4, 0) on its edge. */
  private static final Scenario SCENARIO =
      SimulationCases.planar("4 - x", "-y", "(x - 3)^2 + y^2 - 1");

  private static final Problem PROBLEM = SCENARIO.problem();
  private static final StateScales SCALES = new StateScales(PROBLEM, SCENARIO.study(), 0);

  private static PathPoint point(double t, double x, double y, double vx, double vy) {
    // The path length is right for the paths of unit speed, which are those that need it.
    return new PathPoint(t, new double[] {x, y, t, 0}, new double[] {vx, vy, 1, 0});
  }

  private static DoubleFunction<PathPoint> leftwards(double y) {
    return t -> point(t, 5 - t, y, -1, 0);
  }

  private static DoubleFunction<PathPoint> spiral(double growth) {
    return t -> {
      double x = Math.exp(growth * t) * Math.cos(t);
      double y = Math.exp(growth * t) * Math.sin(t);
      return point(t, x, y, growth * x - y, growth * y + x);
    };
  }

  private static RunContext context(DoubleFunction<PathPoint> path) {
    ClosedLoop loop = new ClosedLoop(PROBLEM, SimulationCases.constant(0, 0));
    StepControl control = new StepControl(true, 1e-8, 0, 1000);
    LoopFormulas formulas =
        LoopFormulas.of(SimulationCases.design(SCENARIO, "cbf-qp"), Truth.exact(), false);
    return new RunContext(
        PROBLEM,
        SCENARIO.study(),
        Truth.exact(),
        loop,
        SCALES,
        new EnforcedBoundary(PROBLEM, Enforcement.EACH_BARRIER),
        control,
        new FilippovField(loop, SCALES, formulas, control, 70),
        path.apply(0));
  }

  /** How and when a monitor ends a path that is shown to it in steps of 0.7, up to t = 70. */
  private record Ending(Reason reason, String message, double time) {
    static Ending of(OutcomeMonitor monitor, DoubleFunction<PathPoint> path) {
      for (int i = 0; i < 100; i++) {
        IntegrationStep step =
            monitor.inspect(
                new IntegrationStep(path, true, path.apply(0.7 * i), path.apply(0.7 * (i + 1))));
        Termination end = monitor.afterStep(step);
        end = end == null ? monitor.at(Checkpoint.TICK, step.last) : end;
        if (end != null) {
          return new Ending(end.reason(), monitor.review(end).message(), step.last.time);
        }
      }
      return new Ending(Reason.HORIZON, "", 70);
    }
  }

  @Test
  void theGoalIsFoundInsideAStep() {
    assertThat(Ending.of(new GoalDetector(context(leftwards(0)), false), leftwards(6e-4)).time())
        .isCloseTo(5 - 8e-4, within(1e-8));
    assertThat(
            Ending.of(new GoalDetector(context(leftwards(0)), false), leftwards(1.1e-3)).reason())
        .isEqualTo(Reason.HORIZON);
  }

  @ParameterizedTest
  @CsvSource({
    "0.6, true, LEFT_SAFE_SET, 2",
    "0.6, false, LEFT_SAFE_SET, 2",
    "1.001, true, HORIZON, 70",
    "1.001, false, HORIZON, 70"
  })
  void aViolationEndsAtItsDeepestPoint(double y, boolean enclosed, Reason reason, double time) {
    BarrierFormulas formulas = enclosed ? BarrierFormulas.of(PROBLEM).orElseThrow() : null;
    BarrierMonitor monitor = new BarrierMonitor(context(leftwards(y)), formulas, false);
    Ending ending = Ending.of(monitor, leftwards(y));
    assertThat(ending.reason()).isEqualTo(reason);
    assertThat(ending.time()).isCloseTo(time, within(1e-6));
    assertThat(monitor.least()).isCloseTo(y * y - 1, within(1e-9));
  }

  @Test
  void divergenceIsAMillionBoxes() {
    Ending ending = Ending.of(new DivergenceDetector(SCALES, spiral(1).apply(0)), spiral(1));
    assertThat(ending.reason()).isEqualTo(Reason.UNBOUNDED);
    assertThat(ending.time()).isBetween(Math.log(1e7), Math.log(1.5e7) + 0.7);
  }

  @ParameterizedTest
  @CsvSource({"0, the period is 6.28319", "-1e-3, ''"})
  void aCircleClosesAndASpiralDoesNot(double growth, String message) {
    OutcomeMonitor monitor =
        new LimitCycleDetector(
            SCALES, () -> 0, new StepControl(true, 1e-8, 0, 1000), 0, spiral(growth).apply(0));
    assertThat(Ending.of(monitor, spiral(growth)).message()).isEqualTo(message);
  }

  @ParameterizedTest
  @CsvSource({"-1, the period is 1.4", "-0.999, ''"})
  void ticksRepeatOnlyIfTheyDoNotDecay(double factor, String message) {
    DoubleFunction<PathPoint> path = t -> point(t, Math.pow(factor, Math.rint(t / 0.7)), 1, 0, 0);
    OutcomeMonitor monitor = new SampledCycleDetector(SCALES, () -> 0, path.apply(0));
    assertThat(Ending.of(monitor, path).message()).isEqualTo(message);
  }

  @ParameterizedTest
  @CsvSource({"4, AT_REST_ON_BOUNDARY", "4.001, HORIZON"})
  void restNeedsAnEquilibriumAndNotOnlyALowSpeed(double x, Reason reason) {
    DoubleFunction<PathPoint> still = t -> point(t, x, 0, 0, 0);
    OutcomeMonitor monitor = new SteadyStateDetector(context(still), true);
    assertThat(Ending.of(monitor, still).reason()).isEqualTo(reason);
  }

  @ParameterizedTest
  @CsvSource({"0.1, true", "0.01, false"})
  void chatterIsARepeatedReversalOfSomeSize(double swing, boolean chatters) {
    ChatterDetector detector = new ChatterDetector(1);
    IntStream.range(0, 20).forEach(i -> detector.note(new double[] {1 + swing * (i % 2)}));
    assertThat(detector.seen()).isEqualTo(chatters);
  }

  @Test
  void thePeakInputIsFoundInsideAStep() {
    Controller law =
        (x, u) -> SimulationCases.constant(2 - Math.pow(x[0] - 4.5, 2), 0).control(x, u);
    PeakInputMonitor monitor = new PeakInputMonitor(new ClosedLoop(PROBLEM, law));
    DoubleFunction<PathPoint> path =
        t -> new PathPoint(t, new double[] {5 - t, 0, t, 3 * t}, new double[] {-1, 0, 1, 3});
    monitor.note(new IntegrationStep(path, true, path.apply(0), path.apply(1)));
    monitor.search();
    assertThat(monitor.value()).isCloseTo(2, within(1e-6));
  }
}
