package org.sidestep.internal.contour;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.function.DoubleBinaryOperator;
import org.jspecify.annotations.Nullable;
import org.sidestep.model.Box;

/**
 * A field sampled on a grid whose cells are split wherever the field is both near zero and far from
 * linear. That finds obstacles smaller than a cell, and sharpens corners. For one thread.
 */
final class Quadtree {
  private static final int ROOT_SIZE = 1 << 20;
  private static final int MOST_ROOTS = 1024;

  /** Bounds the work on a field that never looks linear, such as one that jumps along a curve. */
  private static final int MOST_SPLITS = 60_000;

  /**
   * The departure from linearity, as a fraction of the field's range over a cell, that is ignored.
   */
  private static final double FLAT = 0.02;

  /** A point of the finest grid. */
  record GridNode(int i, int j) {
    GridNode halfwayTo(GridNode other) {
      return new GridNode((i + other.i) >>> 1, (j + other.j) >>> 1);
    }

    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof GridNode node && i == node.i && j == node.j;
    }

    /** Mixed by odd multipliers, as most nodes differ only in their high bits. */
    @Override
    public int hashCode() {
      return (int) ((i * 0x9E3779B97F4A7C15L + j * 0xC2B2AE3D27D4EB4FL) >>> 32);
    }
  }

  /** A square of the grid, by its lower left corner. */
  record GridSquare(int i, int j, int size) {
    GridNode centre() {
      return new GridNode(i + size / 2, j + size / 2);
    }

    List<GridNode> corners() {
      return List.of(
          new GridNode(i, j),
          new GridNode(i + size, j),
          new GridNode(i + size, j + size),
          new GridNode(i, j + size));
    }
  }

  private final DoubleBinaryOperator field;
  private final Box window;
  private final int extent;
  private final Map<GridNode, Double> values = new HashMap<>();
  private final List<GridSquare> leaves = new ArrayList<>();

  Quadtree(DoubleBinaryOperator field, Box window, int cells) {
    this.field = field;
    this.window = window;
    // A cell is sampled at its midpoints too, so half as many give the resolution asked for.
    int roots = Math.min(MOST_ROOTS, Math.max(1, (cells + 1) / 2));
    extent = roots * ROOT_SIZE;
    Queue<GridSquare> open = new ArrayDeque<>();
    for (int i = 0; i < extent; i += ROOT_SIZE) {
      for (int j = 0; j < extent; j += ROOT_SIZE) {
        open.add(new GridSquare(i, j, ROOT_SIZE));
      }
    }
    int splits = 0;
    while (!open.isEmpty()) {
      GridSquare cell = open.remove();
      int half = cell.size / 2;
      if (isUnresolved(cell) && half > 1 && splits < MOST_SPLITS) {
        splits++;
        for (int quarter = 0; quarter < 4; quarter++) {
          open.add(new GridSquare(cell.i + quarter % 2 * half, cell.j + quarter / 2 * half, half));
        }
      } else {
        leaves.add(cell);
      }
    }
  }

  List<GridSquare> leaves() {
    return leaves;
  }

  /** The whole window as one cell. */
  GridSquare frame() {
    return new GridSquare(0, 0, extent);
  }

  /** Every sampled node on a leaf's sides, anticlockwise, so that neighbours agree on crossings. */
  List<GridNode> perimeter(GridSquare leaf) {
    List<GridNode> nodes = new ArrayList<>();
    List<GridNode> corners = leaf.corners();
    for (int side = 0; side < 4; side++) {
      collect(corners.get(side), corners.get((side + 1) % 4), nodes);
    }
    return nodes;
  }

  private void collect(GridNode from, GridNode to, List<GridNode> nodes) {
    GridNode middle = from.halfwayTo(to);
    if (!middle.equals(from) && !middle.equals(to) && values.containsKey(middle)) {
      collect(from, middle, nodes);
      collect(middle, to, nodes);
    } else {
      nodes.add(from);
    }
  }

  boolean isPositive(GridNode node) {
    return value(node) >= 0;
  }

  double[] point(GridNode node) {
    return new double[] {coordinate(0, node.i), coordinate(1, node.j)};
  }

  private double coordinate(int axis, int index) {
    double share = (double) index / extent;
    return window.clamp(axis, (1 - share) * window.low(axis) + share * window.high(axis));
  }

  double value(GridNode node) {
    return values.computeIfAbsent(
        node, at -> field.applyAsDouble(coordinate(0, at.i), coordinate(1, at.j)));
  }

  private boolean isUnresolved(GridSquare cell) {
    int half = cell.size / 2;
    double[] v = new double[9];
    double least = Double.POSITIVE_INFINITY;
    double most = Double.NEGATIVE_INFINITY;
    int positive = 0;
    for (int k = 0; k < 9; k++) {
      v[k] = value(new GridNode(cell.i + k % 3 * half, cell.j + k / 3 * half));
      least = Math.min(least, v[k]);
      most = Math.max(most, v[k]);
      positive += v[k] >= 0 ? 1 : 0;
    }
    boolean crossed = positive > 0 && positive < 9;
    if (!Double.isFinite(most - least)) {
      return crossed && cell.size > ROOT_SIZE / 8;
    }
    double bend = Math.max(Math.abs(v[0] + v[8] - 2 * v[4]), Math.abs(v[2] + v[6] - 2 * v[4]));
    for (int k = 0; k < 3; k++) {
      bend = Math.max(bend, Math.abs(v[3 * k] + v[3 * k + 2] - 2 * v[3 * k + 1]));
      bend = Math.max(bend, Math.abs(v[k] + v[k + 6] - 2 * v[k + 3]));
    }
    double clearance = crossed ? 0 : Math.min(Math.abs(least), Math.abs(most));
    return (crossed && cell.size == ROOT_SIZE)
        || (clearance < bend && bend / 2 > FLAT * (most - least));
  }
}
