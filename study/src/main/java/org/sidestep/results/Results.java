package org.sidestep.results;

import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Everything that a report is drawn from. Parts with the same scenario id have the same
 * fingerprint.
 *
 * @param withheld a sentence for each stored part that is left out because it was made from another
 *     version of its scenario
 */
public record Results(
    List<Comparison> comparisons,
    List<StoredVerification> verifications,
    @Nullable StoredTimings timings,
    List<String> withheld,
    List<StoredSuite> suites,
    List<StoredProof> proofs) {
  /** A sentence, if not all the comparisons and suites were run by one version of Sidestep. */
  public Optional<String> mixedVersions() {
    Map<String, Set<String>> ids = new LinkedHashMap<>();
    BiConsumer<Comparison, String> note =
        (one, id) ->
            ids.computeIfAbsent(one.settings().engine(), key -> new LinkedHashSet<>()).add(id);
    comparisons.forEach(one -> note.accept(one, one.scenario().id()));
    suites.forEach(
        suite -> suite.scenarios().forEach(one -> note.accept(one, "the suite " + suite.id())));
    return ids.size() < 2
        ? Optional.empty()
        : Optional.of(
            ids.values().stream()
                .map(group -> String.join(", ", group))
                .collect(
                    Collectors.joining(
                        "; another ran ",
                        "These results are from different versions of Sidestep, whose figures can differ. One ran ",
                        ".")));
  }
}
