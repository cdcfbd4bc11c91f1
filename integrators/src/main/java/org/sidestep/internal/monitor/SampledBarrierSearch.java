package org.sidestep.internal.monitor;

import org.jspecify.annotations.Nullable;
import org.sidestep.internal.loop.Resolution;
import org.sidestep.internal.loop.StateScales;
import org.sidestep.internal.numeric.Vectors;
import org.sidestep.internal.ode.IntegrationStep;
import org.sidestep.internal.ode.PathPoint;
import org.sidestep.model.Model;

/**
 * Reads the barriers of a plain Java model at points along a step. It follows the slope of each
 * barrier as well as its value, so it finds a dip however narrow, as long as some reading shows a
 * sign of it. For one run.
 */
final class SampledBarrierSearch implements BarrierSearch {
  /** Every barrier and its rate of change at a point. */
  private static final class Reading {
    final PathPoint point;
    final double[] values;
    final double[] slopes;
    boolean outside;

    Reading(PathPoint point, int count) {
      this.point = point;
      values = new double[count];
      slopes = new double[count];
    }
  }

  private static final int MAX_HALVINGS = 6;

  private final Model model;
  private final StateScales scales;
  private final int leastPieces;
  private final double[] x;
  private final double[][] gradients;
  private @Nullable Reading latest;

  SampledBarrierSearch(Model model, StateScales scales) {
    this.model = model;
    this.scales = scales;
    leastPieces = scales.roles.dependsOnTime() ? Resolution.SAMPLES : 1;
    x = new double[model.states()];
    gradients = new double[model.barrierCount()][x.length];
  }

  @Override
  public StepMinimum over(IntegrationStep step, double record, boolean safe) {
    StepMinimum minimum = new StepMinimum(step);
    double wanted = Math.max(leastPieces, Math.ceil(Resolution.SAMPLES * step.travel(scales)));
    int pieces = step.duration() > 0 ? (int) Math.min(wanted, Resolution.PIECES) : 0;
    Reading a = latest != null && latest.point == step.first ? latest : read(step.first);
    note(minimum, a);
    for (int i = 1; i <= pieces; i++) {
      Reading b = read(step.at((double) i / pieces));
      search(minimum, a, b, 0);
      a = b;
    }
    note(minimum, a);
    latest = a;
    return minimum;
  }

  private void search(StepMinimum minimum, Reading a, Reading b, int halvings) {
    double duration = b.point.time - a.point.time;
    if (halvings < MAX_HALVINGS && (hidesTurns(a, b, duration) || headsForZero(a, b, duration))) {
      Reading middle = read(minimum.step.between(a.point, b.point, 0.5));
      search(minimum, a, middle, halvings + 1);
      search(minimum, middle, b, halvings + 1);
      return;
    }
    for (int i = 0; i < a.values.length; i++) {
      if (a.slopes[i] < 0 && b.slopes[i] > 0) {
        int barrier = i;
        note(minimum, read(minimum.step.zero(a.point, b.point, p -> read(p).slopes[barrier])));
      }
    }
    note(minimum, b);
  }

  /**
   * Whether some barrier slopes the same way at both ends, yet changes so little that it may have
   * turned twice between them.
   */
  private static boolean hidesTurns(Reading a, Reading b, double duration) {
    for (int i = 0; i < a.values.length; i++) {
      double sign = Math.signum(a.slopes[i]);
      if (sign == Math.signum(b.slopes[i])) {
        double gentlest = duration * Math.min(sign * a.slopes[i], sign * b.slopes[i]);
        double change = sign * (b.values[i] - a.values[i]);
        double size = Math.min(a.values[i], b.values[i]);
        if (size > 0 && gentlest - change > 1e-3 * size && gentlest > 1.5 * change) {
          return true;
        }
      }
    }
    return false;
  }

  /** Whether the tangent of some barrier at either end reaches zero between two safe readings. */
  private static boolean headsForZero(Reading a, Reading b, double duration) {
    for (int i = 0; i < a.values.length; i++) {
      double reach =
          Math.min(a.values[i] + duration * a.slopes[i], b.values[i] - duration * b.slopes[i]);
      if (reach < 0 && Math.min(a.values[i], b.values[i]) > 0) {
        return true;
      }
    }
    return false;
  }

  /** Notes a reading, and returns its least barrier. */
  private static double note(StepMinimum minimum, Reading reading) {
    double least = Double.POSITIVE_INFINITY;
    for (double value : reading.values) {
      least = Math.min(least, value);
    }
    minimum.note(reading.point.time, least, reading.outside);
    return least;
  }

  private Reading read(PathPoint point) {
    Reading reading = new Reading(point, gradients.length);
    System.arraycopy(point.y, 0, x, 0, x.length);
    model.barriers(x, reading.values, gradients);
    for (int i = 0; i < gradients.length; i++) {
      reading.slopes[i] = Vectors.dot(gradients[i], point.rate);
      reading.outside |= BarrierMonitor.isOutside(reading.values[i], gradients[i], point.y, scales);
    }
    return reading;
  }
}
