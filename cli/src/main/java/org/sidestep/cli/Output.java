package org.sidestep.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.UnaryOperator;
import org.sidestep.InputException;
import org.sidestep.report.Report;
import org.sidestep.results.Archive;
import org.sidestep.results.Results;
import org.sidestep.results.Store;
import picocli.CommandLine;

/** The flag that names the folder of results, and the last step of each command that adds to it. */
final class Output {
  @CommandLine.Option(
      names = "--out",
      order = 10,
      paramLabel = "DIR",
      description = "The folder of results to add to. Default: ${DEFAULT-VALUE}.")
  private Path folder = Path.of("results");

  /** Call it before the work, since it refuses a folder that cannot take the results. */
  Store open() throws IOException {
    return Store.open(folder);
  }

  /** What is stored in a folder that must hold results. */
  static Archive requireResults(Path folder) throws IOException {
    if (!Files.exists(folder.resolve(Store.RESULTS))) {
      throw new InputException(
          "there is no " + folder.resolve(Store.RESULTS) + "; compare, verify and bench write it");
    }
    return Store.read(folder);
  }

  Path folder() {
    return folder;
  }

  Path page() {
    return folder.resolve(Store.PAGE);
  }

  /** Changes what is stored, draws the report again, and warns of anything left out. */
  static Results publish(Store store, UnaryOperator<Archive> change, Console console)
      throws IOException {
    Store.Update update;
    Progress progress = console.progress("drawing the report");
    try (progress) {
      update = store.update(change, Report::render);
    }
    update.results().withheld().forEach(console::warn);
    update.results().mixedVersions().ifPresent(console::warn);
    warnOfBlocked(update.blocked(), console);
    return update.results();
  }

  static void warnOfBlocked(List<String> paths, Console console) {
    paths.forEach(
        path ->
            console.warn(
                path
                    + " is not up to date: what is there is yours, or was edited, so it was left alone"));
  }
}
