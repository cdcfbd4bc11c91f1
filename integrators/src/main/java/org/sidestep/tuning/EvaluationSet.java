package org.sidestep.tuning;

import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import org.apache.commons.math3.stat.descriptive.rank.Median;
import org.sidestep.control.Design;
import org.sidestep.internal.text.Decimals;
import org.sidestep.internal.verdict.RunVerdict;
import org.sidestep.model.Model;
import org.sidestep.scenario.Study;
import org.sidestep.simulation.Integration;
import org.sidestep.simulation.Run;
import org.sidestep.simulation.Simulator;
import org.sidestep.sweep.Starts;
import org.sidestep.sweep.Sweep;
import org.sidestep.sweep.Tally;
import org.sidestep.tuning.TunableOptions.Setting;

/**
 * The starts on which settings are tried, and the work that may be spent on them. For one thread;
 * its sweeps use all cores.
 *
 * <p>Every method gets the same work. It is counted in calls of the controller, weighted by the
 * size of the problem, and not in seconds, so that the result is the same on any machine.
 */
final class EvaluationSet {
  /** The work of one sweep, and of a whole search. A unit is a few nanoseconds. */
  private static final double SWEEP_WORK = 3e8;

  private static final double SEARCH_WORK = 5 * SWEEP_WORK;

  /** The work of a call, apart from two units for each entry of the barriers' gradients. */
  private static final double CALL_WORK = 100;

  /** A call under a hold brings a whole step of the integrator with it. */
  private static final double HELD_FACTOR = 10;

  private static final double SLOW_FACTOR = 100;

  /** A run that takes more work than this is too costly to tune on. */
  private static final double RUN_WORK = SWEEP_WORK / 2;

  private static final int MOST_EVALUATIONS = 300_000;

  /** The evaluations that are assumed for a pilot run that did not finish. */
  private static final int LONG_RUN = 20_000;

  /** The most starts; and the most in the plane, where fewer cover the box as well. */
  private static final int MOST_STARTS = 1000;

  private static final int MOST_PLANAR_STARTS = 400;
  private static final int FEWEST_STARTS = 4;

  /** The runs from which the work of a run is estimated. */
  private static final int PILOT_RUNS = 3;

  /** How many of the settings that were screened go on to all the starts, if none works. */
  private static final int FINALISTS = 2;

  /** Every sweep that ran to its end. */
  final List<Score> completed = new ArrayList<>();

  /** Whether there is no start because a run takes too much work. */
  final boolean tooCostly;

  private final TunableOptions options;
  private final Study study;
  private final Integration integration;
  private final double callWork;
  private final List<double[]> starts;

  /** The starts that have ended earlier attempts. They end most later ones at once. */
  private final Set<Integer> failedBefore = new LinkedHashSet<>();

  private double work;

  EvaluationSet(TunableOptions options, Study study) {
    this.options = options;
    this.study = study;
    Design guess = options.fastAt(options.untuned());
    Model model = options.problem.model();
    boolean held = study.hold() > 0 || guess.method().controlPeriod(guess.options()) > 0;
    double sizeWork = CALL_WORK + 2.0 * model.barrierCount() * model.states();
    callWork = sizeWork * (held ? HELD_FACTOR : 1) * (guess.method().isSlow() ? SLOW_FACTOR : 1);
    integration =
        Integration.defaults()
            .withBudget((int) Math.min(MOST_EVALUATIONS, Math.ceil(RUN_WORK / sizeWork)));

    Tally pilot =
        sweep(options.untuned())
            .runWhile(
                Starts.of(TuningStarts.of(guess, study, PILOT_RUNS)),
                soFar -> soFar.budgetSpent() < 2);
    // A first guess that chatters until its budget is spent says nothing of the other settings.
    double calls =
        new Median()
            .evaluate(
                pilot.runs().stream()
                    .mapToDouble(
                        run ->
                            run.budgetSpent()
                                ? Math.min(run.evaluations(), LONG_RUN)
                                : run.evaluations())
                    .toArray());
    boolean planar = !held && CriticalGains.whyNotApplicable(options.problem).isEmpty();
    double affordable = calls > 0 ? SWEEP_WORK / (calls * callWork) : MOST_STARTS;
    double count = Math.min(affordable, planar ? MOST_PLANAR_STARTS : MOST_STARTS);
    tooCostly = calls * callWork >= RUN_WORK;
    starts =
        tooCostly
            ? List.of()
            : TuningStarts.of(
                guess,
                study,
                (int) Math.max(FEWEST_STARTS, Decimals.round(count, 1, RoundingMode.DOWN)));
  }

  /** The number of starts. */
  int size() {
    return starts.size();
  }

  /** Whether a search may try another setting. */
  boolean hasWorkLeft() {
    return work < SEARCH_WORK;
  }

  /** Runs every start. */
  Score score(Setting setting) {
    return known(setting, size()).or(() -> attempt(setting, size(), score -> true)).orElseThrow();
  }

  /** Runs the first so many starts if each one arrives, and gives up at the first that does not. */
  Optional<Score> scoreIfAllArrive(Setting setting, int count) {
    Simulator simulator = Simulator.of(options.fastAt(setting), study, integration);
    for (int index : failedBefore) {
      Run run = simulator.run(starts.get(index));
      work += run.evaluations() * callWork;
      if (!RunVerdict.succeeded(run)) {
        return Optional.empty();
      }
    }
    return attempt(setting, count, score -> score.failures() == 0);
  }

  /**
   * The setting with the fewest unsafe runs, and then the most arrivals; of equals, the first. All
   * are screened on a few starts, with as much work again as a search has.
   */
  Score best(List<Setting> settings, int screening) {
    work = 0;
    List<Score> finalists =
        leaders(settings, Math.max(FEWEST_STARTS, Math.min(screening, size() / 4)), FINALISTS);
    work = Math.min(work, SEARCH_WORK - 2 * SWEEP_WORK);
    return leaders(finalists.stream().map(Score::setting).toList(), size(), 1).get(0);
  }

  /** The best few settings on some starts. A sweep ends as soon as it cannot be one of them. */
  private List<Score> leaders(List<Setting> settings, int count, int wanted) {
    List<Score> leaders = new ArrayList<>();
    for (int i = 0; i < settings.size() && hasWorkLeft(); i++) {
      attempt(
              settings.get(i),
              count,
              s -> leaders.size() < wanted || s.beats(leaders.get(wanted - 1)))
          .ifPresent(
              score ->
                  leaders.add((int) leaders.stream().filter(s -> !score.beats(s)).count(), score));
    }
    return leaders.subList(0, Math.min(wanted, leaders.size()));
  }

  /** Runs the first so many starts in order while the score passes a test; empty if it fails. */
  private Optional<Score> attempt(Setting setting, int count, Predicate<Score> test) {
    List<double[]> some = starts.subList(0, Math.min(count, size()));
    Optional<Score> known = known(setting, some.size());
    if (known.isPresent()) {
      return known.filter(test);
    }
    Tally tally =
        sweep(setting)
            .runWhile(
                Starts.of(some),
                soFar -> test.test(new Score(setting, soFar, 0)) && !soFar.keepsSpendingBudget());
    work += callWork * tally.runs().stream().mapToDouble(Run::evaluations).sum();
    int abandoned = tally.keepsSpendingBudget() ? some.size() - (int) tally.starts() : 0;
    Optional<Score> score = Optional.of(new Score(setting, tally, abandoned)).filter(test);
    score.ifPresent(completed::add);
    if (score.isEmpty()
        && tally.starts() > 0
        && !RunVerdict.succeeded(tally.runs().get((int) tally.starts() - 1))) {
      failedBefore.add((int) tally.starts() - 1);
    }
    return score;
  }

  private Optional<Score> known(Setting setting, int count) {
    return completed.stream()
        .filter(score -> score.setting().equals(setting) && score.starts() == count)
        .findFirst();
  }

  private Sweep sweep(Setting setting) {
    return Sweep.of(options.fastAt(setting), study).withIntegration(integration).keepingRuns();
  }
}
