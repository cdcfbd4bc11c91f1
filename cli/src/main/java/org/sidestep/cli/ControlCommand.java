package org.sidestep.cli;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sidestep.InputException;
import org.sidestep.analysis.ControlEvaluation;
import org.sidestep.compare.MethodVariant;
import org.sidestep.control.Guarantee;
import org.sidestep.control.Method;
import org.sidestep.control.SafetyFilter;
import org.sidestep.dcp.DcpSolution;
import org.sidestep.internal.text.Decimals;
import org.sidestep.results.StoredVectors;
import org.sidestep.scenario.Scenario;
import picocli.CommandLine;
import picocli.CommandLine.Command;

@Command(
    name = "control",
    description = "The input that a method gives at each state.",
    footer = {
      "%nExamples:",
      "  sidestep control circle --method dcp --at -5,4 --at 0,6.5",
      "  sidestep control circle --method relative-qp --set p=100 --at -5,4 --json",
      "  sidestep control circle --at 0,6.5 --desired 0,-10      as a safety filter",
      "  sidestep control tracking --at 6,0.5 --time 2"
    })
final class ControlCommand extends MethodCommand {

  @CommandLine.Option(
      names = "--at",
      order = 2,
      required = true,
      paramLabel = "X",
      description = "A state, such as -5,4. May be repeated.")
  private List<String> states = new ArrayList<>();

  @CommandLine.Option(
      names = "--desired",
      order = 3,
      paramLabel = "U",
      description =
          "An input to make safe, in place of the stabilising one. Give one for all the states, or one for each.")
  private List<String> desired = new ArrayList<>();

  @CommandLine.Option(
      names = "--time",
      order = 4,
      paramLabel = "T",
      description = "The time, for a scenario that depends on it.")
  private @Nullable Double time;

  @Override
  public Integer call() throws IOException {
    Scenario scenario = scenario();
    MethodVariant variant = variant();

    List<double[]> points =
        states.stream().map(x -> NumberArguments.vector("--at", x, scenario.states())).toList();
    List<double[]> desiredInputs =
        desired.stream()
            .map(u -> NumberArguments.vector("--desired", u, scenario.inputs()))
            .toList();
    if (desiredInputs.size() > 1 && desiredInputs.size() != points.size()) {
      throw new InputException(
          "give one --desired, or one for each --at; there are "
              + desiredInputs.size()
              + " and "
              + points.size());
    }
    double t = time == null ? 0 : time;
    boolean timed = time != null || scenario.problem().isTimeVarying();
    if (timed && time == null) {
      console()
          .warn(
              "this scenario depends on time, and these are the inputs at t = 0; --time sets another");
    }
    SelectedMethod selected = select(scenario, variant);
    if (!desiredInputs.isEmpty()
        && !(variant.guard(selected.design()::controller) instanceof SafetyFilter)) {
      throw new InputException(
          "--desired: "
              + variant.method().name()
              + " is not a safety filter, so it takes no desired input");
    }
    List<ControlEvaluation> answers = new ArrayList<>();
    List<JsonDocument> rows = new ArrayList<>();
    for (int i = 0; i < points.size(); i++) {
      double[] input =
          desiredInputs.isEmpty() ? null : desiredInputs.get(Math.min(i, desiredInputs.size() - 1));
      answers.add(
          ControlEvaluation.at(
              selected.design(), scenario.study().hold(), t, points.get(i), input));
      rows.add(document(answers.get(i), input));
    }
    answer(
        selected.document().put("t", t).put("inputs", scenario.inputs()).put("controls", rows),
        () ->
            console()
                .print(
                    selected.heading()
                        + (timed ? " At t = " + Decimals.format(t) + ":\n" : "\n")
                        + table(scenario, answers)
                        + outsideGuarantee(variant.method(), answers)));
    return answers.stream().allMatch(ControlEvaluation::isValid) ? Main.DONE : Main.NEGATIVE;
  }

  private static JsonDocument document(ControlEvaluation answer, double @Nullable [] desired) {
    JsonDocument document =
        new JsonDocument()
            .put("x", answer.x())
            .put("u", answer.u().isEmpty() ? null : answer.u())
            .put("status", answer.status())
            .put("V", answer.lyapunov())
            .put("h", answer.barrier())
            .put("clf_residual", answer.clfResidual())
            .put("cbf_residual", answer.cbfResidual())
            .put("guaranteed", answer.guaranteed());
    if (desired != null) {
      document.put("desired", desired);
    }
    DcpSolution terms = answer.solution();
    if (terms != null) {
      document
          .put("u_l", terms.stabilising())
          .put("u_h", terms.correcting())
          .put("w_p", terms.turn())
          .put("saturated", terms.saturated());
    }
    return answer.isValid() ? document : document.put("message", answer.message());
  }

  /** A line on the states at which an input is valid but keeps nothing safe, or nothing. */
  private static String outsideGuarantee(Method method, List<ControlEvaluation> answers) {
    List<String> outside =
        answers.stream()
            .filter(one -> one.isValid() && !one.guaranteed())
            .map(one -> Decimals.brief(StoredVectors.array(one.x())))
            .toList();
    if (outside.isEmpty()) {
      return "";
    }
    return method.guarantees().contains(Guarantee.FORWARD_INVARIANCE)
        ? "\nOutside the guarantee, since a barrier that "
            + method.name()
            + " enforces is negative there: "
            + String.join(", ", outside)
            + "."
        : "\n" + method.name() + " gives no guarantee of safety at any state.";
  }

  private static TextTable table(Scenario scenario, List<ControlEvaluation> answers) {
    boolean dcp = answers.stream().anyMatch(answer -> answer.solution() != null);
    TextTable table =
        new TextTable(
            "x",
            "V",
            "h",
            scenario.inputs().get(0).equals("u1") ? "u" : String.join(", ", scenario.inputs()),
            "status",
            dcp ? List.of("ū_l", "ū_h") : List.of(),
            "CLF residual",
            "CBF residual");
    for (ControlEvaluation one : answers) {
      List<Object> state = List.of(StoredVectors.array(one.x()), one.lyapunov(), one.barrier());
      DcpSolution terms = one.solution();
      if (!one.u().isEmpty()) {
        table.row(
            state,
            StoredVectors.array(one.u()),
            one.status() + (terms != null && terms.saturated() ? ", saturated" : ""),
            terms == null ? List.of() : List.of(terms.stabilising(), terms.correcting()),
            one.clfResidual(),
            one.cbfResidual());
      } else {
        table.row(state, "-", one.status() + ": " + one.message());
      }
    }
    return table;
  }
}
