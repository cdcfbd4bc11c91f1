package org.sidestep.bench;

import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import org.openjdk.jmh.runner.options.CommandLineOptionException;
import org.openjdk.jmh.runner.options.CommandLineOptions;
import org.sidestep.InputException;

/** JMH's own flags, as a user passed them. Its patterns pick our cases, not its benchmarks. */
final class JmhFlags extends CommandLineOptions {
  private static final long serialVersionUID = 1;

  private JmhFlags(String[] arguments) throws CommandLineOptionException {
    super(arguments);
  }

  static JmhFlags parse(List<String> arguments) {
    JmhFlags flags;
    try {
      flags = new JmhFlags(arguments.toArray(String[]::new));
    } catch (CommandLineOptionException e) {
      throw new InputException("JMH does not accept these flags: " + e.getMessage());
    }
    flags.refuseThoseThatChangeARow();
    return flags;
  }

  private void refuseThoseThatChangeARow() {
    Map<String, Boolean> given =
        Map.of(
            "-bm", !getBenchModes().isEmpty(),
            "-tu", getTimeUnit().hasValue(),
            "-t or -tg", getThreads().hasValue() || getThreadGroups().hasValue(),
            "-opi or -bs",
                getOperationsPerInvocation().hasValue() || getMeasurementBatchSize().hasValue(),
            "-rf, -rff or -o",
                getResultFormat().hasValue() || getResult().hasValue() || getOutput().hasValue(),
            "-h or -l", shouldHelp() || shouldList() || shouldListWithParams(),
            "-lprof or -lrf", shouldListProfilers() || shouldListResultFormats(),
            "-f 0", getForkCount().orElse(1) == 0);
    given.forEach(
        (flag, present) -> {
          if (present) {
            throw new InputException(
                "JMH's "
                    + flag
                    + " cannot be used: the suite sets what a row means and where it goes");
          }
        });
  }

  /** Which cases the user asked for, by name. */
  Predicate<String> wanted() {
    List<Pattern> includes = patterns(super.getIncludes());
    List<Pattern> excludes = patterns(super.getExcludes());
    return name ->
        (includes.isEmpty() || includes.stream().anyMatch(p -> p.matcher(name).find()))
            && excludes.stream().noneMatch(p -> p.matcher(name).find());
  }

  private static List<Pattern> patterns(List<String> texts) {
    try {
      return texts.stream().map(Pattern::compile).toList();
    } catch (PatternSyntaxException e) {
      throw new InputException(
          "'" + e.getPattern() + "' is not a regular expression: " + e.getDescription());
    }
  }

  @Override
  public List<String> getIncludes() {
    return List.of();
  }

  @Override
  public List<String> getExcludes() {
    return List.of();
  }
}
