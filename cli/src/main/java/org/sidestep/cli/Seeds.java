package org.sidestep.cli;

import java.util.stream.Stream;
import org.sidestep.scenario.Scenario;
import picocli.CommandLine;

/** The flag that repeats what is random. */
final class Seeds {
  private static final int MOST = 10_000;

  @CommandLine.Option(
      names = "--seeds",
      order = 35,
      paramLabel = "N",
      description =
          "Where the plant or the method is random, run each start with N seeds, from --seed up. Default: ${DEFAULT-VALUE}.")
  private int seeds = 1;

  int count() {
    return NumberArguments.bounded("--seeds", seeds, 1, MOST);
  }

  /**
   * Copies of one run would only make the intervals look narrower, so none is made.
   *
   * @param random whether a method is random, and the command repeats its runs
   */
  void warnIfUnused(Stream<Scenario> scenarios, boolean random, Console console) {
    if (seeds > 1
        && !random
        && scenarios.noneMatch(scenario -> scenario.truth().withScale(1).isRandom())) {
      console.warn(
          "--seeds has no effect: no [truth] has noise or a random disturbance, so each start is run once. A suite or a sweep also repeats a method that declares itself random");
    }
  }
}
