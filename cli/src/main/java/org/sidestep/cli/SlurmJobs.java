package org.sidestep.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.sidestep.InputException;
import org.sidestep.internal.text.Decimals;
import org.sidestep.results.Store;

/**
 * A command as two Slurm jobs: one tunes, and an array then runs the shards. All of them add to the
 * table of one folder, which the nodes must share.
 *
 * @param arguments those of the command, without any that divide the work
 * @param threads for each task; null to take as many as Slurm gives it cores
 * @param flags the user's, for sbatch
 * @param folder that of the results
 */
record SlurmJobs(
    List<String> arguments,
    int shards,
    @Nullable Integer threads,
    List<String> flags,
    Path folder) {
  private static final String SCRIPT = "slurm/job.sh";
  private static final long SHORTEST_WAIT_MILLIS = 1000;
  private static final long LONGEST_WAIT_MILLIS = 60_000;

  /** Slurm's controller is often too busy to answer for a while. */
  private static final int MOST_FAILED_QUERIES = 10;

  /** What a program printed on each stream, and whether it succeeded. */
  private record ProgramOutput(boolean succeeded, String out, String err) {}

  /** Where the tasks' output goes. */
  Path logs() {
    return folder.toAbsolutePath().resolve("slurm");
  }

  /** The script of both jobs. */
  String script() {
    List<String> java =
        new ArrayList<>(
            List.of(Path.of(System.getProperty("java.home"), "bin", "java").toString()));
    ManagementFactory.getRuntimeMXBean().getInputArguments().stream()
        .filter(flag -> flag.matches("(?s)-[XD].*") && !flag.startsWith("-Dsidestep.terminal"))
        .forEach(java::add);
    java.addAll(List.of("-cp", System.getProperty("java.class.path"), Main.class.getName()));
    java.addAll(arguments);
    return """
        #!/bin/sh
        #SBATCH --job-name=sidestep
        #SBATCH --array=0-%d
        # Sidestep submits this twice: to tune, and then for the shards.
        #   %s
        #   %s
        cd %s || exit 2
        if [ "${1:-}" = tune ]; then part=--tune-only; else part=--shard=$SLURM_ARRAY_TASK_ID/%d; fi
        exec %s --no-report "$part" --threads=%s
        """
        .formatted(
            shards - 1,
            comment(tuning()),
            comment(array("TUNING_JOB")),
            Invocation.quote(Path.of("").toAbsolutePath().toString()),
            shards,
            Invocation.quote(java),
            threads == null ? "\"${SLURM_CPUS_PER_TASK:-1}\"" : threads);
  }

  private static String comment(List<String> command) {
    return Invocation.quote(command).replaceAll("\\p{Cc}", "?");
  }

  private List<String> tuning() {
    List<String> words = sbatch("--array=0", "--output=tune-%A.log");
    words.add("tune");
    return words;
  }

  private List<String> array(String after) {
    return sbatch(
        "--array=0-" + (shards - 1),
        "--output=shard-%A-%a.log",
        "--dependency=afterok:" + after,
        "--kill-on-invalid-dep=yes");
  }

  /** Of two flags of one name, sbatch takes the later. */
  private List<String> sbatch(String... own) {
    List<String> words = new ArrayList<>(List.of("sbatch"));
    if (threads != null) {
      words.add("--cpus-per-task=" + threads);
    }
    words.addAll(flags);
    words.addAll(List.of("--parsable", "--chdir=" + logs()));
    words.addAll(List.of(own));
    words.add(folder.toAbsolutePath().resolve(SCRIPT).toString());
    return words;
  }

  /**
   * Submits both jobs, and waits until no task is left in the queue, however each has ended.
   *
   * @throws InputException if Slurm is missing, refuses a job or stops answering
   */
  void run(Store store, Console console) throws IOException {
    store.requireFree(List.of(SCRIPT));
    store.keep("slurm", Map.of(SCRIPT, script()));
    String tuning = submit(tuning());
    String array;
    try {
      array = submit(array(tuning));
    } catch (InputException refused) {
      execute(List.of("scancel", tuning));
      throw refused;
    }
    console.note(
        "Submitted job "
            + tuning
            + " to tune, and job "
            + array
            + " for "
            + Decimals.count(shards, "shard")
            + ". Their logs are in "
            + logs()
            + ". They go on if this command ends, and the same command without --slurm or --fresh then ranks their runs.");
    try (Progress progress = console.progress("Slurm job " + array)) {
      await(array, progress);
    }
  }

  private void await(String job, Progress progress) throws IOException {
    long began = System.nanoTime();
    long left = shards;
    int failures = 0;
    while (left > 0) {
      pause(
          Math.min(
              LONGEST_WAIT_MILLIS,
              Math.max(
                  SHORTEST_WAIT_MILLIS,
                  TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - began) / 20)));
      ProgramOutput queue =
          execute(List.of("squeue", "--noheader", "--array", "--format=%i", "--jobs=" + job));
      // Slurm forgets a job some minutes after its end.
      if (queue.succeeded || queue.err.contains("Invalid job id")) {
        long now = queue.out.lines().count();
        progress.advance((left - now) / (double) shards);
        left = now;
        failures = 0;
      } else if (++failures == MOST_FAILED_QUERIES) {
        throw new InputException(
            "squeue keeps failing, though job " + job + " may go on: " + queue.err);
      }
    }
  }

  private static String submit(List<String> command) throws IOException {
    ProgramOutput answer = execute(command);
    // A federated cluster adds its name.
    Matcher id = Pattern.compile("(?m)^(\\d+)(;.*)?$").matcher(answer.out);
    if (!answer.succeeded || !id.find()) {
      throw new InputException("sbatch gave no job: " + (answer.err + " " + answer.out).strip());
    }
    return id.group(1);
  }

  private static ProgramOutput execute(List<String> command) throws IOException {
    ProcessBuilder builder = new ProcessBuilder(command);
    // A user's defaults for squeue could hide the job, or show it after its end.
    builder.environment().keySet().removeIf(name -> name.startsWith("SQUEUE_"));
    Process process;
    try {
      process = builder.start();
    } catch (IOException e) {
      throw new InputException(
          command.get(0)
              + " could not be run: --slurm needs Slurm's commands on the PATH. Elsewhere use --shard and merge");
    }
    process.getOutputStream().close();
    String out = new String(process.getInputStream().readAllBytes(), UTF_8);
    String err = new String(process.getErrorStream().readAllBytes(), UTF_8);
    return new ProgramOutput(process.onExit().join().exitValue() == 0, out.strip(), err.strip());
  }

  private static void pause(long millis) {
    try {
      Thread.sleep(millis);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CancellationException();
    }
  }
}
