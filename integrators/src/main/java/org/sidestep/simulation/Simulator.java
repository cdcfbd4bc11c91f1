package org.sidestep.simulation;

import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.sidestep.InputException;
import org.sidestep.control.Design;
import org.sidestep.control.Option;
import org.sidestep.internal.compile.CompiledModel;
import org.sidestep.internal.monitor.BarrierMonitor;
import org.sidestep.internal.monitor.Termination;
import org.sidestep.internal.monitor.Termination.Reason;
import org.sidestep.internal.numeric.Vectors;
import org.sidestep.internal.ode.StepControl;
import org.sidestep.internal.plugin.PluginGuard;
import org.sidestep.internal.run.RunRecord;
import org.sidestep.internal.run.RunSetup;
import org.sidestep.internal.run.SampleRecord;
import org.sidestep.internal.run.Sampler;
import org.sidestep.internal.run.TraceDecimator;
import org.sidestep.internal.text.Decimals;
import org.sidestep.internal.watchdog.CallWatchdog;
import org.sidestep.model.Problem;
import org.sidestep.model.SafeSet;
import org.sidestep.scenario.Study;
import org.sidestep.scenario.Truth;

/**
 * Runs a design in closed loop. Each thread needs its own.
 *
 * <p>Every run has a new controller, so it depends on its start alone. Whatever the method throws
 * or returns becomes the run's {@link Outcome}. Interrupting the thread ends a run with a {@link
 * CancellationException}.
 */
public final class Simulator {
  private static final int TRACE_SAMPLES_PER_STEP = 16;

  private final Design design;
  private final Study study;
  private final StepControl control;
  private final RunSetup setup;
  private final Problem problem;

  private Simulator(Design design, Study study, StepControl control, Truth truth, long seed) {
    this.design = design;
    this.study = study;
    this.control = control;
    setup = new RunSetup(design, study, control, truth, seed);
    problem = setup.problem();
  }

  /** As {@link #of(Design, Study, Integration)}, with the default integration. */
  public static Simulator of(Design design, Study study) {
    return of(design, study, Integration.defaults());
  }

  /**
   * A simulator that takes its task, horizon, tolerance and hold from a study. If the study has no
   * hold, a method that has a control period of its own runs at that.
   *
   * @throws InputException if the design has a gain, or another tuned option, that is still {@code
   *     "auto"}
   */
  public static Simulator of(Design design, Study study, Integration integration) {
    for (Option option : design.method().options()) {
      if (option.isTuned() && design.options().text(option.name()).equals(Option.AUTO)) {
        // It throws, and says how to choose a value.
        design.options().number(option.name());
      }
    }
    StepControl control =
        new StepControl(
            integration.scheme() == Integration.Scheme.DP853,
            integration.accuracy(),
            integration.scheme() == Integration.Scheme.RK4 ? integration.step() : 0,
            integration.budget());
    return new Simulator(design, study, control, Truth.exact(), 0);
  }

  /**
   * A simulator whose plant differs from the controller's model.
   *
   * @param seed with the start and the tick, it decides whatever is random
   * @throws InputException if noise, a delay or a random disturbance has no hold, or the wrong size
   */
  public Simulator withTruth(Truth truth, long seed) {
    return new Simulator(design, study, control, truth, seed);
  }

  /** How the runs on a problem are checked for safety between steps, as a sentence. */
  public static String safetyCheck(Problem problem) {
    if (problem.model().barrierCount() == 0) {
      return "The problem has no barrier, so every state is safe.";
    }
    return CompiledModel.of(problem).isPresent()
        ? "Each barrier is bounded over every step by interval arithmetic, so no violation deeper than "
            + Decimals.format(BarrierMonitor.RESOLUTION)
            + " of the local size is missed."
        : "The model is plain Java, so its barriers are only sampled along each step: one that dips between two readings, with no sign of it in either, can be missed.";
  }

  /**
   * Runs from a start. One that is not safe is {@link Outcome#UNSAFE} at once.
   *
   * @throws InputException if the start has the wrong length or is not finite, or if the method
   *     refuses its options
   */
  public Run run(double[] start) {
    return run(start, null, false);
  }

  /** As {@link #run(double[])}, keeping enough of the path to draw it. */
  public Trace trace(double[] start) {
    TraceDecimator decimator = new TraceDecimator();
    int perStep = setup.hasShortSteps() ? TRACE_SAMPLES_PER_STEP / 4 : TRACE_SAMPLES_PER_STEP;
    Sampler sampler = new Sampler(problem, perStep, decimator);
    Run run = run(start, sampler, false);
    List<Sample> samples =
        decimator.samples(run.time(), sampler.entry()).stream().map(Sample::new).toList();
    return new Trace(run, samples.isEmpty() ? List.of(onlySample(run)) : samples);
  }

  /**
   * As {@link #run(double[])}, showing an observer the start and evenly spaced samples of every
   * step, in order of time. From a start that is not safe the run goes on, so that its recovery can
   * be seen, and safety is judged from the time that it is safe. What the observer throws reaches
   * the caller.
   */
  public Run watch(double[] start, int samplesPerStep, Consumer<Sample> observer) {
    if (samplesPerStep < 1) {
      throw new InputException("a step needs at least one sample, not " + samplesPerStep);
    }
    return run(
        start, new Sampler(problem, samplesPerStep, at -> observer.accept(new Sample(at))), true);
  }

  private Run run(double[] start, @Nullable Sampler sampler, boolean mayRecover) {
    int states = design.problem().model().states();
    if (start.length != states) {
      throw new InputException(
          "the start has " + start.length + " entries, but the model has " + states + " states");
    }
    if (!Vectors.isFinite(start)) {
      throw new InputException("the start " + Arrays.toString(start) + " is not finite");
    }
    double[] x = start.clone();
    return new Run(
        PluginGuard.orElseUnlessBadInput(
            () -> CallWatchdog.call(design.method(), () -> setup.run(x, sampler, mayRecover)),
            fault -> unstarted(x, fault)));
  }

  private RunRecord unstarted(double[] start, Throwable fault) {
    if (fault instanceof Sampler.ObserverException fromObserver) {
      throw fromObserver.unwrap();
    }
    String cause =
        fault instanceof CallWatchdog.MethodHungException
            ? String.valueOf(fault.getMessage())
            : "the run could not start: " + PluginGuard.describe(fault);
    double least = orNaN(() -> SafeSet.of(problem).value(withClock(start)));
    return RunRecord.unstarted(start, new Termination(Reason.ERROR, cause), least);
  }

  /** The one sample of a run that never had a controller. */
  private Sample onlySample(Run run) {
    double[] x = run.start();
    double lyapunov = orNaN(() -> problem.model().lyapunov(withClock(x), withClock(x)));
    double[] input = new double[problem.model().inputs()];
    return new Sample(
        new SampleRecord(0, x, new double[0], input, run.leastBarrier(), lyapunov, 0));
  }

  private double[] withClock(double[] start) {
    return Arrays.copyOf(start, problem.model().states());
  }

  /** The model itself may be what kept the run from starting. */
  private static double orNaN(Supplier<Double> formula) {
    return PluginGuard.orElse(formula, fault -> Double.NaN);
  }
}
