package org.sidestep.equilibria;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.apache.commons.math3.linear.RealVector;
import org.jspecify.annotations.Nullable;
import org.sidestep.control.Design;
import org.sidestep.internal.contour.SearchBoxes;
import org.sidestep.internal.numeric.Vectors;
import org.sidestep.internal.switching.LoopFormulas;
import org.sidestep.model.Goal;
import org.sidestep.scenario.Truth;
import org.sidestep.sweep.Starts;

/** Refines every seed, and makes one classified entry of each distinct result. For one thread. */
final class EquilibriumSearch {
  private static final int GOAL_SEEDS = 32;

  /** How far apart the copies of a multiple root may land. */
  private static final double ROOT_SPREAD = 1e-2;

  private final Design design;
  private final ClosedLoopField loop;
  private final NewtonRefiner newton;

  EquilibriumSearch(Design design) {
    this.design = design;
    loop = new ClosedLoopField(design);
    newton = NewtonRefiner.offGoal(loop);
  }

  Equilibria run() {
    List<RealVector> seeds = InitialGuesses.of(design, loop);
    List<RealVector> isolated = new ArrayList<>();
    Continua continua = new Continua(loop);
    boolean jumps = LoopFormulas.of(design, Truth.exact(), false).jumps();
    boolean mayJump = jumps || !LoopFormulas.cover(design, Truth.exact(), false);
    SlidingEquilibria runs =
        mayJump && loop.size() == loop.states && !loop.switches()
            ? new SlidingEquilibria(design, loop)
            : null;
    List<Equilibrium> sliding = runs == null ? List.of() : runs.find(newton, seeds);
    jumps |= !sliding.isEmpty();
    for (RealVector seed : seeds) {
      newton.refine(seed).filter(loop::admits).ifPresent(root -> addRoot(root, isolated, continua));
    }
    List<Equilibrium> found = new ArrayList<>(sliding);
    goal(runs).ifPresent(found::add);
    continua.sets().forEach(set -> found.add(continuum(set)));
    for (RealVector root : isolated) {
      // Where a continuum ends on a switching surface, its last point does not look singular.
      if (continua.isNear(root) && !EquilibriumSpectrum.at(loop, root).isHyperbolic()) {
        continue;
      }
      Equilibrium entry = isolated(root);
      // They can differ in the controller's states alone, such as by a full turn of an angle.
      if (loop.size() == loop.states || found.stream().noneMatch(old -> repeats(entry, old))) {
        found.add(entry);
      }
    }
    found.sort(
        Comparator.comparing(Equilibrium::location)
            .thenComparing(Equilibrium::stability)
            .thenComparing(Equilibrium::state, Arrays::compare));
    boolean traced = loop.states <= 2 && loop.size() == loop.states;
    Optional<String> fault = loop.fault();
    String scope =
        scope(traced, seeds.size())
            + (jumps ? " The loop jumps, and on a jump only the ends of runs are found." : "")
            + (loop.switches() ? " Only the first mode is searched, where it would last." : "")
            + fault.map(sentence -> " " + sentence).orElse("");
    return new Equilibria(found, traced && !jumps && !loop.switches() && fault.isEmpty(), scope);
  }

  private String scope(boolean traced, int seeds) {
    if (!traced) {
      return "The search is not exhaustive: it refined " + seeds + " starts in the box.";
    }
    return loop.states == 1
        ? "The whole interval was scanned."
        : (loop.problem.model().barrierCount() == 0
                ? "The box"
                : "Every piece of the boundary in the box was traced, and the interior")
            + " was scanned on a "
            + (InitialGuesses.GRID
                + " by "
                + InitialGuesses.GRID
                + " grid, and more finely round the goal.");
  }

  private void addRoot(RealVector root, List<RealVector> isolated, Continua continua) {
    if (isSame(root, loop.atGoal(root))) {
      return;
    }
    for (int i = 0; i < isolated.size(); i++) {
      if (isSame(root, isolated.get(i))) {
        if (loop.rate(root).getNorm() < loop.rate(isolated.get(i)).getNorm()) {
          isolated.set(i, root);
        }
        return;
      }
    }
    if (!continua.absorb(root)) {
      isolated.add(root);
    }
  }

  /** Two roots are one if the loop is at rest between them too. */
  private boolean isSame(RealVector a, RealVector b) {
    double gap = a.getDistance(b);
    if (gap < ClosedLoopField.SAME || gap > ROOT_SPREAD) {
      return gap < ClosedLoopField.SAME;
    }
    RealVector between = a.combine(0.6, 0.4, b);
    return newton.isAtRest(newton.relaxFastModes(between));
  }

  private boolean repeats(Equilibrium entry, Equilibrium old) {
    return entry.stability() == old.stability()
        && loop.separation(loop.point(entry.state()), loop.point(old.state()))
            < ClosedLoopField.SAME;
  }

  private Optional<Equilibrium> goal(@Nullable SlidingEquilibria runs) {
    List<double[]> guesses = new ArrayList<>(List.of(SearchBoxes.centre(loop.box)));
    Starts.sobol(loop.box, GOAL_SEEDS).forEach(guesses::add);
    NewtonRefiner pinned = NewtonRefiner.onGoal(loop);
    List<RealVector> points = new ArrayList<>();
    // The copies of the goal at whole turns of an angle are one equilibrium.
    Goal goal = loop.problem.goal();
    double[] target = goal.nearest(guesses.get(0));
    guesses.forEach(x -> Arrays.setAll(x, i -> goal.isFree(i) ? x[i] : target[i]));
    guesses.stream()
        .map(loop::point)
        .distinct()
        .flatMap(guess -> pinned.refine(guess).stream())
        .filter(loop::admits)
        .forEachOrdered(points::add);
    if (points.isEmpty()) {
      return Optional.empty();
    }
    RealVector y = points.get(0);
    EquilibriumSpectrum linear = EquilibriumSpectrum.at(loop, y);
    NearbyRuns nearby = new NearbyRuns(loop, y, loop::goalDistance);
    // Where drift must be cancelled, the input jumps at the goal itself, yet runs end there.
    boolean atRest = newton.isAtRest(y);
    Stability stability;
    if (atRest && linear.isDecisive()) {
      stability = linear.stability(0);
    } else if (nearby.lyapunovFalls()) {
      stability = Stability.STABLE;
    } else {
      // With zero eigenvalues, runs can swing far out and still return: escape proves nothing.
      Stability seen = nearby.stability();
      boolean smooth = atRest && linear.zero() > 0 && !linear.eigenvalues().isEmpty();
      stability = smooth && seen != Stability.STABLE ? Stability.MARGINAL : seen;
    }
    // V can fall on both sides of its kink, and yet rise along it.
    if (stability == Stability.STABLE && runs != null && runs.leavesGoal(y)) {
      stability = Stability.SADDLE;
    }
    return atRest || stability == Stability.STABLE
        ? Optional.of(entry(y, Location.GOAL, stability, linear, points))
        : Optional.empty();
  }

  private Equilibrium isolated(RealVector y) {
    EquilibriumSpectrum linear = EquilibriumSpectrum.at(loop, y);
    Stability stability =
        linear.eigenvalues().isEmpty()
            ? new NearbyRuns(loop, y, y::getDistance).stability()
            : linear.stability(0);
    return entry(y, location(y), stability, linear, List.of(y));
  }

  /** Stability can change along a continuum, and a stretch that attracts is the one to report. */
  private Equilibrium continuum(List<RealVector> set) {
    // The points nearest to the controller's initial state come first, as runs end among them.
    List<RealVector> ordered = new ArrayList<>(set);
    ordered.sort(Comparator.comparingDouble(y -> Vectors.norm(loop.memory(y))));
    RealVector chosen = ordered.get(loop.size() > loop.states ? 0 : set.size() / 2);
    EquilibriumSpectrum linear = EquilibriumSpectrum.at(loop, chosen);
    for (int i = 0; i < set.size() && !attracts(linear); i += 1 + set.size() / 64) {
      EquilibriumSpectrum other = EquilibriumSpectrum.at(loop, ordered.get(i));
      if (attracts(other) || linear.eigenvalues().isEmpty()) {
        chosen = ordered.get(i);
        linear = other;
      }
    }
    return entry(chosen, location(chosen), linear.stability(1), linear, set);
  }

  private static boolean attracts(EquilibriumSpectrum linear) {
    return !linear.eigenvalues().isEmpty() && linear.stability(1) == Stability.MARGINAL;
  }

  private Location location(RealVector y) {
    return Math.abs(loop.clearance(y)) <= ClosedLoopField.SAME
        ? Location.BOUNDARY
        : Location.INTERIOR;
  }

  private Equilibrium entry(
      RealVector y,
      Location location,
      Stability stability,
      EquilibriumSpectrum linear,
      List<RealVector> points) {
    boolean spread =
        points.stream().anyMatch(p -> loop.separation(p, y) > 100 * ClosedLoopField.SAME);
    List<double[]> samples = (spread ? points : List.of(y)).stream().map(loop::state).toList();
    return new Equilibrium(
        loop.state(y), loop.memory(y), location, stability, linear.eigenvalues(), samples);
  }
}
