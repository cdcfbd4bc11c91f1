package org.sidestep.internal.export;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.sidestep.control.Design;
import org.sidestep.control.Method;
import org.sidestep.control.SafetyFilter;
import org.sidestep.control.Status;
import org.sidestep.internal.box.Boxes;
import org.sidestep.internal.box.ProbeStates;
import org.sidestep.internal.export.CompiledExport.CallResult;
import org.sidestep.internal.export.CompiledExport.Query;
import org.sidestep.internal.numeric.Vectors;
import org.sidestep.live.LiveData;
import org.sidestep.scenario.Scenario;

/** The guard and recovery in C. {@code -Dguard.all=true} is the long form, for docs/guard.md. */
class GuardExportTest {
  private static final boolean ALL = Boolean.getBoolean("guard.all");
  private static final Path SUITE = Path.of("../suites/barn");
  private static final double RADIUS = 0.075 + 0.267;
  private static final double[] START = {-2.25, 3};

  /** So long that the guard has much to do. */
  private static final double LONG_TICK = 0.8;

  @TempDir Path folder;

  private static Scenario held(Scenario scenario, double hold) {
    return scenario.withStudy(scenario.study().withHold(hold));
  }

  private static Design guarded(Scenario scenario, String name) {
    Method method =
        Method.installed().stream().filter(m -> m.name().equals(name)).findFirst().orElseThrow();
    Design design = scenario.design(method).with("guard", "true");
    return switch (name) {
      case "dcp-escape" -> design.with("k", 0).with("lookahead", 3);
      case "dcp" -> design.with("k", 1);
      case "cbf-qp" -> design.with("solver", "kkt");
      default -> design;
    };
  }

  private CompiledExport build(Scenario scenario, Design design, Precision precision)
      throws IOException, InterruptedException {
    return new CompiledExport(
        folder, scenario, design, CExport.code(scenario, design, precision), "-O2");
  }

  @ParameterizedTest
  @CsvSource({
    "peanut, dcp, false",
    "world-150.toml, dcp, false",
    "cruise-force, dcp-naive, true",
    "tracking, cbf-qp, false",
    "lift, cbf-qp, true",
    "arm, dcp-naive, true",
    "gusts, dcp-naive, true",
    "quadrotor, cbf-qp, true"
  })
  void theCGivesTheInputsOfTheJvm(String name, String method, String recover) throws Exception {
    Scenario scenario =
        held(
            name.endsWith(".toml") ? Scenario.load(SUITE.resolve(name)) : Scenario.shipped(name),
            LONG_TICK);
    Design design =
        Design.of(
            scenario.problem().withCulling(false),
            guarded(scenario, method).method(),
            guarded(scenario, method).options().with("recover", recover));
    int m = scenario.inputs().size();
    SplittableRandom random = new SplittableRandom(2);
    List<Query> queries =
        ProbeStates.in(Boxes.withoutClock(scenario.problem().autonomous()), 1000).stream()
            .map(x -> new Query(true, 1, x, random.doubles(m, -20, 20).toArray()))
            .toList();
    CompiledExport c = build(scenario, design, Precision.DOUBLE);
    c.assertCppWithNoHeapOrState();
    List<CallResult> answers = c.call(queries);
    SafetyFilter jvm = (SafetyFilter) design.controller();
    SafetyFilter plain = (SafetyFilter) design.uncorrected().controller();
    jvm.startRun(LONG_TICK);
    int changed = 0;
    for (int k = 0; k < queries.size(); k++) {
      Query query = queries.get(k);
      double[] u = new double[m];
      double[] other = new double[m];
      assertThat(answers.get(k).filterStatus())
          .isEqualTo(jvm.filter(1, query.x(), query.desired(), u));
      plain.filter(1, query.x(), query.desired(), other);
      changed += distance(u, other) > 1e-6 ? 1 : 0;
      assertThat(distance(u, answers.get(k).filtered())).isLessThan(1e-6 * (1 + Vectors.norm(u)));
    }
    assertThat(changed).as("states of %s at which the options matter", name).isPositive();
  }

  private static double distance(double[] a, double[] b) {
    double[] difference = a.clone();
    Vectors.addScaled(-1, b, difference);
    return Vectors.norm(difference);
  }

  @Test
  void aGuardWithNoPeriodIsNotExported() {
    Scenario scenario = Scenario.shipped("circle");
    assertThatThrownBy(() -> CExport.files(scenario, guarded(scenario, "dcp")))
        .hasMessageContaining("needs a control period");
  }

  private static Scenario liveBarn(double hold) throws IOException {
    String text =
        Files.readString(SUITE.resolve("world-000.toml"))
            .replace("table =", "name = \"tree\"\nlive = 400\ntable =");
    return held(Scenario.parse(text, SUITE.resolve("barn.toml").toString()), hold);
  }

  private static double[][] trees(int world) throws IOException {
    return Files.readAllLines(SUITE.resolve("world-%03d.csv".formatted(world))).stream()
        .skip(1)
        .map(line -> Stream.of(line.split(",", -1)).mapToDouble(Double::parseDouble).toArray())
        .toArray(double[][]::new);
  }

  /** The least distance from a tree's edge on the straight path of one tick. */
  private static double clearance(double[][] trees, double[] x, double[] u, double hold) {
    double least = Double.POSITIVE_INFINITY;
    for (double[] tree : trees) {
      double dx = x[0] - tree[0];
      double dy = x[1] - tree[1];
      double nearest = -(dx * u[0] + dy * u[1]) / (Vectors.dot(u, u) + 1e-300);
      double t = Math.max(0, Math.min(hold, nearest));
      least = Math.min(least, Math.pow(dx + t * u[0], 2) + Math.pow(dy + t * u[1], 2));
    }
    return Math.sqrt(least) - RADIUS;
  }

  private static boolean hasArrived(double[] x) {
    return Math.hypot(x[0] + 2.25, x[1] - 13) <= 1;
  }

  @ParameterizedTest
  @EnumSource(Precision.class)
  void noBarnWorldIsUnsafeInClosedLoop(Precision precision) throws Exception {
    for (String method : ALL ? List.of("dcp-escape", "dcp", "cbf-qp") : List.of("dcp-escape")) {
      for (int rate : ALL ? List.of(10, 20, 50, 100) : List.of(20, 100)) {
        Scenario scenario = liveBarn(1.0 / rate);
        CompiledExport c = build(scenario, guarded(scenario, method), precision);
        int arrived = 0;
        for (int world = 0; world < 300; world += 6) {
          // Without the guard, a float collides in these two at 100 Hz.
          if (ALL || rate == 20 || world == 120 || world == 276) {
            c.give(new double[0], trees(world));
            arrived += arrivesSafely(c, world, rate) ? 1 : 0;
          }
        }
        System.out.printf("%s, %s, %d Hz: %d arrive%n", method, precision.type(), rate, arrived);
        if (method.equals("dcp-escape") && rate == 20) {
          assertThat(arrived).isGreaterThanOrEqualTo(49);
        }
      }
    }
  }

  @ParameterizedTest
  @CsvSource({"120", "276"})
  void aFloatIsSafeWithItsObstaclesCompiledIn(int world) throws Exception {
    Scenario scenario = held(Scenario.load(SUITE.resolve("world-" + world + ".toml")), 0.01);
    CompiledExport c = build(scenario, guarded(scenario, "dcp-escape"), Precision.FLOAT);
    assertThat(arrivesSafely(c, world, 100)).isTrue();
  }

  private static boolean arrivesSafely(CompiledExport c, int world, int rate) throws Exception {
    double[][] trees = trees(world);
    for (CallResult tick : c.drive(START, 30 * rate, 1.0 / rate)) {
      if (hasArrived(tick.x())) {
        return true;
      }
      assertThat(tick.status()).as("world %s at %s Hz", world, rate).isEqualTo(Status.OK);
      assertThat(clearance(trees, tick.x(), tick.u(), 1.0 / rate)).isPositive();
    }
    return false;
  }

  @Test
  void theJvmGuardsLiveRowsToo() throws IOException {
    LiveData live = LiveData.of(guarded(liveBarn(0.1), "dcp-escape"));
    double[][] trees = trees(120);
    live.setRows("tree", trees, trees.length);
    live.controller().startRun(0.1);
    double[] x = START.clone();
    double[] u = new double[2];
    for (int tick = 0; tick < 300 && !hasArrived(x); tick++) {
      assertThat(live.controller().control(x, u)).isEqualTo(Status.OK);
      assertThat(clearance(trees, x, u, 0.1)).isPositive();
      Vectors.addScaled(0.1, u, x);
    }
    assertThat(hasArrived(x)).isTrue();
  }
}
