package org.sidestep.plugins.process;

import java.util.Collections;
import java.util.Map;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.sidestep.control.Controller;
import org.sidestep.control.Method;
import org.sidestep.control.Options;
import org.sidestep.control.Requirement;
import org.sidestep.model.Model;
import org.sidestep.model.Problem;

/** A method whose law runs in child processes. Threads share it. */
final class ProcessMethod implements Method {
  private final String name;
  private final String file;
  private final ChildPool pool;
  private final boolean random;
  private final Map<Model, Boolean> keepsMemory = Collections.synchronizedMap(new WeakHashMap<>());
  private volatile @Nullable ProcessFailure impurity;

  ProcessMethod(String name, String file, ChildPool pool, boolean random) {
    this.random = random;
    this.name = name;
    this.file = file;
    this.pool = pool;
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public String description() {
    return "Your own controller, from " + file + ".";
  }

  @Override
  public Set<Requirement> needs() {
    return Set.of();
  }

  @Override
  public boolean isRandom() {
    return random;
  }

  @Override
  public Controller controller(Problem problem, Options options) {
    return new ProcessController(this, problem);
  }

  String file() {
    return file;
  }

  ChildPool pool() {
    return pool;
  }

  /** Whether it keeps memory on a problem. The test is run once. */
  boolean keepsMemory(Problem problem, BooleanSupplier test) {
    return keepsMemory.computeIfAbsent(problem.model(), model -> test.getAsBoolean());
  }

  /**
   * Asks for an input where it must depend on the state alone. After 1, 2, 4 and so on calls, and
   * then after every 64, an earlier question is asked again, and must get the same answer.
   */
  Reply askWithoutMemory(String request) {
    ProcessFailure known = impurity;
    if (known != null) {
      throw known;
    }
    ChildProcess child = pool.shared();
    Reply reply = pool.ask(child, request);
    child.calls++;
    if (Long.bitCount(child.calls) == 1 || child.calls % 64 == 0) {
      String question = child.earlierRequest == null ? request : child.earlierRequest;
      Reply before = child.earlierReply == null ? reply : child.earlierReply;
      Reply again = pool.ask(child, question);
      if (!before.agreesWith(again)) {
        ProcessFailure found =
            new ProcessFailure(
                "%s is not a pure function: it answered %s and then %s for the same time and state. A function may keep memory, or be random, only in a run under a hold; set study.hold or --hold"
                    .formatted(file, before, again));
        impurity = found;
        throw found;
      }
      child.earlierRequest = request;
      child.earlierReply = reply;
    }
    return reply;
  }
}
