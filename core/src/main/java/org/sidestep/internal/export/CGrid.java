package org.sidestep.internal.export;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.sidestep.internal.compile.CompiledModel;
import org.sidestep.internal.culling.BarrierGrid;
import org.sidestep.internal.kernel.BarrierQuery;
import org.sidestep.internal.kernel.BarrierQuery.Purpose;
import org.sidestep.model.Problem;

/** The grid by which exported C skips far barriers, as constant arrays. */
final class CGrid {
  /**
   * The skipped terms add up to under 3 times e to the minus this: 2e-13, or a float's rounding.
   */
  private static final double DOUBLE_CUTOFF = 30.4;

  private static final double FLOAT_CUTOFF = 17.8;

  /** The most entries for each barrier. Single precision is for processors with little flash. */
  private static final int DOUBLE_ENTRIES = 512;

  private static final int FLOAT_ENTRIES = 24;
  private static final int NUMBERS_ON_A_LINE = 32;

  private CGrid() {}

  /** The grid for a problem in standard form; empty if none would help. */
  static Optional<BarrierGrid> of(Problem problem, CompiledModel model, Precision precision) {
    if (!problem.culling()) {
      return Optional.empty();
    }
    BarrierQuery query =
        BarrierQuery.of(Purpose.SMOOTH_MINIMUM, model.degree() - 1, problem.sharpness());
    int entries = precision == Precision.FLOAT ? FLOAT_ENTRIES : DOUBLE_ENTRIES;
    return model.grid(query, cutoff(precision), entries * model.barrierCount());
  }

  private static double cutoff(Precision precision) {
    return precision == Precision.FLOAT ? FLOAT_CUTOFF : DOUBLE_CUTOFF;
  }

  /**
   * Sets the values that {@code merge.txt} needs.
   *
   * @param numbering the C's number for each of the model's barriers
   */
  static void describe(
      Template template,
      BarrierGrid grid,
      IntUnaryOperator numbering,
      Problem problem,
      Precision precision) {
    int longest =
        IntStream.range(1, grid.start.length)
            .map(c -> grid.start[c] - grid.start[c - 1])
            .max()
            .orElse(0);
    template.setNumber(
        "negligible_gap", (cutoff(precision) + Math.log(1 + longest)) / problem.sharpness());
    int[] entries = Arrays.stream(grid.barriers).map(numbering).toArray();
    int indexBytes = bytesFor(Arrays.stream(entries).max().orElse(0));
    int offsetBytes = bytesFor(entries.length);
    template.set("index_type", "uint" + 8 * indexBytes + "_t");
    template.set("offset_type", "uint" + 8 * offsetBytes + "_t");
    template.set("grid_bytes", indexBytes * entries.length + offsetBytes * grid.start.length);
    template.set("cell_starts", lines(grid.start));
    // C has no empty array.
    template.set("cell_barriers", lines(entries.length > 0 ? entries : new int[1]));
    CBlock find = new CBlock();
    for (int k = 0; k < grid.axes.length; k++) {
      find.line(
          "place = (x[%s] - %s) * %s;"
              .formatted(
                  grid.axes[k], CBlock.literal(grid.low[k]), CBlock.literal(1 / grid.width[k])));
      find.line("if (!(place >= 0.0 && place < " + CBlock.literal(grid.cells[k]) + ")) return -1;");
      find.line("cell = cell * " + grid.cells[k] + " + (int32_t)place;");
    }
    template.set("find_cell", find);
  }

  private static int bytesFor(int greatest) {
    return greatest < 1 << 8 ? 1 : greatest < 1 << 16 ? 2 : 4;
  }

  private static String lines(int[] numbers) {
    StringBuilder text = new StringBuilder();
    for (int i = 0; i < numbers.length; i++) {
      text.append(i % NUMBERS_ON_A_LINE == 0 ? "  " : " ").append(numbers[i]).append(',');
      text.append((i + 1) % NUMBERS_ON_A_LINE == 0 || i + 1 == numbers.length ? "\n" : "");
    }
    return text.toString();
  }
}
