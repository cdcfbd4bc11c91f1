package example;

import org.sidestep.control.Design;
import org.sidestep.dcp.Dcp;
import org.sidestep.scenario.Scenario;
import org.sidestep.simulation.Outcome;
import org.sidestep.simulation.Run;
import org.sidestep.simulation.Simulator;
import org.sidestep.sweep.Starts;
import org.sidestep.sweep.Sweep;
import org.sidestep.sweep.Tally;
import org.sidestep.tuning.Tuner;

/** Lets the tuner choose the gain, then runs one start and a grid of them. */
public final class TuneAndSimulate {
  private TuneAndSimulate() {}

  public static void main(String[] arguments) {
    Scenario scenario = Scenario.shipped("pillars");
    Design design = Tuner.resolve(scenario.design(new Dcp()), scenario.study());
    Run run = Simulator.of(design, scenario.study()).run(new double[] {1.2, 8});
    Tally tally =
        Sweep.of(design, scenario.study()).run(Starts.grid(design.problem().region(), 20));
    System.out.println("k = " + design.options().number("k") + ": " + run.outcome().label());
    System.out.println(tally.count(Outcome.GOAL) + " of " + tally.starts() + " arrive");
  }
}
