package org.sidestep.tuning;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.sidestep.internal.contour.Profile.Sample;
import org.sidestep.model.Problem;
import org.sidestep.tuning.CriticalGain.Kind;

/** The gains at which DCP has a stable equilibrium on a planar boundary. For one thread. */
final class Bifurcations {
  /** One stable equilibrium, which exists between two gains. */
  private record Trap(CriticalGain low, CriticalGain high) {}

  final double unit;
  final List<Stretch> stretches;

  private final List<Trap> traps = new ArrayList<>();

  private Bifurcations(Problem problem, String pairs) {
    unit = GainUnit.of(problem);
    stretches = new TurningField(problem, pairs).stretches();
    for (Stretch stretch : stretches) {
      for (Stretch.Slope slope : stretch.slopes(unit)) {
        if (slope.stable()) {
          traps.add(new Trap(end(stretch, slope.lowest(), -1), end(stretch, slope.highest(), 1)));
        }
      }
    }
  }

  /** Empty where {@link CriticalGains#whyNotApplicable} gives a reason. */
  static Optional<Bifurcations> of(Problem problem, String pairs) {
    return CriticalGains.whyNotApplicable(problem).isPresent()
        ? Optional.empty()
        : Optional.of(new Bifurcations(problem, pairs));
  }

  private static CriticalGain end(Stretch stretch, Sample sample, int sign) {
    Kind kind = stretch.fate(sample);
    return new CriticalGain(
        kind,
        kind == Kind.NONE_SUFFICES ? sign * Double.POSITIVE_INFINITY : sample.value(),
        Arrays.stream(stretch.piece.at(sample.at())).boxed().toList());
  }

  CriticalGains critical() {
    return new CriticalGains(critical(1), critical(-1));
  }

  CriticalGain critical(int sign) {
    return traps.stream()
        .map(trap -> sign > 0 ? trap.high : trap.low)
        .filter(end -> sign * end.gain() > 1e-9 * unit)
        .max(Comparator.comparingDouble(end -> sign * end.gain()))
        .orElse(new CriticalGain(Kind.NONE_NEEDED, 0, List.of()));
  }

  /** Whether there is a stable equilibrium on the boundary at a gain. */
  boolean traps(double gain) {
    return traps.stream().anyMatch(trap -> trap.low.gain() <= gain && gain <= trap.high.gain());
  }
}
