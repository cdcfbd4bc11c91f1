package org.sidestep.bench;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.sidestep.bench.BenchRequest.TimedMethods;
import org.sidestep.bench.loop.HandWrittenDcp;
import org.sidestep.bench.loop.LoopFactory;
import org.sidestep.control.Controller;
import org.sidestep.control.Design;
import org.sidestep.control.Guarantee;
import org.sidestep.control.Option;
import org.sidestep.control.Options;
import org.sidestep.control.Status;
import org.sidestep.internal.numeric.Vectors;
import org.sidestep.internal.plugin.PluginGuard;
import org.sidestep.internal.watchdog.CallWatchdog;
import org.sidestep.results.timing.Timing;
import org.sidestep.scenario.Scenario;

/**
 * A method with one solver, on one scenario. Immutable.
 *
 * @param solver empty if the method offers no choice
 */
record TimedMethod(Scenario scenario, String label, String solver, Design design) {
  /** Each design of a selection, once for each solver that it offers. */
  static List<TimedMethod> of(TimedMethods selection) {
    List<TimedMethod> methods = new ArrayList<>();
    selection
        .designs()
        .forEach(
            (label, design) -> {
              for (String solver : solverOption(design).map(Option::choices).orElse(List.of(""))) {
                methods.add(
                    new TimedMethod(
                        selection.scenario(), label, solver, withSolver(design, solver)));
              }
            });
    return methods;
  }

  private static Optional<Option> solverOption(Design design) {
    return design.method().options().stream()
        .filter(option -> option.role() == Option.Role.SOLVER)
        .findFirst();
  }

  private static Design withSolver(Design design, String solver) {
    return solverOption(design).map(option -> design.with(option.name(), solver)).orElse(design);
  }

  /** The same method and options on another scenario. */
  TimedMethod on(Scenario other) {
    Design moved = Design.of(other.problem(), design.method());
    return new TimedMethod(other, label, solver, withSolver(moved, solver));
  }

  /** This method with another turning gain, if it has one. */
  TimedMethod withGain(double gain) {
    Design changed =
        HandWrittenDcp.gainOption(design).map(k -> design.with(k, gain)).orElse(design);
    return new TimedMethod(scenario, label, solver, changed);
  }

  /** This method, evaluating every barrier at every state. */
  TimedMethod withoutCulling() {
    Design plain =
        Design.of(design.problem().withCulling(false), design.method(), design.options());
    return new TimedMethod(scenario, label, solver, plain);
  }

  TimedMethod guarded() {
    return new TimedMethod(scenario, label, solver, design.with(Options.GUARD, "true"));
  }

  /** A new controller of the autonomous form. */
  Controller controller() {
    return LoopFactory.started(design.autonomous(), scenario.study());
  }

  boolean turns() {
    return HandWrittenDcp.gainOption(design).isPresent();
  }

  boolean promises(Guarantee guarantee) {
    return design.method().guarantees().contains(guarantee);
  }

  /** A yardstick that stands in for this method. */
  TimedMethod named(String yardstick) {
    return new TimedMethod(scenario, yardstick, "", design);
  }

  String name() {
    return Timing.subject(label, solver);
  }

  /** Whether its solver is a general one, where the method has a faster one of its own. */
  boolean usesGeneralSolver() {
    return !solver.isEmpty()
        && solverOption(design).filter(option -> !option.fastest().equals(solver)).isPresent();
  }

  boolean takesMicroseconds() {
    return usesGeneralSolver() || design.method().isSlow();
  }

  boolean isPlugin() {
    return design.method().getClass().getClassLoader() != TimedMethod.class.getClassLoader();
  }

  /** Why its time would mean nothing: the time to fail is not the time to control. */
  Optional<String> fault(List<double[]> mix) {
    List<double[]> states =
        mix.subList(0, Math.min(design.method().isSlow() ? 16 : 256, mix.size()));
    return PluginGuard.orElse(
        () -> CallWatchdog.call(design.method(), () -> refusals(states)),
        thrown -> Optional.of("it threw " + PluginGuard.describe(thrown)));
  }

  private Optional<String> refusals(List<double[]> states) {
    double[] u = new double[design.problem().model().inputs()];
    int answered = 0;
    Controller controller = controller();
    for (double[] x : states) {
      CallWatchdog.progress();
      if (controller.control(x.clone(), u) == Status.OK) {
        answered++;
        if (!Vectors.isFinite(u)) {
          return Optional.of("it returned an input that is not finite");
        }
      }
    }

    return 2 * answered > states.size()
        ? Optional.empty()
        : Optional.of("it had an input at only " + answered + " of " + states.size() + " states");
  }
}
