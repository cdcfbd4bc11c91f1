package org.sidestep.internal.contour;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.function.DoubleBinaryOperator;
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

  /** The departure from linearity, as a share of the field's range over a cell, that is let be. */
  private static final double FLAT = 0.02;

  /** A point of the finest grid. */
  record Node(int i, int j) {
    Node halfwayTo(Node other) {
      return new Node((i + other.i) >>> 1, (j + other.j) >>> 1);
    }

    /** Mixed by an odd multiplier, as most nodes differ only in their high bits. */
    private long key() {
      long packed = ((long) i << 32) | j;
      return (packed ^ (packed >>> 17)) * 0x9E3779B97F4A7C15L;
    }
  }

  /** A square of the grid, by its lower left corner. */
  record Cell(int i, int j, int size) {
    Node centre() {
      return new Node(i + size / 2, j + size / 2);
    }

    List<Node> corners() {
      return List.of(
          new Node(i, j),
          new Node(i + size, j),
          new Node(i + size, j + size),
          new Node(i, j + size));
    }
  }

  private final DoubleBinaryOperator field;
  private final Box window;
  private final int extent;
  private final Map<Long, Double> values = new HashMap<>();
  private final List<Cell> leaves = new ArrayList<>();

  Quadtree(DoubleBinaryOperator field, Box window, int cells) {
    this.field = field;
    this.window = window;
    // A cell is sampled at its midpoints too, so half as many give the resolution asked for.
    int roots = Math.min(MOST_ROOTS, Math.max(1, (cells + 1) / 2));
    extent = roots * ROOT_SIZE;
    Queue<Cell> open = new ArrayDeque<>();
    for (int i = 0; i < extent; i += ROOT_SIZE) {
      for (int j = 0; j < extent; j += ROOT_SIZE) {
        open.add(new Cell(i, j, ROOT_SIZE));
      }
    }
    int splits = 0;
    while (!open.isEmpty()) {
      Cell cell = open.remove();
      int half = cell.size / 2;
      if (isUnresolved(cell) && half > 1 && splits < MOST_SPLITS) {
        splits++;
        for (int quarter = 0; quarter < 4; quarter++) {
          open.add(new Cell(cell.i + quarter % 2 * half, cell.j + quarter / 2 * half, half));
        }
      } else {
        leaves.add(cell);
      }
    }
  }

  List<Cell> leaves() {
    return leaves;
  }

  /** The whole window as one cell. */
  Cell frame() {
    return new Cell(0, 0, extent);
  }

  /** Every sampled node on a leaf's sides, anticlockwise, so that neighbours agree on crossings. */
  List<Node> perimeter(Cell leaf) {
    List<Node> nodes = new ArrayList<>();
    List<Node> corners = leaf.corners();
    for (int side = 0; side < 4; side++) {
      collect(corners.get(side), corners.get((side + 1) % 4), nodes);
    }
    return nodes;
  }

  private void collect(Node from, Node to, List<Node> nodes) {
    Node middle = from.halfwayTo(to);
    if (!middle.equals(from) && !middle.equals(to) && values.containsKey(middle.key())) {
      collect(from, middle, nodes);
      collect(middle, to, nodes);
    } else {
      nodes.add(from);
    }
  }

  boolean isPositive(Node node) {
    return value(node) >= 0;
  }

  double[] point(Node node) {
    return new double[] {coordinate(0, node.i), coordinate(1, node.j)};
  }

  private double coordinate(int axis, int index) {
    double share = (double) index / extent;
    return window.clamp(axis, (1 - share) * window.low(axis) + share * window.high(axis));
  }

  double value(Node node) {
    return values.computeIfAbsent(
        node.key(), key -> field.applyAsDouble(coordinate(0, node.i), coordinate(1, node.j)));
  }

  private boolean isUnresolved(Cell cell) {
    int half = cell.size / 2;
    double[] v = new double[9];
    double least = Double.POSITIVE_INFINITY;
    double most = Double.NEGATIVE_INFINITY;
    int positive = 0;
    for (int k = 0; k < 9; k++) {
      v[k] = value(new Node(cell.i + k % 3 * half, cell.j + k / 3 * half));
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
