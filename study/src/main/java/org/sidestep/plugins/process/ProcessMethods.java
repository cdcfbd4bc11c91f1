package org.sidestep.plugins.process;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import org.sidestep.InputException;
import org.sidestep.control.Method;

/** Makes a method of a Python file, or of any program that speaks the line protocol. */
public final class ProcessMethods {
  /**
   * The host's source goes in the environment, so that no file need be written or quoted. The
   * working folder is taken off the path, where a file could hide a standard module.
   */
  private static final String RUN_HOST =
      "import os, sys; sys.path[:] = filter(None, sys.path); exec(os.environ.pop('SIDESTEP_HOST'))";

  /** Found in the text, so that runs can be laid out, or reused, with no process. */
  private static final Pattern SEEDED = Pattern.compile("(?m)^def[ \\t]+seed_draws\\b");

  private ProcessMethods() {}

  /** Whether a plug-in is a Python file, an Octave script or an executable, and so not a jar. */
  public static boolean accepts(Path file) throws IOException {
    if (Files.isDirectory(file) || extension(file).equals("jar")) {
      return false;
    }
    if (List.of("py", "m").contains(extension(file))) {
      return true;
    }
    if (!Files.isRegularFile(file)) {
      return false;
    }
    try (InputStream in = Files.newInputStream(file)) {
      String start = new String(in.readNBytes(2), UTF_8);
      return start.equals("#!") || (Files.isExecutable(file) && !start.equals("PK"));
    }
  }

  /**
   * The method in a file, which is named after it. No process starts until it is first called, and
   * every process ends with the program.
   *
   * @param callLimit how long one call may take; starting may take three times that
   */
  public static Method load(Path file, Duration callLimit) throws IOException {
    if (!Files.isRegularFile(file)) {
      throw new InputException("--plugin " + file + ": no such file");
    }
    String fileName = file.getFileName().toString();
    String name = fileName.replaceFirst("(?<=.)\\.[^.]*$", "").replaceAll("[\\s,:=.]+", "-");
    String path = file.toAbsolutePath().toString();
    ProcessBuilder command = new ProcessBuilder().redirectError(ProcessBuilder.Redirect.INHERIT);
    Map<String, String> environment = command.environment();
    // There is a process for each thread already.
    for (String library : List.of("OMP", "OPENBLAS", "MKL")) {
      environment.putIfAbsent(library + "_NUM_THREADS", "1");
    }
    switch (extension(file)) {
      case "py" -> {
        environment.put("SIDESTEP_HOST", host());
        command.command(python(), "-u", "-c", RUN_HOST, path);
      }
      case "m" -> command.command("octave-cli", "--quiet", "--norc", "--no-history", path);
      default -> {
        if (!Files.isExecutable(file)) {
          throw new InputException("--plugin " + file + " cannot be run; try chmod +x " + file);
        }
        command.command(path);
      }
    }
    boolean random =
        extension(file).equals("py")
            && SEEDED.matcher(new String(Files.readAllBytes(file), UTF_8)).find();
    return new ProcessMethod(name, fileName, new ChildPool(fileName, command, callLimit), random);
  }

  /** Whether a method runs in child processes, where a call costs far more than in Java. */
  public static boolean isProcess(Method method) {
    return method instanceof ProcessMethod;
  }

  private static String host() throws IOException {
    try (InputStream in =
        Objects.requireNonNull(ProcessMethods.class.getResourceAsStream("host.py"))) {
      return new String(in.readAllBytes(), UTF_8);
    }
  }

  private static String python() {
    String chosen = System.getenv("SIDESTEP_PYTHON");
    if (chosen != null && !chosen.isBlank()) {
      return chosen;
    }
    String[] folders =
        Objects.requireNonNullElse(System.getenv("PATH"), "").split(File.pathSeparator, -1);
    boolean numbered =
        Arrays.stream(folders).anyMatch(dir -> new File(dir, "python3").canExecute());
    return numbered ? "python3" : "python";
  }

  private static String extension(Path file) {
    String name = String.valueOf(file.getFileName());
    return name.contains(".")
        ? name.substring(name.lastIndexOf('.') + 1).toLowerCase(Locale.ROOT)
        : "";
  }
}
