package org.sidestep.baselines;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.WeakHashMap;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.sidestep.control.Conditions;
import org.sidestep.control.Status;
import org.sidestep.internal.box.Boxes;
import org.sidestep.internal.box.ProbeStates;
import org.sidestep.internal.numeric.Vectors;
import org.sidestep.model.Box;
import org.sidestep.model.Enforcement;
import org.sidestep.model.Model;
import org.sidestep.model.Problem;
import org.sidestep.model.SafeSet;

/**
 * The positions of a problem, which are the states on which its barriers depend, and the sizes that
 * are typical of them. Methods that were stated for a point among obstacles work in this space, and
 * scale their parameters by these sizes. Immutable.
 */
final class ObstacleSpace {
  private static final Map<Problem, ObstacleSpace> KNOWN =
      Collections.synchronizedMap(new WeakHashMap<>());

  /** The index of each position among the states. The clock is not one. */
  final int[] positions;

  /** The barriers that depend on time. */
  final BitSet moving = new BitSet();

  /** The root mean square of the box's widths along the positions. */
  final double width;

  /** A distance from which to react: a tenth of the width, but short of the goal's clearance. */
  final double range;

  /** The typical speed along an axis under the desired input. */
  final double speed;

  /** The typical push along a barrier's normal that it takes to match the desired input. */
  final double force;

  private final boolean directlyDriven;

  private ObstacleSpace(Problem problem) {
    List<double[]> probes = ProbeStates.in(Boxes.solid(problem));
    positions = findPositions(problem, probes);
    Box box = Boxes.solid(problem);
    width =
        Math.sqrt(
            Arrays.stream(positions)
                .mapToDouble(i -> Math.pow(box.high(i) - box.low(i), 2))
                .average()
                .orElse(1));
    // These few calls would not repay the building of a grid.
    SafeSet safe = SafeSet.of(problem.withCulling(false));
    double clearance = safe.distance(problem.goal().nearest(probes.get(0)));
    range = clearance > 0 ? Math.min(width / 10, 0.9 * clearance) : width / 10;
    PositionDrive drive = new PositionDrive(problem.model(), positions);
    directlyDriven =
        problem.model().degree() == 1
            && probes.stream().anyMatch(x -> drive.update(x) && drive.isInvertible());

    Conditions conditions = Conditions.of(problem, Enforcement.SMOOTH_MINIMUM);
    DoubleStream.Builder speeds = DoubleStream.builder();
    DoubleStream.Builder forces = DoubleStream.builder();
    double[] u = new double[problem.model().inputs()];
    double[] velocity = new double[positions.length];
    double[] gradient = new double[problem.model().states()];
    for (double[] x : probes) {
      if (conditions.update(x)
          && Baseline.clip(conditions.desired(x, u), conditions, u) == Status.OK
          && drive.update(x)) {
        drive.velocity(u, velocity);
        speeds.add(largest(velocity));
        safe.value(x, gradient);
        forces.add(largest(u) * norm(gradient) / Vectors.norm(conditions.cbfRow(0)));
      }
    }
    speed = median(speeds);
    force = median(forces);
  }

  static ObstacleSpace of(Problem problem) {
    return KNOWN.computeIfAbsent(problem, ObstacleSpace::new);
  }

  /** Why a method that sets the velocity of the positions does not apply. */
  Optional<String> whyNotSteerable() {
    if (!directlyDriven) {
      return Optional.of("it needs inputs that set the velocity of every state in the barriers");
    }
    return positions.length < 2
        ? Optional.of("there is no way round an obstacle in one dimension")
        : Optional.empty();
  }

  /** The length of the positions' part of a gradient. */
  double norm(double[] gradient) {
    double sum = 0;
    for (int i : positions) {
      sum += gradient[i] * gradient[i];
    }
    return Math.sqrt(sum);
  }

  /** A straight wall depends on one state, and takes its others from the goal. */
  private int[] findPositions(Problem problem, List<double[]> probes) {
    Model model = problem.model();
    int states = model.states() - (problem.hasClock() ? 1 : 0);
    double[] h = new double[model.barrierCount()];
    double[][] gradients = new double[h.length][model.states()];
    BitSet used = new BitSet();
    for (double[] x : probes) {
      model.barriers(x, h, gradients);
      for (int barrier = 0; barrier < h.length; barrier++) {
        for (int i = 0; i < x.length; i++) {
          if (Math.abs(gradients[barrier][i]) > 0) {
            (i < states ? used : moving).set(i < states ? i : barrier);
          }
        }
      }
    }
    if (used.cardinality() < 2 && model.degree() == 1) {
      IntStream.range(0, states).filter(i -> !problem.goal().isFree(i)).forEach(used::set);
    }
    return used.stream().toArray();
  }

  private static double largest(double[] vector) {
    return Arrays.stream(vector).map(Math::abs).max().orElse(0);
  }

  private static double median(DoubleStream.Builder sizes) {
    double[] sorted = sizes.build().filter(s -> s > 0 && Double.isFinite(s)).sorted().toArray();
    return sorted.length == 0 ? 1 : sorted[sorted.length / 2];
  }
}
