package org.sidestep.internal.ode;

import static org.assertj.core.api.Assertions.assertThat;

import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.junit.jupiter.api.Test;

class RadauSystemTest {
  @Test
  void itsAnswerMeetsTheWholeSystem() {
    RealMatrix jacobian = MatrixUtils.createRealMatrix(new double[][] {{-1e4, 3}, {2, -0.5}});
    RealMatrix residual = MatrixUtils.createRealMatrix(new double[][] {{1, 2}, {-3, 4}, {5, 0.6}});
    RealMatrix change = new RadauSystem(jacobian, 0.1).solve(residual);
    // With a row for each stage, (A ⊗ J) Δ is A Δ Jᵀ.
    RealMatrix coupled =
        MatrixUtils.createRealMatrix(RadauScheme.A).multiply(change).multiply(jacobian.transpose());
    assertThat(change.subtract(coupled.scalarMultiply(0.1)).subtract(residual).getNorm())
        .isLessThan(1e-10);
  }
}
