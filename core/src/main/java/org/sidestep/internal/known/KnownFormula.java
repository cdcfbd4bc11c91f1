package org.sidestep.internal.known;

import java.util.List;
import org.sidestep.control.Options;
import org.sidestep.internal.algebra.Node;
import org.sidestep.internal.symbolic.SymbolicModel;
import org.sidestep.model.Problem;

/** A method whose law is a formula in the terms of the conditions. */
public interface KnownFormula extends KnownLaw {
  /**
   * The expressions that the formula adds to those of its terms, each after its operands. It is
   * empty where the terms cannot be written out.
   *
   * @param problem in standard form
   * @param model the problem's
   */
  List<Node> ownExpressions(Problem problem, SymbolicModel model, Options options);
}
