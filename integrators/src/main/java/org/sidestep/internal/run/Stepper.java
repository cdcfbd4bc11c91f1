package org.sidestep.internal.run;

import java.util.function.Predicate;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;
import org.sidestep.internal.loop.ClosedLoop;
import org.sidestep.internal.loop.Resolution;
import org.sidestep.internal.loop.StateScales;
import org.sidestep.internal.loop.VectorField;
import org.sidestep.internal.monitor.RunContext;
import org.sidestep.internal.ode.ClassicalScheme;
import org.sidestep.internal.ode.DormandPrinceScheme;
import org.sidestep.internal.ode.IntegrationStep;
import org.sidestep.internal.ode.PathPoint;
import org.sidestep.internal.ode.RadauScheme;
import org.sidestep.internal.ode.StepControl;
import org.sidestep.internal.ode.StepScheme;
import org.sidestep.internal.ode.StiffnessDetector;
import org.sidestep.internal.switching.DefectCheck;
import org.sidestep.internal.switching.FilippovField;

/**
 * Chooses each step of a run, whatever its scheme. A step must be accurate, ends at the first
 * switch in it, must have seen what it passes, and must be allowed by the monitors. Otherwise a
 * shorter one is tried. Where that makes no progress, steps of the least length are taken as they
 * come. For one run.
 */
final class Stepper {
  /** A step may cross at most this many boxes. */
  private static final double LONGEST_STEP = 0.5;

  /** The accuracy for the rest of a run, once a step has been refused for leaving the safe set. */
  private static final double BOUNDARY_ACCURACY = 1e-10;

  /** Progress is judged after this many attempts, and least steps come in at least this number. */
  static final int WINDOW = 200;

  private final ClosedLoop loop;
  private final StateScales scales;
  private final FilippovField field;
  private final StepControl control;
  private final double horizon;
  private final DefectCheck.RunCheck defects;
  private final @Nullable ModeGuard guard;
  private final Predicate<IntegrationStep> allows;
  private final VectorField counted;
  private final DormandPrinceScheme explicit;
  private final ClassicalScheme classical;
  private final StiffnessDetector stiffness;
  private @Nullable RadauScheme implicit;

  /** The length of the next adaptive step to try. */
  private double length;

  /** The length of the last attempt. */
  private double tried;

  /** Whether the field was undefined in the last attempt. */
  private boolean undefined;

  /** Whether the last attempt was inaccurate, with no switch in it to explain that. */
  private boolean failed;

  /** Until this time the steps are adaptive, even if fixed ones were asked for. */
  private double adaptiveUntil;

  /** Whether the rate at the point reached is that of a field that no longer holds. */
  private boolean switched = true;

  private @Nullable PathPoint settled;
  private PathPoint windowStart;
  private int attempts;

  /** How many windows of attempts in a row have made little progress. */
  private int slowWindows;

  private long evaluationsBefore;
  private boolean atPole;
  private boolean foundJump;
  private long leastStepsLeft;
  private long leastSteps;
  private long fixedSteps;
  private boolean usedLeastStep;

  /**
   * Prepares the steps of a run.
   *
   * @param guard null unless the controller switches between ticks
   * @param allows whether the monitors accept an adaptive step
   */
  Stepper(
      RunContext run,
      DefectCheck check,
      @Nullable ModeGuard guard,
      Predicate<IntegrationStep> allows) {
    this.guard = guard;
    this.allows = allows;
    control = run.control();
    loop = run.loop();
    scales = run.scales();
    field = run.field();
    horizon = run.study().horizon();
    windowStart = run.start();
    defects = check.of(field);
    counted =
        loop.isHeld()
            ? field
            : (time, y) -> {
              loop.countCall();
              return field.rate(time, y);
            };
    explicit = new DormandPrinceScheme(counted, loop.dimension(), scales, control);
    classical = new ClassicalScheme(counted, scales);
    stiffness = new StiffnessDetector(field, scales);
  }

  /** Notes that the field has changed, at a tick or a switch of the controller's mode. */
  void restart() {
    switched = true;
  }

  /**
   * The point from which the next attempt starts, given the one that the run has reached. Its rate
   * is NaN if the loop is undefined there.
   */
  PathPoint start(PathPoint reached) {
    if (reached == settled && !switched) {
      return reached;
    }
    PathPoint point = switched ? PathPoint.withoutRate(reached.time, reached.y) : reached;
    point = leastStepsLeft > 0 ? point : field.settle(point);
    if (!point.hasRate()) {
      point = new PathPoint(point.time, point.y, counted.rate(point.time, point.y));
    }
    if (switched) {
      // A first step moves no state by more than a small share of its size.
      double speed = scales.localSpeed(point.rate, scales.local(point.y));
      double first = Math.max(Math.min(0.05 / speed, horizon / 100), Resolution.of(point.time));
      length = Math.max(length, loop.isHeld() ? first / StepScheme.LEAST_FACTOR : first);
    }
    switched = false;
    settled = point;
    return point;
  }

  /** The length of the last attempt. */
  double tried() {
    return tried;
  }

  /** Whether the field was undefined in the last attempt. */
  boolean metUndefined() {
    return undefined;
  }

  /** Whether the run has stalled where the field is unbounded, so that no step can follow it. */
  boolean isAtPole() {
    return atPole;
  }

  /** Whether the steps being taken are implicit. */
  boolean isImplicit() {
    return implicit != null;
  }

  /** The fixed steps so far that the user asked for. */
  long fixedSteps() {
    return fixedSteps;
  }

  /** The steps of the least length so far. */
  long leastSteps() {
    return leastSteps;
  }

  /** Whether the run so far depends on the least step, and so must be checked with a shorter. */
  boolean usedLeastStep() {
    return usedLeastStep;
  }

  /** Tries one step from a point of {@link #start} towards a time. It is null if it is refused. */
  @Nullable IntegrationStep attempt(PathPoint from, double end) {
    undefined = false;
    if (leastStepsLeft > 0) {
      return leastStep(from, end);
    }
    boolean fixed = control.fixedStep() > 0 && from.time >= adaptiveUntil;
    IntegrationStep step = fixed ? fixedStep(from, end) : adaptiveStep(from, end);
    // A step that a tick or the user dictates says nothing of progress.
    if (step == null || !(step.last.time == end || (fixed && !switched))) {
      checkProgress(step == null ? from : step.last);
    }
    return step;
  }

  private @Nullable IntegrationStep fixedStep(PathPoint from, double end) {
    StepScheme.Attempt attempt = classical.attempt(from, reach(from, control.fixedStep(), end));
    IntegrationStep kept = attempt.step() == null ? null : cut(attempt.step());
    if (kept == null) {
      // Only adaptive steps can tell whether an undefined stage was on the path.
      adaptiveUntil = from.time + tried;
      length = tried / 4;
      return null;
    }
    switched = kept != attempt.step();
    fixedSteps += switched ? 0 : 1;
    return kept;
  }

  private @Nullable IntegrationStep adaptiveStep(PathPoint from, double end) {
    length = Math.min(length, control.longestStep());
    double implicitLength = implicit == null ? 0 : implicit.prepare(from, length);
    implicit = implicitLength > 0 ? implicit : null;
    StepScheme scheme = implicit == null ? explicit : implicit;
    double to = reach(from, implicit == null ? length : implicitLength, end);
    StepScheme.Attempt attempt = scheme.attempt(from, to);
    IntegrationStep whole = attempt.step();
    // As Hairer and Wanner advise, a step does not grow straight after one has failed.
    length = tried * (failed ? Math.min(attempt.factor(), 1) : attempt.factor());
    failed = whole == null;
    undefined = attempt.undefined();
    if (whole == null) {
      PathPoint last = attempt.end();
      if (last != null) {
        aimAtSwitch(from, last);
      }
      return null;
    }
    boolean divisible = tried >= Resolution.of(to);
    IntegrationStep kept = divisible && whole.travel(scales) > LONGEST_STEP ? null : cut(whole);
    if (kept == null) {
      return refuse(StepScheme.LEAST_FACTOR * tried);
    }
    double missed = divisible ? defects.missed(kept, scheme) : Double.NaN;
    if (!Double.isNaN(missed)) {
      // A step that ends there has a stage in what was missed.
      return refuse(Math.min(missed, StepScheme.SAFETY) * kept.duration());
    }
    if (divisible && !allows.test(kept)) {
      // Along a boundary nothing damps the errors, so they would add up to a false violation.
      if (kept.travel(scales) < LONGEST_STEP / 4) {
        explicit.tighten(BOUNDARY_ACCURACY);
      }
      return refuse(StepScheme.LEAST_FACTOR * kept.duration());
    }
    switched = kept != whole;
    if (implicit == null && !loop.isHeld() && stiffness.isStiff(whole)) {
      implicit = new RadauScheme(counted, scales, control.accuracy());
    }
    return kept;
  }

  /** A switch spoils the accuracy of a step that overshoots it, so the next is to end there. */
  private void aimAtSwitch(PathPoint from, PathPoint last) {
    double crossing = field.crossingTime(from, last) - from.time;
    double kink = defects.lawChanges(from, last) - from.time;
    // A kink that is this near the start is not what spoilt the step.
    double shorter = kink > tried / 50 ? Math.min(kink, crossing) : crossing;
    double beyond = 1 + control.unseen();
    if (shorter * beyond < tried / beyond) {
      length = shorter * beyond;
      failed = false;
    }
  }

  private @Nullable IntegrationStep refuse(double shorter) {
    length = shorter;
    return null;
  }

  /** The step up to its first switch; null if it is too long to search. */
  private @Nullable IntegrationStep cut(IntegrationStep step) {
    IntegrationStep kept = field.cut(step);
    return kept == null || guard == null ? kept : guard.cut(kept);
  }

  /** The time at which a step of a length ends, which leaves no sliver before the end. */
  private double reach(PathPoint from, double step, double end) {
    double to = Math.max(from.time + step, Math.nextUp(from.time));
    to = end - to < Resolution.NEGLIGIBLE * step ? end : to;
    tried = Math.min(step, to - from.time);
    return to;
  }

  private void checkProgress(PathPoint point) {
    // An attempt on an undeclared jump costs as much as many others.
    if (++attempts < WINDOW && field.evaluations() - evaluationsBefore < 100 * WINDOW) {
      return;
    }
    double[] sizes = scales.local(point.y);
    double progress =
        Math.max(
            StateScales.maxOffset(point.y, windowStart.y, sizes, sizes.length),
            (point.time - windowStart.time) / horizon);
    attempts = 0;
    evaluationsBefore = field.evaluations();
    windowStart = point;
    slowWindows = progress < Math.sqrt(control.leastStep()) ? slowWindows + 1 : 0;
    atPole = progress < control.leastStep() && isPole(point, sizes);
    // A jump that was found a window ago has not helped.
    foundJump = slowWindows > 0 && !foundJump && field.findJump(point);
    // The longer it has been slow, the less slow it need be, so that the budget is not spent first.
    if (!foundJump && progress < slowWindows * control.leastStep()) {
      field.release();
      // Each stretch is as long as all before it, so that few attempts are wasted between them.
      leastStepsLeft = Math.max(WINDOW, leastSteps);
    }
    if (foundJump || leastStepsLeft > 0) {
      usedLeastStep = true;
      implicit = null;
      switched = true;
    }
  }

  /** Whether the field is far greater at a point than a least step to either side of it. */
  private boolean isPole(PathPoint point, double[] sizes) {
    double speed = scales.localSpeed(point.rate, sizes);
    return DoubleStream.of(-control.leastStep(), control.leastStep())
        .mapToObj(distance -> ClassicalScheme.shifted(point.y, distance / speed, point.rate))
        .allMatch(y -> 10 * scales.localSpeed(field.rate(point.time, y), sizes) < speed);
  }

  private @Nullable IntegrationStep leastStep(PathPoint from, double end) {
    double speed =
        Math.max(classical.fastest(), scales.localSpeed(from.rate, scales.local(from.y)));
    double step = control.leastStep() * Math.min(1 / speed, horizon);
    IntegrationStep whole = classical.attempt(from, reach(from, step, end)).step();
    if (whole != null && classical.fastest() > 2 * speed && tried > 4 * Math.ulp(from.time)) {
      return null;
    }
    leastStepsLeft = whole == null ? 0 : leastStepsLeft - 1;
    length = tried;
    windowStart = whole == null ? from : whole.last;
    IntegrationStep kept = whole == null || guard == null ? whole : guard.cut(whole);
    leastSteps++;
    evaluationsBefore = field.evaluations();
    switched = leastStepsLeft == 0 || kept != whole;
    return kept;
  }
}
