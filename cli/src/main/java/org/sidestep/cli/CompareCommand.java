package org.sidestep.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sidestep.InputException;
import org.sidestep.analysis.Variation;
import org.sidestep.compare.ComparisonPlan;
import org.sidestep.compare.ComparisonRunner;
import org.sidestep.compare.ComparisonRunner.ComparedScenario;
import org.sidestep.compare.MethodVariant;
import org.sidestep.compare.Records;
import org.sidestep.compare.ScenarioWarnings;
import org.sidestep.compare.WorkLog;
import org.sidestep.control.Method;
import org.sidestep.results.Archive;
import org.sidestep.results.Comparison;
import org.sidestep.results.Results;
import org.sidestep.results.StoredScenario;
import org.sidestep.results.Variant;
import org.sidestep.scenario.Scenario;
import org.sidestep.suite.Shard;
import org.sidestep.suite.Suite;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
    name = "compare",
    description = "Every method on every scenario, as a report with the data behind it.",
    footer = {
      "%nExamples:",
      "  sidestep compare",
      "  sidestep compare my.toml --grid 60 --out paper",
      "  sidestep compare circle --methods dcp:k=5,dcp:k=15,dcp:k=-15,adaptive-qp",
      "  sidestep compare pillars --plugin mine.py",
      "  sidestep compare --suite barn",
      "  sidestep compare --suite barn --plugin mine.py --methods mine --slurm 20"
    })
final class CompareCommand extends Subcommand {

  @Parameters(
      paramLabel = "SCENARIO",
      description = "Scenario files, or names of shipped ones. Default: the paper's three.")
  private List<String> names = new ArrayList<>();

  @CommandLine.Option(
      names = {"--methods", "--method"},
      order = 1,
      paramLabel = "LIST",
      description =
          "The methods, with commas between, or all. Options after colons make variants: dcp:k=5,dcp:k=-15,cbf-qp. Default: all that are not slow.")
  private List<String> methods = new ArrayList<>();

  @CommandLine.Option(
      names = "--suite",
      order = 0,
      paramLabel = "NAME|DIR",
      description =
          "One ranking over many scenarios: barn, swap, toolbox, or a folder of files. It adds to the ranking in the folder.")
  private @Nullable String suiteName;

  @CommandLine.Option(
      names = "--vary",
      order = 2,
      paramLabel = "NAME=VALUES",
      description =
          "Repeat over an option, a parameter, hold or truth.KEY: dcp.k=5,15,-15 or hold=0:0.1:3.")
  private List<String> variations = new ArrayList<>();

  @CommandLine.Option(
      names = "--starts",
      order = 3,
      paramLabel = "FILE",
      description = GivenStarts.FILE_HELP + " They are drawn in place of the scenario's.")
  private @Nullable Path startsFile;

  @CommandLine.Option(
      names = "--fresh",
      order = 11,
      description = "Drop the results and runs that are already in the folder.")
  private boolean fresh;

  @Mixin private Output output = new Output();
  @Mixin private ScenarioFlags setup = new ScenarioFlags();
  @Mixin private PlanFlags thoroughness = new PlanFlags();
  @Mixin private OnlyFlag only = new OnlyFlag();
  @Mixin private ShardFlags division = new ShardFlags();

  @Override
  public Integer call() throws IOException {
    return suiteName == null ? compareScenarios() : compareSuite(suiteName);
  }

  /** Reads the rest of the flags, and checks them against the scenarios. */
  private CompareRequest request(List<Scenario> scenarios) throws IOException {
    MethodSelection selection = setup.selection();
    Map<String, String> leftOut = new LinkedHashMap<>();
    if (methods.isEmpty()) {
      setup.methods().stream()
          .filter(Method::isSlow)
          .forEach(method -> leftOut.put(method.name(), "it is slow"));
    }
    ComparisonPlan plan = thoroughness.plan(suiteName != null, this::typed, leftOut);
    List<MethodVariant> variants =
        methods.isEmpty() ? selection.chooseAllButSlow() : selection.choose(methods);
    List<Variation> ofScenarios = new ArrayList<>();
    for (String text : variations) {
      VaryFlag flag = VaryFlag.of(text);
      if (selection.isOfAnOption(flag, variants)) {
        variants = selection.vary(variants, flag);
      } else {
        ofScenarios.add(
            Variation.of(
                flag.target().name(),
                flag.values(),
                scenarios,
                variants.stream().map(MethodVariant::method).distinct().toList()));
      }
    }
    ComparisonRunner.requireApplicable(scenarios, variants);
    List<ScenarioSetting> settings = ScenarioSetting.all(ofScenarios);
    thoroughness
        .seeds()
        .warnIfUnused(
            settings.stream().flatMap(setting -> scenarios.stream().map(setting::apply)),
            suiteName != null && variants.stream().anyMatch(one -> one.method().isRandom()),
            console());
    return new CompareRequest(
        plan, variants, settings, output.folder(), output.open(), fresh, invocation(), console());
  }

  private int compareSuite(String name) throws IOException {
    if (!names.isEmpty()) {
      throw new InputException("give either scenarios or --suite, not both");
    }
    for (String flag : List.of("--starts", "--grid", "--sensitivity-grid", "--weight-range")) {
      if (typed(flag)) {
        throw new InputException(
            flag
                + " does not apply to a suite, which runs each scenario from its listed starts; --samples N adds more");
      }
    }
    Shard shard = division.shard();
    Suite loaded = Suite.load(name);
    List<Scenario> scenarios = setup.adjusted(List.copyOf(loaded.scenarios().values()), console());
    Predicate<String> chosen = only.among(scenarios);
    CompareRequest request = request(scenarios);
    Suite suite =
        loaded.with(
            loaded.id(),
            loaded.name(),
            scenarios,
            typed("--samples") ? request.plan().samples() : loaded.samples());
    SuiteComparison work = new SuiteComparison(request, suite, chosen, shard);
    if (divide(request, work::store)) {
      return Main.DONE;
    }
    List<SuiteSummary> summaries = work.rank(name, setup);
    JsonDocument document = new JsonDocument().put("report", output.page().toString());
    answer(
        work.describe(document, summaries),
        () ->
            console()
                .print(
                    summaries.stream().map(SuiteSummary::text).collect(Collectors.joining("\n\n"))
                        + "\nReport: "
                        + output.page()));
    if (division.onSlurm() && work.lacksShards()) {
      console()
          .error(
              "some tasks did not finish; see their logs in "
                  + output.folder().resolve("slurm")
                  + ". The same command"
                  + (fresh ? " without --fresh" : "")
                  + " runs only what is missing");
      return Main.NEGATIVE;
    }
    return Main.DONE;
  }

  /**
   * Prepares the folder, and does what the flags that divide the work ask for.
   *
   * @param store fills the table: only with the tuner's answers, if it is given true
   * @return whether that was all, and the answer has been given
   */
  private boolean divide(CompareRequest request, Function<Boolean, WorkLog> store)
      throws IOException {
    if (division.onSlurm()) {
      List<String> arguments = new ArrayList<>(List.of("compare"));
      // A scenario's file may have a name like a flag.
      names.forEach(name -> arguments.add(name.startsWith("-") ? "./" + name : name));
      arguments.addAll(
          optionsOtherThan(
              Set.of("--slurm", "--sbatch", "--dry-run", "--fresh", "--json", "--threads")));
      SlurmJobs jobs =
          new SlurmJobs(
              arguments,
              division.shard().count(),
              typed("--threads") ? request.plan().threads() : null,
              division.sbatch(),
              output.folder());
      if (division.dryRun()) {
        answer(
            new JsonDocument().put("script", jobs.script()),
            () -> console().out().print(jobs.script()));
        return true;
      }
      request.prepareFolder(true);
      jobs.run(request.store(), console());
      return false;
    }
    boolean storeOnly = division.tuneOnly() || division.noReport();
    request.prepareFolder(storeOnly);
    if (storeOnly) {
      WorkLog log = store.apply(division.tuneOnly());
      answer(
          new JsonDocument()
              .put("tuned", log.tuned())
              .put("made", log.made())
              .put("reused", log.reused()),
          () -> console().print(CompareRequest.counts(log)));
    }
    return storeOnly;
  }

  private int compareScenarios() throws IOException {
    Shard shard = division.shard();
    List<String> typed = ScenarioFlags.orPaper(names);
    List<Scenario> scenarios = setup.scenarios(typed, console());
    Predicate<String> chosen = only.among(scenarios);
    CompareRequest request = request(scenarios);
    List<StoredScenario> plain = Records.scenarios(scenarios);
    List<ComparedScenario> compared = new ArrayList<>();
    for (int i = 0; i < scenarios.size(); i++) {
      for (ScenarioSetting setting :
          chosen.test(scenarios.get(i).id()) ? request.settings() : List.<ScenarioSetting>of()) {
        Scenario scenario = setting.apply(scenarios.get(i));
        List<String> words = setting.arguments(setup.arguments(typed.get(i), scenario), scenario);
        ScenarioWarnings.of(scenario).forEach(console()::warn);
        compared.add(
            new ComparedScenario(
                scenario,
                Records.scenario("", scenario)
                    .named(setting.id(plain.get(i).id()), setting.name(scenario.name())),
                GivenStarts.read(scenario, List.of(), startsFile, console()).safeStates(""),
                () -> request.provenance(words)));
      }
    }
    ComparisonRunner.check(
        compared.stream().map(ComparedScenario::scenario).toList(), request.variants());
    List<ComparedScenario> own = shard.part(compared);
    Archive earlier = request.earlier();
    Function<Boolean, WorkLog> store =
        tuneOnly ->
            request.work(
                "compare",
                context -> {
                  ComparisonRunner runner = new ComparisonRunner(request.variants(), context);
                  if (tuneOnly) {
                    runner.tune(own);
                  } else {
                    runner.run(own, earlier);
                  }
                  return context.log();
                });
    if (divide(request, store)) {
      return Main.DONE;
    }
    List<Comparison> comparisons =
        request.work(
            "compare",
            context -> new ComparisonRunner(request.variants(), context).run(own, earlier));
    Results shown =
        request.publish(
            (accumulator, archive) -> accumulator.withComparisons(archive, comparisons));
    answer(
        new JsonDocument()
            .put("report", output.page().toString())
            .put("scenarios", comparisons.stream().map(ComparisonSummary::document).toList())
            .put("left_out", request.plan().leftOut()),
        () -> print(comparisons, shown));
    return Main.DONE;
  }

  private void print(List<Comparison> comparisons, Results shown) {
    comparisons.forEach(comparison -> console().print(ComparisonSummary.text(comparison) + "\n"));
    Stream.concat(
            ScenarioSummary.monitors(comparisons).stream(),
            Stream.of(ComparisonSummary.leftOut(comparisons.get(0).leftOut())))
        .filter(line -> !line.isEmpty())
        .forEach(console()::print);
    List<String> earlier = new ArrayList<>();
    for (int i = 0; i < shown.comparisons().size(); i++) {
      Comparison kept = shown.comparisons().get(i);
      List<String> others =
          kept.variants().stream()
              .skip(comparisons.get(0).variants().size())
              .map(Variant::label)
              .toList();
      if (i >= comparisons.size()) {
        earlier.add(kept.scenario().id());
      } else if (!others.isEmpty()) {
        earlier.add(String.join(" and ", others) + " on " + kept.scenario().id());
      }
    }
    if (!earlier.isEmpty()) {
      console()
          .print(
              "The report also keeps "
                  + String.join(", ", earlier)
                  + " from before; --fresh starts anew.");
    }
    console().print("Report: " + output.page());
  }
}
