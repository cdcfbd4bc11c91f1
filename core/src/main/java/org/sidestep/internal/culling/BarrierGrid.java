package org.sidestep.internal.culling;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.sidestep.model.Box;

/**
 * For each cell of a uniform grid, the looped barriers of a {@link BarrierLayout} that can matter
 * to a query there, nearest first. Outside the grid any can. Threads may share one; do not change
 * its arrays.
 */
public final class BarrierGrid {
  /**
   * Terms of the smooth minimum are left out if together they are under e to the minus this times
   * the largest, once as a cell's list is made and once as it is read. That is 2⁻⁴⁷ in all, the
   * rounding error that a sum of 64 terms may have in any case.
   */
  public static final double CUTOFF = 48 * Math.log(2);

  /** The state along each axis of the grid. */
  public final int[] axes;

  /** The lower face, the width of a cell and the number of cells along each axis. */
  public final double[] low;

  public final double[] width;
  public final int[] cells;

  /** The entries of cell c run from start[c] to start[c + 1]. The last axis runs fastest. */
  public final int[] start;

  /** The index of each entry's barrier. */
  public final int[] barriers;

  /**
   * A lower bound, over the cell, on the score of an entry and of all that follow it. For a smooth
   * minimum it bounds their smooth minimum, so a loop may stop where it exceeds the least value so
   * far by cutoff/sharpness.
   */
  public final float[] bounds;

  /** For each cell, a lower bound on the score of the barriers that it does not list. */
  public final float[] unlisted;

  BarrierGrid(
      int[] axes,
      Box box,
      int[] cells,
      List<int[]> lists,
      List<float[]> listBounds,
      float[] unlisted) {
    this.axes = axes;
    this.cells = cells;
    this.unlisted = unlisted;
    low = Arrays.stream(axes).mapToDouble(box::low).toArray();
    width = new double[axes.length];
    Arrays.setAll(width, k -> (box.high(axes[k]) - low[k]) / cells[k]);
    start = new int[lists.size() + 1];
    barriers = lists.stream().flatMapToInt(Arrays::stream).toArray();
    bounds = new float[barriers.length];
    for (int c = 0; c < lists.size(); c++) {
      float[] own = listBounds.get(c);
      System.arraycopy(own, 0, bounds, start[c], own.length);
      start[c + 1] = start[c] + own.length;
    }
  }

  /** The cell that holds a state, or −1 if none does. */
  public int cell(double[] x) {
    int cell = 0;
    for (int k = 0; k < axes.length; k++) {
      int place = place(k, x);
      if (place < 0) {
        return -1;
      }
      cell = cell * cells[k] + place;
    }
    return cell;
  }

  private int place(int axis, double[] x) {
    double place = (x[axes[axis]] - low[axis]) / width[axis];
    return place >= 0 && place < cells[axis] ? (int) place : -1;
  }

  /**
   * Marks the barriers that are listed in any cell that a box of states touches.
   *
   * @return false, with nothing marked, if the box reaches outside the grid
   */
  public boolean mark(double[] from, double[] to, BitSet marked) {
    return mark(from, to, Double.POSITIVE_INFINITY, marked);
  }

  /** As {@link #mark(double[], double[], BitSet)}, without those that score above a level. */
  public boolean mark(double[] from, double[] to, double level, BitSet marked) {
    if (cell(from) < 0 || cell(to) < 0) {
      return false;
    }
    mark(from, to, level, 0, 0, marked);
    return true;
  }

  private void mark(double[] from, double[] to, double level, int axis, int cell, BitSet marked) {
    if (axis == axes.length) {
      for (int entry = start[cell]; entry < start[cell + 1] && !(bounds[entry] > level); entry++) {
        marked.set(barriers[entry]);
      }
      return;
    }
    for (int place = place(axis, from), last = place(axis, to); place <= last; place++) {
      mark(from, to, level, axis + 1, cell * cells[axis] + place, marked);
    }
  }
}
