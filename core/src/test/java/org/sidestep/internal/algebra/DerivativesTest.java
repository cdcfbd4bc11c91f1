package org.sidestep.internal.algebra;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.SplittableRandom;
import java.util.function.BinaryOperator;
import java.util.function.UnaryOperator;
import org.hipparchus.analysis.differentiation.DSFactory;
import org.hipparchus.analysis.differentiation.DerivativeStructure;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sidestep.Problems;
import org.sidestep.model.Model;

class DerivativesTest {
  private static final DSFactory FACTORY = new DSFactory(2, 2);

  /** A formula, built at once as text and as Hipparchus' value, so that they share no code. */
  private record Twin(String text, DerivativeStructure value) {}

  private record Unary(String pattern, UnaryOperator<DerivativeStructure> rule) {}

  private record Binary(String pattern, BinaryOperator<DerivativeStructure> rule) {}

  private static final List<Unary> UNARY =
      List.of(
          new Unary("-%s", DerivativeStructure::negate),
          new Unary("sin(%s)", DerivativeStructure::sin),
          new Unary("cos(%s)", DerivativeStructure::cos),
          new Unary("tan(sin(%s))", a -> a.sin().tan()),
          new Unary("asin(sin(%s)/2)", a -> a.sin().divide(2).asin()),
          new Unary("acos(cos(%s)/3)", a -> a.cos().divide(3).acos()),
          new Unary("atan(%s)", DerivativeStructure::atan),
          new Unary("sinh(atan(%s))", a -> a.atan().sinh()),
          new Unary("cosh(atan(%s))", a -> a.atan().cosh()),
          new Unary("tanh(%s)", DerivativeStructure::tanh),
          new Unary("exp(cos(%s))", a -> a.cos().exp()),
          new Unary("log(1 + %s^2)", a -> a.square().add(1).log()),
          new Unary("sqrt(2 + sin(%s))", a -> a.sin().add(2).sqrt()),
          new Unary("abs(%s)", DerivativeStructure::abs),
          new Unary("%s^3", a -> a.square().multiply(a)),
          new Unary("(2 + cos(%s))^-2", a -> a.cos().add(2).pow(-2)),
          new Unary("(2 + cos(%s))^0.3", a -> a.cos().add(2).pow(0.3)),
          new Unary("(2 + cos(%s))^2.5", a -> a.cos().add(2).pow(2.5)));

  private static final List<Binary> BINARY =
      List.of(
          new Binary("%s + %s", DerivativeStructure::add),
          new Binary("%s - %s", DerivativeStructure::subtract),
          new Binary("%s * %s", DerivativeStructure::multiply),
          new Binary("%s / (1 + %s^2)", (a, b) -> a.divide(b.square().add(1))),
          new Binary("(2 + sin(%s))^atan(%s)", (a, b) -> a.sin().add(2).pow(b.atan())),
          new Binary("atan2(2 + sin(%s), %s)", (a, b) -> a.sin().add(2).atan2(b)),
          new Binary("min(%s, %s)", (a, b) -> a.getValue() <= b.getValue() ? a : b),
          new Binary("max(%s, %s)", (a, b) -> a.getValue() >= b.getValue() ? a : b));

  private static Twin grow(SplittableRandom random, double[] x, int depth) {
    if (depth == 0) {
      int i = random.nextInt(3);
      double constant = List.of(0.0, 1.0, -1.0, 2.0, -0.7).get(random.nextInt(5));
      return i < 2
          ? new Twin("x" + (i + 1), FACTORY.variable(i, x[i]))
          : new Twin("(" + constant + ")", FACTORY.constant(constant));
    }
    Twin a = grow(random, x, depth - 1);
    if (random.nextInt(5) < 2) {
      Unary op = UNARY.get(random.nextInt(UNARY.size()));
      return new Twin("(" + op.pattern().formatted(a.text()) + ")", op.rule().apply(a.value()));
    }
    Twin b = grow(random, x, random.nextInt(depth));
    Binary op = BINARY.get(random.nextInt(BINARY.size()));
    return new Twin(
        "(" + op.pattern().formatted(a.text(), b.text()) + ")",
        op.rule().apply(a.value(), b.value()));
  }

  private static Model withLyapunov(String formula) {
    return Problems.read(Problems.circleWith("(6*x1^2 + x2^2) / 2", formula)).problem().model();
  }

  @Test
  void compiledDerivativesAgreeWithAutomaticDifferentiation() {
    SplittableRandom random = new SplittableRandom(7);
    for (int trial = 0; trial < 300; trial++) {
      double[] x = random.doubles(2, -2, 2).toArray();
      Twin twin = grow(random, x, 1 + trial % 5);
      Model model = withLyapunov(twin.text());
      double[] gradient = new double[2];
      double[][] hessian = new double[2][2];
      double value = model.lyapunov(x, gradient);
      model.curvature().orElseThrow().lyapunovHessian(x, hessian);
      double[] found = {
        value, gradient[0], gradient[1], hessian[0][0], hessian[0][1], hessian[1][0], hessian[1][1]
      };
      int[][] orders = {{0, 0}, {1, 0}, {0, 1}, {2, 0}, {1, 1}, {1, 1}, {0, 2}};
      for (int i = 0; i < found.length; i++) {
        double expected = twin.value().getPartialDerivative(orders[i]);
        assertThat(found[i])
            .as("%s, entry %d", twin.text(), i)
            .isCloseTo(expected, within(1e-10 * (1 + Math.abs(expected))));
      }
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          abs(x1) + x2; 0; 1
          min(2*x1, 3*x2); 2; 0
          max(3*x2, 2*x1); 0; 3
          sqrt(x1^2 + x2^2); 0; 0
          (x1^2 + x2^2)^0.75; 0; 0
          abs(x1)^1.5 + x1*abs(x1)^0.5; 0; 0
          """)
  void kinksHaveTheStatedSlope(String formula, double first, double second) {
    double[] gradient = new double[2];
    withLyapunov(formula).lyapunov(new double[2], gradient);
    assertThat(gradient).containsExactly(new double[] {first, second}, within(0.0));
  }

  @Test
  void aNormKeepsItsCurvatureOnAnAxis() {
    double[][] hessian = new double[2][2];
    withLyapunov("sqrt(x1^2 + x2^2)")
        .curvature()
        .orElseThrow()
        .lyapunovHessian(new double[] {0, 2}, hessian);
    assertThat(hessian[0][0]).isEqualTo(0.5);
  }
}
