package org.sidestep.internal.monitor;

import org.sidestep.internal.ode.IntegrationStep;

/** What a {@link BarrierSearch} has found of the barriers in one step. */
final class StepMinimum {
  final IntegrationStep step;

  /** The least barrier that was read, and when. */
  double least = Double.POSITIVE_INFINITY;

  double lowestTime;

  /** The first time at which the path was seen outside the safe set; infinite if it was not. */
  double outsideTime = Double.POSITIVE_INFINITY;

  /** Whether a barrier is undefined somewhere. */
  boolean undefined;

  /** Whether the search gave up on some part of the step, and only sampled it. */
  boolean unproved;

  StepMinimum(IntegrationStep step) {
    this.step = step;
    lowestTime = step.first.time;
  }

  boolean isOutside() {
    return outsideTime < Double.POSITIVE_INFINITY;
  }

  /** Notes the value of one barrier. */
  void note(double time, double value, boolean outside) {
    undefined |= Double.isNaN(value);
    if (value < least || (value == least && time < lowestTime)) {
      least = value;
      lowestTime = time;
    }
    outsideTime = outside ? Math.min(outsideTime, time) : outsideTime;
  }
}
