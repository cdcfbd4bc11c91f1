package org.sidestep.bench;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.sidestep.bench.jmh.TimedTask.TimedCode;
import org.sidestep.internal.export.law.Exportable;
import org.sidestep.internal.kernel.FusedController;
import org.sidestep.internal.kernel.FusedLaw;
import org.sidestep.internal.text.Decimals;
import org.sidestep.results.timing.Timing.Group;

/**
 * The evidence on constant time that no noise can touch: the work on a generated law's path, and
 * the share of the timed states that leave it.
 */
final class LawPaths {
  private static final String START = "Generated path of ";
  private static final List<Group> GROUPS = List.of(Group.CALL, Group.ACTIVE_SET, Group.MAGNITUDE);

  private LawPaths() {}

  /**
   * A finding for each method on each scenario that has a generated law or a constant-time test.
   */
  static List<String> findings(Collection<PlannedRow> rows) {
    Map<String, List<PlannedRow>> bySubject =
        rows.stream()
            .filter(row -> row.code() == TimedCode.CALL && GROUPS.contains(row.group()))
            .collect(
                Collectors.groupingBy(
                    row -> row.method().name() + " on " + row.method().scenario().id(),
                    LinkedHashMap::new,
                    Collectors.toList()));
    List<String> findings = new ArrayList<>();
    bySubject.forEach(
        (subject, own) -> {
          FusedLaw law = lawOf(own.get(0).method());
          if (!law.classFiles().isEmpty()) {
            findings.add(START + subject + ": " + work(law) + " " + departures(law, own));
          } else if (own.stream().anyMatch(row -> row.group() != Group.CALL)) {
            findings.add(START + subject + ": there is none, so only the timing can judge it.");
          }
        });
    return findings;
  }

  /** Whether a finding is one of these, which are the same in every run of one build. */
  static boolean isAboutPath(String finding) {
    return finding.startsWith(START);
  }

  static FusedLaw lawOf(TimedMethod method) {
    // Only our own laws are generated, and no code of a user's may run here.
    return method.design().method() instanceof Exportable
            && method.design().standardForm().controller() instanceof FusedController controller
        ? controller.fusedLaw()
        : FusedLaw.NONE;
  }

  static PathCount count(FusedLaw law) {
    return PathCount.read(law.classFiles(), law.getClass().getName(), "control");
  }

  private static String work(FusedLaw law) {
    PathCount count = count(law);
    return ("%s floating-point operations, %s calls (%s) and no loop. It has %s branches that only leave it,"
            + " and at most %s that choose a value.")
        .formatted(
            count.operations(),
            count.calls(),
            String.join(", ", count.callees()),
            count.branches() - count.choices(),
            count.choices());
  }

  private static String departures(FusedLaw law, List<PlannedRow> rows) {
    double[] u = new double[rows.get(0).method().design().problem().model().inputs()];
    List<String> shares = new ArrayList<>();
    int total = 0;
    for (PlannedRow row : rows) {
      long left = row.states().stream().filter(x -> !law.control(x, u)).count();
      total += row.states().size();
      if (left > 0) {
        shares.add(
            "%s of %s (%s) in %s"
                .formatted(
                    left,
                    row.states().size(),
                    Decimals.percent((double) left / row.states().size()),
                    row.group() == Group.CALL ? "the mix" : "the class '" + row.variant() + "'"));
      }
    }
    return shares.isEmpty()
        ? "None of the " + total + " timed states leaves it."
        : "Of the %s timed states, these leave it: %s.".formatted(total, String.join("; ", shares));
  }
}
