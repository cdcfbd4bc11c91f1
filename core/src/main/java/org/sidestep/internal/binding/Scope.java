package org.sidestep.internal.binding;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;
import org.sidestep.internal.algebra.Graph;
import org.sidestep.internal.algebra.Node;
import org.sidestep.internal.formula.Builtin;
import org.sidestep.internal.formula.FormulaException;
import org.sidestep.internal.formula.Identifiers;
import org.sidestep.internal.formula.Syntax;
import org.sidestep.internal.text.Spelling;

/**
 * The meanings of names in one graph, in which formulas and lists of them are evaluated. State i is
 * the graph's state i, and time is the state after the last. For one thread.
 */
public final class Scope {
  static final String TOO_MANY_ENTRIES =
      "a vector or matrix may have at most " + Tensor.MAX_ENTRIES + " entries";

  private final Graph graph;
  private final Namespace names;
  private final boolean exactAngles;
  private final Set<Syntax.Call> definite;
  private final List<SolveSite> solves;
  private final Map<String, Tensor> declared;
  private final Map<String, Tensor> local;
  private final BiConsumer<Syntax, Tensor> listener;
  private @Nullable String defining;

  private Scope(Graph graph, Namespace names, boolean exactAngles, Set<Syntax.Call> definite) {
    this.graph = graph;
    this.names = names;
    this.exactAngles = exactAngles;
    this.definite = definite;
    solves = new ArrayList<>();
    declared = new HashMap<>();
    local = Map.of();
    listener = (syntax, value) -> {};
    names.parameters().forEach((name, value) -> declare(name, graph.constant(value)));
    int states = names.states().size();
    for (int i = 0; i < states; i++) {
      declare(names.states().get(i), graph.state(i));
    }
    if (states > 0 && !names.declares(Identifiers.TIME)) {
      declare(Identifiers.TIME, graph.state(states));
    }
    for (int k = 0; k < names.unknowns().size(); k++) {
      declare(names.unknowns().get(k), graph.state(states + 1 + k));
    }
    for (Map.Entry<String, PlacedFormula> definition : names.definitions().entrySet()) {
      defining = definition.getKey();
      declared.put(definition.getKey(), value(definition.getValue()));
    }
    defining = null;
  }

  private Scope(Scope outer, Map<String, Tensor> local, BiConsumer<Syntax, Tensor> listener) {
    graph = outer.graph;
    names = outer.names;
    exactAngles = outer.exactAngles;
    definite = outer.definite;
    solves = outer.solves;
    declared = outer.declared;
    this.local = local;
    this.listener = listener;
  }

  /**
   * For the functions of a model, in which cos(pi/2) is exactly zero.
   *
   * @param definite the uses of {@code solve} whose matrix is known to need no pivoting
   */
  public static Scope ofModel(Graph graph, Namespace names, Set<Syntax.Call> definite) {
    return new Scope(graph, names, true, definite);
  }

  /** For plain numbers. Fingerprints hold those, so they keep the rounding error of cos(pi/2). */
  public static Scope ofNumbers(Namespace names) {
    return new Scope(new Graph(), names, false, Set.of());
  }

  /** This scope with more names, which hide any that are declared. */
  public Scope with(Map<String, Tensor> more) {
    return new Scope(this, more, listener);
  }

  Scope with(Map<String, Tensor> more, BiConsumer<Syntax, Tensor> listener) {
    return new Scope(this, more, listener);
  }

  public Graph graph() {
    return graph;
  }

  /** Every use of {@code solve} that has been evaluated so far. */
  public List<SolveSite> solves() {
    return List.copyOf(solves);
  }

  /** A value of any shape. A list of lists is a matrix, and any other list is one vector. */
  public Tensor value(PlacedFormula formula) {
    Syntax syntax = formula.syntax();
    if (syntax != null) {
      return formula
          .place()
          .located(() -> new FormulaBinder(this, formula.place(), listener).bind(syntax));
    }
    List<PlacedFormula> items = formula.items();
    if (items.isEmpty()) {
      throw formula.place().fault("the list is empty");
    }
    return stack(
        items.stream().map(this::value).toList(),
        items.stream().allMatch(PlacedFormula::isList),
        (index, cause) -> items.get(index).place().fault(cause));
  }

  /** A formula that must give one number. */
  public Node number(PlacedFormula formula) {
    Tensor value = value(formula);
    if (value.rank() > 0) {
      throw formula.place().fault("wrong shape: expected one number, not " + value.shape());
    }
    return value.first();
  }

  /** The entries of a list, in which a vector stands for its own; or those of one formula. */
  public List<Node> list(PlacedFormula formula) {
    List<Node> entries = new ArrayList<>();
    for (PlacedFormula item : formula.isList() ? formula.items() : List.of(formula)) {
      Tensor value = value(item);
      if (value.rank() == 2) {
        throw item.place()
            .fault("wrong shape: expected a number or a vector, not " + value.shape());
      }
      entries.addAll(value.entries());
      if (entries.size() > Tensor.MAX_ENTRIES) {
        throw formula.place().fault("wrong length: " + TOO_MANY_ENTRIES);
      }
    }
    return entries;
  }

  /** A list that must have a certain length, such as 2 "formulas, one for each state". */
  public List<Node> list(PlacedFormula formula, int count, String expected) {
    List<Node> entries = list(formula);
    if (entries.size() != count) {
      throw formula
          .place()
          .fault("wrong length: expected " + count + " " + expected + ", found " + entries.size());
    }
    return entries;
  }

  /** The rows of a matrix formula, or of a list whose items are lists or vector formulas. */
  public List<List<Node>> rows(PlacedFormula formula, String example) {
    if (!formula.isList()) {
      Tensor value = value(formula);
      if (value.rank() < 2) {
        throw formula
            .place()
            .fault("wrong shape: expected rows, as in " + example + ", not " + value.shape());
      }
      return value.byRows();
    }
    List<List<Node>> rows = new ArrayList<>();
    for (PlacedFormula item : formula.items()) {
      if (item.isList()) {
        rows.add(list(item));
        continue;
      }
      Tensor value = value(item);
      if (value.rank() != 1) {
        throw item.place()
            .fault(
                "expected a row in its own brackets, as in " + example + ", not " + value.shape());
      }
      rows.add(value.entries());
    }
    return rows;
  }

  /** The place of one row of a formula that {@link #rows} has read. */
  public static SourcePlace placeOfRow(PlacedFormula formula, int row) {
    return (formula.isList() ? formula.items().get(row) : formula).place();
  }

  /** Numbers and vectors as the rows of a matrix, or end to end as one vector. */
  static Tensor stack(
      List<Tensor> items, boolean asRows, BiFunction<Integer, String, RuntimeException> fault) {
    List<Node> entries = new ArrayList<>();
    int width = items.get(0).entries().size();
    for (int i = 0; i < items.size(); i++) {
      Tensor item = items.get(i);
      if (item.rank() == 2) {
        throw fault.apply(
            i, "wrong shape: a matrix cannot be an entry; write the larger one row by row");
      }
      if (asRows && item.rows() != width) {
        throw fault.apply(
            i,
            "wrong length: expected %s entries, as in the first row, found %s"
                .formatted(width, item.rows()));
      }
      entries.addAll(item.entries());
      if (entries.size() > Tensor.MAX_ENTRIES) {
        throw fault.apply(i, TOO_MANY_ENTRIES);
      }
    }
    return asRows ? new Tensor(2, width, entries) : Tensor.vector(entries);
  }

  boolean hasExactAngles() {
    return exactAngles;
  }

  /** Notes a use of {@code solve}, and tells whether its matrix is known to be definite. */
  boolean register(SolveSite site) {
    solves.add(site);
    return definite.contains(site.call());
  }

  boolean knows(String name) {
    return local.containsKey(name) || declared.containsKey(name);
  }

  Tensor lookUp(Syntax.Name syntax) {
    String name = syntax.name();
    if (name.equals(Identifiers.PI)) {
      return Tensor.number(graph.constant(Math.PI));
    }
    Tensor value = local.getOrDefault(name, declared.get(name));
    if (value == null) {
      throw new FormulaException(syntax.position(), whyUnknown(name));
    }
    return value;
  }

  private void declare(String name, Node value) {
    declared.put(name, Tensor.number(value));
  }

  private String whyUnknown(String name) {
    if (names.inputs().contains(name)) {
      return "'" + name + "' is an input, which only system.dynamics may use; write the term there";
    }
    if (defining != null && names.definitions().containsKey(name)) {
      List<String> cycle = chainOfUses(name, defining);
      return cycle.isEmpty()
          ? "'%s' is defined further down; move it above '%s'".formatted(name, defining)
          : "circular definition: %s uses %s; write one of them from the states and parameters"
              .formatted(defining, String.join(", which uses ", cycle));
    }
    TreeSet<String> known = new TreeSet<>(declared.keySet());
    known.addAll(local.keySet());
    known.add(Identifiers.PI);
    String hint = Spelling.hint(name, known);
    if (Builtin.named(name).isPresent()) {
      hint = "; as a function it needs brackets, " + name + "(...)";
    } else if (name.equals("e")) {
      hint = "; for e^x write exp(x)";
    }
    return "unknown name '" + name + "'" + hint;
  }

  /** Definitions from one to another, each of which uses the next; empty if there are none. */
  private List<String> chainOfUses(String from, String to) {
    Map<String, String> usedBy = new HashMap<>(Map.of(from, from));
    Deque<String> pending = new ArrayDeque<>(List.of(from));
    while (!pending.isEmpty() && !usedBy.containsKey(to)) {
      String user = pending.remove();
      for (String used : Objects.requireNonNull(names.definitions().get(user)).names()) {
        if (names.definitions().containsKey(used) && usedBy.putIfAbsent(used, user) == null) {
          pending.add(used);
        }
      }
    }
    Deque<String> chain = new ArrayDeque<>();
    for (String name = to; usedBy.containsKey(name); name = usedBy.get(name)) {
      chain.addFirst(name);
      if (name.equals(from)) {
        break;
      }
    }
    return List.copyOf(chain);
  }
}
