package org.sidestep.internal.export;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.sidestep.control.Controller;
import org.sidestep.control.Design;
import org.sidestep.control.SafetyFilter;
import org.sidestep.control.Status;
import org.sidestep.internal.box.Boxes;
import org.sidestep.internal.box.ProbeStates;
import org.sidestep.internal.export.CompiledExport.CallResult;
import org.sidestep.internal.export.CompiledExport.Query;
import org.sidestep.internal.numeric.Vectors;
import org.sidestep.model.SafeSet;

/**
 * How exported C compares with the JVM.
 *
 * @param differences a line for each state at which they differ by more than a tolerance
 * @param largest the largest relative error among the calls whose statuses agree
 * @param refusals the number of states at which the C has no input
 */
record Agreement(List<String> differences, double largest, long refusals) {

  /** Compares every entry point with the JVM's, over the region and at a state that is NaN. */
  static Agreement of(
      CompiledExport c, Design design, Precision precision, int states, double tolerance)
      throws Exception {
    int n = design.problem().model().states();
    double[] u = new double[design.problem().model().inputs()];
    SplittableRandom random = new SplittableRandom(1);
    List<Query> queries = new ArrayList<>();
    for (double[] state : ProbeStates.in(Boxes.solid(design.autonomous().problem()), states)) {
      double[] z = Arrays.stream(state).map(precision::round).toArray();
      double[] desired = random.doubles(u.length, -10, 10).map(precision::round).toArray();
      queries.add(new Query(false, z.length > n ? z[n] : 0, Arrays.copyOf(z, n), desired));
    }
    queries.get(0).x()[0] = Double.NaN;
    List<CallResult> replies = c.call(queries);
    assertThat(replies).hasSize(states);
    assertThat(replies.get(0).status()).isEqualTo(Status.NOT_FINITE);

    Controller jvm = design.controller();
    SafeSet guaranteed = SafeSet.guaranteed(design.problem(), design.method().enforcement());
    List<String> differences = new ArrayList<>();
    double largest = 0;
    for (int i = 0; i < states; i++) {
      Query query = queries.get(i);
      CallResult reply = replies.get(i);
      Status status = jvm.control(query.t(), query.x(), u);
      boolean same = reply.status() == status;
      double error = error(reply.u(), u);
      if (same && error < tolerance && jvm instanceof SafetyFilter filter) {
        status = filter.filter(query.t(), query.x(), query.desired(), u);
        same = reply.filterStatus() == status;
        error = Math.max(error, error(reply.filtered(), u));
      }
      largest = same ? Math.max(largest, error) : largest;
      if (!(same && error < tolerance)
          || reply.guaranteed() != (i > 0 && guaranteed.value(query.t(), query.x()) >= 0)) {
        differences.add(
            "x = %s: C gives %s %s and %s %s, the JVM %s %s"
                .formatted(
                    Arrays.toString(query.x()),
                    reply.status(),
                    Arrays.toString(reply.u()),
                    reply.filterStatus(),
                    Arrays.toString(reply.filtered()),
                    status,
                    Arrays.toString(u)));
      }
    }
    long refusals = replies.stream().skip(1).filter(reply -> reply.status() != Status.OK).count();
    return new Agreement(differences, largest, refusals);
  }

  /** Replays the export's own vectors in order, by the names of their columns. */
  static Agreement withVectors(CompiledExport c, double tolerance) throws Exception {
    List<String> lines =
        Objects.requireNonNull(c.files.get(c.prefix + "_vectors.csv")).lines().toList();
    List<String> header = List.of(lines.get(0).split(",", -1));
    List<VectorRow> rows = lines.stream().skip(1).map(line -> new VectorRow(header, line)).toList();
    List<CallResult> replies = c.call(rows.stream().map(VectorRow::query).toList());
    assertThat(replies).hasSize(200);
    List<String> differences = new ArrayList<>();
    double largest = 0;
    for (int i = 0; i < rows.size(); i++) {
      VectorRow row = rows.get(i);
      CallResult reply = replies.get(i);
      double error = error(reply.u(), row.numbers("u"));
      if (header.contains("filter_status")) {
        error = Math.max(error, error(reply.filtered(), row.numbers("filtered")));
      }
      largest = Math.max(largest, error);
      if (!(error < tolerance)
          || reply.status() != CompiledExport.status(row.number("status"))
          || reply.filterStatus() != CompiledExport.status(row.number("filter_status"))
          || reply.mode() != (int) row.number("mode")) {
        differences.add(row.line() + ": " + reply.status() + Arrays.toString(reply.u()));
      }
    }
    long refusals = replies.stream().filter(reply -> reply.status() != Status.OK).count();
    return new Agreement(differences, largest, refusals);
  }

  private record VectorRow(List<String> header, String line) {
    double[] numbers(String stem) {
      String[] cells = line.split(",", -1);
      return IntStream.range(0, cells.length)
          .filter(k -> header.get(k).matches(stem + "\\d*"))
          .mapToDouble(k -> Double.parseDouble(cells[k]))
          .toArray();
    }

    /** The one column of a name, or 0 if there is none. */
    double number(String name) {
      return Arrays.stream(numbers(name)).sum();
    }

    Query query() {
      double[] desired = Arrays.copyOf(numbers("desired"), numbers("u").length);
      return new Query(number("reset") == 1, number("t"), numbers("x"), desired);
    }
  }

  void assertAllBut(int exceptions) {
    assertThat(differences.size())
        .as("%s", differences.stream().limit(3).toList())
        .isLessThanOrEqualTo(exceptions);
  }

  /** The relative error; NaN if an entry is. */
  static double error(double[] found, double[] expected) {
    double gap =
        Vectors.norm(
            IntStream.range(0, found.length).mapToDouble(j -> found[j] - expected[j]).toArray());
    return gap == 0 ? 0 : gap / Vectors.norm(expected);
  }
}
