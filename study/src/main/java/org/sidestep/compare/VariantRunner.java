package org.sidestep.compare;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.sidestep.control.Design;
import org.sidestep.control.Option;
import org.sidestep.equilibria.Equilibria;
import org.sidestep.internal.text.Decimals;
import org.sidestep.results.RunStart;
import org.sidestep.results.Sensitivity;
import org.sidestep.results.StoredEquilibria;
import org.sidestep.results.StoredRun;
import org.sidestep.results.StoredStarts;
import org.sidestep.results.StoredTally;
import org.sidestep.results.Survey;
import org.sidestep.results.Variant;
import org.sidestep.simulation.Integration;

/**
 * The surveys, equilibria and weight studies of one variant on one scenario.
 *
 * @param share their part of the whole comparison's progress
 */
record VariantRunner(
    PreparedVariant prepared,
    ComparisonPlan plan,
    ComparisonStarts starts,
    ScenarioRuns runs,
    double share) {
  private static final double[] GAIN_FACTORS = {0, 0.25, 0.5, 0.75, 1, 2, 4};

  private static final int BUDGET_CUT = 100;

  /** Adds them to a variant that has its runs from the listed starts. */
  Variant run(Variant listed) {
    Design fast = (plan.closedForms() ? prepared.withFastestSolver() : prepared).design();
    if (fast == null) {
      runs.context().progress().accept(share);
      return listed;
    }
    Map<String, String> overrides = plan.closedForms() ? prepared.fastestSolver() : Map.of();
    StoredStarts sampled = starts.samples();
    Survey samples = sampled == null ? null : survey(fast, overrides, sampled, 0.3 * share);
    Survey map = survey(fast, overrides, starts.map(), (sampled == null ? 0.6 : 0.3) * share);
    StoredEquilibria equilibria = equilibria(fast, overrides);
    runs.context().progress().accept(0.1 * share);
    return listed.withStudies(
        map,
        samples,
        equilibria,
        wasCutShort(map) || (samples != null && wasCutShort(samples))
            ? List.of()
            : sensitivity(fast, overrides, 0.3 * share));
  }

  /**
   * A run from each start. Once a method has spent its whole budget on run after run, the rest get
   * a small budget, and those that need more count as not attempted.
   */
  private Survey survey(
      Design design, Map<String, String> overrides, StoredStarts from, double part) {
    List<RunStart> all = RunStart.of(from.points(), List.of(0L));
    Integration integration = plan.integration();
    List<StoredRun> whole = runs.affordableRows(RunSeries.of(design, integration), all, part);
    List<StoredRun> brief =
        runs.rows(
            RunSeries.of(
                design, integration.withBudget(Math.max(1, integration.budget() / BUDGET_CUT))),
            all.subList(whole.size(), all.size()),
            0);
    long cut = brief.stream().filter(StoredRun::budgetSpent).count();
    String preface =
        cut == 0
            ? ""
            : "it spent its whole budget on %s of its first %s, so the other %s had a much smaller one. The %s that needed more count as not attempted. The first failure: "
                .formatted(
                    whole.stream().filter(StoredRun::budgetSpent).count(),
                    Decimals.count(whole.size(), "run"),
                    brief.size(),
                    cut);
    return Survey.of(
        Stream.concat(
                whole.stream(),
                brief.stream()
                    .map(
                        run ->
                            run.budgetSpent()
                                ? StoredRun.unstarted(run.key(), Survey.NOT_ATTEMPTED, "")
                                : run))
            .toList(),
        overrides,
        preface);
  }

  /** A method that keeps spending its budget is given no weight studies. */
  private static boolean wasCutShort(Survey survey) {
    return survey.count(Survey.NOT_ATTEMPTED) > 0;
  }

  private StoredEquilibria equilibria(Design design, Map<String, String> overrides) {
    StoredEquilibria found =
        runs.answer(
            "equilibria",
            design,
            StoredEquilibria.class,
            () -> Records.equilibria(Equilibria.of(design), Map.of()),
            fault ->
                new StoredEquilibria(
                    List.of(), false, "The search gave no result: " + fault, Map.of()));
    return new StoredEquilibria(found.found(), found.exhaustive(), found.scope(), overrides);
  }

  /** Roughly equal ratios, in round numbers: 0.1, 0.3, 1, 3 and 10 for a range of 10. */
  private double[] weightFactors() {
    return DoubleStream.of(-1, -0.5, 0, 0.5, 1)
        .map(power -> Decimals.round(Math.pow(plan.weightRange(), power), 1))
        .toArray();
  }

  private List<Sensitivity> sensitivity(Design design, Map<String, String> overrides, double part) {
    List<Option> varied =
        design.method().options().stream()
            .filter(
                option -> option.kind() == Option.Kind.WEIGHT || option.kind() == Option.Kind.GAIN)
            .filter(option -> design.options().number(option.name()) != 0)
            .toList();
    if (varied.isEmpty() || starts.sensitivity().points().isEmpty()) {
      runs.context().progress().accept(part);
      return List.of();
    }

    List<RunStart> from = RunStart.of(starts.sensitivity().points(), List.of(0L));
    Map<Map<String, String>, List<StoredRun>> done = new HashMap<>();
    List<Sensitivity> all = new ArrayList<>();
    for (Option option : varied) {
      double value = design.options().number(option.name());
      double[] values =
          Arrays.stream(option.kind() == Option.Kind.GAIN ? GAIN_FACTORS : weightFactors())
              // In decimal, so that a tenth of 0.1 is 0.01.
              .map(
                  factor ->
                      BigDecimal.valueOf(value).multiply(BigDecimal.valueOf(factor)).doubleValue())
              .filter(Double::isFinite)
              .distinct()
              .sorted()
              .toArray();
      double each = part / varied.size() / values.length;
      List<StoredTally> tallies = new ArrayList<>();
      for (double other : values) {
        Design changed = design.with(option.name(), other);
        tallies.add(
            StoredTally.of(
                other,
                done.computeIfAbsent(
                    changed.options().values(),
                    key -> runs.affordableRows(RunSeries.of(changed, plan.integration()), from, 0)),
                from.size()));
        runs.context().progress().accept(each);
      }
      all.add(
          new Sensitivity(
              option.name(), option.kind() == Option.Kind.GAIN, value, overrides, tallies));
    }
    return all;
  }
}
