package org.sidestep.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.sidestep.report.SyntheticResults.only;
import static org.sidestep.report.SyntheticResults.with;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sidestep.results.Comparison;
import org.sidestep.results.Results;
import org.sidestep.results.StoredRun;
import org.sidestep.results.StoredTally;
import org.sidestep.results.SuiteRanking;
import org.sidestep.results.Variant;

/** The expected figures come from the table in {@link SyntheticResults}. */
class FindingsTest {
  private static final Map<String, String> FILES =
      Report.render(SyntheticResults.everything("First"));
  private static final String WORDS = words(FILES);

  @Test
  void theMatrixTakesCostsOverTheCommonStartsOnly() {
    // Over all of its own starts, the median time of "sure" would be 505.
    assertThat(FILES.get("tables/summary.csv").lines())
        .contains(
            "First,sure,100,0,10,7,30,4,9,20,10,10,,",
            "First,quick,50,0,2,7,90,4,9,9,5,8000,,",
            "First,never,0,6.25,,,,,,,,,,",
            "First,absent First,,,,,,,,,,,,Not applicable: First",
            "Second,quick,50,0,2,7,90,4,9,9,,,,");
    assertThat(WORDS).contains("16 safe starts on a grid; costs over 8 of them");
  }

  @Test
  void anUncertainRunRanksAsNeitherSolvedNorSafe() {
    Variant template = SyntheticResults.variant("", i -> "goal", i -> 1.0, 1);
    List<Variant> variants =
        Stream.of("unsafe", "unsafe?", "goal?", "timeout", "goal")
            .map(
                label -> {
                  StoredRun run =
                      with(
                          SyntheticResults.run(label.replace("?", "")),
                          "certain",
                          !label.endsWith("?"));
                  return with(template, "id", label, "label", label, "runs", List.of(run));
                })
            .toList();
    SuiteRanking ranking =
        SuiteRanking.of(
            with(
                SyntheticResults.suite("S"),
                "scenarios",
                List.of(SyntheticResults.comparison("a", "A", variants))));

    assertThat(ranking.rows())
        .map(row -> ranking.rank(row) + " " + row.label())
        .containsExactly("1 goal", "2 timeout", "3 goal?", "4 unsafe", "4 unsafe?");
  }

  @Test
  void anUncertainRunOnTheRealPlantIsNotSafe() {
    StoredTally exact = SyntheticResults.robustness().series().get(0).tallies().get(0);
    StoredTally doubted = with(exact, "uncertainOutcomes", Map.of("goal", 3));

    assertThat(exact.allSafe()).isTrue();
    assertThat(doubted.allSafe()).isFalse();
    assertThat(doubted.safe()).isEqualTo(5);
    assertThat(doubted.share("goal")).isEqualTo(5 / 8.0);
  }

  @Test
  void lossesAreStatedAsWinsAre() {
    assertThat(WORDS)
        .containsSubsequence(
            "Against the other methods, sure wins or ties on how often it arrives, safety and effort;"
                + " loses or ties on time to goal and time a call.",
            "Where sure wins",
            "Arrives more often than quick and never in 2 of 2 scenarios, by 50.0 to 100 points.",
            "Spends less effort than quick in 2 of 2 scenarios, by a factor of 3.00.",
            "Where sure loses",
            "Arrives later than quick in 2 of 2 scenarios, by a factor of 5.00.",
            "Takes more time a call than quick in 1 of 1 scenario, by a factor of 2.00.",
            "Where sure wins",
            "Arrives more often (100%) than quick (50.0%); never (0%).",
            "Where sure loses",
            "Arrives later (10.0) than quick (2.00).")
        .doesNotContain("shorter path", "longer path");
  }

  @Test
  void sharesAndFailuresAreCounted() {
    assertThat(WORDS)
        .contains(
            "First. sure arrives from all 16 starts tried; the others from at most 50.0%.",
            "At worst, sure arrives later than quick: 10.0 against 2.00 in “First”.",
            "At best, sure spends less effort than quick: 30.0 against 90.0 in “First”.",
            "the greatest ‖u‖ is 13.0 at k\u00a0=\u00a010 (50.0% arrive) and 103 at k\u00a0=\u00a0100",
            "miss the goal by 5 for never (1 of 1 drawn run)",
            "sure arrives from all; quick from 50.0%; never from none.",
            "stuck on the boundary for quick; stuck away from the boundary for never.",
            "The safe set was left by never (1 of 17 runs) in “First”; by never",
            "as often as sure does: quick with p\u00a0=\u00a0100 in “First” (75.0% against 50.0%)",
            "2 properties passed, 1 failed and 1 was skipped. Failures were found in “First”.",
            "With p\u00a0=\u00a0100, quick arrives from 75.0%, up from 50.0%.",
            "a positive k must be above 6.5, and no negative k is enough");
  }

  @Test
  void aSmallDifferenceIsNeitherAWinNorALoss() {
    String words =
        words(
            SyntheticResults.variant("a", i -> "goal", i -> 10.0, 1),
            SyntheticResults.variant("b", i -> "goal", i -> 10.4, 1));

    assertThat(words)
        .contains("On no cost does a lose. On no cost does a win.", "None of the 34 runs")
        .doesNotContain("Where a wins");
  }

  @Test
  void aMethodThatNeverArrivesWinsNoCost() {
    String words =
        words(
            SyntheticResults.variant("a", i -> "failed", i -> 0.0, 1),
            SyntheticResults.variant("b", i -> "goal", i -> 10.0, 1));

    assertThat(words)
        .contains("Where a wins Nowhere", "Arrives less often (0%) than b (100%).")
        .contains("b arrives from all 16 starts tried; a from 0%.", "17 runs ended early");
  }

  @Test
  void timingsOfAnotherVersionStayOutOfTheMatrix() {
    Results stale =
        with(
            SyntheticResults.everything("First"),
            "timings",
            SyntheticResults.timings("First", "older", 0.1));

    assertThat(Report.render(stale).get("tables/summary.csv"))
        .contains("First,quick,50,0,2,7,90,4,9,9,,")
        .doesNotContain("8000");
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 0.5})
  void timesWithNoIntervalOrWithOverlappingOnesDecideNothing(double error) {
    Results results =
        with(
            SyntheticResults.everything("First"),
            "timings",
            SyntheticResults.timings("First", "print", error));

    assertThat(words(Report.render(results)))
        .contains("Fastest call")
        .doesNotContain("time a call than");
  }

  @Test
  void startsThatWereNotAttemptedAreNeitherSafeNorALoss() {
    String words =
        words(
            SyntheticResults.variant("a", i -> "goal", i -> 10.0, 1),
            SyntheticResults.variant("b", i -> i < 4 ? "goal" : "not-attempted", i -> 10.0, 1));

    assertThat(words)
        .contains("b was not run from 12 of the 16 starts", "≥\u00a025.0", "b from at most 100%")
        .contains("None of the 21 runs", "a neither wins nor loses"); // 17 of a, and 4 of b
  }

  @Test
  void aTaskToStaySafeNeverSpeaksOfArriving() {
    Comparison reach = SyntheticResults.comparison("only", "Only", SyntheticResults.methods("x"));
    Comparison avoid =
        with(
            reach,
            "scenario",
            with(reach.scenario(), "id", "avoid", "task", "avoid"),
            "gainStudy",
            null,
            "monitor",
            "Enclosed");
    Map<String, String> files = Report.render(only(avoid));

    assertThat(files.get("tables/summary.csv"))
        .contains("Stays safe (%)")
        .doesNotContain("Time to");
    assertThat(words(files).replaceFirst("(?s)Limits Shares.*", ""))
        .contains("sure stays safe from all 16 starts", "Keep h\u00a0≥\u00a00 until t", "Enclosed.")
        .doesNotContainIgnoringCase("arriv");
    assertThat(Report.render(only(avoid, reach)))
        .hasEntrySatisfying("tables/summary.csv", csv -> assertThat(csv).contains("Arrives (%)"))
        .hasEntrySatisfying(
            "tables/summary-avoid.csv", csv -> assertThat(csv).contains("Stays safe (%)"));
  }

  @Test
  void aSuiteShowsTiesIntervalsAndItsCaveat() {
    // With 2 of 2, the lower end is √0.025 = 15.81%; with 0 of 2, the upper end is 84.19%.
    assertThat(FILES.get("tables/suite.worlds--ranking.csv").lines())
        .anyMatch(row -> row.matches("sure,1,2,2,100,15.81\\d*,100,0,0,84.18\\d*,1,1,1,1.250.*"))
        .anyMatch(row -> row.matches("quick,1,2,2,100,.*,84.18\\d*,2(\\.0*\\d)?,1,1,2.500.*"))
        .anyMatch(row -> row.matches("never,\\d,0,2,0,0,84.18\\d*,100,.*"));
    assertThat(WORDS)
        .contains(
            "sure and quick tie for first, with 2 of 2 problems solved", "unsafe runs of never")
        .contains("Beware First", "By First", "slow: it is slow.");
  }

  @Test
  void theRealPlantStandsBesideTheExactModel() {
    assertThat(FILES.get("tables/second--robustness.csv").lines().skip(1))
        .containsExactly(
            "sure,as set,1,100,100,0.5,100,100,0.5",
            "sure,no margin,0,100,100,0.5,50,50,-0.5",
            "sure,k = 20,2,100,100,0.5,100,100,0.5");
    assertThat(WORDS).contains("The margin costs little.", "“Second” states, every run is safe");
  }

  @Test
  void proofsStandBesideTestsAndAreRoundedSoAsToStayTrue() {
    assertThat(FILES.get("tables/first--claims.csv"))
        .contains(
            "safe-goal,refuted,passed,h > 0,", "It is false at (3, 1).", "12.5% of the region");
    assertThat(WORDS)
        .contains("V ≤ 2.3040999 is proved", "[14.60288, 14.602881]", "[−∞, −1]")
        .contains("1 proved, 1 refuted and 1 undecided. An assumption is false in “First”.");
  }

  private static String words(Variant... variants) {
    Comparison comparison = SyntheticResults.comparison("only", "Only", List.of(variants));
    return words(Report.render(only(comparison)));
  }

  private static String words(Map<String, String> files) {
    return files
        .get("index.html")
        .replaceAll("(?s)<(script|style)>.*?</\\1>|<[^>]*>", " ")
        .replaceAll("\\s+", " ");
  }
}
