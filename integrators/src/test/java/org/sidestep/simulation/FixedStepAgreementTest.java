package org.sidestep.simulation;

import java.util.Map;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sidestep.control.Design;
import org.sidestep.model.SafeSet;
import org.sidestep.scenario.Scenario;

/**
 * Compares the simulator with fixed steps on random problems. The properties {@code runs}, {@code
 * seed} and {@code starts} give a longer experiment.
 */
class FixedStepAgreementTest {
  @Test
  void onLoopsThatJumpSaturateOrHaveNarrowFeatures() {
    long first = Long.getLong("seed", 0);
    FixedStepComparison comparison = new FixedStepComparison();
    for (long seed = first; seed < first + Integer.getInteger("runs", 160); seed++) {
      NonsmoothProblem problem = new NonsmoothProblem(seed);
      comparison.add(
          "seed " + seed + ", " + problem.family,
          problem.scenario,
          problem.design,
          problem.start,
          problem.length,
          problem.time);
    }
    comparison.assertAgreement();
  }

  @ParameterizedTest
  @ValueSource(ints = {3000, 10_000})
  void amongThousandsOfTreesWithSaturatedInputs(int trees) {
    SplittableRandom random = new SplittableRandom(trees);
    double half = 1.5 * Math.sqrt(trees);
    Scenario forest = forest(trees, half, random);
    Design design = SimulationCases.design(forest, "dcp");
    SafeSet safe = SafeSet.of(forest.problem());
    FixedStepComparison comparison = new FixedStepComparison();
    for (int left = Integer.getInteger("starts", 2); left > 0; ) {
      double[] start = random.doubles(2, -half, half).toArray();
      if (safe.value(start) > 0.2) {
        comparison.add(trees + " trees", forest, design, start, 1, 1);
        left--;
      }
    }
    comparison.assertAgreement();
  }

  private static Scenario forest(int trees, double half, SplittableRandom random) {
    StringBuilder table = new StringBuilder("cx,cy,r\n");
    for (int left = trees; left > 0; ) {
      double[] centre = random.doubles(2, -half, half).toArray();
      if (Math.hypot(centre[0], centre[1]) > 2) {
        table.append("%s,%s,%s\n".formatted(centre[0], centre[1], random.nextDouble(0.1, 0.5)));
        left--;
      }
    }
    return Scenario.parse(
        """
        states = ["x", "y"]
        system = { f = [0, 0], G = [[1, 0], [0, 1]], input_min = [-1, -1], input_max = [1, 1] }
        stability = { V = "(x^2 + y^2)/2", alpha = "2*V" }
        study = { box = [[-%1$s, %1$s], [-%1$s, %1$s]], tolerance = 0.01, horizon = %2$s }
        methods = { dcp = { k = 1 } }
        [safety]
        alpha = "10*h"
        sharpness = 20
        barriers = [{ h = "norm([x - cx, y - cy]) - r", table = "trees.csv" }]
        """
            .formatted(half, 2 * half),
        "forest.toml",
        Map.of("trees.csv", table.toString()));
  }
}
