package org.sidestep.bench;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.sidestep.InputException;
import org.sidestep.bench.BenchRequest.TimedMethods;
import org.sidestep.control.Controller;
import org.sidestep.control.Design;
import org.sidestep.control.Method;
import org.sidestep.control.Options;
import org.sidestep.control.Status;
import org.sidestep.dcp.Dcp;
import org.sidestep.model.Problem;
import org.sidestep.results.timing.BenchResults;
import org.sidestep.results.timing.Timing;
import org.sidestep.scenario.Scenario;

/** That the benchmarks start, and are planned soundly. No time is judged here. */
class BenchTest {
  private static final Scenario CIRCLE = Scenario.shipped("circle");
  private static final PrintStream QUIET =
      new PrintStream(OutputStream.nullOutputStream(), true, StandardCharsets.UTF_8);

  static {
    // No time is judged here, so another build's benchmarks need not stop these.
    System.setProperty("jmh.ignoreLock", "true");
  }

  @Test
  void eachBenchmarkStartsAndGivesItsResults() {
    String flags = "-f 1 -wi 0 -i 1 -r 1ms -jvmArgs -XX:TieredStopAtLevel=1";
    String cases = " (states|runs|call).circle.(dcp|bare|exp) timer";
    Bench.BenchOutput output = Bench.run(request(CIRCLE, (flags + cases).split(" ", -1)), QUIET);
    BenchResults results = output.results();

    assertThat(results.timings()).allMatch(row -> row.nanos() > 0);
    assertThat(results.timings())
        .extracting(Timing::group)
        .contains(
            Timing.Group.ACTIVE_SET,
            Timing.Group.MAGNITUDE,
            Timing.Group.GAIN,
            Timing.Group.TRAJECTORY,
            Timing.Group.SWEEP);
    assertThat(results.latencies()).hasSize(1);
    assertThat(results.findings())
        .anyMatch(
            line ->
                line.startsWith("Generated path of dcp on circle: ") && line.contains("no loop"));
    assertThat(results.skipped())
        .noneMatch(why -> why.contains("not timed") && !why.contains("no C compiler"));

    assertThat(output.files().get("jmh.json"))
        .contains("\"rawData\"", "\"vmVersion\"", "\"cpu\"", "\"commit\"", "\"turns\"");
    assertThat(results.ratios())
        .isNotEmpty()
        .noneMatch(ratio -> ratio.numerator().equals(ratio.denominator()));
    assertThat(BenchTables.markdown(results))
        .contains("| circle   | dcp    | distance 1e-100 |", "Quote the full suite.");
  }

  @Test
  void theHandWrittenLawIsAYardstickOnlyWhereItGivesTheSameInputs() {
    assertThat(planned(CIRCLE)).contains("call circle hand-written Java");
    assertThat(planned(Scenario.shipped("peanut"))).containsExactly("call peanut dcp");
  }

  @Test
  void theSaddleReachesTheActiveSetsThatTheCircleCannot() {
    assertThat(new TimingStates(CIRCLE.problem()).byActiveSet())
        .containsOnlyKeys("CLF only", "both active");
    assertThat(new TimingStates(SyntheticScenarios.saddle().problem()).byActiveSet().keySet())
        .containsExactlyElementsOf(TimingStates.ACTIVE_SETS);
  }

  @Test
  void aMethodThatThrowsOrGivesNanIsLeftOutWithItsReason() {
    Controller nan =
        (x, u) -> {
          Arrays.fill(u, Double.NaN);
          return Status.OK;
        };
    Controller broken =
        (x, u) -> {
          throw new ArithmeticException("boom");
        };
    TimedMethods selection =
        new TimedMethods("", CIRCLE, Map.of("nan", design(nan), "broken", design(broken)));
    BenchmarkPlan plan =
        new BenchmarkPlan(
            new BenchRequest(true, selection, List.of(), List.of(), List.of()), n -> true);
    assertThat(plan.cases).isEmpty();
    assertThat(plan.skipped)
        .anyMatch(why -> why.matches("circle nan failed: .*not finite."))
        .anyMatch(why -> why.matches("circle broken failed: .*boom."));
  }

  @Test
  void badFlagsAreRefusedBeforeAnythingRuns() {
    for (String flags : List.of("-nonsense", "-bm thrpt", "-t 2", "-f 0", "(", "no-such-case")) {
      assertThatThrownBy(() -> Bench.run(request(CIRCLE, flags.split(" ", -1)), QUIET))
          .as(flags)
          .isInstanceOf(InputException.class);
    }
  }

  private List<String> planned(Scenario scenario) {
    BenchmarkPlan plan =
        new BenchmarkPlan(request(scenario), name -> name.matches("call \\S+ (dcp|hand.*)"));
    return plan.cases.stream().flatMap(one -> one.rows().stream()).map(PlannedRow::name).toList();
  }

  private BenchRequest request(Scenario scenario, String... flags) {
    TimedMethods selection =
        new TimedMethods("", scenario, Map.of("dcp", scenario.design(new Dcp())));
    return new BenchRequest(true, selection, List.of(), List.of(), List.of(flags));
  }

  private static Design design(Controller controller) {
    return Design.of(CIRCLE.problem(), new FixedController(controller));
  }

  private record FixedController(Controller law) implements Method {
    @Override
    public String name() {
      return "fixed";
    }

    @Override
    public String description() {
      return "One controller, whatever the problem";
    }

    @Override
    public Controller controller(Problem problem, Options options) {
      return law;
    }
  }
}
