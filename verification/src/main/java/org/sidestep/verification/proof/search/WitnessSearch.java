package org.sidestep.verification.proof.search;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.SingularValueDecomposition;
import org.sidestep.internal.box.Boxes;
import org.sidestep.internal.interval.MeanValueEvaluator;
import org.sidestep.internal.numeric.Vectors;
import org.sidestep.internal.text.Decimals;
import org.sidestep.model.Box;
import org.sidestep.verification.proof.search.ConstrainedSet.Conjunction;
import org.sidestep.verification.proof.search.ConstrainedSet.NumberedConstraint;
import org.sidestep.verification.proof.search.StateConstraint.Relation;

/**
 * Finds a state of a {@link ConstrainedSet}. Newton's method proposes one in ordinary arithmetic,
 * and interval arithmetic then has to confirm it. For one thread.
 */
final class WitnessSearch {
  private static final int MOST_STEPS = 16;

  /** The first steps may overshoot, as they meet inequalities that held at the start. */
  private static final int FREE_STEPS = 3;

  private static final int MOST_ALTERNATIVES = 2;

  /** Round states are tried first: they are easy to quote, and often exact zeros. */
  private static final int[] DIGITS = {1, 2, 3, 5, 8, 12};

  private final ConstraintExaminer examiner;
  private final Box region;
  private final ExistenceProof existence;
  private int searches;

  WitnessSearch(ConstraintExaminer examiner, Box region) {
    this.examiner = examiner;
    this.region = region;
    existence = new ExistenceProof(examiner, region);
  }

  Optional<Witness> near(Cell cell, Deadline deadline) {
    deadline.check();
    examiner.evaluate(cell.low(), cell.high());
    List<Conjunction> possible = examiner.possible();
    Optional<Witness> best = Optional.empty();
    for (int k = 0; k < Math.min(possible.size(), MOST_ALTERNATIVES); k++) {
      Conjunction conjunction = possible.get(searches++ % possible.size());
      Optional<Witness> found =
          approach(conjunction, cell, deadline).flatMap(x -> confirm(conjunction, x, deadline));
      if (found.isPresent()
          && (best.isEmpty() || found.get().objective() < best.get().objective())) {
        best = found;
      }
    }
    return best;
  }

  /**
   * Takes the least steps that meet the equations and each broken inequality, to first order. Empty
   * if they stop shrinking while they are still long.
   */
  private Optional<double[]> approach(Conjunction conjunction, Cell cell, Deadline deadline) {
    double[] x = cell.centre();
    // An inequality is to hold with a little room, so that rounding cannot undo it.
    double room = 0.01;
    for (int i = 0; i < x.length; i++) {
      room = Math.min(room, 0.1 * (cell.high()[i] - cell.low()[i]) / Boxes.side(region, i));
    }
    double previous = Double.POSITIVE_INFINITY;
    for (int step = 0; step < MOST_STEPS; step++) {
      deadline.check();
      MeanValueEvaluator values = examiner.evaluate(x, x);
      List<double[]> normals = new ArrayList<>();
      List<Double> distances = new ArrayList<>();
      for (NumberedConstraint constraint : conjunction.constraints()) {
        int f = constraint.function();
        boolean equation = constraint.relation() == Relation.ZERO;
        if (equation || !examiner.holdsThroughout(constraint)) {
          double[] normal = new double[x.length];
          Arrays.setAll(normal, i -> examiner.slope(f, i) * Boxes.side(region, i));
          double length = Vectors.norm(normal);
          double distance = -(values.low(f) / 2 + values.high(f) / 2) / length;
          if (Double.isFinite(distance + length) && constraint.relation() != Relation.NOT_FINITE) {
            Arrays.setAll(normal, i -> normal[i] / length);
            normals.add(normal);
            distances.add(equation ? distance : distance + room);
          }
        }
      }
      double farthest = distances.stream().mapToDouble(Math::abs).max().orElse(0);
      if (farthest < 1e-15) {
        break;
      }
      if (step >= FREE_STEPS && farthest > 0.9 * previous) {
        return farthest < 1e-9 ? Optional.of(x) : Optional.empty();
      }
      previous = farthest;
      double[] move =
          new SingularValueDecomposition(
                  MatrixUtils.createRealMatrix(normals.toArray(double[][]::new)))
              .getSolver()
              .solve(new ArrayRealVector(distances.toArray(Double[]::new)))
              .toArray();
      if (!Vectors.isFinite(move)) {
        break;
      }
      Arrays.setAll(x, i -> region.clamp(i, x[i] + move[i] * Boxes.side(region, i)));
    }
    return Optional.of(x);
  }

  private Optional<Witness> confirm(Conjunction conjunction, double[] x, Deadline deadline) {
    Optional<Witness> exact = existence.near(conjunction, x, x);
    // Rounding could only make an objective worse, so with one the state is kept as it is.
    if (exact.isPresent() && exact.get().objective() > Double.NEGATIVE_INFINITY) {
      return exact;
    }
    for (int digits : DIGITS) {
      deadline.check();
      double[] round = new double[x.length];
      Arrays.setAll(round, i -> region.clamp(i, round(x[i], Boxes.side(region, i), digits)));
      Optional<Witness> found = existence.near(conjunction, round, x);
      if (found.isPresent()) {
        return found;
      }
    }
    return exact;
  }

  /** To a decimal place that is some digits below the side's leading one. */
  private static double round(double value, double side, int digits) {
    double unit = Math.pow(10, Math.ceil(Math.log10(side)) - digits);
    return Decimals.round(Math.rint(value / unit) * unit, 15) + 0.0;
  }
}
