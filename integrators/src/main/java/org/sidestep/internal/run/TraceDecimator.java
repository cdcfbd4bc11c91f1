package org.sidestep.internal.run;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.PriorityQueue;
import java.util.function.Consumer;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;
import org.sidestep.internal.loop.Resolution;

/**
 * Keeps a bounded number of a run's samples: those without which straight lines would stray
 * furthest from some signal (Douglas-Peucker, worst span first). For one run.
 */
public final class TraceDecimator implements Consumer<SampleRecord> {
  private static final int KEPT = 600;
  private static final int BUFFERED = 16 * KEPT;

  /** An error below this share of a signal's range cannot be seen. */
  private static final double INVISIBLE = 1e-4;

  /** The samples between two that are kept, and the one that lies furthest from their chord. */
  private record Chord(int first, int last, int worst, double error) {}

  private List<SampleRecord> samples = new ArrayList<>();

  @Override
  public void accept(SampleRecord sample) {
    samples.add(sample);
    if (samples.size() == BUFFERED) {
      samples = thin(4 * KEPT, INVISIBLE / 10);
    }
  }

  /** The samples to keep of a run that is reported up to a time, which may be that of an entry. */
  public List<SampleRecord> samples(double end, @Nullable SampleRecord entry) {
    boolean endsAtEntry = entry != null && entry.time() == end;
    samples.removeIf(sample -> endsAtEntry ? sample.time() >= end : sample.time() > end);
    if (endsAtEntry) {
      // In a long run it may have been thinned out.
      samples.add(Objects.requireNonNull(entry));
    }
    return thin(KEPT, INVISIBLE);
  }

  private List<SampleRecord> thin(int count, double enough) {
    if (samples.size() < 3) {
      return samples;
    }
    double[][] signals = normalisedSignals();
    BitSet kept = new BitSet();
    kept.set(0);
    kept.set(samples.size() - 1);
    // Long spans go first among equals, so that an oscillation too fast to keep is thinned evenly.
    PriorityQueue<Chord> spans =
        new PriorityQueue<>(
            Comparator.comparingDouble(s -> -s.error() * Math.log(1.0 + s.last() - s.first())));
    spans.add(span(signals, 0, samples.size() - 1));
    for (int size = 2; size < count && !spans.isEmpty(); ) {
      Chord span = spans.remove();
      if (span.error() > enough) {
        kept.set(span.worst());
        size++;
        spans.add(span(signals, span.first(), span.worst()));
        spans.add(span(signals, span.worst(), span.last()));
      }
    }
    return new ArrayList<>(kept.stream().mapToObj(samples::get).toList());
  }

  private Chord span(double[][] signals, int first, int last) {
    double start = samples.get(first).time();
    double duration = samples.get(last).time() - start;
    int worst = first;
    double error = 0;
    for (int k = first + 1; k < last; k++) {
      double share = duration > 0 ? (samples.get(k).time() - start) / duration : 0;
      for (int i = 0; i < signals[k].length; i++) {
        double chord = signals[first][i] + share * (signals[last][i] - signals[first][i]);
        double off = Math.abs(signals[k][i] - chord);
        if (off > error) {
          error = off;
          worst = k;
        }
      }
    }
    return new Chord(first, last, worst, error);
  }

  /** Each sample's signals, as shares of their ranges. */
  private double[][] normalisedSignals() {
    double[][] signals = samples.stream().map(TraceDecimator::signals).toArray(double[][]::new);
    for (int i = 0; i < signals[0].length; i++) {
      double low = Double.POSITIVE_INFINITY;
      double high = Double.NEGATIVE_INFINITY;
      for (double[] row : signals) {
        if (Double.isFinite(row[i])) {
          low = Math.min(low, row[i]);
          high = Math.max(high, row[i]);
        }
      }
      // A signal that is constant but for rounding has no shape to keep.
      double range = Math.max(high - low, Resolution.NEGLIGIBLE * Math.abs(high));
      for (double[] row : signals) {
        row[i] = range > 0 && Double.isFinite(row[i]) ? (row[i] - low) / range : 0;
      }
    }
    return signals;
  }

  /** V is drawn on a logarithmic axis as often as not. */
  private static double[] signals(SampleRecord sample) {
    double v = sample.lyapunov();
    double[] scalars = {sample.barrier(), v, Math.log(v), sample.mode()};
    return DoubleStream.concat(
            DoubleStream.concat(Arrays.stream(sample.state()), Arrays.stream(sample.input())),
            Arrays.stream(scalars))
        .toArray();
  }
}
