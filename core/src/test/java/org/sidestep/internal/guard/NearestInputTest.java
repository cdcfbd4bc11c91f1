package org.sidestep.internal.guard;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.sidestep.model.Box;
import org.sidestep.model.Problem;
import org.sidestep.scenario.Scenario;

class NearestInputTest {
  @Test
  void noPointOfAGridMissesLessOrIsNearer() {
    Problem problem =
        Scenario.shipped("circle")
            .problem()
            .withLimits(Box.of(new double[] {-1, -1}, new double[] {1, 1}))
            .withInputWeights(9, 1);
    NearestInput nearest = new NearestInput(problem);
    SplittableRandom random = new SplittableRandom(1);
    int lowered = 0;
    for (int trial = 0; trial < 400; trial++) {
      // Whole numbers give parallel rows and ties.
      boolean whole = trial % 2 == 0;
      double[][] rows =
          IntStream.rangeClosed(0, trial % 9)
              .mapToObj(k -> random.doubles(3, -2, 2).map(v -> whole ? Math.rint(v) : v).toArray())
              .filter(row -> row[0] != 0 || row[1] != 0)
              .toArray(double[][]::new);
      ToDoubleFunction<double[]> miss =
          v -> {
            double most = 0;
            for (double[] row : rows) {
              most = Math.max(most, row[2] - row[0] * v[0] - row[1] * v[1]);
            }
            return most;
          };
      nearest.clear();
      for (double[] row : rows) {
        assertThat(nearest.add(row, row[2])).isTrue();
      }
      double[] target = random.doubles(2, -3, 3).toArray();
      double[] u = new double[2];
      nearest.solve(target, u);
      double least = Double.POSITIVE_INFINITY;
      double closest = Double.POSITIVE_INFINITY;
      for (int k = 0; k < 81 * 81; k++) {
        double[] v = {Math.floorDiv(k, 81) / 40.0 - 1, k % 81 / 40.0 - 1};
        least = Math.min(least, miss.applyAsDouble(v));
        if (miss.applyAsDouble(v) <= miss.applyAsDouble(u)) {
          closest = Math.min(closest, Math.hypot(3 * (v[0] - target[0]), v[1] - target[1]));
        }
      }
      assertThat(miss.applyAsDouble(u)).isLessThan(least + 1e-9);
      assertThat(Math.hypot(3 * (u[0] - target[0]), u[1] - target[1])).isLessThan(closest + 1e-9);
      lowered += nearest.lowering() > 0 ? 1 : 0;
    }
    assertThat(lowered).isBetween(50, 350);
  }
}
