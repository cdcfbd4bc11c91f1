package org.sidestep.cli;

import java.util.EnumSet;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.sidestep.compare.ComparisonPlan;
import org.sidestep.compare.ComparisonPlan.StartCount;
import org.sidestep.suite.Suite;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;

/** The flags that say how thorough a comparison is. */
final class PlanFlags {
  /** Every start of a map is stored and drawn, unlike those of a sweep. */
  private static final int FINEST_GRID = 500;

  @CommandLine.Option(
      names = "--grid",
      order = 4,
      paramLabel = "N",
      description =
          "Cells along each axis of the maps. Default: ${DEFAULT-VALUE}, or fewer where runs are costly.")
  private int grid = 20;

  @CommandLine.Option(
      names = "--samples",
      order = 5,
      paramLabel = "N",
      description =
          "Starts sampled from a box that a map cannot cover. Default: ${DEFAULT-VALUE}. In a suite, starts beside the listed ones.")
  private int samples = 256;

  @CommandLine.Option(
      names = "--sensitivity-grid",
      order = 6,
      paramLabel = "N",
      description =
          "Cells along each axis for the sweeps over weights and gains; 0 leaves them out. Default: ${DEFAULT-VALUE}.")
  private int sensitivityGrid = 8;

  @CommandLine.Option(
      names = "--weight-range",
      order = 7,
      paramLabel = "F",
      description = "Vary each weight from 1/F to F times its value. Default: ${DEFAULT-VALUE}.")
  private int weightRange = 100;

  @CommandLine.Option(
      names = "--no-kkt",
      order = 8,
      description = "Use each method's own solver for the maps too, not its closed form.")
  private boolean ownSolvers;

  @Mixin private IntegratorFlags integrator = new IntegratorFlags();
  @Mixin private Seeds seeds = new Seeds();
  @Mixin private Threads threads = new Threads();

  Seeds seeds() {
    return seeds;
  }

  /**
   * The plan.
   *
   * @param typed whether the user gave a flag
   */
  ComparisonPlan plan(boolean inSuite, Predicate<String> typed, Map<String, String> leftOut) {
    Set<StartCount> reducible = EnumSet.allOf(StartCount.class);
    reducible.removeIf(
        count -> typed.test("--" + count.name().toLowerCase(Locale.ROOT).replace('_', '-')));
    return new ComparisonPlan(
        NumberArguments.bounded("--grid", grid, 1, FINEST_GRID),
        NumberArguments.bounded(
            "--samples",
            samples,
            inSuite ? 0 : 1,
            inSuite ? Suite.MOST_SAMPLES : FINEST_GRID * FINEST_GRID),
        NumberArguments.bounded("--sensitivity-grid", sensitivityGrid, 0, FINEST_GRID),
        NumberArguments.bounded("--weight-range", weightRange, 2, 1_000_000),
        !ownSolvers,
        integrator.integration(),
        threads.count(),
        integrator.seed(),
        seeds.count(),
        integrator.metrics(),
        leftOut,
        reducible);
  }
}
