package org.sidestep.internal.ode;

import java.util.Objects;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.util.MathArrays;
import org.jspecify.annotations.Nullable;
import org.sidestep.internal.loop.Linearisation;
import org.sidestep.internal.loop.Resolution;
import org.sidestep.internal.loop.StateScales;
import org.sidestep.internal.loop.VectorField;
import org.sidestep.internal.numeric.Vectors;

/**
 * The implicit Radau IIA scheme of order 5, for the stiff stretches of a run: Hipparchus has no
 * stiff integrator, and a QP with a heavy weight has rates of 10⁴ and more where it is stuck.
 *
 * <pre>
 *   Zᵢ = h Σⱼ Aᵢⱼ F(y + Zⱼ)      y⁺ = y + Z₃      error = (μ/h − J)⁻¹ (F(y) + Σᵢ Eᵢ Zᵢ / h)
 * </pre>
 *
 * <p>The scheme and its error estimate are those of Hairer and Wanner, <i>Solving Ordinary
 * Differential Equations II</i>, Section IV.8.
 *
 * <p>For one run.
 */
public final class RadauScheme implements StepScheme {
  /** An explicit scheme is stable for steps of about this many of the fastest time constant. */
  static final double STABILITY_LIMIT = 2.5;

  private static final double ROOT = Math.sqrt(6);
  private static final double[] C = {(4 - ROOT) / 10, (4 + ROOT) / 10, 1};
  static final double[][] A = {
    {(88 - 7 * ROOT) / 360, (296 - 169 * ROOT) / 1800, (-2 + 3 * ROOT) / 225},
    {(296 + 169 * ROOT) / 1800, (88 + 7 * ROOT) / 360, (-2 - 3 * ROOT) / 225},
    {(16 - ROOT) / 36, (16 + ROOT) / 36, 1.0 / 9}
  };
  private static final double[] E = {(-13 - 7 * ROOT) / 3, (-13 + 7 * ROOT) / 3, -1.0 / 3};

  /** Takes the stages' Z to the coefficients of the cubic through them. */
  private static final RealMatrix FIT =
      MatrixUtils.inverse(
          new Array2DRowRealMatrix(
              new double[][] {
                {C[0], C[0] * C[0], Math.pow(C[0], 3)},
                {C[1], C[1] * C[1], Math.pow(C[1], 3)},
                {1, 1, 1}
              }));

  private static final int MAX_ITERATIONS = 8;

  /** It gives up after this many attempts in a row that an explicit scheme could have made. */
  private static final int MAX_NON_STIFF = 8;

  private final VectorField field;
  private final StateScales scales;
  private final double tolerance;
  private final double[] sizes;
  private @Nullable PathPoint linearised;
  private @Nullable Linearisation linear;
  private Linearisation.EigenvalueBounds rates = new Linearisation.EigenvalueBounds(0, 0);
  private @Nullable RadauSystem system;
  private int nonStiff;

  /** The last accurate step, whose cubic gives the first guess of the next one's stages. */
  private @Nullable IntegrationStep before;

  private boolean diverged;

  /** The step of the Jacobian's differences, in local sizes. */
  private double difference = Linearisation.DIFFERENCE_STEP;

  public RadauScheme(VectorField field, StateScales scales, double accuracy) {
    this.field = field;
    this.scales = scales;
    // The estimate is of order 3, so it overstates the error.
    tolerance = 10 * Math.min(accuracy, 1e-6);
    sizes = new double[scales.size()];
  }

  /**
   * Prepares for a step from a point, and shortens it if it must.
   *
   * @return the length to try, or 0 if explicit steps should take over
   */
  public double prepare(PathPoint from, double step) {
    if (from != linearised) {
      linearised = from;
      scales.local(from.y, sizes);
      linear = linearise(from, difference);
      rates = linear == null ? rates : linear.rates();
    } else if (diverged) {
      refineDifferences(from);
    }
    // A longer step would damp an unstable mode, and so pin a near miss to its saddle.
    double length = Math.min(step, 0.5 / rates.growth());
    nonStiff = length * rates.fastest() < 2 * STABILITY_LIMIT ? nonStiff + 1 : 0;
    return linear == null || nonStiff > MAX_NON_STIFF || length < Resolution.of(from.time)
        ? 0
        : length;
  }

  private @Nullable Linearisation linearise(PathPoint at, double step) {
    return Linearisation.of(y -> field.rate(at.time, y), at.y, at.rate, sizes, step);
  }

  /** Differences that are wider than a steep layer understate its slope, and Newton diverges. */
  private void refineDifferences(PathPoint at) {
    double finer = difference / 10;
    Linearisation refined = finer < tolerance / 1e4 ? null : linearise(at, finer);
    if (refined != null
        && linear != null
        && refined.jacobian.subtract(linear.jacobian).getNorm() > linear.jacobian.getNorm() / 100) {
      difference = finer;
      linear = refined;
      rates = refined.rates();
    }
  }

  /** Tries a step from the point that was last prepared. */
  @Override
  public Attempt attempt(PathPoint from, double to) {
    double step = to - from.time;
    Linearisation here = Objects.requireNonNull(linear);
    RadauSystem newton = new RadauSystem(here.jacobian, step);
    system = newton;
    double[][] stages = newton.isSingular() ? null : solve(from.time, from.y, step, newton);
    boolean wary = diverged;
    diverged = stages == null;
    if (stages == null) {
      return new Attempt(null, null, wary ? LEAST_FACTOR : 0.5, false);
    }
    double error = error(stages, step, here, newton);
    double factor = Math.min(StepScheme.factor(Math.sqrt(Math.sqrt(error))), wary ? 1 : 3);
    return error < 1 ? complete(from, to, stages, factor) : new Attempt(null, null, factor, false);
  }

  /** The fast modes damp their part of it. */
  @Override
  public double effect(double[] defect) {
    return Objects.requireNonNull(system).filter(new ArrayRealVector(defect)).getLInfNorm();
  }

  /** The stages' Z by Newton's method with a frozen Jacobian, or null if it does not converge. */
  private double @Nullable [][] solve(double time, double[] y, double step, RadauSystem system) {
    int n = sizes.length;
    double[][] stages = new double[3][y.length];
    if (before != null && before.last.time == time) {
      for (int s = 0; s < 3; s++) {
        double[] guess = before.beyond(time + C[s] * step);
        for (int i = 0; i < n; i++) {
          stages[s][i] = guess[i] - before.last.y[i];
        }
      }
    }
    double last = Double.POSITIVE_INFINITY;
    for (int iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
      double[][] wanted = quadrature(rates(time, y, step, stages), step);
      double[][] residual = new double[3][n];
      for (int k = 0; k < 3 * n; k++) {
        residual[k / n][k % n] = (wanted[k / n][k % n] - stages[k / n][k % n]) / sizes[k % n];
      }
      RealMatrix change = system.solve(new Array2DRowRealMatrix(residual, false));
      for (int k = 0; k < 3 * n; k++) {
        stages[k / n][k % n] += change.getEntry(k / n, k % n) * sizes[k % n];
      }
      double size = change.getFrobeniusNorm();
      if (size < tolerance / 30) {
        return stages;
      }
      if (!(size < last)) {
        break;
      }
      last = size;
    }
    return null;
  }

  private double error(double[][] stages, double step, Linearisation linear, RadauSystem system) {
    int n = sizes.length;
    ArrayRealVector defect = new ArrayRealVector(n);
    for (int i = 0; i < n; i++) {
      double sum = E[0] * stages[0][i] + E[1] * stages[1][i] + E[2] * stages[2][i];
      defect.setEntry(i, step * linear.rate[i] + sum / sizes[i]);
    }
    return system.filter(defect).getLInfNorm() / tolerance;
  }

  /** Adds the costs to converged stages. */
  private Attempt complete(PathPoint from, double to, double[][] stages, double factor) {
    double[] y = from.y;
    double[][] atStages = rates(from.time, y, to - from.time, stages);
    double[][] costs = quadrature(atStages, to - from.time);
    if (!Vectors.isFinite(costs[2])) {
      return Attempt.UNDEFINED;
    }
    for (int s = 0; s < 3; s++) {
      System.arraycopy(costs[s], sizes.length, stages[s], sizes.length, y.length - sizes.length);
    }
    PathPoint end = new PathPoint(to, MathArrays.ebeAdd(y, stages[2]), atStages[2]);
    double[][] powers = FIT.multiply(new Array2DRowRealMatrix(stages, false)).getData();
    before = IntegrationStep.cubic(from, end, powers);
    return new Attempt(before, end, factor, false);
  }

  private double[][] rates(double time, double[] y, double step, double[][] stages) {
    double[][] rates = new double[3][];
    for (int s = 0; s < 3; s++) {
      rates[s] = field.rate(time + C[s] * step, MathArrays.ebeAdd(y, stages[s]));
    }
    return rates;
  }

  private static double[][] quadrature(double[][] rates, double step) {
    double[][] sums = new double[3][rates[0].length];
    for (int s = 0; s < 3; s++) {
      for (int i = 0; i < sums[s].length; i++) {
        sums[s][i] = step * (A[s][0] * rates[0][i] + A[s][1] * rates[1][i] + A[s][2] * rates[2][i]);
      }
    }
    return sums;
  }
}
