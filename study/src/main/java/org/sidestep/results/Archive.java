package org.sidestep.results;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sidestep.results.timing.BenchResults;
import org.sidestep.results.timing.Timing;

/**
 * The content of {@code results.json}. A part that was made from an older version of a scenario
 * stays here until its own command replaces it, but is withheld from the report.
 *
 * @param format the version of the layout
 * @param current the fingerprint that each scenario id had when it was last used
 */
public record Archive(
    int format,
    Map<String, String> current,
    List<Comparison> comparisons,
    List<StoredVerification> verifications,
    @Nullable StoredTimings timings,
    @Added("[]") List<StoredSuite> suites,
    @Added("[]") List<StoredProof> proofs) {

  /** The layout that this version writes, and the newest that it reads. */
  public static final int FORMAT = 1;

  /** No results. */
  public static Archive empty() {
    return new Archive(FORMAT, Map.of(), List.of(), List.of(), null, List.of(), List.of());
  }

  /** This archive with new comparisons first, in place of any of the same scenarios. */
  public Archive withComparisons(List<Comparison> added) {
    return new Archive(
        FORMAT,
        using(added.stream().map(Comparison::scenario).toList()),
        replace(comparisons, added, Comparison::scenario),
        verifications,
        timings,
        suites,
        proofs);
  }

  /** This archive with new verifications first, in place of any of the same scenarios. */
  public Archive withVerifications(List<StoredVerification> added) {
    return new Archive(
        FORMAT,
        using(added.stream().map(StoredVerification::scenario).toList()),
        comparisons,
        replace(verifications, added, StoredVerification::scenario),
        timings,
        suites,
        proofs);
  }

  /** This archive with a benchmark run in place of the last. */
  public Archive withTimings(StoredTimings added) {
    return new Archive(
        FORMAT, using(added.scenarios()), comparisons, verifications, added, suites, proofs);
  }

  /** This archive with new proofs first, in place of any of the same scenarios. */
  public Archive withProofs(List<StoredProof> added) {
    return new Archive(
        FORMAT,
        using(added.stream().map(StoredProof::scenario).toList()),
        comparisons,
        verifications,
        timings,
        suites,
        replace(proofs, added, StoredProof::scenario));
  }

  /** This archive with a suite first, in place of any with the same id. */
  public Archive withSuite(StoredSuite added) {
    List<StoredSuite> all =
        Stream.concat(Stream.of(added), suites.stream().filter(old -> !old.id().equals(added.id())))
            .toList();
    return new Archive(FORMAT, current, comparisons, verifications, timings, all, proofs);
  }

  /** The parts that were made from the current version of their scenarios. */
  public Results results() {
    List<String> withheld = new ArrayList<>();
    List<Comparison> compared =
        keep(comparisons, Comparison::scenario, "comparison", "compare", withheld);
    List<StoredVerification> verified =
        keep(verifications, StoredVerification::scenario, "verification", "verify", withheld);
    return new Results(
        compared,
        verified,
        timings == null ? null : currentPart(timings, withheld),
        withheld,
        suites,
        keep(proofs, StoredProof::scenario, "proof", "prove", withheld));
  }

  /** Verdicts and ratios rest on the first scenario. Each of the others has only its own rows. */
  private @Nullable StoredTimings currentPart(StoredTimings all, List<String> withheld) {
    List<StoredScenario> kept =
        keep(all.scenarios(), scenario -> scenario, "timing", "bench", withheld);
    if (!isCurrent(all.scenarios().get(0))) {
      return null;
    }
    Set<String> stale = new HashSet<>();
    all.scenarios().forEach(scenario -> stale.add(scenario.fingerprint()));
    kept.forEach(scenario -> stale.remove(scenario.fingerprint()));
    List<Timing> rows =
        all.results().timings().stream().filter(row -> !stale.contains(row.fingerprint())).toList();
    ObjectNode tree = StoredJson.MAPPER.valueToTree(all.results());
    tree.set("timings", StoredJson.MAPPER.valueToTree(rows));
    return new StoredTimings(
        kept, all.provenance(), StoredJson.MAPPER.convertValue(tree, BenchResults.class));
  }

  private <T> List<T> keep(
      List<T> parts,
      Function<T, StoredScenario> source,
      String noun,
      String command,
      List<String> withheld) {
    List<T> kept = new ArrayList<>();
    for (T part : parts) {
      StoredScenario scenario = source.apply(part);
      if (isCurrent(scenario)) {
        kept.add(part);
      } else {
        withheld.add(
            "The stored "
                + noun
                + " of "
                + scenario.id()
                + " is left out, because it was made from another version of that scenario. Run sidestep "
                + command
                + " again to replace it.");
      }
    }
    return kept;
  }

  private boolean isCurrent(StoredScenario scenario) {
    return scenario.fingerprint().equals(current.get(scenario.id()));
  }

  private Map<String, String> using(List<StoredScenario> scenarios) {
    Map<String, String> fingerprints = new TreeMap<>(current);
    scenarios.forEach(scenario -> fingerprints.put(scenario.id(), scenario.fingerprint()));
    return fingerprints;
  }

  private static <T> List<T> replace(
      List<T> old, List<T> added, Function<T, StoredScenario> source) {
    Map<String, T> parts = new LinkedHashMap<>();
    Stream.concat(added.stream(), old.stream())
        .forEach(part -> parts.putIfAbsent(source.apply(part).id(), part));
    return List.copyOf(parts.values());
  }

  static Archive read(Path file) throws IOException {
    Archive archive =
        StoredJson.read(file, FORMAT, Archive.class, "move it away, or use another folder");
    Optional<String> fault = ArchiveCheck.fault(archive);
    if (fault.isPresent()) {
      throw StoredJson.damaged(file, fault.get(), "move it away, or use another folder");
    }
    return archive;
  }

  /** This archive with each suite changed whose runs are read from the table. */
  Archive withLargeSuites(UnaryOperator<StoredSuite> change) {
    return new Archive(
        FORMAT,
        current,
        comparisons,
        verifications,
        timings,
        suites.stream().map(suite -> suite.runsInTable() ? change.apply(suite) : suite).toList(),
        proofs);
  }

  /** The comparison of a scenario, of whichever version. */
  public Optional<Comparison> comparison(String id) {
    return comparisons.stream().filter(one -> one.scenario().id().equals(id)).findFirst();
  }

  /** The suite with an id. */
  public Optional<StoredSuite> suite(String id) {
    return suites.stream().filter(one -> one.id().equals(id)).findFirst();
  }
}
