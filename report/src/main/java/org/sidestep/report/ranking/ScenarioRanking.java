package org.sidestep.report.ranking;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sidestep.internal.text.TypesetNumbers;
import org.sidestep.report.svg.Series;
import org.sidestep.results.CommonStarts;
import org.sidestep.results.Comparison;
import org.sidestep.results.StoredScenario;
import org.sidestep.results.StoredTimings;
import org.sidestep.results.Survey;
import org.sidestep.results.Variant;
import org.sidestep.results.metric.Metrics;
import org.sidestep.results.timing.Timing;

/** The methods' results on one scenario, from which the summary table and every verdict come. */
public final class ScenarioRanking {
  /** A variant that was run over the scenario's starts. */
  public record MethodResult(Variant variant, Series series, Survey survey) {
    public String label() {
      return series.label();
    }

    /** The number of starts from which it was not run, since its runs took too long. */
    public int notAttempted() {
      return survey.count(Survey.NOT_ATTEMPTED);
    }
  }

  private final Comparison comparison;
  private final MethodStyles styles;
  private final CommonStarts common;
  private final List<MethodResult> entries = new ArrayList<>();
  private final List<Timing> calls;

  public ScenarioRanking(
      Comparison comparison, @Nullable StoredTimings timings, MethodStyles styles) {
    this.comparison = comparison;
    this.styles = styles;
    common = CommonStarts.of(comparison);
    for (Variant variant : comparison.variants()) {
      Survey survey = variant.survey();
      if (survey != null && starts() > 0) {
        entries.add(new MethodResult(variant, styles.of(variant.label()), survey));
      }
    }
    calls =
        timings == null
            ? List.of()
            : timings.results().rows(Timing.Group.CALL).stream()
                .filter(row -> row.scenario().equals(comparison.scenario().id()))
                .filter(row -> row.fingerprint().equals(comparison.scenario().fingerprint()))
                .toList();
  }

  public Comparison comparison() {
    return comparison;
  }

  public StoredScenario scenario() {
    return comparison.scenario();
  }

  /** What the scenario's task calls the outcome {@code goal}. */
  public Success success() {
    return Success.of(scenario());
  }

  /** The drawn start from which the methods' outcomes differ most; the first, of several such. */
  public int featuredStart() {
    return IntStream.range(0, comparison.starts().size())
        .boxed()
        .max(
            Comparator.comparingLong(
                i -> ran().stream().map(v -> v.runs().get(i).verdict()).distinct().count()))
        .orElse(0);
  }

  /** The name of one of this scenario's figures or tables. Only such names hold two hyphens. */
  public String id(String part) {
    return scenario().id() + "--" + part;
  }

  public Series series(Variant variant) {
    return styles.of(variant.label());
  }

  /** The variants that have a controller, whatever came of their runs. */
  public List<Variant> ran() {
    return comparison.variants().stream().filter(v -> v.state() == Variant.State.RAN).toList();
  }

  public List<MethodResult> entries() {
    return entries;
  }

  public Optional<MethodResult> entry(String label) {
    return entries.stream().filter(entry -> entry.label().equals(label)).findFirst();
  }

  /** The number of starts from which shares are quoted. */
  public int starts() {
    return comparison.population().points().size();
  }

  /** The same in words, such as "376 safe starts on a grid". */
  public String population() {
    return TypesetNumbers.count(starts(), "safe start")
        + (comparison.population().cells() > 0 ? " on a grid" : " sampled from the box");
  }

  /** A count of starts as a percentage of them all, with its sign. */
  public String share(int count) {
    return TypesetNumbers.percent(count, starts()) + "%";
  }

  /** The number of starts over which costs are compared. */
  public int commonStarts() {
    return common.starts().size();
  }

  public boolean hasCosts(MethodResult entry) {
    return common.variants().contains(entry.variant().id());
  }

  /** The median of a cost over the common starts; NaN for a method that has no costs. */
  public double median(MethodResult entry, Function<Survey, List<Double>> cost) {
    return hasCosts(entry) ? common.median(cost.apply(entry.survey())) : Double.NaN;
  }

  /** The greatest of a cost over the common starts; NaN for a method that has no costs. */
  double greatest(MethodResult entry, Function<Survey, List<Double>> cost) {
    return hasCosts(entry)
        ? common.starts().stream().mapToDouble(cost.apply(entry.survey())::get).max().orElseThrow()
        : Double.NaN;
  }

  /** The greatest peak input over every start from which a method arrives; NaN if there is none. */
  public double ownWorstPeak(MethodResult entry) {
    return IntStream.range(0, starts())
        .filter(entry.survey()::arrived)
        .mapToDouble(entry.survey().column(Metrics.PEAK_INPUT)::get)
        .max()
        .orElse(Double.NaN);
  }

  /** A method's timings on this version of the scenario, one for each solver, fastest first. */
  public List<Timing> calls(MethodResult entry) {
    return calls.stream()
        .filter(row -> row.label().equals(entry.label()))
        .sorted(Comparator.comparingDouble(Timing::nanos))
        .toList();
  }
}
