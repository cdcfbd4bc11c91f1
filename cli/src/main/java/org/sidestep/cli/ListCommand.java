package org.sidestep.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.sidestep.control.Method;
import org.sidestep.model.Model;
import org.sidestep.plugins.Plugins;
import org.sidestep.results.metric.Metrics;
import org.sidestep.scenario.Scenario;
import org.sidestep.suite.Suite;
import picocli.CommandLine;
import picocli.CommandLine.Command;

@Command(
    name = "list",
    description = "The shipped scenarios, and the methods with their options.",
    footer = {"%nExample:", "  sidestep list --plugin my.jar"})
final class ListCommand extends Subcommand {
  @CommandLine.Option(
      names = "--plugin",
      paramLabel = "FILE",
      description = "Add your own methods: a Python file, a jar, or a program.")
  private List<Path> plugins = new ArrayList<>();

  @Override
  public Integer call() throws IOException {
    List<Method> methods = Plugins.load(plugins);
    TextTable table = new TextTable("scenario", "states", "inputs", "barriers", "name");
    List<JsonDocument> scenarios = new ArrayList<>();
    for (String id : Scenario.shippedNames()) {
      Scenario scenario = Scenario.shipped(id);
      Model model = scenario.problem().model();
      table.row(id, model.states(), model.inputs(), model.barrierCount(), scenario.name());
      scenarios.add(
          new JsonDocument()
              .put("id", id)
              .put("name", scenario.name())
              .put("states", scenario.states())
              .put("inputs", model.inputs())
              .put("barriers", model.barrierCount()));
    }
    TextTable metrics = new TextTable("metric", "unit", "what it is");
    Metrics.ALL.forEach(
        metric ->
            metrics.row(
                metric.name(),
                metric.unit(),
                metric.definition() + (metric.needsSignals() ? " (only with --metric)" : "")));
    answer(
        new JsonDocument()
            .put("scenarios", scenarios)
            .put("methods", methods.stream().map(ListCommand::document).toList())
            .put("suites", Suite.SHIPPED)
            .put(
                "metrics",
                Metrics.ALL.stream()
                    .map(
                        metric ->
                            new JsonDocument()
                                .put("name", metric.name())
                                .put("unit", metric.unit())
                                .put("definition", metric.definition())
                                .put("on_request", metric.needsSignals()))
                    .toList()),
        () ->
            console()
                .print(
                    table
                        + "\n\n"
                        + table(methods)
                        + "\n\n"
                        + metrics
                        + "\n\nSuites for compare --suite: "
                        + String.join(", ", Suite.SHIPPED)));
    return Main.DONE;
  }

  private static TextTable table(List<Method> methods) {
    TextTable table = new TextTable("method", "what it does, and its options with their defaults");
    for (Method method : methods) {
      table.row(
          method.name(),
          method.description()
              + (method.isSlow() ? " (slow: compare takes it only when asked)" : ""));
      method
          .options()
          .forEach(
              option ->
                  table.row(
                      "",
                      "- " + option.name() + " = " + option.defaultValue() + ": " + option.help()));
    }
    return table;
  }

  private static JsonDocument document(Method method) {
    List<JsonDocument> options =
        method.options().stream()
            .map(
                option ->
                    new JsonDocument()
                        .put("name", option.name())
                        .put("kind", option.kind().name().toLowerCase(Locale.ROOT))
                        .put("default", option.defaultValue())
                        .put("choices", option.choices())
                        .put("help", option.help()))
            .toList();
    return new JsonDocument()
        .put("name", method.name())
        .put("description", method.description())
        .put("slow", method.isSlow())
        .put("options", options);
  }
}
