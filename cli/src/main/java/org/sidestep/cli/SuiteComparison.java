package org.sidestep.cli;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.sidestep.compare.ScenarioWarnings;
import org.sidestep.compare.WorkLog;
import org.sidestep.results.Archive;
import org.sidestep.results.Results;
import org.sidestep.results.StoredSuite;
import org.sidestep.scenario.Scenario;
import org.sidestep.suite.Shard;
import org.sidestep.suite.Suite;
import org.sidestep.suite.SuiteRunner;

/** The work of {@code compare --suite}: one ranking for each setting that {@code --vary} gives. */
final class SuiteComparison {
  private final CompareRequest request;
  private final Shard shard;
  private final List<Suite> suites = new ArrayList<>();
  private final List<SuiteRunner> runners = new ArrayList<>();
  private boolean lacksShards;

  /**
   * Lays out the work, and changes nothing.
   *
   * @throws InputException if a start, an option or a varied value is wrong
   */
  SuiteComparison(CompareRequest request, Suite plain, Predicate<String> only, Shard shard)
      throws IOException {
    this.request = request;
    this.shard = shard;
    Archive earlier = request.earlier();
    for (ScenarioSetting setting : request.settings()) {
      List<Scenario> scenarios = plain.scenarios().values().stream().map(setting::apply).toList();
      scenarios.forEach(scenario -> ScenarioWarnings.of(scenario).forEach(request.console()::warn));
      Suite suite =
          plain.with(
              setting.id(plain.id()), setting.name(plain.name()), scenarios, plain.samples());
      suites.add(suite);
      runners.add(new SuiteRunner(suite, only, request.variants(), request.plan(), earlier));
    }
  }

  /** Stores the tuners' answers and, unless that is all, the shard's runs. */
  WorkLog store(boolean tuneOnly) {
    return request.work(
        tuneOnly ? "tune" : label(),
        context -> {
          for (SuiteRunner runner : runners) {
            if (tuneOnly) {
              runner.tune(context.part(runners.size()));
            } else {
              runner.store(context.part(runners.size()), shard);
            }
          }
          return context.log();
        });
  }

  /**
   * Runs the shard, adds it to the folder's results, and ranks all that is there.
   *
   * @param typed the suite's name as it was given
   */
  List<SuiteSummary> rank(String typed, ScenarioFlags setup) throws IOException {
    List<StoredSuite> made =
        request.work(
            label(),
            context ->
                IntStream.range(0, runners.size())
                    .mapToObj(
                        i ->
                            runners
                                .get(i)
                                .run(
                                    context.part(runners.size()),
                                    shard,
                                    scenario ->
                                        request.provenance(
                                            scenario
                                                .map(name -> arguments(i, name, setup))
                                                .orElse(List.of("--suite", typed)))))
                    .toList());
    lacksShards =
        made.stream()
            .map(StoredSuite::shards)
            .anyMatch(shards -> shards != null && !shards.missing().isEmpty());
    Results results =
        request.publish(
            (accumulator, archive) -> {
              Archive joined = archive;
              for (int i = made.size() - 1; i >= 0; i--) {
                joined = accumulator.withSuite(joined, made.get(i));
              }
              return joined;
            });
    List<SuiteSummary> summaries =
        made.stream()
            .flatMap(one -> results.suites().stream().filter(suite -> suite.id().equals(one.id())))
            .map(SuiteSummary::new)
            .toList();
    summaries.stream()
        .map(one -> one.ranking().partial())
        .filter(partial -> !partial.isEmpty())
        .forEach(request.console()::warn);
    return summaries;
  }

  private List<String> arguments(int setting, String name, ScenarioFlags setup) {
    Scenario scenario = Objects.requireNonNull(suites.get(setting).scenarios().get(name));
    return request.settings().get(setting).arguments(setup.arguments(name, scenario), scenario);
  }

  /** Whether {@link #rank} found a shard of this command that had not been run. */
  boolean lacksShards() {
    return lacksShards;
  }

  /** Adds the one ranking to a document or, with {@code --vary}, a list of them. */
  JsonDocument describe(JsonDocument document, List<SuiteSummary> summaries) {
    return request.settings().get(0).values().isEmpty()
        ? document.putAll(summaries.get(0).document())
        : document.put(
            "suites",
            IntStream.range(0, summaries.size())
                .mapToObj(
                    i ->
                        summaries
                            .get(i)
                            .document()
                            .put("setting", request.settings().get(i).numbers()))
                .toList());
  }

  private String label() {
    return "compare " + suites.get(0).id();
  }
}
