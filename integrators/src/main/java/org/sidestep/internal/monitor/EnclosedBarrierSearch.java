package org.sidestep.internal.monitor;

import java.util.Arrays;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;
import org.sidestep.internal.interval.IntervalEvaluator;
import org.sidestep.internal.loop.StateScales;
import org.sidestep.internal.ode.BezierPath;
import org.sidestep.internal.ode.IntegrationStep;
import org.sidestep.internal.ode.PathPoint;
import org.sidestep.model.SafeSet;

/**
 * Searches a step by interval arithmetic on the barriers' formulas. A barrier that stays high over
 * the step's bounding box is passed over, and any other is given to a {@link BarrierBisection}. For
 * one run.
 */
final class EnclosedBarrierSearch implements BarrierSearch {
  private final BarrierFormulas formulas;
  private final SafeSet safeSet;
  private final BarrierBisection bisection;
  private final double[] low;
  private final double[] high;
  private final int size;
  private @Nullable PathPoint latest;
  private double atLatest;

  EnclosedBarrierSearch(BarrierFormulas formulas, SafeSet safeSet, StateScales scales, int states) {
    this.formulas = formulas;
    this.safeSet = safeSet;
    size = scales.size();
    low = new double[states];
    high = new double[low.length];
    bisection = new BarrierBisection(formulas, scales, states);
  }

  @Override
  public StepMinimum over(IntegrationStep step, double record, boolean safe) {
    StepMinimum minimum = new StepMinimum(step);
    minimum.note(step.first.time, leastAt(step.first), false);
    minimum.note(step.last.time, leastAt(step.last), false);
    if (formulas.isEmpty()) {
      return minimum;
    }
    BezierPath path = step.polynomial(size);
    path.enclose(low.length, low, high);
    bisection.begin(minimum, record, safe);
    BitSet candidates = formulas.candidates(low, high);
    for (int i = candidates.nextSetBit(0); i >= 0; i = candidates.nextSetBit(i + 1)) {
      IntervalEvaluator value = formulas.enclose(formulas.barrier(i), false, low, high);
      if (!value.isDefined(0) || bisection.matters(value.low(0))) {
        bisection.search(formulas.barrier(i), path);
      }
    }
    return minimum;
  }

  private double leastAt(PathPoint point) {
    if (point != latest) {
      latest = point;
      atLatest = safeSet.value(Arrays.copyOf(point.y, low.length));
    }
    return atLatest;
  }
}
