package org.sidestep.baselines;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.sidestep.control.Conditions;
import org.sidestep.control.Options;
import org.sidestep.control.SafetyFilter;
import org.sidestep.control.Status;
import org.sidestep.internal.kernel.FusedController;
import org.sidestep.internal.kernel.FusedLaw;
import org.sidestep.internal.numeric.Vectors;
import org.sidestep.internal.qp.ClosedFormSolver;
import org.sidestep.internal.qp.QpSolver;
import org.sidestep.internal.qp.QuadraticProgram;
import org.sidestep.model.Box;
import org.sidestep.model.Enforcement;
import org.sidestep.model.Problem;

/**
 * Poses the program of a {@link QpBuilder} at each state and solves it. One thread only.
 *
 * <p>With many barriers it leaves out those whose rows hold for every input up to some length, the
 * reach. An answer within the reach meets them too, and so is the answer of the whole program. A
 * longer one is found again with a greater reach.
 */
class MemorylessController implements QpController, FusedController {
  private static final double EVERY_ROW = Double.POSITIVE_INFINITY;

  private final Conditions conditions;
  private final int barriers;
  private final boolean followsDesired;
  private final double descent;
  private final boolean relaxed;
  private final QpBuilder.Constraint[] constraints;
  private final QuadraticProgram program;
  private final QpSolver solver;
  private final FusedLaw fusedLaw;
  private final double firstReach;
  private final double[] centre;
  private final double[] row;

  MemorylessController(QpBuilder builder, Options options) {
    Problem problem = builder.problem;
    conditions = Conditions.of(problem, builder.enforcement);
    barriers = builder.enforcement == Enforcement.EACH_BARRIER ? problem.model().barrierCount() : 1;
    followsDesired = builder.followsDesired;
    descent = builder.descent;
    relaxed = builder.penalty > 0;
    constraints = builder.constraints.toArray(QpBuilder.Constraint[]::new);
    centre = new double[problem.model().inputs()];
    row = new double[centre.length];
    double[] slackWeight = relaxed ? new double[] {builder.penalty} : new double[0];
    program = new QuadraticProgram(centre.length, barriers + 1 + constraints.length, slackWeight);

    boolean closedForm = QpSolver.isDirect(options) && barriers == 1 && constraints.length == 0;
    fusedLaw = closedForm ? FusedKkt.of(builder) : FusedLaw.NONE;
    solver =
        closedForm && problem.limits().isEmpty()
            ? new ClosedFormSolver(program)
            : QpSolver.of(program, options);
    // A method's own constraint may read any barrier's row.
    firstReach =
        barriers <= 1 || constraints.length > 0
            ? EVERY_ROW
            : problem
                .limits()
                .map(MemorylessController::longest)
                .filter(Double::isFinite)
                .orElse(0.0);
  }

  private static double longest(Box limits) {
    double[] corner = new double[limits.size()];
    Arrays.setAll(corner, j -> Math.max(-limits.low(j), limits.high(j)));
    return Vectors.norm(corner);
  }

  @Override
  public final Status control(double[] x, double[] u) {
    return fusedLaw.control(x, u) ? Status.OK : solveAt(x, null, firstReach, u);
  }

  @Override
  public final QpSolution solve(double[] x) {
    return new QpSolution(solveAt(x, null, EVERY_ROW, new double[centre.length]), program);
  }

  @Override
  public FusedLaw fusedLaw() {
    return fusedLaw;
  }

  final Status solveAbout(double[] x, double[] desired, double[] u) {
    Vectors.requireLength("desired input", desired, centre.length);
    return solveAt(x, desired, firstReach, u);
  }

  private Status solveAt(
      double[] x, double @Nullable [] desired, double startingReach, double[] u) {
    Vectors.requireLength("input", u, centre.length);
    double reach = startingReach;
    Status status = conditions.update(x, reach) ? writeCentre(x, desired) : Status.NOT_FINITE;
    if (status != Status.OK) {
      return conditions.refuse(status, u);
    }
    // With no limits to go by, the answer is likely to be about as long as the centre.
    double needed = reach == 0 ? Vectors.norm(centre) : 0;
    while (true) {
      if (needed > reach && conditions.rows() < barriers) {
        reach = 2 * needed;
        if (!conditions.update(x, reach)) {
          return conditions.refuse(Status.NOT_FINITE, u);
        }
      }
      status = program.writeInput(pose(x) ? solver.solve() : Status.NOT_FINITE, u);
      if (status != Status.OK || conditions.rows() == barriers) {
        return status;
      }
      needed = Vectors.norm(u);
      if (needed <= reach) {
        return status;
      }
    }
  }

  private Status writeCentre(double[] x, double @Nullable [] desired) {
    if (desired != null) {
      System.arraycopy(desired, 0, centre, 0, centre.length);
    } else if (followsDesired) {
      return conditions.desired(x, centre);
    } else {
      double[] a = conditions.clfRow();
      for (int j = 0; j < a.length; j++) {
        centre[j] = 0 - descent * a[j];
      }
    }
    return Vectors.isFinite(centre) ? Status.OK : Status.NOT_FINITE;
  }

  /** Fills in the program, and returns whether the method's own rows are finite. */
  private boolean pose(double[] x) {
    int m = centre.length;
    System.arraycopy(centre, 0, program.centre, 0, m);
    program.clear();
    for (int i = 0; i < conditions.rows(); i++) {
      program.addAtLeastZero(conditions.cbfOffset(i), conditions.cbfRow(i));
    }
    if (relaxed) {
      double[] clf = program.addRow(-conditions.clfOffset());
      System.arraycopy(conditions.clfRow(), 0, clf, 0, m);
      clf[m] = -1;
    }
    for (QpBuilder.Constraint constraint : constraints) {
      Arrays.fill(row, 0);
      program.addAtLeastZero(constraint.write(x, conditions, row), row);
    }
    for (int j = 0; j < m; j++) {
      program.addLimits(j, conditions.inputLow(j), conditions.inputHigh(j));
    }
    return constraints.length == 0 || program.isFinite();
  }

  /** A controller whose cost is measured from a desired input, which a caller may supply. */
  static final class FilteringController extends MemorylessController implements SafetyFilter {
    FilteringController(QpBuilder builder, Options options) {
      super(builder, options);
    }

    @Override
    public Status filter(double[] x, double[] desired, double[] u) {
      return solveAbout(x, desired, u);
    }
  }
}
