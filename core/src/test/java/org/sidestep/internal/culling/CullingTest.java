package org.sidestep.internal.culling;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.sidestep.Allocations;
import org.sidestep.Problems;
import org.sidestep.control.Conditions;
import org.sidestep.dcp.Dcp;
import org.sidestep.dcp.DcpController;
import org.sidestep.internal.box.Boxes;
import org.sidestep.internal.box.ProbeStates;
import org.sidestep.internal.compile.CompiledModel;
import org.sidestep.internal.kernel.BarrierQuery;
import org.sidestep.internal.kernel.BarrierQuery.Purpose;
import org.sidestep.internal.kernel.BarrierValues;
import org.sidestep.internal.numeric.Vectors;
import org.sidestep.model.Box;
import org.sidestep.model.Enforcement;
import org.sidestep.model.Problem;
import org.sidestep.model.SafeSet;
import org.sidestep.scenario.Scenario;

/** Results among many obstacles, against those with every barrier evaluated. */
class CullingTest {
  private static final String POINT =
      """
      states = ["x", "y"]
      system = { f = [0, 0], G = [[1, 0], [0, 1]], input_min = [-2, -1], input_max = [1, 2] }
      stability = { V = "x^2 + y^2" }
      study = { box = [[0, 12], [0, 9]], horizon = 2 }
      """;
  private static final String MASS =
      """
      states = ["x", "y", "vx", "vy"]
      system = { f = ["vx", "vy", 0, 0], G = [[0, 0], [0, 0], [1, 0], [0, 1]], nominal = ["-x", "-y"] }
      study = { box = [[0, 12], [0, 9], [-0.3, 0.3], [-0.3, 0.3]] }
      """;
  private static final String DISC = "norm([x - cx, y - cy]) - r";

  private static List<double[]> obstacles(int count) {
    SplittableRandom random = new SplittableRandom(3);
    return Stream.generate(
            () ->
                new double[] {
                  random.nextDouble(12), random.nextDouble(9), random.nextDouble(0.1, 0.3)
                })
        .limit(count)
        .toList();
  }

  private static Problem field(String plant, String safety, String h, int count) {
    String table =
        obstacles(count).stream()
            .map(row -> row[0] + "," + row[1] + "," + row[2])
            .collect(Collectors.joining("\n", "cx,cy,r\n", "\n"));
    String text =
        plant
            + "[safety]\nsharpness = 40\n%s\n[[safety.barriers]]\nh = \"%s\"\ntable = \"f.csv\"\n"
                .formatted(safety, h);
    return Scenario.parse(text, "field.toml", Map.of("f.csv", table)).problem();
  }

  static Stream<Named<Problem>> fields() {
    String walls = "h = [\"x + 1\", \"10 - y\"]\nrobust = [0.1, 0.2]";
    return Stream.of(
        Named.of("discs", field(POINT, "alpha = \"4*h\"", DISC, 120)),
        Named.of("walls, and a margin", field(POINT, walls + "\nalpha = \"h^3 + 3*h\"", DISC, 60)),
        Named.of(
            "warped squares", field(POINT, "", "max(abs(x + sin(y)/4 - cx), abs(y - cy)) - r", 60)),
        Named.of("moving", field(POINT, "", "(x - cx - r*t)^2 + (y - cy)^2 - r^2", 60)),
        Named.of(
            "undefined in places",
            field(POINT, "", "sqrt((x - cx)^2 + (y - cy)^2 - r^2) - 0.1", 60)),
        Named.of("degree 2", field(MASS, "alpha = \"3*h\"", DISC, 100)));
  }

  @ParameterizedTest
  @MethodSource("fields")
  void changesNoResult(Problem stated) {
    Problem problem = stated.autonomous();
    Problem every = problem.withCulling(false);
    DcpController culled = Dcp.controller(problem, 1);
    DcpController full = Dcp.controller(every, 1);
    SafeSet culledSet = SafeSet.of(problem);
    SafeSet fullSet = SafeSet.of(every);
    Conditions near = Conditions.of(problem, Enforcement.EACH_BARRIER);
    Conditions all = Conditions.of(every, Enforcement.EACH_BARRIER);
    Box region = problem.region();
    Box wider = Boxes.of(region.size(), i -> 1.15 * region.low(i), i -> 1.15 * region.high(i));
    List<double[]> states = ProbeStates.in(wider, 300);
    double[] u = new double[2];
    double[] expected = new double[2];
    for (double[] x : states) {
      assertThat(culled.control(x, u)).isEqualTo(full.control(x, expected));
      assertThat(u).containsExactly(expected, within(1e-12 * (1 + Vectors.norm(expected))));
      assertThat(new double[] {culledSet.value(x), culledSet.distance(x)})
          .isEqualTo(new double[] {fullSet.value(x), fullSet.distance(x)});
      assertThat(near.update(x, 1.5)).isEqualTo(all.update(x));
      BitSet kept = new BitSet();
      for (int row = 0; row < near.rows(); row++) {
        kept.set(near.barrierIndex(row));
        assertThat(Double.compare(near.cbfOffset(row), all.cbfOffset(near.barrierIndex(row))))
            .isZero();
      }
      assertThat(
              IntStream.range(0, all.rows())
                  .filter(i -> !kept.get(i))
                  .allMatch(i -> all.cbfOffset(i) >= 1.5 * Vectors.norm(all.cbfRow(i))))
          .isTrue();
    }
    assertThat(
            CompiledModel.of(problem)
                .orElseThrow()
                .grid(BarrierQuery.of(Purpose.SMOOTH_MINIMUM, problem.model().degree() - 1, 40)))
        .isPresent();
    Allocations.assertNone(states, x -> culled.control(x, u));
  }

  @Test
  void aLoopGivesEachRowItsOwnFormula() {
    List<double[]> discs = obstacles(60);
    String listed =
        discs.stream()
            .map(d -> "\"sqrt((x + %s)^2 + (y - %s)^2) - %s\"".formatted(-d[0], d[1], d[2]))
            .collect(Collectors.joining(", ", "[safety]\nsharpness = 40\nh = [\"x + 1\", ", "]"));
    for (Problem problem :
        List.of(Problems.read(POINT + listed).problem(), field(POINT, "h = \"x + 1\"", DISC, 60))) {
      assertThat(CompiledModel.of(problem).orElseThrow().hasLoops()).isTrue();
      double[] x = {3, 4};
      double[] h = new double[61];
      double[][] gradients = new double[61][2];
      double[][] hessian = new double[2][2];
      problem.model().barriers(x, h, gradients);
      assertThat(h[0]).isEqualTo(4);
      for (int i = 0; i < 60; i++) {
        double[] offset = {3 - discs.get(i)[0], 4 - discs.get(i)[1]};
        double distance = Math.hypot(offset[0], offset[1]);
        assertThat(h[i + 1]).isCloseTo(distance - discs.get(i)[2], within(1e-14));
        assertThat(gradients[i + 1][1]).isCloseTo(offset[1] / distance, within(1e-14));
        if (i % 30 == 7) {
          problem.model().curvature().orElseThrow().barrierHessian(i + 1, x, hessian);
          assertThat(hessian[0][0] + hessian[1][1]).isCloseTo(1 / distance, within(1e-14));
          assertThat(problem.model().barrier(i + 1, x, new double[2])).isEqualTo(h[i + 1]);
        }
      }
    }
  }

  @Test
  void theConditionsOfALoopAreThoseOfItsSmoothMinimum() {
    String plant =
        POINT.replace("f = [0, 0], G = [[1, 0], [0, 1]]", "f = ['y', -1], G = [[2, 'x'], [0, 1]]");
    Conditions conditions =
        Conditions.of(field(plant, "alpha = \"4*h\"", DISC, 60), Enforcement.SMOOTH_MINIMUM);
    assertThat(conditions.update(new double[] {3, 4})).isTrue();
    double sum = 0;
    double[] slope = new double[2];
    for (double[] disc : obstacles(60)) {
      double distance = Math.hypot(3 - disc[0], 4 - disc[1]);
      double term = Math.exp(-40 * (distance - disc[2]));
      sum += term;
      Vectors.addScaled(term / distance, new double[] {3 - disc[0], 4 - disc[1]}, slope);
    }
    double h = -Math.log(sum) / 40;
    assertThat(conditions.barrier(0)).isCloseTo(h, within(1e-14));
    assertThat(conditions.cbfOffset(0))
        .isCloseTo((4 * slope[0] - slope[1]) / sum + 4 * h, within(1e-12));
    assertThat(conditions.cbfRow(0))
        .containsExactly(
            new double[] {2 * slope[0] / sum, (3 * slope[0] + slope[1]) / sum}, within(1e-12));
    // V = 25 and ∇V = (6, 8).
    assertThat(conditions.clfOffset()).isEqualTo(6 * 4 - 8 + 25);
    assertThat(conditions.clfRow()).containsExactly(12, 26);
  }

  @Test
  void cellsAmongDiscsAreAboutSquareInALongMap() {
    Problem corridor =
        field(POINT.replace("[0, 9]]", "[0, 900]]"), "", "norm([x - cx, y - 100*cy]) - r", 1500);
    BarrierGrid grid =
        CompiledModel.of(corridor)
            .orElseThrow()
            .grid(BarrierQuery.of(Purpose.SMOOTH_MINIMUM, 0, 40))
            .orElseThrow();
    assertThat(grid.width[0] / grid.width[1]).isBetween(0.4, 2.5);
  }

  @Test
  void aCallEvaluatesFewOfManyBarriers() {
    Problem problem = field(POINT, "alpha = \"4*h\"", DISC, 400);
    BarrierValues.BarrierEvaluator evaluator =
        CompiledModel.of(problem)
            .orElseThrow()
            .barriers(BarrierQuery.of(Purpose.SMOOTH_MINIMUM, 0, 40));
    BarrierValues near = new BarrierValues(400, 2);
    Conditions conditions = Conditions.of(problem, Enforcement.EACH_BARRIER);
    int evaluated = 0;
    int rows = 0;
    for (double[] x : ProbeStates.in(problem.region(), 100)) {
      evaluator.evaluate(x, 0, near);
      evaluated += near.count;
      conditions.update(x, 2);
      rows += conditions.rows();
    }
    // Those within 0.83 of the nearest count: about 3.7 π (0.25 + 0.83)², which is 14.
    assertThat(evaluated / 100.0).isBetween(8.0, 22.0);
    // A row binds within 2/4 of its obstacle: about 3.7 π (0.2 + 0.5)², which is 6.
    assertThat(rows / 100.0).isBetween(4.0, 14.0);
  }
}
