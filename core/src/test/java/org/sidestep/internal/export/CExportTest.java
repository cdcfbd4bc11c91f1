package org.sidestep.internal.export;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.sidestep.InputException;
import org.sidestep.Problems;
import org.sidestep.control.Design;
import org.sidestep.dcp.Dcp;
import org.sidestep.dcp.DcpNaive;
import org.sidestep.internal.export.CompiledExport.CallResult;
import org.sidestep.internal.export.CompiledExport.Query;
import org.sidestep.model.SafeSet;
import org.sidestep.scenario.Scenario;

class CExportTest {
  private static final int STATES = 10_000;

  /** Time, a moving table of degree 2, unequal rates, a margin, a reference, weights and limits. */
  static final Scenario EVERYTHING =
      Scenario.parse(
          """
          states = ["x", "y", "vx", "vy"]
          inputs = ["ax", "ay"]
          [system]
          dynamics = ["vx", "vy", "ax", "ay - 1"]
          nominal = ["-x - 2*vx", "1 - y - 2*vy"]
          input_reference = ["0.1*vx", "1 + sin(t)"]
          input_weight = [4, 0.5]
          input_min = [-6, -5]
          input_max = [7, inf]
          [safety]
          sharpness = 3
          robust = [0, 0, 0.1, 0.2]
          [[safety.barriers]]
          h = "4 - vx"
          alpha = "h + h^3"
          [[safety.barriers]]
          h = "(x - cx - 0.1*t)^2 + (y - cy)^2 - radius^2"
          alpha = ["h", "2*h"]
          table = "discs.csv"
          [[safety.barriers]]
          h = "y + 4"
          [study]
          box = [[-5, 5], [-5, 5], [-3, 5], [-3, 3]]
          horizon = 10
          """,
          "everything.toml",
          Map.of("discs.csv", "cx,cy,radius,unused\n2,3,1,0\n-3,2,1.5,1\n1,-3,0.5,2\n"));

  @TempDir Path folder;

  static Stream<Named<Scenario>> scenarios() {
    Map<String, Scenario> all = new TreeMap<>(Problems.unusual());
    Scenario.shippedNames().forEach(name -> all.put(name, Scenario.shipped(name)));
    all.put("everything", EVERYTHING);
    return all.entrySet().stream().map(entry -> Named.of(entry.getKey(), entry.getValue()));
  }

  @ParameterizedTest
  @MethodSource("scenarios")
  void compilesStrictlyAndAgreesWithTheJvm(Scenario scenario) throws Exception {
    Design design = dcp(scenario);
    assertAgrees(build(scenario, design, Precision.DOUBLE), design, Precision.DOUBLE, 1e-10, 0);
  }

  /** Near a switch of status or a point where b = 0, rounding decides; those states are rare. */
  @ParameterizedTest
  @ValueSource(strings = {"circle", "cruise", "pillars", "moving rows", "kinks", "everything"})
  void agreesInSinglePrecisionWithNoDoubleArithmetic(String name) throws Exception {
    Scenario scenario =
        scenarios().filter(s -> s.getName().equals(name)).findFirst().orElseThrow().getPayload();
    Design design = dcp(scenario);
    CompiledExport c = build(scenario, design, Precision.FLOAT);
    assertThat(c.files.get(c.prefix + ".c")).doesNotContain("double", "DBL_");
    assertAgrees(c, design, Precision.FLOAT, 1e-3, STATES / 500);
  }

  @ParameterizedTest
  @ValueSource(strings = {"smooth", "turning", "unfiltered"})
  void exportsAFormula(String name) throws Exception {
    String system =
        name.equals("turning")
            ? "input_min = [-4, -4]\ninput_max = [3, 2]\ninput_weight = [2, 1]\n"
            : "";
    Scenario scenario =
        Problems.read(
            Problems.circleWith("[system]\n", "[system]\n" + system)
                + """

        [controllers.smooth]
        sigma = 0.1
        u = "r + b*(sqrt((F_h + dot(b, r))^2 + sigma*dot(b, b)^2) - F_h - dot(b, r)) / (2*dot(b, b))"
        [controllers.turning]
        k = 3
        u = "r + max(-F_h - dot(b, r), 0)/dot(b, b) * (b + k*w_p)"
        [controllers.unfiltered]
        u = "-F_l*a/(1 + V) + sign(h)*[x2, 1]"
        """);
    Design design =
        scenario.design(
            scenario.controllers().stream()
                .filter(m -> m.name().equals(name))
                .findFirst()
                .orElseThrow());
    CompiledExport c = build(scenario, design, Precision.DOUBLE);
    assertThat(c.prefix).isEqualTo("my_" + name);
    assertAgrees(c, design, Precision.DOUBLE, 1e-9, 0);
  }

  @Test
  void skipsFarBarriersAndAgreesWithEvaluatingThemAll() throws Exception {
    // A list of like formulas becomes a table too, and the wall is evaluated in every cell.
    String discs =
        Problems.each(120, "\"(x1 - 6*sin(#))^2 + (x2 - 4 - 5*cos(1.7*#))^2 - 0.04\"", ", ");
    Scenario scenario =
        Problems.read(
            Problems.circleWith(
                "\"x1^2 + (x2 - 4)^2 - 4\"", "[" + discs + ", \"x2 + 3\"]\nsharpness = 20"));
    Design design = dcp(scenario);
    CompiledExport c = build(scenario, design, Precision.DOUBLE);
    assertThat(c.files.get("my_dcp.c")).contains("cell_barriers", "[120][2]", "SINGLES = 1 ");
    Design everyBarrier =
        Design.of(scenario.problem().withCulling(false), design.method(), design.options());
    assertAgrees(c, everyBarrier, Precision.DOUBLE, 1e-10, 0);
  }

  @Test
  void refusesANumberThatAFloatCannotHold() {
    Scenario scenario =
        Problems.read(Problems.circleWith("x1^2 + (x2 - 4)^2 - 4", "1e60*(x1^2 + (x2 - 4)^2 - 4)"));
    assertThatThrownBy(() -> CExport.files(scenario, dcp(scenario), Precision.FLOAT))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("without --float");
  }

  @Test
  void aSafeStateCanBeOutsideTheGuarantee() throws Exception {
    // Two discs meet at (0.75, 3.661), where their smooth minimum is −ln 2/5.
    Scenario pocket = Scenario.shipped("pocket");
    double[] crevice = {0.75, 3.68};
    assertThat(SafeSet.of(pocket.problem()).value(crevice)).isPositive();
    List<Query> queries =
        Stream.of(crevice, new double[] {0.75, 4}).map(x -> new Query(false, 0, x, x)).toList();
    assertThat(build(pocket, dcp(pocket), Precision.DOUBLE).call(queries))
        .extracting(CallResult::guaranteed)
        .containsExactly(false, true);
  }

  @Test
  void theVectorsHoldTheCodesAnswers() throws Exception {
    Design design = dcp(EVERYTHING);
    CompiledExport c =
        new CompiledExport(folder, EVERYTHING, design, CExport.files(EVERYTHING, design), "-O0");
    List<String> lines =
        Objects.requireNonNull(c.files.get("everything_dcp_vectors.csv")).lines().toList();
    assertThat(lines)
        .hasSize(201)
        .startsWith(
            "t,x1,x2,x3,x4,status,u1,u2,desired1,desired2,filter_status,filtered1,filtered2");
    Agreement.withVectors(c, 1e-10).assertAllBut(0);
  }

  @Test
  void hostileNamesStayInComments() throws Exception {
    String text =
        Problems.ball(List.of("[1, 0, 0]", "[0, 1, 0]", "[0, 0, 1]"))
            .source()
            .replace("x1", "int")
            .replace("x2", "double")
            .replace("x3", "θ");
    String name = "name = \"a */ #error ${prefix} /*/ ??/\\n\\u202E*\\\\\\n/ \\\\\"\n";
    Scenario scenario = Scenario.parse(name + text, "3 é*.toml");
    assertThat(build(scenario, dcp(scenario), Precision.FLOAT).files.get("scenario_3_e_dcp.h"))
        .contains("x[1] is double", "x[2] is θ", "${prefix}");
  }

  @Test
  void needsNoHeapKeepsNoStateAndIsAlsoCpp() throws Exception {
    build(EVERYTHING, dcp(EVERYTHING), Precision.DOUBLE).assertCppWithNoHeapOrState();
  }

  private static Design dcp(Scenario scenario) {
    return Design.whyNotApplicable(scenario.problem(), new Dcp()).isPresent()
        ? scenario.design(new DcpNaive())
        : scenario.design(new Dcp()).with("k", -7.5);
  }

  private CompiledExport build(Scenario scenario, Design design, Precision precision)
      throws Exception {
    return new CompiledExport(
        folder, scenario, design, CExport.code(scenario, design, precision), "-O0");
  }

  private static void assertAgrees(
      CompiledExport c, Design design, Precision precision, double tolerance, int exceptions)
      throws Exception {
    Agreement.of(c, design, precision, STATES, tolerance).assertAllBut(exceptions);
  }
}
