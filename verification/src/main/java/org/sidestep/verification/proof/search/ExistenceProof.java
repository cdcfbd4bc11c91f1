package org.sidestep.verification.proof.search;

import static org.sidestep.internal.interval.Outward.addDown;
import static org.sidestep.internal.interval.Outward.addUp;
import static org.sidestep.internal.interval.Outward.productHigh;
import static org.sidestep.internal.interval.Outward.productLow;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.sidestep.internal.box.Boxes;
import org.sidestep.internal.interval.MeanValueEvaluator;
import org.sidestep.model.Box;
import org.sidestep.verification.proof.search.ConstrainedSet.Conjunction;
import org.sidestep.verification.proof.search.ConstrainedSet.NumberedConstraint;
import org.sidestep.verification.proof.search.StateConstraint.Relation;

/**
 * Proves that a small box holds a state at which some constraints are met, where equations keep any
 * one double from meeting them exactly.
 *
 * <p>Take k equations g = 0 and k of the states, with the others fixed. If x − Y g(x) maps a box
 * into itself for an invertible Y, Brouwer's theorem gives it a fixed point there, which is a zero
 * of g. The mean value theorem bounds that image by Krawczyk's operator, c − Y g(c) + (I − Y
 * g′(X))(X − c). Every other constraint must hold on the whole box. For one thread.
 */
final class ExistenceProof {
  /** Half the width of the box, as a share of the region's side. */
  private static final double RADIUS = 1e-10;

  /** An equation that elimination leaves smaller than this depends on the others. */
  private static final double DEPENDENT = 1e-8;

  private record Pivot(NumberedConstraint equation, int state) {}

  private final ConstraintExaminer examiner;
  private final Box region;

  ExistenceProof(ConstraintExaminer examiner, Box region) {
    this.examiner = examiner;
    this.region = region;
  }

  /**
   * The state {@code fixed}, if it meets the constraints. Otherwise a box, if one can be proved, in
   * which the states that solve the equations are near those of {@code solved}.
   */
  Optional<Witness> near(Conjunction conjunction, double[] fixed, double[] solved) {
    double[] low = fixed.clone();
    double[] high = fixed.clone();
    examiner.evaluate(low, high);
    List<NumberedConstraint> others = new ArrayList<>(conjunction.constraints());
    if (!others.stream().allMatch(examiner::holdsThroughout)) {
      List<Pivot> pivots = pivots(others, solved);
      for (Pivot pivot : pivots) {
        int i = pivot.state();
        double radius = Math.max(RADIUS * Boxes.side(region, i), 64 * Math.ulp(solved[i]));
        low[i] = solved[i] - radius;
        high[i] = solved[i] + radius;
        others.remove(pivot.equation());
      }
      if (pivots.isEmpty()
          || !region.contains(low)
          || !region.contains(high)
          || !mapsIntoItself(pivots, low, high)
          || !others.stream().allMatch(examiner::holdsThroughout)) {
        return Optional.empty();
      }
    }
    return Optional.of(new Witness(low, high, conjunction.meaning(), examiner.greatestObjective()));
  }

  /**
   * Pairs independent equations with states, by elimination with the largest entry of each row. A
   * state on the region's edge is passed over, since a box round it would reach outside.
   */
  private List<Pivot> pivots(List<NumberedConstraint> constraints, double[] x) {
    List<Pivot> pivots = new ArrayList<>();
    List<double[]> rows = new ArrayList<>();
    for (NumberedConstraint equation : constraints) {
      if (equation.relation() != Relation.ZERO) {
        continue;
      }
      double[] row = new double[x.length];
      Arrays.setAll(
          row,
          i ->
              x[i] > region.low(i) && x[i] < region.high(i)
                  ? examiner.slope(equation.function(), i) * Boxes.side(region, i)
                  : 0);
      double size = Math.abs(row[largest(row)]);
      for (int k = 0; k < rows.size(); k++) {
        double[] earlier = rows.get(k);
        double factor = row[pivots.get(k).state()] / earlier[pivots.get(k).state()];
        Arrays.setAll(row, i -> row[i] - factor * earlier[i]);
      }
      if (Math.abs(row[largest(row)]) > DEPENDENT * size) {
        pivots.add(new Pivot(equation, largest(row)));
        rows.add(row);
      }
    }
    return pivots;
  }

  private static int largest(double[] row) {
    int largest = 0;
    for (int i = 1; i < row.length; i++) {
      largest = Math.abs(row[i]) > Math.abs(row[largest]) ? i : largest;
    }
    return largest;
  }

  /** The image must lie strictly inside the box, which also proves that Y is invertible. */
  private boolean mapsIntoItself(List<Pivot> pivots, double[] low, double[] high) {
    MeanValueEvaluator values = examiner.evaluate(low, high);
    int k = pivots.size();
    int[] g = pivots.stream().mapToInt(pivot -> pivot.equation().function()).toArray();
    int[] states = pivots.stream().mapToInt(Pivot::state).toArray();
    RealMatrix jacobian = MatrixUtils.createRealMatrix(k, k);
    for (int r = 0; r < k; r++) {
      for (int c = 0; c < k; c++) {
        double slope = examiner.slope(g[r], states[c]);
        if (!Double.isFinite(slope)) {
          return false;
        }
        jacobian.setEntry(r, c, slope);
      }
    }
    var solver = new LUDecomposition(jacobian, Double.MIN_NORMAL).getSolver();
    if (!solver.isNonSingular()) {
      return false;
    }
    double[][] inverse = solver.getInverse().getData();
    for (int r = 0; r < k; r++) {
      // The image less the centre, along one state.
      double least = 0;
      double most = 0;
      for (int c = 0; c < k; c++) {
        double y = -inverse[r][c];
        double gLow = values.atCentre().low(g[c]);
        double gHigh = values.atCentre().high(g[c]);
        double entryLow = r == c ? 1 : 0;
        double entryHigh = entryLow;
        for (int j = 0; j < k; j++) {
          double w = -inverse[r][j];
          double slopeLow = values.slopeLow(g[j], states[c]);
          double slopeHigh = values.slopeHigh(g[j], states[c]);
          entryLow = addDown(entryLow, productLow(w, w, slopeLow, slopeHigh));
          entryHigh = addUp(entryHigh, productHigh(w, w, slopeLow, slopeHigh));
        }
        double reach = addUp(high[states[c]], -low[states[c]]);
        least = addDown(least, productLow(y, y, gLow, gHigh));
        least = addDown(least, productLow(entryLow, entryHigh, -reach, reach));
        most = addUp(most, productHigh(y, y, gLow, gHigh));
        most = addUp(most, productHigh(entryLow, entryHigh, -reach, reach));
      }
      // A quarter of the width is safely less than the distance from the centre to either end.
      double room = (high[states[r]] - low[states[r]]) / 4;
      if (!(least > -room && most < room && Arrays.stream(inverse[r]).allMatch(Double::isFinite))) {
        return false;
      }
    }
    return true;
  }
}
