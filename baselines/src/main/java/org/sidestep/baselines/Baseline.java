package org.sidestep.baselines;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.sidestep.InputException;
import org.sidestep.control.Conditions;
import org.sidestep.control.Guarantee;
import org.sidestep.control.Method;
import org.sidestep.control.Option;
import org.sidestep.control.Options;
import org.sidestep.control.Requirement;
import org.sidestep.control.Status;
import org.sidestep.internal.known.KnownLaw;
import org.sidestep.internal.numeric.Vectors;
import org.sidestep.internal.text.Decimals;
import org.sidestep.model.Problem;

/** A method whose name, description, needs and options are constants. Threads may share it. */
abstract class Baseline implements Method, KnownLaw {
  /** The guarantees of a QP whose only hard constraints are the CBF conditions and the limits. */
  static final Set<Guarantee> CBF_QP =
      Set.of(
          Guarantee.FORWARD_INVARIANCE,
          Guarantee.CBF_CONDITION,
          Guarantee.INPUT_LIMITS,
          Guarantee.FEASIBILITY);

  private final String name;
  private final String description;
  private final Set<Requirement> needs;
  private final List<Option> options;

  Baseline(String name, String description, Set<Requirement> needs, Option... options) {
    this.needs = needs;
    this.name = name;
    this.description = description;
    this.options = List.of(options);
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public String description() {
    return description;
  }

  @Override
  public Set<Requirement> needs() {
    return needs;
  }

  @Override
  public List<Option> options() {
    return options;
  }

  /** Why a method with no r in its cost cannot serve a problem that supplies one. */
  static Optional<String> refuseNominal(Problem problem) {
    return problem
        .nominal()
        .map(unused -> "its cost has no desired input for the nominal one to replace");
  }

  /** Clips an input to the limits, or refuses it if the status is bad or it is not finite. */
  static Status clip(Status status, Conditions conditions, double[] u) {
    if (status != Status.OK || !Vectors.isFinite(u)) {
      return conditions.refuse(status == Status.OK ? Status.NOT_FINITE : status, u);
    }
    for (int j = 0; j < u.length; j++) {
      u[j] = Math.min(Math.max(u[j], conditions.inputLow(j)), conditions.inputHigh(j));
    }
    return status;
  }

  /** Values for the tuner to try: multiples of a scale, to two digits. */
  static List<String> multiples(double scale, double... factors) {
    return Arrays.stream(factors).mapToObj(factor -> Decimals.format(scale * factor, 2)).toList();
  }

  /** The value of a tuned choice, which must have been made. */
  static String chosen(Options options, String name) {
    if (options.text(name).equals(Option.AUTO)) {
      throw new InputException(name + " is \"auto\": set it, or let the tuner choose it");
    }
    return options.text(name);
  }
}
