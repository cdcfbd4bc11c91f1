package org.sidestep.cli;

import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.sidestep.compare.MethodVariant;
import org.sidestep.compare.TunedDesign;
import org.sidestep.compare.WorkerPool;
import org.sidestep.control.Design;
import org.sidestep.control.Guarantee;
import org.sidestep.control.Method;
import org.sidestep.control.Option;
import org.sidestep.control.Options;
import org.sidestep.internal.export.CExport;
import org.sidestep.internal.text.Decimals;
import org.sidestep.scenario.Scenario;

/** One method on one scenario, with its gain chosen: what most commands work on. Immutable. */
record SelectedMethod(Scenario scenario, TunedDesign resolved) {
  static final String SCENARIO_HELP = "A scenario file, or the name of a shipped one.";

  /** Tunes the options that are "auto", and warns if no setting works. */
  static SelectedMethod of(Scenario scenario, MethodVariant variant, Console console) {
    return of(scenario, variant, console, Runtime.getRuntime().availableProcessors());
  }

  static SelectedMethod of(Scenario scenario, MethodVariant variant, Console console, int threads) {
    Design design = variant.design(scenario);
    design.period(scenario.study().hold());
    TunedDesign resolved;
    Progress tuning = console.progress("tuning");
    try (tuning) {
      resolved = WorkerPool.run(threads, () -> TunedDesign.of(design, scenario.study()));
    }
    if (!resolved.works()) {
      console.warn(resolved.verdict());
    }
    return new SelectedMethod(scenario, resolved);
  }

  Design design() {
    return resolved.design();
  }

  /** Points to the guard where a held input can run from one barrier into the next. */
  void suggestGuard(Console console) {
    Design design = design();
    if (!design.isGuarded()
        && scenario.study().hold() > 0
        && design.method().guarantees().contains(Guarantee.FORWARD_INVARIANCE)
        && (design.problem().model().barrierCount() > 1
            || !CExport.liveData(design).tables().isEmpty())) {
      console.warn(
          "a held input can cross a barrier between ticks although every status is ok; --guard, or"
              + " guard = true under [safety], checks each input over its tick");
    }
  }

  /** The lines above a table. */
  String heading() {
    return heading(scenario, design().method(), design().options(), resolved.tuned());
  }

  static String heading(Scenario scenario, Method method, Options options, List<String> tuned) {
    double hold = scenario.study().hold();
    return scenario.name()
        + ": "
        + describe(method.name(), options.values(), tuned)
        + (hold > 0 ? ", held for " + Decimals.format(hold) : "")
        + "\n"
        + ScenarioSummary.text(scenario);
  }

  static String describe(String method, Map<String, String> options, List<String> tuned) {
    return Stream.concat(
            Stream.of(method),
            options.entrySet().stream()
                .map(
                    option ->
                        option.getKey()
                            + " = "
                            + option.getValue()
                            + (tuned.contains(option.getKey()) ? " (auto)" : "")))
        .collect(Collectors.joining(", "));
  }

  /** The fields with which a JSON answer opens. */
  JsonDocument document() {
    return new JsonDocument()
        .put("scenario", scenario.id())
        .put("method", design().method().name())
        .putAll(ScenarioSummary.document(scenario))
        .putAll(
            settings(
                design().method(), design().options(), resolved.tuned(), scenario.study().hold()));
  }

  /** The options, with numbers as numbers. A gain is also a field of its own. */
  static JsonDocument settings(Method method, Options values, List<String> tuned, double hold) {
    JsonDocument options = new JsonDocument();
    JsonDocument document = new JsonDocument().put("options", options).put("tuned", tuned);
    for (Option option : method.options()) {
      boolean words =
          option.kind() == Option.Kind.TEXT
              || option.kind() == Option.Kind.CHOICE
              || values.text(option.name()).equals(Option.AUTO);
      options.put(option.name(), words ? values.text(option.name()) : values.number(option.name()));
    }
    values.values().keySet().stream()
        .skip(method.options().size())
        .forEach(common -> options.put(common, values.text(common)));
    gain(method, values).ifPresent(k -> document.put("k", k));
    return document.put("hold", hold);
  }

  static OptionalDouble gain(Method method, Options values) {
    return method.options().stream()
        .filter(option -> option.kind() == Option.Kind.GAIN)
        .mapToDouble(option -> values.number(option.name()))
        .findFirst();
  }
}
