package org.sidestep.internal.ode;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleFunction;
import org.apache.commons.math3.analysis.polynomials.PolynomialFunction;
import org.apache.commons.math3.analysis.polynomials.PolynomialsUtils;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.sidestep.internal.loop.ClosedLoop;
import org.sidestep.internal.loop.StateScales;
import org.sidestep.model.Problem;
import org.sidestep.scenario.Study;
import org.sidestep.simulation.SimulationCases;

class BezierPathTest {
  @ParameterizedTest
  @CsvSource({"true, 0", "false, 0", "false, 0.5"})
  void eachSchemesStepHasThePolynomialOfItsInterpolator(boolean eighthOrder, double fixedStep) {
    Problem problem = SimulationCases.planar("y", "(1 - x^2)*y - x", "9 + x").problem();
    List<IntegrationStep> steps = new ArrayList<>();
    ClosedLoop loop = new ClosedLoop(problem, SimulationCases.constant(0, 0));
    StateScales scales = new StateScales(problem, Study.defaults(), 0);
    StepScheme scheme =
        fixedStep > 0
            ? new ClassicalScheme(loop::rate, scales)
            : new DormandPrinceScheme(
                loop::rate, loop.dimension(), scales, new StepControl(eighthOrder, 1e-3, 0, 1000));
    double[] y = Arrays.copyOf(new double[] {1, 1}, loop.dimension());
    for (PathPoint point = new PathPoint(0, y, loop.rate(0, y)); point.time < 2; ) {
      steps.add(scheme.attempt(point, point.time + 0.25).step());
      point = steps.get(steps.size() - 1).last;
    }
    assertThat(steps)
        .hasSizeGreaterThan(3)
        .allSatisfy(
            step ->
                assertThat(step.polynomial(2).halves()[0].halves()[0].end(1, true))
                    .isCloseTo(step.at(0.25).y[1], within(1e-11)));
  }

  /** A Chebyshev polynomial swings between ±1 as often as its degree allows. */
  @ParameterizedTest
  @ValueSource(ints = {3, 7})
  void itIsThePolynomialOfTheStepAndItsRangeHoldsIt(int degree) {
    PolynomialFunction exact = PolynomialsUtils.createChebyshevPolynomial(degree);
    DoubleFunction<PathPoint> path =
        t ->
            new PathPoint(
                t,
                new double[] {exact.value(t)},
                new double[] {exact.polynomialDerivative().value(t)});
    BezierPath piece =
        new IntegrationStep(path, degree > 3, path.apply(-1), path.apply(1)).polynomial(1);
    double from = -1;
    double[] bounds = new double[2];
    for (int depth = 0; depth < 8; depth++) {
      double width = Math.scalb(1.0, -depth);
      piece = piece.halves()[depth % 2];
      from += depth % 2 * width;
      assertThat(piece.end(0, true)).isCloseTo(exact.value(from + width), within(1e-12));
      assertThat(piece.endSlope(0, false) / width)
          .isCloseTo(path.apply(from).rate[0], within(1e-9));
      PathPoint inner = path.apply(from + 0.3 * width);
      piece.range(0, bounds);
      assertThat(inner.y[0]).isBetween(bounds[0], bounds[1]);
      piece.accelerationRange(0, bounds);
      assertThat(
              exact.polynomialDerivative().polynomialDerivative().value(inner.time) * width * width)
          .isBetween(bounds[0], bounds[1]);
      piece.slopeRange(0, bounds);
      assertThat(inner.rate[0] * width).isBetween(bounds[0], bounds[1]);
    }
  }
}
