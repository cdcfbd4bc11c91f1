package org.sidestep.bench;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.sidestep.bench.jmh.TimedTask;
import org.sidestep.internal.compile.CompiledModel;
import org.sidestep.internal.export.CExport;
import org.sidestep.internal.export.Precision;
import org.sidestep.model.Model;
import org.sidestep.model.Problem;

/** Compiles the C that {@code export} writes into a program that times it. One thread only. */
final class ExportedC {
  private final Path scratch;
  private final Map<PlannedRow, List<String>> programs = new HashMap<>();
  private final List<String> command = new ArrayList<>();
  private String compiler = "";

  ExportedC(Path scratch) {
    this.scratch = scratch;
    command.addAll(words("CC", "cc"));
    command.add("-O3");
    command.addAll(words("CFLAGS", ""));
  }

  /** The compiler's version and flags; empty until it has compiled something. */
  String compiler() {
    return compiler;
  }

  /** The command that runs a row's program, which is compiled on the first call. */
  List<String> program(PlannedRow row) throws IOException {
    List<String> program = programs.get(row);
    if (program == null) {
      Path folder = Files.createTempDirectory(scratch, "c");
      compile(row.method(), row.topic().equals(GuardRows.LIVE), folder);
      Path states = Files.write(folder.resolve("states"), bytes(row.states(), row.task(0).order()));
      program =
          List.of(
              folder.resolve("driver").toString(),
              states.toString(),
              Integer.toString(row.states().size()),
              Integer.toString(TimedTask.CYCLE));
      programs.put(row, program);
    }
    return program;
  }

  private void compile(TimedMethod method, boolean live, Path folder) throws IOException {
    String version;
    try {
      version = ExternalProgram.output(folder, List.of(command.get(0), "--version"));
    } catch (IOException e) {
      throw new IOException(
          "there is no C compiler '" + command.get(0) + "'; CC can name another", e);
    }
    Map<String, String> code =
        live
            ? CExport.code(method.scenario(), method.design(), Precision.DOUBLE)
            : CExport.fixedCode(method.scenario(), method.design());
    for (Map.Entry<String, String> file : code.entrySet()) {
      Files.writeString(folder.resolve(file.getKey()), file.getValue());
    }
    try (InputStream driver =
        Objects.requireNonNull(ExportedC.class.getResourceAsStream("driver.c"))) {
      Files.copy(driver, folder.resolve("driver.c"));
    }
    String prefix = CExport.prefix(method.scenario(), method.design());
    Problem problem = method.design().problem();
    Model model = problem.autonomous().model();
    List<String> build = new ArrayList<>(command);
    build.add("-DSOURCE=\"" + prefix + ".c\"");
    build.add(
        "-DCONTROL(x,u)="
            + prefix
            + (live ? "_control(&given," : "_control(")
            + (problem.isTimeVarying() ? "(x)[STATES-1]," : "")
            + "x,u)");
    if (live) {
      Files.writeString(folder.resolve("given.h"), liveData(prefix, problem));
      build.add("-DGIVEN");
    }
    build.add("-DSTATES=" + model.states());
    build.add("-DINPUTS=" + model.inputs());
    build.addAll(List.of("driver.c", "-o", "driver", "-lm"));
    ExternalProgram.output(folder, build);
    compiler =
        version.lines().findFirst().orElse(command.get(0))
            + " "
            + String.join(" ", command.subList(1, command.size()));
  }

  /** The struct of live data for a problem whose one table is live, filled with the file's rows. */
  private static String liveData(String prefix, Problem problem) {
    List<double[]> rows =
        CompiledModel.of(problem).orElseThrow().formulas().barriers().get(0).table();
    return rows.stream()
        .map(row -> Arrays.toString(row).replace('[', '{').replace(']', '}'))
        .collect(
            Collectors.joining(",\n", prefix + "_live given = {" + rows.size() + ", {\n", "}};\n"));
  }

  private static byte[] bytes(List<double[]> states, int[] order) {
    ByteBuffer bytes =
        ByteBuffer.allocate(
                Double.BYTES * states.size() * states.get(0).length + Integer.BYTES * order.length)
            .order(ByteOrder.nativeOrder());
    for (double[] state : states) {
      for (double entry : state) {
        bytes.putDouble(entry);
      }
    }
    bytes.asIntBuffer().put(order);
    return bytes.array();
  }

  private static List<String> words(String variable, String fallback) {
    String value = System.getenv().getOrDefault(variable, "");
    return Pattern.compile("\\s+")
        .splitAsStream(value.isBlank() ? fallback : value)
        .filter(word -> !word.isEmpty())
        .toList();
  }
}
