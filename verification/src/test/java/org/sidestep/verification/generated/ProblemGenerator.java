package org.sidestep.verification.generated;

import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.Tuple;
import org.sidestep.control.Design;
import org.sidestep.control.Method;
import org.sidestep.control.Options;
import org.sidestep.model.Problem;
import org.sidestep.verification.cases.SampleTarget;
import org.sidestep.verification.cases.SystemUnderTest;
import org.sidestep.verification.generated.ProblemSpecification.Feature;
import org.sidestep.verification.generated.ProblemSpecification.ScaledQuantity;
import org.sidestep.verification.properties.Claim;
import org.sidestep.verification.properties.SystemSource;

/**
 * Draws problems for the properties. Half the tries get a new plain Java model. The rest get one of
 * a pool of compiled scenarios, because compiling costs as much as a thousand tries. One thread
 * only.
 */
public final class ProblemGenerator {
  private static final int MOST_STATES = 8;
  private static final int MOST_INPUTS = 6;
  private static final int POOL = 24;

  private final List<ProblemSpecification> pool = new ArrayList<>();
  private final Map<ProblemSpecification, Problem> compiled = new HashMap<>();

  /** A generator whose pool follows from a seed. Half of the pool is planar. */
  public ProblemGenerator(long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    for (int i = 0; i < POOL; i++) {
      int states = i % 2 == 0 ? 2 : random.nextInt(3, MOST_STATES + 1);
      pool.add(
          new ProblemSpecification(
              states,
              i % 4 == 0 ? 2 : random.nextInt(2, MOST_INPUTS + 1),
              features(random.ints(Feature.values().length, 0, 12).boxed().toList()),
              List.of(ScaledQuantity.values()).get(random.nextInt(ScaledQuantity.values().length)),
              random.nextInt(-6, 7),
              random.nextInt(-20, 21),
              random.nextInt()));
    }
  }

  /** A method on generated problems. */
  public SystemSource systems(Method method, Options options) {
    return new SystemSource(claim -> systems(claim, method, options), MOST_STATES + 1, true);
  }

  /** Specifications that shrink to a plain planar problem. */
  public static Arbitrary<ProblemSpecification> specifications() {
    return Combinators.combine(
            SampleTarget.uniform(0, MOST_STATES).map(n -> Math.max(n, 2)),
            SampleTarget.uniform(1, MOST_INPUTS).map(m -> Math.max(m, 2)),
            SampleTarget.uniform(0, 11)
                .list()
                .ofSize(Feature.values().length)
                .map(ProblemGenerator::features),
            Arbitraries.of(ScaledQuantity.class),
            SampleTarget.uniform(-6, 6),
            SampleTarget.uniform(-20, 20),
            SampleTarget.uniform(0, 1_000_000))
        .as(ProblemSpecification::new);
  }

  private Arbitrary<Supplier<Optional<SystemUnderTest>>> systems(
      Claim claim, Method method, Options options) {
    return Arbitraries.frequencyOf(
            Tuple.of(1, specifications().map(specification -> Tuple.of(specification, false))),
            Tuple.of(1, Arbitraries.of(pool).map(specification -> Tuple.of(specification, true))))
        .map(
            drawn ->
                () ->
                    system(restrictedTo(claim, drawn.get1()), drawn.get2(), method, options)
                        .or(() -> firstApplicable(claim, drawn.get1().seed(), method, options)));
  }

  /** One of the pool, so that a method which applies to few problems is tried as often as any. */
  private Optional<SystemUnderTest> firstApplicable(
      Claim claim, int place, Method method, Options options) {
    return IntStream.range(0, POOL)
        .mapToObj(i -> restrictedTo(claim, pool.get((Math.floorMod(place, POOL) + i) % POOL)))
        .flatMap(specification -> system(specification, true, method, options).stream())
        .findFirst();
  }

  private Optional<SystemUnderTest> system(
      ProblemSpecification specification, boolean asText, Method method, Options options) {
    GeneratedProblem problem = new GeneratedProblem(specification);
    Problem form =
        asText
            ? compiled.computeIfAbsent(specification, unused -> problem.compile().problem())
            : problem.plain();
    return Design.whyNotApplicable(form, method).isPresent()
        ? Optional.empty()
        : Optional.of(problem.system(form, method, options));
  }

  /** Each feature is present if its draw, from 0 to 11, is large enough. */
  private static Set<Feature> features(List<Integer> draws) {
    Set<Feature> features = EnumSet.noneOf(Feature.class);
    Iterator<Integer> draw = draws.iterator();
    for (Feature feature : Feature.values()) {
      int needed =
          switch (feature) {
            case MOVING_G, CASSINI, NONLINEAR_RATES, SHIFTED_GOAL, OWN_RATES, SPEED_LIMIT, TABLE ->
                6;
            case PARTIAL_GOAL,
                SEVERAL_BARRIERS,
                DEGREE_TWO,
                LIMITS,
                TIME_VARYING,
                REFERENCE,
                WEIGHTS ->
                9;
            case ROBUST -> 10;
            case NOMINAL, NO_LYAPUNOV, NO_BARRIER -> 11;
            case HOLD -> 12;
          };
      if (draw.next() >= needed) {
        features.add(feature);
      }
    }
    return Collections.unmodifiableSet(features);
  }

  /** Narrows a specification to problems for which a claim is true, where it is not true of all. */
  private static ProblemSpecification restrictedTo(Claim claim, ProblemSpecification drawn) {
    Set<Feature> features = EnumSet.noneOf(Feature.class);
    features.addAll(drawn.features());
    int states = drawn.states();
    switch (claim) {
      // With no drift, a constant G and a convex h, h(x + τẋ) ≥ h + τḣ ≥ (1 − τα_h/h) h ≥ 0.
      case SAFE_BETWEEN_TICKS -> {
        features.retainAll(
            EnumSet.of(Feature.NONLINEAR_RATES, Feature.SHIFTED_GOAL, Feature.LIMITS));
        features.add(Feature.HOLD);
        states = Math.min(states, drawn.inputs());
      }
      case GUARDED_TICKS -> {
        features.add(Feature.HOLD);
        features.remove(Feature.NO_BARRIER);
      }
      // Limits, or a gap between obstacles or ovals, can leave a state with no safe input.
      case H_IS_CBF, LGH_NONZERO -> {
        features.removeAll(
            EnumSet.of(Feature.LIMITS, Feature.SEVERAL_BARRIERS, Feature.SPEED_LIMIT));
        if (drawn.has(Feature.DEGREE_TWO)) {
          features.remove(Feature.CASSINI);
        }
      }
      case ROBUST_INVARIANCE -> {
        features.add(Feature.ROBUST);
        features.remove(Feature.NO_BARRIER);
      }
      case STATED_INPUT -> features.add(Feature.WEIGHTS);
      case EQUILIBRIA_IN_Q -> {
        features.retainAll(
            EnumSet.of(
                Feature.MOVING_G,
                Feature.CASSINI,
                Feature.NONLINEAR_RATES,
                Feature.SHIFTED_GOAL,
                Feature.WEIGHTS));
        states = 2;
      }
      default -> {}
    }
    return new ProblemSpecification(
        states,
        drawn.inputs(),
        features,
        drawn.scaled(),
        drawn.exponent(),
        drawn.gain(),
        drawn.seed());
  }
}
