package org.sidestep.baselines;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.sidestep.InputException;
import org.sidestep.control.Conditions;
import org.sidestep.control.Controller;
import org.sidestep.control.Guarantee;
import org.sidestep.control.Option;
import org.sidestep.control.Options;
import org.sidestep.control.Requirement;
import org.sidestep.control.Status;
import org.sidestep.internal.numeric.Vectors;
import org.sidestep.model.Enforcement;
import org.sidestep.model.Goal;
import org.sidestep.model.Model;
import org.sidestep.model.Problem;
import org.sidestep.model.SafeSet;

/**
 * Bends the desired velocity round star-shaped obstacles. Threads may share it.
 *
 * <pre>
 *   ẋ = E D E⁻¹ ẋ_desired      D = diag(1 − δ, 1 + δ, …, 1 + δ)      δ = Γ^(−1/ρ)
 * </pre>
 *
 * <p>E holds the direction from the obstacle's {@linkplain ObstacleCentres reference point} c, and
 * the tangents. Γ = 1 + h/|h(c)| is 1 on the boundary. With no reference point, E holds the normal
 * and Γ = 1 + d/{@linkplain ObstacleSpace#range range}. Several obstacles' velocities are averaged
 * in speed and in angle, with weights in proportion to 1/(Γ − 1).
 *
 * <p>The authors modulate a velocity that points straight at the goal. The min-norm input of a V
 * that is not round does not, so the option {@code heading} can turn it first.
 */
public final class Modulation extends Baseline {
  private static final List<String> HEADINGS = List.of("desired", "goal");
  private static final List<String> TAIL = List.of("on", "off");
  private static final List<String> OBSTACLES = List.of("each", "merged");

  /** The method. */
  public Modulation() {
    super(
        "modulation",
        "Bends the desired velocity round the obstacles, after Huber, Billard and Slotine",
        Set.of(Requirement.BARRIER),
        Option.positive("reactivity", 1, "the greater, the earlier the path bends").tuned(),
        Option.choice(
                "heading", HEADINGS, "bend the desired velocity, or its speed aimed at the goal")
            .tuned(),
        Option.choice("tail", TAIL, "whether an obstacle also slows motion away from it").tuned(),
        Option.choice("obstacles", OBSTACLES, "one for each barrier, or their smooth minimum")
            .tuned());
  }

  @Override
  public Set<Guarantee> guarantees() {
    return Set.of(Guarantee.INPUT_LIMITS);
  }

  @Override
  public Optional<String> whyNotApplicable(Problem problem) {
    return ObstacleSpace.of(problem).whyNotSteerable();
  }

  @Override
  public List<String> candidates(Problem problem, String option) {
    return switch (option) {
      case "reactivity" -> multiples(1, 1, 0.5, 2, 0.25);
      case "heading" ->
          HEADINGS.subList(0, hasFixedGoal(problem) && problem.nominal().isEmpty() ? 2 : 1);
      case "tail" -> TAIL;
      default -> problem.model().barrierCount() > 1 ? OBSTACLES : OBSTACLES.subList(0, 1);
    };
  }

  private static boolean hasFixedGoal(Problem problem) {
    return !problem.goal().isMoving()
        && Arrays.stream(ObstacleSpace.of(problem).positions).noneMatch(problem.goal()::isFree);
  }

  @Override
  public Controller controller(Problem problem, Options options) {
    if (options.text("heading").equals("goal") && !hasFixedGoal(problem)) {
      throw new InputException(
          "heading = \"goal\" needs a fixed goal for every state in the barriers");
    }
    return new ModulationController(problem, options);
  }

  /** Vectors here have an entry for each position, and gradients one for each state. */
  private static final class ModulationController implements Controller {
    /** The least cosine between the reference direction and the normal, so that E is invertible. */
    private static final double LEAST_COSINE = 0.02;

    /** The factor on the speed of an obstacle that approaches, as the authors have it. */
    private static final double APPROACH_FACTOR = 1.3;

    private final Model model;
    private final ObstacleSpace space;
    private final Conditions conditions;
    private final PositionDrive drive;
    private final @Nullable SafeSet merged;
    private final double[][] centres;
    private final double[] depths;
    private final double exponent;
    private final @Nullable Goal aim;
    private final boolean tail;
    private final boolean timeVarying;

    private final double[] h;
    private final double[][] gradients;
    private final double[] slopes;
    private final double[] gammas;
    private final double[] weights;
    private final double[] desired;
    private final double[] obstacleVelocity;
    private final double[] relative;
    private final double[] heading;
    private final double[] across;
    private final double[] rotation;
    private final double[] moving;

    ModulationController(Problem problem, Options options) {
      model = problem.model();
      space = ObstacleSpace.of(problem);
      conditions = Conditions.of(problem, Enforcement.EACH_BARRIER);
      drive = new PositionDrive(model, space.positions);
      exponent = -1 / options.number("reactivity");
      aim = chosen(options, "heading").equals("goal") ? problem.goal() : null;
      tail = chosen(options, "tail").equals(TAIL.get(0));
      timeVarying = problem.hasClock();
      boolean each = chosen(options, "obstacles").equals(OBSTACLES.get(0));
      merged = each ? null : SafeSet.enforced(problem, Enforcement.SMOOTH_MINIMUM);
      centres = each ? ObstacleCentres.of(problem).points : new double[1][];
      depths = each ? ObstacleCentres.of(problem).depths : new double[1];
      h = new double[depths.length];
      gradients = new double[h.length][model.states()];
      slopes = new double[h.length];
      gammas = new double[h.length];
      weights = new double[h.length];
      desired = new double[space.positions.length];
      obstacleVelocity = new double[desired.length];
      relative = new double[desired.length];
      heading = new double[desired.length];
      across = new double[desired.length];
      rotation = new double[desired.length];
      moving = new double[model.inputs()];
    }

    @Override
    public Status control(double[] x, double[] u) {
      Status status = conditions.update(x, 0) ? conditions.desired(x, u) : Status.NOT_FINITE;
      if (status != Status.OK || !drive.update(x)) {
        return conditions.refuse(status == Status.OK ? Status.NOT_FINITE : status, u);
      }
      if (!drive.isInvertible()) {
        return conditions.refuse(Status.INFEASIBLE, u);
      }
      if (merged == null) {
        model.barriers(x, h, gradients);
      } else {
        h[0] = merged.value(x, gradients[0]);
      }
      weigh();
      findObstacleVelocity();
      drive.velocity(u, desired);
      System.arraycopy(desired, 0, relative, 0, desired.length);
      if (aim != null) {
        pointAt(aim.nearest(x), x);
      }
      for (int k = 0; k < desired.length; k++) {
        relative[k] -= obstacleVelocity[k];
        desired[k] = obstacleVelocity[k] - desired[k];
      }
      // u first keeps pace with the obstacles. The modulated motion is added as far as it fits.
      drive.addInputFor(desired, u);
      average(x);
      Arrays.fill(moving, 0);
      drive.addInputFor(relative, moving);
      double fraction = fractionWithinLimits(u);
      for (int j = 0; j < u.length; j++) {
        u[j] += fraction * moving[j];
      }
      return clip(status, conditions, u);
    }

    /** Turns the velocity that is to be modulated towards a target, at the same speed. */
    private void pointAt(double[] target, double[] x) {
      for (int k = 0; k < relative.length; k++) {
        relative[k] = target[space.positions[k]] - x[space.positions[k]];
      }
      double distance = Vectors.norm(relative);
      double factor = distance == 0 ? 0 : Vectors.norm(desired) / distance;
      for (int k = 0; k < relative.length; k++) {
        relative[k] *= factor;
      }
    }

    /** Clipping each input would turn the velocity into the obstacle, so it is scaled instead. */
    private double fractionWithinLimits(double[] u) {
      double fraction = 1;
      for (int j = 0; j < u.length; j++) {
        double limit = moving[j] > 0 ? conditions.inputHigh(j) : conditions.inputLow(j);
        if (moving[j] != 0) {
          fraction = Math.min(fraction, Math.max((limit - u[j]) / moving[j], 0));
        }
      }
      return fraction;
    }

    /** Finds each Γ and its weight. An obstacle that is touched takes all the weight. */
    private void weigh() {
      int nearest = 0;
      double sum = 0;
      for (int i = 0; i < h.length; i++) {
        slopes[i] = space.norm(gradients[i]);
        double scale = depths[i] > 0 ? depths[i] : slopes[i] * space.range;
        gammas[i] = slopes[i] == 0 ? Double.POSITIVE_INFINITY : 1 + h[i] / scale;
        weights[i] = 1 / (gammas[i] - 1);
        sum += weights[i];
        nearest = gammas[i] < gammas[nearest] ? i : nearest;
      }
      boolean single = gammas[nearest] <= 1 || sum == 0;
      for (int i = 0; i < h.length; i++) {
        weights[i] = !single ? weights[i] / sum : i == nearest ? 1 : 0;
      }
    }

    /** The weighted velocity, along their normals, of the boundaries that approach. */
    private void findObstacleVelocity() {
      Arrays.fill(obstacleVelocity, 0);
      for (int i = 0; timeVarying && i < h.length; i++) {
        double approach = -gradients[i][model.states() - 1] / slopes[i];
        if (approach > 0 && slopes[i] > 0) {
          double speed =
              APPROACH_FACTOR * approach * weights[i] * Math.exp(1 - Math.max(gammas[i], 1));
          for (int k = 0; k < obstacleVelocity.length; k++) {
            obstacleVelocity[k] += speed * gradients[i][space.positions[k]] / slopes[i];
          }
        }
      }
    }

    /** Replaces the relative velocity by the mean of its modulations, in speed and in angle. */
    private void average(double[] x) {
      double desiredSpeed = Vectors.norm(relative);
      if (desiredSpeed == 0) {
        return;
      }
      for (int k = 0; k < heading.length; k++) {
        heading[k] = relative[k] / desiredSpeed;
      }
      double speed = 0;
      Arrays.fill(rotation, 0);
      for (int i = 0; i < h.length; i++) {
        if (weights[i] == 0) {
          continue;
        }
        double ahead = modulate(i, x);
        if (weights[i] == 1) {
          setRelative(desiredSpeed * ahead, desiredSpeed, across);
          return;
        }
        double squared = Vectors.dot(across, across);
        speed += weights[i] * Math.sqrt(ahead * ahead + squared);
        if (squared > 0) {
          double aside = Math.sqrt(squared);
          Vectors.addScaled(weights[i] / aside * Math.atan2(aside, ahead), across, rotation);
        }
      }
      speed *= desiredSpeed;
      double angle = Vectors.norm(rotation);
      setRelative(
          speed * Math.cos(angle), angle == 0 ? 0 : speed * Math.sin(angle) / angle, rotation);
    }

    private void setRelative(double forwards, double factor, double[] sideways) {
      for (int k = 0; k < relative.length; k++) {
        relative[k] = forwards * heading[k] + factor * sideways[k];
      }
    }

    /**
     * Applies one obstacle's E D E⁻¹ to the heading. It returns the part along the heading, and
     * writes the rest into {@link #across}.
     */
    private double modulate(int i, double[] x) {
      if (slopes[i] == 0) {
        Arrays.fill(across, 0);
        return 1;
      }
      int[] positions = space.positions;
      double[] gradient = gradients[i];
      double inverseSlope = 1 / slopes[i];
      double outwards = 0;
      double cosine = 0;
      double squared = 0;
      double along = 0;
      for (int k = 0; k < across.length; k++) {
        double normal = gradient[positions[k]] * inverseSlope;
        double reference = depths[i] > 0 ? x[positions[k]] - centres[i][positions[k]] : normal;
        across[k] = reference;
        outwards += normal * heading[k];
        cosine += normal * reference;
        squared += reference * reference;
        along += reference * heading[k];
      }
      // Where the obstacle is not star-shaped, the reference direction leans to the normal.
      double lean = Math.max(LEAST_COSINE * Math.sqrt(squared) - cosine, 0);
      along += lean * outwards;
      double radial = outwards / (cosine + lean);
      double delta = Math.pow(Math.max(gammas[i], 0.5), exponent);
      // Inside, where integration error can take a run, the radial motion is always outwards.
      double eigenvalue = radial <= 0 ? 1 - delta : tail ? Math.abs(1 - delta) : 1;
      double change = (eigenvalue - 1 - delta) * radial;
      for (int k = 0; k < across.length; k++) {
        double reference = across[k] + lean * gradient[positions[k]] * inverseSlope;
        across[k] = change * (reference - along * heading[k]);
      }
      return 1 + delta + change * along;
    }
  }
}
