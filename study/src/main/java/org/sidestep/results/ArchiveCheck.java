package org.sidestep.results;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sidestep.results.metric.Metric;
import org.sidestep.results.metric.Metrics;
import org.sidestep.simulation.Outcome;

/** Finds what is wrong in stored results that are well-formed JSON of the right types. */
final class ArchiveCheck {
  private static final Set<String> OUTCOMES =
      Stream.concat(
              Arrays.stream(Outcome.values()).map(Outcome::label), Stream.of(Survey.NOT_ATTEMPTED))
          .collect(Collectors.toUnmodifiableSet());

  private final Deque<String> place = new ArrayDeque<>();
  private Optional<String> first = Optional.empty();

  private ArchiveCheck() {}

  /** The first fault, with its place. */
  static Optional<String> fault(Archive archive) {
    ArchiveCheck check = new ArchiveCheck();
    archive.comparisons().forEach(one -> check.comparison(one, true));
    for (StoredSuite suite : archive.suites()) {
      check.within(
          "suite " + suite.id(),
          () -> suite.scenarios().forEach(one -> check.comparison(one, !suite.runsInTable())));
    }
    StoredTimings timings = archive.timings();
    check.require(
        timings == null || !timings.scenarios().isEmpty(), "the timings have no scenario");
    return check.first;
  }

  /** The first fault among some rows. */
  static Optional<String> fault(List<StoredRun> runs) {
    ArchiveCheck check = new ArchiveCheck();
    runs.forEach(run -> check.run(run, run.start().size()));
    return check.first;
  }

  private void comparison(Comparison comparison, boolean hasRuns) {
    int states = comparison.scenario().states().size();
    within(
        comparison.scenario().id(),
        () -> {
          Stream.of(
                  comparison.starts(),
                  comparison.mapStarts().points(),
                  comparison.population().points())
              .flatMap(List::stream)
              .forEach(start -> length("a start", start, states));
          require(
              comparison.starts().size() % Math.max(1, comparison.settings().seeds().size()) == 0,
              "the seeds do not have equally many starts");
          comparison
              .variants()
              .forEach(one -> within(one.label(), () -> variant(one, comparison, hasRuns)));
          StoredRobustness robustness = comparison.robustness();
          if (robustness != null) {
            for (StoredRobustness.RobustnessSeries series : robustness.series()) {
              require(
                  comparison.variants().stream().anyMatch(one -> one.id().equals(series.variant())),
                  "robustness names an unknown variant");
              series.tallies().forEach(this::tally);
              survey("robustness", series.exact(), robustness.starts());
            }
          }
        });
  }

  private void variant(Variant variant, Comparison comparison, boolean hasRuns) {
    if (hasRuns || !variant.runs().isEmpty()) {
      length(
          "runs",
          variant.runs(),
          variant.state() == Variant.State.RAN ? comparison.starts().size() : 0);
    }
    variant.runs().forEach(run -> run(run, comparison.scenario().states().size()));
    survey("map", variant.map(), comparison.mapStarts().points().size());
    survey("samples", variant.samples(), comparison.population().points().size());
    variant.sensitivity().forEach(one -> one.tallies().forEach(this::tally));
    require(
        variant.origin().rows().isEmpty() || RunTable.isAddress(variant.origin().rows()),
        "origin.rows is no address in the table of runs");
  }

  private void run(StoredRun run, int states) {
    outcome(run.outcome());
    length("a run's start", run.start(), states);
    length("a run's end", run.end(), states);
    StoredTrace trace = run.trace();
    length("a trace's x", trace.x(), states);
    Stream.of(trace.x(), trace.u(), List.of(trace.h(), trace.v()))
        .flatMap(List::stream)
        .forEach(signal -> length("a signal of a trace", signal, trace.t().size()));
  }

  private void survey(String name, @Nullable Survey survey, int starts) {
    if (survey == null) {
      return;
    }
    survey.outcome().forEach(this::outcome);
    length(name + ".outcome", survey.outcome(), starts);
    // Older results have no certainty, and lack the newer metrics.
    if (!survey.certain().isEmpty()) {
      length(name + ".certain", survey.certain(), starts);
    }
    for (Metric metric : Metrics.ALL) {
      if (Metrics.SURVEYED.contains(metric) || !survey.column(metric).isEmpty()) {
        length(name + "." + metric.name(), survey.column(metric), starts);
      }
    }
  }

  private void tally(StoredTally tally) {
    tally.outcomes().keySet().forEach(this::outcome);
    require(
        tally.outcomes().values().stream().mapToInt(Integer::intValue).sum() == tally.starts(),
        "the outcomes of a tally do not add up to its starts");
  }

  private void outcome(String label) {
    if (!OUTCOMES.contains(label)) {
      fail("unknown outcome '" + label + "'");
    }
  }

  private void length(String name, List<?> list, int expected) {
    if (list.size() != expected) {
      fail(name + " has " + list.size() + " entries in place of " + expected);
    }
  }

  private void require(boolean holds, String otherwise) {
    if (!holds) {
      fail(otherwise);
    }
  }

  private void fail(String cause) {
    first =
        first.or(
            () -> Optional.of(place.isEmpty() ? cause : String.join(", ", place) + ": " + cause));
  }

  private void within(String name, Runnable checks) {
    place.addLast(name);
    checks.run();
    place.removeLast();
  }
}
