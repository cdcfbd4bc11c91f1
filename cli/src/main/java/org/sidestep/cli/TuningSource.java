package org.sidestep.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.sidestep.compare.MethodVariant;
import org.sidestep.compare.TunerChoice;
import org.sidestep.control.Design;
import org.sidestep.scenario.Scenario;
import org.sidestep.tuning.Tuner;
import picocli.CommandLine;

/** The flag that takes tuned options from a folder of results. */
final class TuningSource {
  @CommandLine.Option(
      names = "--results",
      order = 27,
      paramLabel = "DIR",
      description = "Use the tuned options with which compare ran the method in this folder.")
  private @Nullable Path folder;

  /** The method on a scenario, tuned now only if the folder has no options for it. */
  SelectedMethod select(Scenario scenario, MethodVariant variant, Console console, int threads)
      throws IOException {
    if (folder != null) {
      Design design = variant.design(scenario);
      Optional<TunerChoice> stored =
          TunerChoice.in(Output.requireResults(folder), scenario, variant);
      if (stored.isPresent()) {
        return new SelectedMethod(scenario, stored.get().on(design));
      }
      if (Tuner.isPending(design)) {
        console.warn(
            folder
                + " has no tuned options for "
                + variant.label()
                + " on this version of "
                + scenario.id()
                + " with these flags, so it is tuned now");
      }
    }
    return SelectedMethod.of(scenario, variant, console, threads);
  }
}
