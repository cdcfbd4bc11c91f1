package org.sidestep.internal.compile;

import java.lang.reflect.Constructor;
import java.util.Arrays;
import java.util.List;
import org.sidestep.internal.algebra.Node;
import org.sidestep.internal.kernel.FusedLaw;
import org.sidestep.internal.symbolic.ClosedForm;
import org.sidestep.internal.symbolic.SymbolicConditions;
import org.sidestep.internal.symbolic.SymbolicModel;
import org.sidestep.model.Enforcement;
import org.sidestep.model.Problem;

/**
 * Compiles a model and a control law together, so that they share subexpressions and registers. A
 * controller tries the {@link FusedLaw}, and runs its plain law where that declines.
 */
public final class FusedLawCompiler {
  private FusedLawCompiler() {}

  /**
   * A law as expressions. Compiled code is cached by {@code equals}, so make it a record or an enum
   * constant, and pass weights and gains as {@code terms.graph().argument(i)}.
   */
  public interface Law {
    /** The m inputs, with no regard to limits. One must be NaN or infinite wherever it fails. */
    List<Node> input(SymbolicConditions terms);

    /** The conditions that {@link #input} is given. */
    default SymbolicConditions conditions(SymbolicModel model, Problem problem) {
      return SymbolicConditions.scaled(model, problem);
    }

    /** The law on a problem in standard form, with its checks. */
    default ClosedForm closedForm(SymbolicModel model, Problem problem) {
      SymbolicConditions terms = conditions(model, problem);
      return ClosedForm.checked(terms, input(terms), problem);
    }
  }

  private record LawKey(Law law, List<Object> problem) {}

  /**
   * The fused form of a law on a problem. It is {@link FusedLaw#NONE} if the model or the nominal
   * input is plain Java, if there are several CBF rows, or if the barriers are evaluated in loops.
   */
  public static FusedLaw of(
      Problem problem, Enforcement enforcement, Law law, double... arguments) {
    if (!(problem.model() instanceof CompiledModel model)
        || model.hasLoops()
        || (model.barrierCount() > 1 && enforcement == Enforcement.EACH_BARRIER)
        || (problem.nominal().isPresent() && !problem.nominal().equals(model.nominal()))) {
      return FusedLaw.NONE;
    }
    LawKey key =
        new LawKey(
            law,
            List.of(
                problem.sharpness(),
                problem.limits(),
                problem.nominal(),
                Arrays.stream(problem.robustBounds()).boxed().toList()));
    Constructor<? extends FusedLaw> constructor =
        model.fusedLaws.computeIfAbsent(
            key,
            unused ->
                compile(
                    law.closedForm(model.symbolic(), problem), model.states(), arguments.length));
    return Janino.instantiate(constructor, arguments);
  }

  private static Constructor<? extends FusedLaw> compile(
      ClosedForm form, int states, int arguments) {
    JavaBody body = new JavaBody("double[] x, double[] p");
    body.readArgumentsFromFields();
    form.input().forEach(body::keep);
    body.keep(form.finite());
    body.keep(form.margin());
    JavaBody.Source source = body.finish();

    StringBuilder code = new StringBuilder("private final double[] p;\n");
    StringBuilder constructor = new StringBuilder("public Generated(double[] p) {\nthis.p = p;\n");
    for (int i = 0; i < arguments; i++) {
      code.append("private final double p%s;\n".formatted(i));
      constructor.append("p%1$s = p[%1$s];\n".formatted(i));
    }
    code.append(constructor).append("}\npublic boolean control(double[] x, double[] u) {\n");
    int inputs = form.input().size();
    code.append("if (x.length != %s || u.length != %s) return false;\n".formatted(states, inputs));
    code.append(source.statements());
    String inside = form.margin().is(0) ? "" : " && " + body.name(form.margin()) + " >= 0.0";
    code.append(
        "boolean valid = Math.abs(%s) <= Double.MAX_VALUE%s;\n"
            .formatted(body.name(form.finite()), inside));
    code.append("if (!valid) return false;\n");
    for (int j = 0; j < inputs; j++) {
      code.append("u[%s] = %s;\n".formatted(j, body.name(form.input().get(j))));
    }
    return Janino.compile(FusedLaw.class, code.append("return true;\n}\n").toString(), source);
  }
}
