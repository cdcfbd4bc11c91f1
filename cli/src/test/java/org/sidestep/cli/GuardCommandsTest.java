package org.sidestep.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The guard and recovery, as a user meets them. */
class GuardCommandsTest {
  /** A wall at 1, and a rate that lets one tick of 0.2 go twice as far as the wall. */
  private static final String WALLS =
      """
      states = ["q"]
      inputs = ["u1"]
      [system]
      dynamics = ["u1"]
      nominal = ["%s"]
      input_min = [-1]
      input_max = [1]
      [safety]
      h = ["1 - q", "1 + q"]
      alpha = "10*h"
      %s
      [study]
      box = [[-1, 1]]
      starts = [[0.05]]
      horizon = 10
      """;

  @TempDir Path folder;

  private Path walls(String nominal, String safety) throws IOException {
    return Files.writeString(folder.resolve("walls.toml"), WALLS.formatted(nominal, safety));
  }

  private static String outcome(Shell simulated) {
    return simulated.json().at("/runs/0/outcome").asText();
  }

  @Test
  void simulatePointsToTheGuardWhichMakesTheRunSafe() throws IOException {
    Path file = walls("1", "");
    Shell plain = Shell.run("simulate --json --method cbf-qp --hold 0.2", file);
    assertThat(outcome(plain)).isEqualTo("unsafe");
    assertThat(plain.err()).contains("--guard");
    Shell guarded = Shell.run("simulate --json --method cbf-qp --hold 0.2 --guard", file);
    assertThat(guarded.json().at("/runs/0/min_h").asDouble()).isBetween(0.0, 0.01);
    assertThat(guarded.json().at("/options/guard").asText()).isEqualTo("true");
    assertThat(guarded.err()).doesNotContain("--guard");
  }

  @Test
  void nominalIsGuardedOnlyByName() throws IOException {
    Path file = walls("1", "guard = true");
    String line = "simulate --json --hold 0.2 --guard --method ";
    assertThat(outcome(Shell.run(line + "nominal", file))).isEqualTo("unsafe");
    assertThat(outcome(Shell.run(line + "cbf-qp:guard=false", file))).isEqualTo("unsafe");
    assertThat(Shell.run(line + "nominal:guard=true", file).json().at("/runs/0/min_h").asDouble())
        .isNotNegative();
  }

  @Test
  void everyCommandRefusesAGuardWithNoPeriod() throws IOException {
    Path file = walls("1", "guard = true");
    for (String line :
        List.of("simulate --method", "control --at 0 --method", "sweep --grid 3 --method")) {
      assertThat(Shell.run(line + " cbf-qp", file).refusal()).contains("needs a control period");
    }
    for (String line : List.of("compare --methods", "verify --methods", "export --method")) {
      assertThat(Shell.run(line + " cbf-qp", file, "--out", folder.resolve("out")).refusal())
          .contains("needs a control period");
    }
  }

  @Test
  void verifyFailsTheHeldLawAndPassesTheGuardedOne() throws IOException {
    Path file = walls("1", "");
    String line = "verify --methods cbf-qp --hold 0.2 --tries 100";
    Path out = folder.resolve("out");
    assertThat(Shell.run(line, file, "--out", out).out())
        .containsPattern("safe-between-ticks +(?i)failed")
        .doesNotContain("guarded-ticks");
    assertThat(Shell.run(line + " --guard", file, "--out", out).out())
        .containsPattern("safe-between-ticks +passed")
        .containsPattern("guarded-ticks +passed");
  }

  /** From 1.5 at u = −1, the condition −u ≥ 10 (q − 1) can be met from q = 1.1. */
  @Test
  void aRunRecoversFromBeyondALimit() throws IOException {
    String line = "simulate --json --method cbf-qp --from 1.5 --allow-unsafe";
    assertThat(outcome(Shell.run(line, walls("-q", "")))).isEqualTo("infeasible");
    Path file = walls("-q", "recover = true");
    JsonNode run = Shell.run(line, file).json().at("/runs/0");
    assertThat(run.get("outcome").asText()).isEqualTo("goal");
    assertThat(run.get("infeasible_time").asDouble()).isCloseTo(0.4, within(1e-6));
    assertThat(Shell.run(line + " --horizon 0.5", file).json().at("/runs/0/end/0").asDouble())
        .isCloseTo(1, within(1e-6));
    // The ticks at 0, 0.06, …, 0.36 are infeasible.
    JsonNode held = Shell.run(line + " --hold 0.06 --guard", file).json().at("/runs/0");
    assertThat(held.get("infeasible_time").asDouble()).isCloseTo(0.42, within(1e-9));
    JsonNode at = Shell.run("control --json --method cbf-qp --at 1.5", file).document();
    assertThat(at.at("/controls/0/status").asText()).isEqualTo("infeasible");
    assertThat(at.at("/controls/0/u/0").asDouble()).isEqualTo(-1);
  }
}
