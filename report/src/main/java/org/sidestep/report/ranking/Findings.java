package org.sidestep.report.ranking;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.sidestep.internal.text.TypesetNumbers;
import org.sidestep.report.page.Block.Paragraph;
import org.sidestep.report.ranking.ScenarioRanking.MethodResult;
import org.sidestep.report.text.Groups;
import org.sidestep.report.text.Prose;
import org.sidestep.results.Sensitivity;
import org.sidestep.results.StoredRun;
import org.sidestep.results.StoredScenario;
import org.sidestep.results.Survey;
import org.sidestep.results.Variant;
import org.sidestep.results.metric.Metrics;

/** Sentences on who arrives and who stays safe. They speak only of the starts that were tried. */
public final class Findings {
  private Findings() {}

  /**
   * Who arrives most often on a scenario, how the subject does if it is not among them, and the
   * rest.
   */
  public static Paragraph leaders(ScenarioRanking ranking, String subject) {
    String lead = Prose.sentence(ranking.scenario().name());
    List<MethodResult> ranked = ranked(ranking);
    Optional<MethodResult> own = ranking.entry(subject);
    String absent = own.isPresent() ? "" : " There are no results for " + subject + " here.";
    if (ranked.isEmpty() || ranked.get(0).survey().arrivals() == 0) {
      return new Paragraph(
          lead, ranked.isEmpty() ? "No method was run." : nobody(ranking) + absent);
    }
    int most = ranked.get(0).survey().arrivals();
    List<MethodResult> best = ranked.stream().filter(e -> e.survey().arrivals() == most).toList();
    List<MethodResult> rest = new ArrayList<>(ranked.subList(best.size(), ranked.size()));
    List<String> clauses = new ArrayList<>();
    clauses.add(
        (ranking.success().after(labels(best)) + " from ")
            + (most == ranking.starts() ? "all " : ranking.share(most) + " of the ")
            + (TypesetNumbers.count(ranking.starts(), "start") + " tried"));
    if (own.isPresent() && rest.remove(own.get())) {
      clauses.add(subject + " from " + ranking.share(own.get().survey().arrivals()));
    }
    if (!rest.isEmpty()) {
      int bound =
          rest.stream()
              .mapToInt(e -> e.survey().arrivals() + e.survey().undecided())
              .max()
              .orElseThrow();
      boolean exact = rest.size() == 1 && rest.get(0).survey().undecided() == 0;
      clauses.add(
          (rest.size() == 1 ? rest.get(0).label() : "the others")
              + (exact ? " from " : " from at most ")
              + ranking.share(bound));
    }
    return new Paragraph(lead, String.join("; ", clauses) + "." + absent);
  }

  private static String nobody(ScenarioRanking ranking) {
    boolean resting =
        ranking.entries().stream()
            .allMatch(e -> e.survey().count(Outcomes.STUCK_BOUNDARY) == ranking.starts());
    boolean undecided =
        ranking.entries().stream().anyMatch(e -> e.survey().count(Survey.UNCERTAIN) > 0);
    return ((undecided ? "No method certainly " : "No method ")
            + ranking.success().singular()
            + " from any of "
            + ranking.population()
            + ".")
        + (resting
            ? " Every run comes to rest on the boundary, which is right if the goal cannot be held safely."
            : "");
  }

  private static List<MethodResult> ranked(ScenarioRanking ranking) {
    return ranking.entries().stream()
        .sorted(Comparator.comparingInt(entry -> -entry.survey().arrivals()))
        .toList();
  }

  /** Each method's share on one scenario, from the best, and how the other runs end. */
  public static Paragraph arrival(ScenarioRanking ranking) {
    List<MethodResult> ranked = ranked(ranking);
    if (ranked.get(0).survey().arrivals() == 0) {
      return new Paragraph("Outcomes.", nobody(ranking));
    }
    List<String> clauses = new ArrayList<>();
    Groups.by(ranked, entry -> entry.survey().arrivals())
        .forEach(
            (count, alike) -> {
              String who =
                  clauses.isEmpty()
                      ? ranking.success().after(labels(alike))
                      : Prose.list(labels(alike));
              boolean all = count == ranking.starts();
              clauses.add(
                  who + " from " + (all ? "all" : count == 0 ? "none" : ranking.share(count)));
            });
    List<String> endings = new ArrayList<>();
    Groups.by(
            ranked.stream().filter(e -> e.survey().arrivals() < ranking.starts()).toList(),
            Findings::commonestFailure)
        .forEach((how, alike) -> endings.add(how + " for " + Prose.list(labels(alike))));
    return new Paragraph(
        "Outcomes.",
        ("Of " + ranking.population() + ", " + String.join("; ", clauses) + ".")
            + (endings.isEmpty()
                ? ""
                : " The other runs most often end " + String.join("; ", endings) + "."));
  }

  /** Every unsafe run counts here, the drawn ones and those of a map of a slice too. */
  public static Paragraph safety(List<ScenarioRanking> rankings) {
    long runs = 0;
    long undecided = 0;
    long uncertain = 0;
    Set<String> unsafeElsewhere = new LinkedHashSet<>();
    List<String> violations = new ArrayList<>();
    List<ScenarioRanking> guarded =
        rankings.stream().filter(r -> !r.scenario().formulas().barriers().isEmpty()).toList();
    if (guarded.isEmpty()) {
      return new Paragraph("Safety.", "There is no barrier, so no run can be unsafe.");
    }
    for (ScenarioRanking ranking : guarded) {
      List<String> unsafeMethods = new ArrayList<>();
      for (Variant variant : ranking.ran()) {
        List<String> outcomes = new ArrayList<>();
        variant.runs().forEach(run -> outcomes.add(run.verdict()));
        if (variant.map() != null) {
          outcomes.addAll(variant.map().verdicts());
        }
        if (variant.samples() != null) {
          outcomes.addAll(variant.samples().verdicts());
        }
        outcomes.removeIf(Survey.NOT_ATTEMPTED::equals);
        if (variant.sensitivity().stream().anyMatch(Findings::isUnsafeAtAnotherValue)) {
          unsafeElsewhere.add(variant.label());
        }
        runs += outcomes.size();
        undecided += outcomes.stream().filter(Outcomes::endedEarly).count();
        uncertain += outcomes.stream().filter(Survey.UNCERTAIN::equals).count();
        long unsafe = outcomes.stream().filter(Outcomes.UNSAFE::equals).count();
        if (unsafe > 0) {
          unsafeMethods.add(
              variant.label()
                  + " ("
                  + TypesetNumbers.count(unsafe)
                  + " of "
                  + TypesetNumbers.count(outcomes.size(), "run")
                  + ")");
        }
      }
      if (!unsafeMethods.isEmpty()) {
        String where = " in " + Prose.quoted(ranking.scenario().name());
        violations.add("by " + Prose.list(unsafeMethods) + (rankings.size() > 1 ? where : ""));
      }
    }
    String cut =
        " "
            + TypesetNumbers.count(undecided, "run")
            + " ended early as infeasible or failed, and what would have followed is not known.";
    return new Paragraph(
        "Safety.",
        (violations.isEmpty()
                ? "None of the "
                    + TypesetNumbers.count(runs, "run")
                    + " with the options as set "
                    + (uncertain > 0 ? "was seen to leave" : "left")
                    + " the safe set"
                    + (guarded.stream().anyMatch(r -> r.comparison().robustness() != null)
                        ? " on the exact model."
                        : ".")
                : "The safe set was left " + String.join("; ", violations) + ".")
            + (undecided > 0 ? cut : "")
            + (uncertain > 0
                ? " "
                    + TypesetNumbers.count(uncertain, "run")
                    + " seemed to stay safe but could not be confirmed."
                : "")
            + (unsafeElsewhere.isEmpty()
                ? ""
                : " With another weight or gain, there were unsafe runs of "
                    + (Prose.list(List.copyOf(unsafeElsewhere)) + ".")));
  }

  private static boolean isUnsafeAtAnotherValue(Sensitivity sensitivity) {
    return sensitivity.tallies().stream()
        .anyMatch(
            tally -> tally.value() != sensitivity.value() && tally.share(Outcomes.UNSAFE) > 0);
  }

  /** How near the drawn runs that stall or time out come, which the share that arrives hides. */
  public static Optional<String> distancesLeft(ScenarioRanking ranking) {
    List<String> clauses = new ArrayList<>();
    for (MethodResult entry : ranking.entries()) {
      List<StoredRun> runs = entry.variant().runs();
      double[] distances =
          runs.stream()
              .filter(run -> Outcomes.isAwayFromBoundary(run.verdict()))
              .mapToDouble(run -> distanceToGoal(ranking.scenario(), run))
              .filter(Double::isFinite)
              .sorted()
              .toArray();
      if (distances.length > 0 && ranking.success() == Success.ARRIVES) {
        String nearest = TypesetNumbers.rounded(distances[0], 2);
        String furthest = TypesetNumbers.rounded(distances[distances.length - 1], 2);
        String drawn = TypesetNumbers.count(runs.size(), "drawn run");
        clauses.add(
            (Prose.span(nearest, furthest) + " for " + entry.label())
                + (" (" + distances.length + " of " + drawn + ")"));
      }
    }
    return clauses.isEmpty() ? Optional.empty() : Optional.of(Prose.list(clauses));
  }

  /** Older results store no distance. Their goals stood still and had no angles. */
  private static double distanceToGoal(StoredScenario scenario, StoredRun run) {
    if (!Double.isNaN(run.value(Metrics.DISTANCE))
        || scenario.timeVarying()
        || !scenario.angles().isEmpty()) {
      return run.value(Metrics.DISTANCE);
    }
    return scenario.goal().entrySet().stream()
        .mapToDouble(
            target -> run.end().get(scenario.states().indexOf(target.getKey())) - target.getValue())
        .reduce(0, Math::hypot);
  }

  /** What is wrong with a scenario, and each method with runs that are missing or uncertain. */
  public static List<Paragraph> warnings(ScenarioRanking ranking) {
    List<Paragraph> warnings = new ArrayList<>();
    String lead = ranking.scenario().name() + ":";
    for (String warning : ranking.comparison().warnings()) {
      warnings.add(new Paragraph(lead, Prose.sentence(warning)));
    }
    for (MethodResult entry : ranking.entries()) {
      if (entry.notAttempted() > 0) {
        warnings.add(
            new Paragraph(
                lead,
                (entry.label() + " was not run from " + TypesetNumbers.count(entry.notAttempted()))
                    + (" of the " + TypesetNumbers.count(ranking.starts(), "start"))
                    + ", so its shares are lower bounds. "
                    + Prose.capitalised(Prose.sentence(entry.survey().message()))));
      }
      if (entry.survey().uncertain() > 0) {
        warnings.add(
            new Paragraph(
                lead,
                (entry.label()
                        + " has "
                        + TypesetNumbers.count(entry.survey().uncertain(), "uncertain run"))
                    + ", which no share counts as a success or as safe. The first: "
                    + Prose.sentence(entry.survey().doubt())));
      }
    }
    return warnings;
  }

  /** The methods that were not entered, each with its reason. */
  public static Optional<Paragraph> leftOut(Map<String, String> reasons) {
    List<String> clauses = new ArrayList<>();
    Groups.by(reasons.keySet(), name -> reasons.getOrDefault(name, ""))
        .forEach((why, names) -> clauses.add(Prose.list(names) + ": " + Prose.sentence(why)));
    return clauses.isEmpty()
        ? Optional.empty()
        : Optional.of(new Paragraph("Methods left out.", String.join(" ", clauses)));
  }

  public static List<String> labels(List<MethodResult> entries) {
    return entries.stream().map(MethodResult::label).toList();
  }

  private static String commonestFailure(MethodResult entry) {
    return Outcomes.ordered(entry.survey().verdicts().stream()).stream()
        .filter(outcome -> !outcome.equals(Outcomes.GOAL))
        .max(Comparator.comparingInt(entry.survey()::count))
        .map(Outcomes::phrase)
        .orElseThrow();
  }
}
