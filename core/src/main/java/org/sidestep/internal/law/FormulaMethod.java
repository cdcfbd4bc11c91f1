package org.sidestep.internal.law;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.WeakHashMap;
import org.jspecify.annotations.Nullable;
import org.sidestep.control.Controller;
import org.sidestep.control.Option;
import org.sidestep.control.Options;
import org.sidestep.control.Requirement;
import org.sidestep.internal.algebra.Graph;
import org.sidestep.internal.algebra.Node;
import org.sidestep.internal.binding.FormulaLaw;
import org.sidestep.internal.compile.CompiledModel;
import org.sidestep.internal.compile.FusedLawCompiler;
import org.sidestep.internal.export.law.Exportable;
import org.sidestep.internal.export.law.ExportedLaw;
import org.sidestep.internal.kernel.FusedLaw;
import org.sidestep.internal.kernel.Kernel;
import org.sidestep.internal.known.KnownFormula;
import org.sidestep.internal.live.LiveModel;
import org.sidestep.internal.symbolic.SymbolicConditions;
import org.sidestep.internal.symbolic.SymbolicModel;
import org.sidestep.internal.turning.Actuation;
import org.sidestep.internal.turning.Turn;
import org.sidestep.model.Enforcement;
import org.sidestep.model.Model;
import org.sidestep.model.Problem;

/**
 * The method of a {@code [controllers.NAME]} table. It is fused with the model as DCP is. Threads
 * may share it.
 */
public final class FormulaMethod implements Exportable, KnownFormula {
  private final FormulaLaw law;
  private final Set<String> terms;
  private final Map<Model, Kernel> kernels = Collections.synchronizedMap(new WeakHashMap<>());

  /** The formula's kernel on live data; null if it is compiled from each problem's formulas. */
  private final @Nullable Kernel live;

  private FormulaMethod(FormulaLaw law, @Nullable Kernel live) {
    this.law = law;
    this.live = live;
    terms = law.terms();
  }

  public static FormulaMethod of(FormulaLaw law) {
    return new FormulaMethod(law, null);
  }

  /** This method for the problems of one live model, and for its thread. */
  public FormulaMethod on(LiveModel model) {
    return new FormulaMethod(
        law, model.kernel(symbolic -> FormulaController.compile(law, symbolic)));
  }

  FormulaLaw law() {
    return law;
  }

  @Override
  public ExportedLaw exportedLaw(Problem problem, Options options) {
    return new ExportedLaw.FormulaForm(
        law, turn(problem), Arrays.stream(arguments(options)).boxed().toList());
  }

  @Override
  public List<Node> ownExpressions(Problem problem, SymbolicModel model, Options options) {
    if (CompiledModel.of(problem).orElseThrow().hasLoops()
        || !(turn(problem) instanceof Turn.Fixed fixed)) {
      return List.of();
    }
    Map<String, List<Node>> values =
        new FusedFormula(law, fixed).values(SymbolicConditions.of(model, problem));
    BitSet marked = new BitSet();
    values.values().forEach(term -> term.forEach(entry -> Graph.needed(entry, marked)));
    values.keySet().retainAll(terms);
    Map<String, Node> numbers = new HashMap<>();
    for (String name : law.options().keySet()) {
      numbers.put(name, model.graph().constant(options.number(name)));
    }
    return law.bind(model.scalars(), values, numbers).stream()
        .flatMap(input -> Graph.needed(input, marked).stream())
        .toList();
  }

  /** The values of the options, in the order of the law's arguments. */
  private double[] arguments(Options options) {
    return law.options().keySet().stream().mapToDouble(options::number).toArray();
  }

  /** The rule for w_p, which is that of {@code dcp} with its first pairing. */
  Turn turn(Problem problem) {
    return uses("w_p") ? Actuation.of(problem).turn(Option.AUTO) : new Turn.Fixed(List.of());
  }

  private boolean uses(String... names) {
    return Arrays.stream(names).anyMatch(terms::contains);
  }

  @Override
  public String name() {
    return law.name();
  }

  @Override
  public String description() {
    return "the scenario's formula u = " + law.text().strip().replaceAll("\\s+", " ");
  }

  @Override
  public List<Option> options() {
    return law.options().entrySet().stream()
        .map(option -> Option.number(option.getKey(), option.getValue(), "a number in the formula"))
        .toList();
  }

  @Override
  public Set<Requirement> needs() {
    Set<Requirement> needs = EnumSet.noneOf(Requirement.class);
    if (uses("V", "a", "F_l")) {
      needs.add(Requirement.LYAPUNOV_FUNCTION);
    }
    if (uses("h", "b", "F_h", "w_p")) {
      needs.add(Requirement.BARRIER);
    }
    return needs;
  }

  @Override
  public Optional<String> whyNotApplicable(Problem problem) {
    if (live == null && CompiledModel.of(problem).isEmpty()) {
      return Optional.of("a formula needs the model and the input reference as formulas too");
    }
    return uses("w_p") && Actuation.of(problem).rank() < 2
        ? Optional.of("it uses w_p, and turning needs rank G ≥ 2")
        : Optional.empty();
  }

  @Override
  public Enforcement enforcement() {
    return Enforcement.SMOOTH_MINIMUM;
  }

  @Override
  public Controller controller(Problem problem, Options options) {
    double[] arguments = arguments(options);
    Turn turn = turn(problem);
    FusedLaw fused =
        turn instanceof Turn.Fixed fixed
            ? FusedLawCompiler.of(problem, enforcement(), new FusedFormula(law, fixed), arguments)
            : FusedLaw.NONE;
    Kernel plain =
        live != null
            ? live
            : kernels.computeIfAbsent(
                problem.model(),
                unused ->
                    FormulaController.compile(
                        law, CompiledModel.of(problem).orElseThrow().symbolic()));
    return uses("r")
        ? new FormulaController.FormulaFilter(problem, fused, plain, turn, arguments)
        : new FormulaController(problem, fused, plain, turn, arguments);
  }
}
