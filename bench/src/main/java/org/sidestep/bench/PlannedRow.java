package org.sidestep.bench;

import java.util.List;
import org.sidestep.bench.jmh.TimedTask;
import org.sidestep.bench.jmh.TimedTask.TimedCode;
import org.sidestep.bench.loop.LoopFactory;
import org.sidestep.control.Design;
import org.sidestep.results.timing.Timing;

/**
 * One row to time. Immutable.
 *
 * @param topic the first word of its name, such as {@code call}
 * @param size the variant as a number, or 0; for a sweep, its threads
 */
record PlannedRow(
    String topic,
    Timing.Group group,
    TimedMethod method,
    TimedCode code,
    String variant,
    double size,
    List<double[]> states) {
  /** A call over the usual mix of states. */
  static PlannedRow call(TimedMethod method, List<double[]> states) {
    return new PlannedRow("call", Timing.Group.CALL, method, TimedCode.CALL, "", 0, states);
  }

  /** Other code in place of this row's method, under its own label. */
  PlannedRow replacedBy(String label, TimedCode other) {
    Timing.Group under = group == Timing.Group.CALL ? Timing.Group.YARDSTICK : group;
    return new PlannedRow(topic, under, method.named(label), other, variant, size, states);
  }

  /** What a user's pattern is matched against. */
  String name() {
    return name(topic, method.scenario().id(), method);
  }

  static String name(String topic, String scenario, TimedMethod method) {
    return topic + " " + scenario + " " + method.name();
  }

  /**
   * Rows with the same text here share their machine code. The classes of state must, or they would
   * be compared on different code. Nanoseconds are nothing to a general solver or a slow method, so
   * those share one copy and its long warm-up.
   */
  String copy() {
    Design design = method.design();
    return method.takesMicroseconds()
        ? ""
        : name() + " " + design.problem().culling() + " " + design.isGuarded();
  }

  /** The least seconds of warm-up that its copy of the code needs. */
  double warmup() {
    // A closed form is one small method. A solver or an integrator is hundreds.
    boolean large = code == TimedCode.RUNS || method.takesMicroseconds() || method.isPlugin();
    boolean medium = code == TimedCode.BARE_RUNS || group == Timing.Group.CLUTTER;
    double usual = code == TimedCode.EXPORTED_C ? 0.02 : large ? 4 : medium ? 1 : 0.2;
    // Long generated code comes in many parts, and the JIT takes them one by one.
    return usual + Math.min(2, method.scenario().source().length() / 50_000.0);
  }

  TimedTask task(double warmup) {
    int threads = group == Timing.Group.SWEEP ? (int) size : 0;
    return new TimedTask(
        code,
        LoopFactory.recipe(method.scenario(), method.design()),
        List.copyOf(states),
        threads,
        copy(),
        warmup);
  }
}
