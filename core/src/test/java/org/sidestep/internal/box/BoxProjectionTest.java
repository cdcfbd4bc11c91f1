package org.sidestep.internal.box;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.SplittableRandom;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.sidestep.internal.numeric.Vectors;
import org.sidestep.model.Box;

class BoxProjectionTest {
  @Test
  void agreesWithBisectionOnTheMultiplier() {
    SplittableRandom random = new SplittableRandom(3);
    int empty = 0;
    for (int trial = 0; trial < 3000; trial++) {
      int m = 1 + trial % 5;
      Box box = Box.of(random.doubles(m, -2, 0.5).toArray(), random.doubles(m, 0.5, 2).toArray());
      double[] start = random.doubles(m, -6, 6).toArray();
      double[] b = random.doubles(m, -1, 1).map(v -> Math.abs(v) < 0.1 ? 0 : v).toArray();
      double offset = random.nextDouble(-2, 1);
      DoubleFunction<double[]> path =
          s -> IntStream.range(0, m).mapToDouble(j -> box.clamp(j, start[j] + s * b[j])).toArray();
      double low = 0;
      double high = 1000;
      boolean feasible = offset + Vectors.dot(b, path.apply(high)) >= 0;
      for (int i = 0; i < 80; i++) {
        double middle = (low + high) / 2;
        if (offset + Vectors.dot(b, path.apply(middle)) >= 0) {
          high = middle;
        } else {
          low = middle;
        }
      }
      double[] u = start.clone();
      double[] lows = IntStream.range(0, m).mapToDouble(box::low).toArray();
      double[] highs = IntStream.range(0, m).mapToDouble(box::high).toArray();
      assertThat(BoxProjection.project(u, lows, highs, b, offset)).isEqualTo(feasible);
      if (feasible) {
        assertThat(u).containsExactly(path.apply(high), within(1e-11));
      } else {
        empty++;
      }
    }
    assertThat(empty).isBetween(300, 2000);
  }

  @Test
  void staysSafeFromFarOutside() {
    double[] u = {-1e13, 3e13};
    double[] b = {0.3, 0.1};
    assertThat(BoxProjection.project(u, new double[] {-1, -1}, new double[] {1, 1}, b, -0.2))
        .isTrue();
    assertThat(Vectors.dot(b, u)).isGreaterThanOrEqualTo(0.2 - 1e-15);
  }
}
