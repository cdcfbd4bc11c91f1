package org.sidestep.tuning;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import org.junit.jupiter.api.Test;
import org.sidestep.control.Design;
import org.sidestep.control.Method;
import org.sidestep.scenario.Scenario;
import org.sidestep.simulation.Integration;
import org.sidestep.sweep.Starts;
import org.sidestep.sweep.Sweep;
import org.sidestep.sweep.Tally;

class ScoreTest {
  /** Two of the four starts are beyond a wall, which the held input crosses. */
  private static final Scenario WALL =
      Scenario.parse(
          """
      states = ["x"]
      [system]
      dynamics = ["u1"]
      nominal = ["-x"]
      [safety]
      h = "(x - 2)^2 - 0.01"
      alpha = "1000*h"
      [study]
      box = [[0, 4]]
      """,
          "wall.toml");

  private static Score score(double hold, Integration integration) {
    Method method =
        Method.installed().stream()
            .filter(one -> one.name().equals("dcp-naive"))
            .findFirst()
            .orElseThrow();
    Tally tally =
        Sweep.of(Design.of(WALL.problem(), method), WALL.study().withHold(hold))
            .withIntegration(integration)
            .run(Starts.grid(WALL.problem().region(), 4));
    return new Score(new TunableOptions.Setting(0, "", Map.of()), tally, 0);
  }

  @Test
  void runsThatCannotBeConfirmedAreNotSaferThanRunsThatCollide() {
    Score colliding = score(0.1, Integration.defaults());
    Score unknown = score(0, Integration.defaults().withBudget(1));

    assertThat(colliding.unsafe()).isEqualTo(2);
    assertThat(unknown.tally().uncertain()).isEqualTo(4);
    assertThat(unknown.beats(colliding)).isFalse();
    assertThat(colliding.beats(unknown)).isTrue();
  }
}
