package org.sidestep.baselines;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.sidestep.InputException;
import org.sidestep.control.Controller;
import org.sidestep.control.Guarantee;
import org.sidestep.control.Option;
import org.sidestep.control.Options;
import org.sidestep.model.Problem;

/**
 * Model predictive control with a discrete-time CBF condition. Threads may share it.
 *
 * <pre>
 *   minimise Σ (q ‖eₖ‖² + ‖uₖ‖²) + terminal ‖e_N‖²      over k &lt; N, with eₖ = xₖ − goal
 *   subject to  h(xₖ₊₁) ≥ (1 − γ) h(xₖ) for each barrier, the dynamics and the input limits
 * </pre>
 *
 * <p>Each input is held for a tick, and the first is applied. Only the states at the ticks are
 * constrained, so a run can be unsafe between them.
 */
public final class MpcCbf extends Baseline {
  private static final int LONGEST_HORIZON = 100;

  /** The method. */
  public MpcCbf() {
    super(
        "mpc-cbf",
        "Model predictive control with a discrete-time CBF, after Zeng, Zhang and Sreenath",
        Set.of(),
        Option.positive("gamma", 0.4, "the fraction by which h may fall in a tick").tuned(),
        Option.positive("tick", 0.2, "the time step of the prediction, and the control period")
            .tuned(),
        Option.positive("horizon", 8, "the number of ticks predicted"),
        Option.positive("q", 10, "the weight of the distance from the goal; the input's is 1"),
        Option.positive("terminal", 100, "the weight of that distance at the last tick"),
        QpBuilder.SOLVER);
  }

  @Override
  public Set<Guarantee> guarantees() {
    return Set.of(Guarantee.INPUT_LIMITS);
  }

  @Override
  public boolean isSlow() {
    return true;
  }

  @Override
  public Optional<String> whyNotApplicable(Problem problem) {
    return refuseNominal(problem);
  }

  @Override
  public double controlPeriod(Options options) {
    return options.number("tick");
  }

  @Override
  public List<String> candidates(Problem problem, String option) {
    return option.equals("gamma") ? multiples(0.4, 1, 0.5, 0.25) : multiples(0.2, 1, 0.5, 2, 0.25);
  }

  @Override
  public Controller controller(Problem problem, Options options) {
    double horizon = options.number("horizon");
    if (horizon != Math.rint(horizon) || horizon > LONGEST_HORIZON) {
      throw new InputException(
          "horizon must be a whole number of ticks up to "
              + LONGEST_HORIZON
              + ", not "
              + options.text("horizon"));
    }
    if (options.number("gamma") > 1) {
      throw new InputException(
          "gamma is a fraction, so it must be at most 1, not " + options.text("gamma"));
    }
    return new SequentialQp(problem, (int) horizon, options);
  }
}
