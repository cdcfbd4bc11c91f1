package org.sidestep.verification.proof.search;

import static java.lang.Double.NEGATIVE_INFINITY;
import static java.lang.Double.POSITIVE_INFINITY;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.sidestep.internal.box.Boxes;
import org.sidestep.internal.interval.MeanValueEvaluator;
import org.sidestep.internal.interval.MeanValueForm;
import org.sidestep.model.Box;
import org.sidestep.verification.proof.search.ConstrainedSet.Conjunction;
import org.sidestep.verification.proof.search.ConstrainedSet.NumberedConstraint;
import org.sidestep.verification.proof.search.StateConstraint.Relation;

/** Decides the constraints of a {@link ConstrainedSet} on boxes. For one thread. */
final class ConstraintExaminer implements StateSet.Examiner {
  /** Constraints are combined in pairs only while this few are open, since pairs grow quickly. */
  private static final int MOST_COMBINED = 6;

  private final MeanValueForm form;
  private final MeanValueEvaluator values;
  private final Box region;
  private final List<NumberedConstraint> common;
  private final List<Conjunction> conjunctions;
  private final int objective;
  private final double[] width;
  private final double[] influence;
  private final List<NumberedConstraint> open = new ArrayList<>();

  ConstraintExaminer(
      MeanValueForm form,
      Box region,
      List<NumberedConstraint> common,
      List<Conjunction> conjunctions,
      int objective) {
    this.form = form;
    this.region = region;
    this.common = common;
    this.conjunctions = conjunctions;
    this.objective = objective;
    values = form.evaluator();
    width = new double[region.size()];
    influence = new double[region.size()];
  }

  @Override
  public Optional<Cell> examine(double[] low, double[] high, double ceiling) {
    evaluate(low, high);
    Arrays.fill(influence, 0);
    open.clear();
    if (!addOpen(common)) {
      return Optional.empty();
    }
    int shared = open.size();
    double bound = POSITIVE_INFINITY;
    for (Conjunction conjunction : conjunctions) {
      open.subList(shared, open.size()).clear();
      if (addOpen(conjunction.constraints()) && !contradictEachOther()) {
        double least = objective < 0 ? NEGATIVE_INFINITY : leastWhereAllHold(objective, 1);
        if (least < ceiling) {
          bound = Math.min(bound, least);
          open.forEach(constraint -> addInfluence(constraint.function()));
        }
      }
    }
    if (bound == POSITIVE_INFINITY) {
      return Optional.empty();
    }
    if (objective >= 0) {
      addInfluence(objective);
    }
    return Optional.of(new Cell(low, high, axisToHalve(low, high), bound));
  }

  /** Encloses every function on a box. The other methods speak of the last box evaluated. */
  MeanValueEvaluator evaluate(double[] low, double[] high) {
    values.evaluate(low, high);
    Arrays.setAll(width, i -> high[i] - low[i]);
    return values;
  }

  /** Each alternative that the box does not rule out, with the common constraints added. */
  List<Conjunction> possible() {
    List<Conjunction> possible = new ArrayList<>();
    for (Conjunction conjunction : conjunctions) {
      if (conjunction.constraints().stream().noneMatch(this::failsThroughout)) {
        List<NumberedConstraint> all = new ArrayList<>(conjunction.constraints());
        all.addAll(common);
        possible.add(new Conjunction(conjunction.meaning(), all));
      }
    }
    return possible;
  }

  /** An upper bound on the objective. */
  double greatestObjective() {
    if (objective < 0) {
      return NEGATIVE_INFINITY;
    }
    return values.isDefined(objective) ? values.high(objective) : POSITIVE_INFINITY;
  }

  boolean holdsThroughout(NumberedConstraint constraint) {
    int f = constraint.function();
    boolean defined = values.isDefined(f);
    return switch (constraint.relation()) {
      case ZERO -> defined && values.low(f) == 0 && values.high(f) == 0;
      case NON_NEGATIVE -> defined && values.low(f) >= 0;
      case POSITIVE -> defined && values.low(f) > 0;
      case POSITIVE_OR_UNDEFINED -> values.low(f) > 0 || values.isNowhereDefined(f);
      case NOT_FINITE -> values.isNowhereDefined(f);
    };
  }

  /** Where a function may be undefined, nothing is concluded from its bounds. */
  private boolean failsThroughout(NumberedConstraint constraint) {
    int f = constraint.function();
    return values.isDefined(f)
        && switch (constraint.relation()) {
          case ZERO -> values.low(f) > 0 || values.high(f) < 0;
          case NON_NEGATIVE -> values.high(f) < 0;
          case POSITIVE, POSITIVE_OR_UNDEFINED -> values.high(f) <= 0;
          case NOT_FINITE -> Double.isFinite(values.low(f)) && Double.isFinite(values.high(f));
        };
  }

  /** Lists the constraints that the box does not decide. False if one of them fails on it. */
  private boolean addOpen(List<NumberedConstraint> constraints) {
    for (NumberedConstraint constraint : constraints) {
      if (failsThroughout(constraint)) {
        return false;
      }
      if (!holdsThroughout(constraint)) {
        open.add(constraint);
      }
    }
    return true;
  }

  private boolean contradictEachOther() {
    for (NumberedConstraint constraint : open) {
      int f = constraint.function();
      if (constraint.relation() != Relation.NOT_FINITE
          && (leastWhereAllHold(f, -1) > 0
              || (constraint.relation() == Relation.ZERO && leastWhereAllHold(f, 1) > 0))) {
        return true;
      }
    }
    return false;
  }

  /**
   * A lower bound on sign·f over the states of the box that meet the open constraints. Where g ≥ 0
   * and μ ≥ 0, or g = 0, it is at least sign·f − μg. The μ that best cancels the slope of f makes
   * that bound tight near a constrained minimum.
   */
  private double leastWhereAllHold(int f, double sign) {
    if (!values.isDefined(f)) {
      return NEGATIVE_INFINITY;
    }
    double least = sign > 0 ? values.low(f) : -values.high(f);
    for (int k = 0; open.size() <= MOST_COMBINED && k < open.size(); k++) {
      int g = open.get(k).function();
      Relation relation = open.get(k).relation();
      if (g != f && relation != Relation.NOT_FINITE) {
        double multiplier = sign * slopeProduct(f, g) / slopeProduct(g, g);
        if (Double.isFinite(multiplier) && (multiplier > 0 || relation == Relation.ZERO)) {
          least = Math.max(least, values.combinedLow(f, sign, g, -multiplier));
        }
      }
    }
    return least;
  }

  /** The inner product of two gradients, with each state measured in the box's width. */
  private double slopeProduct(int f, int g) {
    double sum = 0;
    for (int i = 0; i < width.length; i++) {
      sum += slope(f, i) * width[i] * slope(g, i) * width[i];
    }
    return sum;
  }

  /** The middle of the bounds on a slope. It is not finite if they are not. */
  double slope(int f, int state) {
    return values.slopeLow(f, state) / 2 + values.slopeHigh(f, state) / 2;
  }

  /** Adds each state's share in the spread of a function over the box. */
  private void addInfluence(int f) {
    if (values.isNowhereDefined(f)) {
      return;
    }
    double total = 0;
    for (int i = 0; i < width.length; i++) {
      total += spread(f, i);
    }
    for (int i = 0; i < width.length; i++) {
      if (Double.isFinite(total) && total > 0) {
        influence[i] += spread(f, i) / total;
      } else if (spread(f, i) > 0 && form.usesState(i)) {
        influence[i] += width[i] / Boxes.side(region, i);
      }
    }
  }

  private double spread(int f, int state) {
    double steepest = Math.max(-values.slopeLow(f, state), values.slopeHigh(f, state));
    return width[state] == 0 ? 0 : steepest * width[state];
  }

  /** The state with the most influence, or −1 if halving could decide nothing more. */
  private int axisToHalve(double[] low, double[] high) {
    int best = -1;
    for (int i = 0; i < width.length; i++) {
      double rounding = 8 * Math.ulp(Math.max(-low[i], high[i]));
      if (width[i] > Math.max(Cell.SMALLEST * Boxes.side(region, i), rounding)) {
        best = influence[i] > (best < 0 ? 0 : influence[best]) ? i : best;
      }
    }
    return best;
  }
}
