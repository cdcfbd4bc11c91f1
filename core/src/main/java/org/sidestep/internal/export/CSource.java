package org.sidestep.internal.export;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.sidestep.InputException;
import org.sidestep.internal.algebra.Node;
import org.sidestep.internal.binding.LiveDeclaration;
import org.sidestep.internal.compile.CompiledModel;
import org.sidestep.internal.compile.Dialect;
import org.sidestep.internal.culling.BarrierGrid;
import org.sidestep.internal.export.law.ExportedLaw;
import org.sidestep.internal.export.law.ExportedLaw.EscapeForm;
import org.sidestep.internal.export.law.ExportedLaw.FormulaForm;
import org.sidestep.internal.export.law.ExportedLaw.ProgramForm;
import org.sidestep.internal.export.law.ExportedLaw.TurningForm;
import org.sidestep.internal.form.StandardForm;
import org.sidestep.internal.symbolic.ClosedForm;
import org.sidestep.internal.symbolic.SymbolicConditions;
import org.sidestep.internal.symbolic.SymbolicModel;
import org.sidestep.internal.turning.Actuation;
import org.sidestep.internal.turning.InputPairs;
import org.sidestep.internal.turning.RowSpace;
import org.sidestep.internal.turning.Turn;
import org.sidestep.internal.turning.TurningLaw;
import org.sidestep.model.Box;
import org.sidestep.model.Problem;

/**
 * The C header and source of a law. The C works on the problem's standard form, as a method does,
 * and its entry points convert the time and the inputs.
 */
final class CSource {
  /** The functions of {@link Dialect#C} that libm lacks. Each keeps a NaN, as Java's do. */
  private static final List<String> FUNCTIONS =
      List.of(
          "least(double a, double b) { return b != b || b < a ? b : a; }",
          "greatest(double a, double b) { return b != b || b > a ? b : a; }",
          "sign(double a) { return a > 0.0 ? 1.0 : a < 0.0 ? -1.0 : a; }");

  private final Problem stated;
  private final Problem standard;
  private final ExportedLaw law;
  private final Template template;
  private final SymbolicModel model;
  private final CLive live;
  private final CBarriers barriers;

  /** Whether the law has one CBF condition for all the barriers. */
  private final boolean merged;

  private final boolean loop;
  private final boolean converts;
  private final boolean corrects;
  private final SymbolicConditions terms;

  CSource(
      Problem problem,
      ExportedLaw law,
      CCorrection correction,
      LiveDeclaration declared,
      Precision precision,
      Template template) {
    this.law = law;
    corrects = correction.isOn();
    this.template = template;
    stated = problem;
    standard = StandardForm.of(problem);
    converts = StandardForm.changesInputs(problem);
    CompiledModel compiled =
        CompiledModel.of(standard)
            .orElseThrow(() -> new InputException("only a model made of formulas can be exported"));
    model = declared.isEmpty() ? compiled.symbolic() : compiled.liveSymbolic();
    live = new CLive(compiled.formulas(), declared);
    live.describe(template);
    barriers = new CBarriers(standard, model, live);
    merged = !(law instanceof ProgramForm);
    loop = !merged || barriers.hasTables() || law instanceof EscapeForm;
    terms = loop ? barriers.conditions() : SymbolicConditions.of(model, standard);
    Optional<BarrierGrid> grid =
        merged && barriers.areFixed() ? CGrid.of(standard, compiled, precision) : Optional.empty();
    template.set("grid", grid.isPresent());
    grid.ifPresent(
        cells -> CGrid.describe(template, cells, barriers.numbering(), standard, precision));
    correction.describe(template, declared, barriers);
    describeProblem();
    describeLaw();
  }

  String header() {
    return template.fill("header");
  }

  String source() {
    template.set("functions", "");
    String body = template.fill("source");
    // Only those in use, since an unused function is a warning.
    template.set(
        "functions",
        FUNCTIONS.stream()
            .filter(
                function -> body.contains("= " + function.substring(0, function.indexOf('(') + 1)))
            .map(function -> "static double " + function + "\n\n")
            .collect(Collectors.joining()));
    return live.resolve(template.fill("source")).replaceAll("\n{3,}", "\n\n");
  }

  private void describeProblem() {
    boolean time = stated.isTimeVarying();
    template.set("states", stated.model().states());
    template.set("inputs", stated.model().inputs());
    template.set("time", time);
    template.set("t", time ? "double t, " : "");
    template.set(
        "append_time", time ? "  double state[N];\n  x = append_time(t, x, state);\n" : "");
    template.set("stabilising", terms.nominal().isEmpty());
    template.set("converts", converts);
    template.set("scale", CBlock.list(Arrays.stream(stated.inputWeights()).map(Math::sqrt)));
    template.set("limited", stated.limits().isPresent());
    stated.limits().ifPresent(this::describeLimits);
    template.set("each_alone", loop || corrects);
    template.set("merged", merged);
    template.set("merge_loop", merged && loop);
    if (loop || corrects) {
      barriers.describe(template);
    }
    template.set("guarantee", guarantee());
  }

  private void describeLimits(Box limits) {
    template.set("low", CBlock.list(IntStream.range(0, limits.size()).mapToDouble(limits::low)));
    template.set("high", CBlock.list(IntStream.range(0, limits.size()).mapToDouble(limits::high)));
  }

  private void describeLaw() {
    CBlock conditions = new CBlock(barriers::result);
    conditions.assign("c->clf_offset", terms.clfOffset());
    conditions.assign("c->clf_row", terms.clfRow());
    if (merged) {
      conditions.assign("c->cbf_offset", terms.cbfOffset());
      conditions.assign("c->cbf_row", terms.cbfRow());
    }
    boolean rows = !merged;
    template.set("rows", rows);
    if (rows) {
      CRows.describe(template, conditions, standard, model, barriers);
    }
    conditions.assign("c->desired", terms.nominal());
    conditions.assign("c->reference", converts ? model.inputReference() : List.of());
    template.set("escape", law instanceof EscapeForm);
    template.set("formula", law instanceof FormulaForm);
    template.set("program", law instanceof ProgramForm);
    template.set("dcp", law instanceof TurningForm || law instanceof EscapeForm);
    boolean usesDesired = usesDesired();
    template.set("uses_desired", usesDesired);
    template.set("filter", usesDesired && !(law instanceof EscapeForm));
    if (law instanceof EscapeForm escape) {
      CEscape.describe(template, escape, standard.goal(), model, live.declared());
      CEscape.assignGeometry(conditions, escape, standard, model, barriers.gradient());
      describeDcp(escape.dcp());
    } else if (law instanceof FormulaForm formula) {
      conditions.assign("c->lyapunov", terms.lyapunov());
      conditions.assign("c->barrier", terms.barrier());
      describeTurn(formula.turn());
      template.set("formula_inputs", CFormula.inputs(formula, model));
      template.set("apply_law", call("evaluate_formula", "x, &c, u"));
      template.set("fused", "");
    } else if (law instanceof ProgramForm program) {
      CProgram.describe(template, program, standard, barriers.capacity());
      template.set("apply_law", call("solve", "x, &c, u"));
      template.set("fused", "");
    } else {
      template.set("apply_law", call("correct", "x, &c, " + template.get("PREFIX") + "_GAIN, u"));
      describeDcp((TurningForm) law);
    }
    template.set("conditions", conditions);
  }

  /** A call whose arguments start with x, and before it any live data. */
  private String call(String function, String arguments) {
    return function + "(" + template.get("given") + arguments + ")";
  }

  private boolean usesDesired() {
    if (law instanceof ProgramForm program) {
      return program.followsDesired();
    }
    return !(law instanceof FormulaForm form) || form.law().terms().contains("r");
  }

  private void describeDcp(TurningForm dcp) {
    Turn turn =
        dcp.gain() == 0 ? new Turn.Fixed(List.of()) : Actuation.of(standard).turn(dcp.pairs());
    template.setNumber("gain", dcp.gain());
    describeTurn(turn);
    boolean fusable = !loop && !corrects && !converts && standard.model().barrierCount() > 0;
    template.set("fused", fusable && turn instanceof Turn.Fixed fixed ? fused(fixed, dcp) : "");
  }

  /** As on the JVM, straight-line code handles ordinary states, and the plain law the rest. */
  private CBlock fused(Turn.Fixed turn, TurningForm dcp) {
    ClosedForm form = new TurningLaw(turn).closedForm(model, standard);
    CBlock block = new CBlock(unused -> CBlock.literal(dcp.gain()));
    block.line("/* The law with no branch. Special cases go to plain_control. */");
    List<String> input = form.input().stream().map(block::value).toList();
    String inside = form.margin().is(0) ? "" : " && " + block.value(form.margin()) + " >= 0.0";
    CBlock valid = new CBlock();
    for (int j = 0; j < input.size(); j++) {
      valid.line("u[" + j + "] = " + input.get(j) + ";");
    }
    valid.line("return " + template.get("PREFIX") + "_OK;");
    block.nest("if (fabs(" + block.value(form.finite()) + ") <= DBL_MAX" + inside + ")", valid);
    return block;
  }

  private CBlock guarantee() {
    CBlock block = new CBlock();
    barriers.checkLowerOrders(block);
    if (!merged) {
      CBlock each = new CBlock();
      each.line("double gradient[N];");
      each.line("int rate;");
      each.line(
          "if (!(barrier(i, " + template.get("given") + "x, gradient, &rate) >= 0.0)) return 0;");
      block.nest("for (int i = 0; i < " + template.get("count") + "; i++)", each);
      block.line("return 1;");
    } else if (loop) {
      block.line("smooth_minimum h;");
      block.line(call("merge_barriers", "x, &h") + ";");
      block.line("return h.value >= 0.0;");
    } else {
      block.line("return " + block.value(terms.barrier()) + " >= 0.0;");
    }
    return block;
  }

  private void describeTurn(Turn turn) {
    template.set("fixed_turn", turn instanceof Turn.Fixed);
    template.set("moving_turn", turn instanceof Turn.Moving);
    if (turn instanceof Turn.Fixed fixed) {
      CBlock block = new CBlock();
      block.line("for (int j = 0; j < M; j++) wp[j] = 0.0;");
      for (Turn.Entry entry : fixed.entries()) {
        block.line(
            "wp[%s] += %s * v[%s];"
                .formatted(entry.row(), CBlock.literal(entry.value()), entry.column()));
      }
      template.set("assignments", block);
      return;
    }
    Turn.Moving moving = (Turn.Moving) turn;
    CBlock pairs = new CBlock();
    for (InputPairs.Pair pair : moving.pairs().pairs()) {
      pairs.line("turned[%s] = -v[%s];".formatted(pair.from(), pair.to()));
      pairs.line("turned[%s] = v[%s];".formatted(pair.to(), pair.from()));
    }
    CBlock matrix = new CBlock();
    List<List<Node>> g = model.inputMatrix();
    for (int i = 0; i < g.size(); i++) {
      matrix.assign("g[" + i + "]", g.get(i));
    }
    template.set("pairs", pairs);
    template.set("matrix", matrix);
    template.setNumber("orientation", moving.orientation());
    template.set("planar", moving.planar() ? 1 : 0);
    template.setNumber("tolerance", RowSpace.TOLERANCE);
  }
}
