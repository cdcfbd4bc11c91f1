package org.sidestep.internal.ode;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.sidestep.internal.loop.ClosedLoop;
import org.sidestep.internal.loop.StateScales;
import org.sidestep.model.Problem;
import org.sidestep.scenario.Study;
import org.sidestep.simulation.SimulationCases;

class RadauSchemeTest {
  @Test
  void theErrorOfOneStepIsOfOrderSix() {
    // A scheme of order 5 has a local error that falls 2⁶ times when its step is halved.
    assertThat(Math.log(errorOfOneStep(0.1) / errorOfOneStep(0.05)) / Math.log(2))
        .isCloseTo(6, within(0.2));
  }

  /** The loop is a rotation at unit speed. */
  private static double errorOfOneStep(double step) {
    Problem problem = SimulationCases.planar("-y", "x", "1 + x^2").problem();
    ClosedLoop loop = new ClosedLoop(problem, SimulationCases.constant(0, 0));
    RadauScheme radau =
        new RadauScheme(loop::rate, new StateScales(problem, Study.defaults(), 0), 1e-6);
    double[] y = Arrays.copyOf(new double[] {1, 0}, loop.dimension());
    PathPoint start = new PathPoint(0, y, loop.rate(0, y));
    assertThat(radau.prepare(start, step)).isEqualTo(step);
    double[] end = radau.attempt(start, step).step().last.y;
    return Math.hypot(end[0] - Math.cos(step), end[1] - Math.sin(step));
  }
}
