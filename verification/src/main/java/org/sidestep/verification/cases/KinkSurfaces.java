package org.sidestep.verification.cases;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import org.sidestep.InputException;
import org.sidestep.internal.algebra.Kink;
import org.sidestep.internal.algebra.Node;
import org.sidestep.internal.compile.CompiledModel;
import org.sidestep.internal.interval.IntervalEvaluator;
import org.sidestep.internal.interval.IntervalProgram;
import org.sidestep.internal.symbolic.SymbolicBarrier;
import org.sidestep.internal.symbolic.SymbolicModel;
import org.sidestep.model.Problem;
import org.sidestep.verification.oracle.Region;

/**
 * The surfaces on which a problem's formulas have a {@link Kink}. A model written in Java shows
 * none. One thread only.
 */
public final class KinkSurfaces {
  private static final List<double[]> NO_TABLE = List.of(new double[0]);

  /** One surface, as a function that is zero on it. */
  public static final class Surface {
    private final IntervalEvaluator valueAndGradient;
    private final double[] columns;

    private Surface(IntervalEvaluator valueAndGradient, double[] columns) {
      this.valueAndGradient = valueAndGradient;
      this.columns = columns;
    }

    /** How far a state is from it, with a sign, in side lengths and to first order. */
    public double distance(double[] x, Region region) {
      double slope = region.scaledNorm(normal(x));
      return output(0) == 0 ? 0 : output(0) / slope;
    }

    /** The gradient of the function. */
    public double[] normal(double[] x) {
      valueAndGradient.evaluate(x, x, columns);
      double[] normal = new double[x.length];
      Arrays.setAll(normal, i -> output(i + 1));
      return normal;
    }

    /** The state of the region nearest to it that a search from a start meets. */
    public double[] nearest(double[] start, Region region) {
      return ZeroSearch.from(start, region, x -> new double[] {distance(x, region)});
    }

    private double output(int index) {
      return valueAndGradient.low(index) / 2 + valueAndGradient.high(index) / 2;
    }
  }

  /** A surface for each row of a table. */
  private record Family(IntervalEvaluator valueAndGradient, List<double[]> table) {}

  private final List<Family> families = new ArrayList<>();

  /** For the autonomous form of a problem. */
  KinkSurfaces(Problem problem) {
    try {
      CompiledModel.of(problem).map(CompiledModel::symbolic).ifPresent(this::collect);
    } catch (InputException graphIsFull) {
      // The other places are still tested.
      families.clear();
    }
  }

  private void collect(SymbolicModel model) {
    List<Node> functions = new ArrayList<>(List.of(model.lyapunov()));
    functions.addAll(model.drift());
    model.inputMatrix().forEach(functions::addAll);
    functions.addAll(model.nominal());
    functions.addAll(model.inputReference());
    add(model, functions, NO_TABLE);
    for (SymbolicBarrier barrier : model.groups()) {
      add(model, barrier.levels(), barrier.group().hasTable() ? barrier.group().table() : NO_TABLE);
    }
  }

  private void add(SymbolicModel model, List<Node> functions, List<double[]> table) {
    List<Node> surfaces =
        functions.stream()
            .flatMap(each -> Kink.of(each).stream())
            .map(Kink::surface)
            .distinct()
            .toList();
    for (Node surface : surfaces) {
      List<Node> outputs = new ArrayList<>(List.of(surface));
      outputs.addAll(model.gradient(surface));
      families.add(new Family(IntervalProgram.of(outputs).evaluator(), table));
    }
  }

  /** One of them at random, if there are any. */
  public Optional<Surface> any(SplittableRandom random) {
    if (families.isEmpty()) {
      return Optional.empty();
    }
    Family family = families.get(random.nextInt(families.size()));
    double[] columns = family.table().get(random.nextInt(family.table().size()));
    return Optional.of(new Surface(family.valueAndGradient(), columns));
  }
}
