package org.sidestep.merge;

import java.util.List;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.sidestep.internal.text.Decimals;
import org.sidestep.results.Comparison;
import org.sidestep.results.StoredScenario;
import org.sidestep.results.Variant;

/**
 * Says why two results cannot stand in one table. Each answer is a clause, or empty if they can.
 */
final class Disagreement {
  private Disagreement() {}

  /**
   * The version of Sidestep. Results with none may be from any release before the table of runs.
   */
  static Optional<String> version(Comparison a, Comparison b) {
    UnaryOperator<String> name =
        engine -> engine.isEmpty() ? "an earlier release" : "build " + engine;
    return a.settings().engine().isEmpty() && b.settings().engine().isEmpty() && !a.equals(b)
        ? Optional.of(
            "they are from an earlier release, which did not record its version of the simulator")
        : of(
            "the version of Sidestep",
            name.apply(a.settings().engine()),
            name.apply(b.settings().engine()));
  }

  /** What holds for all the scenarios of a suite. */
  static Optional<String> setup(Comparison a, Comparison b) {
    return version(a, b)
        .or(() -> of("the integrator", a.integrator(), b.integrator()))
        .or(() -> of("the flags", a.settings().plan(), b.settings().plan()));
  }

  /** The scenario, and its first seed. */
  static Optional<String> scenario(Comparison a, Comparison b) {
    StoredScenario x = a.scenario();
    StoredScenario y = b.scenario();
    return setup(a, b)
        .or(
            () ->
                of("the parameters", new TreeMap<>(x.parameters()), new TreeMap<>(y.parameters())))
        .or(() -> of("the hold", Decimals.format(x.hold()), Decimals.format(y.hold())))
        .or(() -> of("the horizon", Decimals.format(x.horizon()), Decimals.format(y.horizon())))
        .or(
            () ->
                of("the tolerance", Decimals.format(x.tolerance()), Decimals.format(y.tolerance())))
        .or(
            () ->
                of(
                    "the real plant",
                    new TreeMap<>(x.truthChanges()),
                    new TreeMap<>(y.truthChanges())))
        .or(() -> of("the scenario's fingerprint", x.fingerprint(), y.fingerprint()))
        .or(
            () ->
                a.hasSeeds() && b.hasSeeds()
                    ? of("the seed", a.seed(), b.seed())
                    : Optional.empty());
  }

  /** The starts, and the number of seeds. */
  static Optional<String> starts(Comparison a, Comparison b) {
    Function<Comparison, List<Object>> all =
        one -> List.of(one.starts(), one.mapStarts(), one.population(), one.sensitivityStarts());
    return of("the number of seeds", a.settings().seeds().size(), b.settings().seeds().size())
        .or(
            () ->
                of("the number of listed and sampled starts", a.starts().size(), b.starts().size()))
        .or(() -> of("the grid", a.mapStarts().cells(), b.mapStarts().cells()))
        .or(
            () ->
                of(
                    "the number of starts for the weights and gains",
                    a.sensitivityStarts().points().size(),
                    b.sensitivityStarts().points().size()))
        .or(
            () ->
                all.apply(a).equals(all.apply(b))
                    ? Optional.empty()
                    : Optional.of("the starts differ"));
  }

  /** What holds for a variant on all the scenarios of a suite. */
  static Optional<String> method(Variant a, Variant b) {
    return of("the options given", a.origin().settings(), b.origin().settings())
        .or(() -> of("the plug-in's files or --call-limit", a.origin().code(), b.origin().code()));
  }

  /** A variant on one scenario. */
  static Optional<String> variant(Variant a, Variant b) {
    return method(a, b)
        .or(() -> a.tuned().isEmpty() && b.tuned().isEmpty() ? Optional.empty() : tunedOn(a, b))
        .or(
            () ->
                isUntouched(a) || isUntouched(b)
                    ? Optional.empty()
                    : of("the options used", a.options(), b.options()));
  }

  /** A tuned variant beside the others of a suite's scenario, which must be tuned in one place. */
  static Optional<String> tuning(Variant variant, Comparison others) {
    return others.variants().stream()
        .limit(variant.tuned().isEmpty() ? 0 : 1)
        .flatMap(other -> tunedOn(variant, other).stream())
        .findFirst();
  }

  private static Optional<String> tunedOn(Variant a, Variant b) {
    return of("the scenario that it is tuned on", a.origin().tunedOn(), b.origin().tunedOn());
  }

  /** Whether a variant only holds a place, in a shard that had none of its work. */
  static boolean isUntouched(Variant variant) {
    return variant.state() == Variant.State.RAN
        && variant.map() == null
        && variant.origin().rows().isEmpty()
        && !variant.origin().model().isEmpty();
  }

  static Optional<String> of(String what, Object first, Object second) {
    return first.equals(second)
        ? Optional.empty()
        : Optional.of("they differ in " + what + ": " + text(first) + " against " + text(second));
  }

  private static String text(Object value) {
    String text = value.toString().replaceAll("^[\\[{]|[\\]}]$", "");
    return text.isEmpty() ? "none" : "'" + text + "'";
  }
}
