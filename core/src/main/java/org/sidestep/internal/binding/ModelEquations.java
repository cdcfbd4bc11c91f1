package org.sidestep.internal.binding;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.sidestep.internal.algebra.Graph;
import org.sidestep.internal.formula.Syntax;

/**
 * A model as parsed formulas, from which its expressions can be made in any graph. Immutable.
 *
 * @param movingGoal the target of each state whose target depends on time
 * @param dependsOnTime whether {@code t}, which is the graph's state after the last, has an effect
 * @param definite the uses of {@code solve} whose matrix is symmetric and definite
 * @param live what a caller may change. The equations are at the file's values unless {@link
 *     #asLive}.
 */
public record ModelEquations(
    Namespace names,
    Map<ModelPart, PlacedFormula> parts,
    Map<Integer, PlacedFormula> movingGoal,
    List<BarrierGroup> barriers,
    int inputs,
    boolean dependsOnTime,
    Set<Syntax.Call> definite,
    LiveDeclaration live) {

  /** The name of the argument of α_l. */
  public static final String LYAPUNOV = "V";

  /** The name of the argument of α_h. */
  public static final String BARRIER = "h";

  /** These equations with live data, which may bring a dependence on time. */
  public ModelEquations withLive(LiveDeclaration declared, boolean usesTime) {
    return new ModelEquations(
        names, parts, movingGoal, barriers, inputs, usesTime, definite, declared);
  }

  /** These equations with the live parameters as {@linkplain Namespace#unknowns unknowns}. */
  public ModelEquations asLive() {
    if (live.isEmpty()) {
      return this;
    }
    Map<String, Double> fixed = new LinkedHashMap<>(parameters());
    fixed.keySet().removeIf(live::changes);
    Map<String, PlacedFormula> definitions = new LinkedHashMap<>(live.following());
    definitions.putAll(names.definitions());
    Namespace open = new Namespace(states(), names.inputs(), fixed, definitions, live.parameters());
    // With other data a matrix need not stay definite, so every solve pivots.
    return new ModelEquations(
        open, parts, movingGoal, barriers, inputs, dependsOnTime, Set.of(), live);
  }

  /** The expressions, in a graph that is for one thread. */
  public ScalarEquations bind(Graph graph) {
    return new ScalarEquations(this, graph);
  }

  /** The user's states, with no clock. */
  public List<String> states() {
    return names.states();
  }

  public Map<String, Double> parameters() {
    return names.parameters();
  }

  public boolean hasLyapunov() {
    return parts.containsKey(ModelPart.LYAPUNOV);
  }

  public boolean hasNominal() {
    return parts.containsKey(ModelPart.NOMINAL);
  }

  public boolean hasReference() {
    return parts.containsKey(ModelPart.REFERENCE);
  }

  public boolean hasMovingGoal() {
    return !movingGoal.isEmpty();
  }

  /** The number of barriers, with every row of a table counted. */
  public int barrierCount() {
    return barriers.stream().mapToInt(BarrierGroup::rows).sum();
  }
}
