package org.sidestep.internal.culling;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import org.sidestep.internal.box.Boxes;
import org.sidestep.internal.culling.BarrierBounds.Survivors;
import org.sidestep.internal.kernel.BarrierQuery;
import org.sidestep.internal.kernel.BarrierQuery.Purpose;
import org.sidestep.internal.symbolic.SymbolicModel;
import org.sidestep.model.Box;

/**
 * Builds a {@link BarrierGrid} by halving a box again and again. Each half bounds only the barriers
 * that survived in the whole, so the work is in proportion to the size of the result.
 */
public final class GridBuilder {
  /** The grid reaches this fraction of the region beyond each face, since runs leave the region. */
  private static final double MARGIN = 0.1;

  /**
   * Cells overlap by this fraction, so that rounding cannot put a state in a cell that misses it.
   */
  private static final double OVERLAP = 1e-3;

  private static final int MOST_HALVINGS = 16;
  private static final double MOST_OPERATIONS = 1e8;
  private static final int SAMPLED_STATES = 16;
  private static final int SAMPLED_ROWS = 4;

  @SuppressWarnings("ArrayRecordComponent") // It is never compared.
  private record SampledState(double[] fractions, int[] rows) {}

  private final BarrierBounds bounds;
  private final BarrierQuery query;
  private final Box box;
  private final int[] axes;
  private final List<Integer> halvings = new ArrayList<>();
  private final SplittableRandom random = new SplittableRandom(1);

  /** The number of cells along each state, and the place of the present cell. */
  private final int[] cells;

  private final int[] place;
  private final double[] low;
  private final double[] high;

  private GridBuilder(BarrierBounds bounds, BarrierQuery query, Box region) {
    this.bounds = bounds;
    this.query = query;
    int n = region.size();
    box =
        Boxes.of(
            n,
            i -> region.low(i) - MARGIN * Boxes.side(region, i),
            i -> region.high(i) + MARGIN * Boxes.side(region, i));
    axes = bounds.axes();
    cells = new int[n];
    place = new int[n];
    low = new double[n];
    high = new double[n];
  }

  /**
   * The grid for a query; empty if it would not halve the work, as with many states.
   *
   * @param region a box with some width on every axis
   * @param cutoff for a smooth minimum, as {@link BarrierGrid#CUTOFF}
   */
  public static Optional<BarrierGrid> build(
      SymbolicModel model, Box region, BarrierQuery query, double cutoff, int mostEntries) {
    BarrierBounds bounds = new BarrierBounds(model, query, cutoff);
    if (bounds.size() == 0 || bounds.axes().length == 0) {
      return Optional.empty();
    }
    GridBuilder builder = new GridBuilder(bounds, query, region);
    List<SampledState> samples = builder.sample();
    builder.chooseHalvings(samples);
    double[] lengths = builder.meanLengths(samples);
    for (int depth = builder.affordableDepth(lengths, mostEntries);
        lengths[depth] < bounds.size() / 2.0;
        depth--) {
      BarrierGrid grid = builder.fill(depth);
      if (grid.barriers.length <= mostEntries) {
        return Optional.of(grid);
      }
    }
    return Optional.empty();
  }

  /**
   * Random states of the box, as fractions of each axis, with the barriers that matter at each. It
   * is the bounds on those, and not on a typical barrier, that the cells must keep tight.
   */
  private List<SampledState> sample() {
    List<SampledState> samples = new ArrayList<>();
    for (int k = 0; k < SAMPLED_STATES; k++) {
      double[] fractions = random.doubles(cells.length).toArray();
      Arrays.setAll(low, i -> box.low(i) + fractions[i] * Boxes.side(box, i));
      samples.add(new SampledState(fractions, bounds.narrow(bounds.all(), low, low).rows()));
    }
    return samples;
  }

  /** Each time, the axis along which halving a cell tightens the bounds most. */
  private void chooseHalvings(List<SampledState> samples) {
    boolean fine = query.purpose() == Purpose.SMOOTH_MINIMUM;
    Arrays.fill(cells, 1);
    while (halvings.size() < MOST_HALVINGS
        && 1 << halvings.size() < (fine ? 12 : 3) * bounds.size()) {
      int best =
          Arrays.stream(axes)
              .mapToObj(axis -> Map.entry(axis, widthsAfterHalving(axis, samples)))
              .min(
                  Map.Entry.<Integer, Double>comparingByValue()
                      .thenComparing(e -> cells[e.getKey()]))
              .orElseThrow()
              .getKey();
      halvings.add(best);
      cells[best] *= 2;
    }
  }

  private double widthsAfterHalving(int axis, List<SampledState> samples) {
    SplittableRandom same = new SplittableRandom(halvings.size());
    double total = 0;
    cells[axis] *= 2;
    for (SampledState sample : samples) {
      locate(sample);
      for (int k = 0; k < SAMPLED_ROWS && sample.rows.length > 0; k++) {
        total += bounds.logWidth(sample.rows[same.nextInt(sample.rows.length)], low, high);
      }
    }
    cells[axis] /= 2;
    return total;
  }

  /** The mean length of a cell's list after each number of halvings. */
  private double[] meanLengths(List<SampledState> samples) {
    double[] lengths = new double[halvings.size() + 1];
    int last = halvings.size();
    int sampled = 0;
    // Sampling is slow where nothing is dropped, and a few such cells settle the matter.
    for (;
        sampled < samples.size() && (sampled < 3 || lengths[last] < sampled * bounds.size());
        sampled++) {
      Arrays.fill(cells, 1);
      Survivors survivors = bounds.all();
      for (int depth = 1; depth < lengths.length; depth++) {
        cells[halvings.get(depth - 1)] *= 2;
        locate(samples.get(sampled));
        survivors = bounds.narrow(survivors, low, high);
        lengths[depth] += survivors.rows().length;
      }
    }
    for (int depth = 1; depth <= last; depth++) {
      lengths[depth] /= sampled;
    }
    lengths[0] = bounds.size();
    return lengths;
  }

  private int affordableDepth(double[] lengths, int mostEntries) {
    double work = 0;
    for (int depth = 1; depth < lengths.length; depth++) {
      work += Math.scalb(lengths[depth - 1], depth) * bounds.operations();
      if (work > MOST_OPERATIONS || Math.scalb(lengths[depth], depth) > mostEntries) {
        return depth - 1;
      }
    }
    return lengths.length - 1;
  }

  private BarrierGrid fill(int depth) {
    List<int[]> lists = new ArrayList<>(Collections.nCopies(1 << depth, new int[0]));
    List<float[]> listBounds = new ArrayList<>(Collections.nCopies(1 << depth, new float[0]));
    float[] unlisted = new float[1 << depth];
    Arrays.fill(cells, 1);
    Arrays.fill(place, 0);
    visit(
        bounds.all(),
        halvings.subList(0, depth),
        survivors -> {
          int cell = Arrays.stream(axes).reduce(0, (sum, axis) -> sum * cells[axis] + place[axis]);
          Survivors sorted = survivors.lowestFirst();
          float[] tails = tails(sorted.lows());
          int length = tails.length;
          double dropped = sorted.dropped();
          while (length > 0 && tails[length - 1] > sorted.enough()) {
            dropped = Math.min(dropped, sorted.lows()[--length]);
          }
          int[] barriers = new int[length];
          Arrays.setAll(barriers, k -> bounds.barrier(sorted.rows()[k]));
          lists.set(cell, barriers);
          listBounds.set(cell, Arrays.copyOf(tails, length));
          unlisted[cell] = roundedDown(dropped);
        });
    halvings.subList(0, depth).forEach(axis -> cells[axis] *= 2);
    return new BarrierGrid(
        axes,
        box,
        Arrays.stream(axes).map(axis -> cells[axis]).toArray(),
        lists,
        listBounds,
        unlisted);
  }

  private void visit(Survivors survivors, List<Integer> remaining, Consumer<Survivors> leaf) {
    if (remaining.isEmpty()) {
      leaf.accept(survivors);
      return;
    }
    int axis = remaining.get(0);
    int whole = place[axis];
    cells[axis] *= 2;
    for (int half = 0; half < 2; half++) {
      place[axis] = 2 * whole + half;
      locate();
      visit(bounds.narrow(survivors, low, high), remaining.subList(1, remaining.size()), leaf);
    }
    cells[axis] /= 2;
    place[axis] = whole;
  }

  /** For each of some rising lower bounds, a bound on it and all that follow. */
  private float[] tails(double[] lows) {
    float[] tails = new float[lows.length];
    double sharpness = query.parameter();
    double sum = 0;
    for (int k = lows.length - 1; k >= 0; k--) {
      double tail = lows[k];
      if (query.purpose() == Purpose.SMOOTH_MINIMUM && Double.isFinite(tail)) {
        sum = 1 + (sum == 0 ? 0 : sum * Math.exp(sharpness * (tail - lows[k + 1])));
        tail -= Math.log(sum) / sharpness;
      }
      tails[k] = roundedDown(tail);
    }
    return tails;
  }

  private static float roundedDown(double value) {
    return Math.nextDown((float) value);
  }

  private void locate(SampledState sample) {
    Arrays.setAll(place, i -> (int) (sample.fractions[i] * cells[i]));
    locate();
  }

  /** Sets the box of the present cell. */
  private void locate() {
    for (int i = 0; i < low.length; i++) {
      double width = Boxes.side(box, i) / cells[i];
      double overlap = OVERLAP * width + 4 * Math.ulp(Math.abs(box.low(i)) + Math.abs(box.high(i)));
      low[i] = box.low(i) + place[i] * width - overlap;
      high[i] = box.low(i) + (place[i] + 1) * width + overlap;
    }
  }
}
