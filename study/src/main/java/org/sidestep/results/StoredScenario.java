package org.sidestep.results;

import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * A scenario as it stood when a result was made. Its source and parameters rebuild it.
 *
 * @param id unique in a folder, and safe as a file name or an HTML id
 * @param name the user's text, which may hold anything
 * @param goal the target of each state that is not free
 * @param limits one for each input; empty if the inputs are not limited
 * @param hold the control period; 0 for continuous control
 * @param task {@code reach}, {@code stay} or {@code avoid}
 * @param autoSharpness whether {@code sharpness} was chosen by Sidestep
 * @param inputNames empty in older results, where they are u1, u2 and so on
 * @param timeVarying whether anything depends on time; {@code goal} is then that of t = 0
 * @param tables the text of each table of barriers, by its path as typed
 * @param truthChanges the keys of {@code [truth]} that were set on the command line
 */
public record StoredScenario(
    String id,
    String name,
    String fingerprint,
    String source,
    Map<String, Double> parameters,
    List<String> states,
    int inputs,
    TypedFormulas formulas,
    int degree,
    double sharpness,
    Map<String, Double> goal,
    List<StoredRange> limits,
    List<StoredRange> box,
    double horizon,
    double tolerance,
    double hold,
    @Added("'reach'") String task,
    @Added("[]") List<String> angles,
    @Added("false") boolean autoSharpness,
    @Added("[]") List<String> inputNames,
    @Added("false") boolean timeVarying,
    @Added("{}") Map<String, String> tables,
    @Added("{}") Map<String, Double> truthChanges) {

  /** This scenario under another id and name. */
  public StoredScenario named(String newId, String newName) {
    return new StoredScenario(
        newId,
        newName,
        fingerprint,
        source,
        parameters,
        states,
        inputs,
        formulas,
        degree,
        sharpness,
        goal,
        limits,
        box,
        horizon,
        tolerance,
        hold,
        task,
        angles,
        autoSharpness,
        inputNames,
        timeVarying,
        tables,
        truthChanges);
  }

  /** The name of each input, in older results too. */
  public List<String> namesOfInputs() {
    return inputNames.isEmpty()
        ? IntStream.rangeClosed(1, inputs).mapToObj(j -> "u" + j).toList()
        : inputNames;
  }

  /**
   * A barrier as it was typed. A table is one entry, with its number of rows; otherwise {@code
   * table} is empty.
   */
  public record BarrierFormula(
      String name, String h, List<String> alpha, int degree, String table, int rows) {}

  /**
   * The formulas as they were typed. What the scenario does not state is empty, and {@code goal} is
   * too unless it moves.
   */
  public record TypedFormulas(
      List<String> f,
      List<List<String>> g,
      String lyapunov,
      String lyapunovRate,
      List<String> barriers,
      String barrierRate,
      List<String> nominal,
      @Added("[]") List<String> dynamics,
      @Added("{}") Map<String, String> definitions,
      @Added("{}") Map<String, String> goal,
      @Added("[]") List<String> inputReference,
      @Added("[]") List<String> inputWeight,
      @Added("[]") List<String> robust,
      @Added("{}") Map<String, String> controllers,
      @Added("{}") Map<String, String> truth,
      @Added("[]") List<BarrierFormula> stated) {
    /** These formulas without the names and sizes of their tables. */
    public TypedFormulas withoutTables() {
      List<BarrierFormula> general =
          stated.stream()
              .map(one -> new BarrierFormula(one.name(), one.h(), one.alpha(), one.degree(), "", 0))
              .toList();
      return new TypedFormulas(
          f,
          g,
          lyapunov,
          lyapunovRate,
          barriers,
          barrierRate,
          nominal,
          dynamics,
          definitions,
          goal,
          inputReference,
          inputWeight,
          robust,
          controllers,
          truth,
          general);
    }
  }
}
