package org.sidestep.report.section;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.sidestep.internal.text.TypesetNumbers;
import org.sidestep.report.page.Block;
import org.sidestep.report.page.Block.Paragraph;
import org.sidestep.report.ranking.MethodStyles;
import org.sidestep.report.table.Table;
import org.sidestep.report.table.Table.Column;
import org.sidestep.report.table.TableCell;
import org.sidestep.report.table.TableRow;
import org.sidestep.report.text.Groups;
import org.sidestep.report.text.Prose;
import org.sidestep.results.Comparison;
import org.sidestep.results.Provenance;
import org.sidestep.results.Results;
import org.sidestep.results.StoredScenario;
import org.sidestep.results.StoredSuite;
import org.sidestep.results.StoredVerification;
import org.sidestep.results.Variant;
import org.sidestep.results.timing.Machine;

/** What it takes to repeat the results: commands, options, machines, versions and seeds. */
public final class ProvenanceSection {
  /** One stored result, with what is known of it beyond its provenance. */
  private record StoredPart(String kind, Provenance provenance, Map<String, String> more) {}

  private ProvenanceSection() {}

  public static Block.Section of(Results results, MethodStyles styles) {
    List<StoredPart> parts = parts(results);
    List<Block> blocks = new ArrayList<>();
    Map<String, List<StoredPart>> byCommand = Groups.by(parts, part -> part.provenance().command());
    if (byCommand.isEmpty()) {
      blocks.add(Block.Paragraph.of("This folder holds no results."));
    } else {
      // A comparison or a suite may have been made by several commands, of which it names the last.
      Stream<String> earlier =
          Stream.concat(
                  results.suites().stream().flatMap(suite -> suite.scenarios().stream()),
                  results.comparisons().stream())
              .flatMap(one -> one.variants().stream())
              .map(variant -> variant.origin().command())
              .filter(command -> !command.isEmpty() && !byCommand.containsKey(command))
              .distinct();
      blocks.add(
          new Block.Listing(
              Stream.concat(earlier, byCommand.keySet().stream())
                  .collect(Collectors.joining("\n"))));
      results
          .mixedVersions()
          .ifPresent(warning -> blocks.add(new Block.Callout(Block.Paragraph.of(warning))));
      if (!results.comparisons().isEmpty() || !results.suites().isEmpty()) {
        blocks.add(new Block.TableBlock(methods(results, styles)));
      }
      blocks.add(new Block.TableBlock(machines(byCommand)));
      blocks.add(new Block.Fold("The scenario files", sources(results)));
    }
    return new Block.Section("repeat", "How to repeat this", blocks);
  }

  private static List<StoredPart> parts(Results results) {
    List<StoredPart> parts = new ArrayList<>();
    for (StoredSuite suite : results.suites()) {
      String integrator =
          suite.scenarios().stream().map(Comparison::integrator).findFirst().orElse("");
      parts.add(new StoredPart("Suite", suite.provenance(), Map.of("Integrator", integrator)));
    }
    for (Comparison comparison : results.comparisons()) {
      parts.add(
          new StoredPart(
              "Comparison",
              comparison.provenance(),
              Map.of("Integrator", comparison.integrator())));
    }
    for (StoredVerification stored : results.verifications()) {
      parts.add(new StoredPart("Verification", stored.provenance(), Map.of()));
    }
    results
        .proofs()
        .forEach(proof -> parts.add(new StoredPart("Proof", proof.provenance(), Map.of())));
    if (results.timings() != null) {
      Machine machine = results.timings().results().machine();
      Map<String, String> more = new LinkedHashMap<>();
      more.put("JVM", machine.jvm());
      more.put("Revision", machine.commit());
      more.put("C compiler", machine.compiler());
      parts.add(new StoredPart("Timing", results.timings().provenance(), more));
    }
    return parts;
  }

  private static Table machines(Map<String, List<StoredPart>> byCommand) {
    List<Table.RowGroup> groups = new ArrayList<>();
    for (List<StoredPart> parts : byCommand.values()) {
      List<TableRow> rows =
          parts.stream().flatMap(part -> facts(part).stream()).distinct().toList();
      List<TableRow> all = new ArrayList<>(rows);
      all.add(TableRow.text("Finished", parts.get(parts.size() - 1).provenance().finished()));
      groups.add(new Table.RowGroup(parts.get(0).kind(), "", all));
    }
    return new Table(
        "provenance",
        "Machine, versions and seeds",
        "",
        "Part",
        List.of(Column.text("What"), Column.text("Value")),
        groups);
  }

  private static List<TableRow> facts(StoredPart part) {
    Provenance provenance = part.provenance();
    Map<String, String> facts = new LinkedHashMap<>();
    facts.put("Command", provenance.command());
    facts.put(
        "Machine",
        provenance.cpu()
            + ", "
            + TypesetNumbers.count(provenance.cores(), "core")
            + ", "
            + provenance.os());
    facts.put(
        "Versions",
        provenance.versions().entrySet().stream()
            .map(version -> version.getKey() + " " + version.getValue())
            .collect(Collectors.joining(", ")));
    facts.putAll(part.more());
    provenance.seeds().forEach((purpose, seed) -> facts.put("Seed: " + purpose, seed));
    return facts.entrySet().stream()
        .filter(fact -> !fact.getValue().isEmpty())
        .map(fact -> TableRow.text(fact.getKey(), fact.getValue()))
        .toList();
  }

  private static Table methods(Results results, MethodStyles styles) {
    record ScenarioVariant(String scenario, Variant variant, boolean inSuite) {}
    List<ScenarioVariant> uses = new ArrayList<>();
    for (Comparison comparison : results.comparisons()) {
      comparison
          .variants()
          .forEach(v -> uses.add(new ScenarioVariant(comparison.scenario().name(), v, false)));
    }
    for (StoredSuite suite : results.suites()) {
      suite
          .scenarios()
          .forEach(
              c -> c.variants().forEach(v -> uses.add(new ScenarioVariant(suite.name(), v, true))));
    }
    List<TableRow> rows = new ArrayList<>();
    for (List<ScenarioVariant> own : Groups.by(uses, use -> use.variant().label()).values()) {
      Map<String, List<ScenarioVariant>> bySettings =
          Groups.by(
              own.stream().filter(use -> use.variant().state() == Variant.State.RAN).toList(),
              use -> settings(use.variant(), use.inSuite()));
      List<String> clauses = new ArrayList<>();
      bySettings.forEach(
          (settings, alike) -> {
            List<String> names =
                alike.stream().map(use -> Prose.quoted(use.scenario())).distinct().toList();
            clauses.add(settings + (bySettings.size() > 1 ? " in " + Prose.list(names) : ""));
          });
      Variant first = own.get(0).variant();
      rows.add(
          TableRow.of(
              styles.of(first.label()),
              List.of(
                  TableCell.text(first.description()),
                  TableCell.text(String.join("; ", clauses)))));
    }
    return Table.of(
        "methods",
        "The methods and their options",
        "",
        List.of(Column.text("Method"), Column.text("What it is"), Column.text("Options")),
        rows);
  }

  /** A suite's tuned values differ by scenario, and are in its own table. */
  private static String settings(Variant variant, boolean inSuite) {
    Map<String, String> options = new LinkedHashMap<>(variant.options());
    variant
        .tuned()
        .forEach(
            name -> options.computeIfPresent(name, (key, v) -> inSuite ? "tuned" : v + " (tuned)"));
    return options.isEmpty() ? "none" : Prose.settings(options);
  }

  private static List<Block> sources(Results results) {
    Map<String, StoredScenario> scenarios = new LinkedHashMap<>();
    results.comparisons().forEach(c -> scenarios.putIfAbsent(c.scenario().id(), c.scenario()));
    results.verifications().forEach(v -> scenarios.putIfAbsent(v.scenario().id(), v.scenario()));
    results.proofs().forEach(p -> scenarios.putIfAbsent(p.scenario().id(), p.scenario()));
    if (results.timings() != null) {
      results.timings().scenarios().forEach(s -> scenarios.putIfAbsent(s.id(), s));
    }
    List<Block> blocks = new ArrayList<>();
    if (!results.suites().isEmpty()
        || scenarios.values().stream().anyMatch(s -> !s.tables().isEmpty())) {
      blocks.add(
          Paragraph.of("Tables of barriers, and the scenarios of a suite, are in results.json."));
    }
    for (StoredScenario scenario : scenarios.values()) {
      blocks.add(new Block.Paragraph(scenario.name(), "Fingerprint " + scenario.fingerprint()));
      blocks.add(new Block.Listing(scenario.source()));
    }
    return blocks;
  }
}
