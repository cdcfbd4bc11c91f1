package org.sidestep.internal.run;

import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.sidestep.internal.loop.ClosedLoop;
import org.sidestep.internal.loop.StateScales;
import org.sidestep.internal.monitor.BarrierMonitor;
import org.sidestep.internal.monitor.ChatterDetector;
import org.sidestep.internal.monitor.MonitorList;
import org.sidestep.internal.monitor.PeakInputMonitor;
import org.sidestep.internal.monitor.RunContext;
import org.sidestep.internal.monitor.Termination;
import org.sidestep.internal.monitor.Termination.Reason;
import org.sidestep.internal.ode.DormandPrinceScheme;
import org.sidestep.internal.ode.IntegrationStep;
import org.sidestep.internal.ode.PathPoint;
import org.sidestep.internal.text.Decimals;

/** Measures a run as it goes, and makes its record at the end. For one run. */
final class RunRecorder {
  /** The run as it stood at one point. */
  private record RunSoFar(PathPoint point, double peakInput, int switches) {}

  private final RunContext run;
  private final ClosedLoop loop;
  private final MonitorList monitors;
  private final @Nullable ModeGuard guard;
  private final @Nullable Sampler sampler;
  private final PeakInputMonitor peak;
  private final @Nullable ChatterDetector chatter;
  private final InfeasibleTime infeasible;
  private final boolean guaranteed;
  private RunSoFar atEntry;

  RunRecorder(
      RunContext run, MonitorList monitors, @Nullable ModeGuard guard, @Nullable Sampler sampler) {
    this.run = run;
    this.monitors = monitors;
    this.guard = guard;
    this.sampler = sampler;
    loop = run.loop();
    infeasible = new InfeasibleTime(loop);
    peak = new PeakInputMonitor(loop);
    // Noise reverses the input at random, through no fault of the method.
    chatter = run.truth().isRandom() ? null : new ChatterDetector(loop.inputs());
    guaranteed =
        monitors.barriers().startsSafe()
            && run.boundary().distanceToGuarantee(run.start().y, run.scales())
                >= -BarrierMonitor.MARGIN;
    atEntry = progress(run.start());
  }

  /** Notes the input that a hold has just begun to apply. */
  void noteHeldInput(PathPoint point) {
    peak.note(point);
  }

  /** Notes the input of the next tick. */
  void noteTick(PathPoint point) {
    if (chatter != null) {
      chatter.note(Objects.requireNonNull(loop.input(point.time, point.y)));
    }
  }

  /** Notes a step that the monitors have followed. */
  void noteStep(IntegrationStep step, boolean implicit) {
    PathPoint entry = monitors.entry();
    if (entry == null || entry == atEntry.point()) {
      measure(step, implicit);
      return;
    }
    measure(step.until(entry), implicit);
    searchPeak();
    atEntry = progress(entry);
    if (sampler != null) {
      sampler.markEntry();
    }
    if (entry != step.last) {
      measure(step.from(entry), implicit);
    }
  }

  private void measure(IntegrationStep step, boolean implicit) {
    infeasible.note(step);
    if (run.study().hold() == 0) {
      // Between the ends of these steps, the input magnifies the error of interpolation.
      if (implicit || step.travel(run.scales()) < DormandPrinceScheme.NEGLIGIBLE_TRAVEL) {
        peak.note(step.first);
      } else {
        peak.note(step);
      }
    }
    if (sampler != null) {
      sampler.sample(loop, step);
    }
  }

  /** Finds the peak input so far. Call it before the controller changes mode. */
  void searchPeak() {
    peak.search();
  }

  void noteEnd(PathPoint end) {
    searchPeak();
    if (sampler != null) {
      sampler.finish(loop, end);
    }
  }

  /**
   * The record of a run that ended at a point, and that may have taken steps of the least length.
   */
  RunRecord record(Termination ended, PathPoint last, boolean leastSteps) {
    Termination termination = monitors.review(ended);
    boolean stayed = termination.reason() == Reason.TASK_DONE && monitors.entry() != null;
    RunSoFar reported = stayed ? atEntry : progress(last);
    if (leastSteps) {
      termination =
          termination.noting("it chattered where the loop jumps, so its costs are approximate");
    } else if (run.field().chatters()) {
      termination = termination.noting("it slid along a jump in the law, where the input chatters");
    }
    boolean chatters = chatter != null && chatter.seen();
    if (chatters) {
      termination = termination.noting("the input chatters from tick to tick");
    }
    if (infeasible.total() > 0) {
      termination =
          termination.noting(
              "no input was feasible for a time of " + Decimals.format(infeasible.total(), 6));
    }
    if (!guaranteed && last.time > 0) {
      termination = termination.noting("the start is outside the set that the method enforces");
    }
    StateScales scales = run.scales();
    double[] y = reported.point().y;
    double nearest = monitors.leastGoalDistance();
    return new RunRecord(
        scales.visibleState(run.start().y),
        termination,
        reported.point().time,
        scales.visibleState(y),
        Math.max(0, y[loop.size]),
        Math.max(0, y[loop.size + 1]),
        Math.max(0, y[y.length - 1]),
        reported.peakInput(),
        monitors.barriers().least(),
        Double.isNaN(nearest) ? nearest : run.problem().goal().distance(y),
        nearest,
        loop.calls(),
        reported.switches(),
        guaranteed,
        leastSteps || run.field().chatters() || chatters,
        infeasible.total());
  }

  private RunSoFar progress(PathPoint point) {
    return new RunSoFar(point, peak.value(), guard == null ? 0 : guard.switches());
  }
}
