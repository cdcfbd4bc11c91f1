package org.sidestep.verification.cases;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.sidestep.control.Design;
import org.sidestep.internal.text.Decimals;

/**
 * Writes the shell commands that show a counterexample again. Immutable.
 *
 * @param preamble commands that must come first, such as one that writes a generated scenario
 * @param arguments the words that name the scenario
 */
public record Replay(Supplier<String> preamble, List<String> arguments) {
  private static final Pattern PLAIN = Pattern.compile("[A-Za-z0-9_@%+=:,./-]+");

  /** For a scenario that the user has. */
  public static Replay of(List<String> arguments) {
    return new Replay(() -> "", arguments);
  }

  /** This, with a design's guard and recovery off in any command that does not set them. */
  Replay uncorrecting(Design design) {
    List<String> words = new ArrayList<>(arguments);
    design.options().values().keySet().stream()
        .filter(name -> !design.uncorrected().options().values().containsKey(name))
        .forEach(name -> words.addAll(List.of("--set", name + "=false")));
    return new Replay(preamble, words);
  }

  /** A command, with every option set so that no gain is tuned again. */
  public String line(String command, Design design, String... flags) {
    List<String> words = new ArrayList<>(List.of("sidestep", command));
    words.addAll(arguments);
    words.addAll(List.of("--method", design.method().name()));
    design
        .options()
        .values()
        .forEach((name, value) -> words.addAll(List.of("--set", name + "=" + value)));
    words.addAll(List.of(flags));
    return preamble.get() + words.stream().map(Replay::quote).collect(Collectors.joining(" "));
  }

  /** A flag whose value reads back as exactly these numbers. */
  public static String flag(String name, double... values) {
    return Arrays.stream(values)
        .mapToObj(Decimals::format)
        .collect(Collectors.joining(",", "--" + name + "=", ""));
  }

  private static String quote(String word) {
    return PLAIN.matcher(word).matches() ? word : "'" + word.replace("'", "'\\''") + "'";
  }
}
