package org.sidestep.sweep;

import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.ToDoubleFunction;
import org.apache.commons.math3.distribution.BetaDistribution;
import org.apache.commons.math3.stat.descriptive.rank.Median;
import org.jspecify.annotations.Nullable;
import org.sidestep.internal.verdict.RunVerdict;
import org.sidestep.simulation.Outcome;
import org.sidestep.simulation.Run;

/**
 * The outcomes of a sweep. A run arrived only if it is {@link Run#certain() certain}. A tally does
 * not change once it is returned; threads may share one.
 */
public final class Tally {
  /**
   * A confidence interval for a share.
   *
   * @param low its lower end, from 0 to 1
   * @param high its upper end, from 0 to 1
   */
  public record Interval(double low, double high) {
    /** The 95% Clopper-Pearson interval for a number of hits among independent trials. */
    public static Interval clopperPearson(long hits, long trials) {
      // Commons Math's ClopperPearsonInterval gives [0, 0] for no hits, and throws for no misses.
      long misses = trials - hits;
      return new Interval(
          hits == 0 ? 0 : quantile(hits, misses + 1, 0.025),
          misses == 0 ? 1 : quantile(hits + 1, misses, 0.975));
    }

    private static double quantile(long alpha, long beta, double probability) {
      return new BetaDistribution((double) alpha, (double) beta, 1e-14)
          .inverseCumulativeProbability(probability);
    }
  }

  private final Map<Outcome, Long> counts = new EnumMap<>(Outcome.class);
  private final Map<Outcome, Long> uncertain = new EnumMap<>(Outcome.class);
  private final @Nullable List<Run> runs;
  private @Nullable Run firstFailure;
  private @Nullable Run firstUncertain;
  private long skipped;
  private long unguaranteed;
  private long chattering;
  private long budgetSpent;
  private double leastBarrier = Double.POSITIVE_INFINITY;
  private double peakInput;
  private double totalTime;

  Tally(boolean keepsRuns) {
    runs = keepsRuns ? new ArrayList<>() : null;
  }

  /**
   * The tally of runs that were made in another way than by a {@link Sweep}. It keeps no runs.
   *
   * @param source is given a consumer for each run, in order, and for an empty in place of each
   *     start that was skipped
   */
  public static Tally of(Consumer<Consumer<Optional<Run>>> source) {
    Tally tally = new Tally(false);
    source.accept(run -> run.ifPresentOrElse(tally::add, tally::skip));
    return tally;
  }

  void skip() {
    skipped++;
  }

  void add(Run run) {
    counts.merge(run.outcome(), 1L, Long::sum);
    if (runs != null) {
      runs.add(run);
    }
    if (firstFailure == null && run.outcome() == Outcome.FAILED) {
      firstFailure = run;
    }
    if (!run.certain()) {
      uncertain.merge(run.outcome(), 1L, Long::sum);
      firstUncertain = firstUncertain == null ? run : firstUncertain;
    }
    budgetSpent += run.budgetSpent() ? 1 : 0;
    leastBarrier = run.leastBarrier() < leastBarrier ? run.leastBarrier() : leastBarrier;
    unguaranteed += run.guaranteed() ? 0 : 1;
    chattering += run.chatters() ? 1 : 0;
    if (RunVerdict.succeeded(run)) {
      peakInput = Math.max(peakInput, run.peakInput());
      totalTime += run.time();
    }
  }

  /** The number of runs. Skipped starts are not among them. */
  public long starts() {
    return counts.values().stream().mapToLong(Long::longValue).sum();
  }

  /** The number of starts that were not safe, and so were not run. */
  public long skipped() {
    return skipped;
  }

  /** The number of runs with an outcome, certain or not. */
  public long count(Outcome outcome) {
    return counts.getOrDefault(outcome, 0L);
  }

  /** The count of each outcome that occurred, in the order of {@link Outcome}. */
  public Map<Outcome, Long> outcomes() {
    return Collections.unmodifiableMap(counts);
  }

  /** The number of runs that are not {@link Run#certain() certain}. */
  public long uncertain() {
    return uncertain.values().stream().mapToLong(Long::longValue).sum();
  }

  /** The number of runs with an outcome that are not certain. */
  public long uncertain(Outcome outcome) {
    return uncertain.getOrDefault(outcome, 0L);
  }

  /** The number of runs with an outcome that are certain. */
  public long confirmed(Outcome outcome) {
    return count(outcome) - uncertain(outcome);
  }

  /**
   * The share of the runs that have an outcome, from 0 to 1; 0 if there was no run. An uncertain
   * run is in no share that says that it stayed safe: it is neither at the goal, stuck, cycling nor
   * timed out.
   */
  public double share(Outcome outcome) {
    long runs = RunVerdict.isSafe(outcome.label()) ? confirmed(outcome) : count(outcome);
    return (double) runs / (double) Math.max(1, starts());
  }

  /**
   * The 95% Clopper-Pearson interval for an outcome's share of the safe part of the box. It means
   * something only for {@link Starts#sampled() sampled} starts. It treats them as independent, and
   * Sobol points are more even than that, so it is as a rule too wide. It allows that an uncertain
   * run has any outcome.
   */
  public Interval interval(Outcome outcome) {
    return new Interval(
        Interval.clopperPearson(confirmed(outcome), starts()).low(),
        Interval.clopperPearson(confirmed(outcome) + uncertain(), starts()).high());
  }

  /** The number of runs whose start was safe but not {@link Run#guaranteed() guaranteed}. */
  public long unguaranteed() {
    return unguaranteed;
  }

  /** The number of runs that {@link Run#chatters() chatter}. */
  public long chattering() {
    return chattering;
  }

  /** The number of runs whose {@link Run#budgetSpent() budget gave out}. */
  public long budgetSpent() {
    return budgetSpent;
  }

  /**
   * Whether at least three runs, and one in twenty, have spent their whole budget. Each costs as
   * much as a thousand ordinary runs, so this is a reason to {@link Sweep#runWhile stop}.
   */
  public boolean keepsSpendingBudget() {
    return RunVerdict.keepsSpendingBudget(budgetSpent, starts());
  }

  /** The least barrier in any run; infinite if there was no run or no barrier. */
  public double leastBarrier() {
    return leastBarrier;
  }

  /** The largest input of any run that arrived; 0 if none did. */
  public double peakInput() {
    return peakInput;
  }

  /** The mean time of the runs that arrived; 0 if none did. */
  public double meanTime() {
    return totalTime / (double) Math.max(1, confirmed(Outcome.GOAL));
  }

  /** The first run whose outcome is {@link Outcome#FAILED}. */
  public Optional<Run> firstFailure() {
    return Optional.ofNullable(firstFailure);
  }

  /** The first run that is not {@link Run#certain() certain}. */
  public Optional<Run> firstUncertain() {
    return Optional.ofNullable(firstUncertain);
  }

  /**
   * The runs, in the order of their starts.
   *
   * @throws IllegalStateException unless the sweep was {@link Sweep#keepingRuns() keeping them}
   */
  public List<Run> runs() {
    if (runs == null) {
      throw new IllegalStateException("the runs were not kept: use Sweep.keepingRuns()");
    }
    return Collections.unmodifiableList(runs);
  }

  /** The median of a cost over the {@link #runs} that arrived; NaN if none did. */
  public double median(ToDoubleFunction<Run> cost) {
    return new Median()
        .evaluate(runs().stream().filter(RunVerdict::succeeded).mapToDouble(cost).toArray());
  }

  @Override
  public String toString() {
    return outcomes()
        + (uncertain.isEmpty() ? ", " : ", " + uncertain() + " uncertain, ")
        + skipped
        + " skipped";
  }
}
