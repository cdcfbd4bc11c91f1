package org.sidestep.results;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.sidestep.results.metric.Metrics;

class CommonStartsTest {
  /** Each pattern is one variant's outcomes: + arrives, and x is unsafe. Start i takes i. */
  private static Comparison comparison(String... patterns) {
    List<Double> times =
        IntStream.range(0, patterns[0].length()).mapToObj(Double::valueOf).toList();
    List<Variant> variants = new ArrayList<>();
    for (String pattern : patterns) {
      List<String> outcomes =
          pattern
              .chars()
              .mapToObj(mark -> mark == '+' ? "goal" : mark == 'x' ? "unsafe" : "timeout")
              .toList();
      Survey map =
          new Survey(
              Map.of(),
              "",
              outcomes,
              List.of(),
              "",
              Collections.nCopies(Metrics.ALL.size(), times));
      variants.add(
          new Variant(
              "v" + variants.size(),
              "",
              "",
              "",
              Map.of(),
              List.of(),
              Variant.State.RAN,
              "",
              List.of(),
              map,
              null,
              null,
              List.of(),
              -1,
              null));
    }
    StoredStarts starts = new StoredStarts(0, times.stream().map(List::of).toList(), 0);
    return new Comparison(
        null, null, "", null, List.of(), starts, null, starts, variants, null, List.of(), List.of(),
        "", Map.of(), null, 0, null);
  }

  @Test
  void costsAreOverTheStartsThatAllSolve() {
    Comparison comparison = comparison(".++++", "+++.+");
    CommonStarts common = CommonStarts.of(comparison);
    assertThat(common).isEqualTo(new CommonStarts(List.of("v0", "v1"), List.of(1, 2, 4)));
    assertThat(common.median(comparison.variants().get(0).map().column(Metrics.TIME))).isEqualTo(2);
  }

  @Test
  void aMethodThatHardlyArrivesDoesNotEmptyThem() {
    CommonStarts common =
        CommonStarts.of(comparison("............", "+...........", "++++++++++++", "+++++++++..."));
    assertThat(common.variants()).containsExactly("v2", "v3");
    assertThat(common.starts()).hasSize(9);
  }

  @Test
  void aMethodThatDrivesThroughObstaclesDoesNotLeaveOnlyTheUnobstructedStarts() {
    CommonStarts common = CommonStarts.of(comparison("++++++++++", "x+++++++++", "xxxx++++++"));
    assertThat(common.variants()).containsExactly("v0", "v1");
    assertThat(common.starts()).hasSize(9);
    assertThat(CommonStarts.of(comparison("xxx+++", "xxx++.")).variants()).hasSize(2);
  }

  @Test
  void aMethodThatSharesNoStartIsLeftOut() {
    assertThat(CommonStarts.of(comparison("++...", "..+++")))
        .isEqualTo(new CommonStarts(List.of("v1"), List.of(2, 3, 4)));
  }

  @Test
  void thereAreNoCostsIfNothingArrives() {
    assertThat(CommonStarts.of(comparison("..")).median(List.of(1.0, 2.0))).isNaN();
  }
}
