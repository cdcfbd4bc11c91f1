package org.sidestep.internal.export;

import java.text.Normalizer;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import org.sidestep.InputException;
import org.sidestep.control.Design;
import org.sidestep.control.Method;
import org.sidestep.control.Option;
import org.sidestep.internal.binding.LiveDeclaration;
import org.sidestep.internal.compile.CompiledModel;
import org.sidestep.internal.export.law.Exportable;
import org.sidestep.internal.export.law.ExportedLaw;
import org.sidestep.internal.export.law.ExportedLaw.TurningForm;
import org.sidestep.internal.text.Decimals;
import org.sidestep.model.Enforcement;
import org.sidestep.scenario.Scenario;

/** A controller as a C99 header and source, with test vectors. */
public final class CExport {
  private static final int LONGEST_STEM = 40;
  private static final String DCP_SUFFIX = "dcp";

  private CExport() {}

  /** As {@link #files(Scenario, Design, Precision)}, in double precision. */
  public static Map<String, String> files(Scenario scenario, Design design) {
    return files(scenario, design, Precision.DOUBLE);
  }

  /**
   * The text of {@code PREFIX.h}, {@code PREFIX.c} and {@code PREFIX_vectors.csv}, by file name.
   *
   * @param design a design of the scenario, with no option left to the tuner
   * @throws InputException if its method cannot be exported, or a number does not fit the precision
   */
  public static Map<String, String> files(Scenario scenario, Design design, Precision precision) {
    Map<String, String> files = code(scenario, design, precision);
    files.put(
        prefix(scenario, design) + "_vectors.csv",
        new TestVectors(design, scenario.study(), precision).csv());
    return files;
  }

  /** The header and the source. */
  public static Map<String, String> code(Scenario scenario, Design design, Precision precision) {
    return code(scenario, design, precision, liveData(design));
  }

  /** The header and the source, with the file's values compiled in for any live data. */
  public static Map<String, String> fixedCode(Scenario scenario, Design design) {
    return code(scenario, design, Precision.DOUBLE, LiveDeclaration.NONE);
  }

  /** What the caller gives at each call, in the order of the struct's members. */
  public static LiveDeclaration liveData(Design design) {
    return CompiledModel.of(design.problem())
        .map(model -> model.formulas().live())
        .orElse(LiveDeclaration.NONE);
  }

  private static Map<String, String> code(
      Scenario scenario, Design design, Precision precision, LiveDeclaration live) {
    String prefix = prefix(scenario, design);
    Template template = new Template();
    template.set("prefix", prefix);
    template.set("PREFIX", prefix.toUpperCase(Locale.ROOT));
    template.set("description", description(scenario, design, live));
    CSource code =
        new CSource(
            design.problem(),
            law(design),
            new CCorrection(design, scenario.study().hold()),
            live,
            precision,
            template);
    Map<String, String> files = new LinkedHashMap<>();
    files.put(prefix + ".h", precision.convert(code.header()));
    files.put(prefix + ".c", precision.convert(code.source()));

    return files;
  }

  /**
   * Refuses a method that cannot be exported.
   *
   * @param known the methods from which to suggest others
   */
  public static Exportable requireExportable(Method method, List<Method> known) {
    if (method instanceof Exportable exportable) {
      return exportable;
    }
    String others =
        known.stream()
            .filter(Exportable.class::isInstance)
            .map(Method::name)
            .collect(Collectors.joining(", "));
    throw new InputException(
        method.name()
            + " cannot be exported as C. These can: "
            + others
            + ", and any formula in [controllers]");
  }

  private static ExportedLaw law(Design design) {
    Method method = design.method();
    Exportable exportable =
        method instanceof Exportable own ? own : requireExportable(method, Method.installed());
    return exportable.exportedLaw(design.standardForm().problem(), design.uncorrected().options());
  }

  /** The {@linkplain #prefix(Scenario, Design) prefix} of a scenario's DCP law. */
  public static String prefix(Scenario scenario) {
    return prefix(scenario, DCP_SUFFIX);
  }

  /** The start of every file name and C name, such as {@code circle_dcp}: plain ASCII always. */
  public static String prefix(Scenario scenario, Design design) {
    return prefix(
        scenario, law(design) instanceof TurningForm ? DCP_SUFFIX : design.method().name());
  }

  private static String prefix(Scenario scenario, String suffix) {
    String name = ascii(scenario.id()) + "_" + ascii(suffix);
    boolean startsWell = Character.isLetter(name.charAt(0));
    return (startsWell ? name : "scenario_" + name).replaceAll("_+", "_").replaceFirst("_$", "");
  }

  static String ascii(String name) {
    String stem =
        Normalizer.normalize(name, Normalizer.Form.NFKD)
            .replaceAll("\\p{M}", "")
            .toLowerCase(Locale.ROOT)
            .replaceAll("[^a-z0-9]+", "_");
    return stem.substring(0, Math.min(stem.length(), LONGEST_STEM));
  }

  private static String description(Scenario scenario, Design design, LiveDeclaration live) {
    List<String> lines = new ArrayList<>();
    lines.add("Scenario \"" + scenario.name() + "\", fingerprint " + scenario.fingerprint() + ".");
    StringBuilder method = new StringBuilder("Method " + design.method().name());
    Map<String, String> options = new LinkedHashMap<>(design.options().values());
    design.method().options().stream()
        .filter(option -> option.role() == Option.Role.SOLVER) // the C has a solver of its own
        .forEach(option -> options.remove(option.name()));
    options.forEach((name, value) -> method.append(", " + name + " = " + value));
    lines.add(method + ".");
    for (int i = 0; i < scenario.states().size(); i++) {
      lines.add("x[" + i + "] is " + scenario.states().get(i) + ".");
    }
    for (int j = 0; j < scenario.inputs().size(); j++) {
      lines.add("u[" + j + "] is " + scenario.inputs().get(j) + ".");
    }
    if ((design.problem().model().barrierCount() > 1 || !live.tables().isEmpty())
        && design.method().enforcement() == Enforcement.SMOOTH_MINIMUM) {
      lines.add(
          "The smooth minimum has sharpness "
              + Decimals.format(design.problem().sharpness())
              + ".");
    }
    Map<String, Double> builtIn = new LinkedHashMap<>(scenario.parameters());
    builtIn.keySet().removeIf(live::changes);
    builtIn.forEach(
        (name, value) -> lines.add("Built in: " + name + " = " + Decimals.format(value) + "."));
    return lines.stream().map(line -> " * " + inComment(line)).collect(Collectors.joining("\n"));
  }

  /** Text that cannot end a comment, open one, form a trigraph, or break or reorder its line. */
  static String inComment(String text) {
    return text.replaceAll("[\\p{C}\\p{Zl}\\p{Zp}]", " ")
        .replaceAll("(?<=\\*)(?=/)|(?<=/)(?=\\*)|(?<=\\?)(?=\\?)", " ");
  }
}
