package org.sidestep.equilibria;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.commons.math3.linear.RealVector;
import org.sidestep.control.Design;
import org.sidestep.internal.contour.SearchBoxes;
import org.sidestep.scenario.Study;
import org.sidestep.scenario.Task;
import org.sidestep.simulation.Integration;
import org.sidestep.simulation.Outcome;
import org.sidestep.simulation.Run;
import org.sidestep.simulation.Simulator;
import org.sidestep.sweep.Starts;

/**
 * The resting places on a jump of the loop, where a mixture of the two sides is zero and the field
 * itself is not. Newton's method cannot reach one, so they are taken from the ends of runs. For one
 * thread.
 */
final class SlidingEquilibria {
  private static final int RUNS = 64;

  /** How far from a resting place the runs that judge it start, in the field's units. */
  private static final double PUSH = 1e-3;

  /** Ends of runs that are nearer than this are one. */
  private static final double SAME_END = PUSH / 20;

  /** A run lasts as long as this many crossings of the box would, at the median speed. */
  private static final double CROSSINGS = 1e4;

  private static final int BUDGET = 50_000;

  private record RunEnd(RealVector point, Location location) {}

  private final ClosedLoopField loop;
  private final Simulator simulator;
  private final List<double[]> starts = new ArrayList<>();

  /** Prepares the search of a loop whose controller has no states of its own. */
  SlidingEquilibria(Design design, ClosedLoopField loop) {
    this.loop = loop;
    Starts.sobol(loop.box, RUNS).forEach(starts::add);
    double[] speeds =
        starts.stream()
            .mapToDouble(x -> loop.rate(loop.point(x)).getNorm())
            .filter(speed -> speed > 0 && Double.isFinite(CROSSINGS / speed * speed))
            .sorted()
            .toArray();
    double narrowest = Arrays.stream(SearchBoxes.widths(loop.box)).min().orElseThrow();
    Study study =
        Study.defaults()
            .withTask(Task.REACH)
            .withTolerance(SAME_END * narrowest)
            .withHorizon(speeds.length == 0 ? 1 : CROSSINGS / speeds[speeds.length / 2]);
    simulator = Simulator.of(design, study, Integration.defaults().withBudget(BUDGET));
  }

  /**
   * Follows the runs.
   *
   * @param zeros is given each end that is an ordinary zero of the field
   */
  List<Equilibrium> find(NewtonRefiner newton, List<RealVector> zeros) {
    List<List<RunEnd>> sets = new ArrayList<>();
    for (double[] start : starts) {
      RunEnd end = end(loop.point(start)).filter(at -> loop.admits(at.point())).orElse(null);
      if (end == null) {
        continue;
      }
      Optional<RealVector> zero =
          newton.refine(end.point()).filter(root -> root.getDistance(end.point()) < SAME_END);
      if (zero.isPresent()) {
        zeros.add(zero.get());
      } else {
        join(end, sets);
      }
    }
    return sets.stream().map(this::entry).toList();
  }

  /** Whether some run from beside a point of the goal ends far from the goal. */
  boolean leavesGoal(RealVector goal) {
    return around(goal)
        .map(y -> simulator.run(loop.state(y)))
        .anyMatch(run -> run.certain() && loop.goalDistance(loop.point(run.end())) > 10 * PUSH);
  }

  private Stream<RealVector> around(RealVector centre) {
    return Directions.spread(loop.size(), 4 * loop.size()).stream()
        .map(direction -> centre.combine(1, PUSH, direction))
        .filter(y -> !(loop.clearance(y) < 0));
  }

  private Optional<RunEnd> end(RealVector start) {
    Run run = simulator.run(loop.state(start));
    Location location =
        run.outcome() == Outcome.STUCK_BOUNDARY ? Location.BOUNDARY : Location.INTERIOR;
    return run.certain() && run.outcome().isStuck()
        ? Optional.of(new RunEnd(loop.point(run.end()), location))
        : Optional.empty();
  }

  /** An end belongs to a set if the loop is at rest on the way to it too, as under friction. */
  private void join(RunEnd end, List<List<RunEnd>> sets) {
    for (List<RunEnd> set : sets) {
      RealVector nearest =
          set.stream()
              .map(RunEnd::point)
              .min(Comparator.comparingDouble(end.point()::getDistance))
              .orElseThrow();
      if (nearest.getDistance(end.point()) < SAME_END) {
        return;
      }
      RealVector between = nearest.combine(0.6, 0.4, end.point());
      if (distanceAtEnd(between, between) < nearest.getDistance(end.point()) / 10) {
        set.add(end);
        return;
      }
    }
    sets.add(new ArrayList<>(List.of(end)));
  }

  /** How far from a place the run from a start comes to rest; infinite if it does not. */
  private double distanceAtEnd(RealVector start, RealVector place) {
    return end(start).map(end -> end.point().getDistance(place)).orElse(Double.POSITIVE_INFINITY);
  }

  private Equilibrium entry(List<RunEnd> set) {
    set.sort(Comparator.comparing(end -> end.point().toArray(), Arrays::compare));
    RunEnd middle = set.get(set.size() / 2);
    double furthest =
        around(middle.point())
            .mapToDouble(y -> distanceAtEnd(y, middle.point()))
            .max()
            .orElse(PUSH);
    // A run has reached it, so it attracts along some direction.
    Stability stability =
        furthest < SAME_END
            ? Stability.STABLE
            : set.size() > 1 || furthest < 10 * PUSH ? Stability.MARGINAL : Stability.SADDLE;
    return new Equilibrium(
        loop.state(middle.point()),
        new double[0],
        middle.location(),
        stability,
        List.of(),
        set.stream().map(end -> loop.state(end.point())).toList());
  }
}
