package org.sidestep.internal.loop;

import java.util.Arrays;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.util.MathArrays;
import org.hipparchus.ode.OrdinaryDifferentialEquation;
import org.hipparchus.ode.nonstiff.ClassicalRungeKuttaIntegrator;
import org.jspecify.annotations.Nullable;
import org.sidestep.internal.numeric.Vectors;

/**
 * Where the linearised loop, δ̇ = F + Jδ, takes a state over a time far longer than the horizon.
 * Unlike Newton's method it needs no isolated equilibrium, and it leaves an unstable one unless
 * nothing excites it. For one run.
 */
public final class LinearPrediction {
  /** It covers at least this many horizons, and this many of the fastest time constant. */
  public static final double HORIZONS = 10;

  private static final double TIME_CONSTANTS = 1000;
  private static final int STEPS_IN_A_TICK = 4;

  private final ClosedLoop loop;
  private final UnaryOperator<VectorField> sliding;
  private final StateRoles roles;
  private final double horizon;
  private final double hold;

  /** A prediction for a loop whose fields are made to slide, where the run does, by an operator. */
  public LinearPrediction(
      ClosedLoop loop,
      UnaryOperator<VectorField> sliding,
      StateRoles roles,
      double horizon,
      double hold) {
    this.sliding = sliding;
    this.loop = loop;
    this.roles = roles;
    this.horizon = horizon;
    this.hold = hold;
  }

  /** The final shift from y, in local sizes; null if any shift on the way fails a test. */
  public double @Nullable [] shift(
      double now, double[] y, double[] sizes, Predicate<double[]> small) {
    UnaryOperator<double[]> field = field(now);
    return shift(Linearisation.of(field, y, field.apply(y), sizes), small);
  }

  /**
   * Whether the field at y, or a mixture of its values about y, is so small that it would not move
   * the state by a radius. A prediction alone shows nothing: across a jump, differences give a
   * slope so steep that any rate seems to end nearby.
   *
   * @param distance that of the values from y, in local sizes. With F̄ their mean, F̄ + Jδ is a
   *     mixture of them for every δ within 1/n of it.
   */
  public boolean holdsZero(double now, double[] y, double[] sizes, double radius, double distance) {
    UnaryOperator<double[]> field = field(now);
    int n = sizes.length;
    double[] mean = new double[y.length];
    double[] here = field.apply(y);
    if (StateScales.maxOffset(here, mean, sizes, n) * HORIZONS * horizon <= radius) {
      return true;
    }
    double[][] jacobian =
        Linearisation.jacobian(
            z -> {
              double[] rate = field.apply(z);
              Arrays.setAll(mean, i -> mean[i] + rate[i] / (2 * n));
              return rate;
            },
            y,
            () -> here,
            sizes,
            distance);
    // Beside states with no input, the field itself must do.
    Linearisation linear = Linearisation.of(Vectors.isFinite(mean) ? mean : here, jacobian, sizes);
    double[] zero = shift(linear, Vectors::isFinite);
    return zero != null && Arrays.stream(zero).allMatch(s -> Math.abs(s) <= radius);
  }

  private UnaryOperator<double[]> field(double now) {
    VectorField continuous = sliding.apply(loop::rate);
    return z -> withoutDrift(hold > 0 ? overTick(now, z) : continuous.rate(now, z));
  }

  private double @Nullable [] shift(@Nullable Linearisation linear, Predicate<double[]> small) {
    loop.clearFault();
    if (linear == null) {
      return null;
    }
    int n = linear.rate.length;
    double fastest = linear.jacobian.getNorm();
    boolean still = Vectors.norm(linear.rate) == 0;
    if (still || fastest < Resolution.TINY) {
      return still ? new double[n] : null;
    }
    // The last column of the flow of (δ, 1) is δ, and each squaring doubles the time.
    RealMatrix generator = MatrixUtils.createRealMatrix(n + 1, n + 1);
    generator.setSubMatrix(linear.jacobian.getData(), 0, 0);
    generator.setColumn(n, Arrays.copyOf(linear.rate, n + 1));
    double span = Math.max(HORIZONS * horizon, TIME_CONSTANTS / fastest);
    double time = hold > 0 ? hold : 0.01 / fastest;
    for (RealMatrix flow = flow(generator.scalarMultiply(time)); ; flow = flow.multiply(flow)) {
      double[] shift = Arrays.copyOf(flow.getColumn(n), n);
      if (!small.test(shift)) {
        return null;
      }
      if (time >= span) {
        return shift;
      }
      time *= 2;
    }
  }

  /** Stops the clocks, and the states on which nothing depends. */
  private double[] withoutDrift(double[] rate) {
    for (int i = 0; i < loop.states; i++) {
      rate[i] *= roles.mayDrift(i) ? 0 : 1;
    }
    return rate;
  }

  /** One tick of the sampled loop, or the exponential of a short time of the continuous one. */
  private RealMatrix flow(RealMatrix change) {
    RealMatrix identity = MatrixUtils.createRealIdentityMatrix(change.getRowDimension());
    RealMatrix flow = identity;
    for (int order = hold > 0 ? 1 : 4; order > 0; order--) {
      flow = identity.add(change.multiply(flow).scalarMultiply(1.0 / order));
    }
    return flow;
  }

  /**
   * The mean rate over one tick. A hold can destabilise an equilibrium that is otherwise stable.
   */
  private double[] overTick(double now, double[] y) {
    double[] rate = loop.rate(now, y);
    if (Double.isNaN(rate[0])) {
      return rate;
    }
    VectorField atLastInput = sliding.apply(loop::rateAtLastInput);
    // In the displacement, so that rounding in y does not swamp a slow drift.
    OrdinaryDifferentialEquation held =
        new OrdinaryDifferentialEquation() {
          @Override
          public int getDimension() {
            return y.length;
          }

          @Override
          public double[] computeDerivatives(double t, double[] shift) {
            return atLastInput.rate(now + t, MathArrays.ebeAdd(y, shift));
          }
        };
    double step = hold / STEPS_IN_A_TICK;
    ClassicalRungeKuttaIntegrator integrator = new ClassicalRungeKuttaIntegrator(step);
    double[] shift = new double[y.length];
    for (int i = 0; i < STEPS_IN_A_TICK; i++) {
      shift = integrator.singleStep(held, 0, shift, step);
    }
    return MathArrays.scale(1 / hold, shift);
  }
}
