package org.sidestep.internal.loop;

import java.util.Arrays;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.sidestep.control.Controller;
import org.sidestep.control.DynamicController;
import org.sidestep.control.Status;
import org.sidestep.control.SwitchingController;
import org.sidestep.internal.numeric.Vectors;
import org.sidestep.internal.plugin.PluginGuard;
import org.sidestep.internal.watchdog.CallWatchdog;
import org.sidestep.model.Box;
import org.sidestep.model.Problem;

/**
 * The plant under one controller, as a differential equation in y = (x, z, ∫‖ẋ‖, ∫‖u‖²), where z is
 * the controller's own state. Where the controller has no input the derivative is NaN, and {@link
 * #fault} says why: a trial stage may be off the path, so that alone ends nothing. For one run.
 */
public final class ClosedLoop {
  /**
   * Why there was no derivative at a state. Read the array only.
   *
   * @param infeasible whether the method rightly reported that it has no input there
   * @param thrown what the controller threw, if that was the cause
   */
  @SuppressWarnings("ArrayRecordComponent")
  public record LoopFault(
      double time, double[] y, boolean infeasible, String cause, @Nullable Throwable thrown) {}

  /** The share of a limit by which a solver's answer may overstep it. */
  private static final double SLACK = 1e-6;

  public final int states;

  /**
   * The number of entries of x and z. The path length and then the effort follow them. The last
   * entry is the weighted effort, which is the effort itself if there are no weights or reference.
   */
  public final int size;

  public final @Nullable SwitchingController switching;

  /** The number of the plant's states, without the clock of a time-varying problem. */
  public final int visible;

  /** Whether the controller gives an input to apply where none is feasible. */
  public final boolean recovers;

  private final int dimension;
  private final @Nullable EffortWeights weights;
  private final Controller controller;
  private final @Nullable DynamicController dynamic;
  private final RealPlant plant;
  private final @Nullable Box limits;
  private final @Nullable InputHold hold;
  private final double[] x;
  private final double[] u;
  private final double[] memory;
  private final double[] memoryRate;
  private final double[] heldMemoryRate;
  private final double[] velocity;
  private @Nullable LoopFault fault;
  private @Nullable Throwable thrown;
  private double callTime;
  private int calls;
  private boolean lastInfeasible;
  private boolean tickInfeasible;

  // Made once, so that a call of the controller allocates nothing.
  private final Supplier<Status> law = this::evaluateLaw;
  private final Function<Throwable, Status> onThrow = this::noteThrown;

  /** The loop of an autonomous problem with an exact model, under continuous control. */
  public ClosedLoop(Problem problem, Controller controller) {
    this(problem, controller, RealPlant.exact(problem), null, false);
  }

  /** A loop that, if it has a hold, keeps u and ż as they were at the last {@link #tick}. */
  public ClosedLoop(
      Problem problem,
      Controller controller,
      RealPlant plant,
      @Nullable InputHold hold,
      boolean recovers) {
    this.recovers = recovers;
    this.controller = controller;
    this.plant = plant;
    this.hold = hold;
    dynamic = controller instanceof DynamicController d ? d : null;
    switching = controller instanceof SwitchingController s ? s : null;
    limits = problem.limits().orElse(null);
    states = problem.model().states();
    x = new double[states];
    velocity = new double[states];
    u = new double[problem.model().inputs()];
    memory = new double[dynamic == null ? 0 : dynamic.memorySize()];
    memoryRate = new double[memory.length];
    heldMemoryRate = new double[memory.length];
    size = states + memory.length;
    weights = EffortWeights.of(problem);
    dimension = size + (weights == null ? 2 : 3);
    visible = problem.hasClock() ? states - 1 : states;
    if (switching != null) {
      switching.reset();
    }
  }

  /** The number of entries of y. */
  public int dimension() {
    return dimension;
  }

  /** Whether the input is held between ticks. */
  public boolean isHeld() {
    return hold != null;
  }

  /** Counts a call of the controller that the integration itself needs. */
  public void countCall() {
    calls++;
  }

  /** The derivative under the input that is applied: the law's, or that of the hold. */
  public double[] appliedRate(double time, double[] y) {
    return hold == null ? rate(time, y) : rate(time, y, hold.applied(), heldMemoryRate);
  }

  /** Sets the rate of the path length in a derivative that is a mixture of others. */
  public void setSpeed(double[] rate) {
    double squared = 0;
    for (int i = 0; i < visible; i++) {
      squared += rate[i] * rate[i];
    }
    rate[size] = Math.sqrt(squared);
  }

  /** The input that the law gave last. Read the array only. */
  public double[] lastInput() {
    return u;
  }

  /** The derivative under the input that the law gives at y. It is not counted as a call. */
  public double[] rate(double time, double[] y) {
    return callController(time, y) ? rateAtLastInput(time, y) : undefined();
  }

  /** The derivative under the input that the law gave last, whether at a tick or not. */
  double[] rateAtLastInput(double time, double[] y) {
    return rate(time, y, u, memoryRate);
  }

  private double[] rate(double time, double[] y, double[] input, double[] controllerRate) {
    load(y);
    try {
      plant.velocity(time, x, input, velocity);
    } catch (RuntimeException e) {
      refuse(time, y, false, "the model threw " + PluginGuard.describe(e));
      return undefined();
    }
    double[] rate = new double[dimension];
    double speed = 0;
    for (int i = 0; i < states; i++) {
      rate[i] = velocity[i];
      speed += i < visible ? velocity[i] * velocity[i] : 0;
    }
    for (int i = 0; i < controllerRate.length; i++) {
      rate[states + i] = controllerRate[i];
    }
    rate[size] = Math.sqrt(speed);
    rate[size + 1] = Vectors.dot(input, input);
    if (weights != null) {
      rate[size + 2] = weights.cost(x, input);
    }
    if (!Double.isFinite(speed + rate[size + 1])) {
      refuse(time, y, false, "the plant's velocity is not finite");
      return undefined();
    }
    return rate;
  }

  /** Begins the next tick, and returns y as the controller measures it. */
  public double[] measure(double[] y) {
    return plant.beginTick(calls, y);
  }

  /** Gives the hold the input for a measured state, and says whether there is one. */
  public boolean tick(double time, double[] measured) {
    calls++;
    if (!callController(time, measured)) {
      return false;
    }
    tickInfeasible = lastInfeasible;
    Objects.requireNonNull(hold).add(u);
    System.arraycopy(memoryRate, 0, heldMemoryRate, 0, memoryRate.length);
    return true;
  }

  /** The input being applied at y, or null if there is none. */
  public double @Nullable [] input(double time, double[] y) {
    if (hold != null) {
      return hold.applied().clone();
    }
    return callController(time, y) ? u.clone() : null;
  }

  /** Whether the status is infeasible at y or, under a hold, was so at the last tick. */
  public boolean isInfeasible(double time, double[] y) {
    return hold != null ? tickInfeasible : callController(time, y) && lastInfeasible;
  }

  /** The plant's part of y, with its clock if it has one. */
  public double[] plant(double[] y) {
    return Arrays.copyOf(y, states);
  }

  /** Whether the controller remembers its calls, so that it must be called at the ticks alone. */
  public boolean hasHiddenMemory() {
    return controller.hasMemory();
  }

  public int inputs() {
    return u.length;
  }

  public int mode() {
    return switching == null ? 0 : switching.mode();
  }

  public int calls() {
    return calls;
  }

  /** The reason for the latest NaN since {@link #clearFault}, if the loop was its cause. */
  public @Nullable LoopFault fault() {
    return fault;
  }

  public void clearFault() {
    fault = null;
  }

  /** On arrays this short, a call of System.arraycopy costs a tenth of a whole run. */
  private void load(double[] y) {
    for (int i = 0; i < x.length; i++) {
      x[i] = y[i];
    }
  }

  private boolean callController(double time, double[] y) {
    load(y);
    // An entry that the controller leaves unwritten must not pass for an answer.
    Arrays.fill(u, Double.NaN);
    if (dynamic != null) {
      System.arraycopy(y, states, memory, 0, memory.length);
      Arrays.fill(memoryRate, Double.NaN);
    }
    thrown = null;
    callTime = time;
    Status status = PluginGuard.orElse(law, onThrow);
    CallWatchdog.progress();
    if (thrown != null) {
      return refuse(time, y, false, "the controller threw " + PluginGuard.describe(thrown));
    }
    lastInfeasible = status == Status.INFEASIBLE;
    if (status != Status.OK && !(recovers && lastInfeasible)) {
      boolean none = status == Status.INFEASIBLE || status == Status.NOT_A_CLF;
      String cause = status == null ? "the controller returned no status" : status.meaning();
      return refuse(time, y, none, cause);
    }
    if (!Vectors.isFinite(u) || !Vectors.isFinite(memoryRate)) {
      return refuse(time, y, false, "the controller's output is NaN or infinite");
    }
    return limits == null
        || admissible(limits)
        || refuse(time, y, false, "the controller's input is outside the limits");
  }

  private Status evaluateLaw() {
    if (dynamic != null) {
      return dynamic.control(callTime, x, memory, u, memoryRate);
    }
    return switching != null ? switching.controlInMode(x, u) : controller.control(callTime, x, u);
  }

  private Status noteThrown(Throwable e) {
    thrown = e;
    return Status.SOLVER_FAILED;
  }

  private boolean admissible(Box box) {
    for (int j = 0; j < u.length; j++) {
      double excess = Math.abs(u[j] - box.clamp(j, u[j]));
      if (excess > 0) {
        double range = box.high(j) - box.low(j);
        if (excess > SLACK * (Vectors.norm(u) + (Double.isFinite(range) ? range : 0))) {
          return false;
        }
      }
    }
    return true;
  }

  private boolean refuse(double time, double[] y, boolean infeasible, String cause) {
    // A stage that has overflowed is no place on the path.
    fault = Vectors.isFinite(y) ? new LoopFault(time, y.clone(), infeasible, cause, thrown) : fault;
    return false;
  }

  private double[] undefined() {
    double[] rate = new double[dimension];
    Arrays.fill(rate, Double.NaN);
    return rate;
  }
}
