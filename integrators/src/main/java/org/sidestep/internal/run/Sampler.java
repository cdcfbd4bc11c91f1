package org.sidestep.internal.run;

import java.util.Arrays;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.sidestep.internal.loop.ClosedLoop;
import org.sidestep.internal.loop.Resolution;
import org.sidestep.internal.ode.IntegrationStep;
import org.sidestep.internal.ode.PathPoint;
import org.sidestep.model.Problem;
import org.sidestep.model.SafeSet;

/** Turns the steps of a run into samples for an observer. For one run. */
public final class Sampler {
  /** Carries what the observer threw past the guards that turn exceptions into failed runs. */
  public static final class ObserverException extends RuntimeException {
    private static final long serialVersionUID = 1;

    ObserverException(Throwable cause) {
      super(cause);
    }

    /** Throws the cause if it is an error, and otherwise returns it. */
    public RuntimeException unwrap() {
      if (getCause() instanceof Error error) {
        throw error;
      }
      return getCause() instanceof RuntimeException cause ? cause : this;
    }
  }

  private final Problem problem;
  private final SafeSet safeSet;
  private final int perStep;
  private final Consumer<SampleRecord> observer;
  private double[] input;
  private @Nullable PathPoint latest;
  private @Nullable SampleRecord newest;
  private @Nullable SampleRecord entry;

  public Sampler(Problem problem, int perStep, Consumer<SampleRecord> observer) {
    this.problem = problem;
    this.perStep = perStep;
    this.observer = observer;
    safeSet = SafeSet.of(problem);
    input = new double[problem.model().inputs()];
  }

  /** Samples a step. Its start is repeated only after a tick or a switch, where the input jumps. */
  public void sample(ClosedLoop loop, IntegrationStep step) {
    if (latest == null || !Arrays.equals(latest.rate, step.first.rate)) {
      sample(loop, step.first);
    }
    // After an event, a step can be too short to have anything inside it.
    int count = step.duration() > perStep * Resolution.of(step.last.time) ? perStep : 1;
    for (int i = 1; i <= count; i++) {
      sample(loop, step.at((double) i / count));
    }
  }

  /** Notes that the newest sample is an entry into the goal. */
  void markEntry() {
    entry = newest;
  }

  /** The sample at the last entry into the goal under the task {@code stay}, if there was one. */
  public @Nullable SampleRecord entry() {
    return entry;
  }

  /** Samples the end of the run, unless a step has. */
  public void finish(ClosedLoop loop, PathPoint end) {
    if (latest == null || latest.time < end.time || !Arrays.equals(latest.y, end.y)) {
      sample(loop, end);
    }
  }

  private void sample(ClosedLoop loop, PathPoint point) {
    latest = point;
    double[] applied = loop.input(point.time, point.y);
    input = applied == null ? input : applied;
    double[] x = loop.plant(point.y);
    SampleRecord sample =
        new SampleRecord(
            point.time,
            problem.hasClock() ? Arrays.copyOf(x, x.length - 1) : x,
            Arrays.copyOfRange(point.y, loop.states, loop.size),
            input,
            safeSet.value(x),
            problem.model().lyapunov(x, new double[x.length]),
            loop.mode());
    newest = sample;
    try {
      observer.accept(sample);
    } catch (RuntimeException | Error e) {
      throw new ObserverException(e);
    }
  }
}
