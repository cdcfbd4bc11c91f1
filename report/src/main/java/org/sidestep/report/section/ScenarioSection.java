package org.sidestep.report.section;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.sidestep.internal.text.TypesetNumbers;
import org.sidestep.report.figure.OutcomeMaps;
import org.sidestep.report.figure.Portraits;
import org.sidestep.report.figure.RunPlayback;
import org.sidestep.report.figure.Signals;
import org.sidestep.report.figure.ToleranceCurves;
import org.sidestep.report.page.Block;
import org.sidestep.report.page.Block.Paragraph;
import org.sidestep.report.ranking.Findings;
import org.sidestep.report.ranking.HeadToHead;
import org.sidestep.report.ranking.Outcomes;
import org.sidestep.report.ranking.ScenarioRanking;
import org.sidestep.report.text.Groups;
import org.sidestep.report.text.Prose;
import org.sidestep.results.StoredRun;
import org.sidestep.results.Survey;
import org.sidestep.results.Variant;

/** Everything that a comparison found on one scenario. */
public final class ScenarioSection {
  private ScenarioSection() {}

  /** The section, which opens with the runs in motion. */
  public static Block.Section of(ScenarioRanking ranking) {
    List<Block> blocks = new ArrayList<>();
    RunPlayback.of(ranking).ifPresent(blocks::add);
    Findings.warnings(ranking).forEach(warning -> blocks.add(new Block.Callout(warning)));
    blocks.addAll(ProblemStatement.of(ranking.scenario()));
    blocks.addAll(verdict(ranking));
    Portraits portraits = new Portraits(ranking);
    List<Block> runs = new ArrayList<>(List.of(new Block.FigureBlock(portraits.allMethods())));
    if (!ranking.ran().isEmpty()) {
      runs.add(new Block.FigureBlock(portraits.eachMethod()));
      runs.addAll(Signals.more(ranking));
      runs.add(Block.Fold.of("Each run's outcome and costs", RunTables.runs(ranking)));
      runs.add(RunTables.equilibriaOrReason(ranking));
    }
    blocks.add(new Block.Section(ranking.id("runs"), "Trajectories", runs));
    List<Block> regions = new ArrayList<>();
    OutcomeMaps.of(ranking).ifPresent(figure -> regions.add(new Block.FigureBlock(figure)));
    if (!ranking.entries().isEmpty()) {
      regions.add(new Block.TableBlock(RunTables.outcomes(ranking)));
      ToleranceCurves.of(ranking).ifPresent(figure -> regions.add(new Block.FigureBlock(figure)));
      Findings.distancesLeft(ranking)
          .map(distances -> "Runs that stall or time out miss the goal by " + distances + ".")
          .ifPresent(text -> regions.add(new Paragraph("How near.", text)));
    }
    if (!regions.isEmpty()) {
      blocks.add(new Block.Section(ranking.id("regions"), "Outcomes over the box", regions));
    }
    RobustnessSection.of(ranking).ifPresent(blocks::add);
    GainSection.of(ranking).ifPresent(blocks::add);
    return new Block.Section(ranking.id("scenario"), ranking.scenario().name(), blocks);
  }

  private static List<Block> verdict(ScenarioRanking ranking) {
    List<Block> blocks = new ArrayList<>();
    if (!ranking.entries().isEmpty()) {
      blocks.add(Findings.arrival(ranking));
      Paragraph safety = Findings.safety(List.of(ranking));
      String monitor =
          ranking.scenario().formulas().barriers().isEmpty() ? "" : ranking.comparison().monitor();
      blocks.add(
          new Paragraph(safety.lead(), (safety.text() + " " + Prose.sentence(monitor)).strip()));
    }
    if (ranking.entries().size() > 1) {
      blocks.add(
          new HeadToHead(List.of(ranking), ranking.entries().get(0).label()).fold(costs(ranking)));
    }
    List<Variant> variants = ranking.comparison().variants();
    addFold(
        blocks,
        variants,
        v -> v.state() == Variant.State.FAILED ? v.note() : "",
        labels -> "No controller could be made for " + labels + ".");
    addFold(
        blocks,
        variants,
        v -> v.state() == Variant.State.NOT_APPLICABLE ? v.note() : "",
        labels -> "This problem is outside the scope of " + labels + ".");
    addFold(
        blocks,
        ranking.ran(),
        ScenarioSection::whyEndedEarly,
        labels -> "Some runs of " + labels + " ended early.");
    addFold(
        blocks,
        ranking.ran(),
        v -> v.tuned().isEmpty() ? "" : v.note(),
        labels -> "The tuner chose options for " + labels + ".");
    ranking.comparison().notes().forEach(note -> blocks.add(Paragraph.of(note)));
    return blocks;
  }

  /** Folds a sentence on each of the variants that have one, under a heading that names them. */
  private static void addFold(
      List<Block> blocks,
      List<Variant> variants,
      Function<Variant, String> sentence,
      UnaryOperator<String> heading) {
    List<Variant> named = variants.stream().filter(v -> !sentence.apply(v).isEmpty()).toList();
    List<Block> reasons = new ArrayList<>();
    Groups.by(named, sentence)
        .forEach(
            (text, alike) -> reasons.add(new Paragraph(labels(alike) + ":", Prose.sentence(text))));
    if (!named.isEmpty()) {
      blocks.add(new Block.Fold(heading.apply(labels(named)), reasons));
    }
  }

  private static String labels(List<Variant> variants) {
    return Prose.list(variants.stream().map(Variant::label).toList());
  }

  private static String whyEndedEarly(Variant variant) {
    return Stream.concat(
            variant.runs().stream()
                .filter(run -> Outcomes.endedEarly(run.outcome()))
                .map(StoredRun::message),
            Stream.ofNullable(variant.survey()).map(Survey::message))
        .filter(message -> !message.isEmpty())
        .findFirst()
        .orElse("");
  }

  private static Paragraph costs(ScenarioRanking ranking) {
    List<String> with =
        Findings.labels(ranking.entries().stream().filter(ranking::hasCosts).toList());
    List<String> without =
        Findings.labels(ranking.entries().stream().filter(e -> !ranking.hasCosts(e)).toList());
    if (with.isEmpty()) {
      return Paragraph.of(
          "No method " + ranking.success().singular() + ", so there are no costs to compare.");
    }
    return Paragraph.of(
        ("Costs are taken over the " + TypesetNumbers.count(ranking.commonStarts(), "start"))
            + (" from which " + ranking.success().after(with) + ".")
            + (without.isEmpty()
                ? ""
                : " Left out, for succeeding too seldom or being unsafe too often: "
                    + Prose.list(without)
                    + "."));
  }
}
