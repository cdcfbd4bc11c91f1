package org.sidestep.simulation;

import java.util.List;

/**
 * A run with enough of its path to draw it. Immutable.
 *
 * @param run how it ended and what it cost
 * @param samples at most 600, in order of time, from the start to the end. They are those that best
 *     keep the shape of every signal, so they are not evenly spaced.
 */
public record Trace(Run run, List<Sample> samples) {
  /** Copies the list. */
  public Trace {
    samples = List.copyOf(samples);
  }
}
