package org.sidestep.equilibria;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.RealVector;

/** Unit vectors in general position, the same on every call. It keeps no state. */
final class Directions {
  private Directions() {}

  /** An even number of directions, in opposite pairs; in the plane, at equal angles. */
  static List<RealVector> spread(int size, int count) {
    Random random = new Random(1);
    List<RealVector> directions = new ArrayList<>();
    while (directions.size() < (size == 1 ? 2 : count)) {
      double angle = Math.PI * (directions.size() + 0.3) / count;
      double[] entries =
          size == 2
              ? new double[] {Math.cos(angle), Math.sin(angle)}
              : random.doubles(size, -1, 1).toArray();
      RealVector direction = new ArrayRealVector(entries).unitVector();
      directions.add(direction);
      directions.add(direction.mapMultiply(-1));
    }
    return directions;
  }
}
