package org.sidestep.suite;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.StreamSupport;
import org.sidestep.compare.MethodVariant;
import org.sidestep.compare.Records;
import org.sidestep.model.Enforcement;
import org.sidestep.model.Problem;
import org.sidestep.model.SafeSet;
import org.sidestep.results.StoredScenario;
import org.sidestep.results.StoredSuite;
import org.sidestep.scenario.Scenario;
import org.sidestep.sweep.Starts;

/**
 * One scenario of a suite, as it is run. Immutable.
 *
 * @param name that by which a command takes it
 * @param tunedOn the index of the scenario on which its methods are tuned; −1 if they are tuned for
 *     it alone
 */
record SuiteMember(String name, Scenario scenario, StoredScenario stored, int tunedOn) {
  /** The most Sobol points that are tried for each sampled start. */
  private static final int TRIES_PER_SAMPLE = 1000;

  /**
   * Every scenario of a suite. Those that differ only in their tables are tuned on the middle one,
   * or on the one that was used before, so that a new scenario changes no other's runs.
   */
  static List<SuiteMember> of(
      Suite suite, List<MethodVariant> variants, Optional<StoredSuite> earlier) {
    List<String> names = List.copyOf(suite.scenarios().keySet());
    List<Scenario> scenarios = List.copyOf(suite.scenarios().values());
    List<StoredScenario> stored = Records.scenarios(scenarios);
    Set<String> used =
        earlier.stream()
            .flatMap(one -> one.scenarios().stream())
            .flatMap(one -> one.variants().stream())
            .map(one -> one.origin().tunedOn())
            .collect(Collectors.toSet());
    Map<Object, List<Integer>> families =
        IntStream.range(0, stored.size())
            .boxed()
            .collect(Collectors.groupingBy(i -> family(scenarios.get(i), stored.get(i), variants)));
    SuiteMember[] members = new SuiteMember[stored.size()];
    for (List<Integer> family : families.values()) {
      int tunedOn =
          family.size() == 1
              ? -1
              : family.stream()
                  .filter(i -> used.contains(stored.get(i).id()))
                  .findFirst()
                  .orElse(family.get(family.size() / 2));
      family.forEach(
          i ->
              members[i] = new SuiteMember(names.get(i), scenarios.get(i), stored.get(i), tunedOn));
    }
    return List.of(members);
  }

  /** Equal for scenarios that differ only in their tables of barriers. */
  private static Object family(
      Scenario scenario, StoredScenario stored, List<MethodVariant> variants) {
    List<Map<String, String>> options =
        variants.stream().map(variant -> variant.options(scenario).values()).toList();
    return stored.tables().isEmpty()
        ? stored.id()
        : List.of(
            options,
            stored.states(),
            stored.parameters(),
            stored.goal(),
            stored.limits(),
            stored.box(),
            stored.task(),
            stored.horizon(),
            stored.tolerance(),
            stored.hold(),
            stored.formulas().withoutTables());
  }

  /** The listed starts, then sampled ones from which every method guarantees safety. */
  List<double[]> starts(int samples) {
    scenario.requireSafeStarts();
    scenario.truth().requireHold(scenario.study().hold());
    Problem problem = scenario.problem();
    List<double[]> starts =
        new ArrayList<>(
            samples == 0 ? Starts.toDraw(problem, scenario.study()) : scenario.study().starts());
    if (samples > 0) {
      SafeSet guaranteed = SafeSet.guaranteed(problem, Enforcement.SMOOTH_MINIMUM);
      StreamSupport.stream(
              Starts.sobol(problem.region(), (long) samples * TRIES_PER_SAMPLE).spliterator(),
              false)
          .filter(x -> guaranteed.value(0, x) >= 0)
          .limit(samples)
          .forEach(starts::add);
    }
    return starts.isEmpty() ? Starts.toDraw(problem, scenario.study()) : starts;
  }
}
