package org.sidestep.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.sidestep.control.Design;
import org.sidestep.scenario.Scenario;

/** Counts how often the simulator agrees with a {@link FixedStepRun}, and prints where not. */
final class FixedStepComparison {
  private static final double COARSEST_STEP = 2e-4;
  private static final int REFINEMENTS = 4;

  private enum Agreement {
    AGREES,
    WRONG,
    UNCERTAIN,
    /** The finest two references disagree with the run and with each other. */
    NO_REFERENCE
  }

  private final Map<Agreement, Integer> counts = new TreeMap<>();
  private final Map<String, Integer> outcomes = new TreeMap<>();
  private int runs;

  /** Compares one run of a problem whose features have about this length and time. */
  void add(
      String name, Scenario scenario, Design design, double[] start, double length, double time) {
    Run run = Simulator.of(design, scenario.study()).withTruth(scenario.truth(), 0).run(start);
    FixedStepRun simulated = FixedStepRun.of(run, scenario.study());
    double horizon = scenario.study().horizon();
    List<FixedStepRun> references = new ArrayList<>();
    Agreement agreement = run.certain() ? Agreement.WRONG : Agreement.UNCERTAIN;
    // The step is shortened until it agrees with the run, or is as short as can be afforded.
    for (int level = 0; level <= REFINEMENTS && agreement == Agreement.WRONG; level++) {
      double step = Math.scalb(COARSEST_STEP, -2 * level);
      FixedStepRun reference = FixedStepRun.of(scenario, design, start, step * time, step);
      references.add(reference);
      if (simulated.agrees(reference, 0.01, horizon, length / 100)) {
        agreement = Agreement.AGREES;
      } else if (level == REFINEMENTS
          && !reference.agrees(references.get(level - 1), 0.005, horizon, length / 200)) {
        agreement = Agreement.NO_REFERENCE;
      }
    }
    runs++;
    counts.merge(agreement, 1, Integer::sum);
    outcomes.merge(run.outcome().label(), 1, Integer::sum);
    if (agreement != Agreement.AGREES) {
      System.out.printf("%s, %s: %s; fixed steps: %s%n", agreement, name, run, references);
    }
  }

  /** No certain run may be wrong, and over 99% must be certain and confirmed. */
  void assertAgreement() {
    System.out.println(counts + " " + outcomes);
    assertThat(counts).doesNotContainKey(Agreement.WRONG);
    assertThat(100 * counts.getOrDefault(Agreement.AGREES, 0)).isGreaterThan(99 * runs);
  }
}
