package org.sidestep.verification.properties;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.sidestep.verification.Counterexample;
import org.sidestep.verification.cases.Aim;
import org.sidestep.verification.cases.Places;
import org.sidestep.verification.cases.Replay;
import org.sidestep.verification.cases.Subject;
import org.sidestep.verification.oracle.Oracle;
import org.sidestep.verification.oracle.Terms;

/** One try of a property: a subject, and where to look in it. One thread only. */
final class Case {
  private final Supplier<Optional<Subject>> source;
  private final Aim aim;
  private Optional<Subject> subject = Optional.empty();

  /** The subject is made on demand, because jqwik builds many cases that it never tries. */
  Case(Supplier<Optional<Subject>> source, Aim aim) {
    this.source = source;
    this.aim = aim;
  }

  Subject subject() {
    subject = subject.or(source);
    return subject.orElseThrow(() -> NotClaimed.here("the method does not apply"));
  }

  Aim aim() {
    return aim;
  }

  Oracle oracle() {
    return subject().oracle();
  }

  Places places() {
    return new Places(oracle(), aim);
  }

  /** The terms at a state, at which nothing is claimed unless they are finite. */
  Terms terms(double[] x) {
    Terms terms = oracle().at(x);
    if (!terms.isFinite()) {
      throw NotClaimed.here("the model is not finite");
    }
    return terms;
  }

  /** Runs a check at the state aimed at. */
  void check(Consumer<double[]> check) {
    check(places().state(), check);
  }

  /** Runs a check at a state. */
  void check(double[] x, Consumer<double[]> check) {
    Optional<Violation> violation = attempt(x, check);
    if (violation.isPresent()) {
      throw new Falsified(x, check, violation.get());
    }
  }

  /** Whatever a plug-in throws is a failure of that method, and must not end the run. */
  private static Optional<Violation> attempt(double[] x, Consumer<double[]> check) {
    try {
      check.accept(x.clone());
      return Optional.empty();
    } catch (NotClaimed discarded) {
      throw discarded;
    } catch (Violation violation) {
      return Optional.of(violation);
    } catch (Exception | LinkageError | AssertionError | StackOverflowError thrown) {
      return Optional.of(Violation.by(0, "it threw {}", thrown));
    }
  }

  @Override
  public String toString() {
    return aim.toString();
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

    /** jqwik has shrunk the aim; this shrinks the state to the fewest digits that still fail. */
    Counterexample shrunk(long seed) {
      for (int digits = 0; digits <= 12; digits++) {
        double[] round = subject().region().round(state, digits);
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
      Subject tested = subject();
      String line =
          tested.designs().isEmpty()
              ? ""
              : tested.replay().line("control", tested.design(), Replay.flag("at", x));
      return new Counterexample(
          Arrays.stream(x).boxed().toList(),
          found.sentence(),
          found.amount(),
          seed,
          found.replay().orElse(line));
    }
  }
}
