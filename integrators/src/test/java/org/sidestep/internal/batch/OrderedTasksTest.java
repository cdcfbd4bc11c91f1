package org.sidestep.internal.batch;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;

class OrderedTasksTest {
  @Test
  void theCallerWorksBesideTheOtherThread() {
    // Neither task ends unless both run at once.
    CyclicBarrier both = new CyclicBarrier(2);
    try (OrderedTasks<Thread> tasks = new OrderedTasks<>(work -> new Thread(work).start(), 1)) {
      for (int i = 0; i < 2; i++) {
        tasks.add(
            () -> {
              both.await(1, TimeUnit.MINUTES);
              return Thread.currentThread();
            });
      }
      assertThat(List.of(tasks.take(), tasks.take())).containsOnlyOnce(Thread.currentThread());
    }
  }

  @Test
  void whenTheOtherThreadsAreBusyTheCallerRunsOnlyWhatItTakes() {
    List<Runnable> waiting = new ArrayList<>();
    List<Integer> ran = new ArrayList<>();
    try (OrderedTasks<Integer> tasks = new OrderedTasks<>(waiting::add, 2)) {
      for (int i = 0; i < 9; i++) {
        int index = i;
        tasks.add(
            () -> {
              ran.add(index);
              return 10 / (2 - index);
            });
      }
      assertThat(List.of(tasks.take(), tasks.take())).containsExactly(5, 10);
      assertThatThrownBy(tasks::take).isInstanceOf(ArithmeticException.class);
      assertThat(tasks.size()).isEqualTo(6);
    }
    assertThat(waiting).hasSize(2);
    waiting.forEach(Runnable::run);
    assertThat(ran).containsExactly(0, 1, 2);
  }
}
