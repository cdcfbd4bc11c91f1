package org.sidestep.simulation;

import org.sidestep.simulation.Step.Point;

/**
 * Detects a closed orbit by a Poincaré section: the plane through an earlier point of the run,
 * across its motion. The run must come back to that point twice running, and no further from it the
 * second time. The section is moved at doubling intervals, so a period of any length is found.
 * States that the goal leaves free may also have gained whole turns, as a heading does. For one
 * run.
 */
final class Orbit {
  /** A return closes the orbit if it misses by less than this share of the orbit's extent. */
  private static final double CLOSED = 1e-5;

  /** A return that misses by less than this share is a lap, and the section moves to it. */
  private static final double LAP = 0.05;

  private final Scales scales;
  private final double noise;
  private final boolean sampled;
  private final double[] normal;
  private Point anchor;
  private int anchorMode;
  private double extent;
  private double stride;
  private double lastMiss = Double.POSITIVE_INFINITY;
  private long steps;
  private long patience = 16;
  private double period;

  Orbit(Scales scales, double accuracy, boolean sampled, Point first) {
    this.scales = scales;
    this.sampled = sampled;
    noise = 10 * accuracy;
    normal = new double[scales.size()];
    anchor = first;
  }

  /** The time of the last lap. */
  double period() {
    return period;
  }

  /** Follows the run through a step, and says whether it is now known to be on a closed orbit. */
  boolean closes(Step step, int mode) {
    if (++steps > patience) {
      patience *= 2;
      lastMiss = Double.POSITIVE_INFINITY;
      moveTo(step.last, mode);
      return false;
    }
    extent = Math.max(extent, distance(step.last.y, false));
    if (sampled) {
      stride = Math.max(stride, step.travel(scales));
    }
    if (mode != anchorMode || extent < 1000 * noise) {
      return false;
    }
    // A sampled loop can turn back at the very point of the section, without crossing it.
    if (sampled && distance(step.last.y, true) < CLOSED * extent) {
      return returns(step.last, mode);
    }
    return side(step.first) < 0
        && side(step.last) >= 0
        && returns(step.zero(step.first, step.last, this::side), mode);
  }

  private boolean returns(Point point, int mode) {
    double miss = distance(point.y, true) / extent;
    if (miss > LAP) {
      return false;
    }
    // Under a hold each lap is a polygon with its corners in new places.
    double blur = noise / extent + Math.min(Math.pow(stride / extent, 2), 1e-3);
    boolean closed = Math.max(miss, lastMiss) < CLOSED + blur && miss <= lastMiss + blur;
    lastMiss = miss;
    period = point.time - anchor.time;
    moveTo(point, mode);
    return closed;
  }

  private void moveTo(Point point, int mode) {
    anchor = point;
    anchorMode = mode;
    extent = 0;
    stride = 0;
    steps = 0;
    for (int i = 0; i < normal.length; i++) {
      normal[i] = scales.isFree(i) ? 0 : point.rate[i] / scales.width(i) / scales.width(i);
    }
  }

  private double side(Point point) {
    double sum = 0;
    for (int i = 0; i < normal.length; i++) {
      sum += normal[i] * (point.y[i] - anchor.y[i]);
    }
    return sum;
  }

  /** From the section's point, in boxes. */
  private double distance(double[] y, boolean withFree) {
    double largest = 0;
    for (int i = 0; i < normal.length; i++) {
      double offset = y[i] - anchor.y[i];
      if (scales.isFree(i)) {
        offset = withFree ? Math.IEEEremainder(offset, 2 * Math.PI) : 0;
      }
      largest = Math.max(largest, Math.abs(offset) / scales.width(i));
    }
    return largest;
  }
}
