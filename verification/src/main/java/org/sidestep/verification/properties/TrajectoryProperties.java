package org.sidestep.verification.properties;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.sidestep.control.Design;
import org.sidestep.control.Guarantee;
import org.sidestep.control.Status;
import org.sidestep.internal.numeric.Vectors;
import org.sidestep.model.Model;
import org.sidestep.scenario.Study;
import org.sidestep.scenario.Truth;
import org.sidestep.simulation.Integration;
import org.sidestep.simulation.Outcome;
import org.sidestep.simulation.Run;
import org.sidestep.simulation.Sample;
import org.sidestep.simulation.Simulator;
import org.sidestep.verification.cases.Replay;
import org.sidestep.verification.cases.StateSampler;
import org.sidestep.verification.cases.SystemUnderTest;
import org.sidestep.verification.oracle.ComparisonSolution;
import org.sidestep.verification.oracle.ConditionTerms;
import org.sidestep.verification.oracle.Oracle;

/** Safety along closed-loop runs, sampled inside every step of the integrator. */
final class TrajectoryProperties extends PropertyGroup {
  private static final int SAMPLES_PER_STEP = 4;

  /** Controller calls for one run. A stiff run or a fast tick is checked as far as they go. */
  private static final int BUDGET = 4000;

  /** The integrator's relative accuracy, and the finer one at which a fault must still show. */
  private static final double ACCURACY = 1e-8;

  private static final double CONFIRMING_ACCURACY = 1e-11;

  /** A hundred steps' worth of error, as a fraction of the size of the states. */
  private static final double ALLOWED_ERROR = 100 * ACCURACY;

  /** Enough ticks for the guard to meet a state that its own input has led to. */
  private static final int GUARDED_TICKS = 8;

  @Property
  @ChecksClaim(Claim.FORWARD_INVARIANCE)
  void safeSetIsInvariant(@ForAll(CASES) PropertyCase c) {
    c.check(start(c, true), x -> requireSafeRun(c, x, true, 0, Truth.exact()));
  }

  @Property
  @ChecksClaim(Claim.RECOVERY)
  void unsafeStartRecovers(@ForAll(CASES) PropertyCase c) {
    c.check(start(c, false), x -> requireSafeRun(c, x, false, 0, Truth.exact()));
  }

  @Property
  @ChecksClaim(Claim.SAFE_BETWEEN_TICKS)
  void heldInputStaysSafe(@ForAll(CASES) PropertyCase c) {
    double hold = c.system().study().hold();
    c.check(start(c, true), x -> requireSafeRun(c, x, true, hold, Truth.exact()));
  }

  /** A few ticks from each of many starts, so that most are spent near a boundary. */
  @Property
  @ChecksClaim(Claim.GUARDED_TICKS)
  void guardedInputIsSafe(@ForAll(CASES) PropertyCase c) {
    double period = c.system().heldDesign().period(c.system().study().hold());
    c.check(start(c, true), x -> requireSafeRun(c, x, true, period, GUARDED_TICKS, Truth.exact()));
  }

  /** The bound is the margin's own, or that of [truth] where the real disturbance is larger. */
  @Property
  @ChecksClaim(Claim.ROBUST_INVARIANCE)
  void worstDisturbanceIsResisted(@ForAll(CASES) PropertyCase c) {
    double[] bound = c.system().trueBounds().clone();
    double[] margin = c.system().problem().robustBounds();
    Arrays.setAll(bound, i -> Math.max(bound[i], margin[i]));
    // A margin that is a little short shows only in a run that presses on the boundary.
    double[] start =
        c.target().offset() % 4 == 1
            ? start(c, true)
            : samplerOfStarts(c)
                .pressingOnBoundary()
                .map(x -> c.system().withTime(0, x))
                .orElseGet(() -> start(c, true));
    c.check(
        start,
        x -> {
          try {
            requireSafeRun(c, x, true, 0, Truth.exact().withWorstDisturbance(bound));
          } catch (Violation found) {
            boolean replays = Arrays.equals(c.system().truth().worstBound().orElse(null), bound);
            Violation worded =
                Violation.by(
                    found.amount(),
                    "against the worst disturbance within {}, {}",
                    bound,
                    found.sentence());
            throw found.replay().filter(line -> replays).map(worded::replayedBy).orElse(worded);
          }
        });
  }

  private static double[] start(PropertyCase c, boolean inside) {
    SystemUnderTest system = c.system();
    List<double[]> listed = system.study().starts();
    if (inside && !listed.isEmpty() && c.target().offset() % 3 == 0) {
      return system.withTime(0, listed.get(c.target().choice() % listed.size()));
    }
    return system.withTime(
        0,
        samplerOfStarts(c)
            .onSide(inside)
            .orElseThrow(
                () -> NotClaimed.here("no " + (inside ? "" : "un") + "safe start was found")));
  }

  /** Every run starts at t = 0, as a user's does. */
  private static StateSampler samplerOfStarts(PropertyCase c) {
    SystemUnderTest system = c.system();
    Oracle oracle = system.withOneRow(c.oracle());
    return new StateSampler(
        system.problem().hasClock() ? oracle.on(system.region().atTimeZero()) : oracle,
        system.kinks(),
        c.target());
  }

  private static void requireSafeRun(
      PropertyCase c, double[] start, boolean inside, double hold, Truth truth) {
    requireSafeRun(c, start, inside, hold, BUDGET, truth);
  }

  private static void requireSafeRun(
      PropertyCase c, double[] start, boolean inside, double hold, int ticks, Truth truth) {
    ConditionTerms terms = c.terms(start);
    if (inside ? !terms.isInside() : terms.psi(terms.lowest()) >= 0) {
      throw NotClaimed.here("the start is outside the guarantee");
    }
    ControllerQueries.input(c, start);
    SystemUnderTest system = c.system();
    Study study = system.study().withHold(hold);
    if (hold > 0) {
      study = study.withHorizon(Math.min(study.horizon(), ticks * hold));
    }
    try {
      Run run = watch(c, start, study, truth, ACCURACY, BUDGET);
      if (run.outcome() == Outcome.INFEASIBLE || run.outcome() == Outcome.FAILED) {
        boolean spent = run.outcome() == Outcome.FAILED && run.evaluations() > BUDGET / 2;
        PropertyRun.current()
            .note(
                spent
                    ? "checked as far as the step budget went"
                    : "checked until they ended as " + run.outcome().label());
      }
    } catch (Violation suspected) {
      try {
        watch(c, start, study, truth, CONFIRMING_ACCURACY, 20 * BUDGET);
        PropertyRun.current().note("cleared at a finer accuracy");
      } catch (Violation confirmed) {
        List<String> flags =
            new ArrayList<>(
                List.of(Replay.flag("from", system.withoutTime(start)), "--allow-unsafe"));
        if (hold != system.study().hold()) {
          flags.add(Replay.flag("hold", hold));
        }
        throw confirmed.replayedBy(
            system.replay().line("simulate", design(c, study), flags.toArray(String[]::new)));
      }
    }
  }

  private static Design design(PropertyCase c, Study study) {
    return study.hold() > 0 ? c.system().heldDesign() : c.system().design();
  }

  private static Run watch(
      PropertyCase c, double[] start, Study study, Truth truth, double accuracy, int budget) {
    Integration integration = Integration.defaults().withAccuracy(accuracy).withBudget(budget);
    List<Sample> samples = new ArrayList<>();
    Run run =
        Simulator.of(design(c, study), study, integration)
            .withTruth(truth, 0)
            .watch(c.system().withoutTime(start), SAMPLES_PER_STEP, samples::add);
    ConditionTerms first = c.terms(start);
    if (first.isInside() && run.outcome() == Outcome.UNSAFE) {
      throw Violation.by(
          run.leastBarrier(),
          "the run from here leaves the safe set at t = {}, at {}, and h falls to {}",
          run.time(),
          run.end(),
          run.leastBarrier());
    }
    boolean cutShort = run.outcome() == Outcome.INFEASIBLE || run.outcome() == Outcome.FAILED;
    // A run ends at the state where the controller threw or gave NaN, which shows again there.
    double[] end = c.system().withTime(run.time(), run.end());
    if (cutShort && c.oracle().at(end).isFinite()) {
      double[] u = ControllerQueries.unwrittenInput(c);
      if (c.system().controller().control(end, u) == Status.OK) {
        ControllerQueries.requireFinite(u);
      }
    }
    // Under a hold only h itself is judged, which the simulator has done between the ticks.
    Design design = c.system().design();
    if (study.hold() == 0
        && design.method().controlPeriod(design.options()) == 0
        && c.system().promises(Guarantee.CBF_CONDITION)) {
      requireAboveLowerBounds(
          c,
          first,
          samples,
          samples.isEmpty() ? 0 : samples.get(samples.size() - 1).time(),
          !cutShort && truth.isExact());
    }
    return run;
  }

  /** The smooth minimum recovers at a mean of the barriers' rates, so at least at the slowest. */
  private static double slowestRate(PropertyCase c, int row, double negative) {
    Model model = c.system().problem().model();
    IntStream barriers =
        c.oracle().isSmoothMinimum() ? IntStream.range(0, model.barrierCount()) : IntStream.of(row);
    return barriers
        .mapToDouble(i -> model.barrierRate(i, model.degree(i), negative))
        .max()
        .orElseThrow();
  }

  private static void requireAboveLowerBounds(
      PropertyCase c, ConditionTerms first, List<Sample> samples, double end, boolean withInputs) {
    DoubleUnaryOperator[] lowerBounds = new DoubleUnaryOperator[first.rows()];
    Arrays.setAll(
        lowerBounds,
        row ->
            first.psi(row) >= 0
                ? time -> 0
                : ComparisonSolution.from(first.psi(row), y -> slowestRate(c, row, y), end));
    for (Sample sample : samples) {
      double[] x = c.system().withTime(sample.time(), sample.state());
      ConditionTerms terms = c.oracle().at(x);
      if (!terms.isFinite()) {
        return;
      }
      for (int row = 0; row < lowerBounds.length; row++) {
        double lowerBound = lowerBounds[row].applyAsDouble(sample.time());
        if (terms.psi(row) < lowerBound) {
          double[] slope = terms.normal(row);
          Arrays.setAll(
              slope, i -> slope[i] * Math.max(Math.abs(x[i]), c.system().region().extent(i)));
          Violation.unless(
              lowerBound - terms.psi(row),
              ALLOWED_ERROR * (Vectors.norm(slope) + Math.abs(lowerBound)),
              "at t = {} the run from here is at {}, where the enforced barrier is {} and should be at least {}",
              sample.time(),
              sample.state(),
              terms.psi(row),
              lowerBound);
        }
      }
      if (withInputs) {
        try {
          ControllerQueries.requireSafe(c, x, terms, c.oracle().standardInput(x, sample.input()));
        } catch (Violation violation) {
          throw Violation.by(
              violation.amount(),
              "at t = {} the run from here is at {}, where {}",
              sample.time(),
              sample.state(),
              violation.sentence());
        }
      }
    }
  }
}
