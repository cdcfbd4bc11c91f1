package org.sidestep.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.sidestep.results.Comparison;
import org.sidestep.results.Geometry;
import org.sidestep.results.Results;
import org.sidestep.results.Store;
import org.sidestep.results.StoredRun;
import org.sidestep.results.StoredTally;
import org.sidestep.results.Variant;
import org.sidestep.scenario.Scenario;

class CompareTest {
  private static final String SMALL = " --grid 4 --samples 8 --sensitivity-grid 0 --out";

  @TempDir Path out;

  private Results stored() throws IOException {
    return Store.open(out).read().results();
  }

  @Test
  void reproducesThePapersFirstCase() throws IOException {
    JsonNode summary =
        Shell.run(
                "compare circle --methods dcp,relative-qp,clf-cbf-qp --sensitivity-grid 3 --json --out",
                out)
            .json()
            .at("/scenarios/0");

    Comparison circle = stored().comparisons().get(0);
    Variant dcp = circle.variants().get(0);
    Variant relative = circle.variants().get(1);
    assertThat(dcp.runs()).extracting(StoredRun::outcome).hasSize(6).containsOnly("goal");
    assertThat(dcp.map().arrivals()).isEqualTo(376);
    assertThat(relative.map().arrivals()).isCloseTo(242, within(2));
    assertThat(relative.runs().get(2).end().get(1)).isCloseTo(6, within(2e-3));
    assertThat(relative.options()).containsEntry("solver", "ojalgo");
    assertThat(relative.map().overrides()).isEqualTo(Map.of("solver", "kkt"));
    assertThat(relative.sensitivity().get(0).tallies())
        .extracting(StoredTally::value)
        .containsExactly(0.1, 1.0, 10.0, 100.0, 1000.0);
    assertThat(circle.gainStudy().contrast())
        .extracting(run -> run.gain() + " " + run.run().outcome())
        .containsExactly("14.6 stuck-boundary", "15.0 goal");
    Geometry.PlaneCurve obstacle = circle.geometry().obstacle().get(0);
    for (int i = 0; i < obstacle.x().size(); i++) {
      assertThat(Math.hypot(obstacle.x().get(i), obstacle.y().get(i) - 4))
          .isCloseTo(2, within(1e-3));
    }
    assertThat(summary.get("common_starts").asInt()).isEqualTo(relative.map().arrivals());
    assertThat(summary.at("/methods/2/median_time").isNull()).isTrue();
    assertThat(Shell.csv(out.resolve("maps/circle/dcp.csv"))).hasSize(376);

    String page = Files.readString(out.resolve(Store.PAGE));
    Files.delete(out.resolve(Store.PAGE));
    Shell.run("report", out).expect(0);
    assertThat(Files.readString(out.resolve(Store.PAGE))).isEqualTo(page);
  }

  @Test
  void variantsStandSideBySideAtAnyThreadCount() throws IOException {
    Shell.run("compare circle --methods dcp:k=5,dcp:k=15,dcp:k=-15 --threads 1" + SMALL, out)
        .expect(0);
    List<Variant> variants = stored().comparisons().get(0).variants();
    assertThat(variants)
        .extracting(Variant::label)
        .containsExactly("dcp k=5", "dcp k=15", "dcp k=-15");
    assertThat(variants)
        .extracting(variant -> variant.runs().get(0).outcome())
        .containsExactly("stuck-boundary", "goal", "goal");

    Shell.run("compare circle --methods dcp --vary k=5,15,-15 --threads 3 --fresh" + SMALL, out)
        .expect(0);
    String command = "command=[^\\]]*";
    assertThat(stored().comparisons().get(0).variants().toString().replaceAll(command, ""))
        .isEqualTo(variants.toString().replaceAll(command, ""));
  }

  @Test
  void aFaultyPlugInFailsInItsOwnRow() throws IOException {
    Path jar = Faulty.jar(out);
    Shell.run(
            "compare circle --methods dcp,Missing,InFactory,InConstructor,InOptions,InCheck,InControl,InAnswer,Hanging --call-limit 2"
                + SMALL,
            out,
            "--plugin",
            jar)
        .expect(0);

    List<Variant> variants = stored().comparisons().get(0).variants();
    assertThat(variants.get(0).runs()).extracting(StoredRun::outcome).containsOnly("goal");
    assertThat(variants.subList(1, 6))
        .extracting(Variant::state)
        .containsOnly(Variant.State.FAILED);
    assertThat(variants.subList(2, 6)).allMatch(variant -> variant.note().contains("on purpose"));
    for (Variant variant : variants.subList(6, 9)) {
      assertThat(variant.runs()).extracting(StoredRun::outcome).containsOnly("failed");
      assertThat(variant.map().outcome()).containsOnly("failed");
    }
    assertThat(variants.get(8).map().message()).contains("did not return within 2 s");
    assertThat(
            Shell.run("control circle --at 1,1 --method InAnswer --json --plugin", jar)
                .expect(1)
                .document()
                .at("/controls/0/status")
                .asText())
        .isEqualTo("failed");
    assertThat(
            Shell.run("sweep circle --grid 2 --method InFactory --json --plugin", jar)
                .json()
                .at("/outcomes/failed")
                .asInt())
        .isEqualTo(4);
  }

  @Test
  void offThePlaneTheSliceCutsTheObstacleAndSharesComeFromSamples() throws IOException {
    Path file =
        Files.writeString(
            out.resolve("=1+1 <b>.toml"),
            Scenario.shipped("sphere")
                .source()
                .replace("(z - 4)^2 - 4", "(z - 7)^2 - 1")
                .replaceFirst("axes = .*", ""));
    Shell.run("compare cruise --methods dcp,dcp-naive --set k=30" + SMALL, out, file).expect(0);

    List<Comparison> both = stored().comparisons();
    assertThat(both.get(0).variants().get(0).state()).isEqualTo(Variant.State.NOT_APPLICABLE);
    Comparison ball = both.get(1);
    assertThat(ball.scenario().id()).matches("[a-z0-9-]+");
    assertThat(ball.geometry().slice().get(2)).isCloseTo(7, within(1.0));
    assertThat(ball.geometry().obstacle()).hasSize(1);
    assertThat(ball.population().points().stream().map(x -> x.get(2)))
        .hasSizeGreaterThan(6)
        .doesNotHaveDuplicates();
  }

  @Test
  void verifyAddsToTheFolderAndItsCounterexampleReplays() throws IOException {
    Path file = Files.writeString(out.resolve("my.toml"), Scenario.shipped("circle").source());
    Shell.run("compare --methods dcp-naive" + SMALL, out, file).expect(0);
    JsonNode passed =
        Shell.run("verify --methods dcp-naive --tries 30 --json --out", out, file).json();
    assertThat(passed.findValuesAsText("status")).contains("passed").doesNotContain("failed");
    assertThat(stored().comparisons()).hasSize(1);
    assertThat(stored().verifications()).hasSize(1);

    Files.writeString(file, Files.readString(file).replace("(x2 - 4)^2", "x2^2"));
    Shell failed =
        Shell.run("verify --methods dcp-naive --tries 30 --json --out", out, file).expect(1);
    assertThat(failed.err()).contains("another version");
    assertThat(stored().comparisons()).isEmpty();
    List<String> replays = failed.document().findValuesAsText("replay");
    assertThat(replays).isNotEmpty();
    for (String replay : replays) {
      String line =
          replay
              .replace(Invocation.quote(file.toString()) + " ", "")
              .replaceFirst("^\\S*sidestep ", "");
      // The goal is now the centre of the obstacle, where h = -4 and no input can help.
      JsonNode replayed = Shell.run(line + " --json", file).expect(1).document();
      assertThat(replayed.at("/controls/0/h").asDouble()).as(replay).isEqualTo(-4);
      assertThat(replayed.at("/controls/0/status").asText()).isEqualTo("infeasible");
    }
  }

  @Test
  void runsThatAreNotAttemptedCountAsNeitherSuccessNorFailure() {
    Shell shell = Shell.run("compare circle --methods dcp --budget 100 --json" + SMALL, out);

    JsonNode row = shell.json().at("/scenarios/0/methods/0");
    assertThat(row.get("outcomes").toString()).isEqualTo("{\"failed\":3,\"not-attempted\":13}");
    assertThat(row.get("message").asText()).contains("3 of its first 3 runs");
  }

  @Test
  void refusesAFolderItCannotUseBeforeAnyWork() throws IOException {
    Path page = Files.writeString(out.resolve(Store.PAGE), "mine");
    assertThat(Shell.run("compare --grid 500 --out", out).refusal())
        .contains("index.html was not written by Sidestep");
    assertThat(Shell.run("compare --grid 500 --out", page.resolve("below")).refusal())
        .contains("cannot write", "not a folder");
    assertThat(out.toFile().list()).containsExactly(Store.PAGE);
    assertThat(page).hasContent("mine");
  }
}
