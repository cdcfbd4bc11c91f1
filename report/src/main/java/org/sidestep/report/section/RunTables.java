package org.sidestep.report.section;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.sidestep.internal.text.TypesetNumbers;
import org.sidestep.report.page.Block;
import org.sidestep.report.page.Block.Paragraph;
import org.sidestep.report.ranking.Measure;
import org.sidestep.report.ranking.Outcomes;
import org.sidestep.report.ranking.OverrideNote;
import org.sidestep.report.ranking.ScenarioRanking;
import org.sidestep.report.ranking.ScenarioRanking.MethodResult;
import org.sidestep.report.ranking.Success;
import org.sidestep.report.table.Table;
import org.sidestep.report.table.Table.Column;
import org.sidestep.report.table.TableCell;
import org.sidestep.report.table.TableRow;
import org.sidestep.report.table.UncertainColumn;
import org.sidestep.report.text.Prose;
import org.sidestep.results.StoredEquilibria;
import org.sidestep.results.StoredRange;
import org.sidestep.results.StoredRun;
import org.sidestep.results.Variant;
import org.sidestep.results.metric.Metrics;

/** One scenario's tables: the drawn runs, the outcomes over the box, and the equilibria. */
final class RunTables {
  private RunTables() {}

  static Table runs(ScenarioRanking ranking) {
    List<Column> columns =
        new ArrayList<>(Stream.of("Method", "Outcome", "Ends at").map(Column::text).toList());
    Stream.of("Time", "Path length", "Effort", "Peak input", "Least h", "Calls")
        .forEach(heading -> columns.add(Column.number(heading)));
    List<Table.RowGroup> groups = new ArrayList<>();
    List<List<Double>> starts = ranking.comparison().starts();
    for (int i = 0; i < starts.size(); i++) {
      List<TableRow> rows = new ArrayList<>();
      for (Variant variant : ranking.ran()) {
        rows.add(
            TableRow.of(ranking.series(variant), cells(variant.runs().get(i), ranking.success())));
      }
      groups.add(new Table.RowGroup("From " + TypesetNumbers.point(starts.get(i)), "", rows));
    }
    return new Table(
        ranking.id("runs"),
        ranking.scenario().name() + ": the drawn runs",
        "A run that fails has the costs up to the time at which its outcome was known,"
            + " which cannot be compared with those of one that succeeds. A least h just below zero is"
            + " the integrator's error on the boundary, unless the outcome is unsafe.",
        "Start",
        columns,
        groups);
  }

  private static List<TableCell> cells(StoredRun run, Success success) {
    String outcome =
        Outcomes.label(run.outcome(), success)
            + (run.certain() ? "" : " (uncertain)")
            + (run.message().isEmpty() ? "" : ": " + run.message());
    return List.of(
        TableCell.text(outcome).marked(TableCell.Tone.ALARM, run.outcome().equals(Outcomes.UNSAFE)),
        TableCell.text(place(run.end())),
        TableCell.measured(run.value(Metrics.TIME)),
        TableCell.measured(run.value(Metrics.PATH_LENGTH)),
        TableCell.measured(run.shownEffort()),
        TableCell.measured(run.value(Metrics.PEAK_INPUT)),
        TableCell.measured(run.value(Metrics.MIN_H)),
        TableCell.count(run.evaluations()));
  }

  static Table outcomes(ScenarioRanking ranking) {
    List<String> outcomes =
        Outcomes.ordered(ranking.entries().stream().flatMap(e -> e.survey().outcome().stream()));
    boolean sampled = ranking.comparison().population().cells() == 0;
    UncertainColumn uncertain =
        UncertainColumn.of(ranking.entries().stream().mapToInt(e -> e.survey().uncertain()));
    List<Column> columns = new ArrayList<>(List.of(Column.text("Method")));
    outcomes.forEach(
        outcome -> columns.add(Column.number(Outcomes.label(outcome, ranking.success()))));
    columns.add(Column.number(Measure.ARRIVAL.heading(ranking.success())));
    if (sampled) {
      columns.addAll(List.of(Column.number("At least (%)"), Column.number("At most (%)")));
    }
    List<TableRow> rows = new ArrayList<>();
    for (MethodResult entry : ranking.entries()) {
      List<TableCell> cells = new ArrayList<>();
      for (String outcome : outcomes) {
        int count = Collections.frequency(entry.survey().outcome(), outcome);
        cells.add(
            TableCell.count(count)
                .marked(TableCell.Tone.ALARM, outcome.equals(Outcomes.UNSAFE) && count > 0));
      }
      int arrivals = entry.survey().arrivals();
      cells.add(Measure.ARRIVAL.cell(ranking, entry));
      if (sampled) {
        StoredRange interval =
            StoredRange.clopperPearson(arrivals, entry.survey().undecided(), ranking.starts());
        cells.add(TableCell.measured(100 * interval.low()));
        cells.add(TableCell.measured(100 * interval.high()));
      }
      rows.add(TableRow.of(entry.series(), uncertain.after(cells, entry.survey().uncertain())));
    }
    return Table.of(
        ranking.id("outcomes"),
        ranking.scenario().name() + ": outcomes",
        ("The number of runs with each outcome, from " + ranking.population() + ".")
            + (sampled
                ? " The two bounds are the 95% Clopper–Pearson interval, which treats the"
                    + " Sobol samples as if they were independent."
                : "")
            + uncertain.note()
            + OverrideNote.note(
                ranking.entries(), MethodResult::series, e -> e.survey().overrides()),
        uncertain.after(columns),
        rows);
  }

  private static Table equilibria(ScenarioRanking ranking) {
    List<TableRow> rows = new ArrayList<>();
    List<String> scopes = new ArrayList<>();
    for (Variant variant : ranking.ran()) {
      StoredEquilibria search = variant.equilibria();
      if (search == null || search.found().isEmpty()) {
        String why = search == null ? "Not searched." : "None found. " + search.scope();
        rows.add(TableRow.noted(ranking.series(variant), why));
        continue;
      }
      scopes.add(Prose.sentence(search.scope()));
      for (StoredEquilibria.StoredEquilibrium point : search.found()) {
        String state = (point.continuum() ? "a continuum through " : "") + place(point.x());
        rows.add(
            TableRow.of(
                ranking.series(variant),
                Stream.of(point.where(), point.stability(), state).map(TableCell::text).toList()));
      }
    }
    return Table.of(
        ranking.id("equilibria"),
        ranking.scenario().name() + ": closed-loop equilibria",
        String.join(" ", scopes.stream().distinct().toList()),
        Stream.of("Method", "Where", "Stability", "State").map(Column::text).toList(),
        rows);
  }

  /** A computed state, without the rounding error in an entry that is next to nothing. */
  static String place(List<Double> x) {
    double size = x.stream().mapToDouble(Math::abs).max().orElse(0);
    return TypesetNumbers.point(x.stream().map(v -> Math.abs(v) < 1e-6 * size ? 0 : v).toList());
  }

  /** The table of equilibria, or the one reason that no method has any. */
  static Block equilibriaOrReason(ScenarioRanking ranking) {
    List<StoredEquilibria> searches =
        ranking.ran().stream().map(Variant::equilibria).filter(Objects::nonNull).toList();
    List<String> scopes = searches.stream().map(StoredEquilibria::scope).distinct().toList();
    return scopes.size() == 1 && searches.stream().allMatch(search -> search.found().isEmpty())
        ? new Paragraph(
            "No equilibria are listed.", Prose.capitalised(Prose.sentence(scopes.get(0))))
        : Block.Fold.of("The equilibria", equilibria(ranking));
  }
}
