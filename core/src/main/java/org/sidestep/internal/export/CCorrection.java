package org.sidestep.internal.export;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.sidestep.control.Design;
import org.sidestep.internal.algebra.Graph;
import org.sidestep.internal.algebra.Node;
import org.sidestep.internal.binding.LiveDeclaration;
import org.sidestep.internal.compile.CompiledModel;
import org.sidestep.internal.guard.Guard;
import org.sidestep.internal.guard.NearestInput;
import org.sidestep.internal.numeric.Vectors;
import org.sidestep.internal.symbolic.SymbolicModel;
import org.sidestep.model.Problem;

/**
 * What {@code correction.txt} and the templates that it includes need: the options {@code guard}
 * and {@code recover}. They work on the plant in the user's inputs, since those are what is held.
 */
record CCorrection(Design design, double hold) {
  boolean isOn() {
    return design.isGuarded() || design.recovers();
  }

  void describe(Template template, LiveDeclaration live, CBarriers barriers) {
    template.set("guard", design.isGuarded());
    template.set("recover", design.recovers());
    template.set("corrects", isOn());
    // An entry point returns ${correct}STATUS${input}.
    template.set("correct", isOn() ? "corrected(" + template.get("given") + "x, " : "");
    template.set("input", isOn() ? ", u)" : "");
    if (!isOn()) {
      return;
    }
    Problem problem = design.problem().autonomous();
    CompiledModel compiled = CompiledModel.of(problem).orElseThrow();
    describePlant(
        template, problem, live.isEmpty() ? compiled.symbolic() : compiled.liveSymbolic());
    CBlock addRate = new CBlock();
    for (int k = 0; k < barriers.rates().size(); k++) {
      CBlock own = new CBlock(unused -> "value");
      own.line("return sum + " + own.value(barriers.rates().get(k)) + ";");
      addRate.nest("if (rate == " + k + ")", own);
    }
    template.set("lists_near", barriers.hasTables() && barriers.areConvex());
    template.set("add_rate", addRate);
    template.set("robust", Vectors.norm(problem.robustBounds()) > 0);
    template.set("robust_bounds", CBlock.list(Arrays.stream(problem.robustBounds())));
    template.set("most_conditions", NearestInput.mostConditions(problem.model().inputs()));
    template.set("steps_per_row", NearestInput.STEPS_PER_ROW);
    template.setNumber("period", design.period(hold));
    template.set("state_sizes", CBlock.list(Arrays.stream(Guard.sizes(problem))));
    template.setNumber("guard_margin", Guard.MARGIN);
    template.setNumber("overshoot", Guard.OVERSHOOT);
    template.setNumber("small_change", Guard.SMALL_CHANGE);
    template.setNumber("least_share", Guard.LEAST_SHARE);
    template.set("most_halvings", Guard.MOST_HALVINGS);
  }

  private static void describePlant(Template template, Problem problem, SymbolicModel model) {
    Graph graph = model.graph();
    List<Node> u = IntStream.range(0, model.inputs()).mapToObj(graph::argument).toList();
    List<Node> gradient = IntStream.range(0, model.states()).mapToObj(graph::argument).toList();
    List<List<Node>> g = model.inputMatrix();
    CBlock velocity = new CBlock(j -> "u[" + j + "]");
    for (int i = 0; i < g.size(); i++) {
      velocity.assign("velocity[" + i + "]", model.drift().get(i).plus(graph.dot(g.get(i), u)));
    }
    CBlock row = new CBlock(i -> "gradient[" + i + "]");
    CBlock rest = new CBlock();
    for (int j = 0; j < u.size(); j++) {
      int input = j;
      row.assign("b[" + j + "]", graph.dot(gradient, g.stream().map(r -> r.get(input)).toList()));
      rest.assign(
          "rest[" + j + "]",
          problem.inputReference().isPresent() ? model.inputReference().get(j) : graph.constant(0));
    }
    template.set("plant_velocity", velocity);
    template.set("along_inputs", row);
    template.set("rest_input", rest);
  }
}
