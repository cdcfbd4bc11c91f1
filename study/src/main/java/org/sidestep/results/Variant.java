package org.sidestep.results;

import com.fasterxml.jackson.annotation.JsonPropertyOrder;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A method with one set of options, and how it did on one scenario.
 *
 * @param id unique in a comparison, the same across scenarios, and safe as a file name or HTML id
 * @param label unique too, for people: {@code dcp}, or {@code dcp k=5} where options were asked for
 * @param options every effective value; a gain is the number that was used
 * @param tuned the options that the tuner chose; empty if it chose none
 * @param note the tuner's verdict, or the reason that the variant is not applicable or failed
 * @param runs one for each of {@link Comparison#starts} if it ran; otherwise empty
 * @param map over {@link Comparison#mapStarts}
 * @param samples over {@link Comparison#sampleStarts}
 * @param sensitivity one for each weight and each gain among its options
 * @param place the method's index among those that ship, which fixes its colour; -1 for a user's
 *     own
 * @param origin is written first, so that a reader knows whether the table has the runs
 */
@JsonPropertyOrder("origin")
public record Variant(
    String id,
    String label,
    String method,
    String description,
    Map<String, String> options,
    List<String> tuned,
    State state,
    String note,
    List<StoredRun> runs,
    @Nullable Survey map,
    @Nullable Survey samples,
    @Nullable StoredEquilibria equilibria,
    List<Sensitivity> sensitivity,
    @Added("-1") int place,
    @Added("{'model': '', 'code': '', 'settings': {}, 'tuned_on': '', 'rows': '', 'command': ''}")
        Origin origin) {

  /** Whether a variant was run. */
  public enum State {
    /** It was, whatever the outcomes. */
    RAN,
    /** The method does not apply to the scenario. */
    NOT_APPLICABLE,
    /** The method could not make a controller. */
    FAILED
  }

  /** The survey over {@link Comparison#population}, from which shares and costs are quoted. */
  public @Nullable Survey survey() {
    return samples != null ? samples : map;
  }

  /** The map, if it is not the survey, and so has runs that are in no share. */
  public @Nullable Survey extraMap() {
    return samples != null ? map : null;
  }

  /** The number of listed runs with a verdict. */
  public int listed(String verdict) {
    return (int) runs.stream().map(StoredRun::verdict).filter(verdict::equals).count();
  }

  /** This variant with other runs. */
  public Variant withRuns(List<StoredRun> other) {
    return new Variant(
        id,
        label,
        method,
        description,
        options,
        tuned,
        state,
        note,
        other,
        map,
        samples,
        equilibria,
        sensitivity,
        place,
        origin);
  }

  /** This variant with what was found from other starts than the listed ones. */
  public Variant withStudies(
      Survey onMap, @Nullable Survey sampled, StoredEquilibria found, List<Sensitivity> varied) {
    return new Variant(
        id,
        label,
        method,
        description,
        options,
        tuned,
        state,
        note,
        runs,
        onMap,
        sampled,
        found,
        varied,
        place,
        origin);
  }
}
