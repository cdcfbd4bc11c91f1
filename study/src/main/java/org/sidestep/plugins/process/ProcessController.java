package org.sidestep.plugins.process;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sidestep.control.Conditions;
import org.sidestep.control.Controller;
import org.sidestep.control.Status;
import org.sidestep.internal.box.Boxes;
import org.sidestep.internal.box.ProbeStates;
import org.sidestep.internal.numeric.Vectors;
import org.sidestep.internal.text.Decimals;
import org.sidestep.model.Enforcement;
import org.sidestep.model.Model;
import org.sidestep.model.Problem;

/** Sends the terms at each state to a child process, and reads its input. For one thread. */
final class ProcessController implements Controller {
  private final ProcessMethod method;
  private final Problem problem;
  private final Model model;
  private final Conditions conditions;
  private final int states;
  private final double[] f;
  private final double[][] g;
  private final double[] r;
  private final StringBuilder line = new StringBuilder();
  private Status desired = Status.OK;
  private boolean held;
  private long seed;
  private @Nullable ChildProcess run;

  ProcessController(ProcessMethod method, Problem problem) {
    this.method = method;
    this.problem = problem;
    model = problem.model();
    conditions = Conditions.of(problem, Enforcement.EACH_BARRIER);
    states = model.states() - (problem.hasClock() ? 1 : 0);
    f = new double[model.states()];
    g = new double[model.states()][model.inputs()];
    r = new double[model.inputs()];
  }

  @Override
  public void startRun(double hold) {
    held = hold > 0;
    run = null;
  }

  @Override
  public void seedDraws(long given) {
    seed = given;
  }

  /** Without a hold it must have none, which {@link #control} goes on testing. */
  @Override
  public boolean hasMemory() {
    return held && (method.isRandom() || method.keepsMemory(problem, this::answersChange));
  }

  /**
   * Whether the program says that it keeps memory, or states get other answers when they are
   * visited again. The second visit is much later, so a law that follows a schedule counts too.
   */
  private boolean answersChange() {
    // This thread's own run may have begun, so its process must not be disturbed.
    ChildPool pool = method.pool();
    ChildProcess child = pool.shared();
    List<double[]> probes = new ArrayList<>(ProbeStates.in(Boxes.solid(problem)));
    probes.removeIf(x -> !conditions.update(x));
    List<Reply> first = new ArrayList<>();
    for (double[] x : probes) {
      conditions.update(x);
      first.add(pool.ask(child, request(0, x)));
    }
    for (int i = probes.size() - 1; i >= 0; i--) {
      conditions.update(probes.get(i));
      if (!first.get(i).agreesWith(pool.ask(child, request(Math.pow(1.5, i), probes.get(i))))) {
        return true;
      }
    }
    return child.keepsMemory;
  }

  @Override
  public Status control(double[] x, double[] u) {
    return control(0, x, u);
  }

  @Override
  public Status control(double t, double[] x, double[] u) {
    Vectors.requireLength("input", u, r.length);
    if (!conditions.update(x)) {
      return conditions.refuse(Status.NOT_FINITE, u);
    }
    Reply reply = ask(request(t, x));
    if (reply.word().equals("error")) {
      throw new ProcessFailure(reply.rest());
    }
    // A law that needs r has no answer where there is no r, and that is then the reason.
    if (reply.word().equals("infeasible")) {
      return conditions.refuse(desired == Status.OK ? Status.INFEASIBLE : desired, u);
    }
    double[] inputs = inputs(reply);
    if (!Vectors.isFinite(inputs)) {
      return conditions.refuse(desired == Status.OK ? Status.NOT_FINITE : desired, u);
    }
    for (int j = 0; j < u.length; j++) {
      u[j] = Math.min(Math.max(inputs[j], conditions.inputLow(j)), conditions.inputHigh(j));
    }
    return Status.OK;
  }

  private Reply ask(String request) {
    if (!held) {
      return method.askWithoutMemory(request);
    }
    ChildPool pool = method.pool();
    if (run == null || !pool.holds(run, this)) {
      if (run != null && hasMemory()) {
        throw new ProcessFailure(
            method.file() + " keeps memory, so one thread cannot run it twice at the same time");
      }
      run = pool.startRun(this);
      if (method.isRandom()) {
        // NumPy's global generator takes only 32 bits.
        Reply seeded = pool.ask(run, "seed " + (seed & 0xffffffffL));
        if (!seeded.word().equals("ready")) {
          throw new ProcessFailure(seeded.rest());
        }
      }
    }
    return pool.ask(run, request);
  }

  private double[] inputs(Reply reply) {
    double[] inputs = reply.inputs();
    if (!reply.word().equals("ok") || inputs.length != r.length) {
      throw new ProcessFailure(
          "%s answered '@%s %s', but the plant has %s"
              .formatted(
                  method.file(), reply.word(), reply.rest(), Decimals.count(r.length, "input")));
    }
    return inputs;
  }

  /** The line for the state at which the conditions were last updated. */
  private String request(double t, double[] x) {
    int rows = conditions.rows();
    model.drift(x, f);
    model.inputMatrix(x, g);
    desired = conditions.desired(x, r);
    if (desired != Status.OK) {
      Arrays.fill(r, Double.NaN);
    }
    line.setLength(0);
    line.append("control ").append(states).append(' ').append(r.length).append(' ').append(rows);
    append(problem.hasClock() ? x[states] : t);
    append(x, states);
    append(f, states);
    for (int i = 0; i < states; i++) {
      append(g[i], r.length);
    }
    double absent = model.hasLyapunov() ? 0 : Double.NaN;
    append(conditions.lyapunov() + absent);
    Arrays.stream(conditions.clfRow()).forEach(entry -> append(entry + absent));
    append(conditions.clfOffset() + absent);
    append(r, r.length);
    for (int i = 0; i < rows; i++) {
      append(conditions.barrier(i));
    }
    for (int i = 0; i < rows; i++) {
      append(conditions.cbfRow(i), r.length);
    }
    for (int i = 0; i < rows; i++) {
      append(conditions.cbfOffset(i));
    }
    for (int j = 0; j < r.length; j++) {
      append(conditions.inputLow(j));
    }
    for (int j = 0; j < r.length; j++) {
      append(conditions.inputHigh(j));
    }
    return line.toString();
  }

  private void append(double[] values, int count) {
    for (int i = 0; i < count; i++) {
      append(values[i]);
    }
  }

  private void append(double value) {
    if (Double.isFinite(value)) {
      line.append(' ').append(value);
    } else {
      line.append(Double.isNaN(value) ? " nan" : value > 0 ? " inf" : " -inf");
    }
  }
}
