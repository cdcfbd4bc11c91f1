package org.sidestep.report;

import java.lang.reflect.RecordComponent;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sidestep.results.Comparison;
import org.sidestep.results.Geometry;
import org.sidestep.results.Origin;
import org.sidestep.results.Provenance;
import org.sidestep.results.Results;
import org.sidestep.results.RunSettings;
import org.sidestep.results.Sensitivity;
import org.sidestep.results.StoredClaim;
import org.sidestep.results.StoredCounterexample;
import org.sidestep.results.StoredEquilibria;
import org.sidestep.results.StoredGainStudy;
import org.sidestep.results.StoredProof;
import org.sidestep.results.StoredProperties;
import org.sidestep.results.StoredProperty;
import org.sidestep.results.StoredRange;
import org.sidestep.results.StoredRobustness;
import org.sidestep.results.StoredRun;
import org.sidestep.results.StoredScenario;
import org.sidestep.results.StoredStarts;
import org.sidestep.results.StoredSuite;
import org.sidestep.results.StoredTally;
import org.sidestep.results.StoredTimings;
import org.sidestep.results.StoredTrace;
import org.sidestep.results.StoredVerification;
import org.sidestep.results.Survey;
import org.sidestep.results.Variant;
import org.sidestep.results.metric.Metric;
import org.sidestep.results.metric.Metrics;
import org.sidestep.results.timing.Answer;
import org.sidestep.results.timing.BenchResults;
import org.sidestep.results.timing.Constancy;
import org.sidestep.results.timing.Growth;
import org.sidestep.results.timing.Latency;
import org.sidestep.results.timing.Machine;
import org.sidestep.results.timing.Ratio;
import org.sidestep.results.timing.Timing;

/**
 * Results whose verdicts can be worked out on paper. Of 16 starts, the first 8 are easy.
 *
 * <pre>
 *   method  easy starts             hard starts              a call
 *   sure    time 10, effort 30      time 1000, effort 3000   10 ns
 *   quick   time 2, effort 90       stuck on the boundary    8,000 ns, or 5 ns in closed form
 *   never   stuck, but 1 is unsafe  stuck
 * </pre>
 */
final class SyntheticResults {
  private static final Origin ORIGIN = new Origin("", "", Map.of(), "", "", "");
  static final Provenance PROVENANCE =
      new Provenance(
          "sidestep compare first.toml",
          "2025-01-01T00:00:00Z",
          1,
          "Some CPU",
          2,
          "Linux",
          Map.of("Sidestep", "0.1.0"),
          Map.of("samples", "none"),
          "first.toml --param c=2",
          "'my results'");

  private static final List<Double> START = List.of(0.5, 3.5);
  private static final List<StoredRange> BOX =
      List.of(new StoredRange(0, 4), new StoredRange(0, 4));
  private static final StoredStarts GRID =
      new StoredStarts(4, each(i -> List.of(Math.floorDiv(i, 4) + 0.5, i % 4 + 0.5)), 0);

  private SyntheticResults() {}

  /** Results of every kind. The text is used wherever a user's can be. */
  static Results everything(String text) {
    return new Results(
        List.of(
            comparison("first", text, methods(text)),
            with(
                comparison("second", "Second", methods(text)),
                "robustness",
                robustness(),
                "warnings",
                List.of(text))),
        List.of(verification(text)),
        timings(text, "print", 0.1),
        List.of("Withheld: " + text),
        List.of(suite(text)),
        List.of(proof(text)));
  }

  /** Results with nothing but some comparisons. */
  static Results only(Comparison... comparisons) {
    return new Results(List.of(comparisons), List.of(), null, List.of(), List.of(), List.of());
  }

  /** A copy of a record with some components changed, given as name, value, name, value. */
  static <T extends Record> T with(T original, Object... changes) {
    RecordComponent[] components = original.getClass().getRecordComponents();
    List<String> names = Stream.of(components).map(RecordComponent::getName).toList();
    Object[] values = new Object[components.length];
    try {
      for (int i = 0; i < values.length; i++) {
        values[i] = components[i].getAccessor().invoke(original);
      }
      for (int i = 0; i < changes.length; i += 2) {
        values[names.indexOf((String) changes[i])] = changes[i + 1];
      }
      Class<?>[] types =
          Stream.of(components).map(RecordComponent::getType).toArray(Class<?>[]::new);
      @SuppressWarnings("unchecked") // it is made by the original's own class
      T copy = (T) original.getClass().getConstructor(types).newInstance(values);
      return copy;
    } catch (ReflectiveOperationException e) {
      throw new LinkageError(e.getMessage(), e);
    }
  }

  /** Two scenarios. "sure" and "quick" solve both, the second with twice the path; "never" none. */
  static StoredSuite suite(String text) {
    List<Variant> variants =
        List.of(
            suiteVariant("sure", run("goal")),
            suiteVariant("quick", with(run("goal"), "metrics", metrics(10))),
            suiteVariant("never", run("unsafe")),
            methods(text).get(3));
    return new StoredSuite(
        "worlds",
        text,
        "About " + text,
        "By " + text,
        "Beware " + text,
        PROVENANCE,
        List.of(comparison("a", text, variants), comparison("b", "B", variants)),
        Map.of("a", 4.0, "b", 4.0),
        Map.of("slow", "it is slow"),
        List.of(),
        Map.of(),
        null,
        false);
  }

  private static Variant suiteVariant(String label, StoredRun run) {
    return with(variant(label, i -> "goal", i -> 1.0, 1), "runs", List.of(run), "map", null);
  }

  static StoredProof proof(String text) {
    List<StoredRange> point = List.of(new StoredRange(3, 3), new StoredRange(1, 1));
    return new StoredProof(
        scenario("first", text),
        PROVENANCE,
        BOX,
        List.of(0, 1),
        List.of(
            new StoredClaim(
                "v-positive", "V > 0", "proved", null, null, 0, List.of(), List.of("++", "#+")),
            new StoredClaim(
                "safe-goal",
                "h > 0",
                "refuted",
                text,
                new StoredClaim.Refutation(List.of(3.0, 1.0), point, null),
                0,
                List.of(),
                List.of("+?", "++")),
            new StoredClaim(
                "rank-g",
                "G has full rank",
                "undecided",
                "time ran out",
                null,
                0.125,
                BOX,
                List.of("??", "++"))),
        2.304099999,
        List.of("+?", "??"),
        new StoredRange(14.602880009, 14.602880011),
        new StoredRange(Double.NEGATIVE_INFINITY, -1.000000011),
        List.of("A theorem."),
        List.of(text),
        List.of("A note."));
  }

  /** "sure" is safe up to scale 1 with its margin, and only on the exact model without it. */
  static StoredRobustness robustness() {
    return new StoredRobustness(
        8,
        List.of(
            scales(StoredRobustness.Change.AS_SET, Map.of(), 0, 0, 2),
            scales(StoredRobustness.Change.NO_MARGIN, Map.of(), 0, 4, 8),
            scales(StoredRobustness.Change.OTHER_GAIN, Map.of("k", "20"), 0, 0, 0)),
        List.of("The margin costs little."));
  }

  private static StoredRobustness.RobustnessSeries scales(
      StoredRobustness.Change change, Map<String, String> options, int... unsafe) {
    return new StoredRobustness.RobustnessSeries(
        "sure",
        change,
        options,
        IntStream.range(0, unsafe.length)
            .mapToObj(
                i ->
                    new StoredTally(
                        i,
                        8,
                        Map.of("goal", 8 - unsafe[i], "unsafe", unsafe[i]),
                        1,
                        2,
                        3,
                        4,
                        0.5 - 0.25 * unsafe[i],
                        5,
                        Map.of(),
                        2))
            .toList(),
        null);
  }

  static List<Variant> methods(String text) {
    return List.of(
        variant("sure", i -> "goal", i -> i < 8 ? 10.0 : 1000.0, 3),
        variant("quick", i -> i < 8 ? "goal" : "stuck-boundary", i -> 2.0, 45),
        variant("never", i -> i == 0 ? "unsafe" : "stuck-interior", i -> 1.0, 1),
        new Variant(
            "absent",
            "absent " + text.substring(0, Math.min(text.length(), 24)),
            "absent",
            text,
            Map.of(),
            List.of(),
            Variant.State.NOT_APPLICABLE,
            text,
            List.of(),
            null,
            null,
            null,
            List.of(),
            -1,
            ORIGIN));
  }

  static Variant variant(
      String label, IntFunction<String> outcome, IntFunction<Double> time, double power) {
    Survey survey =
        new Survey(
            Map.of("solver", "kkt"),
            "",
            each(outcome),
            List.of(),
            "",
            inOrder(
                Map.of(
                    Metrics.TIME,
                    each(time),
                    Metrics.PATH_LENGTH,
                    each(i -> 7.0),
                    Metrics.EFFORT,
                    each(i -> power * time.apply(i)),
                    Metrics.PEAK_INPUT,
                    each(i -> i == 3 ? 9.0 : i == 12 ? 20.0 : 4.0),
                    Metrics.DISTANCE,
                    each(i -> outcome.apply(i).startsWith("stuck") ? 0.5 : Double.NaN)),
                List.of()));
    List<StoredTally> tallies = List.of(tally(1, 2), tally(10, 4), tally(100, 6));
    StoredEquilibria.StoredEquilibrium saddle =
        new StoredEquilibria.StoredEquilibrium(
            List.of(2.0, 2.0), "boundary", "saddle", false, List.of());
    return new Variant(
        label,
        label,
        label,
        "A method.",
        Map.of("solver", "ojalgo"),
        List.of(),
        Variant.State.RAN,
        "",
        List.of(run(outcome.apply(15))),
        survey,
        null,
        new StoredEquilibria(List.of(saddle), false, "A few starts.", Map.of()),
        List.of(
            new Sensitivity(
                label.equals("sure") ? "k" : "p", label.equals("sure"), 10, Map.of(), tallies)),
        List.of("sure", "quick", "never").indexOf(label),
        ORIGIN);
  }

  static Comparison comparison(String id, String name, List<Variant> variants) {
    Geometry.PlaneCurve obstacle =
        new Geometry.PlaneCurve(List.of(1.0, 2.0, 2.0), List.of(1.0, 1.0, 2.0), true);
    Geometry geometry =
        new Geometry(
            List.of(0, 1),
            List.of(0.0, 0.0),
            BOX,
            List.of(obstacle),
            List.of(obstacle),
            List.of(),
            List.of(),
            List.of(0.0, 0.0),
            null,
            null);
    StoredGainStudy study =
        new StoredGainStudy(
            "sure",
            6.5,
            Double.NEGATIVE_INFINITY,
            10,
            List.of(
                new StoredGainStudy.EquilibriumBranch(
                    "stable",
                    List.of(
                        new StoredGainStudy.BranchPoint(0, 2, 2, 0, 0),
                        new StoredGainStudy.BranchPoint(6.5, 1, 1, 0, 1)))),
            List.of(
                new StoredGainStudy.GainRun(6, run("stuck-boundary")),
                new StoredGainStudy.GainRun(7, run("goal"))));
    return new Comparison(
        scenario(id, name),
        PROVENANCE,
        "RK4",
        geometry,
        List.of(START),
        GRID,
        null,
        new StoredStarts(0, GRID.points().subList(0, 8), 0),
        variants,
        study,
        List.of(),
        List.of(),
        "",
        Map.of(),
        null,
        0,
        new RunSettings("", List.of(), ""));
  }

  static StoredVerification verification(String text) {
    StoredCounterexample example =
        new StoredCounterexample(START, text, 0.25, 7, "sidestep control --at=0.5,3.5");
    List<StoredProperty> properties =
        List.of(
            new StoredProperty("safe-goal", "assumption", null, "h > 0", "passed", null, 1, null),
            new StoredProperty("invariance", "guarantee", "sure", "h ≥ 0", "passed", null, 9, null),
            new StoredProperty(
                "invariance", "guarantee", "never", "h ≥ 0", "failed", text, 2, example),
            new StoredProperty(
                "applies", "guarantee", "absent", "It applies", "skipped", text, 0, null));
    return new StoredVerification(
        scenario("first", text),
        PROVENANCE,
        new StoredProperties("first", "print", 7, 100, Map.of(), properties));
  }

  static StoredTimings timings(String text, String fingerprint, double error) {
    List<Timing> rows = new ArrayList<>();
    for (Timing.Group group : Timing.Group.values()) {
      boolean once = group == Timing.Group.CALL || group == Timing.Group.YARDSTICK;
      for (int size = 1; size <= (once ? 1 : 4); size *= 2) {
        rows.add(timing(group, fingerprint, "sure", "", size, 10, error));
        rows.add(timing(group, fingerprint, "quick", "ojalgo", size, 8000, error));
        rows.add(timing(group, fingerprint, "quick", "kkt", size, 5, error));
      }
    }
    return new StoredTimings(
        List.of(scenario("first", text)),
        PROVENANCE,
        new BenchResults(
            BenchResults.FORMAT,
            new Machine("Some JVM", "Some CPU", 2, "Linux", "abc", "", "2025-01-01T00:00:00Z"),
            true,
            "first",
            rows,
            List.of(new Latency("sure", 30, 31, 40, 90, 1e5)),
            List.of(
                new Constancy("sure", "class 4", "class 1", 1.2, 1.1, 1.3, 1.15, Answer.TOO_NOISY)),
            List.of(new Growth(Timing.Group.DIMENSION, "sure", 1, 0.9, 1.1, 1, 1, Answer.HOLDS)),
            List.of(
                new Ratio(
                    "the gain of a closed form",
                    "quick (ojalgo)",
                    "quick (kkt)",
                    1600,
                    1500,
                    1700)),
            List.of("A finding."),
            List.of(text)));
  }

  private static Timing timing(
      Timing.Group group,
      String fingerprint,
      String label,
      String solver,
      int size,
      double nanos,
      double error) {
    double time = size * nanos;
    return new Timing(
        group,
        "first",
        fingerprint,
        label,
        solver,
        "class " + size,
        size,
        time,
        (1 - error) * time,
        (1 + error) * time,
        List.of(time),
        0.0);
  }

  static StoredScenario scenario(String id, String name) {
    StoredScenario.TypedFormulas formulas =
        new StoredScenario.TypedFormulas(
            List.of("x1", "-c*sin(theta)"),
            List.of(List.of("1"), List.of("0")),
            "(x1^2 + theta^2)/2",
            "V",
            List.of("x1" + " + theta^2".repeat(30)),
            "h",
            List.of(),
            List.of(),
            Map.of(),
            Map.of(),
            List.of(),
            List.of(),
            List.of(),
            Map.of(),
            Map.of(),
            List.of());
    return new StoredScenario(
        id,
        name,
        "print",
        "name = '" + name + "'",
        Map.of("c", 1e-7),
        List.of("x1", "theta"),
        1,
        formulas,
        1,
        5,
        Map.of("x1", 0.0, "theta", 0.0),
        List.of(new StoredRange(-1, Double.POSITIVE_INFINITY)),
        BOX,
        200,
        1e-3,
        0,
        "reach",
        List.of(),
        false,
        List.of(),
        false,
        Map.of(),
        Map.of());
  }

  private static StoredTally tally(double value, int arrivals) {
    return new StoredTally(
        value,
        8,
        Map.of("goal", arrivals, "timeout", 8 - arrivals),
        1,
        2,
        3,
        value + 3,
        0.5,
        7,
        Map.of(),
        2);
  }

  /** Its signals hold the zeros, gaps and huge values that real ones can. */
  static StoredRun run(String outcome) {
    StoredTrace trace =
        new StoredTrace(
            List.of(0.0, 1.0, 2.0),
            List.of(List.of(0.5, 1e300, 0.0), List.of(3.5, 2.0, 0.0)),
            List.of(List.of(1.0, 0.0, Double.NaN)),
            List.of(3.0, 0.0, -1e-12),
            List.of(6.0, Double.POSITIVE_INFINITY, 0.0));
    return new StoredRun(
        START, 0, outcome, true, "", List.of(3.0, 4.0), 100, false, metrics(5), trace);
  }

  private static List<Double> metrics(double path) {
    return inOrder(
        Map.of(
            Metrics.TIME,
            2.0,
            Metrics.MIN_H,
            -1e-12,
            Metrics.PATH_LENGTH,
            path,
            Metrics.EFFORT,
            6.0,
            Metrics.PEAK_INPUT,
            7.0,
            Metrics.WEIGHTED_EFFORT,
            6.0),
        Double.NaN);
  }

  static <T> List<T> inOrder(Map<Metric, T> values, T absent) {
    return Metrics.ALL.stream().map(metric -> values.getOrDefault(metric, absent)).toList();
  }

  private static <T> List<T> each(IntFunction<T> entry) {
    return IntStream.range(0, 16).mapToObj(entry).toList();
  }
}
