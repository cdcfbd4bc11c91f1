package org.sidestep.cli;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.sidestep.InputException;
import org.sidestep.compare.MethodVariant;
import org.sidestep.control.Method;
import org.sidestep.control.Options;
import org.sidestep.internal.text.Spelling;

/**
 * Turns {@code --method}, {@code --methods} and {@code --set} into variants.
 *
 * @param controllers the names of those methods that scenarios define
 * @param guard whether {@code --guard} was given
 */
record MethodSelection(
    List<Method> methods, Set<String> controllers, List<String> settings, boolean guard) {
  static final String HELP =
      "The methods, with commas between. Options after colons make variants: dcp:k=5,dcp:k=-15,cbf-qp. Default: all.";

  private static final String ALL = "all";

  /** One method, such as {@code dcp} or {@code dcp:k=5}. */
  MethodVariant one(String typed) {
    List<MethodVariant> chosen = choose(List.of(typed));
    if (chosen.size() != 1) {
      throw new InputException(
          "--method takes one method, not '" + typed + "'; compare takes several");
    }
    return chosen.get(0);
  }

  /** Every method that does not declare itself slow. */
  List<MethodVariant> chooseAllButSlow() {
    return choose(methods.stream().filter(method -> !method.isSlow()).map(Method::name).toList());
  }

  /** The methods in some lists; every method if there are no lists. */
  List<MethodVariant> choose(List<String> lists) {
    List<String> entries =
        lists.isEmpty() || lists.equals(List.of(ALL))
            ? methods.stream().map(Method::name).toList()
            // Before a digit, a comma is part of a value, as in pairs=1-2,3-4.
            : lists.stream().flatMap(Pattern.compile(",(?!\\s*[-+−.\\d])")::splitAsStream).toList();
    List<MethodVariant> chosen = entries.stream().map(this::entry).toList();
    if (chosen.isEmpty()) {
      throw new InputException("no method was named");
    }
    for (String text : settings) {
      check(text, chosen);
    }
    return distinct(chosen.stream().map(this::withSettings).toList());
  }

  /** Whether a variation names a method, or an option of one of some variants. */
  boolean isOfAnOption(VaryFlag variation, List<MethodVariant> variants) {
    return methods.stream().anyMatch(method -> method.name().equals(variation.target().owner()))
        || variants.stream().anyMatch(variant -> isFor(variation.target(), variant.method()));
  }

  /** Each variant that a variation is for, once at each of its values. */
  List<MethodVariant> vary(List<MethodVariant> variants, VaryFlag variation) {
    requireOffered("--vary", variation.target(), variants);
    List<MethodVariant> varied = new ArrayList<>();
    for (MethodVariant variant : variants) {
      if (isFor(variation.target(), variant.method())) {
        variation
            .values()
            .forEach(
                value -> varied.add(variant(variant, "--vary", variation.target().key(), value)));
      } else {
        varied.add(variant);
      }
    }
    if (varied.equals(variants)) {
      throw new InputException(
          "--vary: " + variation.target().owner() + " is not among the chosen methods");
    }
    return distinct(varied);
  }

  private MethodVariant entry(String typed) {
    List<String> parts = List.of(typed.strip().split(":", -1));
    Method method = named(parts.get(0));
    MethodVariant variant =
        new MethodVariant(method.name(), method, Map.of(), controllers.contains(method.name()));
    for (String part : parts.subList(1, parts.size())) {
      Assignment option = Assignment.of(method.name() + ":", part);
      variant = variant(variant, typed, option.name(), option.value());
    }
    return variant;
  }

  private static MethodVariant variant(
      MethodVariant base, String place, String option, String value) {
    String checked = checked(place, base.method(), option, value);
    String label = base.label().replaceFirst(" " + Pattern.quote(option) + "=\\S*", "");
    return base.with(option, checked).labelled(label + " " + option + "=" + checked);
  }

  private MethodVariant withSettings(MethodVariant variant) {
    Map<String, String> all = new LinkedHashMap<>();
    if (guard && !variant.method().isUnfiltered()) {
      all.put(Options.GUARD, checked("--guard", variant.method(), Options.GUARD, "true"));
    }
    settings.stream()
        .map(text -> Assignment.of("--set", text))
        .filter(setting -> isFor(setting, variant.method()))
        // One that names the method wins over one that does not.
        .sorted(Comparator.comparing(setting -> !setting.owner().isEmpty()))
        .forEach(
            setting ->
                all.put(
                    setting.key(),
                    checked(
                        "--set " + setting.name(),
                        variant.method(),
                        setting.key(),
                        setting.value())));
    all.putAll(variant.settings());
    return new MethodVariant(variant.label(), variant.method(), all, variant.fromScenario());
  }

  private void check(String text, List<MethodVariant> chosen) {
    Assignment setting = Assignment.of("--set", text);
    requireOffered("--set", setting, chosen);
    if (!setting.owner().isEmpty()) {
      checked("--set " + setting.name(), named(setting.owner()), setting.key(), setting.value());
    }
  }

  private void requireOffered(String flag, Assignment setting, List<MethodVariant> chosen) {
    List<Method> owners =
        setting.owner().isEmpty()
            ? chosen.stream().map(MethodVariant::method).distinct().toList()
            : List.of(named(setting.owner()));
    Set<String> offered = new LinkedHashSet<>();
    owners.forEach(method -> method.options().forEach(option -> offered.add(option.name())));
    if (owners.stream().noneMatch(method -> Options.of(method).names().contains(setting.key()))) {
      String subject =
          owners.size() == 1 ? owners.get(0).name() + " has no" : "none of the methods has an";
      String hint =
          List.of("hold", "horizon", "tolerance").contains(setting.key())
              ? "; use --" + setting.key()
              : Spelling.hint(setting.key(), offered);
      throw new InputException(flag + ": " + subject + " option '" + setting.key() + "'" + hint);
    }
  }

  static boolean isFor(Assignment setting, Method method) {
    return (setting.owner().isEmpty() || setting.owner().equals(method.name()))
        && Options.of(method).names().contains(setting.key());
  }

  /** A value in its one spelling. */
  static String checked(String place, Method method, String option, String value) {
    try {
      return Options.of(method).with(option, value).text(option);
    } catch (InputException e) {
      throw new InputException(place + ": " + e.getMessage());
    }
  }

  private Method named(String name) {
    return methods.stream()
        .filter(method -> method.name().equals(name))
        .findFirst()
        .orElseThrow(
            () ->
                new InputException(
                    "unknown method '"
                        + name
                        + "'"
                        + Spelling.hint(name, methods.stream().map(Method::name).toList())));
  }

  private static List<MethodVariant> distinct(List<MethodVariant> variants) {
    Set<String> labels = new HashSet<>();
    for (MethodVariant variant : variants) {
      if (!labels.add(variant.label())) {
        throw new InputException("'" + variant.label() + "' is chosen twice");
      }
    }
    return variants;
  }
}
