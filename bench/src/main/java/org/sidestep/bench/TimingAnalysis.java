package org.sidestep.bench;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.sidestep.bench.verdict.ConstantTime;
import org.sidestep.bench.verdict.Estimate;
import org.sidestep.bench.verdict.GrowthFit;
import org.sidestep.bench.verdict.MeasuredRow;
import org.sidestep.bench.verdict.TimeSeries;
import org.sidestep.bench.verdict.TimeSeries.TimedTurn;
import org.sidestep.internal.text.Decimals;
import org.sidestep.results.timing.BenchResults;
import org.sidestep.results.timing.Constancy;
import org.sidestep.results.timing.Growth;
import org.sidestep.results.timing.Latency;
import org.sidestep.results.timing.Machine;
import org.sidestep.results.timing.Ratio;
import org.sidestep.results.timing.Timing;
import org.sidestep.results.timing.Timing.Group;

/** Turns the measurements of a run into ratios, verdicts and sentences. One thread only. */
final class TimingAnalysis {
  private final Map<PlannedRow, MeasuredRow> rows;
  private final List<Timing> timings;
  private final List<Latency> latencies;
  private final List<Ratio> ratios = new ArrayList<>();
  private final List<Constancy> constancy = new ArrayList<>();
  private final List<Growth> growth = new ArrayList<>();
  private final List<String> findings = new ArrayList<>();
  private final List<String> skipped;

  TimingAnalysis(BenchmarkPlan plan, CaseMeasurements measurements) {
    rows = measurements.rows();
    timings = rows.values().stream().map(MeasuredRow::timing).toList();
    latencies = measurements.latencies;
    skipped = new ArrayList<>(plan.skipped);
    skipped.addAll(measurements.failures);
    plan.dcp.ifPresent(this::describe);
    plan.ratios.forEach(this::compare);
    describeDisturbance(measurements.rounds.disturbedCases());
    series(
            timing -> timing.subject() + " on " + timing.scenario(),
            Group.ACTIVE_SET,
            Group.MAGNITUDE)
        .forEach(this::judgeClasses);
    findings.addAll(LawPaths.findings(rows.keySet()));
    judgeGrowth(Group.DIMENSION, 1, "n = m, when G is diagonal");
    judgeGrowth(Group.DENSE, 2, "n = m, when G is dense");
    judgeGrowth(Group.OBSTACLES, 1, "the number of obstacles");
  }

  BenchResults results(Machine machine, boolean quick, String scenario) {
    return new BenchResults(
        BenchResults.FORMAT,
        machine,
        quick,
        scenario,
        timings,
        latencies,
        constancy,
        growth,
        ratios,
        findings,
        skipped);
  }

  private void describe(TimedMethod method) {
    String fingerprint = method.scenario().fingerprint();
    List<Timing> calls =
        timings.stream()
            .filter(row -> row.group() == Group.CALL && row.fingerprint().equals(fingerprint))
            .sorted(Comparator.comparingDouble(Timing::nanos))
            .toList();
    List<String> faster = new ArrayList<>();
    for (Timing row : calls) {
      if (row.subject().equals(method.name())) {
        Double bytes = row.bytes();
        findings.add(
            "On %s, %s takes %s a call%s."
                .formatted(
                    row.scenario(),
                    row.subject(),
                    Decimals.duration(row.nanos()),
                    bytes == null ? "" : " and allocates " + Math.round(bytes) + " bytes"));
        if (!faster.isEmpty()) {
          findings.add(
              "Measured faster than %s: %s.".formatted(row.subject(), String.join(", ", faster)));
        }
      }
      faster.add(row.subject() + " at " + Decimals.duration(row.nanos()));
    }
  }

  private void compare(BenchmarkPlan.PlannedRatio planned) {
    MeasuredRow top = rows.get(planned.top());
    MeasuredRow bottom = rows.get(planned.bottom());
    if (top == null || bottom == null) {
      return;
    }
    Estimate ratio = Estimate.of(top.over(bottom));
    String numerator = top.timing().title();
    String denominator = bottom.timing().title();
    ratios.add(
        new Ratio(
            planned.meaning(), numerator, denominator, ratio.value(), ratio.low(), ratio.high()));
    String range = BenchTables.range(ratio.low(), ratio.high());
    findings.add(
        "%s takes %s%s times as long as %s (%s). With the disturbed turns included, the ratio is %s."
            .formatted(
                numerator,
                Decimals.measured(ratio.value()),
                range.isEmpty() ? "" : " (" + range + ")",
                denominator,
                planned.meaning(),
                Decimals.measured(
                    Estimate.of(top.turns().over(bottom.turns()).timesOfAllTurns()).value())));
  }

  private void describeDisturbance(List<String> disturbedCases) {
    double[] probes =
        rows.values().stream()
            .flatMap(row -> row.turns().jvms().stream())
            .flatMap(List::stream)
            .mapToDouble(TimedTurn::probe)
            .sorted()
            .toArray();
    if (probes.length > 0) {
      long quiet =
          Arrays.stream(probes)
              .filter(probe -> probe <= TimeSeries.UNDISTURBED * probes[0])
              .count();
      findings.add(
          "The core was undisturbed in "
              + Decimals.percent((double) quiet / probes.length)
              + " of the turns. Each JVM's figures come from its least disturbed ones.");
    }
    if (!disturbedCases.isEmpty()) {
      findings.add(
          "The core was shared or slowed for most of a JVM of each of these, so their figures may not repeat: "
              + String.join("; ", disturbedCases)
              + ".");
    }
  }

  /** The rows of some groups, split by a name. */
  private Map<String, List<MeasuredRow>> series(Function<Timing, String> name, Group... groups) {
    return rows.values().stream()
        .filter(row -> List.of(groups).contains(row.timing().group()))
        .collect(
            Collectors.groupingBy(
                row -> name.apply(row.timing()), LinkedHashMap::new, Collectors.toList()));
  }

  private void judgeClasses(String name, List<MeasuredRow> classes) {
    Optional<Constancy> verdict = ConstantTime.judge(name, classes);
    if (verdict.isEmpty()) {
      skipped.add("Constant time for " + name + ": the test needs two JVMs and two classes.");
      return;
    }
    constancy.add(verdict.get());
    findings.add(
        ("Constant time (independent of the state, at a fixed size) for %s: %s. The slowest class"
                + " takes %s times as long as the fastest, and %s is allowed.")
            .formatted(
                name,
                verdict.get().answer().label(),
                Decimals.measured(verdict.get().ratio()),
                Decimals.measured(verdict.get().margin())));
  }

  private void judgeGrowth(Group group, int expected, String size) {
    for (List<MeasuredRow> sizes : series(Timing::subject, group).values()) {
      GrowthFit.judge(sizes, expected)
          .ifPresent(
              fit -> {
                growth.add(fit);
                findings.add(
                    ("In %s, the time of %s grows with exponent %s and the work with exponent %s."
                            + " No faster than the work, with no cliff: %s.")
                        .formatted(
                            size,
                            fit.subject(),
                            Decimals.measured(fit.exponent()),
                            expected,
                            fit.answer().label()));
              });
    }
  }
}
