package org.sidestep.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.FileTime;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The launcher's own logic, in a copy of the layout with stand-ins for Maven and Java. */
@org.junit.jupiter.api.condition.DisabledOnOs(
    value = org.junit.jupiter.api.condition.OS.WINDOWS,
    disabledReason = "the launcher is a POSIX script")
class LauncherTest {
  @TempDir Path temporary;
  private Path root;
  private Path source;

  private String options = "-Xmx1g -Da=b";

  @BeforeEach
  void layOut() throws IOException {
    root = Files.createDirectory(temporary.resolve("a clone")).toRealPath();
    Files.copy(
        Path.of("../sidestep"), root.resolve("sidestep"), StandardCopyOption.COPY_ATTRIBUTES);
    source =
        Files.createFile(Files.createDirectories(root.resolve("core/src/main")).resolve("A.java"));
    Files.createSymbolicLink(temporary.resolve("link"), Path.of("a clone/sidestep"));
    script("java", "printf '%s\\n' \"$PWD\" \"$@\"; exit 1");
    script("mvn", "echo compiled; mkdir -p bench/target; : > bench/target/sidestep.jar");
  }

  private void script(String name, String body) throws IOException {
    Path file = Files.createDirectories(temporary.resolve("jdk/bin")).resolve(name);
    assertThat(Files.writeString(file, "#!/bin/sh\n" + body + "\n").toFile().setExecutable(true))
        .isTrue();
  }

  private Shell launch(String javaHome) throws IOException, InterruptedException {
    ProcessBuilder builder =
        new ProcessBuilder("./link", "two words", "*").directory(temporary.toFile());
    builder.environment().put("JAVA_HOME", temporary.resolve(javaHome).toString());
    builder.environment().put("JAVA_OPTS", options);
    builder.environment().put("PATH", temporary.resolve("jdk/bin") + ":" + System.getenv("PATH"));
    Process process = builder.start();
    String out = new String(process.getInputStream().readAllBytes(), UTF_8);
    String err = new String(process.getErrorStream().readAllBytes(), UTF_8);
    return new Shell(process.waitFor(), out, err);
  }

  @Test
  void aUsersOwnCollectorReplacesOurs() throws Exception {
    assertThat(launch("jdk").out().lines())
        .contains("@" + root.resolve("cli/jvm.options"), "-XX:+UseParallelGC");
    options = "-XX:+UseG1GC";
    assertThat(launch("jdk").out().lines()).contains(options).doesNotContain("-XX:+UseParallelGC");
  }

  @Test
  void buildsOnlyWhenTheJarIsMissingOrStale() throws Exception {
    Path jar = root.resolve("bench/target/sidestep.jar");
    Shell first = launch("jdk").expect(1);
    assertThat(first.err()).contains("compiled");
    assertThat(first.out().lines())
        .startsWith(temporary.toRealPath().toString())
        .endsWith("-Xmx1g", "-Da=b", "-jar", jar.toString(), "two words", "*");

    assertThat(launch("jdk").err()).isEmpty();

    Files.setLastModifiedTime(
        jar, FileTime.from(Files.getLastModifiedTime(source).toInstant().minusSeconds(5)));
    assertThat(launch("jdk").err()).contains("compiled");
  }

  @Test
  void saysPlainlyWhatIsWrong() throws Exception {
    assertThat(launch("nowhere").refusal()).contains("JAVA_HOME");
    script("mvn", "mkdir -p bench/target; : > bench/target/sidestep.jar; exit 1");
    assertThat(launch("jdk").refusal()).contains("the build failed");
    assertThat(root.resolve("bench/target/sidestep.jar")).doesNotExist();
  }
}
