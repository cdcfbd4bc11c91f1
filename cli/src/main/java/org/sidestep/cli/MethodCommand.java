package org.sidestep.cli;

import java.io.IOException;
import org.sidestep.compare.MethodVariant;
import org.sidestep.scenario.Scenario;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** A command that works on one method and one scenario. */
abstract class MethodCommand extends Subcommand {
  @Parameters(paramLabel = "SCENARIO", description = SelectedMethod.SCENARIO_HELP)
  String name = "";

  @CommandLine.Option(
      names = "--method",
      order = 1,
      paramLabel = "M",
      description = "The method; 'sidestep list' shows them. Default: ${DEFAULT-VALUE}.")
  private String method = "dcp";

  @Mixin private ScenarioFlags setup = new ScenarioFlags();

  @Mixin private Threads threads = new Threads();

  @Mixin private TuningSource source = new TuningSource();

  final int threads() {
    return threads.count();
  }

  /** The method on a scenario, tuned if it needs to be. */
  final SelectedMethod select(Scenario scenario, MethodVariant variant) throws IOException {
    return source.select(scenario, variant, console(), threads());
  }

  final Scenario scenario() throws IOException {
    return setup.scenario(name, console());
  }

  final MethodVariant variant() throws IOException {
    return setup.selection().one(method);
  }
}
