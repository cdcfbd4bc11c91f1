package org.sidestep.verification.proof;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Collectors;

/**
 * A random planar problem with kinks, as scenario text and as plain Java. The Java is in p and q,
 * which span [−2, 2]. The text has states with random units and origins, and a random unit of
 * input.
 */
final class KinkedProblem {
  static final double SHARPNESS = 20;

  /** One function of p and q in both forms. */
  record Formula(String text, DoubleBinaryOperator value) {
    static Formula of(double constant) {
      return new Formula("(" + constant + ")", (p, q) -> constant);
    }

    double at(double[] z) {
      return value.applyAsDouble(z[0], z[1]);
    }

    Formula map(String pattern, DoubleUnaryOperator function) {
      return new Formula(
          pattern.formatted(text), (p, q) -> function.applyAsDouble(value.applyAsDouble(p, q)));
    }

    Formula with(String pattern, Formula other, DoubleBinaryOperator function) {
      return new Formula(
          pattern.formatted(text, other.text),
          (p, q) ->
              function.applyAsDouble(value.applyAsDouble(p, q), other.value.applyAsDouble(p, q)));
    }

    Formula plus(Formula other) {
      return with("(%s + %s)", other, Double::sum);
    }

    Formula times(double factor) {
      return with("(%s*%s)", of(factor), (a, b) -> a * b);
    }

    Formula squared() {
      return map("(%s^2)", a -> a * a);
    }

    Formula abs() {
      return map("abs(%s)", Math::abs);
    }

    Formula positivePart() {
      return map("max(%s, 0)", a -> Math.max(a, 0));
    }
  }

  enum Family {
    /** Two inputs, and a nominal input that presses on one or two kinked floors. */
    FLOOR,
    /** The same with no input on p, which only drifts across the kinks. */
    DRIFTING,
    /** A barrier on p of degree 2. */
    CART,
    /** Two inputs, a V and an obstacle. */
    GOAL
  }

  final Family family;
  final double gain;
  final List<Formula> barriers = new ArrayList<>();

  private final SplittableRandom random;
  private final double[] unit = new double[2];
  private final double[] origin = new double[2];
  private final double inputUnit;
  private final Formula p;
  private final Formula q;
  private final Formula[] drift = {Formula.of(0), Formula.of(0)};
  private final String aim;

  KinkedProblem(Family family, long seed) {
    random = new SplittableRandom(seed);
    this.family = family;
    for (int i = 0; i < 2; i++) {
      unit[i] = Math.pow(10, random.nextDouble(-2, 2));
      origin[i] = random.nextBoolean() ? 0 : unit[i] * random.nextDouble(-100, 100);
    }
    inputUnit = Math.pow(10, random.nextDouble(-2, 2));
    gain = inputUnit * random.nextDouble(-6, 6);
    p = new Formula("((x - (%s))/%s)".formatted(origin[0], unit[0]), (a, b) -> a);
    q = new Formula("((y - (%s))/%s)".formatted(origin[1], unit[1]), (a, b) -> b);
    aim =
        switch (family) {
          case FLOOR, DRIFTING -> floors();
          case CART -> cart();
          case GOAL -> goal();
        };
  }

  private String floors() {
    for (int count = random.nextInt(4) == 0 ? 2 : 1; count > 0; count--) {
      Formula floor = q.plus(Formula.of(random.nextDouble(0.3, 1))).plus(kink(line()));
      barriers.add(random.nextInt(3) == 0 ? floor.plus(kink(line())) : floor);
    }
    drift[0] = random.nextBoolean() ? Formula.of(random.nextDouble(-0.3, 0.3)) : kink(line(p));
    drift[1] = random.nextBoolean() ? Formula.of(0) : kink(line());
    String down = "" + -random.nextDouble(1, 3) / inputUnit;
    return "nominal = [" + (family == Family.FLOOR ? "0, " : "") + down + "]";
  }

  private String cart() {
    Formula wall = Formula.of(1).plus(p.times(-1));
    barriers.add(random.nextBoolean() ? wall : wall.plus(kink(line(p)).times(0.5)));
    drift[0] = random.nextBoolean() ? q : q.plus(kink(line()).times(0.5));
    return "nominal = [" + random.nextDouble(0.5, 2) / inputUnit + "]";
  }

  private String goal() {
    Formula across = p.plus(Formula.of(random.nextDouble(-0.5, 0.5)));
    Formula along = q.plus(Formula.of(-1.1));
    Formula disc = across.squared().plus(along.squared()).plus(Formula.of(-0.3));
    barriers.add(
        switch (random.nextInt(5)) {
          case 0 -> across.abs().plus(along.abs()).plus(Formula.of(-0.5));
          case 1 -> disc.plus(kink(line()).times(0.2));
          default -> disc;
        });
    int axis = random.nextInt(2);
    drift[axis] = random.nextInt(3) > 0 ? Formula.of(random.nextDouble(-0.9, 0.3)) : kink(line());
    // A bowl that is steep in p holds a run behind the obstacle, unless the gain is large.
    Formula bowl = p.squared().times(random.nextDouble(1, 8)).plus(q.squared());
    Formula beyond = (random.nextBoolean() ? p : q).plus(Formula.of(-random.nextDouble(0.3, 3)));
    Formula v =
        switch (random.nextInt(6)) {
          case 0 -> p.abs().plus(q.abs()).squared();
          case 1 -> p.squared().with("max(%s, %s)", q.squared(), Math::max);
          case 2 -> bowl.plus(beyond.positivePart());
          case 3 -> bowl.plus(beyond.positivePart().squared());
          default -> bowl;
        };
    return "goal = { x = %s, y = %s }\n[stability]\nV = '%s'\nalpha = 'V'"
        .formatted(origin[0], origin[1], v.text());
  }

  /** Zero on a line that misses the region about one time in five. */
  private Formula line() {
    return line(p.plus(q.times(random.nextBoolean() ? 0 : random.nextDouble(-0.4, 0.4))));
  }

  private Formula line(Formula direction) {
    return direction.plus(Formula.of(random.nextDouble(-1, 1) * (random.nextInt(3) == 0 ? 5 : 1)));
  }

  private Formula kink(Formula line) {
    Formula shape =
        switch (random.nextInt(11)) {
          case 0 -> line.abs();
          case 1 -> line.positivePart();
          case 2 -> line.with("min(%s, %s)", line(p).times(-0.5), Math::min);
          case 3 -> line.positivePart().squared().times(0.3);
          case 4 -> line.map("sign(%s)", Math::signum).times(0.5);
          case 5 -> line.abs().with("(%s*%s)", line(p), (a, b) -> a * b).times(0.3);
          case 6 -> line.abs().plus(Formula.of(-0.4)).abs();
          case 7 -> line.map("max(min(%s, 0.5), -0.5)", a -> Math.max(Math.min(a, 0.5), -0.5));
          case 8 -> line.map("(sign(%1$s)*%1$s)", Math::abs);
          case 9 -> line.map("(sign(%1$s)*%1$s^2)", a -> a * Math.abs(a)).times(0.3);
          default -> line.map("sqrt(%s^2)", Math::abs);
        };
    return shape.times(random.nextDouble(0.2, 0.9) * (random.nextBoolean() ? 1 : -1));
  }

  int inputs() {
    return family == Family.DRIFTING || family == Family.CART ? 1 : 2;
  }

  String text() {
    return """
        states = ['x', 'y']
        [system]
        f = ['%s', '%s']
        G = %s
        %s
        [safety]
        h = [%s]
        alpha = 'h'
        sharpness = %s
        [study]
        box = [[%s, %s], [%s, %s]]
        tolerance = %s
        task = '%s'
        """
        .formatted(
            drift[0].times(unit[0]).text(),
            drift[1].times(unit[1]).text(),
            (inputs() == 1 ? "[[0], [%2$s]]" : "[[%s, 0], [0, %s]]")
                .formatted(inputUnit * unit[0], inputUnit * unit[1]),
            aim,
            barriers.stream().map(h -> "'" + h.text() + "'").collect(Collectors.joining(", ")),
            SHARPNESS,
            origin[0] - 2 * unit[0],
            origin[0] + 2 * unit[0],
            origin[1] - 2 * unit[1],
            origin[1] + 2 * unit[1],
            0.05 * Math.min(unit[0], unit[1]),
            family == Family.GOAL ? "reach" : "avoid");
  }

  /** The scenario's state at z = (p, q). */
  double[] state(double[] z) {
    return new double[] {origin[0] + unit[0] * z[0], origin[1] + unit[1] * z[1]};
  }

  /** ż under the scenario's input. */
  double[] velocity(double[] z, double[] u) {
    return new double[] {
      drift[0].at(z) + (inputs() == 2 ? inputUnit * u[0] : 0),
      drift[1].at(z) + inputUnit * u[inputs() - 1]
    };
  }

  double leastBarrier(double[] z) {
    return barriers.stream().mapToDouble(h -> h.at(z)).min().orElseThrow();
  }

  /**
   * Not negative inside the guarantee of a method that merges the barriers, or of one that does
   * not.
   */
  double margin(double[] z, boolean merged) {
    double h = leastBarrier(z);
    if (family == Family.CART) {
      double slope = (leastBarrier(new double[] {z[0] + 1e-9, z[1]}) - h) / 1e-9;
      return Math.min(h, slope * drift[0].at(z) + h);
    }
    double sum =
        barriers.stream().mapToDouble(each -> Math.exp(SHARPNESS * (h - each.at(z)))).sum();
    return merged ? h - Math.log(sum) / SHARPNESS : h;
  }
}
