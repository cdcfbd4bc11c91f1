package org.sidestep.cli;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sidestep.InputException;
import org.sidestep.suite.Shard;
import picocli.CommandLine;

/** The flags that divide the work of {@code compare} among processes or machines. */
final class ShardFlags {
  @CommandLine.Option(
      names = "--shard",
      order = 50,
      paramLabel = "I/N",
      description = "Run the I-th of N parts of the work, from 0; merge joins their folders.")
  private @Nullable String shard;

  @CommandLine.Option(
      names = "--tune-only",
      order = 51,
      description = "Only tune the methods and store the answers, so that no shard need do so.")
  private boolean tuneOnly;

  @CommandLine.Option(
      names = "--no-report",
      order = 52,
      description = "Only store the runs. The same command without it then ranks them.")
  private boolean noReport;

  @CommandLine.Option(
      names = "--slurm",
      order = 53,
      paramLabel = "N",
      description =
          "Run the work as a Slurm job array of N shards, wait for it, and rank the results.")
  private @Nullable Integer slurm;

  @CommandLine.Option(
      names = "--sbatch",
      order = 54,
      paramLabel = "ARG",
      description = "Pass a flag to sbatch, as in --sbatch=--time=30. May be repeated.")
  private List<String> sbatch = new ArrayList<>();

  @CommandLine.Option(
      names = "--dry-run",
      order = 55,
      description = "Print the script for Slurm, and submit nothing.")
  private boolean dryRun;

  /**
   * The part of the work that this process does.
   *
   * @throws InputException if the flags do not go together
   */
  Shard shard() {
    if (slurm == null && (dryRun || !sbatch.isEmpty())) {
      throw new InputException((dryRun ? "--dry-run" : "--sbatch") + " needs --slurm N");
    }
    if (slurm != null && (shard != null || tuneOnly || noReport)) {
      throw new InputException(
          "--slurm gives its tasks --shard, --tune-only and --no-report itself");
    }
    if (tuneOnly && shard != null) {
      throw new InputException("--tune-only tunes for every shard, so it takes no --shard");
    }
    return slurm != null
        ? Shard.gathering(NumberArguments.bounded("--slurm", slurm, 1, Shard.MOST))
        : shard == null ? Shard.WHOLE : Shard.parse(shard);
  }

  boolean tuneOnly() {
    return tuneOnly;
  }

  boolean noReport() {
    return noReport;
  }

  boolean onSlurm() {
    return slurm != null;
  }

  List<String> sbatch() {
    return sbatch;
  }

  boolean dryRun() {
    return dryRun;
  }
}
