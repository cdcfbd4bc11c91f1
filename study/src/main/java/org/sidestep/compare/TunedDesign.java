package org.sidestep.compare;

import java.util.List;
import org.sidestep.control.Design;
import org.sidestep.control.Options;
import org.sidestep.scenario.Study;
import org.sidestep.tuning.Tuner;
import org.sidestep.tuning.Tuning;

/**
 * A design whose gain is a number. Immutable.
 *
 * @param tuned the options that the tuner chose; empty if nothing was left to it
 * @param verdict the tuner's words, or empty
 * @param works false if the tuner found no gain that works, and this is the best it found
 * @param arrives false if no run arrived with it
 */
public record TunedDesign(
    Design design, List<String> tuned, String verdict, boolean works, boolean arrives) {
  /** Tunes a gain that is "auto". Any other design is left as it is. */
  public static TunedDesign of(Design design, Study study) {
    if (!Tuner.isPending(design)) {
      return new TunedDesign(design, List.of(), "", true, true);
    }
    Tuning tuning = Tuner.tune(design, study);
    Options before = design.options();
    Options after = tuning.design().options();
    List<String> tuned =
        after.values().keySet().stream()
            .filter(name -> !after.text(name).equals(before.text(name)))
            .toList();
    return new TunedDesign(
        tuning.design(), tuned, tuning.verdict(), tuning.works(), tuning.chosen().arrived() > 0);
  }
}
