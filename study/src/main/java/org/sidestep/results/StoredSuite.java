package org.sidestep.results;

import com.fasterxml.jackson.annotation.JsonPropertyOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Every variant on each scenario of a suite. {@link SuiteRanking} sums it up.
 *
 * @param id unique in a folder, and safe as a file name or an HTML id
 * @param credit whose the problems are, and their licence; or empty
 * @param caveat what the results must not be taken to show; or empty
 * @param scenarios each has a run from each of its starts for each variant, and no surveys or
 *     equilibria. Only the runs from the first start have traces
 * @param referenceLengths the length of the suite's own path, by scenario id
 * @param leftOut the reason for each method that was not entered, by its name
 * @param notes sentences on how it was run
 * @param members the fingerprint of each of the suite's scenarios, run or not, by id and in order.
 *     Empty in older results
 * @param shards null unless it was run in shards
 * @param runsInTable whether its runs are too many to hold in memory, and are read from the {@link
 *     RunTable}. It is written first, so that a reader knows to pass over their copy in {@code
 *     results.json}
 */
@JsonPropertyOrder(RecordReader.RUNS_IN_TABLE)
public record StoredSuite(
    String id,
    String name,
    String description,
    String credit,
    String caveat,
    Provenance provenance,
    List<Comparison> scenarios,
    Map<String, Double> referenceLengths,
    Map<String, String> leftOut,
    List<String> notes,
    @Added("{}") Map<String, String> members,
    @Added("null") @Nullable Shards shards,
    @Added("false") boolean runsInTable) {

  /** The most runs of a suite that are held in memory. */
  static final int MOST_HELD_RUNS = 200_000;

  /**
   * The parts into which a command was divided.
   *
   * @param work a digest of what was divided
   * @param missing the parts that have not been run
   */
  public record Shards(String work, int count, List<Integer> missing) {}

  /** This suite with other scenarios. */
  public StoredSuite with(
      List<Comparison> other, Map<String, String> absent, @Nullable Shards parts) {
    long runs =
        other.stream().mapToLong(one -> (long) one.starts().size() * one.variants().size()).sum();
    return new StoredSuite(
        id,
        name,
        description,
        credit,
        caveat,
        provenance,
        other,
        referenceLengths,
        absent,
        notes,
        members,
        parts,
        (runsInTable || runs > MOST_HELD_RUNS) && !members.isEmpty());
  }

  /** This suite with other runs for each variant that ran. */
  StoredSuite withRuns(Function<Comparison, Function<Variant, List<StoredRun>>> runs) {
    List<Comparison> changed = new ArrayList<>();
    for (Comparison one : scenarios) {
      Function<Variant, List<StoredRun>> own = runs.apply(one);
      changed.add(
          one.withVariants(
              one.variants().stream()
                  .map(v -> v.state() == Variant.State.RAN ? v.withRuns(own.apply(v)) : v)
                  .toList(),
              one.geometry()));
    }
    return with(changed, leftOut, shards);
  }

  /** This suite under another id and name. */
  public StoredSuite named(String newId, String newName) {
    return new StoredSuite(
        newId,
        newName,
        description,
        credit,
        caveat,
        provenance,
        scenarios,
        referenceLengths,
        leftOut,
        notes,
        members,
        shards,
        runsInTable);
  }

  /** Its notes, and those that follow from what it holds. */
  public List<String> remarks() {
    List<String> remarks = new ArrayList<>(notes);
    if (scenarios.size() < members.size()) {
      remarks.add(
          "Only "
              + scenarios.size()
              + " of the suite's "
              + members.size()
              + " scenarios are ranked.");
    }
    List<String> repeated =
        scenarios.stream()
            .filter(one -> one.settings().seeds().size() > 1)
            .map(one -> one.scenario().id() + " (" + one.settings().seeds().size() + ")")
            .toList();
    if (!repeated.isEmpty()) {
      remarks.add(
          "Where the plant or a method is random, each start is a problem once for each seed: "
              + String.join(", ", repeated)
              + ".");
    }
    return remarks;
  }
}
