package org.sidestep.verification;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.sidestep.control.Guarantee;
import org.sidestep.control.Method;
import org.sidestep.control.Options;
import org.sidestep.dcp.Dcp;
import org.sidestep.verification.cases.SystemUnderTest;
import org.sidestep.verification.generated.GeneratedProblem;
import org.sidestep.verification.generated.ProblemGenerator;
import org.sidestep.verification.generated.ProblemSpecification;
import org.sidestep.verification.properties.Claim;
import org.sidestep.verification.properties.PropertyRun;
import org.sidestep.verification.properties.SystemSource;

/** Every property, for every method, on generated problems. None may be skipped. */
class GeneratedProblemsTest {
  private static final int TRIES = Integer.getInteger("sidestep.tries", 400);
  private static final ProblemGenerator GENERATOR = new ProblemGenerator(Fixtures.SEED);

  @TestFactory
  Stream<DynamicTest> generatedProblemsMeetTheAssumptions() {
    SystemSource systems = GENERATOR.systems(new Dcp(), Options.of(new Dcp()));
    return Arrays.stream(Claim.values())
        .filter(claim -> claim.isAssumption() && claim != Claim.DISTURBANCE_BOUNDED)
        .map(claim -> passes(claim, "problem", systems, TRIES));
  }

  @TestFactory
  List<DynamicTest> methodsKeepTheirGuarantees() {
    GeneratedProblem plain =
        new GeneratedProblem(
            new ProblemSpecification(
                2, 2, Set.of(), ProblemSpecification.ScaledQuantity.BARRIER, 0, 1, 1));
    List<DynamicTest> tests = new ArrayList<>();
    for (Method method : Method.installed()) {
      Options options = Options.of(method);
      SystemUnderTest example = plain.system(plain.compile().problem(), method, options);
      // The tries go where the code is: the QPs share one builder, and the other rivals claim
      // little.
      int tries =
          method.isSlow()
              ? TRIES / 40
              : method.guarantees().contains(Guarantee.DCP_LAW) ? TRIES : TRIES / 4;
      SystemSource guarded = GENERATOR.systems(method, options.with(Options.GUARD, "true"));
      tests.add(passes(Claim.GUARDED_TICKS, method.name(), guarded, 3 * tries / 20));
      for (Claim claim : Claim.values()) {
        if (claim.isMadeBy(example)) {
          tests.add(passes(claim, method.name(), GENERATOR.systems(method, options), tries));
        }
        if (claim == Claim.KKT_CONDITIONS && claim.isMadeBy(example)) {
          SystemSource direct = GENERATOR.systems(method, options.with("solver", "kkt"));
          tests.add(passes(claim, method.name() + " by kkt", direct, tries));
        }
      }
    }
    return tests;
  }

  private static DynamicTest passes(Claim claim, String name, SystemSource systems, int tries) {
    return dynamicTest(
        name + ": " + claim.label(),
        () -> {
          PropertyResult result = PropertyRun.run(claim, name, systems, Fixtures.SEED, tries);
          assertThat(result.status()).as("%s", result).isEqualTo(PropertyResult.PASSED);
        });
  }
}
