package org.sidestep.internal.export;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.abort;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import org.sidestep.control.Design;
import org.sidestep.control.Status;
import org.sidestep.scenario.Scenario;

/** An exported controller, built with every warning as an error, and called through driver.c. */
final class CompiledExport {
  static final String STRICT = "-Wall -Wextra -Wdouble-promotion -Wconversion -Werror -pedantic";

  @SuppressWarnings("ArrayRecordComponent")
  record Query(boolean reset, double t, double[] x, double[] desired) {}

  @SuppressWarnings("ArrayRecordComponent")
  record CallResult(
      boolean guaranteed,
      double[] x,
      Status status,
      double[] u,
      Status filterStatus,
      double[] filtered,
      int mode,
      int statusCode) {}

  /** Where the driver runs. */
  enum Processor {
    HOST("cc", ""),
    CORTEX_M4(
        "arm-none-eabi-gcc -mcpu=cortex-m4 -mthumb -mfloat-abi=hard -mfpu=fpv4-sp-d16"
            + " --specs=rdimon.specs -Wl,--section-start=.vectors=0 cortex-m4.c",
        "qemu-system-arm -machine mps2-an386 -nodefaults -display none -semihosting -kernel");

    final String compiler;
    final String emulator;

    Processor(String compiler, String emulator) {
      this.compiler = compiler;
      this.emulator = emulator;
    }
  }

  final String prefix;
  final Map<String, String> files;
  private final Path folder;
  private final Processor processor;
  private final int states;
  private final int inputs;

  CompiledExport(
      Path folder, Scenario scenario, Design design, Map<String, String> files, String flags)
      throws IOException, InterruptedException {
    this(folder, scenario, design, files, flags, Processor.HOST);
  }

  /** The test is skipped where there is no compiler or emulator. */
  CompiledExport(
      Path folder,
      Scenario scenario,
      Design design,
      Map<String, String> files,
      String flags,
      Processor processor)
      throws IOException, InterruptedException {
    this.folder = folder;
    this.processor = processor;
    this.files = files;
    prefix = CExport.prefix(scenario, design);
    states = design.problem().model().states();
    inputs = design.problem().model().inputs();
    for (Map.Entry<String, String> file : files.entrySet()) {
      Files.writeString(folder.resolve(file.getKey()), file.getValue());
    }
    for (String name : List.of("driver.c", "cortex-m4.c")) {
      try (InputStream in = Objects.requireNonNull(getClass().getResourceAsStream(name))) {
        Files.write(folder.resolve(name), in.readAllBytes());
      }
    }
    String header = Objects.requireNonNull(files.get(prefix + ".h"));
    Files.writeString(folder.resolve("live.inc"), liveReader(header));
    Files.deleteIfExists(folder.resolve("live"));
    run(
        processor.compiler
            + (" -std=c99 %s %s -DSOURCE=\"%s.c\" -DNAME(x)=%3$s_##x -DMACRO(x)=%s_##x -DHAS_TIME=%d"
                    + " -DHAS_FILTER=%d -DHAS_MEMORY=%d -DHAS_LIVE=%d driver.c -o driver -lm")
                .formatted(
                    STRICT,
                    flags,
                    prefix,
                    prefix.toUpperCase(Locale.ROOT),
                    design.problem().isTimeVarying() ? 1 : 0,
                    header.contains(prefix + "_filter(") ? 1 : 0,
                    header.contains(prefix + "_reset(") ? 1 : 0,
                    header.contains(prefix + "_live_init(") ? 1 : 0));
  }

  /** Statements that fill in each member of the struct of live data, as the header lists them. */
  private static String liveReader(String header) {
    return Pattern.compile("(?m)^  \\w+ (\\w+)_(value|count);")
        .matcher(header)
        .results()
        .map(
            member ->
                (member.group(2).equals("value")
                        ? "live.#_value = next(in);\n"
                        : "READ_TABLE(live.#_count, live.#_rows)\n")
                    .replace("#", member.group(1)))
        .collect(Collectors.joining());
  }

  /** Sets the live data of later calls. */
  void give(double[] parameters, double[][]... tables) throws IOException {
    DoubleStream.Builder numbers = DoubleStream.builder();
    Arrays.stream(parameters).forEach(numbers);
    for (double[][] table : tables) {
      numbers.add(table.length);
      Arrays.stream(table).flatMapToDouble(Arrays::stream).forEach(numbers);
    }
    double[] all = numbers.build().toArray();
    ByteBuffer bytes =
        ByteBuffer.allocate(Double.BYTES * all.length).order(ByteOrder.nativeOrder());
    bytes.asDoubleBuffer().put(all);
    Files.write(folder.resolve("live"), bytes.array());
  }

  List<CallResult> call(List<Query> queries) throws IOException, InterruptedException {
    return exchange(queries, List.of());
  }

  /** Runs ẋ = u in C by Euler's method. */
  List<CallResult> drive(double[] start, int ticks, double period)
      throws IOException, InterruptedException {
    return exchange(
        List.of(new Query(true, 0, start, new double[inputs])),
        List.of(String.valueOf(ticks), String.valueOf(period)));
  }

  private List<CallResult> exchange(List<Query> queries, List<String> arguments)
      throws IOException, InterruptedException {
    ByteBuffer bytes =
        ByteBuffer.allocate(Double.BYTES * queries.size() * (2 + states + inputs))
            .order(ByteOrder.nativeOrder());
    DoubleBuffer out = bytes.asDoubleBuffer();
    queries.forEach(q -> out.put(q.reset() ? 1 : 0).put(q.t()).put(q.x()).put(q.desired()));
    Files.write(folder.resolve("queries"), bytes.array());
    List<String> command =
        new ArrayList<>(
            processor.emulator.isEmpty() ? List.of() : List.of(processor.emulator.split(" ", -1)));
    command.add(folder.resolve("driver").toString());
    command.addAll(arguments);
    run(command);
    DoubleBuffer in =
        ByteBuffer.wrap(Files.readAllBytes(folder.resolve("answers")))
            .order(ByteOrder.nativeOrder())
            .asDoubleBuffer();
    List<CallResult> replies = new ArrayList<>();
    while (in.hasRemaining()) {
      int code = (int) in.get(in.position() + 1 + states);
      replies.add(
          new CallResult(
              in.get() == 1,
              take(in, states),
              status(in.get()),
              take(in, inputs),
              status(in.get()),
              take(in, inputs),
              (int) in.get(),
              code));
    }
    return replies;
  }

  void assertCppWithNoHeapOrState() throws IOException, InterruptedException {
    run("c++ -x c++ -O2 -c " + STRICT + " " + prefix + ".c");
    List<String> symbols = run("nm -P " + prefix + ".o").lines().toList();
    assertThat(symbols).anyMatch(line -> line.matches("_?" + prefix + "_control T.*"));
    assertThat(symbols).noneMatch(line -> line.matches("\\S+ [bBdDC] .*|.*(alloc|free).*"));
  }

  /** The JVM's status for a code of the C's. It has none of its own for BAD_ROW_COUNT. */
  static Status status(double code) {
    return List.of(
            Status.OK,
            Status.NOT_A_CLF,
            Status.INFEASIBLE,
            Status.NOT_FINITE,
            Status.SOLVER_FAILED,
            Status.NOT_FINITE)
        .get((int) code);
  }

  private static double[] take(DoubleBuffer in, int count) {
    double[] values = new double[count];
    in.get(values);
    return values;
  }

  /** Runs a command in the folder, and returns its output. */
  String run(String line) throws IOException, InterruptedException {
    return run(List.of(line.split(" ", -1)));
  }

  private String run(List<String> command) throws IOException, InterruptedException {
    Process process;
    try {
      process =
          new ProcessBuilder(command).directory(folder.toFile()).redirectErrorStream(true).start();
    } catch (IOException e) {
      return abort(command.get(0) + " is not on the PATH");
    }
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertThat(process.waitFor()).as("%s%n%s", command, output).isZero();
    return output;
  }
}
