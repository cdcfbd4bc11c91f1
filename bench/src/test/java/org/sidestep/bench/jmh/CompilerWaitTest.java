package org.sidestep.bench.jmh;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** On a made-up clock, by which a piece of work takes 100 ms. */
class CompilerWaitTest {
  private long now;

  @ParameterizedTest
  @CsvSource({"0, 1500", "4000, 6000", "1000000, 60000"})
  void waitsForOneIdleWindowAndNoLongerThanAMinute(long busyUntil, long expected) {
    CompilerWait wait = new CompilerWait();
    for (int iteration = 0; iteration < 2; iteration++) {
      wait.repeatUntilIdle(() -> now += 100, () -> now, () -> Math.min(now, busyUntil));
      assertThat(now).isEqualTo(expected);
    }
  }
}
