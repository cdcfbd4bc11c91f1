package org.sidestep.baselines;

import java.util.Set;
import org.sidestep.control.Controller;
import org.sidestep.control.Option;
import org.sidestep.control.Options;
import org.sidestep.control.Requirement;
import org.sidestep.internal.export.law.Exportable;
import org.sidestep.internal.export.law.ExportedLaw;
import org.sidestep.internal.export.law.ExportedLaw.ProgramForm;
import org.sidestep.model.Problem;

/** A method that is one program with no rows of its own, on the JVM and in exported C. */
abstract class MemorylessQp extends Baseline implements Exportable {
  MemorylessQp(String name, String description, Set<Requirement> needs, Option... options) {
    super(name, description, needs, options);
  }

  /** The program, with a CBF condition for each barrier and no further constraint. */
  abstract QpBuilder program(Problem problem, Options options);

  @Override
  public Controller controller(Problem problem, Options options) {
    return program(problem, options).build(options);
  }

  @Override
  public ExportedLaw exportedLaw(Problem problem, Options options) {
    QpBuilder program = program(problem, options);
    return new ProgramForm(program.followsDesired, program.descent, program.penalty);
  }
}
