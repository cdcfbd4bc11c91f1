package org.sidestep.model;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.sidestep.InputException;

/** Everything that a method needs to make a controller. Immutable; threads may share one. */
public final class Problem {
  private final Model model;
  private final Box region;
  private final Goal goal;
  private final @Nullable Box limits;
  private final double sharpness;
  private final @Nullable Nominal nominal;

  private Problem(
      Model model,
      Box region,
      Goal goal,
      @Nullable Box limits,
      double sharpness,
      @Nullable Nominal nominal) {
    this.model = model;
    this.region = region;
    this.goal = goal;
    this.limits = limits;
    this.sharpness = sharpness;
    this.nominal = nominal;
  }

  /**
   * The problem of reaching the origin with unlimited inputs.
   *
   * @param region the states of interest. It is no constraint: methods look there to see whether
   *     they apply, and sweeps start there.
   */
  public static Problem of(Model model, Box region) {
    if (model.states() < 1 || model.inputs() < 1 || model.barrierCount() < 1) {
      throw new InputException("a model needs at least one state, one input and one barrier");
    }
    requireSize("the region", region.size(), model.states(), "states");
    if (!Double.isFinite(region.diagonal())) {
      throw new InputException("the region must be finite, not " + region);
    }
    return new Problem(model, region, Goal.at(new double[model.states()]), null, 5, null);
  }

  /** This problem with another goal. */
  public Problem withGoal(Goal goal) {
    requireSize("the goal", goal.size(), model.states(), "states");
    return new Problem(model, region, goal, limits, sharpness, nominal);
  }

  /** This problem with its inputs confined to a box. */
  public Problem withLimits(Box limits) {
    requireSize("the box of input limits", limits.size(), model.inputs(), "inputs");
    return new Problem(model, region, goal, limits, sharpness, nominal);
  }

  /** This problem with another s in {@link Enforcement#SMOOTH_MINIMUM}. The default is 5. */
  public Problem withSharpness(double sharpness) {
    if (!(sharpness > 0 && Double.isFinite(sharpness))) {
      throw new InputException("sharpness must be a positive number, not " + sharpness);
    }
    return new Problem(model, region, goal, limits, sharpness, nominal);
  }

  /** This problem with a desired input in place of the min-norm stabilising one. */
  public Problem withNominal(Nominal nominal) {
    return new Problem(model, region, goal, limits, sharpness, nominal);
  }

  /** The plant and its certificates. */
  public Model model() {
    return model;
  }

  /** The states of interest. */
  public Box region() {
    return region;
  }

  /** Where the state should go. */
  public Goal goal() {
    return goal;
  }

  /** The admissible inputs, if they are limited. */
  public Optional<Box> limits() {
    return Optional.ofNullable(limits);
  }

  /** The s of {@link Enforcement#SMOOTH_MINIMUM}. */
  public double sharpness() {
    return sharpness;
  }

  /** The desired input, if the user supplies one. */
  public Optional<Nominal> nominal() {
    return Optional.ofNullable(nominal);
  }

  private static void requireSize(String what, int size, int expected, String unit) {
    if (size != expected) {
      throw new InputException(
          what + " has " + size + " entries, but the model has " + expected + " " + unit);
    }
  }
}
