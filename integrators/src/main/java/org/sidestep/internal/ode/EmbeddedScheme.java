package org.sidestep.internal.ode;

import org.hipparchus.ode.EquationsMapper;
import org.hipparchus.ode.ExpandableODE;
import org.hipparchus.ode.ODEState;
import org.hipparchus.ode.ODEStateAndDerivative;
import org.hipparchus.ode.OrdinaryDifferentialEquation;
import org.hipparchus.ode.nonstiff.DormandPrince54Integrator;
import org.hipparchus.ode.nonstiff.DormandPrince853Integrator;
import org.hipparchus.ode.sampling.AbstractODEStateInterpolator;
import org.hipparchus.util.FastMath;

/**
 * The coefficients, error estimate and interpolation of a Dormand-Prince scheme, all from
 * Hipparchus. For one thread.
 */
interface EmbeddedScheme {
  /** The scheme of order 8 or 5, for an equation of a given dimension. */
  static EmbeddedScheme of(boolean eighthOrder, int dimension) {
    return eighthOrder ? new EighthOrder(dimension) : new FifthOrder(dimension);
  }

  /** Row k − 1 has the weights of the earlier stages in stage k. */
  double[][] getA();

  /** Entry k − 1 is the time of stage k, as a fraction of the step. */
  double[] getC();

  /** The stage that is the derivative at the end of the step. Later ones only serve the path. */
  int endStage();

  /** The root mean square of a step's estimated error, relative to the size of each entry. */
  double error(double[][] stages, double[] sizes, double duration);

  /** The root of an error, of the scheme's order. */
  double root(double error);

  AbstractODEStateInterpolator path(
      double[][] stages, ODEStateAndDerivative start, ODEStateAndDerivative end);

  /** What Hipparchus' interpolators need to know of an equation: its dimension. */
  static EquationsMapper mapper(int dimension) {
    return new ExpandableODE(
            new OrdinaryDifferentialEquation() {
              @Override
              public int getDimension() {
                return dimension;
              }

              @Override
              public double[] computeDerivatives(double time, double[] y) {
                throw new UnsupportedOperationException("only the dimension is needed");
              }
            })
        .getMapper();
  }

  /** Dormand-Prince 8(5,3). */
  final class EighthOrder extends DormandPrince853Integrator implements EmbeddedScheme {
    private EighthOrder(int dimension) {
      super(0, 1, 0, 1);
      // This is how Hipparchus learns the dimension.
      sanityChecks(new ODEState(0, new double[dimension]), 1);
    }

    @Override
    public int endStage() {
      return StageWeights.LAST_STAGE;
    }

    @Override
    public double error(double[][] stages, double[] sizes, double duration) {
      return estimateError(stages, sizes, sizes, duration);
    }

    @Override
    public double root(double error) {
      return Math.sqrt(Math.sqrt(Math.sqrt(error)));
    }

    @Override
    public AbstractODEStateInterpolator path(
        double[][] stages, ODEStateAndDerivative start, ODEStateAndDerivative end) {
      return createInterpolator(true, stages, start, end, mapper(stages[0].length));
    }
  }

  /** Dormand-Prince 5(4). */
  final class FifthOrder extends DormandPrince54Integrator implements EmbeddedScheme {
    private FifthOrder(int dimension) {
      super(0, 1, 0, 1);
      sanityChecks(new ODEState(0, new double[dimension]), 1);
    }

    @Override
    public int endStage() {
      return 6;
    }

    @Override
    public double error(double[][] stages, double[] sizes, double duration) {
      return estimateError(stages, sizes, sizes, duration);
    }

    @Override
    public double root(double error) {
      return FastMath.pow(error, 0.2);
    }

    @Override
    public AbstractODEStateInterpolator path(
        double[][] stages, ODEStateAndDerivative start, ODEStateAndDerivative end) {
      return createInterpolator(true, stages, start, end, mapper(stages[0].length));
    }
  }
}
