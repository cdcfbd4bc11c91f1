package org.sidestep.tuning;

import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.sidestep.internal.box.Boxes;
import org.sidestep.internal.box.ProbeStates;
import org.sidestep.internal.text.Decimals;
import org.sidestep.internal.verdict.RunVerdict;
import org.sidestep.model.Enforcement;
import org.sidestep.model.Problem;
import org.sidestep.model.SafeSet;
import org.sidestep.scenario.Study;
import org.sidestep.scenario.Task;
import org.sidestep.simulation.Run;
import org.sidestep.tuning.TunableOptions.Setting;

/** Puts the tuner's findings into sentences. Immutable. */
final class TuningExplanation {
  private final TunableOptions options;
  private final boolean hasGoal;
  private final boolean tooCostly;

  TuningExplanation(TunableOptions options, Study study, boolean tooCostly) {
    this.tooCostly = tooCostly;
    this.options = options;
    hasGoal = study.taskFor(options.design.problem()) != Task.AVOID;
  }

  String of(Score choice, Score untuned, Optional<Bifurcations> bifurcations) {
    if (choice.starts() == 0) {
      return setting(choice)
          + " is not confirmed: "
          + (tooCostly
              ? "runs of this problem are too costly to tune on, so it is a guess from the problem's scales."
              : "no start was found in the set that the method keeps.");
    }
    List<String> sentences = new ArrayList<>(List.of(outcome(choice)));
    double gain = choice.setting().gain();
    if (options.hasGain() && options.problem.model().barrierCount() == 0) {
      sentences.add("There is no barrier, so the gain has no effect.");
    }
    // Under a goal that is shut out, what the boundary does at other gains is beside the point.
    bifurcations
        .filter(unused -> choice.failures() == 0 || whyGoalIsShutOut().isEmpty())
        .ifPresent(
            known -> {
              sentences.add(describe("positive", known.critical(1)));
              sentences.add(describe("negative", known.critical(-1)));
              if (choice.failures() == 0 && known.traps(gain)) {
                sentences.add(
                    "At this gain DCP keeps a stable equilibrium, though no run ended there.");
              }
            });
    if (!choice.setting().equals(untuned.setting())) {
      boolean gainAlone = choice.setting().others().isEmpty();
      sentences.add(
          "With %s, %s %s."
              .formatted(
                  gainAlone ? "k = 0" : setting(untuned),
                  share(untuned),
                  hasGoal ? "arrive" : "stay safe"));
      if (gainAlone) {
        sentences.add(
            "The gain takes the median peak input from %s to %s, and at worst multiplies a start's by %s."
                .formatted(
                    brief(untuned.trial(options).medianPeakInput(), 3),
                    brief(choice.trial(options).medianPeakInput(), 3),
                    brief(choice.greatestRise(untuned), 3)));
      } else if (choice.failures() == 0 && untuned.failures() == 0) {
        sentences.add(
            "Tuning takes the mean path from %s to %s."
                .formatted(brief(untuned.meanPath(), 3), brief(choice.meanPath(), 3)));
      }
    }
    return String.join(" ", sentences);
  }

  private String outcome(Score choice) {
    String verb = hasGoal ? "arrives" : "stays safe";
    if (choice.failures() == 0) {
      return "%s %s from all %s starts tried.".formatted(setting(choice), verb, choice.starts());
    }
    String cause =
        whyGoalIsShutOut()
            .orElse(
                "No "
                    + (choice.setting().others().isEmpty() ? "gain" : "setting tried")
                    + " works from every start.");
    return "%s The best found is %s, which %s from %s (%s)."
        .formatted(cause, setting(choice), verb, share(choice), failures(choice));
  }

  /**
   * A sentence if the goal is a point outside the set that the method keeps, which no gain mends.
   */
  private Optional<String> whyGoalIsShutOut() {
    Problem problem = options.problem;
    Enforcement enforcement = options.design.method().enforcement();
    SafeSet enforced = SafeSet.enforced(problem, enforcement);
    SafeSet each = SafeSet.enforced(problem, Enforcement.EACH_BARRIER);
    List<double[]> goals =
        ProbeStates.in(Boxes.solid(problem)).stream().map(problem.goal()::nearest).toList();
    if (!hasGoal || !goals.stream().allMatch(goal -> enforced.value(goal) < 0)) {
      return Optional.empty();
    }
    return Optional.of(
        goals.stream().allMatch(goal -> each.value(goal) < 0)
            ? "The goal is outside the set that the barriers allow, which no tuning can change."
            : "At sharpness %s the smooth minimum of the barriers is negative at the goal, which no tuning can change. Raise safety.sharpness, or leave it out."
                .formatted(Decimals.format(problem.sharpness())));
  }

  private String setting(Score score) {
    Setting setting = score.setting();
    if (setting.others().isEmpty()) {
      return "k = "
          + Decimals.format(setting.gain())
          + (setting.pairs().isEmpty() ? "" : " with pairs = " + setting.pairs());
    }
    return options.values(setting).entrySet().stream()
        .map(option -> option.getKey() + " = " + option.getValue())
        .collect(Collectors.joining(", "));
  }

  private static String describe(String sign, CriticalGain critical) {
    String finding =
        switch (critical.kind()) {
          case NONE_NEEDED ->
              "No " + sign + " gain is needed to clear the boundary of stable equilibria";
          case SADDLE_NODE -> "The " + sign + " critical gain is " + brief(critical.gain(), 7);
          case LEAVES_REGION ->
              "Beyond k = %s a stable equilibrium leaves the region searched, but may not vanish"
                  .formatted(brief(critical.gain(), 4));
          case NONE_SUFFICES ->
              "Every %s gain leaves DCP a stable equilibrium, which tends to (%s)"
                  .formatted(
                      sign,
                      critical.state().stream()
                          .map(entry -> brief(entry, 4))
                          .collect(Collectors.joining(", ")));
        };
    return Double.isFinite(critical.limit())
        ? finding + "; beyond k = " + brief(critical.limit(), 4) + " a stable equilibrium remains."
        : finding + ".";
  }

  private static String share(Score score) {
    return score.arrivals() + " of " + score.starts() + " starts";
  }

  private static String failures(Score choice) {
    return choice.tally().runs().stream()
            .filter(run -> !RunVerdict.succeeded(run))
            .sorted(Comparator.comparing(Run::outcome))
            .collect(
                Collectors.groupingBy(
                    run -> RunVerdict.of(run.outcome().label(), run.certain()),
                    LinkedHashMap::new,
                    Collectors.counting()))
            .entrySet()
            .stream()
            .map(entry -> entry.getValue() + " " + entry.getKey())
            .collect(Collectors.joining(", "))
        + (choice.abandoned() == 0 ? "" : ", " + choice.abandoned() + " not attempted");
  }

  private static String brief(double value, int digits) {
    return Double.isFinite(value)
        ? Decimals.format(Decimals.round(value, digits, RoundingMode.HALF_EVEN))
        : Decimals.brief(value);
  }
}
