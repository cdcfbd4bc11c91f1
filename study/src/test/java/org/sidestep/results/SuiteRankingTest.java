package org.sidestep.results;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.sidestep.compare.Records;
import org.sidestep.results.metric.Metrics;
import org.sidestep.scenario.Scenario;

/** Rankings of made-up runs, against counts and ratios worked out by hand. */
class SuiteRankingTest {
  private static final StoredScenario SCENARIO = Records.scenario("a", Scenario.shipped("circle"));

  /**
   * A word for each run: a number is a goal at that cost, ? an uncertain goal, - a run not made.
   */
  private static Variant method(String label, String runs) {
    return new Variant(
        label,
        label,
        label,
        "",
        Map.of(),
        List.of(),
        runs.isEmpty() ? Variant.State.NOT_APPLICABLE : Variant.State.RAN,
        "",
        Arrays.stream(runs.split(" ", -1))
            .filter(word -> !word.isEmpty())
            .map(SuiteRankingTest::run)
            .toList(),
        null,
        null,
        null,
        List.of(),
        -1,
        null);
  }

  private static StoredRun run(String word) {
    boolean solved = word.matches("\\d+");
    String outcome =
        solved || word.equals("?") ? "goal" : word.equals("-") ? Survey.NOT_ATTEMPTED : word;
    return new StoredRun(
        List.of(),
        0,
        outcome,
        !word.matches("[?-]"),
        "",
        List.of(),
        1,
        false,
        Collections.nCopies(Metrics.ALL.size(), solved ? Double.parseDouble(word) : 0.5),
        null);
  }

  private static SuiteRanking ranking(Variant... variants) {
    Comparison scenario =
        new Comparison(
            SCENARIO,
            null,
            "",
            null,
            Collections.nCopies(variants[0].runs().size(), List.of()),
            null,
            null,
            null,
            List.of(variants),
            null,
            List.of(),
            List.of(),
            "",
            Map.of(),
            null,
            0,
            new RunSettings("", List.of(0L), ""));
    return SuiteRanking.of(
        new StoredSuite(
            "s",
            "",
            "",
            "",
            "",
            null,
            List.of(scenario),
            Map.of("a", 2.0),
            Map.of(),
            List.of(),
            Map.of(),
            new StoredSuite.Shards("", 4, List.of(1, 3)),
            false));
  }

  @Test
  void solvedComesFirstThenSafetyAndCostsBreakNoTie() {
    SuiteRanking ranking =
        ranking(
            method("crashes", "1 unsafe"),
            method("absent", ""),
            method("doubtful", "1 ?"),
            method("slow", "9 timeout"),
            method("none", "unsafe unsafe"),
            method("quick", "1 timeout"),
            method("best", "50 50"));

    assertThat(ranking.rows())
        .extracting(row -> ranking.rank(row) + (ranking.tied(row) ? "= " : " ") + row.label())
        .containsExactly(
            "1 best", "2= quick", "2= slow", "4 doubtful", "5 crashes", "6 none", "7 absent");
    assertThat(ranking.partial()).isEmpty();
  }

  @Test
  void costsAreRatiosToTheLeastOfThoseThatSolveTheProblem() {
    // The unsafe and the uncertain run cost 0.5, and set no standard.
    RankedMethod row =
        ranking(method("a", "2 8 timeout 3"), method("b", "1 1 1 unsafe"), method("c", "? ? ? ?"))
            .rows()
            .get(0);

    assertThat(row.ratios(Metrics.TIME)).containsExactly(2.0, 8.0, Double.POSITIVE_INFINITY, 1.0);
    assertThat(row.meanRatio(Metrics.PATH_LENGTH)).isCloseTo(Math.cbrt(16), within(1e-12));
    assertThat(row.median(Metrics.FURTHER.get(0))).isEqualTo(3);
    assertThat(row.referenceRatio()).isEqualTo((2 + SCENARIO.tolerance()) / 2);
  }

  @Test
  void aCostOfZeroIsATie() {
    assertThat(ranking(method("a", "0"), method("b", "7")).rows())
        .allMatch(row -> row.meanRatio(Metrics.TIME) == 1);
  }

  @Test
  void intervalsAllowThatAnUncertainRunHasAnyOutcome() {
    RankedMethod row = ranking(method("a", "1 ? ?")).rows().get(0);

    // One or three of three arrive, and none or two are unsafe.
    assertThat(row.arrivalInterval().low()).isCloseTo(1 - Math.cbrt(0.975), within(1e-9));
    assertThat(row.arrivalInterval().high()).isEqualTo(1);
    assertThat(row.unsafeInterval().low()).isZero();
    assertThat(row.unsafeInterval().high()).isCloseTo(Math.cbrt(0.975), within(1e-9));
  }

  @Test
  void aRunThatWasNotMadeIsMissingAndNotUncertain() {
    SuiteRanking ranking = ranking(method("a", "1 - -"), method("b", "1 1 1"));

    assertThat(ranking.rows().get(1))
        .extracting("runs", "missing", "uncertain")
        .containsExactly(1, 2, 0);
    assertThat(ranking.partial())
        .contains("Not run: a on 2 problems.", "Missing shards: 1/4, 3/4.");
  }
}
