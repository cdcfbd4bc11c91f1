package org.sidestep.merge;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.sidestep.InputException;
import org.sidestep.results.Archive;
import org.sidestep.results.Comparison;
import org.sidestep.results.Results;
import org.sidestep.results.RunTable;
import org.sidestep.results.Store;
import org.sidestep.results.StoredSuite;
import org.sidestep.results.StoredTimings;
import org.sidestep.results.Variant;

/** Joins folders of results, which must agree wherever they overlap. It runs nothing. */
public final class FolderMerge {
  private record SourceFolder(Path path, Archive archive) {}

  private final List<SourceFolder> sources = new ArrayList<>();

  /**
   * Reads and checks some folders, and changes nothing.
   *
   * @param out the folder that will be added to, which need not exist
   * @throws InputException if one has no results or is damaged, or if two disagree
   */
  public FolderMerge(List<Path> folders, Path out) throws IOException {
    Set<Path> seen = new HashSet<>();
    for (Path folder : folders) {
      if (!Files.exists(folder.resolve(Store.RESULTS))) {
        throw new InputException(
            "there is no "
                + folder.resolve(Store.RESULTS)
                + (Files.exists(folder.resolve(RunTable.FOLDER))
                    ? "; its command was interrupted or had --no-report, so give it again"
                    : ""));
      }
      if (seen.add(folder.toRealPath()) && !(Files.exists(out) && Files.isSameFile(folder, out))) {
        sources.add(new SourceFolder(folder, Store.read(folder)));
      }
    }
    List<SourceFolder> all = new ArrayList<>(List.of(new SourceFolder(out, Store.read(out))));
    for (SourceFolder source : sources) {
      all.forEach(other -> requireAgreement(other, source));
      all.add(source);
    }
    all.forEach(source -> new RunTable(source.path).check());
  }

  /** Copies the rows into a table. */
  public void copyRows(RunTable table) throws IOException {
    for (SourceFolder source : sources) {
      table.addAll(new RunTable(source.path));
    }
  }

  /** An archive with the folders' results added. Its table must have their rows. */
  public Archive addTo(Archive archive, RunTable table) {
    Accumulator accumulator = new Accumulator(table, true);
    Archive joined = archive;
    for (SourceFolder source : sources) {
      Results results = source.archive.results();
      joined =
          accumulator
              .withComparisons(joined, results.comparisons())
              .withVerifications(results.verifications())
              .withProofs(results.proofs());
      StoredTimings timings = results.timings();
      joined = timings == null ? joined : joined.withTimings(timings);
      for (int i = results.suites().size() - 1; i >= 0; i--) {
        joined = accumulator.withSuite(joined, results.suites().get(i));
      }
    }
    return joined;
  }

  /** A sentence for each part that its own folder withholds, and that is not taken. */
  public List<String> withheld() {
    return sources.stream()
        .flatMap(
            source ->
                source.archive.results().withheld().stream().map(why -> source.path + ": " + why))
        .toList();
  }

  private static void requireAgreement(SourceFolder a, SourceFolder b) {
    BiConsumer<String, Optional<String>> require =
        (place, difference) -> {
          if (difference.isPresent()) {
            throw new InputException(
                a.path
                    + " and "
                    + b.path
                    + " cannot be merged. On "
                    + place
                    + ", "
                    + difference.get()
                    + ". Nothing was changed");
          }
        };
    for (Comparison one : a.archive.results().comparisons()) {
      b.archive.results().comparisons().stream()
          .filter(other -> other.scenario().id().equals(one.scenario().id()))
          .forEach(other -> requireAgreement(one.scenario().id(), one, other, require));
    }
    a.archive
        .current()
        .forEach(
            (id, fingerprint) ->
                require.accept(
                    id,
                    Disagreement.of(
                        "the scenario's fingerprint",
                        fingerprint,
                        b.archive.current().getOrDefault(id, fingerprint))));
    for (StoredSuite suite : a.archive.suites()) {
      b.archive.suite(suite.id()).ifPresent(other -> requireAgreement(suite, other, require));
    }
  }

  private static void requireAgreement(
      StoredSuite a, StoredSuite b, BiConsumer<String, Optional<String>> require) {
    String suite = "the suite " + a.id();
    for (Comparison one : a.scenarios()) {
      Accumulator.find(b, one.scenario().id())
          .ifPresent(
              other -> requireAgreement(one.scenario().id() + " of " + suite, one, other, require));
    }
    if (a.members().isEmpty() && a.equals(b)) {
      return;
    }
    // They may have run different scenarios of it.
    for (Comparison one : a.scenarios()) {
      for (Comparison other : b.scenarios()) {
        require.accept(suite, Disagreement.setup(one, other));
        one.variants()
            .forEach(
                variant ->
                    other
                        .variant(variant.label())
                        .ifPresent(
                            twin ->
                                require.accept(
                                    variant.label() + " in " + suite,
                                    Disagreement.method(variant, twin))));
      }
    }
    for (String id :
        Stream.concat(a.members().keySet().stream(), b.members().keySet().stream()).toList()) {
      require.accept(
          id + " of " + suite,
          Disagreement.of(
              "the scenario's fingerprint",
              a.members().getOrDefault(id, ""),
              b.members().getOrDefault(id, "")));
    }
  }

  private static void requireAgreement(
      String place, Comparison a, Comparison b, BiConsumer<String, Optional<String>> require) {
    // Only one of them may have had a random method, and so a use for seeds.
    require.accept(
        place,
        Disagreement.scenario(a, b)
            .or(() -> Disagreement.starts(a.withSeedsOf(b), b.withSeedsOf(a))));
    b.variants()
        .forEach(
            variant ->
                require.accept(variant.label() + " in " + place, Disagreement.tuning(variant, a)));
    for (Variant variant : a.variants()) {
      require.accept(variant.label() + " in " + place, Disagreement.tuning(variant, b));
      b.variant(variant.label())
          .ifPresent(
              other ->
                  require.accept(
                      variant.label() + " in " + place,
                      Disagreement.variant(variant, other)
                          .or(
                              () ->
                                  variant.origin().rows().isEmpty()
                                          || other.origin().rows().isEmpty()
                                          || variant.origin().rows().equals(other.origin().rows())
                                      ? Optional.empty()
                                      : Optional.of("they differ in --metric"))));
    }
  }
}
