package org.sidestep.internal.turning;

import java.util.Arrays;
import java.util.List;
import org.sidestep.internal.numeric.Vectors;
import org.sidestep.model.Model;

/** Evaluates a {@link Turn}. For one thread; a call allocates nothing. */
public abstract class TurnField {
  private TurnField() {}

  /** The field of a rule on the model for which it was chosen. */
  public static TurnField of(Turn turn, Model model) {
    return turn instanceof Turn.Fixed fixed
        ? new FixedField(fixed.entries())
        : new MovingField((Turn.Moving) turn, model);
  }

  /** Writes T v into another array. For v = b/‖b‖ that is w_p. */
  public abstract void apply(double[] x, double[] v, double[] turned);

  private static final class FixedField extends TurnField {
    private final Turn.Entry[] entries;

    FixedField(List<Turn.Entry> entries) {
      this.entries = entries.toArray(new Turn.Entry[0]);
    }

    @Override
    public void apply(double[] x, double[] v, double[] turned) {
      Arrays.fill(turned, 0);
      for (Turn.Entry entry : entries) {
        turned[entry.row()] += entry.value() * v[entry.column()];
      }
    }
  }

  private static final class MovingField extends TurnField {
    private final Turn.Moving rule;
    private final RowSpace rows;
    private final double[] between;

    MovingField(Turn.Moving rule, Model model) {
      this.rule = rule;
      rows = new RowSpace(model);
      between = new double[model.inputs()];
    }

    @Override
    public void apply(double[] x, double[] v, double[] turned) {
      if (rows.update(x) != 2 || !rule.planar()) {
        rows.project(v, turned);
        rule.pairs().turn(turned, between);
        rows.project(between, turned);
        return;
      }
      double[] first = rows.basis(0);
      double[] second = rows.basis(1);
      double sense = rule.orientation();
      if (sense == 0) {
        rule.pairs().turn(first, between);
        sense = Vectors.dot(second, between) < 0 ? -1 : 1;
      }
      double along = sense * Vectors.dot(first, v);
      double across = sense * Vectors.dot(second, v);
      for (int j = 0; j < turned.length; j++) {
        turned[j] = along * second[j] - across * first[j];
      }
    }
  }
}
