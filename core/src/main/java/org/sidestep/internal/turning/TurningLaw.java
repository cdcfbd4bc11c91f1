package org.sidestep.internal.turning;

import java.util.ArrayList;
import java.util.List;
import org.sidestep.internal.algebra.Graph;
import org.sidestep.internal.algebra.Node;
import org.sidestep.internal.compile.FusedLawCompiler;
import org.sidestep.internal.symbolic.SymbolicConditions;

/**
 * The DCP law with no branch, as expressions for generated Java and C; k is argument 0.
 *
 * <pre>
 *   u = r + ū_h (b + k T b/‖b‖)      ū_h = max(−F_h − b·r, 0)/‖b‖²
 * </pre>
 *
 * <p>The plain law in {@code org.sidestep.dcp} is the definition. A test checks that the two agree.
 */
public record TurningLaw(Turn.Fixed turn) implements FusedLawCompiler.Law {
  @Override
  public List<Node> input(SymbolicConditions terms) {
    Graph graph = terms.graph();
    List<Node> b = terms.cbfRow();
    List<Node> r = terms.desired();
    if (b.stream().allMatch(entry -> entry.is(0)) && terms.cbfOffset().is(1)) {
      return r; // there is no barrier
    }
    Node inverse = terms.cbfNormSquared().reciprocal();
    Node correcting = terms.shortfall().positivePartTimes(inverse);
    Node turning = graph.argument(0).times(terms.cbfScale()).times(inverse.sqrt());
    List<Node> turned = turn.times(b);
    List<Node> u = new ArrayList<>();
    for (int j = 0; j < b.size(); j++) {
      Node direction = b.get(j).plus(turning.times(turned.get(j)));
      u.add(r.get(j).plus(correcting.times(direction)));
    }
    return u;
  }
}
