package org.sidestep.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.apache.commons.csv.CSVRecord;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.sidestep.control.Method;

/** The built jar, copied alone to an empty folder. */
class JarIT {
  @TempDir Path temporary;
  private Path folder;

  @BeforeEach
  void copyTheJar() throws IOException {
    folder = Files.createDirectory(temporary.resolve("a folder"));
    Files.copy(Path.of("../bench/target/sidestep.jar"), folder.resolve("sidestep.jar"));
  }

  /** Starts it in a locale with decimal commas and a dotless i, and an encoding that lacks ū. */
  private ProcessBuilder command(String line) {
    List<String> words =
        new ArrayList<>(
            List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx256m",
                "-XX:TieredStopAtLevel=1",
                "-XX:+UseSerialGC",
                "-Duser.language=tr",
                "-Duser.country=TR",
                "-Dfile.encoding=ISO-8859-1",
                "-jar",
                "sidestep.jar"));
    words.addAll(List.of(line.split(" ", -1)));
    return new ProcessBuilder(words)
        .directory(folder.toFile())
        .redirectOutput(temporary.resolve("out").toFile())
        .redirectError(temporary.resolve("err").toFile());
  }

  private Shell run(String line) throws IOException, InterruptedException {
    int status = command(line).start().waitFor();
    return new Shell(
        status,
        Files.readString(temporary.resolve("out")),
        Files.readString(temporary.resolve("err")));
  }

  @Test
  void comparesAndVerifies() throws Exception {
    assertThat(run("--version").expect(0).out()).matches("sidestep \\d+\\.\\d+\\S*\n");
    assertThat(run("control circle --at -5,4").expect(0).out()).contains("ū_l", "0.271834");

    assertThat(run("list --json").json().get("methods")).hasSameSizeAs(Method.installed());
    JsonNode compared =
        run("compare circle --methods dcp-naive,cbf-qp --grid 3 --sensitivity-grid 0 --json")
            .json();
    assertThat(compared.findValuesAsText("state")).containsExactly("ran", "ran");
    assertThat(
            run("verify circle --methods dcp --tries 30 --json").json().findValuesAsText("status"))
        .contains("passed");

    assertThat(Files.readString(folder.resolve("results/index.html")))
        .contains("./sidestep compare circle", "./sidestep verify circle");
    assertThat(folder.toFile().list()).containsExactlyInAnyOrder("sidestep.jar", "results");
  }

  @Test
  void aSuiteAndItsTablesAreReadFromTheJar() throws Exception {
    JsonNode control = run("control barn/world-006 --method dcp-naive --at -2.25,3 --json").json();

    assertThat(control.at("/controls/0/h").asDouble()).isPositive();
  }

  @Test
  void aClosedPipeIsNoError() throws Exception {
    Process help = command("--help").redirectOutput(ProcessBuilder.Redirect.PIPE).start();
    help.getInputStream().close();

    assertThat(help.waitFor()).isZero();
    assertThat(temporary.resolve("err")).isEmptyFile();
  }

  @Test
  void aPlugInCannotPrintIntoTheJson() throws Exception {
    Path classes = folder.resolve("plugin");
    Path services = Files.createDirectories(classes.resolve("META-INF/services"));
    Files.writeString(services.resolve(Method.class.getName()), "Loud\n");
    Path source =
        Files.writeString(
            folder.resolve("Loud.java"),
            """
        import org.sidestep.control.*;
        public class Loud implements Method {
          public String name() { return "loud"; }
          public String description() { return "talks"; }
          public Controller controller(org.sidestep.model.Problem problem, Options options) {
            return (x, u) -> { System.out.println("chatter"); u[0] = 7; u[1] = x[1]; return Status.OK; };
          }
        }
        """);
    assertThat(
            javax.tools.ToolProvider.getSystemJavaCompiler()
                .run(
                    null,
                    null,
                    null,
                    "-proc:none",
                    "-cp",
                    folder.resolve("sidestep.jar").toString(),
                    "-d",
                    classes.toString(),
                    source.toString()))
        .isZero();

    Shell answer = run("control circle --plugin plugin --method loud --at 1,2 --json");

    assertThat(answer.json().at("/controls/0/u").toString()).isEqualTo("[7.0,2.0]");
    assertThat(answer.err()).contains("chatter");
  }

  @Test
  @org.junit.jupiter.api.Timeout(60)
  void anInterruptedSweepLeavesWholeRows() throws Exception {
    Path csv = folder.resolve("rows.csv");
    Process sweep = command("sweep circle --samples 100000000 --csv rows.csv").start();
    try {
      while (sweep.isAlive() && (!Files.exists(csv) || Files.size(csv) < 10_000)) {
        Thread.sleep(20);
      }
      sweep.destroy();
      assertThat(sweep.waitFor()).isNotZero();
    } finally {
      sweep.destroyForcibly();
    }
    assertThat(Files.readString(csv)).endsWith("\n");
    assertThat(Shell.csv(csv)).hasSizeGreaterThan(10).allMatch(CSVRecord::isConsistent);
  }
}
