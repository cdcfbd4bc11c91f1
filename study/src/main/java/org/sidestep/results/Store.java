package org.sidestep.results;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.sidestep.InputException;

/**
 * A folder of results. {@code results.json} says what was studied and what was found, and is
 * replaced in one step; the report and the CSV files are drawn from it. The runs of a very large
 * suite are copied to it from the {@link RunTable} beside it, and read from there. Processes may
 * share a folder, but threads may not.
 */
public final class Store {
  /** The stored results. */
  public static final String RESULTS = "results.json";

  /** The report's page. */
  public static final String PAGE = "index.html";

  private static final String LOCK = ".sidestep.lock";

  /**
   * What a folder shows after a change.
   *
   * @param blocked files that were not drawn again, because something of the user's is there
   */
  public record Update(Results results, List<String> blocked) {}

  private final Path root;
  private final OutputFolder folder;

  private Store(Path root, OutputFolder folder) {
    this.root = root;
    this.folder = folder;
  }

  /**
   * Opens a folder, which need not exist. It changes nothing, so call it before the work starts.
   *
   * @throws InputException if results could not be added there
   */
  public static Store open(Path root) throws IOException {
    Store store = new Store(root, OutputFolder.at(root));
    store.read();
    store.folder.requireFree(List.of(PAGE));
    return store;
  }

  /** The runs that were made for this folder. */
  public RunTable table() {
    return new RunTable(root);
  }

  /** What is stored now. */
  public Archive read() throws IOException {
    return read(root);
  }

  /** What is stored in a folder, which need not be writable. */
  public static Archive read(Path root) throws IOException {
    Path file = root.resolve(RESULTS);
    if (Files.isDirectory(file)) {
      throw new InputException(file + " is a folder; move it away, or use another folder");
    }
    RunTable table = new RunTable(root);
    return (Files.exists(file) ? Archive.read(file) : Archive.empty())
        .withLargeSuites(
            suite ->
                suite.withRuns(
                    scenario -> {
                      List<RunStart> problems = scenario.problems();
                      return variant ->
                          variant.runs().isEmpty()
                              ? table.view(variant.origin().rows(), problems)
                              : variant.runs();
                    }));
  }

  /** Refuses paths that hold something of the user's, before the work that is to fill them. */
  public void requireFree(Collection<String> paths) throws IOException {
    folder.requireFree(paths);
  }

  /**
   * Writes files beside the results that are not drawn from them; see {@link OutputFolder#publish}.
   */
  public List<String> keep(String purpose, Map<String, String> files) throws IOException {
    FileChannel lock = lock();
    try (lock) {
      return folder.publish(purpose, files);
    }
  }

  /**
   * Changes the stored results and draws everything again. If drawing fails, they are still stored.
   *
   * @param report the report's files for some results, by relative path
   */
  public Update update(UnaryOperator<Archive> change, Function<Results, Map<String, String>> report)
      throws IOException {
    FileChannel lock = lock();
    try (lock) {
      // A benchmark may have been running for half an hour, so read again, and under the lock.

      Archive before = read();
      Archive after = change.apply(before);
      Results results = after.results();
      Map<String, AtomicFiles.FileContent> files = new TreeMap<>();
      try {
        files.putAll(DataFiles.of(results));
        files.putAll(OutputFolder.contents(report.apply(results)));
      } catch (RuntimeException e) {
        save(before, after);
        throw new IllegalStateException(
            "the results are in "
                + root.resolve(RESULTS)
                + ", but no report could be drawn from them: "
                + e,
            e);
      }
      Shutdown delay = Shutdown.delay();
      try (delay) {
        save(before, after);
        return new Update(results, folder.publishStreams("report", files));
      }
    }
  }

  private FileChannel lock() throws IOException {
    AtomicFiles.makeFolder(root);
    FileChannel channel =
        FileChannel.open(root.resolve(LOCK), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
    try {
      channel.lock();
    } catch (IOException unsupported) {
      // Some network file systems have no locks. Each file is still replaced in one step.
    }
    return channel;
  }

  private void save(Archive before, Archive after) throws IOException {
    // The table may have gained rows since a large suite was last copied from it.
    if (after.suites().stream().anyMatch(StoredSuite::runsInTable) || !after.equals(before)) {
      StoredJson.write(root.resolve(RESULTS), after);
    }
  }
}
