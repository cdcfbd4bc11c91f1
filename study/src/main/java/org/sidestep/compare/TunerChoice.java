package org.sidestep.compare;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.sidestep.control.Design;
import org.sidestep.plugins.Plugins;
import org.sidestep.results.Archive;
import org.sidestep.results.Variant;
import org.sidestep.scenario.Scenario;

/** The options that a tuner chose, and its words. */
public record TunerChoice(Map<String, String> values, String verdict) {
  /** The choice, from all of a method's options and the names of those that were tuned. */
  public static TunerChoice of(Map<String, String> options, List<String> tuned, String verdict) {
    Map<String, String> values = new LinkedHashMap<>();
    tuned.forEach(name -> values.put(name, Objects.requireNonNull(options.get(name))));
    return new TunerChoice(values, verdict);
  }

  /** A design with these values. */
  public TunedDesign on(Design design) {
    Design tuned = design;
    for (Map.Entry<String, String> value : values.entrySet()) {
      tuned = tuned.with(value.getKey(), value.getValue());
    }
    return new TunedDesign(tuned, List.copyOf(values.keySet()), verdict, true, true);
  }

  /**
   * The choice with which stored results ran a variant on a scenario: that of a comparison, or else
   * of the latest suite.
   */
  public static Optional<TunerChoice> in(
      Archive archive, Scenario scenario, MethodVariant variant) {
    String model = Records.model(scenario);
    return Stream.concat(
            archive.comparisons().stream(),
            archive.suites().stream().flatMap(suite -> suite.scenarios().stream()))
        .flatMap(one -> one.variants().stream())
        .filter(
            one ->
                one.state() == Variant.State.RAN
                    && !one.note().isEmpty()
                    && one.method().equals(variant.method().name())
                    && one.origin().model().equals(model)
                    && one.origin().code().equals(Plugins.code(variant.method()))
                    && one.origin().settings().equals(variant.settings()))
        .findFirst()
        .map(one -> of(one.options(), one.tuned(), one.note()));
  }
}
