package org.sidestep.internal.export;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sidestep.control.Conditions;
import org.sidestep.control.Controller;
import org.sidestep.control.Design;
import org.sidestep.control.SafetyFilter;
import org.sidestep.control.Status;
import org.sidestep.control.SwitchingController;
import org.sidestep.internal.box.Boxes;
import org.sidestep.internal.box.ProbeStates;
import org.sidestep.internal.numeric.Vectors;
import org.sidestep.model.Box;
import org.sidestep.model.Dynamics;
import org.sidestep.model.Enforcement;
import org.sidestep.model.Problem;
import org.sidestep.model.SafeSet;
import org.sidestep.scenario.Study;

/**
 * States with the JVM controller's answers, as CSV, for checking the C on its target. Each state is
 * one that the C's type holds exactly.
 */
final class TestVectors {
  private static final int ROWS = 200;

  /** A recorded run has at most this many ticks, of which it keeps one in {@link #STRIDE}. */
  private static final int TICKS = 4000;

  private static final int STRIDE = 100;

  private final Design design;
  private final Problem problem;
  private final Study study;
  private final Precision precision;
  private final int states;
  private final double[] u;
  private final StringBuilder csv = new StringBuilder();
  private int rows;

  TestVectors(Design design, Study study, Precision precision) {
    this.design = design;
    this.study = study;
    this.precision = precision;
    problem = design.autonomous().problem();
    states = design.problem().model().states();
    u = new double[problem.model().inputs()];
  }

  String csv() {
    // The C's guard checks every barrier, and would refuse a few inputs that a grid shows are safe.
    Problem checked = design.isGuarded() ? problem.withCulling(false) : problem;
    Controller controller = Design.of(checked, design.method(), design.options()).controller();
    controller.startRun(design.isGuarded() ? study.hold() : 0);
    List<String> header = new ArrayList<>(problem.hasClock() ? List.of("t") : List.of());
    header.addAll(columns("x", states));
    header.add("status");
    header.addAll(columns("u", u.length));
    if (controller instanceof SwitchingController switching) {
      header.addAll(List.of("mode", "reset"));
      csv.append(String.join(",", header)).append('\n');
      SafeSet safe = SafeSet.of(problem);
      Stream.concat(study.starts().stream(), probes(ROWS).stream())
          .filter(start -> safe.value(start) >= 0)
          .takeWhile(start -> rows < ROWS)
          .forEach(start -> recordRun(switching, start));
      return csv.toString();
    }
    if (controller instanceof SafetyFilter) {
      header.addAll(columns("desired", u.length));
      header.add("filter_status");
      header.addAll(columns("filtered", u.length));
    }
    csv.append(String.join(",", header)).append('\n');
    SplittableRandom random = new SplittableRandom(1);
    for (double[] state : sampledStates()) {
      double[] x = rounded(state);
      List<String> row = row(x, controller.control(x, u));
      if (controller instanceof SafetyFilter filter) {
        double size = Vectors.norm(u) > 0 ? Vectors.norm(u) : 1;
        double[] desired = rounded(random.doubles(u.length, -size, size).toArray());
        row.addAll(cells(desired));
        row.add(code(filter.filter(x, desired, u)));
        row.addAll(cells(u));
      }
      add(row);
    }
    return csv.toString();
  }

  /** Up to half are states where the desired input is unsafe, however rare those are. */
  private List<double[]> sampledStates() {
    Conditions conditions =
        Conditions.of(design.standardForm().problem(), Enforcement.SMOOTH_MINIMUM);
    List<double[]> candidates = probes(10 * ROWS);
    List<double[]> chosen = new ArrayList<>();
    candidates.stream()
        .skip(ROWS)
        .filter(
            x ->
                conditions.update(x)
                    && conditions.desired(x, u) == Status.OK
                    && conditions.cbfOffset(0) + Vectors.dot(conditions.cbfRow(0), u) < 0)
        .limit(ROWS / 2)
        .forEach(chosen::add);
    chosen.add(problem.goal().nearest(candidates.get(0)));
    chosen.addAll(candidates.subList(0, ROWS - chosen.size()));
    return chosen;
  }

  /**
   * Runs the closed loop by Euler's method. Memory changes only at a switch, so the switches and a
   * few other ticks replay in order just as the whole run would.
   */
  private void recordRun(SwitchingController controller, double[] start) {
    Dynamics plant = Dynamics.of(problem.model());
    Box region = Boxes.solid(problem);
    double[] velocity = new double[states];
    double[] x = start;
    controller.reset();
    for (int tick = 0; tick < TICKS && rows < ROWS; tick++) {
      x = rounded(x);
      boolean switches = controller.guard(x) >= 0;
      Status status = controller.control(x, u);
      if (switches || tick % STRIDE == 0) {
        List<String> row = row(x, status);
        row.addAll(List.of(String.valueOf(controller.mode()), tick == 0 ? "1" : "0"));
        add(row);
      }
      if (status != Status.OK || problem.goal().distance(x) <= study.tolerance()) {
        return;
      }
      plant.velocity(x, u, velocity);
      double step =
          Math.min(study.horizon() / TICKS, 1e-3 * region.diagonal() / Vectors.norm(velocity));
      for (int i = 0; i < states; i++) {
        x[i] += step * velocity[i];
      }
    }
  }

  private List<double[]> probes(int count) {
    return ProbeStates.in(Boxes.solid(problem), count);
  }

  private List<String> row(double[] x, Status status) {
    List<String> row = new ArrayList<>(cells(Arrays.copyOfRange(x, states, x.length)));
    row.addAll(cells(Arrays.copyOf(x, states)));
    row.add(code(status));
    row.addAll(cells(u));
    return row;
  }

  private void add(List<String> row) {
    csv.append(String.join(",", row)).append('\n');
    rows++;
  }

  private double[] rounded(double[] values) {
    return Arrays.stream(values).map(precision::round).toArray();
  }

  /** The value of a status in the header's enum. */
  private static String code(Status status) {
    return switch (status) {
      case OK -> "0";
      case NOT_A_CLF -> "1";
      case INFEASIBLE -> "2";
      case NOT_FINITE -> "3";
      case SOLVER_FAILED -> "4";
    };
  }

  private static List<String> columns(String stem, int count) {
    return IntStream.rangeClosed(1, count).mapToObj(i -> stem + i).toList();
  }

  private static List<String> cells(double[] values) {
    return Arrays.stream(values).mapToObj(Double::toString).toList();
  }
}
