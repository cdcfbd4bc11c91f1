package org.sidestep.merge;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sidestep.compare.Records;
import org.sidestep.compare.RobustnessFindings;
import org.sidestep.drawing.Drawing;
import org.sidestep.drawing.DrawingPlane;
import org.sidestep.results.Archive;
import org.sidestep.results.Comparison;
import org.sidestep.results.Geometry;
import org.sidestep.results.RunStart;
import org.sidestep.results.RunTable;
import org.sidestep.results.SafeNames;
import org.sidestep.results.StoredGainStudy;
import org.sidestep.results.StoredRobustness;
import org.sidestep.results.StoredSuite;
import org.sidestep.results.StoredVectors;
import org.sidestep.results.Variant;
import org.sidestep.scenario.Scenario;

/**
 * Adds comparisons and suites to stored ones. A stored variant stays wherever it was run on the
 * same terms as the new ones. For one thread.
 */
public final class Accumulator {
  private final RunTable table;
  private final boolean merging;

  /** For each reason, the places at which stored runs gave way. */
  private final Map<List<String>, List<String>> replaced = new LinkedHashMap<>();

  private final List<String> notices = new ArrayList<>();

  /** An accumulator for results that have just been made with a table of runs. */
  public Accumulator(RunTable table) {
    this(table, false);
  }

  /** The same, or for results that were drawn before the table had all its rows. */
  Accumulator(RunTable table, boolean merging) {
    this.table = table;
    this.merging = merging;
  }

  /** A sentence for each stored result that has given way, or been set aside. */
  public List<String> notices() {
    List<String> all = new ArrayList<>(notices);
    replaced.forEach(
        (what, places) ->
            all.add(
                "The stored runs of "
                    + what.get(0)
                    + " on "
                    + (places.size() > 3 ? places.size() + " scenarios" : String.join(", ", places))
                    + " give way to the new ones, since "
                    + what.get(1)
                    + "."));
    return all;
  }

  /** The archive with some comparisons first. */
  public Archive withComparisons(Archive archive, List<Comparison> added) {
    List<Comparison> first = new ArrayList<>();
    List<Comparison> aside = new ArrayList<>();
    Set<String> ids = new HashSet<>(archive.current().keySet());
    for (Comparison fresh : added) {
      Comparison old = archive.comparison(fresh.scenario().id()).orElse(null);
      Optional<String> difference =
          old == null
              ? Optional.empty()
              : Disagreement.scenario(old, fresh).or(() -> Disagreement.starts(old, fresh));
      if (old == null || old.equals(fresh)) {
        first.add(fresh);
      } else if (difference.isEmpty()) {
        first.add(join(old, fresh));
      } else {
        first.add(fresh);
        if (Disagreement.version(old, fresh).isPresent() && !covers(fresh, old)) {
          aside.add(
              old.named(
                  setAside(old.scenario().id(), ids),
                  old.scenario().name() + " (earlier version)"));
        } else {
          replace(old.variants(), old, difference.get());
        }
      }
    }
    first.addAll(aside);
    return archive.withComparisons(first);
  }

  private Comparison join(Comparison old, Comparison fresh) {
    List<Variant> kept = kept(old, fresh);
    if (kept.isEmpty()) {
      return fresh;
    }
    List<Variant> all = Stream.concat(fresh.variants().stream(), kept.stream()).toList();
    Predicate<String> isKept = id -> kept.stream().anyMatch(one -> one.id().equals(id));
    Scenario scenario = Records.rebuild(fresh.scenario());
    StoredGainStudy gains =
        Optional.ofNullable(fresh.gainStudy())
            .or(
                () ->
                    Optional.ofNullable(old.gainStudy())
                        .filter(study -> isKept.test(study.variant())))
            .orElse(null);
    StoredRobustness onPlant = fresh.robustness();
    StoredRobustness before = old.robustness();
    if (onPlant != null && before != null) {
      onPlant =
          RobustnessFindings.of(
              onPlant.starts(),
              Stream.concat(
                      onPlant.series().stream(),
                      before.series().stream().filter(one -> isKept.test(one.variant())))
                  .toList(),
              all.stream().collect(Collectors.toMap(Variant::id, Variant::label, (a, b) -> a)),
              scenario);
    }
    Geometry drawing =
        Drawing.of(
            scenario,
            DrawingPlane.of(scenario.problem(), scenario.study().axes()),
            fresh.starts().stream().map(StoredVectors::array).toList(),
            all);
    return fresh
        .withVariants(all, drawing)
        .withFindings(
            gains,
            onPlant,
            Stream.concat(fresh.notes().stream(), old.notes().stream()).distinct().toList(),
            leftOut(old.leftOut(), fresh.leftOut(), all));
  }

  /** The archive with a suite first. */
  public Archive withSuite(Archive archive, StoredSuite fresh) {
    StoredSuite old = archive.suite(fresh.id()).orElse(null);
    if (old == null
        || old.scenarios().isEmpty()
        || fresh.scenarios().isEmpty()
        || (old.members().isEmpty() && old.equals(fresh))) {
      return archive.withSuite(fresh);
    }
    Comparison sample = fresh.scenarios().get(0);
    if (Disagreement.version(old.scenarios().get(0), sample).isPresent()
        && !(fresh.shards() == null
            && old.scenarios().stream()
                .allMatch(
                    one ->
                        find(fresh, one.scenario().id())
                            .filter(other -> covers(other, one))
                            .isPresent()))) {
      String id =
          setAside(
              old.id(),
              archive.suites().stream()
                  .map(StoredSuite::id)
                  .collect(Collectors.toCollection(HashSet::new)));
      return archive.withSuite(old.named(id, old.name() + " (earlier version)")).withSuite(fresh);
    }
    Map<String, Comparison> valid = new HashMap<>();
    for (Comparison one : old.scenarios()) {
      String id = one.scenario().id();
      Optional<String> difference =
          find(fresh, id)
              .map(other -> Disagreement.scenario(one, other))
              .orElseGet(
                  () ->
                      Disagreement.setup(one, sample)
                          .or(
                              () ->
                                  fresh.members().containsKey(id)
                                      ? Disagreement.of(
                                          "the scenario's fingerprint",
                                          one.scenario().fingerprint(),
                                          fresh.members().get(id))
                                      : Optional.of("the suite no longer has it")));
      difference.ifPresentOrElse(
          reason -> replace(one.variants(), one, reason), () -> valid.put(id, one));
    }
    List<Comparison> scenarios =
        fresh.members().keySet().stream()
            .flatMap(id -> join(valid.get(id), find(fresh, id).orElse(null), sample).stream())
            .toList();
    return archive.withSuite(
        fresh.with(
            scenarios,
            leftOut(
                old.leftOut(),
                fresh.leftOut(),
                scenarios.stream().flatMap(one -> one.variants().stream()).toList()),
            shards(old.shards(), fresh.shards())));
  }

  /**
   * One scenario of a suite. The new results decide its starts and seeds.
   *
   * @param sample any of the new scenarios
   */
  private Optional<Comparison> join(
      @Nullable Comparison old, @Nullable Comparison fresh, Comparison sample) {
    if (old == null) {
      return Optional.ofNullable(fresh);
    }
    if (fresh == null) {
      // One label must not stand for two versions of a method in one ranking.
      List<Variant> same = new ArrayList<>();
      for (Variant variant : old.variants()) {
        sample
            .variant(variant.label())
            .flatMap(other -> Disagreement.method(variant, other))
            .ifPresentOrElse(
                reason -> replace(List.of(variant), old, reason), () -> same.add(variant));
      }
      return same.isEmpty()
          ? Optional.empty()
          : Optional.of(old.withVariants(same, old.geometry()));
    }
    List<Variant> kept = kept(old, fresh);
    // A stored method that is random keeps its seeds when others, which are not, are added.
    Comparison joined = kept.isEmpty() ? fresh : fresh.withSeedsOf(old);
    boolean sameStarts = Disagreement.starts(old, fresh).isEmpty();
    List<RunStart> problems = joined.problems();
    List<Variant> all =
        Stream.concat(
                kept.stream(),
                fresh.variants().stream()
                    .map(
                        one ->
                            old.variant(one.label())
                                .filter(
                                    before ->
                                        Disagreement.isUntouched(one)
                                            && Disagreement.variant(before, one).isEmpty())
                                .orElse(one)))
            .map(
                one ->
                    one.state() == Variant.State.RAN
                            && (table.has(one.origin().rows()) || !sameStarts)
                        ? one.withRuns(table.view(one.origin().rows(), problems))
                        : one)
            .toList();
    boolean drawn =
        !merging
            && fresh.variants().size() == all.size()
            && fresh.variants().stream().noneMatch(Disagreement::isUntouched);
    return Optional.of(
        joined.withVariants(
            all,
            drawn
                ? fresh.geometry()
                : Drawing.thumbnail(
                    Records.rebuild(fresh.scenario()),
                    List.of(StoredVectors.array(fresh.starts().get(0))),
                    all)));
  }

  /** The stored variants that have no new one in their place. It notes those that have changed. */
  private List<Variant> kept(Comparison old, Comparison fresh) {
    List<Variant> kept = new ArrayList<>();
    for (Variant variant : old.variants()) {
      Optional<Variant> twin = fresh.variant(variant.label());
      Optional<String> reason =
          twin.isPresent()
              ? Disagreement.variant(variant, twin.get())
              : Disagreement.tuning(variant, fresh);
      if (reason.isPresent()) {
        replace(List.of(variant), old, reason.get());
      } else if (twin.isEmpty()) {
        kept.add(variant);
      }
    }
    return kept;
  }

  private void replace(List<Variant> variants, Comparison old, String reason) {
    String labels = variants.stream().map(Variant::label).collect(Collectors.joining(", "));
    replaced
        .computeIfAbsent(List.of(labels, reason), key -> new ArrayList<>())
        .add(old.scenario().id());
  }

  private String setAside(String id, Set<String> taken) {
    String other = SafeNames.claim(id + "-earlier", taken);
    notices.add(
        "The stored results of "
            + id
            + " are from another version of Sidestep, so they are not ranked with the new ones. They stay in the report as "
            + other
            + "; name their methods to run them again.");
    return other;
  }

  private static boolean covers(Comparison fresh, Comparison old) {
    return old.variants().stream().allMatch(one -> fresh.variant(one.label()).isPresent());
  }

  static Optional<Comparison> find(StoredSuite suite, String id) {
    return suite.scenarios().stream().filter(one -> one.scenario().id().equals(id)).findFirst();
  }

  private static Map<String, String> leftOut(
      Map<String, String> old, Map<String, String> fresh, List<Variant> present) {
    Map<String, String> reasons = new LinkedHashMap<>(fresh);
    old.forEach(reasons::putIfAbsent);
    present.forEach(variant -> reasons.remove(variant.method()));
    return reasons;
  }

  private static StoredSuite.@Nullable Shards shards(
      StoredSuite.@Nullable Shards old, StoredSuite.@Nullable Shards fresh) {
    if (old == null
        || fresh == null
        || old.count() != fresh.count()
        || !old.work().equals(fresh.work())) {
      return fresh;
    }
    return new StoredSuite.Shards(
        fresh.work(),
        fresh.count(),
        fresh.missing().stream().filter(old.missing()::contains).toList());
  }
}
