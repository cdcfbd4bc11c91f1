package org.sidestep.scenario;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.DoubleFunction;
import org.jspecify.annotations.Nullable;
import org.sidestep.InputException;
import org.sidestep.internal.text.Decimals;

/**
 * How the real plant differs from the model that controllers see. One scale multiplies all the
 * differences, and every getter gives its value with the scale applied. States and inputs are those
 * of the user's problem. Immutable; threads may share one.
 */
public final class Truth {
  /** The real dynamics. Threads share one. */
  @FunctionalInterface
  public interface Plant {
    /** Writes the n entries of ẋ. The arrays {@code x} and {@code velocity} may be longer. */
    void velocity(double t, double[] x, double[] u, double[] velocity);
  }

  /** A known signal that is added to ẋ. Threads share one. */
  @FunctionalInterface
  public interface Disturbance {
    /** Writes every entry of {@code d}, which has n. The array {@code x} may be longer. */
    void at(double t, double[] x, double[] d);
  }

  /** The differences at scale 1. It is changed only while a new truth is being made. */
  private static final class Differences {
    @Nullable DoubleFunction<Plant> plant;
    @Nullable Disturbance disturbance;
    double[] randomBound = {};
    double[] worstBound = {};
    double[] noise = {};
    double delay;
    double scale = 1;
  }

  private static final Truth EXACT = new Truth(new Differences());

  private final Differences given;
  private volatile @Nullable Plant scaledPlant;
  private volatile @Nullable Disturbance scaledDisturbance;

  private Truth(Differences given) {
    this.given = given;
  }

  /** A plant that equals its model. */
  public static Truth exact() {
    return EXACT;
  }

  /**
   * This truth with other dynamics.
   *
   * @param atScale the plant at a scale: the model at 0, and the real plant at 1
   */
  public Truth withPlant(DoubleFunction<Plant> atScale) {
    return with(copy -> copy.plant = atScale);
  }

  /** This truth with a known disturbance, in place of any other. */
  public Truth withDisturbance(Disturbance disturbance) {
    return disturbed(disturbance, new double[0], new double[0]);
  }

  /** This truth with a disturbance drawn at each tick within ±bound, in place of any other. */
  public Truth withRandomDisturbance(double... bound) {
    return disturbed(null, checked("bound", bound), new double[0]);
  }

  /** This truth with the worst disturbance within ±bound, in place of any other. */
  public Truth withWorstDisturbance(double... bound) {
    return disturbed(null, new double[0], checked("bound", bound));
  }

  /** This truth with normal errors, of these standard deviations, in the state that is measured. */
  public Truth withNoise(double... deviations) {
    return with(copy -> copy.noise = checked("noise", deviations));
  }

  /** This truth with a time between computing an input and its taking effect. */
  public Truth withDelay(double delay) {
    return with(copy -> copy.delay = checked("delay", delay)[0]);
  }

  /** This truth with all its differences multiplied by another scale. The default is 1. */
  public Truth withScale(double scale) {
    return with(copy -> copy.scale = checked("scale", scale)[0]);
  }

  /** What multiplies the differences. */
  public double scale() {
    return given.scale;
  }

  /** Whether the plant equals its model, as it does at scale 0. */
  public boolean isExact() {
    return scale() == 0
        || (given.plant == null
            && given.disturbance == null
            && worstBound().isEmpty()
            && !isRandom()
            && delay() == 0);
  }

  /** Whether a run depends on a seed. */
  public boolean isRandom() {
    return randomBound().isPresent() || noise().isPresent();
  }

  /** The real dynamics, if they are not the model's. */
  public Optional<Plant> plant() {
    DoubleFunction<Plant> atScale = given.plant;
    if (scaledPlant == null && atScale != null && scale() > 0) {
      scaledPlant = atScale.apply(scale());
    }
    return Optional.ofNullable(scaledPlant);
  }

  /** The known disturbance, if there is one. */
  public Optional<Disturbance> disturbance() {
    Disturbance whole = given.disturbance;
    double scale = scale();
    if (whole == null || scale == 0) {
      return Optional.empty();
    }
    if (scale == 1) {
      return Optional.of(whole);
    }
    if (whole instanceof TruthReader.TruthFormulas formulas) {
      if (scaledDisturbance == null) {
        scaledDisturbance = formulas.times(scale);
      }
      return Optional.ofNullable(scaledDisturbance);
    }
    return Optional.of(
        (t, x, d) -> {
          whole.at(t, x, d);
          for (int i = 0; i < d.length; i++) {
            d[i] *= scale;
          }
        });
  }

  /** The n bounds of a random disturbance, if there is one. */
  public Optional<double[]> randomBound() {
    return scaled(given.randomBound);
  }

  /** The n bounds of a disturbance that pushes against the nearest barrier, if there is one. */
  public Optional<double[]> worstBound() {
    return scaled(given.worstBound);
  }

  /** The n standard deviations of the error in the measured state, if there is one. */
  public Optional<double[]> noise() {
    return scaled(given.noise);
  }

  /** The time before an input takes effect. */
  public double delay() {
    return scale() * given.delay;
  }

  /**
   * Refuses continuous control where the differences need ticks.
   *
   * @param hold the control period, or 0 for continuous control
   * @throws InputException with the reason that a hold is needed
   */
  public void requireHold(double hold) {
    String reason =
        noise().isPresent()
            ? "truth.noise needs a hold, because the state is measured, with a new error, once a tick"
            : randomBound().isPresent()
                ? "a random disturbance needs a hold, because a new value is drawn once a tick"
                : delay() > 0
                    ? "truth.delay needs a hold, because it delays the input that each tick computes"
                    : "";
    if (hold == 0 && !reason.isEmpty()) {
      throw new InputException(reason + "; set study.hold or --hold to the control period");
    }
  }

  private Optional<double[]> scaled(double[] values) {
    double[] scaled = Arrays.stream(values).map(value -> scale() * value).toArray();
    return Arrays.stream(scaled).anyMatch(value -> value > 0)
        ? Optional.of(scaled)
        : Optional.empty();
  }

  private Truth disturbed(@Nullable Disturbance known, double[] random, double[] worst) {
    return with(
        copy -> {
          copy.disturbance = known;
          copy.randomBound = random;
          copy.worstBound = worst;
        });
  }

  private Truth with(Consumer<Differences> change) {
    Differences copy = new Differences();
    copy.plant = given.plant;
    copy.disturbance = given.disturbance;
    copy.randomBound = given.randomBound;
    copy.worstBound = given.worstBound;
    copy.noise = given.noise;
    copy.delay = given.delay;
    copy.scale = given.scale;
    change.accept(copy);
    return new Truth(copy);
  }

  private static double[] checked(String what, double... values) {
    for (double value : values) {
      if (!(value >= 0 && Double.isFinite(value))) {
        throw new InputException(
            "the " + what + " must be 0 or a positive number, not " + Decimals.format(value));
      }
    }
    return values.clone();
  }
}
