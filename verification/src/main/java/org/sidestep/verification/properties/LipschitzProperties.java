package org.sidestep.verification.properties;

import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.statistics.Statistics;
import org.apache.commons.math3.util.MathArrays;
import org.sidestep.dcp.DcpController;
import org.sidestep.dcp.DcpSolution;
import org.sidestep.internal.numeric.Vectors;
import org.sidestep.verification.cases.SampleTarget;
import org.sidestep.verification.cases.StateSampler;
import org.sidestep.verification.cases.SystemUnderTest;
import org.sidestep.verification.oracle.ConditionTerms;
import org.sidestep.verification.oracle.DesiredInput;
import org.sidestep.verification.oracle.Lines;
import org.sidestep.verification.oracle.Oracle;
import org.sidestep.verification.oracle.PerturbationBounds;

/**
 * Difference quotients on a short segment, against a constant that is worked out first, from the
 * model alone. The one constant must hold while the pairs close in by six orders of magnitude, so a
 * quotient that grows, as it does across a jump, breaks it.
 */
final class LipschitzProperties extends PropertyGroup {
  /** Half the segment's length, in side lengths of the region. */
  private static final double RADIUS = 1e-4;

  private static final double[] FRACTIONS = {0.5, 5e-2, 5e-3, 5e-4, 5e-5, 5e-6, 5e-7};

  /** A term that moves this much faster between a pair than along the segment has a jump. */
  private static final double JUMP = 1000;

  /** A part of the law, and its entry among the bounds. */
  private record LawPart(
      String name,
      Function<DcpSolution, double[]> value,
      ToDoubleFunction<PerturbationBounds> bound) {}

  private static final LawPart TURN =
      new LawPart("w_p", DcpSolution::turn, PerturbationBounds::turn);
  private static final LawPart INPUT =
      new LawPart("u", DcpSolution::input, PerturbationBounds::input);
  private static final List<LawPart> LAW =
      List.of(
          new LawPart("ū_l", z -> new double[] {z.stabilising()}, PerturbationBounds::stabilising),
          new LawPart("ū_h", z -> new double[] {z.correcting()}, PerturbationBounds::correcting),
          INPUT);

  @Property
  @ChecksClaim(Claim.TURN_CONTINUOUS)
  void turnIsContinuous(@ForAll(CASES) PropertyCase c) {
    check(c, List.of(TURN), TURN);
  }

  @Property
  @ChecksClaim(Claim.LIPSCHITZ_BOUND)
  void lawIsLipschitz(@ForAll(CASES) PropertyCase c) {
    check(c, LAW, INPUT);
    if (PropertyRun.current().isGenerated()) {
      Statistics.label("surface")
          .coverage(
              coverage -> {
                coverage.check("CLF").percentage(fraction -> fraction >= 1);
                coverage.check("CBF").percentage(fraction -> fraction >= 1);
              });
    }
  }

  private static void check(PropertyCase c, List<LawPart> parts, LawPart followed) {
    StateSampler sampler = c.sampler();
    double[] from = sampler.first();
    double[] to = sampler.second();
    double length = c.system().region().distance(from, to);
    if (length == 0) {
      throw NotClaimed.here("the segment has no length");
    }
    double[] half = MathArrays.scale(RADIUS / length, MathArrays.ebeSubtract(to, from));
    SampleTarget target = c.target();
    double[] centre =
        switch (target.place()) {
          case CLF_SWITCH, CBF_SWITCH ->
              new StateSampler(
                      c.oracle(),
                      c.system().kinks(),
                      new SampleTarget(
                          target.place(), target.first(), target.second(), 0, target.choice()))
                  .state();
          case ANYWHERE, ACTIVE_SET, UNACTUATED -> steepest(c, followed, from, to);
          default -> sampler.state();
        };
    c.check(centre, x -> requireBounded(c, parts, x, half));
  }

  /** Bisects towards the greatest change, which ends on a jump if the segment crosses one. */
  private static double[] steepest(PropertyCase c, LawPart part, double[] from, double[] to) {
    double[][] ends = {from, to};
    c.check(
        from,
        unused -> {
          DcpController controller = (DcpController) c.system().controller();
          Function<double[], double[]> value = x -> part.value().apply(controller.solve(x));
          double[] low = value.apply(ends[0]);
          double[] high = value.apply(ends[1]);
          for (int i = 0; i < 38; i++) {
            double[] middle = Lines.between(ends[0], 0.5, ends[1]);
            double[] between = value.apply(middle);
            if (Lines.gap(low, between) >= Lines.gap(between, high)) {
              ends[1] = middle;
              high = between;
            } else {
              ends[0] = middle;
              low = between;
            }
          }
        });
    return ends[0];
  }

  private static void requireBounded(
      PropertyCase c, List<LawPart> parts, double[] x, double[] half) {
    SystemUnderTest system = c.system();
    ConditionTerms centre = c.terms(x);
    ConditionTerms behind = c.terms(Lines.step(x, -1, half)).gap(centre);
    ConditionTerms ahead = c.terms(Lines.step(x, 1, half)).gap(centre);
    ConditionTerms spread = behind.zip(ahead, (one, other) -> 2 * Math.max(one, other));
    double closest = FRACTIONS[FRACTIONS.length - 1];
    double roughness =
        roughness(c, Lines.step(x, -closest, half), Lines.step(x, closest, half), spread);
    if (roughness > JUMP * closest
        && centre.isInside()
        && ModelAssumptions.isAwayFromGoal(system, x)) {
      throw NotClaimed.anywhere(
          "it needs Lipschitz gradients, and near "
              + Violation.show(x)
              + " one jumps or turns too sharply to resolve");
    }
    DesiredInput desiredInput = new DesiredInput(system.problem(), centre);
    PerturbationBounds bound =
        PerturbationBounds.of(centre, spread, desiredInput, system.inputRank(), system.gain());
    if (parts.stream().anyMatch(part -> !Double.isFinite(part.bound().applyAsDouble(bound)))) {
      throw NotClaimed.here("a or b vanishes, or G loses rank, beside the state");
    }

    for (double fraction : FRACTIONS) {
      double[] y = Lines.step(x, -fraction, half);
      double[] z = Lines.step(x, fraction, half);
      ConditionTerms error = c.oracle().rounding(y).zip(c.oracle().rounding(z), Double::sum);
      if (roughness(c, y, z, spread) > 2 * fraction) {
        continue;
      }
      DcpSolution one = ControllerQueries.solution(c, y);
      DcpSolution other = ControllerQueries.solution(c, z);
      PerturbationBounds noise =
          PerturbationBounds.of(centre, error, desiredInput, system.inputRank(), system.gain());
      double apart = 2 * fraction * RADIUS;
      for (LawPart part : parts) {
        if (part.equals(INPUT) && (one.saturated() || other.saturated())) {
          continue;
        }
        double change = Lines.gap(part.value().apply(one), part.value().apply(other));
        double constant = part.bound().applyAsDouble(bound) / RADIUS;
        double rounding =
            part.bound().applyAsDouble(noise)
                + Oracle.ROUNDING
                    * system.inputRank().conditioning(centre)
                    * Vectors.norm(part.value().apply(one));
        if (!(change <= constant * apart + rounding)) {

          throw Violation.by(
                  change - constant * apart,
                  "{} moves from {} to {} over {} of the box: a quotient of {}, where the bound is {}",
                  part.name(),
                  part.value().apply(one),
                  part.value().apply(other),
                  apart,
                  change / apart,
                  constant)
              .replayedBy(
                  system.controlLine(system.design(), y)
                      + " && "
                      + system.controlLine(system.design(), z));
        }
      }
      if (fraction == closest && parts.contains(INPUT)) {
        cover(one, other);
      }
    }
  }

  /** The greatest change of a term between a pair, as a fraction of its change on the segment. */
  private static double roughness(PropertyCase c, double[] y, double[] z, ConditionTerms spread) {
    ConditionTerms change = c.terms(y).gap(c.terms(z));
    ConditionTerms error = c.oracle().rounding(y).zip(c.oracle().rounding(z), Double::sum);
    List<ToDoubleFunction<ConditionTerms>> sizes =
        List.of(
            ConditionTerms::clfOffset,
            terms -> terms.cbfOffset(0),
            terms -> Vectors.norm(terms.a()),
            terms -> Vectors.norm(terms.b(0)),
            terms -> Vectors.norm(terms.nominal()),
            c.system().inputRank()::size);
    double most = 0;
    for (ToDoubleFunction<ConditionTerms> size : sizes) {
      double moved = size.applyAsDouble(change) - size.applyAsDouble(error);
      most = moved > 0 ? Math.max(most, moved / size.applyAsDouble(spread)) : most;
    }
    return most;
  }

  private static void cover(DcpSolution one, DcpSolution other) {
    String surface = "none";
    if (one.stabilising() > 0 != other.stabilising() > 0) {
      surface = "CLF";
    } else if (one.correcting() > 0 != other.correcting() > 0) {
      surface = "CBF";
    }
    Statistics.label("surface").collect(surface);
    if (!surface.equals("none")) {
      PropertyRun.current().note("across the " + surface + " switching surface");
    }
  }
}
