package org.sidestep.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.sidestep.results.Store;
import org.sidestep.results.StoredClaim;

class ProveCommandTest {
  @TempDir Path folder;

  /** A current of speed c·y pushes towards the wall x = 1, against an input of at most 1. */
  private Path river() throws IOException {
    return Files.writeString(
        folder.resolve("river.toml"),
        """
        states = ["x", "y"]
        [parameters]
        c = 0.4
        [system]
        f = ["c*y", "-y"]
        G = [[1], [0]]
        input_min = [-1]
        input_max = [1]
        [stability]
        V = "x^2 + y^2"
        [safety]
        h = "1 - x"
        [study]
        box = [[-2, 2], [-2, 2]]
        """);
  }

  @Test
  void aProofExitsWithZero() throws IOException {
    JsonNode answer = Shell.run("prove --json --out", folder.resolve("out"), river()).json();

    assertThat(answer.get("claims").findValuesAsText("status")).containsOnly("proved", "skipped");
    assertThat(answer.at("/claims/0/counterexample").isNull()).isTrue();
    assertThat(answer.get("level").asDouble()).isPositive().isLessThan(1);
    assertThat(answer.at("/theorems/0").asText()).startsWith("Safety");
  }

  @Test
  void aRefutationExitsWithOneAndIsStoredWithItsMap() throws IOException {
    Path out = folder.resolve("out");
    JsonNode claim =
        Shell.run("prove --json --param c=1 --out", out, river())
            .expect(1)
            .document()
            .at("/claims/3");

    assertThat(claim.get("name").asText()).isEqualTo("h-is-cbf");
    double x = claim.at("/counterexample/state/0").asDouble();
    double y = claim.at("/counterexample/state/1").asDouble();
    assertThat(1 - x).isNotNegative().isLessThan(y - 1);

    // The claim is false in the triangle (1, 1), (1, 2), (0, 2): a thirty-second of the region.
    StoredClaim stored = Store.open(out).read().results().proofs().get(0).claims().get(3);
    long open = String.join("", stored.map()).chars().filter(mark -> mark == '?').count();
    assertThat(open / (64.0 * 64)).isCloseTo(1.0 / 32, within(0.015));
    assertThat(stored.map().get(60).charAt(44)).isEqualTo('?');
    assertThat(stored.map().get(0)).matches("\\+{48}#{16}");
  }

  /** The default goal, z = 0, is under the floor, and is no part of the task. */
  @Test
  void aTaskWithNoGoalIsProvedOverItsOwnBox() throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("floor.toml"),
            """
            states = ["z"]
            inputs = ["climb"]
            [system]
            dynamics = ["climb"]
            nominal = ["-1"]
            [safety]
            h = "z - 50"
            [study]
            task = "avoid"
            box = [[60, 150]]
            """);

    JsonNode answer = Shell.run("prove --json --out", folder.resolve("out"), file).expect(0).json();

    assertThat(answer.at("/region/0/low").asDouble()).isEqualTo(60);
    assertThat(answer.at("/region/0/high").asDouble()).isEqualTo(150);
    assertThat(answer.at("/claims/4/name").asText()).isEqualTo("goal-safe");
    assertThat(answer.at("/claims/4/status").asText()).isEqualTo("skipped");
  }

  @Test
  void theTimeLimitMustBePositive() {
    assertThat(Shell.run("prove circle --seconds 0").refusal()).contains("--seconds");
  }
}
