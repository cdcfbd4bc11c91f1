package org.sidestep.cli;

import java.nio.file.FileSystems;
import java.nio.file.Path;
import java.nio.file.PathMatcher;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.PatternSyntaxException;
import org.sidestep.InputException;
import org.sidestep.internal.text.Spelling;
import org.sidestep.scenario.Scenario;
import picocli.CommandLine;

/** The flag that chooses some of the scenarios. */
final class OnlyFlag {
  @CommandLine.Option(
      names = "--only",
      order = 1,
      paramLabel = "GLOB",
      description =
          "Run only the scenarios whose files' names match, as in 'world-0*'. May be repeated.")
  private List<String> globs = new ArrayList<>();

  /**
   * The test of a scenario's id.
   *
   * @throws InputException if a pattern is malformed, or matches none of some scenarios
   */
  Predicate<String> among(List<Scenario> scenarios) {
    List<String> ids = scenarios.stream().map(Scenario::id).toList();
    Set<String> chosen = new HashSet<>(globs.isEmpty() ? ids : List.of());
    for (String glob : globs) {
      PathMatcher matcher;
      try {
        matcher = FileSystems.getDefault().getPathMatcher("glob:" + glob);
      } catch (PatternSyntaxException e) {
        throw new InputException("--only " + glob + ": " + e.getDescription());
      }
      List<String> matched =
          ids.stream()
              .filter(id -> matcher.matches(Path.of(id)) || matcher.matches(Path.of(id + ".toml")))
              .toList();
      if (matched.isEmpty()) {
        throw new InputException(
            "--only " + glob + " matches no scenario" + Spelling.hint(glob, ids));
      }
      chosen.addAll(matched);
    }
    return chosen::contains;
  }
}
