package org.sidestep.bench.loop;

import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.sidestep.bench.jmh.DesignRecipe;
import org.sidestep.bench.jmh.DesignRecipe.ScenarioRecipe;
import org.sidestep.bench.jmh.TimedLoop;
import org.sidestep.bench.jmh.TimedTask;
import org.sidestep.bench.jmh.Workload;
import org.sidestep.control.Controller;
import org.sidestep.control.Design;
import org.sidestep.control.Method;
import org.sidestep.control.Status;
import org.sidestep.model.Problem;
import org.sidestep.plugins.Plugins;
import org.sidestep.scenario.Scenario;
import org.sidestep.scenario.Study;
import org.sidestep.simulation.Simulator;
import org.sidestep.sweep.Starts;
import org.sidestep.sweep.Sweep;

/** Rebuilds tasks inside one copy of the code. One thread only. */
public final class LoopFactory implements Workload.LoopSource {
  private final Map<ScenarioRecipe, Scenario> scenarios = new HashMap<>();
  private List<Method> methods = List.of();

  /** What another JVM needs to rebuild a design. */
  public static DesignRecipe recipe(Scenario scenario, Design design) {
    Study study = scenario.study();
    return new DesignRecipe(
        new ScenarioRecipe(
            scenario.id(),
            scenario.source(),
            new LinkedHashMap<>(scenario.tables()),
            new LinkedHashMap<>(scenario.parameters()),
            study.horizon(),
            study.tolerance(),
            study.hold()),
        design.method().name(),
        new LinkedHashMap<>(design.options().values()),
        design.problem().culling());
  }

  /** A new controller, which has been told the control period if its guard needs that. */
  public static Controller started(Design design, Study study) {
    Controller controller = design.controller();
    if (design.isGuarded()) {
      controller.startRun(study.hold());
    }
    return controller;
  }

  @Override
  public TimedLoop loop(TimedTask task, List<String> plugins) throws IOException {
    if (methods.isEmpty()) {
      Thread.currentThread().setContextClassLoader(LoopFactory.class.getClassLoader());
      methods = Plugins.load(plugins.stream().map(Path::of).toList());
    }
    Scenario scenario = scenarios.computeIfAbsent(task.recipe().scenario(), LoopFactory::scenario);
    Design design = design(task.recipe(), scenario);
    Study study = scenario.study();
    Problem problem = design.problem();
    return switch (task.code()) {
      case CALL -> new CallLoop(started(design, study), task, problem);
      case HAND_WRITTEN -> new CallLoop(new HandWrittenDcp(design), task, problem);
      case EMPTY -> new CallLoop(LoopFactory::copyOneNumber, task, problem);
      case BARE_RUNS -> eachStart(task, new BareHipparchusLoop(design, study)::run);
      case RUNS ->
          task.threads() == 0
              ? eachStart(task, Simulator.of(design, study)::run)
              : sweep(task, Sweep.of(design, study));
      case EXPORTED_C -> throw new IllegalArgumentException("C runs in a process of its own");
    };
  }

  private static Status copyOneNumber(double[] x, double[] u) {
    u[0] = x[0];
    return Status.OK;
  }

  private static TimedLoop sweep(TimedTask task, Sweep sweep) {
    Starts starts = Starts.of(task.states());
    return repeating(() -> sweep.withThreads(task.threads()).run(starts));
  }

  private static TimedLoop eachStart(TimedTask task, Function<double[], ?> run) {
    return repeating(() -> task.states().stream().map(run).toList());
  }

  private static TimedLoop repeating(Supplier<?> operation) {
    return (operations, sink) -> {
      for (int i = 0; i < operations; i++) {
        sink.consume(operation.get());
      }
    };
  }

  private static Scenario scenario(ScenarioRecipe recipe) {
    Scenario read = Scenario.parse(recipe.source(), recipe.id() + ".toml", recipe.tables());
    if (!read.parameters().equals(recipe.parameters())) {
      read = read.withParameters(recipe.parameters());
    }
    return read.withStudy(
        read.study()
            .withHorizon(recipe.horizon())
            .withTolerance(recipe.tolerance())
            .withHold(recipe.hold()));
  }

  private Design design(DesignRecipe recipe, Scenario scenario) {
    Method method =
        Stream.concat(scenario.controllers().stream(), methods.stream())
            .filter(candidate -> candidate.name().equals(recipe.method()))
            .findFirst()
            .orElseThrow(() -> new IllegalStateException(recipe.method() + " is not installed"));
    Design design =
        Design.of(
            recipe.culling() ? scenario.problem() : scenario.problem().withCulling(false), method);
    for (Map.Entry<String, String> option : recipe.options().entrySet()) {
      design = design.with(option.getKey(), option.getValue());
    }
    return design;
  }
}
