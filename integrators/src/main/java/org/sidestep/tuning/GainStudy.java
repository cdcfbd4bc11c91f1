package org.sidestep.tuning;

import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.sidestep.InputException;
import org.sidestep.control.Design;
import org.sidestep.equilibria.Stability;
import org.sidestep.internal.contour.SampledFunction.FunctionValue;
import org.sidestep.internal.text.Decimals;
import org.sidestep.internal.verdict.RunVerdict;
import org.sidestep.scenario.Study;
import org.sidestep.simulation.Run;
import org.sidestep.simulation.Simulator;

/**
 * How DCP's equilibria on a planar boundary move with the gain. Immutable.
 *
 * @param branches the equilibria at gains of both signs, out to twice the critical gain
 * @param contrast two runs that show the critical gain; empty if there is none, or no start shows
 *     it
 */
public record GainStudy(List<Branch> branches, Optional<Contrast> contrast) {
  private static final int STARTS = 64;

  /**
   * One equilibrium, followed as the gain rises.
   *
   * @param stability stable or saddle: the boundary itself always attracts
   */
  public record Branch(Stability stability, List<Point> points) {
    /** Copies the list. */
    public Branch {
      points = List.copyOf(points);
    }
  }

  /**
   * An equilibrium at one gain.
   *
   * @param piece which connected piece of the boundary it is on, from 0
   * @param arc its distance along that piece, from an arbitrary origin
   */
  public record Point(double gain, double x, double y, int piece, double arc) {}

  /**
   * A start that is stuck at one gain and arrives at another.
   *
   * @param below the critical gain rounded towards zero, to three digits
   * @param above the critical gain rounded away from zero, to two digits
   */
  public record Contrast(List<Double> start, double below, double above) {
    /** Copies the start. */
    public Contrast {
      start = List.copyOf(start);
    }
  }

  /** Copies the list. */
  public GainStudy {
    branches = List.copyOf(branches);
  }

  /**
   * The study of a design; empty if {@link CriticalGains#whyNotApplicable} gives a reason. A gain
   * that is set picks the sign of the contrast, and the branches reach past it.
   *
   * @param study its listed starts are tried first for the contrast
   * @throws InputException if the method has no gain
   */
  public static Optional<GainStudy> of(Design design, Study study) {
    TunableOptions options = new TunableOptions(design);
    if (!options.hasGain()) {
      throw new InputException(design.method().name() + " has no gain to tune");
    }
    return Bifurcations.of(options.problem, options.pairs())
        .map(
            known ->
                new GainStudy(branches(known, options.gain()), contrast(known, options, study)));
  }

  private static List<Branch> branches(Bifurcations known, double gain) {
    double range =
        Stream.of(
                2 * known.critical(1).gain(),
                2 * known.critical(-1).gain(),
                1.25 * gain,
                known.unit)
            .filter(Double::isFinite)
            .mapToDouble(Math::abs)
            .max()
            .orElseThrow();
    List<Branch> branches = new ArrayList<>();
    for (BoundarySegment segment : known.segments) {
      List<FunctionValue> edges = new ArrayList<>();
      for (double edge : new double[] {-range, range}) {
        segment.gains.crossings(edge).forEach(s -> edges.add(new FunctionValue(s, edge)));
      }
      for (BoundarySegment.MonotonePart part : segment.monotoneParts(known.unit)) {
        double first = part.lowest().at();
        double last = part.highest().at();
        List<Point> points =
            Stream.concat(part.samples().stream(), edges.stream())
                .filter(
                    s -> Math.abs(s.value()) <= range && (s.at() - first) * (s.at() - last) <= 0)
                .sorted(Comparator.comparingDouble(s -> Math.abs(s.at() - first)))
                .map(s -> point(segment, s))
                .toList();
        if (points.size() > 1) {
          branches.add(new Branch(part.stable() ? Stability.STABLE : Stability.SADDLE, points));
        }
      }
    }
    return branches;
  }

  private static Point point(BoundarySegment segment, FunctionValue sample) {
    double[] x = segment.piece.at(sample.at());
    double arc = segment.piece.distance(sample.at());
    return new Point(sample.value(), x[0], x[1], segment.pieceIndex, arc);
  }

  private static Optional<Contrast> contrast(
      Bifurcations known, TunableOptions options, Study study) {
    int preferred = options.gain() < 0 ? -1 : 1;
    List<double[]> starts =
        Stream.concat(study.starts().stream(), TuningStarts.sobol(options.problem.region(), STARTS))
            .filter(TuningStarts.isKept(options.design))
            .limit(STARTS + 2L * study.starts().size())
            .toList();
    for (CriticalGain critical : List.of(known.critical(preferred), known.critical(-preferred))) {
      if (critical.kind() != CriticalGain.Kind.SADDLE_NODE) {
        continue;
      }
      // Very near the critical gain runs crawl, and the horizon may end before either verdict.
      for (double gap : new double[] {1e-6, 0.02, 0.1}) {
        double below = Decimals.round((1 - gap) * critical.gain(), 3, RoundingMode.DOWN);
        double above = Decimals.round((1 + gap) * critical.gain(), 2, RoundingMode.UP);
        Simulator weak = Simulator.of(options.at(options.untuned().withGain(below, "")), study);
        Simulator strong = Simulator.of(options.at(options.untuned().withGain(above, "")), study);
        for (double[] start : starts) {
          Run trapped = weak.run(start);
          if (trapped.certain()
              && trapped.outcome().isStuck()
              && RunVerdict.succeeded(strong.run(start))) {
            return Optional.of(new Contrast(Arrays.stream(start).boxed().toList(), below, above));
          }
        }
      }
    }
    return Optional.empty();
  }
}
