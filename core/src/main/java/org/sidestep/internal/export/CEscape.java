package org.sidestep.internal.export;

import java.util.ArrayList;
import java.util.List;
import org.sidestep.internal.algebra.Graph;
import org.sidestep.internal.algebra.Node;
import org.sidestep.internal.algebra.Operation;
import org.sidestep.internal.binding.LiveDeclaration;
import org.sidestep.internal.binding.PlacedFormula;
import org.sidestep.internal.export.law.ExportedLaw.EscapeForm;
import org.sidestep.internal.symbolic.SymbolicModel;
import org.sidestep.model.Goal;
import org.sidestep.model.Problem;

/** What {@code following.txt} and {@code escape.txt} need beyond the DCP law. */
final class CEscape {
  private CEscape() {}

  static void describe(
      Template template, EscapeForm form, Goal goal, SymbolicModel model, LiveDeclaration live) {
    template.set("first", form.first());
    template.set("second", form.second());
    template.setNumber("side", form.side());
    template.setNumber("stall", form.stall());
    template.setNumber("standoff", form.standoff());
    template.setNumber("speed", form.speed());
    template.setNumber("lookahead_length", form.lookahead());
    template.set("lookahead", form.lookahead() > 0);
    template.set("chooses_turn", form.lookahead() > 0 && form.dcp().gain() != 0);
    CBlock distance = new CBlock();
    List<String> offsets = new ArrayList<>();
    for (int state : plane(form)) {
      PlacedFormula formula = live.targets().get(state);
      Node target =
          formula == null
              ? model.graph().constant(goal.target(state, 0))
              : model.scalars().scope().number(formula);
      offsets.add(offset(goal, state, distance.value(target)));
    }
    distance.line("return hypot(" + String.join(", ", offsets) + ");");
    template.set("distance_to_goal", distance);
  }

  private static String offset(Goal goal, int state, String target) {
    if (goal.isFree(state)) {
      return "0.0";
    }
    String offset = "x[" + state + "] - " + target;
    return goal.isAngle(state) ? "atan2(sin(%1$s), cos(%1$s))".formatted(offset) : offset;
  }

  /** Adds the assignments of V, the smooth minimum and the plant within the obstacles' plane. */
  static void assignGeometry(
      CBlock block, EscapeForm form, Problem problem, SymbolicModel model, List<Node> gradient) {
    Graph graph = model.graph();
    Node v = model.lyapunov();
    block.assign("c->lyapunov", v);
    block.assign("c->lyapunov_drift", model.alongDrift(v));
    block.assign("c->lyapunov_slope_squared", graph.dot(model.gradient(v), model.gradient(v)));
    block.line("c->barrier = h.value;");
    block.assign("c->barrier_drift", graph.dot(gradient, model.drift()));
    Node margin = graph.constant(0);
    for (int i = 0; i < 2; i++) {
      int state = plane(form).get(i);
      block.assign("c->gradient[" + i + "]", gradient.get(state));
      block.assign("c->f[" + i + "]", model.drift().get(state));
      block.assign("c->g[" + i + "]", model.inputMatrix().get(state));
      Node slope = graph.apply(Operation.ABS, gradient.get(state));
      margin = margin.plus(slope.times(problem.robustBounds()[state]));
    }
    block.assign("c->robust_margin", margin);
  }

  private static List<Integer> plane(EscapeForm form) {
    return List.of(form.first(), form.second());
  }
}
