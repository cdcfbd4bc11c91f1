package org.sidestep.internal.live;

import java.util.List;
import org.sidestep.internal.binding.LiveDeclaration.LiveTable;
import org.sidestep.internal.binding.ModelEquations;
import org.sidestep.internal.kernel.Kernel;
import org.sidestep.internal.numeric.Vectors;

/** The present live data of one controller. At first it is the file's. For one thread. */
public final class LiveValues {
  /** The count of a table that has no valid rows. */
  private static final int NOT_GIVEN = -1;

  /** A state, a place for the time, and then the live parameters, as kernels read them. */
  private final double[] extended;

  private final int firstParameter;
  private final double[][][] rows;
  private final int[] counts;

  public LiveValues(ModelEquations equations) {
    List<String> parameters = equations.live().parameters();
    firstParameter = equations.states().size() + 1;
    extended = new double[firstParameter + parameters.size()];
    for (int k = 0; k < parameters.size(); k++) {
      set(k, equations.parameters().getOrDefault(parameters.get(k), Double.NaN));
    }
    List<LiveTable> tables = equations.live().tables();
    rows = new double[tables.size()][][];
    counts = new int[tables.size()];
    for (int k = 0; k < rows.length; k++) {
      LiveTable table = tables.get(k);
      rows[k] = new double[table.capacity()][table.columns().size()];
      List<double[]> own = equations.barriers().get(table.groups().get(0)).table();
      setRows(k, own.toArray(double[][]::new), own.size());
    }
  }

  public void set(int parameter, double value) {
    extended[firstParameter + parameter] = value;
  }

  /** Leaves a table without valid rows. */
  public void withdraw(int table) {
    counts[table] = NOT_GIVEN;
  }

  /** Copies rows of the right width, and returns whether they fit and are finite. */
  public boolean setRows(int table, double[][] given, int count) {
    withdraw(table);
    if (count > rows[table].length) {
      return false;
    }
    for (int i = 0; i < count; i++) {
      if (!Vectors.isFinite(given[i])) {
        return false;
      }
      System.arraycopy(given[i], 0, rows[table][i], 0, given[i].length);
    }
    counts[table] = count;
    return true;
  }

  /** Whether every parameter is finite, and every table has its rows. */
  public boolean isValid() {
    boolean valid = true;
    for (int k = firstParameter; k < extended.length; k++) {
      valid &= Double.isFinite(extended[k]);
    }
    for (int count : counts) {
      valid &= count != NOT_GIVEN;
    }
    return valid;
  }

  int count(int table) {
    return counts[table];
  }

  double[][] rows(int table) {
    return rows[table];
  }

  /** What a kernel of the live equations reads as its x. The next call overwrites it. */
  double[] at(double[] x) {
    System.arraycopy(x, 0, extended, 0, Math.min(x.length, firstParameter));
    return extended;
  }

  /** A kernel of the live equations, as one of the state alone. */
  Kernel bind(Kernel kernel) {
    return new Kernel() {
      @Override
      public double run(double[] x, double[] p, double[] vector, double[][] matrix) {
        return kernel.run(at(x), p, vector, matrix);
      }
    };
  }
}
