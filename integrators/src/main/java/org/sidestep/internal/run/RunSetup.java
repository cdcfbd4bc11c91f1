package org.sidestep.internal.run;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.sidestep.control.Controller;
import org.sidestep.control.Design;
import org.sidestep.internal.loop.ClosedLoop;
import org.sidestep.internal.loop.EnforcedBoundary;
import org.sidestep.internal.loop.InputHold;
import org.sidestep.internal.loop.RealPlant;
import org.sidestep.internal.loop.StateScales;
import org.sidestep.internal.monitor.BarrierFormulas;
import org.sidestep.internal.monitor.MonitorList;
import org.sidestep.internal.monitor.RunContext;
import org.sidestep.internal.monitor.Termination.Reason;
import org.sidestep.internal.numeric.Vectors;
import org.sidestep.internal.ode.PathPoint;
import org.sidestep.internal.ode.StepControl;
import org.sidestep.internal.switching.DefectCheck;
import org.sidestep.internal.switching.FilippovField;
import org.sidestep.internal.switching.LoopFormulas;
import org.sidestep.internal.text.Decimals;
import org.sidestep.model.Problem;
import org.sidestep.scenario.Study;
import org.sidestep.scenario.Truth;

/** What the runs of one design have in common. For one thread. */
public final class RunSetup {
  /** If the loop depends on time, a horizon takes at least this many steps. */
  private static final int STEPS_IN_TIME = 100;

  /** Two runs agree if their times, or their ends in local sizes, differ by at most this share. */
  private static final double AGREEMENT = 0.005;

  private final Design design;
  private final Problem problem;
  private final Study study;
  private final StepControl control;
  private final Truth truth;
  private final long seed;
  private final @Nullable RealPlant exact;
  private final EnforcedBoundary boundary;
  private final @Nullable BarrierFormulas formulas;
  private final LoopFormulas loopFormulas;
  private final DefectCheck check;

  /**
   * Prepares the runs of a user's design.
   *
   * @throws InputException if the truth needs a hold and there is none, or has the wrong size
   */
  public RunSetup(Design user, Study given, StepControl control, Truth truth, long seed) {
    double hold = user.period(given.hold());
    truth.requireHold(hold);
    int states = user.problem().model().states();
    truth
        .randomBound()
        .or(truth::worstBound)
        .ifPresent(b -> Vectors.requireLength("bound of the disturbance", b, states));
    truth.noise().ifPresent(noise -> Vectors.requireLength("noise", noise, states));
    study = given.withHold(hold).withTask(given.taskFor(user.problem()));
    design = user.autonomous();
    problem = design.problem();
    this.control = control;
    this.truth = truth;
    this.seed = seed;
    exact = truth.isExact() ? RealPlant.exact(problem) : null;
    boundary = new EnforcedBoundary(problem, user.method().enforcement());
    formulas = BarrierFormulas.of(problem).orElse(null);
    loopFormulas = LoopFormulas.of(design, truth, hold > 0);
    check = new DefectCheck(design, truth, hold > 0, loopFormulas, control);
  }

  /** The problem, in its autonomous form. */
  public Problem problem() {
    return problem;
  }

  /** Whether a hold or a fixed step keeps the steps short. */
  public boolean hasShortSteps() {
    return study.hold() > 0 || control.fixedStep() > 0;
  }

  /** Runs from a user's state. From an unsafe one it goes on only if it {@code mayRecover}. */
  public RunRecord run(double[] start, @Nullable Sampler sampler, boolean mayRecover) {
    SimulationLoop first = loop(start, control, sampler, mayRecover);
    RunRecord run = first.run();
    if (!first.usedLeastStep() || !run.termination().certain()) {
      return run;
    }
    RunRecord again = loop(start, control.refined(), null, mayRecover).run();
    return agree(run, again)
        ? run
        : run.doubting(
            "it is not certain, since with shorter steps the run ends differently, at t = "
                + Decimals.format(again.time(), 6));
  }

  /** Whether a run is confirmed by one with a shorter least step. */
  private boolean agree(RunRecord run, RunRecord again) {
    Reason reason = run.termination().reason();
    if (reason != again.termination().reason() || !again.termination().certain()) {
      return false;
    }
    StateScales scales = new StateScales(problem, study, 0);
    int states = problem.model().states();
    double[] sizes = scales.local(Arrays.copyOf(run.end(), states));
    boolean sameTime = isClose(run.time(), again.time());
    return switch (reason) {
      case AT_REST_INSIDE, AT_REST_ON_BOUNDARY, HORIZON ->
          StateScales.maxOffset(run.end(), again.end(), sizes, run.end().length) <= AGREEMENT;
      case UNBOUNDED -> true;
      case PERIODIC -> isClose(run.termination().period(), again.termination().period());
      // A violation that is only the ripple of the least steps shrinks with them.
      case LEFT_SAFE_SET -> sameTime && again.leastBarrier() <= run.leastBarrier() / 2;
      default -> sameTime;
    };
  }

  private static boolean isClose(double time, double other) {
    return Math.abs(time - other) <= AGREEMENT * other;
  }

  private SimulationLoop loop(
      double[] start, StepControl given, @Nullable Sampler sampler, boolean mayRecover) {
    Controller controller = design.controller();
    controller.startRun(study.hold());
    InputHold hold =
        study.hold() > 0 ? new InputHold(study.hold(), truth.delay(), idleInput(start)) : null;
    RealPlant plant =
        exact != null ? exact : new RealPlant(problem, truth, hold != null, seed, start);
    ClosedLoop loop = new ClosedLoop(problem, controller, plant, hold, design.recovers());
    StateScales scales = new StateScales(problem, study, loop.size - loop.states);
    int dimension = loop.dimension();
    PathPoint first = new PathPoint(0, Arrays.copyOf(start, dimension), new double[dimension]);
    // Otherwise the steps of a run at rest would grow until they leapt over an event.
    boolean inTime = scales.roles.dependsOnTime() || truth.disturbance().isPresent();
    StepControl steps = inTime ? given.withLongestStep(study.horizon() / STEPS_IN_TIME) : given;
    FilippovField field = new FilippovField(loop, scales, loopFormulas, steps, study.horizon());
    RunContext run =
        new RunContext(problem, study, truth, loop, scales, boundary, steps, field, first);
    return new SimulationLoop(
        run, check, new MonitorList(run, formulas, mayRecover), hold, sampler);
  }

  /** What acts before the first delayed input does: the reference input, within the limits. */
  private double[] idleInput(double[] start) {
    double[] u = new double[problem.model().inputs()];
    if (truth.delay() > 0) {
      double[] x = Arrays.copyOf(start, problem.model().states());
      problem.inputReference().ifPresent(reference -> reference.desired(x, u));
      problem.limits().ifPresent(box -> Arrays.setAll(u, j -> box.clamp(j, u[j])));
    }
    return u;
  }
}
