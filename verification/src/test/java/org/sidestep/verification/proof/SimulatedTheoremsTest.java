package org.sidestep.verification.proof;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.sidestep.control.Controller;
import org.sidestep.control.Method;
import org.sidestep.control.Status;
import org.sidestep.dcp.Dcp;
import org.sidestep.dcp.DcpNaive;
import org.sidestep.scenario.Scenario;

/**
 * Runs Euler steps against each theorem that is stated of random problems with kinks. {@code
 * -Dsidestep.problems=N} tries more and prints the counts, and {@code -Dsidestep.boxes=N} gives
 * each proof more work.
 */
class SimulatedTheoremsTest {
  private static final int PROBLEMS = Integer.getInteger("sidestep.problems", 24);
  private static final long SEED = Long.getLong("sidestep.seed", 1);
  private static final int BOXES = Integer.getInteger("sidestep.boxes", 6000);
  private static final int STARTS = 6;

  /** The longest step, in time and in distance. */
  private static final double STEP = 2e-3;

  private static final int STEPS = 12_000;

  /** How far steps of that length may stray over a boundary. */
  private static final double STRAY = 0.02;

  /** A run rests if it stays within a few steps of one state for this long. */
  private static final double REST = 4;

  private enum Theorem {
    SAFETY("Safety:"),
    MERGED_SAFETY("Safety:"),
    LAW("The DCP law:"),
    INTERIOR("No interior equilibrium:"),
    STABLE("No stable equilibrium but the goal:");

    private final String title;

    Theorem(String title) {
      this.title = title;
    }

    boolean isStatedBy(Proof proof) {
      return proof.conclusion().theorems().stream()
          .filter(text -> this != MERGED_SAFETY || !text.contains("of each barrier"))
          .anyMatch(text -> text.startsWith(title));
    }
  }

  @Test
  void noRunContradictsATheorem() {
    Map<Theorem, Integer> stated = new EnumMap<>(Theorem.class);
    Map<Theorem, Integer> rightlyWithheld = new EnumMap<>(Theorem.class);
    List<String> contradictions = new ArrayList<>();
    SplittableRandom random = new SplittableRandom(SEED);
    for (int count = 0; count < PROBLEMS; count++) {
      // Half have a goal, since two of the theorems need one.
      KinkedProblem.Family family =
          List.of(KinkedProblem.Family.values()).get(Math.min(count % 6, 3));
      KinkedProblem problem = new KinkedProblem(family, random.nextLong());
      Scenario scenario = Scenario.parse(problem.text(), "kinked.toml");
      Proof proof = ProverTest.prove(scenario, OptionalDouble.of(problem.gain), BOXES);
      Set<Theorem> broken = brokenByRuns(problem, scenario, random.split());
      for (Theorem theorem : Theorem.values()) {
        if (theorem.isStatedBy(proof)) {
          stated.merge(theorem, 1, Integer::sum);
          if (broken.contains(theorem)) {
            contradictions.add(theorem + " with k = " + problem.gain + " of\n" + problem.text());
          }
        } else if (broken.contains(theorem)) {
          rightlyWithheld.merge(theorem, 1, Integer::sum);
        }
      }
    }
    if (System.getProperty("sidestep.problems") != null) {
      System.out.printf(
          "%d problems; stated %s; contradicted %d; withheld and broken by a run %s%n",
          PROBLEMS, stated, contradictions.size(), rightlyWithheld);
    }

    assertThat(contradictions).isEmpty();
    assertThat(stated).containsKeys(Theorem.values());
    // The runs can tell a false theorem from a true one.
    assertThat(rightlyWithheld).containsKeys(Theorem.SAFETY, Theorem.INTERIOR, Theorem.STABLE);
  }

  private static Set<Theorem> brokenByRuns(
      KinkedProblem problem, Scenario scenario, SplittableRandom random) {
    Method qp =
        Method.installed().stream()
            .filter(method -> method.name().equals("cbf-qp"))
            .findFirst()
            .orElseThrow();
    Controller each = scenario.design(qp).controller();
    Controller merging =
        (problem.inputs() == 2
                ? scenario.design(new Dcp()).with("k", problem.gain)
                : scenario.design(new DcpNaive()))
            .controller();
    Set<Theorem> broken = EnumSet.noneOf(Theorem.class);
    for (int tries = 0, runs = 0; runs < STARTS && tries < 200; tries++) {
      double[] start = random.doubles(2, -2, 2).toArray();
      if (problem.margin(start, true) > 0) {
        run(problem, each, false, start.clone(), broken);
        run(problem, merging, true, start, broken);
        runs++;
      }
    }
    return broken;
  }

  /** Steps from z until the run leaves the region, arrives or breaks a theorem, which is noted. */
  private static void run(
      KinkedProblem problem, Controller law, boolean merged, double[] z, Set<Theorem> broken) {
    boolean hasGoal = problem.family == KinkedProblem.Family.GOAL;
    double[] u = new double[problem.inputs()];
    double[] anchor = z.clone();
    double stayed = 0;
    for (int step = 0; step < STEPS && Math.max(Math.abs(z[0]), Math.abs(z[1])) < 2; step++) {
      if (hasGoal && Math.hypot(z[0], z[1]) < 0.1) {
        return;
      }
      if (problem.leastBarrier(z) < -STRAY) {
        broken.add(merged ? Theorem.MERGED_SAFETY : Theorem.SAFETY);
        return;
      }
      if (law.control(problem.state(z), u) != Status.OK) {
        if (problem.margin(z, merged) > 0) {
          broken.add(merged ? Theorem.LAW : Theorem.SAFETY);
        }
        return;
      }
      if (stayed > REST) {
        if (hasGoal && merged) {
          broken.add(Theorem.STABLE);
          if (problem.margin(z, true) > STRAY) {
            broken.add(Theorem.INTERIOR);
          }
        }
        return;
      }
      double[] velocity = problem.velocity(z, u);
      double dt = STEP / Math.max(1, Math.hypot(velocity[0], velocity[1]));
      z[0] += dt * velocity[0];
      z[1] += dt * velocity[1];
      stayed += dt;
      if (Math.hypot(z[0] - anchor[0], z[1] - anchor[1]) > 3 * STEP) {
        anchor = z.clone();
        stayed = 0;
      }
    }
  }
}
