package example;

import java.util.List;
import java.util.Optional;
import org.sidestep.control.Controller;
import org.sidestep.control.Method;
import org.sidestep.control.Option;
import org.sidestep.control.Options;
import org.sidestep.model.Enforcement;
import org.sidestep.model.Model;
import org.sidestep.model.Problem;
import org.sidestep.model.SafeSet;

/** What Sidestep needs to know of the method. {@code META-INF/services} names this class. */
public final class Circulation implements Method {
  @Override
  public String name() {
    return "circulation";
  }

  @Override
  public String description() {
    return "CBF-QP with a constraint that makes the state circulate near an obstacle";
  }

  @Override
  public List<Option> options() {
    return List.of(
        Option.weight("speed", 1, "least speed along the boundary"),
        Option.positive("reach", 0.1, "where it fades out, as a share of the goal's clearance"),
        Option.choice("side", List.of("anticlockwise", "clockwise"), "the way round"));
  }

  @Override
  public Optional<String> whyNotApplicable(Problem problem) {
    Model model = problem.model();
    if (model.states() != 2 || model.inputs() < 2 || model.degree() != 1) {
      return Optional.of("it needs two states, both driven directly by the inputs");
    }
    if (problem.limits().isPresent()) {
      return Optional.of("its closed form takes no input limits");
    }
    double clearance = clearance(problem);
    return clearance > 0 && Double.isFinite(clearance)
        ? Optional.empty()
        : Optional.of("it needs a goal at a finite distance outside the obstacles");
  }

  @Override
  public Enforcement enforcement() {
    return Enforcement.SMOOTH_MINIMUM;
  }

  @Override
  public Controller controller(Problem problem, Options options) {
    return new CirculationController(
        problem,
        options.text("side").equals("anticlockwise") ? 1 : -1,
        options.number("speed"),
        options.number("reach") * clearance(problem));
  }

  private double clearance(Problem problem) {
    return SafeSet.enforced(problem, enforcement()).distance(problem.goal().nearest(new double[2]));
  }
}
