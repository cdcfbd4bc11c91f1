package org.sidestep.bench;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.results.format.ResultFormatFactory;
import org.openjdk.jmh.results.format.ResultFormatType;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.format.OutputFormat;
import org.openjdk.jmh.runner.format.OutputFormatFactory;
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;
import org.openjdk.jmh.util.Optional;
import org.sidestep.bench.jmh.InterleavedBenchmark;
import org.sidestep.bench.jmh.LatencyBenchmark;
import org.sidestep.bench.jmh.TimedTask;
import org.sidestep.bench.jmh.Workload;
import org.sidestep.bench.jmh.Workload.TurnLog;
import org.sidestep.bench.verdict.TimeSeries.TimedTurn;
import org.sidestep.internal.text.Decimals;

/** Has JMH time a case in a fresh JVM, and keeps all that JMH reports. One thread only. */
final class JmhRunner {
  private static final int ITERATIONS = 3;

  private final JmhFlags flags;
  private final List<String> plugins;
  private final Path workload;
  private final PrintStream progress;
  private final ObjectMapper json = new ObjectMapper();
  private final ArrayNode entries = json.createArrayNode();
  private String jvm = "none";

  JmhRunner(JmhFlags flags, List<Path> plugins, Path scratch, PrintStream progress) {
    this.flags = flags;
    this.plugins = plugins.stream().map(jar -> jar.toAbsolutePath().toString()).toList();
    this.progress = progress;
    workload = scratch.resolve("workload");
  }

  /**
   * Runs one round of a case.
   *
   * @param programs the commands of its rows in C, by index
   */
  void run(
      BenchmarkCase benchmark,
      int round,
      Map<Integer, List<String>> programs,
      CaseMeasurements into)
      throws IOException, RunnerException {
    List<TimedTask> tasks = benchmark.tasks();
    Workload.write(workload, new Workload(tasks, plugins, programs));
    ChainedOptionsBuilder options = options(benchmark, round);
    schedule(benchmark, tasks.stream().mapToDouble(TimedTask::warmup).sum(), options);
    RunResult result = new Runner(options.build(), output()).runSingle();
    jvm = result.getParams().getVmName() + " " + result.getParams().getVmVersion();
    ObjectNode entry = entry(result);
    entries.add(entry);
    if (benchmark.latency()) {
      into.add(benchmark.rows().get(0), result.getPrimaryResult().getStatistics());
      return;
    }
    TurnLog[] logs = Workload.read(workload, TurnLog[].class);
    into.add(benchmark, round, List.of(logs));
    ArrayNode turns = entry.putArray("turns");
    for (int i = 0; i < logs.length; i++) {
      PlannedRow row = benchmark.rows().get(i);
      List<TimedTurn> logged = logs[i].turns();
      turns
          .addObject()
          .put("row", row.name())
          .put("variant", row.variant())
          .putPOJO("nanos", logged.stream().map(turn -> Decimals.round(turn.nanos(), 4)).toList())
          .putPOJO("probe", logged.stream().map(turn -> Math.round(turn.probe())).toList());
    }
  }

  private ChainedOptionsBuilder options(BenchmarkCase benchmark, int round) {
    Class<?> harness = benchmark.latency() ? LatencyBenchmark.class : InterleavedBenchmark.class;
    return new OptionsBuilder()
        .parent(flags)
        .include("^" + Pattern.quote(harness.getName() + "."))
        .param("name", benchmark.name())
        .param("round", Integer.toString(round + 1))
        .mode(benchmark.latency() ? Mode.SampleTime : Mode.AverageTime)
        .timeUnit(TimeUnit.NANOSECONDS)
        .forks(1)
        .shouldFailOnError(true)
        .jvmArgs(jvmArguments());
  }

  private OutputFormat output() {
    boolean talks = flags.verbosity().hasValue() || !flags.getProfilers().isEmpty();
    VerboseMode verbosity =
        flags.verbosity().orElse(talks ? VerboseMode.NORMAL : VerboseMode.SILENT);
    // JMH closes the stream that it is given.
    PrintStream open =
        new PrintStream(progress, true, StandardCharsets.UTF_8) {
          @Override
          public void close() {
            flush();
          }
        };
    return OutputFormatFactory.createFormatInstance(open, verbosity);
  }

  /** The JVM that ran the benchmarks, which JMH's -jvm can make another than this one. */
  String jvm() {
    return jvm;
  }

  /** JMH's own JSON for every JVM so far, with the turns added. */
  ArrayNode entries() {
    return entries;
  }

  private ObjectNode entry(RunResult result) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    PrintStream text = new PrintStream(bytes, true, StandardCharsets.UTF_8);
    ResultFormatFactory.getInstance(ResultFormatType.JSON, text).writeOut(List.of(result));
    return (ObjectNode) json.readTree(bytes.toByteArray()).get(0);
  }

  /** A user's times are for each row, since every iteration gives all the rows their turns. */
  private void schedule(BenchmarkCase benchmark, double warmup, ChainedOptionsBuilder options) {
    int rows = benchmark.rows().size();
    options.warmupIterations(flags.getWarmupIterations().orElse(ITERATIONS));
    options.warmupTime(time(flags.getWarmupTime(), rows, warmup));
    options.measurementIterations(flags.getMeasurementIterations().orElse(ITERATIONS));
    options.measurementTime(time(flags.getMeasurementTime(), rows, benchmark.seconds() * rows));
  }

  private static TimeValue time(Optional<TimeValue> typed, int rows, double seconds) {
    return TimeValue.microseconds(
        typed.hasValue()
            ? typed.get().convertTo(TimeUnit.MICROSECONDS) * rows
            : Math.round(1e6 * seconds / ITERATIONS));
  }

  /** Naming them keeps the JVM from inheriting a launcher's, which may favour a quick start. */
  private String[] jvmArguments() {
    List<String> arguments =
        new ArrayList<>(flags.getJvmArgs().orElse(List.of("-XX:+UseSerialGC", "-Xmn32m")));
    // Classes that the first JVM leaves in an archive let the others start sooner. It needs a jar.
    String classPath = System.getProperty("java.class.path", "");
    if (classPath.endsWith(".jar")
        && !classPath.contains(File.pathSeparator)
        && !flags.getJvm().hasValue()) {
      Path archive = workload.resolveSibling("classes.jsa");
      String use = Files.exists(archive) ? "-XX:SharedArchiveFile=" : "-XX:ArchiveClassesAtExit=";
      arguments.addAll(List.of(use + archive, "-Xlog:cds*=off"));
    }
    if (Runtime.version().feature() >= 23 && !flags.getJvm().hasValue()) {
      // JMH itself uses Unsafe, and every JVM would warn of it.
      arguments.add("--sun-misc-unsafe-memory-access=allow");
    }
    arguments.add("-D" + Workload.PROPERTY + "=" + workload);
    return arguments.toArray(String[]::new);
  }
}
