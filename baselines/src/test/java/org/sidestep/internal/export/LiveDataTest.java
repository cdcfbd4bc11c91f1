package org.sidestep.internal.export;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sidestep.Allocations;
import org.sidestep.InputException;
import org.sidestep.Problems;
import org.sidestep.control.Controller;
import org.sidestep.control.Design;
import org.sidestep.control.Method;
import org.sidestep.control.SafetyFilter;
import org.sidestep.control.Status;
import org.sidestep.control.SwitchingController;
import org.sidestep.internal.box.Boxes;
import org.sidestep.internal.box.ProbeStates;
import org.sidestep.internal.export.CompiledExport.CallResult;
import org.sidestep.internal.export.CompiledExport.Query;
import org.sidestep.live.LiveData;
import org.sidestep.scenario.Scenario;

/** Live data, in Java and in C, against a scenario that has the same data written in. */
class LiveDataTest {
  /** The file's zeros hide the time, and its columns are not in the order of the formula. */
  private static final String RICH =
      """
      states = ["x", "y", "vx", "vy"]
      inputs = ["ax", "ay"]
      [parameters]
      gx = 0
      mass = 1
      gain = 1
      wind = 0
      weight = "2*mass"
      [definitions]
      error = "x - gx"
      [system]
      dynamics = ["vx", "vy", "ax/mass + wind*sin(t)", "(ay - weight)/mass"]
      input_reference = [0, "weight"]
      input_weight = [4, 0.5]
      input_min = [-30, -20]
      input_max = [30, inf]
      live = ["gx", "mass", "gain", "wind"]
      [stability]
      V = "error^2 + error*vx + vx^2 + y^2 + y*vy + vy^2"
      alpha = "gain*V"
      [safety]
      sharpness = 3
      robust = [0, 0, 0.1, 0.2]
      [[safety.barriers]]
      name = "disc"
      h = "(x - cx - speed*t)^2 + (y - cy)^2 - radius^2"
      alpha = ["gain*h", "2*h"]
      table = "discs"
      live = 6
      [[safety.barriers]]
      h = "4 + gx - vx"
      alpha = "h + h^3"
      [[safety.barriers]]
      h = "y + depth"
      table = "floors"
      [[safety.barriers]]
      name = "wall"
      h = "[x + reach, reach - x]"
      table = "walls"
      live = 2
      [controllers.mine]
      u = "r + gain*max(-F_h - dot(b, r), 0)/dot(b, b) * b"
      [study]
      box = [[-5, 5], [-5, 5], [-3, 3], [-3, 3]]
      horizon = 10
      """;

  private static final String PLANAR =
      """
      states = ["x", "y"]
      [parameters]
      gx = 0
      [system]
      dynamics = ["u1", "u2"]
      goal = { x = "gx", y = 0 }
      input_min = [-9, -9]
      input_max = [9, 9]
      live = ["gx"]
      [stability]
      V = "((x - gx)^2 + y^2) / 2"
      [safety]
      alpha = "h + h^3"
      [[safety.barriers]]
      name = "tree"
      h = "norm([x - cx, y - cy]) - 1"
      table = "trees"
      live = 2
      [study]
      box = [[-5, 5], [-5, 5]]
      """;

  private static final double[][] NONE = {};

  @TempDir Path folder;

  private static Scenario rich(String text, double[][] discs, double[][] walls) {
    return Scenario.parse(
        text,
        "rich.toml",
        Map.of(
            "discs", csv("radius,cy,cx,speed", discs),
            "floors", "depth\n6\n7\n",
            "walls", csv("reach", walls)));
  }

  private static Scenario planar(String text) {
    return Scenario.parse(text, "planar.toml", Map.of("trees", "cx,cy\n0,3\n"));
  }

  private static String csv(String header, double[][] rows) {
    return Arrays.stream(rows)
        .map(row -> Arrays.toString(row).replaceAll("[\\[\\] ]", ""))
        .collect(Collectors.joining("\n", header + "\n", "\n"));
  }

  private static Design design(Scenario scenario, String name) {
    Design design =
        scenario.design(
            Stream.concat(Method.installed().stream(), scenario.controllers().stream())
                .filter(method -> method.name().equals(name))
                .findFirst()
                .orElseThrow());
    Map<String, String> options = design.options().values();
    design = options.containsKey("solver") ? design.with("solver", "kkt") : design;
    design = options.containsKey("lookahead") ? design.with("lookahead", 3) : design;
    return options.containsKey("k") ? design.with("k", name.equals("dcp") ? 2 : 0) : design;
  }

  private CompiledExport build(Scenario scenario, Design design, Precision precision, String flags)
      throws Exception {
    return new CompiledExport(
        folder, scenario, design, CExport.code(scenario, design, precision), flags);
  }

  @ParameterizedTest
  @ValueSource(strings = {"dcp", "cbf-qp", "clf-cbf-qp", "mine"})
  void agreesWithTheSameDataWrittenIn(String method) throws Exception {
    Scenario scenario = rich(RICH, new double[][] {{1, 3, 2, 0}}, new double[][] {{8}});
    Design design = design(scenario, method);
    CompiledExport c = build(scenario, design, Precision.DOUBLE, "-O0");
    LiveData live = LiveData.of(design);
    SplittableRandom random = new SplittableRandom(1);
    for (int count : new int[] {6, 2}) {
      List<String> names = List.of("gx", "mass", "gain", "wind");
      double[] values = random.doubles(names.size(), 0.5, 2).toArray();
      double[][] discs = new double[count][];
      Arrays.setAll(discs, i -> random.doubles(4, -4, 4).toArray());
      Arrays.stream(discs).forEach(disc -> disc[0] /= 4);
      double[][] walls = count == 6 ? new double[][] {{6}} : new double[][] {{7}, {5.5}};
      Scenario written =
          rich(RICH.replaceAll("(?m)^live = .*", ""), discs, walls)
              .withParameters(
                  IntStream.range(0, values.length)
                      .boxed()
                      .collect(Collectors.toMap(names::get, k -> values[k])));
      Design fixed = design(written, method);
      c.give(values, discs, walls);
      Agreement found = Agreement.of(c, fixed, Precision.DOUBLE, 300, 1e-8);
      found.assertAllBut(0);
      assertThat(found.refusals()).isLessThan(150);

      IntStream.range(0, values.length).forEach(k -> live.set(names.get(k), values[k]));
      live.setRows("disc", discs, count);
      live.setRows("wall", walls, walls.length);
      Controller expected = fixed.controller();
      double[] u = new double[2];
      double[] v = new double[2];
      for (double[] z : ProbeStates.in(Boxes.solid(fixed.autonomous().problem()), 300)) {
        double[] x = Arrays.copyOf(z, 4);
        assertThat(live.controller().control(z[4], x, u)).isEqualTo(expected.control(z[4], x, v));
        assertThat(Agreement.error(u, v)).isLessThan(1e-8);
        assertThat(live.isInsideGuarantee(z[4], x)).isEqualTo(fixed.isInsideGuarantee(z[4], x));
      }
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"dcp", "cbf-qp", "dcp-escape"})
  void badDataIsAStatusAndNoRowsAreNoObstacle(String method) throws Exception {
    Scenario scenario = planar(PLANAR);
    Design design = design(scenario, method);
    CompiledExport c = build(scenario, design, Precision.FLOAT, "-O2");
    c.assertCppWithNoHeapOrState();
    LiveData live = LiveData.of(design);
    double[] x = {4, 2};
    double[] u = {1, 1};
    List<Query> at = List.of(new Query(true, 0, x, new double[2]));
    int badCount = 5;
    int notFinite = 3;
    assertThat(c.call(at).get(0).statusCode()).as("before any rows").isEqualTo(badCount);
    assertThat(live.controller().control(x, u)).isEqualTo(Status.NOT_FINITE);

    double[] far = {50, 50};
    List<double[][]> tables =
        List.of(
            new double[][] {far, far, far},
            new double[][] {far, {Double.NaN, 50}},
            new double[][] {far, {50, Double.POSITIVE_INFINITY}},
            new double[][] {far});
    for (int i = 0; i < tables.size(); i++) {
      double gx = i == 3 ? Double.NaN : 2;
      c.give(new double[] {gx}, tables.get(i));
      CallResult reply = c.call(at).get(0);
      assertThat(reply.statusCode()).isEqualTo(i == 0 ? badCount : notFinite);
      assertThat(reply.u()).containsExactly(0, 0);
      assertThat(reply.guaranteed()).isFalse();
      assertThat(live.set("gx", gx)).isEqualTo(i != 3);
      assertThat(live.setRows("tree", tables.get(i), tables.get(i).length)).isEqualTo(i == 3);
      assertThat(live.controller().control(x, u)).isEqualTo(Status.NOT_FINITE);
      assertThat(u).containsExactly(0, 0);
      assertThat(live.isInsideGuarantee(0, x)).isFalse();
    }

    // The min-norm input is −(x − goal)/2.
    double[] free = {-1, -1};
    c.give(new double[] {2}, NONE);
    assertThat(c.call(at).get(0).u()).containsExactly(free, within(1e-6));
    assertThat(c.call(at).get(0).guaranteed()).isTrue();
    live.set("gx", 2);
    live.setRows("tree", NONE, 0);
    assertThat(live.controller().control(x, u)).isEqualTo(Status.OK);
    assertThat(u).containsExactly(free, within(1e-14));
    assertThat(live.isInsideGuarantee(0, x)).isTrue();

    double[][] rows = {{2, 1}, {-3, 3}};
    Allocations.assertNone(
        ProbeStates.in(scenario.problem().region(), 200),
        state -> {
          live.set("gx", state[1]);
          live.setRows("tree", rows, 2);
          live.controller().control(state, u);
        });
  }

  @Test
  void escapeGoesToALiveGoalAndStopsFollowingWhenTheRowsGo() throws Exception {
    Scenario scenario = planar(PLANAR);
    Design design = design(scenario, "dcp-escape");
    // The way to the goal leads into the notch between these.
    double[][] rows = {{4.05, 3}, {5.95, 3.1}};
    CompiledExport c = build(scenario, design, Precision.DOUBLE, "-O0");
    c.give(new double[] {5}, rows);
    List<CallResult> run = c.drive(new double[] {4.9, 6}, 3000, 0.01);
    LiveData live = LiveData.of(design);
    live.set("gx", 5);
    live.setRows("tree", rows, 2);
    double[] u = new double[2];
    for (CallResult tick : run) {
      assertThat(live.controller().control(tick.x(), u)).isEqualTo(Status.OK);
      assertThat(u).containsExactly(tick.u(), within(1e-8));
    }
    assertThat(run.get(run.size() - 1).x()).containsExactly(new double[] {5, 0}, within(0.01));

    SwitchingController escape = (SwitchingController) live.controller();
    escape.reset();
    double[] stalled = run.stream().filter(tick -> tick.mode() == 1).findFirst().orElseThrow().x();
    escape.control(stalled, u);
    assertThat(escape.mode()).isEqualTo(1);
    live.setRows("tree", NONE, 0);
    escape.control(stalled, u);
    assertThat(u)
        .containsExactly(new double[] {(5 - stalled[0]) / 2, -stalled[1] / 2}, within(1e-12));
  }

  @Test
  void oneBuildCrossesEveryBarnWorld() throws Exception {
    Path suite = Path.of("../suites/barn");
    String text =
        Files.readString(suite.resolve("world-000.toml"))
            .replace("table =", "name = \"tree\"\nlive = 400\ntable =");
    Scenario scenario = Scenario.parse(text, suite.resolve("barn.toml").toString());
    CompiledExport c = build(scenario, design(scenario, "dcp-escape"), Precision.DOUBLE, "-O2");
    for (int world = 0; world < 300; world += 6) {
      double[][] trees =
          Files.readAllLines(suite.resolve("world-%03d.csv".formatted(world))).stream()
              .skip(1)
              .map(
                  line -> Stream.of(line.split(",", -1)).mapToDouble(Double::parseDouble).toArray())
              .toArray(double[][]::new);
      c.give(new double[0], trees);
      List<CallResult> run = c.drive(new double[] {-2.25, 3}, 4000, 0.005);
      List<CallResult> before =
          run.stream()
              .takeWhile(tick -> Math.hypot(tick.x()[0] + 2.25, tick.x()[1] - 13) > 1)
              .toList();
      assertThat(before.size()).as("ticks to cross world %s", world).isLessThan(run.size());
      double least = Double.POSITIVE_INFINITY;
      for (int i = 0; i < before.size(); i++) {
        for (double[] tree : trees) {
          least = Math.min(least, distance(tree, run.get(i).x(), run.get(i + 1).x()));
        }
      }
      assertThat(least).as("clearance in world %s", world).isGreaterThan(0.075 + 0.267);
      assertThat(before.stream().map(CallResult::status).distinct()).containsExactly(Status.OK);
    }
  }

  /** From a point to the segment that a held input follows. */
  private static double distance(double[] point, double[] from, double[] to) {
    double dx = to[0] - from[0];
    double dy = to[1] - from[1];
    double px = point[0] - from[0];
    double py = point[1] - from[1];
    double along = Math.min(Math.max((px * dx + py * dy) / (dx * dx + dy * dy + 1e-300), 0), 1);
    return Math.sqrt(Math.pow(px - along * dx, 2) + Math.pow(py - along * dy, 2));
  }

  @ParameterizedTest
  @ValueSource(strings = {"0", "gx"})
  void keepsTheGridOnlyWhereLiveDataCannotMoveABarrier(String shift) throws Exception {
    String discs = Problems.each(60, "'(x - 4*sin(#) - @)^2 + (y - 4*cos(1.7*#))^2 - 0.01'", ", ");
    String text =
        PLANAR.replaceFirst(
            "(?s)\\[\\[safety.barriers.*live = 2",
            "sharpness = 30\nh = [" + discs.replace("@", shift) + "]");
    Scenario scenario = planar(text);
    CompiledExport c = build(scenario, design(scenario, "dcp"), Precision.DOUBLE, "-O0");
    assertThat(c.files.toString().contains("cell_barriers")).isEqualTo(shift.equals("0"));
    c.give(new double[] {1.5});
    Design moved = design(scenario.withParameters(Map.of("gx", 1.5)), "dcp");
    Agreement.of(c, moved, Precision.DOUBLE, 300, 1e-9).assertAllBut(0);
  }

  @Test
  void aLiveParameterReachesTheLawWithNoLoop() throws Exception {
    Scenario scenario =
        planar(
            PLANAR.replaceFirst(
                "(?s)\\[\\[safety.barriers.*live = 2", "h = 'x^2 + (y - 3)^2 - 1 - gx'"));
    CompiledExport c = build(scenario, design(scenario, "dcp"), Precision.DOUBLE, "-O2");
    Agreement.of(c, design(scenario, "dcp"), Precision.DOUBLE, 300, 1e-9).assertAllBut(0);
    c.give(new double[] {1.5});
    Design moved = design(scenario.withParameters(Map.of("gx", 1.5)), "dcp");
    Agreement.of(c, moved, Precision.DOUBLE, 300, 1e-9).assertAllBut(0);
  }

  @Test
  void namesStayText() throws Exception {
    Scenario scenario =
        planar(
            PLANAR
                .replace("gx = 0", "gx = 0\nGX = 1\ndouble = 2\n\"θ\" = 3")
                .replace("[\"gx\"]", "['gx', 'GX', 'double', 'θ']")
                .replace("\"tree\"", "'1 */ x[9] ${live} ??/'"));
    CompiledExport c = build(scenario, design(scenario, "dcp"), Precision.FLOAT, "-O0");
    assertThat(c.files.get("planar_dcp.h"))
        .contains(" gx_value;", " gx_2_value;", " double_value;", " live_value; /* θ */")
        .doesNotContain("Built in");
  }

  @Test
  void javaRefusesWhatItCannotServe() {
    Scenario scenario = planar(PLANAR);
    assertThatThrownBy(() -> LiveData.of(design(scenario, "mpc-cbf")))
        .hasMessageContaining("cannot take live data");
    assertThatThrownBy(() -> LiveData.of(design(Scenario.shipped("circle"), "dcp")))
        .hasMessageContaining("no live data");
    LiveData live = LiveData.of(design(scenario, "cbf-qp"));
    assertThatThrownBy(() -> live.set("gy", 1)).hasMessageContaining("no live parameter 'gy'");
    live.setRows("tree", NONE, 0);
    assertThatThrownBy(() -> live.setRows("tree", new double[][] {{1, 2, 3}}, 1))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("cx, cy");
    double[] u = {1, 1};
    assertThat(((SafetyFilter) live.controller()).filter(new double[2], u, u))
        .isEqualTo(Status.NOT_FINITE);
  }
}
