package org.sidestep.results;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.ref.WeakReference;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.AbstractList;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BinaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Every run that was made for a folder of results, and every tuner's answer. The rows with one
 * {@link RunKey} are in one folder, in files that are written in one step and never added to. So
 * threads, processes and machines may share a table with no lock.
 */
public final class RunTable {
  /** Its folder, among the results. */
  public static final String FOLDER = "run-table";

  /** The layout that this version writes, and the newest that it reads. */
  static final int FORMAT = 1;

  private static final String ADDRESS = "[a-z0-9][a-z0-9_-]*/[0-9a-f]{20}";
  private static final String ANSWER = "answer.json.gz";
  private static final Pattern FILE =
      Pattern.compile(ADDRESS + "/([0-9a-f]{20}|answer)\\.json\\.gz");
  private static final String REMEDY = "delete it, and the command that made it will make it again";

  /** About 20 MB. */
  private static final int MOST_HELD_ROWS = 30_000;

  /** One file: some rows, or another answer. */
  private record TableFile(
      int format, RunKey key, List<StoredRun> rows, @Nullable JsonNode answer) {}

  private final Path root;
  private final Deque<List<StoredRun>> recent = new ArrayDeque<>();
  private long heldRows;

  /** The table of a folder of results. Neither need exist yet. */
  public RunTable(Path results) {
    root = results.resolve(FOLDER);
  }

  static boolean isAddress(String text) {
    return text.matches(ADDRESS);
  }

  /** Whether any row has an address. */
  public boolean has(String address) {
    return !address.isEmpty() && !files(root.resolve(address)).isEmpty();
  }

  /**
   * The rows with an address. Of two from one start it takes one that did not fail, and then one
   * with a trace.
   *
   * @throws InputException if a file is damaged
   */
  public Map<RunStart, StoredRun> rows(String address) {
    return rows(contents(address));
  }

  private List<TableFile> contents(String address) {
    return address.isEmpty()
        ? List.of()
        : files(root.resolve(address)).stream().map(this::read).toList();
  }

  private static Map<RunStart, StoredRun> rows(List<TableFile> contents) {
    Comparator<StoredRun> useful =
        Comparator.comparing((StoredRun row) -> !row.failed())
            .thenComparing(row -> !row.trace().t().isEmpty());
    Map<RunStart, StoredRun> rows = new HashMap<>();
    for (TableFile file : contents) {
      file.rows().forEach(row -> rows.merge(row.key(), row, BinaryOperator.maxBy(useful)));
    }
    return rows;
  }

  /**
   * The row from each of some starts, or one that is not attempted. Where nothing is random, the
   * one row from a state stands for each seed. They are read when they are needed, and only the
   * latest few lists stay in memory.
   */
  public List<StoredRun> view(String address, List<RunStart> starts) {
    return new AbstractList<>() {
      private WeakReference<@Nullable List<StoredRun>> held = new WeakReference<>(null);

      /** The one that is drawn, and so is often needed alone. */
      private @Nullable StoredRun first;

      @Override
      public synchronized StoredRun get(int index) {
        if (index == 0 && first != null) {
          return first;
        }
        List<StoredRun> list = held.get();
        if (list == null) {
          List<TableFile> contents = contents(address);
          Map<RunStart, StoredRun> rows = rows(contents);
          boolean same =
              contents.stream()
                  .anyMatch(file -> "false".equals(file.key().setting().get(RunKey.RANDOM)));
          list =
              starts.stream()
                  .map(
                      start ->
                          Objects.requireNonNullElseGet(
                              rows.get(same ? new RunStart(start.state(), 0) : start),
                              () -> StoredRun.unstarted(start, Survey.NOT_ATTEMPTED, "")))
                  .toList();
          held = new WeakReference<>(list);
          first = list.get(0);
          hold(list);
        }
        return list.get(index);
      }

      @Override
      public int size() {
        return starts.size();
      }
    };
  }

  private synchronized void hold(List<StoredRun> list) {
    recent.addLast(list);
    heldRows += list.size();
    while (heldRows > MOST_HELD_ROWS && recent.size() > 1) {
      heldRows -= recent.removeFirst().size();
    }
  }

  /** Stores some rows. */
  public void add(RunKey key, List<StoredRun> rows) {
    if (!rows.isEmpty()) {
      write(
          RunKey.digest(rows.stream().map(StoredRun::key).toList()) + ".json.gz",
          new TableFile(FORMAT, key, rows, null));
    }
  }

  /** The answer that is stored under a key. */
  public <T extends Record> Optional<T> answer(RunKey key, Class<T> type) {
    Path file = root.resolve(key.address()).resolve(ANSWER);
    try {
      return Files.exists(file)
          ? Optional.ofNullable(StoredJson.MAPPER.treeToValue(read(file).answer(), type))
          : Optional.empty();
    } catch (JsonProcessingException e) {
      throw StoredJson.damaged(file, e.getOriginalMessage(), REMEDY);
    }
  }

  /** Stores an answer. */
  public void put(RunKey key, Record answer) {
    write(ANSWER, new TableFile(FORMAT, key, List.of(), StoredJson.MAPPER.valueToTree(answer)));
  }

  /**
   * Reads every file.
   *
   * @throws InputException if one is damaged
   */
  public void check() {
    files(root).forEach(this::read);
  }

  /** Copies the files of another table that this one lacks. */
  public void addAll(RunTable other) throws IOException {
    for (Path file : other.files(other.root)) {
      Path copy = root.resolve(other.root.relativize(file));
      if (!Files.exists(copy)) {
        AtomicFiles.write(copy, out -> Files.copy(file, out));
      }
    }
  }

  /** Deletes every row and answer, and nothing of the user's. */
  public void clear() throws IOException {
    for (Path file : files(root)) {
      Files.deleteIfExists(file);
      for (Path folder = file.getParent();
          folder != null && !folder.equals(root);
          folder = folder.getParent()) {
        // It fails, as it should, while the folder holds anything else.
        boolean unused = !Files.isSymbolicLink(folder) && folder.toFile().delete();
      }
    }
  }

  /** Not Files.walk, which fails if another process renames a file that it has listed. */
  private List<Path> files(Path under) {
    if (FILE.matcher(root.relativize(under).toString().replace('\\', '/')).matches()) {
      return List.of(under);
    }
    if (!Files.isDirectory(under) || root.relativize(under).getNameCount() > 2) {
      return List.of();
    }
    try (Stream<Path> entries = Files.list(under)) {
      return entries.sorted().flatMap(entry -> files(entry).stream()).toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private TableFile read(Path file) {
    try {
      TableFile content = StoredJson.read(file, FORMAT, TableFile.class, REMEDY);
      Optional<String> fault =
          Objects.requireNonNull(file.getParent()).endsWith(content.key().address())
              ? ArchiveCheck.fault(content.rows())
              : Optional.of("it belongs in another folder");
      if (fault.isPresent()) {
        throw StoredJson.damaged(file, fault.get(), REMEDY);
      }
      return content;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private void write(String name, TableFile content) {
    try {
      StoredJson.write(root.resolve(content.key().address()).resolve(name), content);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
