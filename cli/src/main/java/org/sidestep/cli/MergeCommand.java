package org.sidestep.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.sidestep.merge.FolderMerge;
import org.sidestep.results.Results;
import org.sidestep.results.Store;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
    name = "merge",
    description = "Joins folders of results, such as those of a suite's shards.",
    footer = {"%nExample:", "  sidestep merge shard-0 shard-1 shard-2 --out paper"})
final class MergeCommand extends Subcommand {
  @Parameters(
      paramLabel = "DIR",
      arity = "1..*",
      description = "The folders, which are left as they are.")
  private List<Path> folders = new ArrayList<>();

  @Mixin private Output output = new Output();

  @Override
  public Integer call() throws IOException {
    Store store = output.open();
    FolderMerge merge;
    Progress progress = console().progress("merge");
    try (progress) {
      merge = new FolderMerge(folders, output.folder());
      merge.copyRows(store.table());
    }
    merge.withheld().forEach(console()::warn);
    Results results =
        Output.publish(store, archive -> merge.addTo(archive, store.table()), console());
    List<SuiteSummary> suites = results.suites().stream().map(SuiteSummary::new).toList();
    suites.stream()
        .map(one -> one.ranking().partial())
        .filter(partial -> !partial.isEmpty())
        .forEach(console()::warn);
    answer(
        new JsonDocument()
            .put("report", output.page().toString())
            .put("suites", suites.stream().map(SuiteSummary::document).toList())
            .put(
                "scenarios",
                results.comparisons().stream().map(ComparisonSummary::document).toList()),
        () -> {
          suites.forEach(one -> console().print(one.text() + "\n"));
          results.comparisons().forEach(one -> console().print(ComparisonSummary.text(one) + "\n"));
          console().print("Report: " + output.page());
        });
    return Main.DONE;
  }
}
