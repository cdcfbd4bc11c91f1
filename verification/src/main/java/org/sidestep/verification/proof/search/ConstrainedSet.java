package org.sidestep.verification.proof.search;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.sidestep.internal.algebra.Node;
import org.sidestep.internal.interval.MeanValueForm;
import org.sidestep.model.Box;
import org.sidestep.verification.proof.search.StateConstraint.Relation;

/**
 * The states of a region that meet some common constraints and at least one alternative, perhaps
 * with an objective to be minimised over them.
 */
public final class ConstrainedSet implements StateSet {
  /** A constraint on one function of the set's {@link MeanValueForm}. */
  record NumberedConstraint(int function, Relation relation) {}

  /** The constraints of one alternative, without the common ones. */
  record Conjunction(String meaning, List<NumberedConstraint> constraints) {}

  private final Box region;
  private final Map<Node, Integer> functions = new LinkedHashMap<>();
  private final List<NumberedConstraint> common;
  private final List<Conjunction> conjunctions = new ArrayList<>();
  private final int objective;
  private final MeanValueForm form;
  private final WitnessSearch witnesses;

  /**
   * Differentiates the constraints.
   *
   * @param objective null for none, which counts as minus infinity everywhere
   * @throws Deadline.Passed if it does before that is done
   */
  public ConstrainedSet(
      Box region,
      List<StateConstraint> common,
      List<Alternative> alternatives,
      @Nullable Node objective,
      Deadline deadline) {
    this.region = region;
    // With no alternative the set is empty, and nothing need be differentiated.
    this.common = number(alternatives.isEmpty() ? List.of() : common);
    for (Alternative alternative : alternatives) {
      deadline.check();
      conjunctions.add(new Conjunction(alternative.meaning(), number(alternative.constraints())));
    }
    this.objective = objective == null ? -1 : number(objective);
    form = MeanValueForm.of(List.copyOf(functions.keySet()), region.size(), deadline::check);
    witnesses = new WitnessSearch(newExaminer(), region);
  }

  private List<NumberedConstraint> number(List<StateConstraint> constraints) {
    return constraints.stream()
        .map(
            constraint -> new NumberedConstraint(number(constraint.value()), constraint.relation()))
        .distinct()
        .toList();
  }

  private int number(Node function) {
    return functions.computeIfAbsent(function, added -> functions.size());
  }

  @Override
  public Box region() {
    return region;
  }

  @Override
  public Examiner examiner() {
    return newExaminer();
  }

  @Override
  public Optional<Witness> witnessNear(Cell cell, Deadline deadline) {
    return witnesses.near(cell, deadline);
  }

  private ConstraintExaminer newExaminer() {
    return new ConstraintExaminer(form, region, common, conjunctions, objective);
  }
}
