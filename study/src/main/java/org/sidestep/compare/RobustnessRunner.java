package org.sidestep.compare;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.sidestep.control.Design;
import org.sidestep.control.Guarantee;
import org.sidestep.control.Method;
import org.sidestep.control.Option;
import org.sidestep.internal.text.Decimals;
import org.sidestep.model.Problem;
import org.sidestep.results.RunStart;
import org.sidestep.results.StoredRobustness;
import org.sidestep.results.StoredRobustness.Change;
import org.sidestep.results.StoredRobustness.RobustnessSeries;
import org.sidestep.results.StoredRun;
import org.sidestep.results.StoredTally;
import org.sidestep.results.Survey;
import org.sidestep.scenario.Scenario;

/**
 * Runs each variant on the real plant, as its differences from the model are scaled from nothing to
 * three times what the scenario states. Threads may share one.
 *
 * @param share this study's part of the whole comparison's progress
 */
record RobustnessRunner(Scenario scenario, ScenarioRuns runs, List<RunStart> starts, double share) {
  private static final double[] SCALE_FACTORS = {0, 0.5, 1, 2, 3};
  private static final double[] GAIN_FACTORS = {2, 4};

  /** One controller that is studied. */
  private record RobustnessCase(
      PreparedVariant variant, Change change, Map<String, String> options, Design design) {}

  StoredRobustness run(List<PreparedVariant> variants) {
    List<RobustnessCase> cases = variants.stream().flatMap(this::cases).toList();
    List<RobustnessSeries> series =
        cases.parallelStream()
            .map(one -> run(one, share / cases.size() / SCALE_FACTORS.length))
            .toList();
    Map<String, String> labels = new HashMap<>();
    variants.forEach(one -> labels.put(one.id(), one.variant().label()));
    return RobustnessFindings.of(starts.size(), series, labels, scenario);
  }

  private Stream<RobustnessCase> cases(PreparedVariant variant) {
    Design design = variant.design();
    if (design == null) {
      return Stream.empty();
    }
    List<RobustnessCase> cases =
        new ArrayList<>(List.of(new RobustnessCase(variant, Change.AS_SET, Map.of(), design)));
    Problem problem = design.problem();
    Method method = design.method();
    if (method.guarantees().contains(Guarantee.CBF_CONDITION)
        && Arrays.stream(problem.robustBounds()).anyMatch(bound -> bound > 0)) {
      Problem plain = problem.withRobustBounds(new double[problem.model().states()]);
      cases.add(
          new RobustnessCase(
              variant, Change.NO_MARGIN, Map.of(), Design.of(plain, method, design.options())));
    }
    for (Option option : method.options()) {
      if (option.kind() == Option.Kind.GAIN
          && method.guarantees().contains(Guarantee.DCP_LAW)
          && design.options().number(option.name()) != 0) {
        for (double factor : GAIN_FACTORS) {
          String gain = Decimals.format(factor * design.options().number(option.name()));
          cases.add(
              new RobustnessCase(
                  variant,
                  Change.OTHER_GAIN,
                  Map.of(option.name(), gain),
                  design.with(option.name(), gain)));
        }
      }
    }
    return cases.stream();
  }

  private RobustnessSeries run(RobustnessCase one, double each) {
    RunSeries onModel = RunSeries.of(one.design(), runs.context().plan().integration());
    // The model has nothing random, so its one run from a start stands for every seed.
    List<RunStart> once =
        starts.stream().map(start -> new RunStart(start.state(), 0)).distinct().toList();
    Map<List<Double>, StoredRun> made = new HashMap<>();
    runs.affordableRows(onModel, once, each).forEach(run -> made.put(run.start(), run));
    List<StoredRun> exact =
        starts.stream().map(RunStart::state).takeWhile(made::containsKey).map(made::get).toList();
    List<StoredTally> tallies = new ArrayList<>();
    for (double factor : SCALE_FACTORS) {
      double scale = Decimals.round(factor * RobustnessFindings.statedScale(scenario), 12);
      tallies.add(
          StoredTally.of(
              scale,
              scale == 0
                  ? exact
                  : runs.affordableRows(
                      onModel.on(scenario.truth().withScale(scale)), starts, each),
              starts.size()));
    }
    List<StoredRun> all = new ArrayList<>(exact);
    starts
        .subList(exact.size(), starts.size())
        .forEach(start -> all.add(StoredRun.unstarted(start, Survey.NOT_ATTEMPTED, "")));
    return new RobustnessSeries(
        one.variant().id(), one.change(), one.options(), tallies, Survey.of(all, Map.of(), ""));
  }
}
