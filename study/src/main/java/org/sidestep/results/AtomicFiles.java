package org.sidestep.results;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;
import org.sidestep.InputException;

/** Writes that leave either the old file or the new one, and their failures in plain words. */
public final class AtomicFiles {
  /** Writes the content of a file. */
  @FunctionalInterface
  public interface FileContent {
    void writeTo(OutputStream out) throws IOException;
  }

  private AtomicFiles() {}

  /**
   * Checks, before any work is done, that a file which the user named can be written.
   *
   * @throws InputException if it cannot
   */
  public static void requireWritable(Path file) {
    if (Files.isDirectory(file)) {
      throw new InputException("cannot write " + file + ": it is a folder");
    }
    if (!Files.exists(file)) {
      requireWritableFolder(Objects.requireNonNull(file.toAbsolutePath().getParent()));
    } else if (!Files.isWritable(file)) {
      throw new InputException("cannot write " + file + ": permission denied");
    }
  }

  /** Tries it out, since permission bits say nothing of read-only mounts. It leaves no trace. */
  static void requireWritableFolder(Path folder) {
    Path existing = folder.toAbsolutePath();
    while (!Files.exists(existing, LinkOption.NOFOLLOW_LINKS) && existing.getParent() != null) {
      existing = existing.getParent();
    }
    if (!Files.isDirectory(existing)) {
      throw new InputException("cannot write to " + folder + ": " + existing + " is not a folder");
    }
    try {
      Files.delete(Files.createTempFile(existing, ".sidestep-", ".tmp"));
    } catch (IOException e) {
      throw new InputException("cannot write to " + folder + ": " + reason(e));
    }
  }

  /** Replaces a file that the user named. A link is followed, and a pipe is simply written to. */
  public static void write(Path file, String text) throws IOException {
    write(file, out -> out.write(text.getBytes(UTF_8)));
  }

  /** The same, for content that need not fit in memory. */
  public static void write(Path file, FileContent content) throws IOException {
    if (Files.exists(file) && !Files.isRegularFile(file)) {
      fill(file, content);
    } else {
      replaceAll(Map.of(Files.exists(file) ? file.toRealPath() : file, content));
    }
  }

  /** Writes every file beside its place, then renames them in order: a full disk changes none. */
  static void replaceAll(Map<Path, FileContent> files) throws IOException {
    Map<Path, Path> staged = new LinkedHashMap<>();
    Shutdown delay = Shutdown.delay();
    try (delay) {
      try {
        for (Map.Entry<Path, FileContent> file : files.entrySet()) {
          Path target = file.getKey().toAbsolutePath();
          makeFolderOf(target);
          // Threads, and processes on other machines, may be writing to the same folder.
          Path draft = target.resolveSibling(".sidestep-" + UUID.randomUUID() + ".tmp");
          staged.put(draft, target);
          fill(draft, file.getValue());
        }
        for (Map.Entry<Path, Path> move : staged.entrySet()) {
          Files.move(move.getKey(), move.getValue(), StandardCopyOption.ATOMIC_MOVE);
        }
      } finally {
        for (Path draft : staged.keySet()) {
          Files.deleteIfExists(draft);
        }
      }
    }
  }

  private static void fill(Path file, FileContent content) throws IOException {
    try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(file))) {
      content.writeTo(out);
    }
  }

  /** Makes the folder of a file, if it is missing. */
  public static void makeFolderOf(Path file) throws IOException {
    makeFolder(Objects.requireNonNull(file.toAbsolutePath().getParent()));
  }

  /** Java 17's createDirectories alone refuses a link to a folder. */
  static void makeFolder(Path folder) throws IOException {
    if (!Files.isDirectory(folder)) {
      Files.createDirectories(folder);
    }
  }

  /** A failure as the file, where it is known, and the cause. */
  public static String explain(IOException failure) {
    return failure instanceof FileSystemException onFile
        ? onFile.getFile() + ": " + reason(failure)
        : reason(failure);
  }

  private static String reason(IOException failure) {
    if (failure instanceof AccessDeniedException) {
      return "permission denied";
    }
    if (failure instanceof NoSuchFileException) {
      return "no such file or folder";
    }
    if (failure instanceof FileAlreadyExistsException) {
      return "a file is in the way";
    }
    String reason =
        failure instanceof FileSystemException onFile ? onFile.getReason() : failure.getMessage();
    return reason == null ? failure.getClass().getSimpleName() : reason;
  }
}
