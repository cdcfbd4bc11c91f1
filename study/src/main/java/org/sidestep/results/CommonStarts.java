package org.sidestep.results;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.descriptive.rank.Median;

/**
 * The starts over which costs can be compared: those from which every variant in a cohort arrives.
 *
 * <p>A variant that hardly ever arrives would leave a few easy starts, or none, to stand for all.
 * So it joins the cohort only if it arrives from at least a tenth as many starts as the best
 * variant, and shares a start with the variants that arrive more often. One that drives through
 * obstacles would leave only the starts with none in the way. So its unsafe runs may also exceed
 * the best variant's by no more than a tenth of the starts. The others get no costs.
 *
 * @param variants the ids of the cohort, in the comparison's order
 * @param starts indices into {@link Comparison#population}
 */
public record CommonStarts(List<String> variants, List<Integer> starts) {
  private static final int BEST_TO_WORST = 10;
  private static final String UNSAFE = "unsafe";

  private record VariantSurvey(String id, Survey survey) {}

  /** The cohort of a comparison, and its starts. Both are empty if nothing arrives. */
  public static CommonStarts of(Comparison comparison) {
    List<VariantSurvey> surveys = new ArrayList<>();
    for (Variant variant : comparison.variants()) {
      Survey survey = variant.survey();
      if (survey != null && survey.arrivals() > 0) {
        surveys.add(new VariantSurvey(variant.id(), survey));
      }
    }
    if (surveys.isEmpty()) {
      return new CommonStarts(List.of(), List.of());
    }
    surveys.sort(Comparator.comparingInt(one -> -one.survey().arrivals()));
    Survey best = surveys.get(0).survey();
    int population = comparison.population().points().size();
    List<String> cohort = new ArrayList<>();
    List<Integer> starts = IntStream.range(0, population).boxed().toList();
    for (VariantSurvey one : surveys) {
      List<Integer> shared = starts.stream().filter(one.survey()::arrived).toList();
      int moreUnsafe = one.survey().count(UNSAFE) - best.count(UNSAFE);
      if (one.survey().arrivals() * (long) BEST_TO_WORST >= best.arrivals()
          && moreUnsafe * (long) BEST_TO_WORST <= population
          && !shared.isEmpty()) {
        cohort.add(one.id());
        starts = shared;
      }
    }
    return new CommonStarts(
        comparison.variants().stream().map(Variant::id).filter(cohort::contains).toList(), starts);
  }

  /**
   * The median of one of a survey's columns over these starts; NaN if there are none, or one has no
   * value.
   */
  public double median(List<Double> column) {
    double[] values =
        starts.stream().mapToDouble(i -> column.isEmpty() ? Double.NaN : column.get(i)).toArray();
    // Median passes over a NaN, which would leave other starts for this method than for the rest.
    return Arrays.stream(values).anyMatch(Double::isNaN)
        ? Double.NaN
        : new Median().evaluate(values);
  }
}
