package org.sidestep.results;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.sidestep.results.metric.Metric;
import org.sidestep.results.metric.Metrics;

/**
 * Every variant on one scenario.
 *
 * @param integrator its name and tolerance, in words
 * @param starts the listed starts, or those sampled in their place; these runs are drawn. In a
 *     suite, all its starts, once for each seed
 * @param mapStarts a grid on the drawn plane
 * @param sampleStarts samples of the whole box; null where the map already covers the box
 * @param notes sentences on anything that was left out, and why
 * @param warnings what is wrong with the scenario
 * @param monitor a sentence on how safety was checked
 * @param leftOut the reason for each method that was not entered, by its name
 * @param robustness the runs on the real plant; null if the scenario has no {@code [truth]}
 * @param seed fixes whatever is random in the real plant
 */
public record Comparison(
    StoredScenario scenario,
    Provenance provenance,
    String integrator,
    Geometry geometry,
    List<List<Double>> starts,
    StoredStarts mapStarts,
    @Nullable StoredStarts sampleStarts,
    StoredStarts sensitivityStarts,
    List<Variant> variants,
    @Nullable StoredGainStudy gainStudy,
    List<String> notes,
    @Added("[]") List<String> warnings,
    @Added("''") String monitor,
    @Added("{}") Map<String, String> leftOut,
    @Added("null") @Nullable StoredRobustness robustness,
    @Added("0") long seed,
    @Added("{'engine': '', 'seeds': [], 'plan': ''}") RunSettings settings) {

  /** The starts that stand for the whole box, from which shares and costs are quoted. */
  public StoredStarts population() {
    return sampleStarts != null ? sampleStarts : mapStarts;
  }

  /** The number of starts that each seed has, in a suite. */
  public int startsPerSeed() {
    return starts.size() / Math.max(1, settings.seeds().size());
  }

  /** The start and seed of each run, in a suite. */
  public List<RunStart> problems() {
    return RunStart.of(starts.subList(0, startsPerSeed()), settings.seeds());
  }

  /** Whether its starts were given seeds, because the plant or a method is random. */
  public boolean hasSeeds() {
    return settings.seeds().contains(seed);
  }

  /**
   * This scenario of a suite with the seeds of another, if only that one has any. The caller must
   * then replace its runs.
   */
  public Comparison withSeedsOf(Comparison other) {
    if (hasSeeds() || !other.hasSeeds()) {
      return this;
    }
    return new Comparison(
        scenario,
        provenance,
        integrator,
        geometry,
        RunStart.of(starts.subList(0, startsPerSeed()), other.settings.seeds()).stream()
            .map(RunStart::state)
            .toList(),
        mapStarts,
        sampleStarts,
        sensitivityStarts,
        variants,
        gainStudy,
        notes,
        warnings,
        monitor,
        leftOut,
        robustness,
        other.seed,
        new RunSettings(settings.engine(), other.settings.seeds(), settings.plan()));
  }

  /** The variant with a label. */
  public Optional<Variant> variant(String label) {
    return variants.stream().filter(one -> one.label().equals(label)).findFirst();
  }

  /** Those of {@link Metrics#FURTHER} that a survey has. */
  public List<Metric> furtherMetrics() {
    return Metrics.FURTHER.stream()
        .filter(
            metric ->
                variants.stream()
                    .map(Variant::survey)
                    .anyMatch(one -> one != null && one.has(metric)))
        .toList();
  }

  /** This comparison with other variants, and their drawing. */
  public Comparison withVariants(List<Variant> other, Geometry drawing) {
    return new Comparison(
        scenario,
        provenance,
        integrator,
        drawing,
        starts,
        mapStarts,
        sampleStarts,
        sensitivityStarts,
        other,
        gainStudy,
        notes,
        warnings,
        monitor,
        leftOut,
        robustness,
        seed,
        settings);
  }

  /** This comparison with other findings on all its variants. */
  public Comparison withFindings(
      @Nullable StoredGainStudy gains,
      @Nullable StoredRobustness onPlant,
      List<String> remarks,
      Map<String, String> absent) {
    return new Comparison(
        scenario,
        provenance,
        integrator,
        geometry,
        starts,
        mapStarts,
        sampleStarts,
        sensitivityStarts,
        variants,
        gains,
        remarks,
        warnings,
        monitor,
        absent,
        onPlant,
        seed,
        settings);
  }

  /** This comparison under another id and name. */
  public Comparison named(String id, String name) {
    return new Comparison(
        scenario.named(id, name),
        provenance,
        integrator,
        geometry,
        starts,
        mapStarts,
        sampleStarts,
        sensitivityStarts,
        variants,
        gainStudy,
        notes,
        warnings,
        monitor,
        leftOut,
        robustness,
        seed,
        settings);
  }
}
