package org.sidestep.internal.export;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.sidestep.Problems;
import org.sidestep.control.Design;
import org.sidestep.control.Status;
import org.sidestep.control.SwitchingController;
import org.sidestep.escape.DcpEscape;
import org.sidestep.internal.export.CompiledExport.CallResult;
import org.sidestep.model.SafeSet;
import org.sidestep.scenario.Scenario;

/** Exported dcp-escape drives a loop in C, at 100 Hz. */
class EscapeExportTest {
  private static final double PERIOD = 0.01;
  private static final Scenario POCKET = Scenario.shipped("pocket");

  @TempDir Path folder;

  private static Design escape(Scenario scenario, double k, double lookahead) {
    return scenario.design(new DcpEscape()).with("k", k).with("lookahead", lookahead);
  }

  @ParameterizedTest
  @CsvSource({"DOUBLE, 2, 0", "DOUBLE, -2, 8", "FLOAT, 2, 8"})
  void leavesThePocketAndACrevice(Precision precision, double k, double lookahead)
      throws Exception {
    Design design = escape(POCKET, k, lookahead);
    CompiledExport c = build(POCKET, design, precision);
    assertArrives(c, POCKET, design, precision, new double[] {0.3, 8}, 6000);
    assertThat(assertArrives(c, POCKET, design, precision, new double[] {0.75, 3.68}, 6000))
        .extracting(CallResult::mode)
        .contains(0, 1, 2);
  }

  @ParameterizedTest
  @ValueSource(ints = {24, 54, 84, 114, 144, 174, 204, 234, 264, 294})
  void crossesABarnWorldInBothPrecisions(int world) throws Exception {
    Scenario scenario = Scenario.load(Path.of("../suites/barn/world-%03d.toml".formatted(world)));
    // Building a grid takes longer than a run, so most worlds go without.
    Design design =
        Design.of(scenario.problem().withCulling(world == 294), new DcpEscape())
            .with("k", 0)
            .with("lookahead", 3);
    for (Precision precision : Precision.values()) {
      assertArrives(
          build(scenario, design, precision),
          scenario,
          design,
          precision,
          scenario.study().starts().get(0),
          2000);
    }
  }

  @Test
  void keepsARobustMarginWithAReferenceWeightsAndLimits() throws Exception {
    String system =
        "\ninput_reference = [\"-0.1*x\", \"-0.1*y\"]\ninput_weight = [2, 0.5]\ninput_min = [-2, -2]\ninput_max = [2, 2]";
    Scenario scenario =
        Problems.read(
            POCKET
                .source()
                .replace("[system]", "[system]" + system)
                .replace("[safety]", "[safety]\nrobust = [0.1, 0.1]"));
    Design design = escape(scenario, 1, 8);
    CompiledExport c = build(scenario, design, Precision.DOUBLE);
    assertThat(assertArrives(c, scenario, design, Precision.DOUBLE, new double[] {0.3, 8}, 6000))
        .extracting(CallResult::mode)
        .contains(1);
  }

  @Test
  void shrinksItsStandOffAfterALap() throws Exception {
    // A ring round the goal, open below, where h rises to 0.001 and no more.
    Scenario ring =
        Problems.read(
            Problems.circleWith(
                "f = [\"x1\", \"x2\"]",
                "f = [0, 0]",
                "6*x1^2",
                "x1^2",
                "x1^2 + (x2 - 4)^2 - 4",
                "(sqrt(x1^2 + x2^2) - 3)^2 + 0.001 - 0.3*(1 + x2 / sqrt(x1^2 + x2^2 + 1e-9))"));
    Design design = escape(ring, 0, 0);
    assertArrives(
        build(ring, design, Precision.DOUBLE),
        ring,
        design,
        Precision.DOUBLE,
        new double[] {0, 5},
        20_000);
  }

  @Test
  void theVectorsReplayInOrderAndTheSourceIsAlsoCpp() throws Exception {
    Design design = escape(POCKET, 2, 8);
    CompiledExport c =
        new CompiledExport(folder, POCKET, design, CExport.files(POCKET, design), "-O2");
    c.run("c++ -x c++ -fsyntax-only " + CompiledExport.STRICT + " pocket_dcp_escape.c");
    List<String> lines =
        Objects.requireNonNull(c.files.get("pocket_dcp_escape_vectors.csv")).lines().toList();
    assertThat(lines).hasSize(201).startsWith("x1,x2,status,u1,u2,mode,reset");
    assertThat(lines).as("a row in mode 1").anyMatch(line -> line.endsWith(",1,0"));
    Agreement.withVectors(c, 1e-10).assertAllBut(0);
  }

  private CompiledExport build(Scenario scenario, Design design, Precision precision)
      throws Exception {
    return new CompiledExport(
        folder, scenario, design, CExport.code(scenario, design, precision), "-O0");
  }

  /** Safety is judged on the JVM, in double. There the JVM's law must also give the same inputs. */
  private static List<CallResult> assertArrives(
      CompiledExport c,
      Scenario scenario,
      Design design,
      Precision precision,
      double[] start,
      int ticks)
      throws Exception {
    List<CallResult> run = c.drive(start, ticks, PERIOD);
    SafeSet safe = SafeSet.of(scenario.problem());
    SwitchingController jvm = (SwitchingController) design.controller();
    double[] u = new double[2];
    for (int tick = 0; tick < ticks; tick++) {
      CallResult reply = run.get(tick);
      boolean same =
          precision == Precision.FLOAT
              || (jvm.control(reply.x(), u) == Status.OK
                  && jvm.mode() == reply.mode()
                  && Agreement.error(reply.u(), u) < 1e-8);
      assertThat(same && reply.status() == Status.OK && safe.value(reply.x()) > 0)
          .as(
              () ->
                  "%s at %s: %s in mode %s, and on the JVM %s in mode %s"
                      .formatted(
                          reply.status(),
                          Arrays.toString(reply.x()),
                          Arrays.toString(reply.u()),
                          reply.mode(),
                          Arrays.toString(u),
                          jvm.mode()))
          .isTrue();
      if (scenario.problem().goal().distance(reply.x()) <= scenario.study().tolerance()) {
        return run.subList(0, tick);
      }
    }
    throw new AssertionError("the run ends at " + Arrays.toString(run.get(ticks - 1).x()));
  }
}
