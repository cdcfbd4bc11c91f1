package org.sidestep.results;

import java.util.Collections;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * A run's signals, thinned for drawing. Every list of values is as long as {@code t}.
 *
 * @param x a list of values for each state
 * @param u a list of values for each input; NaN where the method gave none
 * @param h the least barrier
 * @param v the CLF
 */
public record StoredTrace(
    List<Double> t, List<List<Double>> x, List<List<Double>> u, List<Double> h, List<Double> v) {
  /** The trace of a run that is not drawn. */
  public static StoredTrace none(int states) {
    return new StoredTrace(
        List.of(), Collections.nCopies(states, List.of()), List.of(), List.of(), List.of());
  }

  /** This trace with each signal changed. */
  public StoredTrace map(UnaryOperator<List<Double>> change) {
    return new StoredTrace(
        change.apply(t),
        x.stream().map(change).toList(),
        u.stream().map(change).toList(),
        change.apply(h),
        change.apply(v));
  }

  /** This trace with at most a number of points, the first and last among them. */
  public StoredTrace thinned(int points) {
    return t.size() <= points
        ? this
        : map(
            signal ->
                IntStream.range(0, points)
                    .mapToObj(i -> signal.get((int) (i * (signal.size() - 1L) / (points - 1))))
                    .toList());
  }
}
