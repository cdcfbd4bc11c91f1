package org.sidestep.compare;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.sidestep.equilibria.Equilibria;
import org.sidestep.equilibria.Equilibrium;
import org.sidestep.model.Problem;
import org.sidestep.results.Provenance;
import org.sidestep.results.SafeNames;
import org.sidestep.results.StoredCounterexample;
import org.sidestep.results.StoredEquilibria;
import org.sidestep.results.StoredProperties;
import org.sidestep.results.StoredProperty;
import org.sidestep.results.StoredScenario;
import org.sidestep.results.StoredVectors;
import org.sidestep.results.StoredVerification;
import org.sidestep.scenario.Formulas;
import org.sidestep.scenario.Scenario;
import org.sidestep.scenario.Statement;
import org.sidestep.scenario.Study;
import org.sidestep.verification.Counterexample;
import org.sidestep.verification.PropertyResult;
import org.sidestep.verification.Verification;

/** The stored form of scenarios, equilibria and verifications. */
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

  /** A scenario's fingerprint without the flags that change its real plant, which no tuner sees. */
  public static String model(Scenario scenario) {
    return scenario.truthChanges().isEmpty()
        ? scenario.fingerprint()
        : rebuild(scenario(scenario.id(), scenario), Map.of()).fingerprint();
  }

  /** The scenario that a record was made from, as this version of Sidestep reads it. */
  public static Scenario rebuild(StoredScenario stored) {
    return rebuild(stored, stored.truthChanges());
  }

  private static Scenario rebuild(StoredScenario stored, Map<String, Double> truthChanges) {
    Scenario scenario =
        Scenario.parse(stored.source(), stored.id() + ".toml", stored.tables())
            .withParameters(stored.parameters());
    for (Map.Entry<String, Double> change : truthChanges.entrySet()) {
      scenario = scenario.withTruth(change.getKey(), change.getValue());
    }
    return scenario.withStudy(
        scenario
            .study()
            .withHorizon(stored.horizon())
            .withTolerance(stored.tolerance())
            .withHold(stored.hold()));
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
}
