package org.sidestep.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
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
 * The tests' source of uncertain runs. On {@link #SCENARIO} every run of this plug-in arrives.
 * Those that start at x > 2 are uncertain if its weight is below 5, and those from x < 0 are
 * certain.
 */
public final class Doubtful implements Method {
  /** A grid of 2 cells a side has two starts on each side of x = 0, and one is listed on each. */
  static final String SCENARIO =
      """
      states = ["x", "y"]
      inputs = ["a", "b"]
      [system]
      dynamics = ["a", "b"]
      nominal = ["-x", "-y"]
      [safety]
      h = "100 - y"
      [study]
      box = [[-6, 6], [1, 2]]
      starts = [[3, 2], [-3, 2]]
      """;

  private static final ThreadLocal<AtomicInteger> MADE =
      ThreadLocal.withInitial(AtomicInteger::new);

  @Override
  public String name() {
    return "doubtful";
  }

  @Override
  public String description() {
    return "A law that the simulator cannot confirm.";
  }

  @Override
  public List<Option> options() {
    return List.of(Option.weight("w", 1, "From 5 up, every run is certain.").tuned());
  }

  @Override
  public Set<Requirement> needs() {
    return Set.of();
  }

  @Override
  public List<String> candidates(Problem problem, String option) {
    return List.of("1", "10");
  }

  @Override
  public Controller controller(Problem problem, Options options) {
    boolean doubtful = options.number("w") < 5;
    // No run from the right is like the one before it, so a repeat cannot confirm it.
    double speed = 2 + MADE.get().getAndIncrement() % 2;
    return (x, u) -> {
      boolean odd = doubtful && x[0] > 0.55;
      u[0] = odd ? -speed : -x[0];
      // The simulator repeats a run in which it meets a jump that nothing declares.
      u[1] = odd ? -3 * Math.signum(x[1] - x[0] / 10) : -x[1];
      return Status.OK;
    };
  }

  /** A jar that offers it. */
  static Path jar(Path folder) throws IOException {
    Path jar = folder.resolve("doubtful.jar");
    try (JarOutputStream out = new JarOutputStream(Files.newOutputStream(jar))) {
      out.putNextEntry(new JarEntry("META-INF/services/" + Method.class.getName()));
      out.write(Doubtful.class.getName().getBytes(UTF_8));
    }
    return jar;
  }
}
