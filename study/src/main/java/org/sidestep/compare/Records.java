package org.sidestep.compare;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sidestep.equilibria.Equilibria;
import org.sidestep.equilibria.Equilibrium;
import org.sidestep.internal.text.Decimals;
import org.sidestep.model.Problem;
import org.sidestep.results.Provenance;
import org.sidestep.results.SafeNames;
import org.sidestep.results.StoredCounterexample;
import org.sidestep.results.StoredEquilibria;
import org.sidestep.results.StoredProperties;
import org.sidestep.results.StoredProperty;
import org.sidestep.results.StoredRun;
import org.sidestep.results.StoredScenario;
import org.sidestep.results.StoredTally;
import org.sidestep.results.StoredTrace;
import org.sidestep.results.StoredVectors;
import org.sidestep.results.StoredVerification;
import org.sidestep.results.Survey;
import org.sidestep.scenario.Formulas;
import org.sidestep.scenario.Scenario;
import org.sidestep.scenario.Statement;
import org.sidestep.scenario.Study;
import org.sidestep.scenario.Task;
import org.sidestep.simulation.Outcome;
import org.sidestep.simulation.Run;
import org.sidestep.simulation.Sample;
import org.sidestep.simulation.Trace;
import org.sidestep.sweep.Tally;
import org.sidestep.verification.Counterexample;
import org.sidestep.verification.PropertyResult;
import org.sidestep.verification.Verification;

/** The stored form of scenarios, runs and equilibria. */
public final class Records {
  private Records() {}

  /** Scenarios, each with an id of its own even if their files have the same name. */
  public static List<StoredScenario> scenarios(List<Scenario> scenarios) {
    Set<String> ids = new HashSet<>();
    List<StoredScenario> stored = new ArrayList<>();
    for (Scenario scenario : scenarios) {
      stored.add(scenario(SafeNames.claim(SafeNames.safe(scenario.id()), ids), scenario));
    }
    return stored;
  }

  /** One scenario under a given id. */
  public static StoredScenario scenario(String id, Scenario scenario) {
    Problem problem = scenario.problem();
    Formulas typed = scenario.formulas();
    Statement stated = scenario.statement();
    Study study = scenario.study();
    double[] target = problem.goal().nearest(0, new double[scenario.states().size()]);
    Map<String, Double> goal = new LinkedHashMap<>();
    for (int i = 0; i < target.length; i++) {
      if (scenario.hasGoal() && !problem.goal().isFree(i)) {
        goal.put(scenario.states().get(i), target[i]);
      }
    }
    return new StoredScenario(
        id,
        scenario.name(),
        scenario.fingerprint(),
        scenario.source(),
        scenario.parameters(),
        scenario.states(),
        problem.model().inputs(),
        new StoredScenario.TypedFormulas(
            typed.f(),
            typed.g(),
            typed.lyapunov(),
            typed.lyapunovRate(),
            typed.barriers(),
            typed.barrierRate(),
            typed.nominal(),
            stated.dynamics(),
            stated.definitions(),
            stated.movingGoal(),
            stated.inputReference(),
            stated.inputWeight(),
            stated.robust(),
            stated.controllers(),
            stated.truth(),
            stated.barriers().stream()
                .map(
                    one ->
                        new StoredScenario.BarrierFormula(
                            one.name(),
                            one.h(),
                            one.alpha(),
                            one.degree(),
                            one.table(),
                            one.rows()))
                .toList()),
        problem.model().degree(),
        problem.sharpness(),
        goal,
        problem.limits().map(StoredVectors::ranges).orElse(List.of()),
        StoredVectors.ranges(problem.region()),
        study.horizon(),
        study.tolerance(),
        study.hold(),
        study.taskFor(problem).label(),
        scenario.angles(),
        scenario.hasAutoSharpness(),
        scenario.inputs(),
        problem.isTimeVarying(),
        scenario.tables(),
        scenario.truthChanges());
  }

  /** The scenario that a record was made from, as this version of Sidestep reads it. */
  public static Scenario rebuild(StoredScenario stored) {
    Scenario scenario =
        Scenario.parse(stored.source(), stored.id() + ".toml", stored.tables())
            .withParameters(stored.parameters());
    for (Map.Entry<String, Double> change : stored.truthChanges().entrySet()) {
      scenario = scenario.withTruth(change.getKey(), change.getValue());
    }
    return scenario.withStudy(
        scenario
            .study()
            .withHorizon(stored.horizon())
            .withTolerance(stored.tolerance())
            .withHold(stored.hold()));
  }

  /** A run with its signals, which {@code finish} may round. */
  public static StoredRun run(Trace simulated, Task task, UnaryOperator<StoredTrace> finish) {
    Run run = simulated.run();
    List<Sample> samples = simulated.samples();
    int inputs = samples.isEmpty() ? 0 : samples.get(0).input().length;
    StoredTrace trace =
        new StoredTrace(
            column(samples, Sample::time),
            IntStream.range(0, run.start().length)
                .mapToObj(i -> column(samples, at -> at.state()[i]))
                .toList(),
            IntStream.range(0, inputs).mapToObj(j -> column(samples, at -> at.input()[j])).toList(),
            column(samples, Sample::barrier),
            column(samples, Sample::lyapunov));
    return new StoredRun(
        StoredVectors.list(run.start()),
        run.outcome().label(),
        run.message(),
        run.time(),
        StoredVectors.list(run.end()),
        run.leastBarrier(),
        run.pathLength(),
        run.effort(),
        run.peakInput(),
        run.evaluations(),
        finish.apply(trace),
        leastTolerance(run, task),
        run.certain(),
        run.weightedEffort());
  }

  /** The least tolerance at which a run would have arrived; NaN if the run does not show one. */
  private static double leastTolerance(Run run, Task task) {
    if (!run.certain()) {
      return Double.NaN;
    }
    if (task == Task.REACH) {
      // An unsafe run is followed into the obstacle, and may have come nearest only there.
      return run.outcome() == Outcome.UNSAFE ? Double.NaN : run.leastGoalDistance();
    }
    return run.outcome() == Outcome.GOAL
            || run.outcome() == Outcome.TIMEOUT
            || run.outcome().isStuck()
        ? run.goalDistance()
        : Double.NaN;
  }

  /**
   * The runs of a survey.
   *
   * @param brief the later runs, which had a small budget because the earlier ones kept spending
   *     theirs
   */
  static Survey survey(Tally whole, Tally brief, Task task, Map<String, String> overrides) {
    List<Optional<Run>> runs =
        Stream.concat(
                whole.runs().stream().map(Optional::of),
                brief.runs().stream()
                    .map(run -> Optional.of(run).filter(one -> !one.budgetSpent())))
            .toList();
    String message = whole.firstFailure().map(Run::message).orElse("");
    if (brief.budgetSpent() > 0) {
      message =
          "it spent its whole budget on %s of its first %s, so the other %s had a much smaller one. The %s that needed more count as not attempted. The first failure: %s"
              .formatted(
                  whole.budgetSpent(),
                  Decimals.count(whole.starts(), "run"),
                  brief.starts(),
                  brief.budgetSpent(),
                  message);
    }
    Function<Function<Run, Double>, List<Double>> costs =
        cost -> column(runs, run -> run.map(cost).orElse(Double.NaN));
    return new Survey(
        overrides,
        message,
        column(runs, run -> run.map(one -> one.outcome().label()).orElse(Survey.NOT_ATTEMPTED)),
        costs.apply(Run::time),
        costs.apply(Run::pathLength),
        costs.apply(Run::effort),
        costs.apply(Run::peakInput),
        costs.apply(run -> leastTolerance(run, task)),
        column(runs, run -> run.map(Run::certain).orElse(false)),
        runs.stream()
            .flatMap(Optional::stream)
            .filter(run -> !run.certain())
            .findFirst()
            .map(Run::message)
            .orElse(""),
        costs.apply(Run::weightedEffort));
  }

  static StoredTally tally(double value, Tally tally, int starts) {
    Map<String, Integer> outcomes = new LinkedHashMap<>();
    tally.outcomes().forEach((outcome, count) -> outcomes.put(outcome.label(), count.intValue()));
    Map<String, Integer> uncertain = new LinkedHashMap<>();
    tally.outcomes().keySet().stream()
        .filter(outcome -> tally.uncertain(outcome) > 0)
        .forEach(outcome -> uncertain.put(outcome.label(), (int) tally.uncertain(outcome)));
    if (tally.starts() < starts) {
      outcomes.put(Survey.NOT_ATTEMPTED, starts - (int) tally.starts());
    }
    return new StoredTally(
        value,
        starts,
        outcomes,
        tally.median(Run::time),
        tally.median(Run::effort),
        tally.median(Run::peakInput),
        tally.confirmed(Outcome.GOAL) == 0 ? Double.NaN : tally.peakInput(),
        tally.leastBarrier(),
        tally.median(Run::pathLength),
        uncertain,
        tally.median(Run::weightedEffort));
  }

  static StoredEquilibria equilibria(Equilibria equilibria, Map<String, String> overrides) {
    List<StoredEquilibria.StoredEquilibrium> found = new ArrayList<>();
    for (Equilibrium one : equilibria.found()) {
      found.add(
          new StoredEquilibria.StoredEquilibrium(
              StoredVectors.list(one.state()),
              one.location().label(),
              one.stability().label(),
              one.isContinuum(),
              StoredVectors.lists(one.samples())));
    }
    return new StoredEquilibria(found, equilibria.exhaustive(), equilibria.scope(), overrides);
  }

  /** What {@code verify} found on a scenario. */
  public static StoredVerification verification(
      StoredScenario scenario, Provenance provenance, Verification found) {
    return new StoredVerification(
        scenario,
        provenance,
        new StoredProperties(
            found.scenario(),
            found.fingerprint(),
            found.seed(),
            found.tries(),
            found.options(),
            found.properties().stream().map(Records::property).toList()));
  }

  private static StoredProperty property(PropertyResult result) {
    Counterexample found = result.counterexample();
    return new StoredProperty(
        result.name(),
        result.group(),
        result.method(),
        result.claim(),
        result.status(),
        result.reason(),
        result.checks(),
        found == null
            ? null
            : new StoredCounterexample(
                found.state(), found.violates(), found.amount(), found.seed(), found.replay()));
  }

  private static <R, T> List<T> column(List<R> rows, Function<R, T> value) {
    return rows.stream().map(value).toList();
  }
}
