package org.sidestep.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.sidestep.compare.MethodVariant;
import org.sidestep.control.Design;
import org.sidestep.control.Method;
import org.sidestep.internal.binding.LiveDeclaration;
import org.sidestep.internal.export.CExport;
import org.sidestep.internal.export.Precision;
import org.sidestep.results.OutputFolder;
import org.sidestep.results.SafeNames;
import org.sidestep.scenario.Scenario;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
    name = "export",
    description = "A controller as C99, with test vectors.",
    footer = {
      "%nExamples:",
      "  sidestep export circle --out controller",
      "  sidestep export my.toml --set k=20 --out firmware/safety",
      "  sidestep export pocket --method dcp-escape --float --out firmware/safety"
    })
final class ExportCommand extends Subcommand {
  @Parameters(paramLabel = "SCENARIO", description = SelectedMethod.SCENARIO_HELP)
  private String name = "";

  @CommandLine.Option(
      names = "--out",
      order = 1,
      required = true,
      paramLabel = "DIR",
      description = "The folder for the source files.")
  private Path out = Path.of("");

  @CommandLine.Option(
      names = "--method",
      order = 2,
      paramLabel = "M",
      description =
          "A DCP method, a QP such as cbf-qp, or a formula in [controllers]. Default: ${DEFAULT-VALUE}.")
  private String method = "dcp";

  @CommandLine.Option(names = "--float", order = 3, description = "Write single precision.")
  private boolean single;

  @Mixin private ScenarioFlags setup = new ScenarioFlags();

  @Mixin private Threads threads = new Threads();

  @Mixin private TuningSource source = new TuningSource();

  @Override
  public Integer call() throws IOException {
    Scenario scenario = setup.scenario(name, console());
    MethodVariant variant = variant(scenario);
    OutputFolder folder = OutputFolder.at(out);
    SelectedMethod selected = source.select(scenario, variant, console(), threads.count());
    selected.design().period(scenario.study().hold());
    selected.suggestGuard(console());
    Precision precision = single ? Precision.FLOAT : Precision.DOUBLE;
    Map<String, String> files = CExport.files(scenario, selected.design(), precision);
    String prefix = CExport.prefix(scenario, selected.design());
    // All or nothing: a new source beside an old header would be worse than neither.
    folder.requireFree(files.keySet());
    String owner = prefix.equals(CExport.prefix(scenario)) ? SafeNames.safe(scenario.id()) : prefix;
    folder.publish("export-" + owner, files);
    List<String> paths = files.keySet().stream().map(file -> out.resolve(file).toString()).toList();
    answer(
        selected
            .document()
            .put("files", paths)
            .put("prefix", prefix)
            .put("precision", precision.type())
            .put("live", liveData(CExport.liveData(selected.design()))),
        () -> console().print(selected.heading() + "\n" + String.join("\n", paths)));
    return Main.DONE;
  }

  private static JsonDocument liveData(LiveDeclaration live) {
    List<JsonDocument> tables =
        live.tables().stream()
            .map(
                table ->
                    new JsonDocument()
                        .put("name", table.name())
                        .put("columns", table.columns())
                        .put("max_rows", table.capacity()))
            .toList();
    return new JsonDocument().put("parameters", live.parameters()).put("tables", tables);
  }

  /** The method or, where it does not apply, the one that it names in its place. */
  private MethodVariant variant(Scenario scenario) throws IOException {
    MethodVariant variant = setup.selection().one(method).on(scenario);
    Optional<Method> fallback =
        CExport.requireExportable(variant.method(), setup.methods()).exportFallback();
    Optional<String> reason = Design.whyNotApplicable(scenario.problem(), variant.method());
    if (reason.isEmpty() || fallback.isEmpty()) {
      return variant;
    }
    console().warn("exporting the law with no turn, since " + reason.get());
    return setup.selection().one(fallback.get().name());
  }
}
