package org.sidestep.cli;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sidestep.InputException;
import org.sidestep.results.metric.Metric;
import org.sidestep.results.metric.Metrics;
import org.sidestep.simulation.Integration;
import picocli.CommandLine;

/** The flags that choose how the closed loop is simulated. */
final class IntegratorFlags {
  @CommandLine.Option(
      names = "--integrator",
      order = 30,
      paramLabel = "NAME",
      description = "dp853 (the default), dp54, or rk4 with a fixed step.")
  private Integration.Scheme scheme = Integration.defaults().scheme();

  @CommandLine.Option(
      names = "--accuracy",
      order = 31,
      paramLabel = "E",
      description = "The relative accuracy of dp853 and dp54.")
  private @Nullable Double accuracy;

  @CommandLine.Option(
      names = "--step",
      order = 32,
      paramLabel = "T",
      description = "The step of rk4.")
  private @Nullable Double step;

  @CommandLine.Option(
      names = "--budget",
      order = 33,
      paramLabel = "N",
      description = "The most evaluations of the controller in one run.")
  private @Nullable Integer budget;

  @CommandLine.Option(
      names = "--seed",
      order = 34,
      paramLabel = "N",
      description =
          "Fixes the noise and the random disturbance of [truth]. Default: ${DEFAULT-VALUE}.")
  private long seed = 1;

  @CommandLine.Option(
      names = "--metric",
      order = 36,
      split = ",",
      paramLabel = "NAME",
      description =
          "Also measure a metric that takes time, such as input_variation; 'sidestep list' shows them.")
  private List<String> metrics = new ArrayList<>();

  List<Metric> metrics() {
    return Metrics.including(metrics);
  }

  long seed() {
    return seed;
  }

  Integration integration() {
    boolean fixed = scheme == Integration.Scheme.RK4;
    if (step != null && !fixed) {
      throw new InputException("--step is for --integrator rk4; the others take --accuracy");
    }
    if (accuracy != null && fixed) {
      throw new InputException("--integrator rk4 takes --step, not --accuracy");
    }
    Integration chosen = Integration.defaults().withScheme(scheme);
    chosen = accuracy == null ? chosen : chosen.withAccuracy(accuracy);
    chosen = step == null ? chosen : chosen.withStep(step);
    return budget == null ? chosen : chosen.withBudget(budget);
  }
}
