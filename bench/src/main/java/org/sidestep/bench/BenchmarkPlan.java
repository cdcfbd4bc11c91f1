package org.sidestep.bench;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.commons.math3.util.MathArrays;
import org.sidestep.bench.BenchRequest.TimedMethods;
import org.sidestep.bench.jmh.TimedTask.TimedCode;
import org.sidestep.bench.loop.HandWrittenDcp;
import org.sidestep.control.Controller;
import org.sidestep.control.Guarantee;
import org.sidestep.control.SafetyFilter;
import org.sidestep.internal.export.law.Exportable;
import org.sidestep.internal.numeric.Vectors;
import org.sidestep.internal.plugin.PluginGuard;
import org.sidestep.internal.text.Decimals;
import org.sidestep.results.timing.Latency;
import org.sidestep.results.timing.Timing.Group;
import org.sidestep.scenario.Scenario;
import org.sidestep.sweep.Starts;

/** Decides what a run times, and which rows share a JVM. One thread only. */
final class BenchmarkPlan {
  static final String EXPORTED = "exported C";
  static final double SYNTHETIC_GAIN = 15;

  private static final List<Integer> DISTANCE_EXPONENTS = List.of(-100, -30, -6, 0, 3, 6);
  private static final List<Double> GAINS = List.of(-15.0, 0.001, 15.0, 1e6);

  private static final int SWEEP_STARTS = 64;

  /** Two rows of one JVM whose times are to be compared. */
  record PlannedRatio(String meaning, PlannedRow top, PlannedRow bottom) {}

  final List<BenchmarkCase> cases = new ArrayList<>();
  final List<PlannedRatio> ratios = new ArrayList<>();
  final List<String> skipped = new ArrayList<>();

  /** The DCP method that is studied in depth, if one was chosen. */
  final Optional<TimedMethod> dcp;

  private final boolean quick;
  private final Predicate<String> wanted;
  private final Scenario scenario;
  private final List<double[]> mix;

  BenchmarkPlan(BenchRequest request, Predicate<String> wanted) {
    this.wanted = wanted;
    quick = request.quick();
    scenario = request.main().scenario();
    mix = new TimingStates(scenario.problem()).mix();
    List<TimedMethod> methods = usable(request.main(), mix);
    dcp =
        methods.stream()
            .filter(m -> m.promises(Guarantee.DCP_LAW))
            .min(Comparator.comparing(m -> !m.turns()));
    String rival =
        methods.stream()
            .filter(BenchmarkPlan::relaxesTheClfCondition)
            .map(TimedMethod::label)
            .findFirst()
            .orElse("");
    List<TimedMethod> rivals = methods.stream().filter(m -> m.label().equals(rival)).toList();
    List<TimedMethod> studied = Stream.concat(dcp.stream(), rivals.stream()).toList();

    List<PlannedRow> compared = comparedCalls(rivals);
    methods.stream()
        .filter(BenchmarkPlan::isClosedFormCbfQp)
        .findFirst()
        .ifPresent(m -> compared.addAll(formulaAgainst(m)));
    add("compared calls", compared, 4, 0.25);
    List<PlannedRow> calls = new ArrayList<>();
    methods.stream()
        .filter(m -> compared.stream().noneMatch(row -> row.method().equals(m)))
        .forEach(m -> calls.add(PlannedRow.call(m, mix)));
    add("other calls", calls, 1, 0.06);
    for (TimedMethods extra : request.extras()) {
      List<double[]> states = new TimingStates(extra.scenario().problem()).mix();
      add(
          "calls on " + extra.id(),
          usable(extra, states).stream().map(m -> PlannedRow.call(m, states)).toList(),
          1,
          0.04);
    }
    add("classes of state", classes(studied), 3, 0.03);
    dcp.ifPresent(m -> latency(PlannedRow.call(m, mix).replacedBy(Latency.FLOOR, TimedCode.EMPTY)));
    studied.forEach(m -> latency(PlannedRow.call(m, mix)));
    dcp.ifPresent(m -> add("sweeps", sweeps(m), 3, 0.3));
    add(
        "runs of the rival",
        quick ? List.of() : rivals.stream().map(this::trajectories).toList(),
        1,
        0.3);
    SizeRows sizes = new SizeRows(quick, wanted, ratios::add);
    dcp.ifPresent(m -> add("clutter", sizes.clutter(m), 3, 0.1));
    Optional<TimedMethod> qp =
        methods.stream()
            .filter(m -> isClosedFormCbfQp(m) && m.design().method() instanceof Exportable)
            .findFirst();
    dcp.ifPresent(m -> add("guard", new GuardRows(wanted, ratios::add).rows(m, qp), 3, 0.1));
    add(
        "growth",
        studied.stream()
            .filter(m -> !m.usesGeneralSolver() && (!quick || m.solver().isEmpty()))
            .flatMap(sizes::growth)
            .toList(),
        2,
        0.03);
    if (dcp.isEmpty()) {
      skipped.add("Yardsticks: no DCP method was among those chosen.");
    }
  }

  /** The QP that DCP replaces: a safety filter with a relaxed CLF condition. */
  private static boolean relaxesTheClfCondition(TimedMethod method) {
    return !method.solver().isEmpty()
        && method.promises(Guarantee.FEASIBILITY)
        && !method.promises(Guarantee.CLF_DECREASE)
        && method.design().controller() instanceof SafetyFilter;
  }

  private static boolean isClosedFormCbfQp(TimedMethod method) {
    return !method.solver().isEmpty()
        && !method.usesGeneralSolver()
        && method.promises(Guarantee.CLF_DECREASE);
  }

  /** A built-in closed form beside the same law as a user's formula, where they are the same. */
  private List<PlannedRow> formulaAgainst(TimedMethod builtIn) {
    PlannedRow row = PlannedRow.call(builtIn, mix);
    Optional<TimedMethod> formula =
        PluginGuard.orElse(
            () ->
                Optional.of(SyntheticScenarios.cbfQpFormula(scenario))
                    .filter(m -> givesSameInputs(builtIn, m.controller())),
            notWritable -> Optional.empty());
    if (formula.isEmpty()) {
      return List.of();
    }
    PlannedRow written =
        new PlannedRow("call", Group.YARDSTICK, formula.get(), TimedCode.CALL, "", 0, mix);
    return List.of(ratio("the cost of writing a law as a formula", written, row), written);
  }

  private List<TimedMethod> usable(TimedMethods selection, List<double[]> states) {
    List<TimedMethod> usable = new ArrayList<>();
    for (TimedMethod method : TimedMethod.of(selection)) {
      String title = method.scenario().id() + " " + method.name();
      method
          .fault(states)
          .ifPresentOrElse(
              why -> skipped.add(title + " failed: " + why + "."), () -> usable.add(method));
    }
    return usable;
  }

  private List<PlannedRow> comparedCalls(List<TimedMethod> rivals) {
    List<PlannedRow> rows = new ArrayList<>();
    Optional<PlannedRow> own = dcp.map(method -> PlannedRow.call(method, mix));
    own.ifPresent(
        row -> {
          rows.add(row.replacedBy("empty loop", TimedCode.EMPTY));
          if (isHandWrittenLaw(row.method())) {
            rows.add(
                ratio(
                    "the cost of generated code and its checks",
                    row,
                    row.replacedBy("hand-written Java", TimedCode.HAND_WRITTEN)));
          } else {
            skipped.add("The hand-written Java: it is the law of dcp on circle, and not this one.");
          }
          rows.add(row);
          rows.add(
              ratio(
                  "the JVM against a C compiler",
                  row,
                  row.replacedBy(EXPORTED, TimedCode.EXPORTED_C)));
        });
    List<PlannedRow> solvers =
        rivals.stream()
            .sorted(Comparator.comparing(TimedMethod::usesGeneralSolver))
            .map(m -> PlannedRow.call(m, mix))
            .toList();
    rows.addAll(solvers);
    if (own.isPresent() && solvers.size() == 2) {
      ratio("the whole gain over a QP solver", solvers.get(1), own.get());
      ratio("the part that any closed form gives", solvers.get(1), solvers.get(0));
      ratio("the part that is DCP's own", solvers.get(0), own.get());
    }
    return rows;
  }

  /** Plans a ratio, and returns its denominator. */
  private PlannedRow ratio(String meaning, PlannedRow top, PlannedRow bottom) {
    ratios.add(new PlannedRatio(meaning, top, bottom));
    return bottom;
  }

  /** The hand-written law is a yardstick only if it gives the same inputs, so that is checked. */
  private boolean isHandWrittenLaw(TimedMethod method) {
    return method.turns()
        && mix.get(0).length == 2
        && scenario.problem().model().inputs() == 2
        && givesSameInputs(method, new HandWrittenDcp(method.design()));
  }

  private boolean givesSameInputs(TimedMethod method, Controller other) {
    Controller own = method.controller();
    double[] u = new double[scenario.problem().model().inputs()];
    double[] v = new double[u.length];
    return mix.stream()
        .allMatch(
            x ->
                own.control(x, u) == other.control(x, v)
                    && MathArrays.distance(u, v) <= 1e-9 * Vectors.norm(u));
  }

  private List<PlannedRow> classes(List<TimedMethod> studied) {
    List<TimedMethod> methods =
        studied.stream()
            .filter(m -> isWanted("states", scenario.id(), m) || isWanted("states", "saddle", m))
            .toList();
    List<PlannedRow> rows = new ArrayList<>();
    if (methods.isEmpty()) {
      return rows;
    }
    TimingStates states = new TimingStates(scenario.problem());
    Map<String, List<double[]>> sets = states.byActiveSet();
    List<List<double[]>> spheres =
        DISTANCE_EXPONENTS.stream().map(power -> states.atDistance(Math.pow(10, power))).toList();
    for (TimedMethod method : methods) {
      rows.addAll(activeSets(method, mix, sets));
      for (int i = 0; i < spheres.size(); i++) {
        int power = DISTANCE_EXPONENTS.get(i);
        if (!spheres.get(i).isEmpty()) {
          String variant = power == 0 ? "distance 1" : "distance 1e" + power;
          rows.add(
              stateClass(Group.MAGNITUDE, method, variant, Math.pow(10, power), spheres.get(i)));
        }
      }
      for (double k : method.turns() ? GAINS : List.<Double>of()) {
        rows.add(stateClass(Group.GAIN, method.withGain(k), "k = " + Decimals.format(k), k, mix));
      }
    }
    if (sets.size() < TimingStates.ACTIVE_SETS.size()) {
      skipped.add(
          "Active sets: "
              + scenario.id()
              + " reaches "
              + sets.size()
              + " of the 4, so all are timed on saddle, which is circle with the drift (x1, -3 x2).");
      Scenario saddle = SyntheticScenarios.saddle();
      TimingStates others = new TimingStates(saddle.problem());
      List<double[]> otherMix = others.mix();
      Map<String, List<double[]>> four = others.byActiveSet();
      methods.stream()
          .filter(m -> !quick || m.solver().isEmpty())
          .forEach(m -> rows.addAll(activeSets(moved(m, saddle), otherMix, four)));
    }
    return rows;
  }

  private static List<PlannedRow> activeSets(
      TimedMethod method, List<double[]> mix, Map<String, List<double[]>> sets) {
    String prefix = method.scenario().id() + ": ";
    List<PlannedRow> rows = new ArrayList<>();
    rows.add(stateClass(Group.ACTIVE_SET, method, prefix + "shuffled mix", 0, mix));
    sets.forEach((name, x) -> rows.add(stateClass(Group.ACTIVE_SET, method, prefix + name, 0, x)));
    return rows;
  }

  private static PlannedRow stateClass(
      Group group, TimedMethod method, String variant, double size, List<double[]> states) {
    return new PlannedRow("states", group, method, TimedCode.CALL, variant, size, states);
  }

  private void latency(PlannedRow call) {
    PlannedRow row =
        new PlannedRow("latency", call.group(), call.method(), call.code(), "", 0, mix);
    if (wanted.test(row.name())) {
      cases.add(new BenchmarkCase(row.name(), List.of(row), 1, 0.4, true));
    }
  }

  private PlannedRow trajectories(TimedMethod method) {
    List<double[]> starts = Starts.toDraw(scenario.problem(), scenario.study());
    return new PlannedRow(
        "runs",
        Group.TRAJECTORY,
        method,
        TimedCode.RUNS,
        "mean of " + Decimals.count(starts.size(), "start"),
        0,
        starts);
  }

  private List<PlannedRow> sweeps(TimedMethod method) {
    List<double[]> starts = new TimingStates(scenario.problem()).starts(SWEEP_STARTS);
    IntFunction<PlannedRow> sweep =
        threads ->
            new PlannedRow(
                "runs",
                Group.SWEEP,
                method,
                TimedCode.RUNS,
                Decimals.count(threads, "thread"),
                threads,
                starts);
    PlannedRow single = sweep.apply(1);
    List<PlannedRow> rows = new ArrayList<>(List.of(trajectories(method)));
    int cores = Runtime.getRuntime().availableProcessors();
    if (cores > 1) {
      rows.add(ratio("a sweep on one thread against all", single, sweep.apply(cores)));
    }
    rows.add(single);
    if (isHandWrittenLaw(method) && scenario.study().hold() == 0) {
      rows.add(
          ratio(
              "a sweep against the integrator alone",
              single,
              single.replacedBy("bare Hipparchus", TimedCode.BARE_RUNS)));
    }
    return rows;
  }

  private static TimedMethod moved(TimedMethod method, Scenario other) {
    return method.on(other).withGain(SYNTHETIC_GAIN);
  }

  private boolean isWanted(String topic, String scenario, TimedMethod method) {
    return wanted.test(PlannedRow.name(topic, scenario, method));
  }

  /** Adds a JVM for the rows that the user wants. A quick run has two rounds at most. */
  private void add(String name, List<PlannedRow> all, int rounds, double seconds) {
    List<PlannedRow> rows = all.stream().filter(row -> wanted.test(row.name())).toList();
    if (!rows.isEmpty()) {
      cases.add(
          new BenchmarkCase(name, rows, quick ? Math.min(rounds, 2) : rounds, seconds, false));
    }
  }
}
