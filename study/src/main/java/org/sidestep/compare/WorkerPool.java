package org.sidestep.compare;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ForkJoinPool;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * Limits the threads of some work: every task, sweep and tuner inside it shares them.
 *
 * <p>Tasks are chained as futures. With nested parallel streams, a thread that waits for its own
 * part of the work stays idle however much other work is left.
 */
public final class WorkerPool {
  private final ForkJoinPool pool;

  private WorkerPool(int threads) {
    // It must be free to replace a thread that waits, or nested parallel streams can deadlock.
    pool = new ForkJoinPool(threads);
  }

  /** The result of the work. What it throws reaches the caller unchanged. */
  public static <T> T run(int threads, Supplier<T> work) {
    return await(threads, workers -> workers.start(work));
  }

  /** As {@link #run}, for work that starts its own tasks. */
  public static <T> T await(int threads, Function<WorkerPool, CompletableFuture<T>> work) {
    WorkerPool workers = new WorkerPool(threads);
    try {
      // On this thread, the work and whatever it chains to a finished task would be one thread
      // more.
      return CompletableFuture.completedFuture(workers).thenComposeAsync(work, workers.pool).join();
    } catch (CompletionException e) {
      if (e.getCause() instanceof Error error) {
        throw error;
      }
      throw e.getCause() instanceof RuntimeException cause ? cause : e;
    } finally {
      workers.pool.shutdownNow();
    }
  }

  /** Starts a task. */
  public <T> CompletableFuture<T> start(Supplier<T> task) {
    return CompletableFuture.supplyAsync(task, pool);
  }

  /** Starts a task for each index. */
  public <T> CompletableFuture<List<T>> each(int count, IntFunction<T> task) {
    return all(count, i -> start(() -> task.apply(i)));
  }

  /**
   * The results of a future for each index, in order; or the first failure, as soon as it comes.
   */
  @SuppressWarnings("FutureReturnValueIgnored") // Each passes its outcome on to the whole.
  public static <T> CompletableFuture<List<T>> all(
      int count, IntFunction<CompletableFuture<T>> part) {
    List<CompletableFuture<T>> parts = IntStream.range(0, count).mapToObj(part).toList();
    CompletableFuture<List<T>> whole =
        CompletableFuture.allOf(parts.toArray(CompletableFuture<?>[]::new))
            .thenApply(unused -> parts.stream().map(CompletableFuture::join).toList());
    for (CompletableFuture<T> one : parts) {
      one.whenComplete(
          (unused, failure) -> {
            if (failure != null) {
              whole.completeExceptionally(failure);
            }
          });
    }
    return whole;
  }
}
