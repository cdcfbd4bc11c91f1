package org.sidestep.compare;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.sidestep.control.Design;
import org.sidestep.control.Method;
import org.sidestep.control.Option;
import org.sidestep.control.Options;
import org.sidestep.internal.plugin.PluginGuard;
import org.sidestep.internal.watchdog.CallWatchdog;
import org.sidestep.plugins.Plugins;
import org.sidestep.results.Origin;
import org.sidestep.results.SafeNames;
import org.sidestep.results.StoredRun;
import org.sidestep.results.Variant;
import org.sidestep.scenario.Scenario;

/**
 * A variant on one scenario, tuned and ready to run, or with the reason that it cannot. Immutable.
 *
 * @param design null unless the state is {@code RAN}, and in one that is {@link #untouched}
 * @param tuned the options that the tuner chose
 * @param note the tuner's verdict, or the reason that it cannot run
 */
public record PreparedVariant(
    String id,
    MethodVariant variant,
    Options options,
    Variant.State state,
    @Nullable Design design,
    List<String> tuned,
    String note) {
  /** An id for each variant, safe as a file name and different from the others. */
  public static List<String> ids(List<MethodVariant> variants) {
    Set<String> taken = new HashSet<>();
    List<String> ids = new ArrayList<>();
    variants.forEach(variant -> ids.add(SafeNames.claim(SafeNames.safe(variant.label()), taken)));
    return ids;
  }

  /** Tunes a variant. Whatever its method throws is recorded, and goes no further. */
  public static PreparedVariant of(
      String id, MethodVariant entered, Scenario scenario, Function<Design, TunedDesign> tuner) {
    MethodVariant variant = entered.on(scenario);
    Options options = variant.options(scenario);
    if (options.values().containsKey(Options.GUARD)
        && variant
            .guard(() -> Design.whyNotApplicable(scenario.problem(), variant.method()))
            .isEmpty()) {
      // A guard with no period is the user's fault, and no failure of the method.
      variant.design(scenario).period(scenario.study().hold());
    }
    return PluginGuard.orElse(
        () -> {
          Optional<String> reason =
              CallWatchdog.call(
                  variant.method(),
                  () -> Design.whyNotApplicable(scenario.problem(), variant.method()));
          if (reason.isPresent()) {
            return new PreparedVariant(
                id, variant, options, Variant.State.NOT_APPLICABLE, null, List.of(), reason.get());
          }
          TunedDesign tuned = tuner.apply(Design.of(scenario.problem(), variant.method(), options));
          Design design = tuned.design();
          Objects.requireNonNull(
              CallWatchdog.call(variant.method(), design::controller),
              "the method gave no controller");
          return new PreparedVariant(
              id,
              variant,
              design.options(),
              Variant.State.RAN,
              design,
              tuned.tuned(),
              tuned.verdict());
        },
        fault ->
            new PreparedVariant(
                id,
                variant,
                options,
                Variant.State.FAILED,
                null,
                List.of(),
                PluginGuard.describe(fault)));
  }

  /**
   * The fastest solver that the method offers, unless it has that already or the user named one.
   */
  Map<String, String> fastestSolver() {
    Map<String, String> overrides = new LinkedHashMap<>();
    for (Option option : variant.method().options()) {
      if (option.role() == Option.Role.SOLVER
          && !variant.settings().containsKey(option.name())
          && !option.fastest().equals(options.text(option.name()))) {
        overrides.put(option.name(), option.fastest());
      }
    }
    return overrides;
  }

  /** This variant with its {@link #fastestSolver}. */
  public PreparedVariant withFastestSolver() {
    if (design == null) {
      return this;
    }
    Design fast = design;
    for (Map.Entry<String, String> override : fastestSolver().entrySet()) {
      fast = fast.with(override.getKey(), override.getValue());
    }
    return new PreparedVariant(id, variant, fast.options(), state, fast, tuned, note);
  }

  /** A variant that has not been tuned or run, as in a shard that has none of its work. */
  public static PreparedVariant untouched(String id, MethodVariant entered, Scenario scenario) {
    return new PreparedVariant(
        id,
        entered.on(scenario),
        entered.options(scenario),
        Variant.State.RAN,
        null,
        List.of(),
        "");
  }

  /** The stored form, with some runs and nothing else. */
  public Variant stored(List<StoredRun> runs, Origin origin) {
    Method method = variant.method();
    return new Variant(
        id,
        variant.label(),
        method.name(),
        method.description(),
        options.values(),
        tuned,
        state,
        note,
        runs,
        null,
        null,
        null,
        List.of(),
        Plugins.place(method),
        origin);
  }
}
