package org.sidestep.verification.proof;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.sidestep.internal.algebra.Graph;
import org.sidestep.internal.algebra.Node;
import org.sidestep.internal.interval.IntervalEvaluator;
import org.sidestep.internal.interval.IntervalProgram;
import org.sidestep.model.Box;
import org.sidestep.verification.proof.search.Alternative;
import org.sidestep.verification.proof.search.Cell;
import org.sidestep.verification.proof.search.ConstrainedSet;
import org.sidestep.verification.proof.search.Deadline;
import org.sidestep.verification.proof.search.StateConstraint;
import org.sidestep.verification.proof.search.StateSet;
import org.sidestep.verification.proof.search.Witness;

/**
 * The safe states at which no one admissible input meets the conditions of all the barriers.
 *
 * <p>A box is cleared by an input that meets every condition throughout it: a linear program
 * proposes one, and interval arithmetic checks it. A state is shown to be in the set by weights
 * under which the sum of some conditions cannot be met, which by Farkas' lemma exist at every such
 * state.
 */
final class BarrierConflicts implements StateSet {
  /** Each set of conflicting barriers adds expressions to the graph, so their number is limited. */
  private static final int MOST_WEIGHTED_SETS = 16;

  private final Box region;
  private final List<StateConstraint> safe;
  private final List<InputCondition> conditions;
  private final @Nullable Box limits;
  private final int inputs;

  /** For each condition its offset and row, then the functions that are non-negative where safe. */
  private final IntervalProgram program;

  private final Map<List<Integer>, ConstrainedSet> weightedSets = new HashMap<>();
  private final InputFinder atCentres;

  BarrierConflicts(
      Box region,
      List<StateConstraint> safe,
      List<InputCondition> conditions,
      @Nullable Box limits) {
    this.region = region;
    this.safe = safe;
    this.conditions = conditions;
    this.limits = limits;
    inputs = conditions.get(0).row().size();
    List<Node> outputs = new ArrayList<>();
    for (InputCondition condition : conditions) {
      outputs.add(condition.offset());
      outputs.addAll(condition.row());
    }
    safe.forEach(constraint -> outputs.add(constraint.value()));
    program = IntervalProgram.of(outputs);
    atCentres = new InputFinder(program.evaluator(), conditions.size(), inputs, limits);
  }

  @Override
  public Box region() {
    return region;
  }

  @Override
  public Examiner examiner() {
    IntervalEvaluator values = program.evaluator();
    InputFinder finder = new InputFinder(values, conditions.size(), inputs, limits);
    int firstSafe = conditions.size() * (inputs + 1);
    return (low, high, ceiling) -> {
      finder.evaluate(low, high);
      for (int k = firstSafe; k < firstSafe + safe.size(); k++) {
        if (values.isDefined(k) && values.high(k) < 0) {
          return Optional.empty();
        }
      }
      return finder.conflicting().isEmpty()
          ? Optional.empty()
          : Optional.of(new Cell(low, high, longestSide(low, high), Double.NEGATIVE_INFINITY));
    };
  }

  private int longestSide(double[] low, double[] high) {
    int longest = -1;
    double most = Cell.SMALLEST;
    for (int i = 0; i < low.length; i++) {
      double share = (high[i] - low[i]) / (region.high(i) - region.low(i));
      if (program.usesState(i) && share > most) {
        longest = i;
        most = share;
      }
    }
    return longest;
  }

  @Override
  public Optional<Witness> witnessNear(Cell cell, Deadline deadline) {
    deadline.check();
    atCentres.evaluate(cell.low(), cell.high());
    List<Integer> rows = atCentres.conflicting().stream().sorted().toList();
    if (rows.size() < 2
        || (weightedSets.size() == MOST_WEIGHTED_SETS && !weightedSets.containsKey(rows))) {
      return Optional.empty();
    }
    int n = region.size();
    double[] low = Arrays.copyOf(cell.low(), n + rows.size() - 1);
    double[] high = Arrays.copyOf(cell.high(), low.length);
    Arrays.fill(high, n, high.length, 2.0 / rows.size());
    return weightedSets
        .computeIfAbsent(rows, chosen -> weightedSet(chosen, deadline))
        .witnessNear(new Cell(low, high, -1, cell.bound()), deadline)
        .map(
            found ->
                new Witness(
                    Arrays.copyOf(found.low(), n),
                    Arrays.copyOf(found.high(), n),
                    found.meaning(),
                    found.objective()));
  }

  /** The states, with weights as further states, at which the weighted sum cannot be met. */
  private ConstrainedSet weightedSet(List<Integer> rows, Deadline deadline) {
    Graph graph = conditions.get(0).offset().graph();
    int n = region.size();
    double[] low = new double[n + rows.size() - 1];
    double[] high = new double[low.length];
    Arrays.setAll(low, i -> i < n ? region.low(i) : 0);
    Arrays.setAll(high, i -> i < n ? region.high(i) : 1);
    List<Node> weights = new ArrayList<>();
    for (int i = n; i < low.length; i++) {
      weights.add(graph.state(i));
    }
    Node last = graph.constant(1).minus(graph.sum(weights));
    weights.add(last);
    List<InputCondition> parts = rows.stream().map(conditions::get).toList();
    String names = parts.stream().map(InputCondition::subject).collect(Collectors.joining(", "));
    List<StateConstraint> constraints =
        InputCondition.weighted(names, parts, weights).cannotBeMet(limits);
    constraints.add(StateConstraint.nonNegative(last));
    String meaning = "no admissible input meets the conditions of these barriers at once: " + names;
    return new ConstrainedSet(
        Box.of(low, high), safe, List.of(new Alternative(meaning, constraints)), null, deadline);
  }
}
