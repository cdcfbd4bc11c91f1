package org.sidestep.internal.export;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.sidestep.internal.binding.LiveDeclaration;
import org.sidestep.internal.binding.LiveDeclaration.LiveTable;
import org.sidestep.internal.binding.ModelEquations;

/**
 * The struct of live data in exported C. A member's name is the user's name in plain ASCII and a
 * suffix, so it is never a keyword or a macro.
 */
final class CLive {
  private static final Pattern STATE = Pattern.compile("\\bx\\[(\\d+)]");

  private final ModelEquations equations;
  private final LiveDeclaration live;

  /** For each parameter, and then for each table. */
  private final List<String> stems = new ArrayList<>();

  CLive(ModelEquations equations, LiveDeclaration live) {
    this.equations = equations;
    this.live = live;
    live.parameters().forEach(this::addStem);
    live.tables().forEach(table -> addStem(table.name()));
  }

  private void addStem(String name) {
    String plain = CExport.ascii(name).replaceAll("^_|_$", "");
    String stem = plain.matches("[a-z].*") ? plain : ("live_" + plain).replaceFirst("_$", "");
    String free = stem;
    for (int number = 2; stems.contains(free); number++) {
      free = stem + "_" + number;
    }
    stems.add(free);
  }

  LiveDeclaration declared() {
    return live;
  }

  String value(int parameter) {
    return "live->" + stems.get(parameter) + "_value";
  }

  String count(LiveTable table) {
    return "live->" + stem(table) + "_count";
  }

  String rows(LiveTable table) {
    return "live->" + stem(table) + "_rows";
  }

  private String stem(LiveTable table) {
    return stems.get(live.parameters().size() + live.tables().indexOf(table));
  }

  /** Source in which the graph's states after the time, which are live parameters, are members. */
  String resolve(String source) {
    int first = equations.states().size() + 1;
    return STATE
        .matcher(source)
        .replaceAll(
            state -> {
              int parameter = Integer.parseInt(state.group(1)) - first;
              return Matcher.quoteReplacement(parameter < 0 ? state.group() : value(parameter));
            });
  }

  /**
   * Sets what {@code live.txt} and the header need. A function of x declares {@code ${live}} before
   * it, and is called with {@code ${given}} there; both are empty if nothing is live.
   */
  void describe(Template template) {
    String prefix = template.get("prefix");
    boolean any = !live.isEmpty();
    template.set("has_live", any);
    template.set("live_tables", !live.tables().isEmpty());
    template.set("live", any ? "const " + prefix + "_live *live, " : "");
    template.set("given", any ? "live, " : "");
    template.set("use_live", any ? "  (void)live;\n" : "");
    String ok = template.get("PREFIX") + "_OK";
    template.set(
        "check_live",
        any ? "  if (status_of(live) != " + ok + ") return refuse(status_of(live), u);\n" : "");
    CBlock members = new CBlock();
    CBlock start = new CBlock();
    CBlock checks = new CBlock();
    String notFinite = ") return " + template.get("PREFIX") + "_NOT_FINITE;";
    for (int k = 0; k < live.parameters().size(); k++) {
      String name = live.parameters().get(k);
      members.line("double %s_value; /* %s */".formatted(stems.get(k), CExport.inComment(name)));
      double own = equations.parameters().getOrDefault(name, Double.NaN);
      start.line(value(k) + " = " + CBlock.literal(own) + ";");
      checks.line("if (!all_finite(&" + value(k) + ", 1)" + notFinite);
    }
    StringBuilder capacities = new StringBuilder();
    for (LiveTable table : live.tables()) {
      String most = (prefix + "_max_" + stem(table) + "_rows").toUpperCase(Locale.ROOT);
      int width = table.columns().size();
      capacities.append("#define " + most + " " + table.capacity() + "\n");
      members.line(
          "int %s_count; /* the rows of \"%s\" that are in use, which may be none */"
              .formatted(stem(table), CExport.inComment(table.name())));
      members.line(
          "double %s_rows[%s][%s]; /* %s */"
              .formatted(
                  stem(table), most, width, CExport.inComment(String.join(", ", table.columns()))));
      start.line(count(table) + " = -1;");
      checks.line(
          "if (%1$s < 0 || %1$s > %2$s) return %3$s_BAD_ROW_COUNT;"
              .formatted(count(table), most, template.get("PREFIX")));
      CBlock row = new CBlock();
      row.line("if (!all_finite(" + rows(table) + "[i], " + width + ")" + notFinite);
      checks.nest("for (int i = 0; i < " + count(table) + "; i++)", row);
    }
    template.set("capacities", capacities);
    template.set("live_members", members);
    template.set("live_start", start);
    template.set("live_checks", checks);
  }
}
