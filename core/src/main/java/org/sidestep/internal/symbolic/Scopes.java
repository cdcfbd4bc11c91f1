package org.sidestep.internal.symbolic;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.sidestep.internal.algebra.Binder;
import org.sidestep.internal.algebra.Graph;
import org.sidestep.internal.algebra.Node;

/** Which names each kind of formula can use. For one thread. */
public final class Scopes {
  private final Graph graph;
  private final Map<String, Node> constants = new HashMap<>();

  public Scopes(Graph graph, Map<String, Double> parameters) {
    this.graph = graph;
    parameters.forEach((name, value) -> constants.put(name, graph.constant(value)));
  }

  /** For a formula in the parameters and these states. */
  public Binder ofStates(List<String> states) {
    Map<String, Node> scope = new HashMap<>(constants);
    for (int i = 0; i < states.size(); i++) {
      scope.put(states.get(i), graph.state(i));
    }
    return new Binder(graph, scope);
  }

  /** For a rate: the parameters, and its argument, which hides a parameter of the same name. */
  public Binder ofRate(String name, Node argument) {
    Map<String, Node> scope = new HashMap<>(constants);
    scope.put(name, argument);
    return new Binder(graph, scope);
  }
}
