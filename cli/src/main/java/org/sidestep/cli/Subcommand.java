package org.sidestep.cli;

import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.ParentCommand;

/** What every command has: somewhere to print, and a choice of JSON or text. */
abstract class Subcommand implements Callable<Integer> {
  @ParentCommand private @Nullable Main main;

  @CommandLine.Option(
      names = "--json",
      order = 100,
      description = "Print one JSON document in place of text.")
  private boolean json;

  @CommandLine.Spec private CommandLine.Model.@Nullable CommandSpec spec;

  /** Whether the user gave a flag, even at its default value. */
  final boolean typed(String flag) {
    return Objects.requireNonNull(spec).commandLine().getParseResult().hasMatchedOption(flag);
  }

  /** The options that were given, other than some, each as one word. */
  final List<String> optionsOtherThan(Set<String> names) {
    return Objects.requireNonNull(spec).commandLine().getParseResult().matchedOptionsSet().stream()
        .filter(option -> !names.contains(option.longestName()))
        .flatMap(
            option ->
                option.arity().max() == 0
                    ? Stream.of(option.longestName())
                    : option.originalStringValues().stream()
                        .map(value -> option.longestName() + "=" + value))
        .toList();
  }

  final Console console() {
    return Objects.requireNonNull(main).console();
  }

  final Invocation invocation() {
    return Objects.requireNonNull(main).invocation();
  }

  /** Prints the answer in the form that was asked for. */
  final void answer(Object document, Runnable text) {
    if (json) {
      console().json(document);
    } else {
      text.run();
    }
  }
}
