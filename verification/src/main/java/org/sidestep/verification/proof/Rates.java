package org.sidestep.verification.proof;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.sidestep.internal.algebra.Node;
import org.sidestep.internal.interval.MeanValueEvaluator;
import org.sidestep.internal.interval.MeanValueForm;
import org.sidestep.internal.text.Decimals;

/**
 * Proves what the theorems use of class K: a rate is 0 at 0, and positive for the positive values
 * that its argument takes in the region. A barrier's rate is also not positive just below 0. For
 * one thread.
 */
final class Rates {
  /** Within this of 0 a rate need only not have the wrong sign, since h³ soon underflows. */
  private static final double NEAR_ZERO = 1e-30;

  private static final int MOST_PIECES = 2000;

  private record Use(String name, double greatest) {}

  private final MeanValueEvaluator rate;
  private int pieces;

  private Rates(Node ofFirstState) {
    rate = MeanValueForm.of(List.of(ofFirstState), 1).evaluator();
  }

  /** Why that is not proved of every rate of every barrier, as a clause; empty if it is. */
  static Optional<String> ofBarriers(ProblemExpressions expressions) {
    Node argument = expressions.model().graph().state(0);
    // The rows of a table share their rates.
    Map<Node, Use> uses = new LinkedHashMap<>();
    for (ProblemExpressions.Barrier barrier : expressions.barriers()) {
      for (int order = 0; order < barrier.levels().size(); order++) {
        UnaryOperator<Node> alpha = barrier.rates().get(order);
        uses.merge(
            alpha.apply(argument),
            new Use(barrier.name(order), expressions.greatest(barrier.levels().get(order))),
            (one, other) -> one.greatest() >= other.greatest() ? one : other);
      }
    }
    return uses.entrySet().stream()
        .flatMap(each -> new Rates(each.getKey()).fault(each.getValue(), true).stream())
        .findFirst();
  }

  /** The same for the rate of V. */
  static Optional<String> ofLyapunov(ProblemExpressions expressions) {
    Node alpha = expressions.model().lyapunovRate(expressions.model().graph().state(0));
    Use use = new Use("V", expressions.greatest(expressions.model().lyapunov()));
    return new Rates(alpha).fault(use, false);
  }

  private Optional<String> fault(Use use, boolean belowZero) {
    String subject = "the rate of " + use.name() + " is not shown to be ";
    if (!(isDefinedOn(0, 0) && rate.low(0) == 0 && rate.high(0) == 0)) {
      return Optional.of(subject + "0 at 0");
    }
    if (belowZero
        && !(isDefinedOn(-NEAR_ZERO, 0) && (rate.high(0) <= 0 || rate.slopeLow(0, 0) >= 0))) {
      return Optional.of(subject + "defined and at most 0 just below 0");
    }
    double greatest = Math.min(Math.max(use.greatest(), NEAR_ZERO), Double.MAX_VALUE);
    return isDefinedOn(0, NEAR_ZERO)
            && (rate.low(0) >= 0 || rate.slopeLow(0, 0) >= 0)
            && isPositive(NEAR_ZERO, greatest)
        ? Optional.empty()
        : Optional.of(subject + "positive between 0 and " + Decimals.brief(greatest));
  }

  /** Given that the rate is at least 0 at {@code from}, it is enough that it rises from there. */
  private boolean isPositive(double from, double to) {
    if (isDefinedOn(from, to) && (rate.low(0) > 0 || rate.slopeLow(0, 0) > 0)) {
      return true;
    }
    double middle = Math.sqrt(from) * Math.sqrt(to);
    return ++pieces < MOST_PIECES
        && from < middle
        && middle < to
        && isPositive(from, middle)
        && isPositive(middle, to);
  }

  private boolean isDefinedOn(double from, double to) {
    rate.evaluate(new double[] {from}, new double[] {to});
    return rate.isDefined(0);
  }
}
