package org.sidestep.drawing;

import java.util.DoubleSummaryStatistics;
import java.util.List;
import org.sidestep.internal.text.Decimals;
import org.sidestep.results.StoredTrace;

/** Drops the digits of drawn lines that no figure shows, which halves the stored results. */
public final class Digits {
  private static final int KEPT = 7;
  private static final int ALL = 17;

  private Digits() {}

  /** A trace with every signal trimmed. */
  public static StoredTrace trim(StoredTrace trace) {
    return trace.map(Digits::trim);
  }

  /** Values far from zero keep more digits, so that their spread is as finely resolved. */
  static List<Double> trim(List<Double> values) {
    DoubleSummaryStatistics seen =
        values.stream()
            .mapToDouble(Double::doubleValue)
            .filter(Double::isFinite)
            .summaryStatistics();
    double size = Math.max(Math.abs(seen.getMin()), Math.abs(seen.getMax()));
    double digits = KEPT + Math.ceil(Math.log10(size / (seen.getMax() - seen.getMin())));
    if (!(digits < ALL)) {
      return values;
    }
    return values.stream()
        .map(value -> Decimals.round(value, (int) Math.max(KEPT, digits)))
        .toList();
  }
}
