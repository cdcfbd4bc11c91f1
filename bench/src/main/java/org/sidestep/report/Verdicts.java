package org.sidestep.report;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import org.sidestep.report.Standing.Entry;
import org.sidestep.report.page.Block.Paragraph;
import org.sidestep.report.text.Numbers;
import org.sidestep.report.text.Prose;
import org.sidestep.results.Variant;

/** Sentences on who arrives and who stays safe. They speak only of the starts that were tried. */
final class Verdicts {
  private Verdicts() {}

  /** How one method does over all the scenarios. */
  static Paragraph arrival(List<Standing> standings, String subject) {
    List<String> shares = new ArrayList<>();
    List<String> absent = new ArrayList<>();
    for (Standing standing : standings) {
      String name = Prose.quoted(standing.scenario().name());
      standing
          .entry(subject)
          .ifPresentOrElse(
              entry -> shares.add(starts(standing, entry.survey().arrivals()) + " in " + name),
              () -> absent.add(name));
    }
    return new Paragraph(
        "Arrival.",
        ("Of the starts tried, " + subject + " arrives from " + Prose.list(shares) + ".")
            + (absent.isEmpty() ? "" : " It has no results for " + Prose.list(absent) + "."));
  }

  /** Each method's share on one scenario, from the best, and how the other runs end. */
  static Paragraph arrival(Standing standing) {
    List<Entry> ranked =
        standing.entries().stream()
            .sorted(Comparator.comparingInt(entry -> -entry.survey().arrivals()))
            .toList();
    List<String> clauses = new ArrayList<>();
    Groups.by(ranked, entry -> entry.survey().arrivals())
        .forEach(
            (count, alike) -> {
              String who =
                  clauses.isEmpty()
                      ? Prose.subject(labels(alike), "arrive")
                      : Prose.list(labels(alike));
              boolean all = count == standing.starts();
              clauses.add(
                  who + " from " + (all ? "all" : count == 0 ? "none" : standing.share(count)));
            });
    List<String> endings = new ArrayList<>();
    Groups.by(
            ranked.stream().filter(e -> e.survey().arrivals() < standing.starts()).toList(),
            Verdicts::commonestFailure)
        .forEach((how, alike) -> endings.add(how + " for " + Prose.list(labels(alike))));
    return new Paragraph(
        "Arrival.",
        ("Of " + standing.population() + ", " + String.join("; ", clauses) + ".")
            + (endings.isEmpty()
                ? ""
                : " The other runs most often end " + String.join("; ", endings) + "."));
  }

  /** Every unsafe run counts here, the drawn ones and those of a map of a slice too. */
  static Paragraph safety(List<Standing> standings) {
    long runs = 0;
    long undecided = 0;
    List<String> breaches = new ArrayList<>();
    for (Standing standing : standings) {
      for (Variant variant : standing.ran()) {
        List<String> outcomes = new ArrayList<>();
        variant.runs().forEach(run -> outcomes.add(run.outcome()));
        if (variant.map() != null) {
          outcomes.addAll(variant.map().outcome());
        }
        if (variant.samples() != null) {
          outcomes.addAll(variant.samples().outcome());
        }
        runs += outcomes.size();
        undecided += outcomes.stream().filter(Outcomes::isCutShort).count();
        long unsafe = outcomes.stream().filter(Outcomes.UNSAFE::equals).count();
        if (unsafe > 0) {
          breaches.add(
              (variant.label() + " in " + Numbers.count(unsafe))
                  + (" of " + Numbers.count(outcomes.size(), "run"))
                  + (standings.size() > 1
                      ? " of " + Prose.quoted(standing.scenario().name())
                      : ""));
        }
      }
    }
    String cut =
        String.format(
            Locale.ROOT,
            " %s ended early as infeasible or failed, and what would have followed is not known.",
            Numbers.count(undecided, "run"));
    return new Paragraph(
        "Safety.",
        (breaches.isEmpty()
                ? "None of the " + Numbers.count(runs, "run") + " left the safe set."
                : "The safe set was left by " + Prose.list(breaches) + ".")
            + (undecided > 0 ? cut : ""));
  }

  static List<String> labels(List<Entry> entries) {
    return entries.stream().map(Entry::label).toList();
  }

  private static String starts(Standing standing, int count) {
    String all = Numbers.count(standing.starts());
    return count == standing.starts() ? "all " + all : standing.share(count) + " of " + all;
  }

  private static String commonestFailure(Entry entry) {
    return Outcomes.ordered(entry.survey().outcome().stream()).stream()
        .filter(outcome -> !outcome.equals(Outcomes.GOAL))
        .max(Comparator.comparingInt(entry.survey()::count))
        .map(Outcomes::phrase)
        .orElseThrow();
  }
}
