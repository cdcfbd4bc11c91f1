package org.sidestep.scenario;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.sidestep.scenario.ScenarioEdits.edited;

import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sidestep.InputException;

class LiveKeysTest {
  private static final String CART =
      """
      states = ["x", "v"]
      [parameters]
      p = 0
      q = "2 + p"
      [definitions]
      most = "q^2"
      [system]
      dynamics = ["v", "u1"]
      nominal = ["p - x - v"]
      input_max = [4]
      live = ["p"]
      [[safety.barriers]]
      name = "wall"
      h = "end - x"
      table = "walls"
      live = 3
      [study]
      box = [[-1, 1], [-1, 1]]
      """;

  private static Scenario read(String text) {
    return Scenario.parse(text, "cart.toml", Map.of("walls", "end,lag\n2,0\n3,0\n"));
  }

  @Test
  void changeNothingThatIsSimulated() {
    assertThat(read(CART).fingerprint())
        .isEqualTo(read(CART.replaceAll("live = .*", "")).fingerprint());
    assertThat(read(CART).problem().model().barrierCount()).isEqualTo(2);
    assertThat(read(CART).problem().isTimeVarying()).isFalse();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          ["p"]           | ["pp"]                       | no parameter 'pp'
          ["p"]           | ["p", "p"]                   | already live
          ["p"]           | "p"                          | a list of names
          [4]             | ["most"]                     | fixed when a controller is made
          live = 3        | live = 1                     | walls has 2 rows
          live = 3        | live = 2.5                   | a whole number
          live = 3        | live = true                  | a whole number
          live = 3        | live = 10001                 | a whole number
          name = "wall"   | name = "p"                   | needs one that no live parameter has
          name = "wall"   | degree = 2                   | needs one that no live parameter has
          [study]         | [[safety.barriers]]~h = "x + 5"~live = 2~[study] | only a barrier with a table
          end - x         | end - x - lag*v              | lower with other live data
          ["v", "u1"]     | ["v + p*u1", "u1"]           | lower with other live data
          live = 3        | alpha = "h*(1 + p*x)"        | depends on x
          """)
  void aFaultIsRefused(String from, String to, String message) {
    assertThatThrownBy(() -> read(edited(CART, from, to)))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("cart.toml")
        .hasMessageContaining(message);
  }
}
