package org.sidestep.bench;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.ObjectWriter;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.PrintStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Queue;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.openjdk.jmh.runner.RunnerException;
import org.sidestep.InputException;
import org.sidestep.bench.jmh.TimedTask.TimedCode;
import org.sidestep.results.timing.BenchResults;
import org.sidestep.results.timing.Machine;

/**
 * Runs the suite. It goes round all the cases once before it repeats any, so that a machine that
 * drifts widens the intervals and does not favour a row.
 */
public final class Bench {
  private static final String JMH_FILE = "jmh.json";

  /** The names of the files that a run gives. */
  public static final List<String> FILES = List.of(BenchResults.FILE, JMH_FILE);

  /** What a run found, and the text of each of its {@link #FILES}. */
  public record BenchOutput(BenchResults results, Map<String, String> files) {}

  private final JmhFlags flags;
  private final JmhRunner forks;
  private final ExportedC exported;
  private final PrintStream progress;
  private final CaseMeasurements measurements = new CaseMeasurements();

  private Bench(BenchRequest request, JmhFlags flags, Path scratch, PrintStream progress) {
    this.flags = flags;
    this.progress = progress;
    forks = new JmhRunner(flags, request.plugins(), scratch, progress);
    exported = new ExportedC(scratch);
  }

  /**
   * Times what a request asks for. A case that fails is listed as skipped, and the others go on.
   *
   * @throws InputException if JMH's flags are wrong, or nothing could be timed
   */
  public static BenchOutput run(BenchRequest request, PrintStream progress) {
    JmhFlags flags = JmhFlags.parse(request.jmhArguments());
    BenchmarkPlan plan = new BenchmarkPlan(request, flags.wanted());
    if (plan.cases.isEmpty()) {
      throw new InputException(
          "there is nothing to time; a pattern must match a name such as 'call circle dcp'. "
              + String.join(" ", plan.skipped));
    }
    try {
      Path scratch = Files.createTempDirectory("sidestep-bench");
      try {
        return new Bench(request, flags, scratch, progress).execute(request, plan);
      } finally {
        try (Stream<Path> files = Files.walk(scratch)) {
          for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
            Files.delete(file);
          }
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private BenchOutput execute(BenchRequest request, BenchmarkPlan plan) throws IOException {
    measure(plan.cases);
    if (!request.quick()) {
      repeatDisturbed(plan.cases);
    }
    if (measurements.rows().isEmpty() && measurements.latencies.isEmpty()) {
      throw new InputException("nothing could be timed. " + measurements.failures.get(0));
    }
    Machine machine = Host.describe(forks.jvm(), exported.compiler());
    BenchResults results =
        new TimingAnalysis(plan, measurements)
            .results(machine, request.quick(), request.main().scenario().id());
    JsonNode raw = forks.entries();
    raw.forEach(
        entry -> ((ObjectNode) entry).put("cpu", machine.cpu()).put("commit", machine.commit()));
    ObjectWriter writer = new ObjectMapper().writerWithDefaultPrettyPrinter();
    return new BenchOutput(
        results,
        new TreeMap<>(
            Map.of(
                JMH_FILE,
                writer.writeValueAsString(raw),
                BenchResults.FILE,
                writer.writeValueAsString(results))));
  }

  private void measure(List<BenchmarkCase> cases) {
    int total = cases.stream().mapToInt(this::rounds).sum();
    int done = 0;
    for (int round = 0; done < total; round++) {
      for (BenchmarkCase benchmark : cases) {
        if (round < rounds(benchmark)) {
          progress.printf(Locale.ROOT, "[%d/%d] %s%n", ++done, total, benchmark.name());
          measure(benchmark, round);
        }
      }
    }
  }

  /**
   * Times the disturbed rounds of the compared cases again, in turn. A core can be shared for
   * minutes, so a round may be tried more than once, but they at most double in number.
   */
  private void repeatDisturbed(List<BenchmarkCase> cases) {
    Queue<Map.Entry<BenchmarkCase, Integer>> waiting = new ArrayDeque<>();
    for (BenchmarkCase benchmark : cases.stream().filter(one -> rounds(one) > 1).toList()) {
      IntStream.range(0, rounds(benchmark)).forEach(i -> waiting.add(Map.entry(benchmark, i)));
    }
    for (int left = waiting.size(); left > 0 && !waiting.isEmpty(); ) {
      Map.Entry<BenchmarkCase, Integer> next = waiting.remove();
      String name = next.getKey().name();
      if (measurements.rounds.isDisturbed(new RoundLogs.Round(name, next.getValue()))) {
        progress.println("[again, since the core was disturbed] " + name);
        measure(next.getKey(), next.getValue());
        waiting.add(next);
        left--;
      }
    }
  }

  private void measure(BenchmarkCase benchmark, int round) {
    List<PlannedRow> rows = new ArrayList<>();
    Map<Integer, List<String>> programs = new HashMap<>();
    for (PlannedRow row : benchmark.rows()) {
      try {
        if (!measurements.hasFailed(row)) {
          if (row.code() == TimedCode.EXPORTED_C) {
            programs.put(rows.size(), exported.program(row));
          }
          rows.add(row);
        }
      } catch (IOException | InputException e) {
        measurements.fail(row, cause(e));
      }
    }
    try {
      if (!rows.isEmpty()) {
        forks.run(benchmark.with(rows), round, programs, measurements);
      }
    } catch (IOException | RunnerException e) {
      rows.forEach(row -> measurements.fail(row, cause(e)));
    }
  }

  private int rounds(BenchmarkCase benchmark) {
    return benchmark.latency() ? 1 : flags.getForkCount().orElse(benchmark.rounds());
  }

  /** JMH wraps what a benchmark throws, and attaches it as a suppressed exception. */
  private static String cause(Throwable error) {
    Throwable inner =
        error.getSuppressed().length > 0 ? error.getSuppressed()[0] : error.getCause();
    if (inner != null && !(error instanceof IOException)) {
      return cause(inner);
    }
    return error.getMessage() == null ? error.toString() : error.getMessage();
  }
}
