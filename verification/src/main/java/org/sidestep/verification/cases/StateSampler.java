package org.sidestep.verification.cases;

import java.util.Arrays;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.apache.commons.math3.analysis.solvers.BrentSolver;
import org.apache.commons.math3.exception.MathIllegalArgumentException;
import org.apache.commons.math3.exception.MathIllegalStateException;
import org.sidestep.internal.numeric.Vectors;
import org.sidestep.verification.oracle.ActiveSet;
import org.sidestep.verification.oracle.ConditionTerms;
import org.sidestep.verification.oracle.DesiredInput;
import org.sidestep.verification.oracle.Lines;
import org.sidestep.verification.oracle.Oracle;
import org.sidestep.verification.oracle.Region;

/** Turns a target into states of one problem, without asking any controller. One thread only. */
public final class StateSampler {
  private static final int ATTEMPTS = 24;

  /** How near a search must end to a kink, or to the safe set, in side lengths. */
  private static final double NEAR = 1e-9;

  private final Oracle oracle;
  private final KinkSurfaces kinks;
  private final Region region;
  private final SampleTarget target;

  public StateSampler(Oracle oracle, KinkSurfaces kinks, SampleTarget target) {
    this.kinks = kinks;
    this.oracle = oracle;
    this.region = oracle.region();
    this.target = target;
  }

  /** A uniformly drawn state. */
  public double[] first() {
    return region.state(SampleTarget.fractions(target.first()));
  }

  /** A second uniformly drawn state. */
  public double[] second() {
    return region.state(SampleTarget.fractions(target.second()));
  }

  /** The state at the target, or a uniformly drawn one if the problem has no such place. */
  public double[] state() {
    return atTarget().orElseGet(this::first);
  }

  /** The state at the target, if there is one. */
  public Optional<double[]> atTarget() {
    Optional<double[]> onKink = onKink();
    double offset = Math.signum(target.offset()) * Math.pow(10, -Math.abs(target.offset()));
    // An offset under 1e-12 is dropped, so that many states lie exactly on their place.
    boolean exact =
        (onKink.isEmpty() && target.place() == SampleTarget.Place.ROUND)
            || Math.abs(offset) < 1e-12;
    return onKink.or(this::atPlace).map(x -> exact ? x : Lines.between(x, offset, second()));
  }

  /**
   * For a third of the targets, a safe state on a kink, which takes the place of theirs. Half of
   * those are where the kink meets the boundary, if it does.
   */
  private Optional<double[]> onKink() {
    SplittableRandom random = target.random().split();
    int draw = random.nextInt(6);
    return kinks
        .any(random)
        .filter(unused -> draw < 2)
        .flatMap(
            kink -> {
              double[] x = kink.nearest(first(), region);
              Stream<double[]> corner = draw == 0 ? Stream.of(corner(kink, x)) : Stream.empty();
              return Stream.concat(corner, Stream.of(x))
                  .filter(y -> Math.abs(kink.distance(y, region)) < NEAR)
                  .filter(y -> oracle.at(y).leastLevel() >= 0 && clearance(y) > -NEAR)
                  .findFirst();
            });
  }

  private double[] corner(KinkSurfaces.Surface kink, double[] start) {
    return ZeroSearch.from(
        start,
        region,
        x -> new double[] {kink.distance(x, region), psi(x) / oracle.typical().psi(0)});
  }

  private double clearance(double[] x) {
    ConditionTerms terms = oracle.at(x);
    return oracle.clearance(terms, terms.lowest());
  }

  private Optional<double[]> atPlace() {
    double[] first = first();
    return switch (target.place()) {
      case GOAL -> Optional.of(oracle.problem().goal().nearest(first));
      case ANYWHERE -> Optional.of(first);
      case ROUND -> Optional.of(region.round(first, 1));
      case BOUNDARY -> boundary(first);
      case CLF_SWITCH -> surface(x -> oracle.at(x).clfOffset());
      case CBF_SWITCH -> surface(x -> desiredInput(x).shortfall());
      case UNACTUATED -> Optional.of(ZeroSearch.from(first, region, x -> oracle.at(x).a()));
      case ACTIVE_SET -> {
        ActiveSet wanted = ActiveSet.of(target.choice() % 2 == 0, target.choice() % 4 < 2);
        yield randomStates().filter(x -> desiredInput(x).activeSet() == wanted).findFirst();
      }
    };
  }

  /**
   * The state at the target, moved across the boundary if that is what puts it on the side wanted.
   */
  public Optional<double[]> onSide(boolean inside) {
    return Stream.concat(Stream.of(state()), randomStates())
        .map(x -> psi(x) >= 0 == inside ? x : across(x).orElse(x))
        .filter(x -> oracle.at(x).isFinite())
        .filter(x -> inside ? oracle.at(x).isInside() : psi(x) < 0)
        .findFirst();
  }

  /** A state on the boundary of the enforced set, near a given one. */
  public Optional<double[]> boundary(double[] x) {
    return across(x).flatMap(other -> zero(this::psi, x, other));
  }

  /** A state just inside the boundary, at which the desired input would cross it. */
  public Optional<double[]> pressingOnBoundary() {
    return randomStates()
        .flatMap(x -> boundary(x).stream())
        .map(x -> alongNormal(x, 1e-9))
        .filter(
            x ->
                oracle.at(x).isFinite()
                    && oracle.at(x).isInside()
                    && desiredInput(x).shortfall() > 0)
        .findFirst();
  }

  /** A state moved up the gradient of ψ by a distance, in side lengths of the region. */
  private double[] alongNormal(double[] x, double distance) {
    ConditionTerms terms = oracle.at(x);
    double[] normal = terms.normal(terms.lowest());
    double scale = distance / region.scaledNorm(normal);
    double[] fractions = region.fractions(x);
    Arrays.setAll(fractions, i -> fractions[i] + scale * normal[i] * region.side(i));
    return region.state(fractions);
  }

  /** Newton steps on ψ that overshoot, which find an obstacle however small it is. */
  private Optional<double[]> across(double[] start) {
    boolean inside = psi(start) >= 0;
    double[] x = start;
    for (int step = 0; step < 40 && Vectors.isFinite(x); step++) {
      ConditionTerms terms = oracle.at(x);
      int row = terms.lowest();
      if (Double.isFinite(terms.psi(row)) && terms.psi(row) >= 0 != inside) {
        return Optional.of(x);
      }
      double length = Math.min(1.3 * Math.abs(oracle.clearance(terms, row)) + 1e-12, 0.3);
      x = alongNormal(x, inside ? -length : length);
    }
    return Optional.empty();
  }

  private Optional<double[]> surface(ToDoubleFunction<double[]> function) {
    double[] first = first();
    double here = Math.signum(function.applyAsDouble(first));
    return randomStates()
        .filter(x -> here * function.applyAsDouble(x) < 0)
        .findFirst()
        .flatMap(other -> zero(function, first, other));
  }

  /** Uniform states, every other one moved to the obstacle. */
  private Stream<double[]> randomStates() {
    SplittableRandom random = target.random();
    return Stream.iterate(0, i -> i < ATTEMPTS, i -> i + 1)
        .map(
            i -> {
              double[] x = region.state(random.doubles(region.box().size()).toArray());
              return i % 2 == 0 ? x : across(x).orElse(x);
            });
  }

  private static Optional<double[]> zero(
      ToDoubleFunction<double[]> function, double[] x, double[] y) {
    try {
      double t =
          new BrentSolver(1e-16, 1e-16, 0)
              .solve(200, s -> function.applyAsDouble(Lines.between(x, s, y)), 0, 1);
      return Optional.of(Lines.between(x, t, y)).filter(Vectors::isFinite);
    } catch (MathIllegalArgumentException | MathIllegalStateException undefinedOnTheWay) {
      return Optional.empty();
    }
  }

  private double psi(double[] x) {
    ConditionTerms terms = oracle.at(x);
    return terms.psi(terms.lowest());
  }

  private DesiredInput desiredInput(double[] x) {
    return new DesiredInput(oracle.problem(), oracle.at(x));
  }
}
