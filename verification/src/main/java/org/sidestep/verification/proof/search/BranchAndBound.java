package org.sidestep.verification.proof.search;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ForkJoinPool;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Halves the region of a {@link StateSet} again and again, and drops each box that provably holds
 * none of the set. With an objective, it also drops those that cannot improve on the best state
 * found, and so encloses the minimum.
 *
 * <p>Boxes are taken first in, first out, so what is left at any moment is an even outline of what
 * is undecided. Until the deadline, the result does not depend on the number of threads.
 */
public final class BranchAndBound {
  private static final int BATCH = 2048;
  private static final int CELLS_PER_WITNESS_SEARCH = 256;
  private static final int MOST_CELLS = 1_000_000;

  /** After a witness is found, this many more boxes are halved, to show where the set lies. */
  private static final int OUTLINE = 4096;

  /** After a box can no longer be halved there is no proof, so this many more go to a witness. */
  private static final int LAST_RESORT = 65_536;

  private final StateSet set;
  private final double floor;
  private final double gap;
  private final Deque<Cell> pending = new ArrayDeque<>();
  private final List<Cell> indivisible = new ArrayList<>();
  private final Queue<StateSet.Examiner> idleExaminers = new ConcurrentLinkedQueue<>();
  private @Nullable Witness best;
  private double ceiling;
  private int outlined;
  private int halvedWithoutHope;
  private boolean started;
  private long nanos;

  private BranchAndBound(StateSet set, double floor, double ceiling, double gap) {
    this.set = set;
    this.floor = floor;
    this.ceiling = ceiling;
    this.gap = gap;
    Cell whole = Cell.of(set.region());
    set.examiner().examine(whole.low(), whole.high(), ceiling).ifPresent(this::keep);
  }

  /** A search for any state of a set that has no objective. */
  public static BranchAndBound forAnyState(StateSet set) {
    return new BranchAndBound(set, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY, 0);
  }

  /**
   * A search for the least objective.
   *
   * @param floor it stops if the minimum is at most this
   * @param ceiling values at or above this are of no interest
   * @param gap the relative width to which the minimum is to be enclosed
   */
  public static BranchAndBound forMinimum(StateSet set, double floor, double ceiling, double gap) {
    return new BranchAndBound(set, floor, ceiling, gap);
  }

  /** Gives time in turn to whichever search has had least, until all are finished or it is up. */
  public static void runAll(List<BranchAndBound> searches, int threads, Deadline deadline) {
    ForkJoinPool pool = new ForkJoinPool(threads);
    try {
      while (!deadline.hasPassed()) {
        Optional<BranchAndBound> next =
            searches.stream()
                .filter(search -> !search.isFinished())
                .min(Comparator.comparingLong(search -> search.nanos));
        if (next.isEmpty()) {
          return;
        }
        next.get().advance(pool, deadline);
      }
    } finally {
      pool.shutdown();
    }
  }

  /** Whether more time would change nothing. */
  public boolean isFinished() {
    return (pending.isEmpty() && (started || indivisible.isEmpty()))
        || outlined >= OUTLINE
        || halvedWithoutHope >= LAST_RESORT
        || isOutOfRoom();
  }

  /** Whether it stopped because too many boxes were left to keep. */
  public boolean isOutOfRoom() {
    return pending.size() + indivisible.size() > MOST_CELLS;
  }

  /** The boxes that may hold states of the set. If there is none, the set is proved empty. */
  public List<Cell> remaining() {
    return Stream.concat(indivisible.stream(), pending.stream())
        .filter(cell -> cell.bound() < ceiling)
        .toList();
  }

  /** The state of the set with the least objective so far. */
  public Optional<Witness> witness() {
    return Optional.ofNullable(best);
  }

  /** A proved lower bound on the objective over the set, or the first ceiling if that is less. */
  public double lowerBound() {
    return remaining().stream().mapToDouble(Cell::bound).min().orElse(ceiling);
  }

  /** Looks for a state in the whole region at first, and then among each batch of halves. */
  private void advance(ForkJoinPool pool, Deadline deadline) {
    long start = deadline.now();
    List<Cell> cells = started ? halveABatch(pool, deadline) : remaining();
    try {
      lookAmong(cells, deadline);
      started = true;
    } catch (Deadline.Passed over) {
      // The boxes are already kept, so only a witness is lost.
      return;
    }
    nanos += deadline.now() - start;
  }

  private List<Cell> halveABatch(ForkJoinPool pool, Deadline deadline) {
    List<Cell> batch = new ArrayList<>();
    while (batch.size() < BATCH && !pending.isEmpty()) {
      Cell cell = pending.remove();
      if (cell.bound() < ceiling) {
        batch.add(cell);
      }
    }
    List<Cell> halves =
        pool.submit(
                () ->
                    batch.parallelStream()
                        .flatMap(cell -> deadline.hasPassed() ? Stream.of(cell) : halve(cell))
                        .toList())
            .join();
    outlined += isSettled() ? batch.size() : 0;
    halvedWithoutHope +=
        indivisible.stream().anyMatch(cell -> cell.bound() < ceiling) ? batch.size() : 0;
    halves.forEach(this::keep);
    return halves;
  }

  private Stream<Cell> halve(Cell cell) {
    StateSet.Examiner idle = idleExaminers.poll();
    StateSet.Examiner examiner = idle == null ? set.examiner() : idle;
    double[] lowerEnd = cell.high().clone();
    double[] upperStart = cell.low().clone();
    lowerEnd[cell.axis()] = cell.centre()[cell.axis()];
    upperStart[cell.axis()] = lowerEnd[cell.axis()];
    Optional<Cell> lower = examiner.examine(cell.low(), lowerEnd, ceiling);
    Optional<Cell> upper = examiner.examine(upperStart, cell.high(), ceiling);
    idleExaminers.add(examiner);
    return Stream.concat(lower.stream(), upper.stream());
  }

  private void keep(Cell cell) {
    (cell.axis() < 0 ? indivisible : pending).add(cell);
  }

  private void lookAmong(List<Cell> cells, Deadline deadline) {
    if (cells.isEmpty() || isSettled()) {
      return;
    }
    lookNear(cells.stream().min(Comparator.comparingDouble(Cell::bound)).orElseThrow(), deadline);
    // A box that needs no halving usually lies wholly in the set.
    cells.stream()
        .filter(cell -> cell.axis() < 0)
        .findFirst()
        .ifPresent(cell -> lookNear(cell, deadline));
    int tries = Math.min(cells.size() - 1, 1 + cells.size() / CELLS_PER_WITNESS_SEARCH);
    for (int k = 0; k < tries && !isSettled(); k++) {
      lookNear(cells.get((int) ((k + 0.6) * cells.size() / tries)), deadline);
    }
  }

  private void lookNear(Cell cell, Deadline deadline) {
    Witness found = set.witnessNear(cell, deadline).orElse(null);
    if (found != null && (best == null || found.objective() < best.objective())) {
      best = found;
      if (Double.isFinite(found.objective())) {
        ceiling = Math.min(ceiling, found.objective() - gap * Math.abs(found.objective()));
      }
    }
  }

  /** Whether a state has been found that leaves nothing to look for. */
  private boolean isSettled() {
    return best != null && best.objective() <= floor;
  }
}
