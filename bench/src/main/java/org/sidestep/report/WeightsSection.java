package org.sidestep.report;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.sidestep.report.page.Block;
import org.sidestep.report.page.Block.Paragraph;
import org.sidestep.report.svg.Figure;
import org.sidestep.report.svg.Panel;
import org.sidestep.report.text.Numbers;
import org.sidestep.report.text.Prose;
import org.sidestep.results.Tally;

/** Whether the verdict rests on the weights that the baselines were given. */
final class WeightsSection {
  private WeightsSection() {}

  static Optional<Block.Section> of(List<Standing> standings) {
    List<Block> blocks = new ArrayList<>();
    for (Standing standing : standings) {
      List<Variation> variations = Variation.of(standing, false);
      if (!variations.isEmpty()) {
        blocks.add(verdict(standing, variations));
        blocks.add(new Block.Drawn(figure(standing, variations)));
        blocks.add(
            new Block.Fold(
                "These runs as a table, with their costs",
                List.of(new Block.Tabulated(Variation.table(standing, "weights", variations)))));
      }
    }
    if (blocks.isEmpty()) {
      return Optional.empty();
    }
    blocks.add(
        0,
        Paragraph.of(
            "A comparison can be decided by the choice of weights. So each weight of each method is"
                + " varied in turn, with the others held, over a smaller set of starts."));
    return Optional.of(new Block.Section("weights", "Other weights", blocks));
  }

  private static Paragraph verdict(Standing standing, List<Variation> variations) {
    List<String> clauses = new ArrayList<>();
    Groups.by(variations, variation -> variation.series().label())
        .forEach((label, own) -> clauses.add(label + " " + reach(own)));
    return new Paragraph(
        Prose.sentence(standing.scenario().name()),
        "Over the values tried, the share that arrives is, for "
            + String.join("; for ", clauses)
            + ".");
  }

  /** Such as "0% as set, and at best 80% (p = 1000)". */
  private static String reach(List<Variation> variations) {
    Comparator<Tally> byArrivals = Comparator.comparingInt(Variation::arrivals);
    Variation leader =
        variations.stream().max(Comparator.comparing(Variation::best, byArrivals)).orElseThrow();
    Tally best = leader.best();
    Optional<Tally> own = leader.own();
    if (own.isPresent() && byArrivals.compare(best, own.get()) == 0) {
      return Variation.share(best) + " as set, and never more";
    }
    return own.map(tally -> Variation.share(tally) + " as set, and ").orElse("")
        + ("at best " + Variation.share(best))
        + (" (" + leader.symbol() + " = " + Numbers.rounded(best.value(), 4) + ")");
  }

  private static Figure figure(Standing standing, List<Variation> variations) {
    List<Panel> panels = new ArrayList<>();
    for (List<Variation> alike : Groups.by(variations, Variation::symbol).values()) {
      panels.add(Variation.arrivalPanel(alike));
    }
    return new Figure(
        standing.id("weights"),
        standing.scenario().name() + ": arrival against each weight",
        Variation.basis(standing, variations),
        panels,
        Variation.legend(variations));
  }
}
