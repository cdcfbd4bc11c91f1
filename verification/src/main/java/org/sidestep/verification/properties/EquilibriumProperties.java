package org.sidestep.verification.properties;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.sidestep.control.Controller;
import org.sidestep.control.Design;
import org.sidestep.control.Status;
import org.sidestep.equilibria.Equilibria;
import org.sidestep.equilibria.Equilibrium;
import org.sidestep.internal.numeric.Vectors;
import org.sidestep.tuning.BoundarySets;
import org.sidestep.verification.cases.SystemUnderTest;
import org.sidestep.verification.cases.ZeroSearch;
import org.sidestep.verification.oracle.ConditionTerms;
import org.sidestep.verification.oracle.DesiredInput;

/** Where the DCP law can come to rest. */
final class EquilibriumProperties extends PropertyGroup {
  /**
   * Inside the safe set, either V falls at its rate or ψ falls at its own, so nothing rests there.
   * That is checked at the slowest state that a search finds. On a kink, a run can also rest
   * between the velocities of its two sides.
   */
  @Property
  @ChecksClaim(Claim.NO_INTERIOR_EQUILIBRIUM)
  void nothingRestsInside(@ForAll(CASES) PropertyCase c) {
    SystemUnderTest system = c.system();

    double[] start =
        c.sampler().onSide(true).orElseThrow(() -> NotClaimed.here("no safe state was found"));
    double[][] slowest = {start};
    c.check(
        start, x -> slowest[0] = ZeroSearch.from(x, system.region(), y -> scaledVelocity(c, y)));
    c.check(start, x -> requireMoving(c, x));
    c.check(slowest[0], x -> requireMoving(c, x));
    system.kinks().any(c.target().random()).ifPresent(kink -> new RestOnKink(c, kink).check(start));
  }

  @Property
  @ChecksClaim(Claim.EQUILIBRIA_IN_Q)
  void largeGainConfinesEquilibria(@ForAll(CASES) PropertyCase c) {
    SystemUnderTest system = c.system();
    Design design = system.design();

    int sign = c.target().offset() < 0 ? -1 : 1;
    BoundarySets sets = BoundarySets.of(design.standardForm().problem(), sign).orElseThrow();
    double nu = sets.defaultNu() * c.target().random().nextDouble(0.5, 5);
    double bound = sets.bound(nu);
    if (!(nu > 0 && Double.isFinite(bound)) || bound == 0) {
      throw NotClaimed.here("no gain puts an equilibrium on the boundary");
    }
    double gain = bound * (1.05 + c.target().choice() % 100 / 100.0);
    Design above = design.with(SystemUnderTest.gainOption(design.method()).orElseThrow(), gain);
    List<double[]> resting = new ArrayList<>();
    for (Equilibrium equilibrium : Equilibria.of(above).found()) {
      equilibrium.samples().stream()
          .filter(x -> isAtRestAwayFromGoal(c, above, x))
          .forEach(resting::add);
    }
    if (resting.isEmpty()) {
      throw NotClaimed.here("the search found no equilibrium but the goal");
    }
    for (double[] state : resting) {
      c.check(state, x -> requireInQ(c, above, x, nu));
      PropertyRun.current().note("equilibria");
    }
  }

  /** The search is not taken on trust: at rest, V̇ = 0. */
  private static boolean isAtRestAwayFromGoal(PropertyCase c, Design design, double[] x) {
    ConditionTerms terms = c.oracle().at(x);
    double[] u = ControllerQueries.unwrittenInput(c);
    return ModelAssumptions.isAwayFromGoal(c.system(), x)
        && design.problem().region().contains(x)
        && design.standardForm().controller().control(x, u) == Status.OK
        && Math.abs(terms.clfOffset() - terms.lyapunovRate() + Vectors.dot(terms.a(), u))
            < 1e-4 * terms.lyapunovRate();
  }

  private static void requireInQ(PropertyCase c, Design design, double[] x, double nu) {
    // Shrinking rounds the state, which can move it off the equilibrium.
    if (!isAtRestAwayFromGoal(c, design, x)) {
      return;
    }
    ConditionTerms terms = c.terms(x);

    double length = Vectors.norm(terms.b(0));
    double correcting = new DesiredInput(c.system().problem(), terms).shortfall() / length / length;
    double clearance = c.oracle().clearance(terms, 0);
    if (!(correcting > 0 && correcting < nu && Math.abs(clearance) < 1e-6)) {
      throw Violation.by(
              correcting - nu,
              "an equilibrium lies outside Q: ū_h = {} with ν = {}, and h = {}",
              correcting,
              nu,
              terms.psi(0))
          .replayedBy(c.system().controlLine(design, x));
    }
  }

  /**
   * The velocity in side lengths, divided by the distance to the goal so that a search avoids it.
   */
  private static double[] scaledVelocity(PropertyCase c, double[] x) {
    SystemUnderTest system = c.system();
    Controller controller = system.controller();
    double[] u = ControllerQueries.unwrittenInput(c);
    if (controller.control(x, u) != Status.OK) {
      Arrays.fill(u, Double.NaN);
    }
    double distance = system.region().distance(x, system.problem().goal().nearest(x));
    double[] velocity = c.oracle().at(x).velocity(u);
    Arrays.setAll(velocity, i -> velocity[i] / system.region().side(i) / distance);
    return velocity;
  }

  private static void requireMoving(PropertyCase c, double[] x) {
    ConditionTerms terms = c.terms(x);
    if (!(c.oracle().clearance(terms, 0) > 1e-6 && terms.isInside())
        || !ModelAssumptions.isAwayFromGoal(c.system(), x)) {
      return;
    }
    if (ControllerQueries.solution(c, x).saturated()) {
      throw NotClaimed.here("the input is saturated");
    }
    double[] u = ControllerQueries.input(c, x);
    ConditionTerms error = c.oracle().rounding(x);
    double size =
        Vectors.norm(u) + Vectors.norm(new DesiredInput(c.system().problem(), terms).desired());
    double lyapunovSlope = terms.clfOffset() - terms.lyapunovRate() + Vectors.dot(terms.a(), u);
    double barrierSlope = terms.cbfOffset(0) - terms.barrierRate(0) + Vectors.dot(terms.b(0), u);
    double lyapunovError = error.clfOffset() + Vectors.norm(error.a()) * size;
    double barrierError = error.cbfOffset(0) + Vectors.norm(error.b(0)) * size;
    if (Math.abs(lyapunovSlope) + lyapunovError < terms.lyapunovRate() / 2
        && Math.abs(barrierSlope) + barrierError < terms.barrierRate(0) / 2) {
      throw Violation.by(
          terms.lyapunovRate() + lyapunovSlope,
          "it stalls inside the safe set: ẋ = {}, V̇ = {} where α_l(V) = {}, ḣ = {} where α_h(h) = {}",
          terms.velocity(u),
          lyapunovSlope,
          terms.lyapunovRate(),
          barrierSlope,
          terms.barrierRate(0));
    }
  }
}
