package org.sidestep.report.section;

import static org.sidestep.report.text.MathMl.EQUALS;
import static org.sidestep.report.text.MathMl.applied;
import static org.sidestep.report.text.MathMl.column;
import static org.sidestep.report.text.MathMl.equation;
import static org.sidestep.report.text.MathMl.math;
import static org.sidestep.report.text.MathMl.name;
import static org.sidestep.report.text.MathMl.operator;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.sidestep.internal.text.Decimals;
import org.sidestep.internal.text.TypesetNumbers;
import org.sidestep.report.page.Block;
import org.sidestep.report.page.Block.Paragraph;
import org.sidestep.report.ranking.ScenarioFacts;
import org.sidestep.report.text.Groups;
import org.sidestep.report.text.MathMl;
import org.sidestep.report.text.Prose;
import org.sidestep.results.StoredScenario;

/** States a scenario as mathematics. Formulas that would fill the screen are folded away. */
final class ProblemStatement {
  private static final int MOST_LISTED = 12;
  private static final int MOST_DEFINITIONS = 40;

  /** In characters of MathML, of which a symbol takes about twenty. */
  private static final int LONGEST_UNFOLDED = 3500;

  private static final int LONGEST_EQUATION = 60_000;
  private static final String SEE_FILE = " The scenario file is under “How to repeat this”.";

  private final StoredScenario scenario;
  private final StoredScenario.TypedFormulas formulas;
  private final List<Block> blocks = new ArrayList<>();
  private int length;
  private boolean cut;

  private ProblemStatement(StoredScenario scenario) {
    this.scenario = scenario;
    formulas = scenario.formulas();
  }

  /** The task in words, and the formulas. */
  static List<Block> of(StoredScenario scenario) {
    List<Block> blocks = new ArrayList<>(List.of(TaskStatement.of(scenario)));
    blocks.addAll(new ProblemStatement(scenario).typeset());
    return blocks;
  }

  private List<Block> typeset() {
    add("", named(formulas.definitions()), MOST_DEFINITIONS);
    add("", plant(), MOST_LISTED);
    add("", barriers(), MOST_LISTED + 1);
    add("", constants(), MOST_DEFINITIONS);
    add("Controllers given as formulas:", controllers(), MOST_LISTED);
    Map<String, String> truth = new LinkedHashMap<>(formulas.truth());
    scenario.truthChanges().forEach((key, value) -> truth.put(key, Decimals.format(value)));
    add(
        "How the real plant differs:",
        truth.entrySet().stream()
            .map(e -> equation(MathMl.words(e.getKey()), e.getValue()))
            .toList(),
        MOST_LISTED);
    if (cut) {
      blocks.add(Paragraph.of("Not every formula is typeset here." + SEE_FILE));
    }
    String size =
        Prose.list(
            List.of(
                TypesetNumbers.count(scenario.states().size(), "state"),
                TypesetNumbers.count(scenario.inputs(), "input"),
                TypesetNumbers.count(ScenarioFacts.barrierCount(scenario), "barrier")));
    return length > LONGEST_UNFOLDED || cut
        ? List.of(new Block.Fold("The formulas: " + size + ".", blocks))
        : blocks;
  }

  private void add(String heading, List<String> equations, int most) {
    List<String> shown =
        equations.stream()
            .filter(mathml -> mathml.length() <= LONGEST_EQUATION)
            .limit(most)
            .toList();
    cut |= shown.size() < equations.size();
    length += shown.stream().mapToInt(String::length).sum();
    if (!shown.isEmpty()) {
      if (!heading.isEmpty()) {
        blocks.add(Paragraph.of(heading));
      }
      blocks.add(new Block.EquationList(shown));
    }
  }

  private List<String> plant() {
    List<String> equations = new ArrayList<>();
    if (Math.max(scenario.states().size(), scenario.inputs()) > 2 * MOST_LISTED) {
      cut = true;
    } else {
      String rate = MathMl.RATE + column(scenario.states().stream().map(MathMl::name).toList());
      equations.add(
          formulas.dynamics().isEmpty()
              ? affine(rate)
              : math(rate, EQUALS, vector(formulas.dynamics())));
      Map<String, List<String>> vectors = new LinkedHashMap<>();
      vectors.put(name("u_nominal"), formulas.nominal());
      vectors.put(name("u_ref"), formulas.inputReference());
      vectors.put(MathMl.words("input weights"), formulas.inputWeight());
      vectors.put(MathMl.words("robust bounds"), formulas.robust());
      vectors.forEach(
          (symbol, entries) -> {
            if (!entries.isEmpty()) {
              equations.add(math(symbol, EQUALS, vector(entries)));
            }
          });
    }
    if (!formulas.lyapunov().isEmpty()) {
      equations.add(equation(name("V"), formulas.lyapunov()));
      equations.add(equation(applied(name("alpha_l"), name("V")), formulas.lyapunovRate()));
    }
    formulas
        .goal()
        .forEach(
            (state, target) ->
                equations.add(equation(MathMl.words("goal of\u00a0") + name(state), target)));
    return equations;
  }

  private String affine(String rate) {
    return math(rate, EQUALS, vector(formulas.f()))
        + math(
            MathMl.infix("+"),
            MathMl.matrix(
                formulas.g().stream()
                    .map(row -> row.stream().map(MathMl::formula).toList())
                    .toList()),
            column(IntStream.range(0, scenario.inputs()).mapToObj(this::input).toList()));
  }

  /** The common rate comes first, so that it is kept when a long list is cut. */
  private List<String> barriers() {
    List<StoredScenario.BarrierFormula> barriers = ScenarioFacts.barriers(scenario);
    List<String> equations = new ArrayList<>();
    if (barriers.stream().anyMatch(this::hasCommonRate)) {
      equations.add(equation(applied(name("alpha_h"), name("h")), formulas.barrierRate()));
    }
    for (int i = 0; i < Math.min(barriers.size(), MOST_LISTED + 2); i++) {
      StoredScenario.BarrierFormula barrier = barriers.get(i);
      String symbol =
          barrier.name().matches("(h\\d*)?")
              ? name(barriers.size() == 1 ? "h" : "h" + (i + 1))
              : MathMl.subscripted(name("h"), barrier.name());
      StringBuilder line = new StringBuilder(equation(symbol, barrier.h()));
      if (!barrier.table().isEmpty()) {
        line.append(
            aside(
                "for each of the "
                    + TypesetNumbers.count(barrier.rows(), "row")
                    + " of "
                    + barrier.table()));
      }
      if (barrier.degree() > 1) {
        line.append(aside("of degree " + barrier.degree()));
      }
      if (!hasCommonRate(barrier)) {
        List<String> rates = barrier.alpha().stream().map(MathMl::formula).toList();
        line.append(aside(rates.size() == 1 ? "with the rate" : "with the rates"))
            .append(math(String.join(operator(","), rates)));
      }
      equations.add(line.toString());
    }
    return equations;
  }

  private boolean hasCommonRate(StoredScenario.BarrierFormula barrier) {
    return barrier.alpha().stream().allMatch(formulas.barrierRate()::equals);
  }

  private List<String> constants() {
    List<String> equations = new ArrayList<>();
    scenario
        .parameters()
        .forEach((key, value) -> equations.add(math(name(key), EQUALS, number(value))));
    Groups.by(IntStream.range(0, scenario.limits().size()).boxed().toList(), scenario.limits()::get)
        .forEach(
            (limit, inputs) -> {
              String low = Double.isFinite(limit.low()) ? number(limit.low()) + operator("≤") : "";
              String high =
                  Double.isFinite(limit.high()) ? operator("≤") + number(limit.high()) : "";
              String names =
                  inputs.size() == scenario.inputs() && inputs.size() > 3
                      ? MathMl.words("each input")
                      : String.join(operator(","), inputs.stream().map(this::input).toList());
              if (!(low + high).isEmpty()) {
                equations.add(math(low, names, high));
              }
            });
    return equations;
  }

  private List<String> controllers() {
    return formulas.controllers().entrySet().stream()
        .map(law -> equation(MathMl.subscripted(name("u"), law.getKey()), law.getValue()))
        .toList();
  }

  private static List<String> named(Map<String, String> formulas) {
    return formulas.entrySet().stream()
        .map(entry -> equation(name(entry.getKey()), entry.getValue()))
        .toList();
  }

  private static String vector(List<String> entries) {
    return column(entries.stream().map(MathMl::formula).toList());
  }

  private static String aside(String words) {
    return math(MathMl.words("\u00a0\u00a0" + words + "\u00a0"));
  }

  private String input(int index) {
    return name(ScenarioFacts.inputName(scenario, index));
  }

  private static String number(double value) {
    return MathMl.number(Decimals.format(value, 9));
  }
}
