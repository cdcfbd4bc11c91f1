package org.sidestep.internal.batch;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ForkJoinTask;
import java.util.function.BiPredicate;
import java.util.function.Function;
import java.util.function.Supplier;

/** Applies a function to many items on several threads. Memory does not grow with their number. */
public final class OrderedBatches {
  /** The most items that a worker takes at once. */
  private static final int LARGEST_BATCH = 128;

  /** A batch should take about this long: enough to hide its hand-over, and no more. */
  private static final long BATCH_NANOS = 5_000_000;

  /** Batches under way for each thread, so that one slow item does not leave the others idle. */
  private static final int BATCHES_AHEAD = 16;

  /** Some items, their results and the time that they took. */
  private record Batch<A, B>(List<A> items, List<B> results, long nanos) {}

  private OrderedBatches() {}

  /**
   * Shows each item and its result to the caller's thread, in order, until it answers false.
   *
   * @param size about how many items there are
   * @param threads the caller's, and others of its own. With 0 it takes every core or, from a task
   *     of a {@link ForkJoinPool}, shares that pool
   * @param worker makes the function anew for each batch, so threads need not share one
   */
  public static <A, B> void run(
      Iterator<A> source,
      long size,
      int threads,
      Supplier<Function<A, B>> worker,
      BiPredicate<A, B> proceed) {
    ForkJoinPool shared = threads == 0 ? ForkJoinTask.getPool() : null;
    int cores =
        shared == null ? Runtime.getRuntime().availableProcessors() : shared.getParallelism();
    int count = threads == 0 ? cores : threads;
    ExecutorService workers =
        shared == null
            ? Executors.newFixedThreadPool(Math.max(1, count - 1), OrderedBatches::thread)
            : shared;
    try (OrderedTasks<Batch<A, B>> pending = new OrderedTasks<>(workers, count - 1)) {
      int length = 1;
      while (source.hasNext() || pending.size() > 0) {
        while (source.hasNext() && pending.size() < BATCHES_AHEAD * count) {
          List<A> next = take(source, length);
          pending.add(() -> apply(worker, next));
        }
        Batch<A, B> batch = pending.take();
        for (int i = 0; i < batch.items().size(); i++) {
          if (!proceed.test(batch.items().get(i), batch.results().get(i))) {
            return;
          }
        }
        length = resize(length, batch, size / count);
      }
    } finally {
      if (shared == null) {
        workers.shutdownNow();
      }
    }
  }

  private static <A, B> Batch<A, B> apply(Supplier<Function<A, B>> worker, List<A> items) {
    long began = System.nanoTime();
    List<B> results = items.stream().map(worker.get()).toList();
    return new Batch<>(items, results, System.nanoTime() - began);
  }

  /** The length of the next batches. It affects when results come, and never what they are. */
  private static int resize(int length, Batch<?, ?> last, long perThread) {
    long fitting = BATCH_NANOS * last.items().size() / Math.max(1, last.nanos());
    long largest = Math.min(LARGEST_BATCH, perThread / BATCHES_AHEAD);
    return (int) Math.max(1, Math.min(Math.min(fitting, length + 1L), largest));
  }

  private static <A> List<A> take(Iterator<A> source, int count) {
    List<A> items = new ArrayList<>(count);
    while (items.size() < count && source.hasNext()) {
      items.add(source.next());
    }
    return items;
  }

  private static Thread thread(Runnable work) {
    Thread thread = new Thread(work, "sidestep-sweep");
    thread.setDaemon(true);
    return thread;
  }
}
