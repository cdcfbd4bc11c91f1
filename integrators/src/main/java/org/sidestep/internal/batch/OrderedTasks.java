package org.sidestep.internal.batch;

import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executor;
import java.util.concurrent.FutureTask;
import java.util.concurrent.Semaphore;
import org.sidestep.internal.watchdog.Futures;

/**
 * Runs tasks on the calling thread and on some others, and gives their results in order. For one
 * calling thread.
 *
 * <p>The caller works while it waits. A thread of a pool that only waited would leave its core
 * idle, since the pool does not replace it.
 */
final class OrderedTasks<T> implements AutoCloseable {
  private final Executor executor;
  private final Semaphore idleThreads;
  private final Queue<FutureTask<T>> pending = new ArrayDeque<>();
  private final Queue<FutureTask<T>> notStarted = new ConcurrentLinkedQueue<>();

  /** Uses at most so many of an executor's threads, besides the caller's. */
  OrderedTasks(Executor executor, int otherThreads) {
    this.executor = executor;
    idleThreads = new Semaphore(otherThreads);
  }

  /** The number of tasks whose results have not been taken. */
  int size() {
    return pending.size();
  }

  void add(Callable<T> work) {
    FutureTask<T> task = new FutureTask<>(work);
    pending.add(task);
    notStarted.add(task);
    if (idleThreads.tryAcquire()) {
      executor.execute(this::runAll);
    }
  }

  /** The result of the oldest task, as {@link Futures#await} gives it. */
  T take() {
    FutureTask<T> oldest = pending.remove();
    boolean more = true;
    while (more && !oldest.isDone()) {
      more = runOne();
    }
    return Futures.await(oldest);
  }

  /** Drops the tasks that have not started. */
  @Override
  public void close() {
    notStarted.clear();
  }

  private void runAll() {
    boolean more = true;
    while (more) {
      more = runOne();
    }
    idleThreads.release();
  }

  private boolean runOne() {
    FutureTask<T> task = notStarted.poll();
    if (task != null) {
      task.run();
    }
    return task != null;
  }
}
