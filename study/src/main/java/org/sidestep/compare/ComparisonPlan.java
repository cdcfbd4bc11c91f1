package org.sidestep.compare;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.ToIntFunction;
import org.sidestep.internal.text.Decimals;
import org.sidestep.results.Comparison;
import org.sidestep.results.RunSettings;
import org.sidestep.results.StoredStarts;
import org.sidestep.results.metric.Metric;
import org.sidestep.results.metric.Metrics;
import org.sidestep.simulation.Integration;

/**
 * How thorough a comparison is. Immutable.
 *
 * @param grid cells along each axis of a map
 * @param samples starts sampled from a box that a map does not cover
 * @param sensitivityGrid as {@code grid}, for the sweeps over weights and gains; 0 leaves them out
 * @param weightRange the factor by which each weight is varied, each way
 * @param closedForms whether surveys use a method's fastest solver, where it offers several
 * @param seed fixes whatever is random in the real plant
 * @param seeds how many seeds, from that one up, each start on a random plant is run with
 * @param metrics those that are measured
 * @param leftOut the reason for each method that is not entered, by its name
 * @param reducible the numbers that may be lowered for a scenario whose runs are costly
 */
public record ComparisonPlan(
    int grid,
    int samples,
    int sensitivityGrid,
    double weightRange,
    boolean closedForms,
    Integration integration,
    int threads,
    long seed,
    int seeds,
    List<Metric> metrics,
    Map<String, String> leftOut,
    Set<StartCount> reducible) {
  /** One of the plan's three numbers of starts. */
  public enum StartCount {
    GRID,
    SAMPLES,
    SENSITIVITY_GRID
  }

  private static final int COARSEST_GRID = 6;
  private static final int FEWEST_SAMPLES = 32;
  private static final int COARSEST_SENSITIVITY_GRID = 3;

  /** A plan with the seed 1, which leaves no method out and is never reduced. */
  public ComparisonPlan(
      int grid,
      int samples,
      int sensitivityGrid,
      double weightRange,
      boolean closedForms,
      Integration integration,
      int threads) {
    this(
        grid,
        samples,
        sensitivityGrid,
        weightRange,
        closedForms,
        integration,
        threads,
        1,
        1,
        Metrics.including(List.of()),
        Map.of(),
        Set.of());
  }

  /** This plan with about a fraction of its starts, where they are reducible. */
  ComparisonPlan reduced(double fraction) {
    return withStarts(
        reduced(StartCount.GRID, grid, Math.sqrt(fraction), COARSEST_GRID),
        reduced(StartCount.SAMPLES, samples, fraction, FEWEST_SAMPLES),
        reduced(
            StartCount.SENSITIVITY_GRID,
            sensitivityGrid,
            Math.sqrt(fraction),
            COARSEST_SENSITIVITY_GRID));
  }

  /** This plan with the numbers of starts that a comparison had. */
  ComparisonPlan withStartsOf(Comparison earlier) {
    ToIntFunction<StoredStarts> tried = starts -> starts.points().size() + starts.skipped();
    StoredStarts sampled = earlier.sampleStarts();
    StoredStarts coarse = earlier.sensitivityStarts();
    return sampled == null
        ? withStarts(earlier.mapStarts().cells(), samples, coarse.cells())
        : withStarts(
            earlier.mapStarts().cells(),
            tried.applyAsInt(sampled),
            (int) Math.round(Math.sqrt(tried.applyAsInt(coarse))));
  }

  private ComparisonPlan withStarts(int cells, int sampled, int coarseCells) {
    return new ComparisonPlan(
        cells,
        sampled,
        coarseCells,
        weightRange,
        closedForms,
        integration,
        threads,
        seed,
        seeds,
        metrics,
        leftOut,
        reducible);
  }

  /**
   * What the runs on a scenario share. A suite has no use for the numbers of starts.
   *
   * @param random whether each start is run with each seed
   */
  public RunSettings settings(boolean random, boolean inSuite) {
    String flags =
        (inSuite
                ? ""
                : " --grid %s --samples %s --sensitivity-grid %s --weight-range %s"
                    .formatted(grid, samples, sensitivityGrid, Decimals.format(weightRange)))
            + (closedForms ? "" : " --no-kkt");
    return new RunSettings(Engine.digest(), RunMaker.seeds(random, seed, seeds), flags.strip());
  }

  private int reduced(StartCount which, int count, double factor, int least) {
    return reducible.contains(which)
        ? Math.min(count, Math.max(least, (int) Math.round(count * factor)))
        : count;
  }

  /** The integrator and its tolerance, in words. */
  public String integrator() {
    String fineness =
        integration.scheme() == Integration.Scheme.RK4
            ? "step " + Decimals.format(integration.step())
            : "relative accuracy " + Decimals.format(integration.accuracy());
    return integration.scheme().label()
        + ", "
        + fineness
        + ", at most "
        + integration.budget()
        + " evaluations a run";
  }
}
