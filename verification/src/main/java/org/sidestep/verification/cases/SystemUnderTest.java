package org.sidestep.verification.cases;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.commons.math3.util.MathArrays;
import org.jspecify.annotations.Nullable;
import org.sidestep.control.Controller;
import org.sidestep.control.Design;
import org.sidestep.control.Guarantee;
import org.sidestep.control.Method;
import org.sidestep.control.Option;
import org.sidestep.control.Options;
import org.sidestep.control.SwitchingController;
import org.sidestep.internal.numeric.Vectors;
import org.sidestep.model.Enforcement;
import org.sidestep.model.Problem;
import org.sidestep.scenario.Scenario;
import org.sidestep.scenario.Study;
import org.sidestep.scenario.Task;
import org.sidestep.scenario.Truth;
import org.sidestep.verification.oracle.InputMatrixRank;
import org.sidestep.verification.oracle.Oracle;
import org.sidestep.verification.oracle.Oracle.BarrierRows;
import org.sidestep.verification.oracle.Region;

/**
 * A problem and the designs under test on it. The properties work on the form that a method sees: a
 * state ends with the time if the problem depends on it, and an input is v = √W (u − u_ref). One
 * thread only.
 */
public final class SystemUnderTest {
  private final Problem stated;
  private final Study study;
  private final Truth truth;
  private final List<Design> given;
  private final List<Design> designs;
  private final Replay replay;
  private final Region region;
  private final Map<BarrierRows, Oracle> oracles = new EnumMap<>(BarrierRows.class);
  private @Nullable InputMatrixRank inputRank;
  private @Nullable KinkSurfaces kinks;
  private @Nullable Controller controller;
  private @Nullable Controller statedController;

  /**
   * A system to test.
   *
   * @param problem what the oracles read. The designs may be on another form of it.
   * @param truth only its disturbance matters, and only to the robust guarantee
   * @param designs for a guarantee, the one that makes it; for an assumption, all that depend on it
   */
  public SystemUnderTest(
      Problem problem, Study study, Truth truth, List<Design> designs, Replay replay) {
    this(problem, study, truth, designs, replay, true);
  }

  /** A scenario to test. */
  public SystemUnderTest(Scenario scenario, List<Design> designs, Replay replay) {
    this(
        scenario.problem(),
        scenario.study(),
        scenario.truth(),
        designs,
        replay,
        scenario.hasGoal());
  }

  private SystemUnderTest(
      Problem problem,
      Study study,
      Truth truth,
      List<Design> designs,
      Replay replay,
      boolean hasGoal) {
    stated = problem.withHorizon(study.horizon());
    this.study = study;
    this.truth = truth;
    given = List.copyOf(designs);
    this.designs = designs.stream().map(Design::uncorrected).toList();
    this.replay = designs.isEmpty() ? replay : replay.uncorrecting(designs.get(0));
    region = Region.of(stated.autonomous(), study.starts(), hasGoal);
  }

  /** The name of a method's turning gain, if it has one. */
  public static Optional<String> gainOption(Method method) {
    return method.options().stream()
        .filter(option -> option.kind() == Option.Kind.GAIN)
        .map(Option::name)
        .findFirst();
  }

  /** The autonomous form of the problem. */
  public Problem problem() {
    return stated.autonomous();
  }

  public Study study() {
    return study;
  }

  public Truth truth() {
    return truth;
  }

  public Task task() {
    return study.taskFor(stated);
  }

  public Region region() {
    return region;
  }

  public List<Design> designs() {
    return designs;
  }

  /** The design under test with its guard, if it has one. It never recovers. */
  public Design heldDesign() {
    return given.get(0).isGuarded() ? design().with(Options.GUARD, "true") : design();
  }

  /** The design under test, or the one with which an assumption is replayed, as a plain law. */
  public Design design() {
    return designs.get(0);
  }

  public boolean promises(Guarantee guarantee) {
    return design().method().guarantees().contains(guarantee);
  }

  /** The design's turning gain; 0 if it has none. */
  public double gain() {
    return gainOption(design().method()).map(design().options()::number).orElse(0.0);
  }

  public boolean hasMargin() {
    return Vectors.norm(stated.robustBounds()) > 0;
  }

  /** The bounds that the truth states for its disturbance; zeros if it states none. */
  public double[] trueBounds() {
    return truth
        .worstBound()
        .or(truth::randomBound)
        .orElseGet(() -> new double[stated.model().states()]);
  }

  /** The time of a state; 0 if the problem does not depend on it. */
  public double time(double[] x) {
    return stated.isTimeVarying() ? x[x.length - 1] : 0;
  }

  /** A state as the user knows it, without the time. */
  public double[] withoutTime(double[] x) {
    return Arrays.copyOf(x, stated.model().states());
  }

  /** The inverse of {@link #withoutTime}. */
  public double[] withTime(double time, double[] x) {
    return stated.isTimeVarying() ? MathArrays.concatenate(withoutTime(x), new double[] {time}) : x;
  }

  public Replay replay() {
    return replay;
  }

  /** The shell command that evaluates a design at a state. */
  public String controlLine(Design design, double[] x, String... more) {
    List<String> flags = new ArrayList<>(List.of(Replay.flag("at", withoutTime(x))));
    if (stated.isTimeVarying()) {
      flags.add(Replay.flag("time", time(x)));
    }
    flags.addAll(List.of(more));
    return replay.line("control", design, flags.toArray(String[]::new));
  }

  /** The conditions that the design claims to meet. */
  public Oracle oracle() {
    return oracle(design().method().enforcement());
  }

  public Oracle oracle(Enforcement enforcement) {
    return oracle(
        enforcement == Enforcement.SMOOTH_MINIMUM ? BarrierRows.SMOOTH_MINIMUM : BarrierRows.EACH);
  }

  private Oracle oracle(BarrierRows rows) {
    return oracles.computeIfAbsent(rows, chosen -> new Oracle(problem(), region, chosen));
  }

  /** The condition of the least barrier alone, which is quick to work with among thousands. */
  public Oracle leastBarrierOracle() {
    return oracle(BarrierRows.LEAST);
  }

  /** An oracle with one row, whose boundary is that of another's set. */
  public Oracle withOneRow(Oracle oracle) {
    return oracle.isSmoothMinimum() ? oracle : leastBarrierOracle();
  }

  public InputMatrixRank inputRank() {
    if (inputRank == null) {
      inputRank = new InputMatrixRank(leastBarrierOracle());
    }
    return inputRank;
  }

  public KinkSurfaces kinks() {
    if (kinks == null) {
      kinks = new KinkSurfaces(problem());
    }
    return kinks;
  }

  /** The method's own controller, with no memory of earlier calls. It is reused, as on a robot. */
  public Controller controller() {
    if (controller == null) {
      controller = design().standardForm().controller();
    }
    return restarted(controller);
  }

  /** As {@link #controller}, for the one that users get, which takes the time and gives u. */
  public Controller statedController() {
    if (statedController == null) {
      statedController = design().controller();
    }
    return restarted(statedController);
  }

  private Controller restarted(Controller law) {
    if (law instanceof SwitchingController switching) {
      switching.reset();
    }
    if (law.hasMemory()) {
      law.startRun(study.hold());
    }
    return law;
  }
}
