package org.sidestep.verification.generated;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;

/**
 * A random planar scenario in which a held input is likely to collide: obstacles between the start
 * and the goal, a long tick, and random units of length, time, input and barrier.
 */
public final class HeldScenario {
  private final SplittableRandom random;
  private final StringBuilder text = new StringBuilder();

  private HeldScenario(long seed) {
    random = new SplittableRandom(seed);
  }

  /** The file. Its seed's last bits choose drift, degree 2, moving obstacles and input limits. */
  public static String text(int seed) {
    HeldScenario scenario = new HeldScenario(seed);
    scenario.write((seed & 1) > 0, (seed & 2) > 0, (seed & 4) > 0, (seed & 8) > 0);
    return scenario.text.toString();
  }

  /** The definitions are the states and the time in units of 1; L, S and U are the file's. */
  private void write(boolean drift, boolean second, boolean moving, boolean limited) {
    line("states = [\"x\", \"y\"%s]".formatted(second ? ", \"vx\", \"vy\"" : ""));
    line("inputs = [\"ux\", \"uy\"]");
    line(
        "[parameters]\nL = %s\nS = %s\nU = %s\nH = %s"
            .formatted(unit(3), unit(2), unit(3), unit(3)));
    line("[definitions]\nX = \"x/L\"\nY = \"y/L\"\n[system]");
    String first = "ux/U" + (drift ? " + %s*sin(Y)".formatted(in(-1, 1)) : "");
    String other = "uy/U" + (drift ? " + %s*X*cos(Y)".formatted(in(-0.5, 0.5)) : "");
    if (second) {
      line("dynamics = [\"vx\", \"vy\", \"L/S^2*(%s)\", \"L/S^2*(%s)\"]".formatted(first, other));
      line("nominal = [\"-U*(2*X + 2*vx*S/L)\", \"-U*(2*Y + 2*vy*S/L)\"]");
    } else {
      line("dynamics = [\"L/S*(%s)\", \"L/S*(%s)\"]".formatted(first, other));
    }
    if (limited) {
      line(
          "input_min = [\"-%1$s*U\", \"-%1$s*U\"]\ninput_max = [\"%1$s*U\", \"%1$s*U\"]"
              .formatted(in(3, 8)));
    }
    if (!second) {
      line("[stability]\nV = \"X^2 + Y^2\"\nalpha = \"%s*V/S\"".formatted(in(1, 4)));
    }
    line("[safety]\nh = [%s]".formatted(String.join(", ", barriers(moving))));
    line("alpha = \"%s*h/S\"\nsharpness = \"%s/H\"".formatted(in(2, 15), in(10, 60)));
    String speeds = second ? ", [\"-L/S\", \"L/S\"]".repeat(2) : "";
    line("[study]\nbox = [[\"-5*L\", \"5*L\"], [\"-5*L\", \"5*L\"]%s]".formatted(speeds));
    line("starts = [[\"4.3*L\", \"%s*L\"%s]]".formatted(in(-1, 1), second ? ", 0, 0" : ""));
    line("hold = \"%s*S\"\nhorizon = \"20*S\"".formatted(in(0.02, 0.25)));
    line("tolerance = \"0.2*L%s\"".formatted(second ? "*max(1, 1/S)" : ""));
  }

  /** A round room, a wavy wall, and obstacles that are round, thin, or not convex. */
  private List<String> barriers(boolean moving) {
    List<String> all = new ArrayList<>();
    all.add("(%s^2 - (X - 2)^2 - Y^2)/5".formatted(in(2.7, 3.5)));
    all.add("Y + %s + %s*sin(%s*X)".formatted(in(1.5, 2), in(0.1, 0.5), in(1, 4)));
    for (int k = random.nextInt(2, 6); k > 0; k--) {
      String sway = moving ? " + %s*sin(%s*t/S)".formatted(in(0.2, 1), in(0.5, 4)) : "";
      String a = "(X - %s)".formatted(in(1.2, 3.4));
      String b = "(Y - %s%s)".formatted(in(-1.2, 1.2), sway);
      all.add(
          switch (random.nextInt(4)) {
            case 0 -> "sqrt(%s^2 + %s^2) - %s".formatted(a, b, in(0.03, 0.6));
            case 1 -> "%s^2 + %s^2 - %s^2".formatted(a, b, in(0.1, 0.6));
            case 2 -> "sqrt((%s*%s)^2 + %s^2) - %s".formatted(in(3, 20), a, b, in(0.3, 0.8));
            default ->
                "sqrt((%1$s^2 + (%2$s - 0.4)^2)*(%1$s^2 + (%2$s + 0.4)^2)) - %3$s"
                    .formatted(a, b, in(0.17, 0.3));
          });
    }
    return all.stream().map(h -> "\"H*(" + h + ")\"").toList();
  }

  private double in(double low, double high) {
    return Math.rint(1000 * random.nextDouble(low, high)) / 1000;
  }

  private double unit(double decades) {
    return Math.pow(10, in(-decades, decades));
  }

  private void line(String line) {
    text.append(line).append('\n');
  }
}
