package org.sidestep.internal.symbolic;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.sidestep.internal.algebra.Binder;
import org.sidestep.internal.algebra.Derivatives;
import org.sidestep.internal.algebra.Graph;
import org.sidestep.internal.algebra.Node;

/** A model's functions and their derivatives, as nodes of one new graph. For one thread. */
public final class SymbolicModel {
  private final Equations equations;
  private final Graph graph = new Graph();
  private final Scopes scopes;
  private final Binder binder;
  private final Derivatives derivatives;
  private final Map<Node, List<Node>> gradients = new HashMap<>();
  private final List<Node> drift;
  private final List<List<Node>> inputMatrix;

  public SymbolicModel(Equations equations) {
    this.equations = equations;
    scopes = new Scopes(graph, equations.parameters());
    binder = scopes.ofStates(equations.states());
    derivatives = new Derivatives(graph, equations.states().size());
    drift = equations.drift().stream().map(binder::bind).toList();
    inputMatrix =
        equations.inputMatrix().stream()
            .map(row -> row.stream().map(binder::bind).toList())
            .toList();
  }

  public Graph graph() {
    return graph;
  }

  public List<Node> drift() {
    return drift;
  }

  public List<List<Node>> inputMatrix() {
    return inputMatrix;
  }

  public Node lyapunov() {
    return binder.bind(equations.lyapunov());
  }

  public List<Node> barriers() {
    return equations.barriers().stream().map(binder::bind).toList();
  }

  /** Each ψᵢ: hᵢ at degree 1, and L_f hᵢ + α_h(hᵢ) at degree 2. */
  public List<Node> enforcedBarriers() {
    return equations.degree() == 1
        ? barriers()
        : barriers().stream().map(h -> alongDrift(h).plus(barrierRate(h))).toList();
  }

  /** The desired input; empty if the scenario gives none. */
  public List<Node> nominal() {
    return equations.nominal().stream().map(binder::bind).toList();
  }

  public Node lyapunovRate(Node v) {
    return scopes.ofRate(Equations.LYAPUNOV, v).bind(equations.lyapunovRate());
  }

  public Node barrierRate(Node h) {
    return scopes.ofRate(Equations.BARRIER, h).bind(equations.barrierRate());
  }

  public List<Node> gradient(Node function) {
    return gradients.computeIfAbsent(function, derivatives::gradient);
  }

  public List<List<Node>> jacobian(List<Node> functions) {
    return functions.stream().map(this::gradient).toList();
  }

  /** L_f of a function. */
  public Node alongDrift(Node function) {
    return graph.dot(gradient(function), drift);
  }

  /** L_G of a function. */
  public List<Node> alongInputs(Node function) {
    return combineRows(gradient(function), inputMatrix);
  }

  /** Σ weights[i] rows[i]. */
  public List<Node> combineRows(List<Node> weights, List<List<Node>> rows) {
    List<Node> kept = new ArrayList<>();
    List<List<Node>> keptRows = new ArrayList<>();
    for (int i = 0; i < weights.size(); i++) {
      if (!weights.get(i).is(0)) {
        kept.add(weights.get(i));
        keptRows.add(rows.get(i));
      }
    }
    List<Node> combined = new ArrayList<>();
    for (int j = 0; j < rows.get(0).size(); j++) {
      int column = j;
      combined.add(graph.dot(kept, keptRows.stream().map(row -> row.get(column)).toList()));
    }
    return combined;
  }
}
