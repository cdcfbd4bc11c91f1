package org.sidestep.internal.export;

import java.util.BitSet;
import java.util.List;
import org.sidestep.internal.algebra.Graph;
import org.sidestep.internal.algebra.Node;
import org.sidestep.internal.compile.Dialect;

/** The statements of one C function, in which each subexpression is computed once. */
final class CBlock {
  private final StringBuilder code = new StringBuilder();
  private final BitSet computed = new BitSet();

  /** Computes a node, and returns the name by which later statements read it. */
  String value(Node root) {
    for (Node node : Graph.needed(root, computed)) {
      if (!node.operands().isEmpty()) {
        line("const double " + name(node) + " = " + Dialect.C.expression(node, CBlock::name) + ";");
      }
    }
    return name(root);
  }

  void assign(String target, Node node) {
    line(target + " = " + value(node) + ";");
  }

  void assign(String array, List<Node> nodes) {
    for (int i = 0; i < nodes.size(); i++) {
      assign(array + "[" + i + "]", nodes.get(i));
    }
  }

  void line(String statement) {
    code.append("  ").append(statement).append('\n');
  }

  private static String name(Node node) {
    return node.operands().isEmpty() ? Dialect.C.expression(node, CBlock::name) : "t" + node.id();
  }

  @Override
  public String toString() {
    return code.toString();
  }
}
