package org.sidestep.results;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.sidestep.InputException;

/**
 * A folder that Sidestep shares with its user. It keeps a digest of each file that it writes, and
 * replaces or deletes a file only while the digest still matches. One thread uses it at a time.
 */
public final class OutputFolder {
  /** The list of what Sidestep wrote. It is not hidden, so that copying {@code DIR/*} keeps it. */
  static final String LEDGER = "sidestep-files.txt";

  private static final String HEADING =
      "# Files that Sidestep wrote here and may replace: SHA-256, purpose, path.";
  private static final Pattern LINE = Pattern.compile("([0-9a-f]{64}) (\\S+) (.+)");

  private record LedgerEntry(String digest, String purpose, String path) {}

  private final Path root;

  private OutputFolder(Path root) {
    this.root = root;
  }

  /**
   * A folder, which need not exist yet.
   *
   * @throws InputException if it cannot be written
   */
  public static OutputFolder at(Path root) {
    AtomicFiles.requireWritableFolder(root);
    return new OutputFolder(root);
  }

  /**
   * Checks that some paths hold nothing of the user's.
   *
   * @throws InputException if one does
   */
  public void requireFree(Collection<String> paths) throws IOException {
    List<LedgerEntry> ledger = ledger();
    for (String path : paths) {
      if (isUsers(path, ledger)) {
        throw new InputException(
            root.resolve(path)
                + " was not written by Sidestep, or has been edited since, so it will not be overwritten; move it away, or use another folder");
      }
    }
  }

  /**
   * Writes some files, and deletes those of the same purpose that are no longer among them.
   *
   * @param purpose one word
   * @param files the text for each relative path
   * @return the paths that were not written, because something of the user's is there
   */
  public List<String> publish(String purpose, Map<String, String> files) throws IOException {
    return publishStreams(purpose, contents(files));
  }

  static Map<String, AtomicFiles.FileContent> contents(Map<String, String> texts) {
    Map<String, AtomicFiles.FileContent> contents = new LinkedHashMap<>();
    texts.forEach((path, text) -> contents.put(path, out -> out.write(text.getBytes(UTF_8))));
    return contents;
  }

  /** The same for files that need not fit in memory. Each must give the same bytes twice. */
  List<String> publishStreams(String purpose, Map<String, AtomicFiles.FileContent> files)
      throws IOException {
    List<LedgerEntry> old = ledger();
    List<LedgerEntry> written = new ArrayList<>();
    List<String> blocked = new ArrayList<>();
    Map<Path, AtomicFiles.FileContent> contents = new LinkedHashMap<>();
    for (Map.Entry<String, AtomicFiles.FileContent> file : files.entrySet()) {
      if (!isInside(file.getKey())) {
        throw new InputException("'" + file.getKey() + "' is not a path inside " + root);
      }
      LedgerEntry entry = new LedgerEntry(digest(file.getValue()), purpose, file.getKey());
      if (matches(entry)) {
        written.add(entry);
      } else if (isUsers(entry.path(), old)) {
        blocked.add(entry.path());
      } else {
        written.add(entry);
        contents.put(root.resolve(entry.path()), file.getValue());
      }
    }
    Shutdown delay = Shutdown.delay();
    try (delay) {
      // Until the renames are over, a file may hold either its old text or its new one.
      record(old, written);
      AtomicFiles.replaceAll(contents);
      List<LedgerEntry> others = new ArrayList<>();
      for (LedgerEntry entry : old) {
        if (files.containsKey(entry.path())) {
          continue;
        }
        if (entry.purpose().equals(purpose)) {
          delete(entry);
        } else {
          others.add(entry);
        }
      }
      record(others, written);
    }
    return blocked;
  }

  private void delete(LedgerEntry entry) throws IOException {
    if (!matches(entry)) {
      return;
    }
    Files.delete(root.resolve(entry.path()));
    for (Path parent = Path.of(entry.path()).getParent();
        parent != null;
        parent = parent.getParent()) {
      Path folder = root.resolve(parent);
      try (Stream<Path> rest = Files.list(folder)) {
        if (Files.isSymbolicLink(folder) || rest.findAny().isPresent()) {
          return;
        }
      }
      Files.delete(folder);
    }
  }

  private boolean isUsers(String path, List<LedgerEntry> ledger) throws IOException {
    for (Path parent = Path.of(path).getParent(); parent != null; parent = parent.getParent()) {
      Path folder = root.resolve(parent);
      if (Files.exists(folder, LinkOption.NOFOLLOW_LINKS) && !Files.isDirectory(folder)) {
        return true;
      }
    }
    for (LedgerEntry entry : ledger) {
      if (entry.path().equals(path) && matches(entry)) {
        return false;
      }
    }
    return Files.exists(root.resolve(path), LinkOption.NOFOLLOW_LINKS);
  }

  private boolean matches(LedgerEntry entry) throws IOException {
    Path file = root.resolve(entry.path());
    return Files.isRegularFile(file, LinkOption.NOFOLLOW_LINKS)
        && Files.isReadable(file)
        && digest(out -> Files.copy(file, out)).equals(entry.digest());
  }

  private static String digest(AtomicFiles.FileContent content) throws IOException {
    MessageDigest sum = SafeNames.sha256();
    content.writeTo(new DigestOutputStream(OutputStream.nullOutputStream(), sum));
    return HexFormat.of().formatHex(sum.digest());
  }

  private static boolean isInside(String path) {
    Path relative = Path.of(path);
    return relative.getRoot() == null
        && !relative.normalize().startsWith("..")
        && path.lines().count() == 1;
  }

  private List<LedgerEntry> ledger() throws IOException {
    Path file = root.resolve(LEDGER);
    if (!Files.exists(file)) {
      return List.of();
    }
    List<String> lines = new String(Files.readAllBytes(file), UTF_8).lines().toList();
    if (lines.isEmpty() || !lines.get(0).equals(HEADING)) {
      throw new InputException(
          file + " was not written by Sidestep; move it away, or use another folder");
    }
    return lines.stream()
        .map(LINE::matcher)
        .filter(line -> line.matches() && isInside(line.group(3)))
        .map(line -> new LedgerEntry(line.group(1), line.group(2), line.group(3)))
        .toList();
  }

  private void record(List<LedgerEntry> kept, List<LedgerEntry> written) throws IOException {
    String lines =
        Stream.concat(kept.stream(), written.stream())
            .distinct()
            .map(entry -> entry.digest() + " " + entry.purpose() + " " + entry.path() + "\n")
            .collect(Collectors.joining());
    AtomicFiles.write(root.resolve(LEDGER), HEADING + "\n" + lines);
  }
}
