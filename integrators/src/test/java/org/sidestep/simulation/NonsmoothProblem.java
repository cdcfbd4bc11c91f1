package org.sidestep.simulation;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import org.sidestep.control.Design;
import org.sidestep.scenario.Scenario;

/**
 * A random problem that jumps, saturates or has a narrow feature. It is drawn in the coordinates X,
 * Y and S, in which lengths and times are about 1, and is stated in random units about a random
 * origin.
 */
final class NonsmoothProblem {
  /** The kinds of problem. */
  enum Family {
    SATURATION,
    FRICTION,
    RELAY,
    KINKED_LYAPUNOV,
    KINKED_BARRIER,
    PULSE,
    NARROW_FEATURE,
    FAST_GOAL
  }

  final Family family;

  /** The units of length and of time. */
  final double length;

  final double time;
  final boolean held;
  final boolean plugIn;
  final Scenario scenario;
  final Design design;
  final double[] start;

  private final SplittableRandom random;
  private final double[] origin;
  private final String source;
  private final List<String> system = new ArrayList<>();
  private final List<String> tables = new ArrayList<>();
  private String nominal = "";
  private String method = "nominal";
  private String goal = "x = \"ox\", y = \"oy\"";
  private String task = "reach";
  private double[] from;

  NonsmoothProblem(long seed) {
    random = new SplittableRandom(seed);
    family = Family.values()[Math.floorMod(seed, Family.values().length)];
    length = chance(0.3) ? 1 : logUniform(1e-3, 1e3);
    time = chance(0.3) ? 1 : logUniform(1e-2, 1e2);
    double far = chance(0.4) ? 0 : length * logUniform(1, 1e3);
    origin = new double[] {far * uniform(-1, 1), far * uniform(-1, 1)};
    held = chance(0.25);
    plugIn = chance(0.25);
    double angle = uniform(0, 2 * Math.PI);
    double radius = uniform(2, 4);
    from = new double[] {radius * Math.cos(angle), radius * Math.sin(angle)};
    switch (family) {
      case SATURATION -> saturation();
      case FRICTION -> friction();
      case RELAY -> relay();
      case KINKED_LYAPUNOV -> kinkedLyapunov();
      case KINKED_BARRIER -> kinkedBarrier();
      case PULSE -> pulse();
      case NARROW_FEATURE -> narrowFeature();
      case FAST_GOAL -> fastGoal();
    }
    start = new double[] {origin[0] + length * from[0], origin[1] + length * from[1]};
    source = text();
    Scenario stated = Scenario.parse(source, family + ".toml");
    Design builtIn = SimulationCases.quick(SimulationCases.design(stated, method));
    // A plug-in's own relays are in no formula that the simulator can read.
    scenario =
        plugIn && !nominal.isEmpty()
            ? Scenario.parse(source.replace(nominal, "nominal = [0, 0]"), family + ".toml")
            : stated;
    design = plugIn ? SimulationCases.plugIn(scenario, builtIn.autonomous()::controller) : builtIn;
  }

  private void saturation() {
    dynamics("u + %s*w".formatted(uniform(-0.3, 0.3)), "w");
    limit(uniform(0.5, 2));
    List<String> discs = new ArrayList<>();
    for (int i = random.nextInt(1, 6); i > 0; i--) {
      discs.add(quoted(disc(logUniform(0.01, 0.3))));
    }
    lyapunov("(X^2 + Y^2)/2", uniform(1, 3));
    safety(discs.toString(), logUniform(1, 20));
    filter();
  }

  private void friction() {
    double friction = uniform(0.1, 1);
    if (chance(0.5)) {
      // A block on a spring, whose Y is its speed.
      String push = chance(0.3) ? " + %s*sin(%s*S)".formatted(uniform(0, 1), uniform(0.5, 4)) : "";
      dynamics("Y + 0*w", "u - %s*sign(Y)%s".formatted(friction, push));
      nominal("-%s*X - %s*Y".formatted(uniform(0.5, 4), uniform(0, 2)), "0");
      from[1] = chance(0.3) ? 0 : from[1];
      from[0] = chance(0.2) ? uniform(-0.5, 0.5) : from[0];
    } else {
      // Two motors, whose speeds must reach a set point past zero or stall at it.
      double first = uniform(-1, 1);
      double second = uniform(-1, 1);
      dynamics(
          "u - %s*sign(X - %s)".formatted(friction, first),
          "w + %s*u - %s*sign(Y - %s)".formatted(uniform(-0.3, 0.3), uniform(0.1, 1), second));
      nominal(
          "-%s*X - %s*sign(%s)".formatted(uniform(0.3, 3), friction, first),
          "-%s*Y".formatted(uniform(0.3, 10)));
    }
  }

  private void relay() {
    String surface =
        "Y + %s*X + %s*sin(X)".formatted(uniform(0.4, 2), chance(0.5) ? 0 : uniform(-0.3, 0.3));
    double gain = uniform(1, 5);
    switch (random.nextInt(3)) {
      case 0 -> {
        dynamics("Y + 0*w", "u + %s".formatted(uniform(-0.5, 0.5)));
        nominal("-%s*sign(%s)".formatted(gain, surface), "0");
      }
      case 1 -> {
        dynamics("u", "w + %s*X".formatted(uniform(-1, 1)));
        nominal("-%s*X".formatted(uniform(0.3, 2)), "-%s*sign(%s)".formatted(gain, surface));
      }
      default -> {
        // Two surfaces, which meet away from the goal or in it.
        dynamics("u + %s*w".formatted(uniform(-0.4, 0.4)), "w");
        nominal(
            "-%s*sign(X - %s)".formatted(uniform(0.5, 2), chance(0.5) ? 0 : uniform(-1, 1)),
            "-%s*sign(%s)".formatted(gain, surface));
      }
    }
  }

  private void kinkedLyapunov() {
    dynamics("u", "w + %s".formatted(chance(0.5) ? 0 : uniform(-1, 1)));
    String first = "abs(X + %s*Y)".formatted(chance(0.5) ? 0 : uniform(-0.5, 0.5));
    String second = "%s*abs(Y)".formatted(uniform(0.5, 2));
    lyapunov((chance(0.5) ? "(%s + %s)^2" : "max(%s, %s)^2").formatted(first, second), 2);
    safety(quoted(disc(uniform(0.1, 0.4))), uniform(1, 5));
    filter();
  }

  private void kinkedBarrier() {
    dynamics("u", "w");
    double[] at = onTheWay(0.3);
    String across = "abs(X - %s)".formatted(at[0]);
    String along = "%s*abs(Y - %s)".formatted(uniform(0.7, 1.5), at[1]);
    String h =
        switch (random.nextInt(4)) {
          case 0 -> "max(%s, %s) - %s".formatted(across, along, uniform(0.05, 0.3));
          case 1 -> "%s + %s - %s".formatted(across, along, uniform(0.05, 0.3));
          case 2 -> "min(%s, %s)".formatted(disc(uniform(0.1, 0.3)), disc(uniform(0.1, 0.3)));
          default -> {
            // A wedge that holds the start, with the goal outside it.
            from = new double[] {uniform(-0.5, 0.5), uniform(3, 4)};
            yield "Y - 1 - %s*abs(X - %s)".formatted(uniform(0.3, 2), uniform(-0.4, 0.4));
          }
        };
    lyapunov("(X^2 + Y^2)/2", uniform(1, 3));
    safety(quoted(h), uniform(1, 5));
    filter();
  }

  private void pulse() {
    double begins = uniform(0.5, 12);
    double width = logUniform(0.005, 0.5);
    String shape =
        switch (random.nextInt(3)) {
          case 0 -> "(sign(S - %s) - sign(S - %s))/2".formatted(begins, begins + width);
          case 1 -> "max(0, 1 - abs(S - %s)/%s)".formatted(begins, width);
          default -> "exp(-((S - %s)/%s)^2)".formatted(begins, width);
        };
    String gust = "%s*%s".formatted(uniform(0.3, 4) / width, shape);
    boolean modelled = chance(0.3);
    dynamics(modelled ? "u + " + gust : "u", "w");
    nominal("-0.4*X", "-0.4*Y");
    from[0] = Math.min(from[0], 0.5);
    safety(quoted("1 - X"), uniform(1, 5));
    if (!modelled) {
      tables.add("[truth]\ndisturbance = [\"L/T*%s\", 0]".formatted(gust));
    }
    method = chance(0.7) ? "cbf-qp" : "nominal";
    task = chance(0.5) ? "avoid" : "reach";
  }

  private void narrowFeature() {
    // The feature is a ring about the goal, so that every path meets it.
    String across = "(sqrt(X^2 + Y^2) - %s)/%s".formatted(uniform(0.5, 1.8), logUniform(2e-3, 0.1));
    String bump =
        (chance(0.5) ? "exp(-(%s)^2)" : chance(0.5) ? "1/(1 + (%s)^2)" : "(1 - tanh(%s)^2)")
            .formatted(across);
    String push = "%s*%s".formatted(uniform(0.3, 1.5), bump);
    String turn = "%s*%s".formatted(chance(0.5) ? 0 : uniform(-3, 3), bump);
    dynamics("u + %s*X - %s*Y".formatted(push, turn), "w + %s*Y + %s*X".formatted(push, turn));
    nominal("-X", "-Y");
    if (chance(0.5)) {
      limit(uniform(0.7, 2));
    }
  }

  private void fastGoal() {
    dynamics("u", "w");
    nominal("-%s*X".formatted(uniform(0, 0.5)), "-%s*Y".formatted(uniform(0.3, 2)));
    String decay = "%s*exp(-%s*S)".formatted(uniform(1, 4), uniform(0, 0.5));
    goal =
        "x = \"ox + L*%s*sin(%s*S)\", y = \"oy + L*%s*cos(%s*S)\""
            .formatted(decay, logUniform(2, 20), chance(0.5) ? 0 : uniform(0, 1), uniform(1, 5));
  }

  private void filter() {
    method = List.of("dcp", "dcp", "dcp-naive", "cbf-qp").get(random.nextInt(4));
    tables.add("[methods.dcp]\nk = " + logUniform(0.3, 5));
  }

  private String disc(double radius) {
    double[] at = onTheWay(2 * radius);
    return "norm([X - %s, Y - %s]) - %s".formatted(at[0], at[1], radius);
  }

  private double[] onTheWay(double spread) {
    double share = uniform(0.35, 0.65);
    double aside = Math.min(spread, 0.3);
    return new double[] {
      share * from[0] + uniform(-aside, aside), share * from[1] + uniform(-aside, aside)
    };
  }

  private void dynamics(String x, String y) {
    system.add("dynamics = [\"L/T*(%s)\", \"L/T*(%s)\"]".formatted(x, y));
  }

  private void nominal(String u, String w) {
    nominal = "nominal = [\"%s\", \"%s\"]".formatted(u, w);
  }

  private void limit(double most) {
    system.add("input_min = [-%1$s, -%1$s]\ninput_max = [%1$s, %1$s]".formatted(most));
  }

  private void lyapunov(String v, double rate) {
    tables.add("[stability]\nV = \"%s\"\nalpha = \"%s*V/T\"".formatted(v, rate));
  }

  private void safety(String h, double rate) {
    tables.add("[safety]\nh = %s\nalpha = \"%s*h/T\"\nsharpness = 20".formatted(h, rate));
  }

  private String text() {
    double box = length * logUniform(5, 50);
    return String.format(
        Locale.ROOT,
        """
        states = ["x", "y"]
        inputs = ["u", "w"]
        parameters = { L = %s, T = %s, ox = %s, oy = %s }
        [definitions]
        X = "(x - ox)/L"
        Y = "(y - oy)/L"
        %s
        [system]
        %s
        %s
        goal = { %s }
        %s
        [study]
        box = [[%s, %s], [%s, %s]]
        starts = [[%s, %s]]
        task = "%s"
        tolerance = %s
        horizon = %s
        %s
        """,
        length,
        time,
        origin[0],
        origin[1],
        (system + goal + tables).contains("S") ? "S = \"t/T\"" : "",
        String.join("\n", system),
        nominal,
        goal,
        String.join("\n", tables),
        origin[0] - box,
        origin[0] + box,
        origin[1] - box,
        origin[1] + box,
        start[0],
        start[1],
        task,
        length * logUniform(0.01, 0.1),
        15 * time,
        held ? "hold = " + time * logUniform(0.01, 0.1) : "");
  }

  private static String quoted(String formula) {
    return '"' + formula + '"';
  }

  private boolean chance(double probability) {
    return random.nextDouble() < probability;
  }

  private double uniform(double low, double high) {
    return Math.rint(1e4 * random.nextDouble(low, high)) / 1e4;
  }

  private double logUniform(double low, double high) {
    return Math.exp(random.nextDouble(Math.log(low), Math.log(high)));
  }

  @Override
  public String toString() {
    return "# %s%s\n%s".formatted(method, plugIn ? ", as a plug-in" : "", source);
  }
}
