package org.sidestep.verification;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.sidestep.InputException;
import org.sidestep.baselines.CbfQp;
import org.sidestep.baselines.QpController;
import org.sidestep.baselines.Shaping;
import org.sidestep.control.Conditions;
import org.sidestep.control.Design;
import org.sidestep.control.DynamicController;
import org.sidestep.control.SafetyFilter;
import org.sidestep.control.Status;
import org.sidestep.dcp.Dcp;
import org.sidestep.dcp.DcpNaive;
import org.sidestep.model.Enforcement;
import org.sidestep.model.Problem;
import org.sidestep.scenario.Scenario;

/** What the laws promise outside the states that the properties draw: misuse, NaN and overflow. */
class ContractsTest {
  private final Problem circle = Scenario.shipped("circle").problem();
  private final double[] above = {0, 7};
  private final double[] u = new double[2];

  @Test
  void filtersRefuseAWrongLengthAndNaN() {
    SafetyFilter qp = (SafetyFilter) Design.of(circle, new CbfQp()).controller();
    for (SafetyFilter filter : List.of(qp, Dcp.controller(circle, 15))) {
      assertThatThrownBy(() -> filter.filter(above, new double[3], u))
          .isInstanceOf(InputException.class);
      double[] undefined = {Double.NaN, 0};
      assertThat(filter.filter(undefined, new double[2], u)).isEqualTo(Status.NOT_FINITE);
      assertThat(filter.filter(above, undefined, u)).isEqualTo(Status.NOT_FINITE);
    }
  }

  @Test
  void anInputThatOverflowsIsRefused() {
    Status status = Dcp.controller(circle, 1e300).filter(above, new double[] {0, -1e300}, u);
    assertThat(status).isEqualTo(Status.NOT_FINITE);
    assertThat(u).containsOnly(0);
  }

  @Test
  void conditionsShowTheirCertificatesAndCheckLengths() {
    Conditions conditions = Conditions.of(circle, Enforcement.EACH_BARRIER);
    conditions.update(above);
    assertThat(conditions.lyapunov()).isEqualTo(49 / 2.0);
    assertThat(conditions.barrier(0)).isEqualTo(9 - 4);
    assertThatThrownBy(() -> conditions.desired(above, new double[3]))
        .isInstanceOf(InputException.class);
    assertThatThrownBy(() -> conditions.refuse(Status.INFEASIBLE, new double[3]))
        .isInstanceOf(InputException.class);
  }

  @Test
  void theNaiveLawKeepsTheSmoothMinimumAsItSays() {
    Problem pocket = Scenario.shipped("pocket").problem();
    double[] x = {0.75, 4.2};
    Conditions claimed = Conditions.of(pocket, new DcpNaive().enforcement());
    claimed.update(x);
    new DcpNaive().controller(pocket, Design.of(pocket, new DcpNaive()).options()).control(x, u);
    double[] b = claimed.cbfRow(0);
    assertThat(claimed.cbfOffset(0) + b[0] * u[0] + b[1] * u[1]).isCloseTo(0, within(1e-12));
  }

  @Test
  void memoryStartsAtZeroAndHasItsLength() {
    DynamicController shaping = (DynamicController) Design.of(circle, new Shaping()).controller();
    double[] x = {2, 7};
    double[] memory = new double[shaping.memorySize()];
    QpController memoryless = (QpController) Design.of(circle, new CbfQp()).controller();
    for (QpController each : List.of((QpController) shaping, memoryless)) {
      assertThat(each.solve(x, memory).point()).isEqualTo(each.solve(x).point());
    }
    assertThatThrownBy(() -> shaping.control(x, new double[2], u, memory))
        .isInstanceOf(InputException.class);
    assertThatThrownBy(() -> shaping.control(x, memory, u, new double[2]))
        .isInstanceOf(InputException.class);
  }
}
