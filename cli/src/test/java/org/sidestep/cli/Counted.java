package org.sidestep.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
import org.sidestep.control.Controller;
import org.sidestep.control.Method;
import org.sidestep.control.Option;
import org.sidestep.control.Options;
import org.sidestep.control.Requirement;
import org.sidestep.control.Status;
import org.sidestep.model.Problem;

/**
 * A plug-in with u = −x, which counts the controllers that run at once. In task 1 of a Slurm array,
 * it waits while the file that {@code gate} names exists.
 */
public final class Counted implements Method {
  static final AtomicInteger MOST_AT_ONCE = new AtomicInteger();
  private static final AtomicInteger NOW = new AtomicInteger();

  @Override
  public String name() {
    return "counted";
  }

  @Override
  public String description() {
    return "Straight to the origin.";
  }

  @Override
  public List<Option> options() {
    return List.of(Option.text("gate", "none", "A file."));
  }

  @Override
  public Set<Requirement> needs() {
    return Set.of();
  }

  @Override
  public Controller controller(Problem problem, Options options) {
    Path gate = Path.of(options.text("gate"));
    boolean gated = "1".equals(System.getenv("SLURM_ARRAY_TASK_ID"));
    return (x, u) -> {
      MOST_AT_ONCE.accumulateAndGet(NOW.incrementAndGet(), Math::max);
      if (gated) {
        await(gate);
      }
      Arrays.setAll(u, i -> -x[i]);
      NOW.decrementAndGet();
      return Status.OK;
    };
  }

  /** It writes its task's name into the file, so that a test can kill it. */
  private static void await(Path gate) {
    try {
      if (Files.exists(gate)) {
        Files.writeString(gate, System.getenv("SLURM_ARRAY_JOB_ID") + "_1\n");
      }
      while (Files.exists(gate)) {
        Thread.sleep(100);
      }
    } catch (IOException | InterruptedException e) {
      throw new IllegalStateException(e);
    }
  }

  /** A jar that offers it. */
  static Path jar(Path folder) throws IOException {
    Path jar = folder.resolve("counted.jar");
    try (JarOutputStream out = new JarOutputStream(Files.newOutputStream(jar))) {
      out.putNextEntry(new JarEntry("META-INF/services/" + Method.class.getName()));
      out.write(Counted.class.getName().getBytes(UTF_8));
    }
    return jar;
  }
}
