package org.sidestep.verification;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.sidestep.control.Design;
import org.sidestep.control.Method;
import org.sidestep.control.Options;
import org.sidestep.dcp.Dcp;
import org.sidestep.internal.guess.FirstGuess;
import org.sidestep.scenario.Scenario;
import org.sidestep.verification.cases.Replay;
import org.sidestep.verification.cases.SystemUnderTest;
import org.sidestep.verification.properties.Claim;
import org.sidestep.verification.properties.PropertyRun;
import org.sidestep.verification.properties.SystemSource;
import org.sidestep.verification.properties.Verifier;

/** Scenarios and short ways to verify them. */
final class Fixtures {
  /** {@code -Dsidestep.seed=N} tries other cases. */
  static final long SEED = Long.getLong("sidestep.seed", 1);

  private Fixtures() {}

  /** A shipped scenario with pieces of its text replaced, each given before its replacement. */
  static Scenario edited(String name, String... edits) {
    String text = Scenario.shipped(name).source();
    for (int i = 0; i < edits.length; i += 2) {
      assertThat(text).contains(edits[i]);
      text = text.replace(edits[i], edits[i + 1]);
    }
    return Scenario.parse(text, name + ".toml");
  }

  static Verification verify(
      Scenario scenario, List<? extends Method> methods, long seed, int tries) {
    List<VerificationRequest.Candidate> candidates =
        methods.stream()
            .map(m -> new VerificationRequest.Candidate(m, options(scenario, m)))
            .toList();
    return Verifier.verify(
        new VerificationRequest(scenario, candidates, seed, tries, List.of(scenario.id())),
        unused -> {});
  }

  /** One claim at the default tries, with k = 15 if the method has a gain. */
  static PropertyResult test(Claim claim, Scenario scenario, Method method, long seed) {
    Design design = Design.of(scenario.problem(), method, options(scenario, method));
    SystemUnderTest system =
        new SystemUnderTest(
            scenario, List.of(untuned(design, 15)), Replay.of(List.of(scenario.id())));
    return PropertyRun.run(
        claim, method.name(), SystemSource.only(system), seed, VerificationRequest.DEFAULT_TRIES);
  }

  /** A design with a given gain, if it has one, and nothing left to the tuner. */
  static Design untuned(Design design, double gain) {
    return FirstGuess.untuned(
        SystemUnderTest.gainOption(design.method()).map(k -> design.with(k, gain)).orElse(design),
        () -> gain);
  }

  /** A faulty DCP law takes the options that the scenario gives the sound one. */
  private static Options options(Scenario scenario, Method method) {
    return scenario.options(method instanceof FaultyDcp ? new Dcp() : method);
  }

  static List<PropertyResult> failures(Verification verification) {
    return verification.properties().stream()
        .filter(row -> row.status().equals(PropertyResult.FAILED))
        .toList();
  }

  static PropertyResult row(Verification verification, String name, String method) {
    return verification.properties().stream()
        .filter(row -> row.name().equals(name) && (method == null || method.equals(row.method())))
        .findFirst()
        .orElseThrow();
  }
}
