package org.sidestep.internal.ode;

import org.apache.commons.math3.linear.MatrixUtils;
import org.hipparchus.ode.EquationsMapper;
import org.hipparchus.ode.ODEStateAndDerivative;
import org.hipparchus.ode.nonstiff.DormandPrince853Integrator;
import org.hipparchus.ode.sampling.ODEStateInterpolator;

/**
 * The polynomial by which Hipparchus weights each stage within a step of Dormand-Prince 8(5,3). It
 * is read once from Hipparchus' own interpolator, which is too slow to ask at every step.
 */
final class StageWeights extends DormandPrince853Integrator {
  /** The path on which to call {@link BezierPath#ofStages}. */
  static final BezierPath DP853 = new StageWeights().read();

  /** The stage that is the derivative at the end of the step. */
  static final int LAST_STAGE = 12;

  private StageWeights() {
    super(0, 1, 1, 1);
  }

  private BezierPath read() {
    int count = getB().length;
    double[][] stages = MatrixUtils.createRealIdentityMatrix(count).getData();
    ODEStateAndDerivative start = new ODEStateAndDerivative(0, new double[count], stages[0]);
    ODEStateAndDerivative end = new ODEStateAndDerivative(1, getB(), stages[LAST_STAGE]);
    EquationsMapper mapper = EmbeddedScheme.mapper(count);
    ODEStateInterpolator path = createInterpolator(true, stages, start, end, mapper);
    return new IntegrationStep(
            t -> new PathPoint(path.getInterpolatedState(t)),
            true,
            new PathPoint(start),
            new PathPoint(end))
        .polynomial(count);
  }
}
