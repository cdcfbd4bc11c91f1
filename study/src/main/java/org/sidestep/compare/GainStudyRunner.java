package org.sidestep.compare;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.sidestep.control.Design;
import org.sidestep.control.Guarantee;
import org.sidestep.control.Method;
import org.sidestep.control.Option;
import org.sidestep.results.StoredGainStudy;
import org.sidestep.results.StoredVectors;
import org.sidestep.scenario.Scenario;
import org.sidestep.tuning.CriticalGains;
import org.sidestep.tuning.GainStudy;

/** The gain study of a comparison: where DCP's equilibria lie as its gain moves. */
final class GainStudyRunner {
  /** The study, if there is one, and the notes that say why there is none. */
  record GainResult(@Nullable StoredGainStudy study, List<String> notes) {}

  /** The part of a study that needs no more runs, with the start from which those are made. */
  record GainBranches(
      @Nullable StoredGainStudy study,
      List<Double> start,
      List<Double> gains,
      List<String> notes) {}

  private GainStudyRunner() {}

  /** The study of the first variant that runs the DCP law, if the scenario allows one. */
  static GainResult study(Scenario scenario, List<PreparedVariant> variants, ScenarioRuns runs) {
    for (PreparedVariant variant : variants) {
      Method method = variant.variant().method();
      Design design = variant.design();
      Optional<Option> gain =
          method.options().stream().filter(option -> option.kind() == Option.Kind.GAIN).findFirst();
      if (design == null || gain.isEmpty() || !method.guarantees().contains(Guarantee.DCP_LAW)) {
        continue;
      }

      String option = gain.get().name();
      GainBranches found =
          runs.answer(
              "gain study",
              design,
              GainBranches.class,
              () -> branches(scenario, design, option),
              fault ->
                  new GainBranches(
                      null, List.of(), List.of(), List.of("The gain study failed: " + fault)));
      StoredGainStudy study = found.study();
      return new GainResult(
          study == null
              ? null
              : new StoredGainStudy(
                  variant.id(),
                  study.positive(),
                  study.negative(),
                  study.gain(),
                  study.branches(),
                  found.gains().stream()
                      .map(
                          k ->
                              new StoredGainStudy.GainRun(
                                  k,
                                  runs.trace(
                                      design.with(option, k), StoredVectors.array(found.start()))))
                      .toList()),
          found.notes());
    }
    return new GainResult(null, List.of());
  }

  private static GainBranches branches(Scenario scenario, Design design, String gain) {
    Optional<CriticalGains> critical = CriticalGains.of(scenario.problem());
    GainStudy study =
        critical.flatMap(found -> GainStudy.of(design, scenario.study())).orElse(null);
    if (study == null) {
      return new GainBranches(
          null,
          List.of(),
          List.of(),
          CriticalGains.whyNotApplicable(scenario.problem())
              .map(reason -> "There is no study of equilibria against the gain: " + reason + ".")
              .stream()
              .toList());
    }
    List<StoredGainStudy.EquilibriumBranch> branches = new ArrayList<>();
    for (GainStudy.Branch branch : study.branches()) {
      List<StoredGainStudy.BranchPoint> points =
          branch.points().stream()
              .map(
                  at ->
                      new StoredGainStudy.BranchPoint(
                          at.gain(), at.x(), at.y(), at.piece(), at.arc()))
              .toList();
      branches.add(new StoredGainStudy.EquilibriumBranch(branch.stability().label(), points));
    }
    return new GainBranches(
        new StoredGainStudy(
            "",
            critical.orElseThrow().positive().gain(),
            critical.orElseThrow().negative().gain(),
            design.options().number(gain),
            branches,
            List.of()),
        study.contrast().map(contrast -> contrast.start()).orElse(List.of()),
        study
            .contrast()
            .map(contrast -> List.of(contrast.below(), contrast.above()))
            .orElse(List.of()),
        List.of());
  }
}
