package org.sidestep.verification.properties;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.sidestep.internal.form.StandardForm;
import org.sidestep.internal.plugin.PluginGuard;
import org.sidestep.internal.watchdog.CallWatchdog;
import org.sidestep.verification.Counterexample;
import org.sidestep.verification.cases.SampleTarget;
import org.sidestep.verification.cases.StateSampler;
import org.sidestep.verification.cases.SystemUnderTest;
import org.sidestep.verification.oracle.ConditionTerms;
import org.sidestep.verification.oracle.Oracle;

/** One try of a property: a system, and where to look in it. One thread only. */
final class PropertyCase {
  private final Supplier<Optional<SystemUnderTest>> source;
  private final SampleTarget target;
  private final Claim claim;
  private Optional<SystemUnderTest> system = Optional.empty();

  /** The system is made on demand, because jqwik builds many cases that it never tries. */
  PropertyCase(Claim claim, Supplier<Optional<SystemUnderTest>> source, SampleTarget target) {
    this.claim = claim;
    this.source = source;
    this.target = target;
  }

  SystemUnderTest system() {
    if (system.isEmpty()) {
      system = source.get();
      Optional<String> reason = system.flatMap(found -> Exemptions.of(claim, found));
      if (reason.isPresent()) {
        system = Optional.empty();
        throw NotClaimed.anywhere(reason.get());
      }
    }
    return system.orElseThrow(() -> NotClaimed.here("the method does not apply"));
  }

  SampleTarget target() {
    return target;
  }

  Oracle oracle() {
    return system().oracle();
  }

  StateSampler sampler() {
    return sampler(oracle());
  }

  StateSampler sampler(Oracle oracle) {
    return new StateSampler(system().withOneRow(oracle), system().kinks(), target);
  }

  /** The terms at a state, at which nothing is claimed unless they are finite. */
  ConditionTerms terms(double[] x) {
    ConditionTerms terms = oracle().at(x);
    if (!terms.isFinite()) {
      throw NotClaimed.here("the model is not finite");
    }
    return terms;
  }

  /** Runs a check at the target's state. */
  void check(Consumer<double[]> check) {
    check(sampler().state(), check);
  }

  /** Runs a check at a state. */
  void check(double[] x, Consumer<double[]> check) {
    Optional<Violation> violation = attempt(x, check);
    if (violation.isPresent()) {
      throw new Falsified(x, check, violation.get());
    }
  }

  /** If a plug-in throws or hangs, that is a failure of its own, and must not end the run. */
  private Optional<Violation> attempt(double[] x, Consumer<double[]> check) {
    Supplier<Optional<Violation>> work =
        () -> {
          check.accept(x.clone());
          return Optional.empty();
        };
    return PluginGuard.orElse(
        () ->
            claim.isAssumption() ? work.get() : CallWatchdog.call(system().design().method(), work),
        thrown -> {
          if (thrown instanceof NotClaimed discarded) {
            throw discarded;
          }
          return Optional.of(
              thrown instanceof Violation violation
                  ? violation
                  : Violation.by(0, "it threw {}", PluginGuard.describe(thrown)));
        });
  }

  @Override
  public String toString() {
    return target.toString();
  }

  /** What jqwik sees of a failed check. */
  @SuppressWarnings("serial") // It never leaves the process.
  final class Falsified extends AssertionError {
    private final double[] state;
    private final Consumer<double[]> check;
    private final Violation violation;

    private Falsified(double[] state, Consumer<double[]> check, Violation violation) {
      super(violation.sentence());
      this.state = state;
      this.check = check;
      this.violation = violation;
    }

    /** jqwik has shrunk the target; this shrinks the state to the fewest digits that still fail. */
    Counterexample shrunk(long seed) {
      for (int digits = 0; digits <= 12; digits++) {
        double[] round = system().region().round(state, digits);
        Optional<Violation> again = retry(round);
        if (again.isPresent() && again.get().amount() >= violation.amount() / 100) {
          return describe(round, again.get(), seed);
        }
      }
      return describe(state, violation, seed);
    }

    private Optional<Violation> retry(double[] x) {
      try {
        return attempt(x, check);
      } catch (NotClaimed discarded) {
        return Optional.empty();
      }
    }

    private Counterexample describe(double[] x, Violation found, long seed) {
      SystemUnderTest tested = system();
      String line = tested.designs().isEmpty() ? "" : tested.controlLine(tested.design(), x);
      String when = tested.time(x) == 0 ? "" : "at t = " + Violation.show(tested.time(x)) + ", ";
      String units =
          StandardForm.changesInputs(tested.problem()) && claim.isInStandardInputs()
              ? " (inputs are given as √W (u − u_ref))"
              : "";
      return new Counterexample(
          Arrays.stream(tested.withoutTime(x)).boxed().toList(),
          when + found.sentence() + units,
          found.amount(),
          seed,
          found.replay().orElse(line));
    }
  }
}
