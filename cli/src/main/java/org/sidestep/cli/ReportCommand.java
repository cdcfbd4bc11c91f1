package org.sidestep.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.function.UnaryOperator;
import org.sidestep.results.Store;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
    name = "report",
    description = "Draws the report again from stored results.",
    footer = {"%nExample:", "  sidestep report results"})
final class ReportCommand extends Subcommand {
  @Parameters(
      paramLabel = "DIR",
      arity = "0..1",
      description = "A folder that compare, verify or bench wrote. Default: ${DEFAULT-VALUE}.")
  private Path folder = Path.of("results");

  @Override
  public Integer call() throws IOException {
    Output.requireResults(folder);
    Output.publish(Store.open(folder), UnaryOperator.identity(), console());
    Path page = folder.resolve(Store.PAGE);
    answer(
        new JsonDocument().put("report", page.toString()),
        () -> console().print("Report: " + page));
    return Main.DONE;
  }
}
