package org.sidestep.internal.law;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.sidestep.control.Conditions;
import org.sidestep.control.Controller;
import org.sidestep.control.SafetyFilter;
import org.sidestep.control.Status;
import org.sidestep.internal.algebra.Node;
import org.sidestep.internal.binding.FormulaLaw;
import org.sidestep.internal.box.BoxProjection;
import org.sidestep.internal.compile.Kernels;
import org.sidestep.internal.form.InputLimits;
import org.sidestep.internal.kernel.FusedController;
import org.sidestep.internal.kernel.FusedLaw;
import org.sidestep.internal.kernel.Kernel;
import org.sidestep.internal.numeric.Vectors;
import org.sidestep.internal.symbolic.SymbolicModel;
import org.sidestep.internal.turning.Turn;
import org.sidestep.internal.turning.TurnField;
import org.sidestep.model.Enforcement;
import org.sidestep.model.Problem;

/**
 * A formula law. Where its fused form declines, the terms are computed as for any method and passed
 * to a kernel of the formula alone. For one thread; a call allocates nothing.
 *
 * <p>An input outside the limits is moved to the nearest one inside that meets the CBF condition as
 * well as the formula's did. So the limits make a safe law no less safe.
 */
class FormulaController implements Controller, FusedController {
  final Conditions conditions;
  final double[] desired;

  private final FusedLaw fused;
  private final Kernel plain;
  private final TurnField field;
  private final InputLimits limits;
  private final double[] normal;
  private final double[] turn;

  /** The options, then the scalar terms, then the vector terms, in the order of their lists. */
  private final double[] arguments;

  private final int options;

  FormulaController(Problem problem, FusedLaw fused, Kernel plain, Turn rule, double[] options) {
    this.fused = fused;
    this.plain = plain;
    this.options = options.length;
    conditions = Conditions.of(problem, Enforcement.SMOOTH_MINIMUM);
    field = TurnField.of(rule, problem.model());
    limits = new InputLimits(problem);
    desired = new double[problem.model().inputs()];
    normal = new double[desired.length];
    turn = new double[desired.length];
    arguments =
        Arrays.copyOf(
            options,
            options.length
                + FormulaLaw.SCALAR_TERMS.size()
                + FormulaLaw.VECTOR_TERMS.size() * desired.length);
  }

  static Kernel compile(FormulaLaw law, SymbolicModel model) {
    Map<String, List<Node>> terms = new HashMap<>();
    int next = law.options().size();
    for (String name : List.of("V", "h", "F_l", "F_h", "a", "b", "r", "w_p")) {
      int size = FormulaLaw.SCALAR_TERMS.contains(name) ? 1 : model.inputs();
      terms.put(
          name, IntStream.range(next, next + size).mapToObj(model.graph()::argument).toList());
      next += size;
    }
    return Kernels.ofVector(FusedFormula.bind(law, model, terms));
  }

  @Override
  public final Status control(double[] x, double[] u) {
    return fused.control(x, u) ? Status.OK : plainControl(x, u);
  }

  @Override
  public FusedLaw fusedLaw() {
    return fused;
  }

  private Status plainControl(double[] x, double[] u) {
    Status status = conditions.update(x) ? Status.OK : Status.NOT_FINITE;
    if (status == Status.OK && this instanceof SafetyFilter) {
      status = conditions.desired(x, desired);
    }
    return status == Status.OK ? evaluate(x, u) : conditions.refuse(status, u);
  }

  final Status evaluate(double[] x, double[] u) {
    int m = desired.length;
    Vectors.requireLength("input", u, m);
    double[] b = conditions.cbfRow(0);
    double length = Vectors.norm(b);
    for (int j = 0; j < m; j++) {
      normal[j] = length == 0 ? 0 : b[j] / length;
    }
    field.apply(x, normal, turn);
    int next = options;
    arguments[next++] = conditions.lyapunov();
    arguments[next++] = conditions.barrier(0);
    arguments[next++] = conditions.clfOffset();
    arguments[next++] = conditions.cbfOffset(0);
    System.arraycopy(conditions.clfRow(), 0, arguments, next, m);
    System.arraycopy(b, 0, arguments, next + m, m);
    System.arraycopy(desired, 0, arguments, next + 2 * m, m);
    System.arraycopy(turn, 0, arguments, next + 3 * m, m);
    plain.run(x, arguments, u, Kernel.NO_MATRIX);
    if (!Vectors.isFinite(u)) {
      return conditions.refuse(Status.NOT_FINITE, u);
    }
    if (!limits.update(x) || limits.contains(u)) {
      return Status.OK;
    }
    double offset = Math.max(conditions.cbfOffset(0), -Vectors.dot(b, u));
    return BoxProjection.project(u, limits.low, limits.high, b, offset)
        ? Status.OK
        : conditions.refuse(Status.INFEASIBLE, u);
  }

  /** A law that uses r, in whose place a caller can put another input. */
  static final class FormulaFilter extends FormulaController implements SafetyFilter {
    FormulaFilter(Problem problem, FusedLaw fused, Kernel plain, Turn rule, double[] options) {
      super(problem, fused, plain, rule, options);
    }

    @Override
    public Status filter(double[] x, double[] wanted, double[] u) {
      Vectors.requireLength("input", wanted, desired.length);
      System.arraycopy(wanted, 0, desired, 0, desired.length);
      return conditions.update(x) && Vectors.isFinite(desired)
          ? evaluate(x, u)
          : conditions.refuse(Status.NOT_FINITE, u);
    }
  }
}
