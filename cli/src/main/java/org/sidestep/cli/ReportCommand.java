package org.sidestep.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.sidestep.results.AtomicFiles;
import org.sidestep.results.DataFiles;
import org.sidestep.results.Results;
import org.sidestep.results.Store;
import picocli.CommandLine;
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

  @CommandLine.Option(
      names = "--csv",
      paramLabel = "FILE",
      description = "Also write a row for each run of each suite, however many there are.")
  private @Nullable Path csv;

  @Override
  public Integer call() throws IOException {
    Output.requireResults(folder);
    if (csv != null) {
      CsvStream.requireWritable(csv, folder.resolve(Store.RESULTS).toString(), null);
    }
    Results results = Output.publish(Store.open(folder), UnaryOperator.identity(), console());
    if (csv != null) {
      AtomicFiles.write(csv, out -> DataFiles.writeRuns(results.suites(), out));
    }
    Path page = folder.resolve(Store.PAGE);
    answer(
        new JsonDocument().put("report", page.toString()),
        () -> console().print("Report: " + page));
    return Main.DONE;
  }
}
