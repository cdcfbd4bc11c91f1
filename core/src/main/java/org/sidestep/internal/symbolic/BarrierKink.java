package org.sidestep.internal.symbolic;

import java.util.ArrayList;
import java.util.List;
import org.sidestep.internal.algebra.Graph;
import org.sidestep.internal.algebra.Kink;
import org.sidestep.internal.algebra.Node;
import org.sidestep.internal.algebra.Operation;

/**
 * Where a kink of an h or a ψ can let a run out that meets the CBF condition, if it is on the
 * boundary.
 *
 * <p>Any jump can. A convex bend cannot: the function is the greater of two, so it falls no faster
 * than the one whose gradient the controller uses. A concave bend can, since each side pushes the
 * state across to the other, and it slides along the bend. That needs a surface on which the state
 * can stay. It cannot where only the drift acts across the surface, and is not zero, as at a kink
 * in time.
 *
 * @param zeros all are zero at such a state
 * @param positive is positive at such a state
 */
public record BarrierKink(Kink kink, List<Node> zeros, Node positive) {
  /** For a kink of a level of one of the model's barriers, with the problem's robust bounds. */
  public static BarrierKink of(Kink kink, SymbolicModel model, double[] robustBounds) {
    Node surface = kink.surface();
    List<Node> zeros = new ArrayList<>(List.of(surface));
    if (kink.isJump()) {
      // A jump of size 0 can still be a bend, as −sign(x)·x is.
      Graph graph = model.graph();
      Node bend = kink.onSurface(graph.dot(model.gradient(kink.factor()), model.gradient(surface)));
      Node size = graph.apply(Operation.ABS, kink.strength());
      return new BarrierKink(kink, zeros, graph.apply(Operation.MAX, size, bend.negated()));
    }
    if (model.alongInputs(surface).stream().allMatch(effect -> effect.is(0))
        && model.robustMargin(model.gradient(surface), robustBounds).is(0)) {
      zeros.add(model.alongDrift(surface));
    }
    return new BarrierKink(kink, zeros, kink.strength().negated());
  }
}
