package org.sidestep.simulation;

import java.util.Arrays;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.sidestep.model.Problem;
import org.sidestep.model.SafeSet;
import org.sidestep.simulation.Step.Point;

/** Turns the steps of a run into samples for an observer. For one run. */
final class Sampler {
  /** Carries what the observer threw past the guards that turn exceptions into failed runs. */
  static final class ObserverException extends RuntimeException {
    private static final long serialVersionUID = 1;

    ObserverException(Throwable cause) {
      super(cause);
    }

    /** Throws the cause if it is an error, and otherwise returns it. */
    RuntimeException unwrap() {
      if (getCause() instanceof Error error) {
        throw error;
      }
      return getCause() instanceof RuntimeException cause ? cause : this;
    }
  }

  private final Problem problem;
  private final SafeSet safeSet;
  private final int perStep;
  private final Consumer<Sample> observer;
  private double[] input;
  private @Nullable Point latest;

  Sampler(Problem problem, int perStep, Consumer<Sample> observer) {
    this.problem = problem;
    this.perStep = perStep;
    this.observer = observer;
    safeSet = SafeSet.of(problem);
    input = new double[problem.model().inputs()];
  }

  /** Samples a step. Its start is repeated only after a tick or a switch, where the input jumps. */
  void sample(ClosedLoop loop, Step step) {
    if (latest == null || !Arrays.equals(latest.rate, step.first.rate)) {
      sample(loop, step.first);
    }
    // An event leaves a sliver of a step, with nothing inside it.
    int count = step.duration() > 1e-11 * step.last.time ? perStep : 1;
    for (int i = 1; i <= count; i++) {
      sample(loop, step.at((double) i / count));
    }
  }

  /** Samples the end of the run, unless a step has. */
  void finish(ClosedLoop loop, Point end) {
    if (latest == null || latest.time < end.time || !Arrays.equals(latest.y, end.y)) {
      sample(loop, end);
    }
  }

  private void sample(ClosedLoop loop, Point point) {
    latest = point;
    double[] applied = loop.input(point.time, point.y);
    input = applied == null ? input : applied;
    double[] x = loop.plant(point.y);
    Sample sample =
        new Sample(
            point.time,
            x,
            Arrays.copyOfRange(point.y, loop.states, loop.size),
            input,
            safeSet.value(x),
            problem.model().lyapunov(x, new double[x.length]),
            loop.mode());
    try {
      observer.accept(sample);
    } catch (RuntimeException | Error e) {
      throw new ObserverException(e);
    }
  }
}
