package org.sidestep.internal.export;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.sidestep.Problems;
import org.sidestep.baselines.AdaptiveQp;
import org.sidestep.baselines.CbfQp;
import org.sidestep.baselines.ClfCbfQp;
import org.sidestep.baselines.RelativeQp;
import org.sidestep.control.Design;
import org.sidestep.control.Method;
import org.sidestep.control.Status;
import org.sidestep.internal.export.CompiledExport.CallResult;
import org.sidestep.internal.export.CompiledExport.Query;
import org.sidestep.scenario.Scenario;

/** The exported QPs against ojAlgo. With -Dexport.full=true it runs the long form, and reports. */
class ProgramExportTest {
  private static final boolean FULL = Boolean.getBoolean("export.full");
  private static final int STATES = FULL ? 10_000 : 400;

  @TempDir Path folder;

  static Stream<Named<Scenario>> scenarios() {
    Map<String, Scenario> all = new TreeMap<>(FULL ? Problems.unusual() : Map.of());
    Scenario.shippedNames().forEach(name -> all.put(name, Scenario.shipped(name)));
    all.put("everything", CExportTest.EVERYTHING);
    all.put("no barrier", planar("", "input_max = [1, inf]"));
    all.put("barn", Scenario.load(Path.of("../suites/barn/world-120.toml")));
    return all.entrySet().stream().map(entry -> Named.of(entry.getKey(), entry.getValue()));
  }

  @ParameterizedTest
  @MethodSource("scenarios")
  void agreesWithOjAlgo(Scenario scenario) throws Exception {
    for (Method method : List.of(new CbfQp(), new ClfCbfQp())) {
      if (Design.whyNotApplicable(scenario.problem(), method).isEmpty()) {
        compare(scenario, method, Precision.DOUBLE, STATES, 1e-8).assertAllBut(0);
      }
    }
  }

  @Test
  void exportsTheOtherPrograms() throws Exception {
    for (Method method : List.of(new RelativeQp(), new AdaptiveQp())) {
      compare(Scenario.shipped("pillars"), method, Precision.DOUBLE, STATES, 1e-8).assertAllBut(0);
    }
  }

  @Test
  void agreesInSinglePrecision() throws Exception {
    List<String> names = FULL ? Scenario.shippedNames() : List.of("pillars", "cruise");
    for (String name : names) {
      compare(Scenario.shipped(name), new CbfQp(), Precision.FLOAT, STATES, 1e-3)
          .assertAllBut(STATES / 400);
    }
  }

  static IntStream seeds() {
    return IntStream.range(0, FULL ? 40 : 4);
  }

  /** Up to 8 inputs and 80 planes, some repeated, with units from 1e-6 to 1e6 for each. */
  @ParameterizedTest
  @MethodSource("seeds")
  void agreesOnRandomProblemsInOtherUnits(int seed) throws Exception {
    SplittableRandom random = new SplittableRandom(seed);
    int m = random.nextInt(1, 9);
    double length = Math.pow(10, random.nextInt(-6, 7));
    double force = Math.pow(10, random.nextInt(-6, 7));
    StringBuilder table = new StringBuilder(Problems.each(m, "n#", ",") + ",d\n");
    for (int row = random.nextInt(1, 40); row > 0; row--) {
      double unit = Math.pow(10, random.nextInt(-6, 7));
      String line =
          random
                  .doubles(m, -1, 1)
                  .mapToObj(entry -> String.valueOf(unit * entry))
                  .collect(Collectors.joining(","))
              + ","
              + unit * length * random.nextDouble(0.1, 1)
              + "\n";
      table.append(line.repeat(random.nextInt(1, 3)));
    }
    String text =
        """
        states = [%s]
        inputs = [%s]
        [parameters]
        L = %s
        F = %s
        [system]
        dynamics = [%s]
        input_min = [%s]
        input_max = [%s]
        [stability]
        V = "%s"
        [[safety.barriers]]
        h = "d + %s"
        table = "planes.csv"
        [study]
        box = [%s]
        """
            .formatted(
                Problems.each(m, "'x#'", ","),
                Problems.each(m, "'u#'", ","),
                length,
                force,
                Problems.each(m, "'L*(u#/F + 0.3*sin(# + x1/L))'", ","),
                Problems.each(m, seed % 2 == 0 ? "'-F*#'" : "-inf", ","),
                Problems.each(m, "'F'", ","),
                Problems.each(m, "(x#/L - 2)^2", " + "),
                Problems.each(m, "n#*x#", " + "),
                Problems.each(m, "['-L', 'L']", ","));
    Scenario scenario = Scenario.parse(text, "random.toml", Map.of("planes.csv", table.toString()));
    Design relaxed = scenario.design(new ClfCbfQp()).with("p", force * force);
    for (Design design : List.of(scenario.design(new CbfQp()), relaxed)) {
      int states = FULL ? 1000 : 200;
      CompiledExport c = build(scenario, design, Precision.DOUBLE, FULL ? "-O2" : "-O0");
      // ojAlgo gives up at a few of these states, where only the JVM's own solver can judge.
      Agreement general = Agreement.of(c, design, Precision.DOUBLE, states, 1e-8);
      general.assertAllBut(states / 100);
      assertThat(general.differences()).allMatch(line -> line.contains("the JVM SOLVER_FAILED"));
      Agreement.of(c, design.with("solver", "kkt"), Precision.DOUBLE, states, 1e-8).assertAllBut(0);
    }
  }

  /** Tangents of the unit circle bound the input, so the answer is near the radial projection. */
  @ParameterizedTest
  @EnumSource(Precision.class)
  void staysWithinItsBoundAmongThousandsOfConstraints(Precision precision) throws Exception {
    String table =
        IntStream.range(0, 5000)
            .mapToObj(k -> 2 * Math.PI * k / 5000 + "\n")
            .collect(Collectors.joining("", "q\n", ""));
    String safety =
        "[safety]\nsharpness = 1e4\n[[safety.barriers]]\nh = '1 - x*cos(q) - y*sin(q)'\ntable = 't'";
    Scenario disc = Scenario.parse(planarText(safety, ""), "disc.toml", Map.of("t", table));
    List<Query> queries =
        IntStream.range(0, 50)
            .mapToObj(k -> query(0, 0, (2 + k) * Math.cos(k), (2 + k) * Math.sin(k)))
            .toList();
    List<CallResult> replies =
        build(disc, disc.design(new CbfQp()), precision, "-O2").call(queries);
    for (int k = 0; k < queries.size(); k++) {
      assertThat(replies.get(k).filterStatus()).isEqualTo(Status.OK);
      double[] u = replies.get(k).filtered();
      // The terms of a tangent add up to 2, and OK promises a fraction of that.
      double across = precision == Precision.FLOAT ? 4e-5 : 1e-6;
      assertThat(Math.hypot(u[0], u[1])).isCloseTo(1, within(across));
      // A side is 1.3e-3 long, and a float cannot tell it from the next few.
      double along = precision == Precision.FLOAT ? 1e-2 : 1e-3;
      assertThat(u).containsExactly(new double[] {Math.cos(k), Math.sin(k)}, within(along));
    }
  }

  @Test
  void givesAStatusWhenTheStepsRunOutOrNothingIsFeasible() throws Exception {
    // The conditions are u1 ≥ −x, u2 ≥ −y and u1 ≤ 2.
    Scenario corner =
        planar("[safety]\nh = ['x', 'y']", "input_min = [-9, 0.5]\ninput_max = [2, 9]");
    Design design = corner.design(new CbfQp());
    List<Query> queries = List.of(query(1, -2, -5, 1), query(1, -2, -5, 3), query(-3, 1, 0, 1));
    List<CallResult> whole = build(corner, design, Precision.DOUBLE, "-Os").call(queries);
    assertThat(whole)
        .extracting(CallResult::filterStatus)
        .containsExactly(Status.OK, Status.OK, Status.INFEASIBLE);
    assertThat(whole.get(0).filtered()).containsExactly(-1, 2);
    assertThat(whole.get(2).filtered()).containsExactly(0, 0.5);

    // One step for each active constraint, and one for the check.
    List<CallResult> cut =
        build(corner, design, Precision.DOUBLE, "-O3 -DMY_CBF_QP_MAX_STEPS=2").call(queries);
    assertThat(cut.get(0).filterStatus()).isEqualTo(Status.SOLVER_FAILED);
    assertThat(cut.get(0).filtered()).containsExactly(0, 0.5);
    assertThat(cut.get(1).filtered()).containsExactly(-1, 3);
  }

  @Test
  void needsNoHeapKeepsNoStateAndIsAlsoCpp() throws Exception {
    Scenario scenario = CExportTest.EVERYTHING;
    CompiledExport c = build(scenario, scenario.design(new CbfQp()), Precision.FLOAT, "-O2");
    c.assertCppWithNoHeapOrState();
    assertThat(c.files.get(c.prefix + ".h")).doesNotContain("ojalgo", "sharpness");
  }

  private static Query query(double x, double y, double first, double second) {
    return new Query(false, 0, new double[] {x, y}, new double[] {first, second});
  }

  private static Scenario planar(String safety, String system) {
    return Scenario.parse(planarText(safety, system), "my.toml");
  }

  private static String planarText(String safety, String system) {
    return """
        states = ['x', 'y']
        [system]
        dynamics = ['u1', 'u2']
        %s
        [stability]
        V = 'x^2 + y^2'
        %s
        [study]
        box = [[-4, 4], [-4, 4]]
        """
        .formatted(system, safety);
  }

  private Agreement compare(
      Scenario scenario, Method method, Precision precision, int states, double tolerance)
      throws Exception {
    Design design = scenario.design(method);
    CompiledExport c =
        build(scenario, design, precision, FULL || precision == Precision.FLOAT ? "-O2" : "-O0");
    Design reference =
        Design.of(design.problem().withCulling(false), design.method(), design.options())
            .with("solver", "ojalgo");
    Agreement found = Agreement.of(c, reference, precision, states, tolerance);
    if (FULL) {
      System.out.printf(
          "%s %s: largest error %.1e, %d differ, %d with no input%n",
          c.prefix,
          precision.type(),
          found.largest(),
          found.differences().size(),
          found.refusals());
    }
    return found;
  }

  private CompiledExport build(Scenario scenario, Design design, Precision precision, String flags)
      throws Exception {
    return new CompiledExport(
        folder, scenario, design, CExport.code(scenario, design, precision), flags);
  }
}
