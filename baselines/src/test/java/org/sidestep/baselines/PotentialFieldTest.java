package org.sidestep.baselines;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.sidestep.control.Controller;
import org.sidestep.control.Design;
import org.sidestep.model.Box;
import org.sidestep.model.Problem;
import org.sidestep.scenario.Scenario;

/** Cases small enough to solve on paper. */
class PotentialFieldTest {
  private static final String DISTANCE = "'7*(sqrt(x^2 + (y - 4)^2) - 2)'";

  private static Design design(Problem problem) {
    return QpCases.design(problem, new PotentialField(), "eta=2", "d0=1");
  }

  @Test
  void eachObstacleWithinRangePushesAlongItsNormal() {
    // At d = 0.5 the slope is 2 (2 − 1)/0.25 = 8, and at d = 0.25 it is 2 (4 − 1)/0.0625 = 96.
    double[] x = {0, 6.5};
    QpCases.assertInput(design(QpCases.integrator(DISTANCE)), x, 0, 8 - 3.25);
    QpCases.assertInput(
        design(QpCases.integrator("[" + DISTANCE + ", '0.25 - x', 'x + 1.5']")), x, -96, 8 - 3.25);
  }

  @Test
  void amongManyObstaclesEveryOneWithinRangeStillPushes() {
    double[][] centres = new double[400][];
    Arrays.setAll(centres, i -> new double[] {i % 20 * 0.9 - 9, Math.floorDiv(i, 20) * 0.9 + 0.7});
    String table =
        Arrays.stream(centres).map(c -> c[0] + "," + c[1]).collect(Collectors.joining("\n"));
    String toml =
        """
        states = ["x", "y"]
        [system]
        f = [0, 0]
        G = [[1, 0], [0, 1]]
        goal = { x = 0, y = 0 }
        nominal = [0, 0]
        [[safety.barriers]]
        h = "norm([x - cx, y - cy]) - 0.1"
        table = "discs.csv"
        [study]
        box = [[-9, 9], [0, 18]]
        """;
    Design design =
        design(
            Scenario.parse(toml, "discs.toml", Map.of("discs.csv", "cx,cy\n" + table)).problem());
    Controller controller = design.controller();
    SplittableRandom random = new SplittableRandom(1);
    for (int trial = 0; trial < 200; trial++) {
      double[] x = {random.nextDouble(-9, 9), random.nextDouble(0, 18)};
      double[] expected = new double[2];
      for (double[] c : centres) {
        double r = Math.hypot(x[0] - c[0], x[1] - c[1]);
        double d = Math.max(r - 0.1, 1e-4);
        double push = d < 1 ? 2 * (1 / d - 1) / (d * d) / r : 0;
        expected[0] += push * (x[0] - c[0]);
        expected[1] += push * (x[1] - c[1]);
      }
      double[] u = new double[2];
      controller.control(x, u);
      assertThat(u).containsExactly(expected, within(1e-9 * Math.hypot(expected[0], expected[1])));
    }
  }

  @Test
  void atDegreeTwoThePushIsAForce() {
    // At (0, 6), h = 3 and ∇h = (0, 4), so d = 0.75.
    Problem mass =
        Scenario.shipped("point-mass").problem().withNominal((x, u) -> Arrays.fill(u, 1));
    QpCases.assertInput(design(mass), new double[] {0, 6, 0.3, -1}, 1, 1 + 2.0 / 3 / 0.5625);
  }

  @Test
  void itIsClippedToTheLimitsAsTheUnfilteredInputIs() {
    Problem limited = QpCases.integrator(DISTANCE).withLimits(Box.centred(2, 3));
    double[] x = {0, 6.5};
    QpCases.assertInput(design(limited), x, 0, 3);
    QpCases.assertInput(Design.of(limited, new Unfiltered()), x, 0, -3);
    QpCases.assertInput(Design.of(limited, new Unfiltered()), new double[] {1, 4}, -0.5, -2);
  }
}
