package org.sidestep.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.sidestep.scenario.Scenario;

class UsageTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '@',
      value = {
        "compar @ did you mean 'compare'",
        "sweep circle --gird 3 @ did you mean '--grid'",
        "control circel --at 1,1 @ did you mean 'circle'",
        "control nowhere/my.toml --at 1,1 @ no such file",
        "control circle @ --at",
        "control circle --at 1,2,3 @ expected 2 values (x1, x2), found 3",
        "control circle --at NaN,2 @ 'NaN' is not a finite number",
        "control circle --at 1,1 --method dpc @ did you mean 'dcp'",
        "control circle --at 1,1 --method dcp,cbf-qp @ takes one method",
        "control circle --at 1,1 --set k @ expected NAME=VALUE",
        "control circle --at 1,1 --set k=big @ k must be a finite number",
        "control circle --at 1,1 --set p=1 @ dcp has no option 'p'",
        "control circle --at 1,1 --set relative-qp.p=-1 @ p must be a positive number",
        "control circle --at 1,1 --method clf-cbf-qp --desired 0,0 @ not a safety filter",
        "control cruise --at 20,100 --method dcp @ dcp is not applicable",
        "control cruise --at 20,100 --param mas=1 @ did you mean 'mass'",
        "simulate peanut --method shaping @ shaping is not applicable",
        "simulate circle --hold 0,1 @ write a decimal point",
        "simulate circle --horizon -1 @ horizon must be a positive number",
        "simulate circle --step 0.1 @ --integrator rk4",
        "simulate circle --plugin absent.jar @ no such file",
        "sweep circle @ needs one of",
        "sweep circle --grid 2 --samples 2 @ needs one of",
        "sweep circle --grid 0 @ --grid must be from 1",
        "sweep circle --grid 2 --threads 0 @ --threads must be from 1",
        "sweep circle --grid 2 --vary k=0:30 @ FROM:TO:COUNT",
        "sweep circle --grid 2 --vary hodl=1 @ did you mean 'hold'",
        "tune circle --nu 0 @ must be positive",
        "tune circle --method cbf-qp @ gain",
        "compare --methods dcp,dcp @ chosen twice",
        "compare peanut --methods shaping @ not applicable",
        "compare --suite bran @ did you mean 'barn'",
        "compare circle --suite barn @ not both",
        "compare --suite barn --grid 20 @ does not apply to a suite",
        "verify --tries 0 @ --tries must be from 1",
        "bench my.toml @ --scenario",
        "report nowhere @ there is no"
      })
  void aMistakeGetsAMessageAndStatusTwo(String line, String message) {
    assertThat(Shell.run(line).refusal()).contains(message);
  }

  @Test
  void aMistakeInAFileIsLocated(@TempDir Path folder) throws IOException {
    String source = Scenario.shipped("circle").source().replace("6*x1^2", "6*x3^2");
    Path file = Files.writeString(folder.resolve("my.toml"), source);
    assertThat(Shell.run("compare", file, "--out", folder.resolve("out")).refusal())
        .contains("my.toml:9", "stability.V", "x3");
    assertThat(folder.resolve("out")).doesNotExist();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "compare",
        "control",
        "simulate",
        "sweep",
        "equilibria",
        "tune",
        "verify",
        "bench",
        "report",
        "export",
        "list",
        "new"
      })
  void everyCommandHasHelpWithAnExample(String command) {
    assertThat(Shell.run(command + " --help").expect(0).out())
        .contains("  sidestep " + command + " ", "--json");
  }

  @Test
  void listsWhatIsShipped() {
    JsonNode list = Shell.run("list --json").json();
    assertThat(list.get("scenarios").findValuesAsText("id")).isEqualTo(Scenario.shippedNames());
    assertThat(list.at("/methods/0/name").asText()).isEqualTo("dcp");
    assertThat(Shell.run("completion").expect(0).out()).contains("complete -F", "--allow-unsafe");
  }

  @Test
  void showsProgressAsABarOrAsPlainLines() {
    for (boolean terminal : List.of(true, false)) {
      ByteArrayOutputStream err = new ByteArrayOutputStream();
      PrintStream stream = new PrintStream(err, true, UTF_8);
      try (Progress progress = new Console(stream, stream, terminal).progress("sweep")) {
        // Stored runs make up 3/8 at once. Then 1/8 takes five minutes, so the last half takes
        // twenty.
        progress.advance(0.375);
        progress.draw(100);
        progress.advance(0.125);
        progress.draw(400);
      }
      if (terminal) {
        assertThat(err.toString(UTF_8))
            .contains("sweep [" + "#".repeat(12) + "-".repeat(12) + "] 50% after 7 min");
      } else {
        assertThat(err.toString(UTF_8))
            .endsWith("\nsweep: 50% after 7 min, about 20 min left\n")
            .doesNotContain("\r", "\033");
      }
    }
  }
}
