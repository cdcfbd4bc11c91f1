package org.sidestep.verification.properties;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.sidestep.InputException;
import org.sidestep.control.Design;
import org.sidestep.internal.guess.FirstGuess;
import org.sidestep.internal.numeric.Vectors;
import org.sidestep.internal.plugin.PluginGuard;
import org.sidestep.internal.watchdog.CallWatchdog;
import org.sidestep.scenario.Scenario;
import org.sidestep.tuning.Tuner;
import org.sidestep.verification.PropertyResult;
import org.sidestep.verification.Verification;
import org.sidestep.verification.VerificationRequest;
import org.sidestep.verification.cases.Replay;
import org.sidestep.verification.cases.SystemUnderTest;

/** Tests a scenario's assumptions, and then what each method guarantees on it. */
public final class Verifier {
  private static final int FULL_BARRIERS = 50;
  private static final double LEAST_FRACTION = 0.05;

  private final VerificationRequest request;
  private final Scenario scenario;
  private final Consumer<PropertyResult> progress;
  private final List<PropertyResult> results = new ArrayList<>();
  private final Map<String, Map<String, String>> options = new LinkedHashMap<>();
  private final Set<Claim> broken = EnumSet.noneOf(Claim.class);

  private Verifier(VerificationRequest request, Consumer<PropertyResult> progress) {
    this.request = request;
    this.scenario = request.scenario();
    this.progress = progress;
  }

  /**
   * Runs every property. It writes to no stream and no file, and any thread may call it.
   *
   * @param progress is given each result as it is known
   * @throws InputException if a method rejects its options
   */
  public static Verification verify(
      VerificationRequest request, Consumer<PropertyResult> progress) {
    return new Verifier(request, progress).run();
  }

  private Verification run() {
    List<Design> designs = new ArrayList<>();
    List<PropertyResult> absent = new ArrayList<>();
    for (VerificationRequest.Candidate candidate : request.candidates()) {
      addDesign(candidate, designs).ifPresent(absent::add);
    }
    // A failed assumption is replayed with the first design, so one that needs no tuning is best.
    List<Design> replayable =
        designs.stream().sorted(Comparator.comparing(Tuner::isPending)).map(this::untuned).toList();
    SystemUnderTest problem = system(replayable);
    for (Claim claim : Claim.values()) {
      if (claim.isAssumption() && claim.concerns(problem)) {
        PropertyResult result = test(claim, null, problem);
        if (result.status().equals(PropertyResult.FAILED)) {
          broken.add(claim);
        }
        record(result);
      }
    }
    designs.forEach(this::testGuarantees);
    absent.forEach(this::record);
    return new Verification(
        scenario.id(), scenario.fingerprint(), request.seed(), request.tries(), options, results);
  }

  /** Adds a candidate's design to those to test, or gives the row that says why it is not there. */
  private Optional<PropertyResult> addDesign(
      VerificationRequest.Candidate candidate, List<Design> designs) {
    String name = candidate.method().name();
    return PluginGuard.orElseUnlessBadInput(
        () -> {
          Optional<String> reason = Design.whyNotApplicable(scenario.problem(), candidate.method());
          if (reason.isPresent()) {
            return Optional.of(applies(name, PropertyResult.SKIPPED, reason.get()));
          }
          Design design = Design.of(scenario.problem(), candidate.method(), candidate.options());
          design.period(scenario.study().hold());
          CallWatchdog.call(design.method(), system(List.of(untuned(design)))::controller);
          designs.add(design);
          return Optional.empty();
        },
        thrown ->
            Optional.of(
                applies(name, PropertyResult.FAILED, "it threw " + PluginGuard.describe(thrown))));
  }

  private void testGuarantees(Design given) {
    Design design = tuned(given);
    String name = design.method().name();
    options.put(name, design.options().values());
    SystemUnderTest system = system(List.of(design));
    for (Claim claim : Claim.values()) {
      if (!claim.concerns(system)) {
        continue;
      }
      if (!claim.isMadeBy(system)) {
        if (claim.isUsual()) {
          record(PropertyRun.skipped(claim, name, "the method does not promise this"));
        }
        continue;
      }
      record(test(claim, name, system));
    }
  }

  private PropertyResult test(Claim claim, @Nullable String method, SystemUnderTest system) {
    int tries = tries(method != null && system.design().method().isSlow());
    return claim.premises().stream()
        .filter(broken::contains)
        .findFirst()
        .map(lost -> "it rests on " + lost.label() + ", which failed")
        .or(() -> Exemptions.of(claim, system))
        .map(reason -> PropertyRun.skipped(claim, method, reason))
        .orElseGet(
            () -> PropertyRun.run(claim, method, SystemSource.only(system), request.seed(), tries));
  }

  /** Fewer where a case costs far more: the oracle evaluates every barrier at every state. */
  private int tries(boolean slow) {
    double fraction =
        Math.min(
            (double) FULL_BARRIERS / Math.max(scenario.problem().model().barrierCount(), 1),
            slow ? 0 : 1);
    return (int) Math.ceil(request.tries() * Math.max(fraction, LEAST_FRACTION));
  }

  /** The guarantees hold at every gain, so where the tuner's premises fail any gain will do. */
  private Design tuned(Design design) {
    try {
      return broken.isEmpty() ? Tuner.resolve(design, scenario.study()) : untuned(design);
    } catch (InputException untunable) {
      return untuned(design);
    }
  }

  /** The usual size of ‖b‖ will do for a gain, which has its units. */
  private Design untuned(Design design) {
    return FirstGuess.untuned(
        design,
        () -> {
          double size = Vectors.norm(system(List.of(design)).oracle().typical().b(0));
          return Math.pow(10, Math.rint(Math.log10(size)));
        });
  }

  private SystemUnderTest system(List<Design> designs) {
    return new SystemUnderTest(scenario, designs, Replay.of(request.arguments()));
  }

  private void record(PropertyResult result) {
    results.add(result);
    progress.accept(result);
  }

  private static PropertyResult applies(String method, String status, String reason) {
    return new PropertyResult(
        "applies",
        "guarantee",
        method,
        "It makes a controller for this problem",
        status,
        reason,
        0,
        null);
  }
}
