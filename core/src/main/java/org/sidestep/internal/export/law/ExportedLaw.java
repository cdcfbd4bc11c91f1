package org.sidestep.internal.export.law;

import java.util.List;
import org.sidestep.internal.binding.FormulaLaw;
import org.sidestep.internal.turning.Turn;

/** A control law in one of the forms that the C export can write. Immutable. */
public sealed interface ExportedLaw {
  /** The DCP law, with the values of its options {@code k} and {@code pairs}. */
  record TurningForm(double gain, String pairs) implements ExportedLaw {}

  /**
   * The law of {@code dcp-escape}. Lengths are in the units of the states.
   *
   * @param first one of the two states on which the barriers depend
   * @param second the other
   * @param side the side that k picks: 1 is anticlockwise round an obstacle, and −1 clockwise
   * @param lookahead the length of boundary that is traced each way; 0 keeps to {@code side}
   */
  record EscapeForm(
      TurningForm dcp,
      int first,
      int second,
      int side,
      double stall,
      double standoff,
      double speed,
      double lookahead)
      implements ExportedLaw {}

  /**
   * The input nearest to a centre that meets each barrier's CBF condition and the limits.
   *
   * @param followsDesired whether the centre is the desired input r
   * @param descent otherwise the centre is −descent · L_G V
   * @param penalty the price p of the CLF condition's slack; 0 leaves that condition out
   */
  record ProgramForm(boolean followsDesired, double descent, double penalty)
      implements ExportedLaw {}

  /** A scenario's formula, with its rule for w_p and the values of its options in their order. */
  record FormulaForm(FormulaLaw law, Turn turn, List<Double> options) implements ExportedLaw {}
}
